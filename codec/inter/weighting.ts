import { KernelBuffer, kernels } from '../kernels/kernels.js';
import { copySamples } from '../picture/copy-block.js';
import type { Plane } from '../picture/picture.js';
import { PREDICTION_BIAS } from './interpolation.js';

/** The weights of one block and component; at first, the default ones. The offsets are not yet scaled to the bit depth. */
export class BlockWeights {
  log2Denominator = 0;
  firstWeight = 1;
  firstOffset = 0;
  secondWeight = 1;
  secondOffset = 0;
}

/** With these, explicit weighted prediction is the default one (8.5.3.3.4.2). */
export const DEFAULT_WEIGHTS: Readonly<BlockWeights> = new BlockWeights();

const weighted = new KernelBuffer(64 * 64);

/**
 * Weighted sample prediction (8.5.3.3.4.3), from what `interpolate` gave to the block at (x, y) of a plane. For a block
 * with one list, pass its prediction and weights twice.
 */
export function writeWeighted(
  target: Plane,
  x: number,
  y: number,
  width: number,
  height: number,
  first: KernelBuffer,
  second: KernelBuffer,
  weights: Readonly<BlockWeights>,
): void {
  const { bitDepth } = target;
  const { firstWeight, secondWeight } = weights;
  const log2Wd = weights.log2Denominator + 14 - bitDepth;
  const offsets = (weights.firstOffset + weights.secondOffset) << (bitDepth - 8);
  const rounding = ((offsets + 1) << log2Wd) - Math.imul(firstWeight + secondWeight, PREDICTION_BIAS);
  kernels.weigh(
    first.address,
    firstWeight,
    second.address,
    secondWeight,
    weighted.address,
    width * height,
    rounding,
    log2Wd + 1,
    (1 << bitDepth) - 1,
  );
  copySamples(weighted.bytes, 0, width, target.bytes, y * target.width + x, target.width, width, height);
}
