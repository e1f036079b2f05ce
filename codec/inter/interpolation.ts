import { KernelBuffer, kernels } from '../kernels/kernels.js';
import { copyPadded } from '../picture/copy-block.js';
import type { Plane } from '../picture/picture.js';
import { CHROMA_FILTERS, LUMA_FILTERS } from '../syntax/tables/interpolation.js';

/** Added to every interpolated sample. They range from about -17000 to 33300, which fits 16 bits only with a bias. */
export const PREDICTION_BIAS = -8192;

/** predSamplesL0 and predSamplesL1 of the block at hand, row after row with no gaps. */
export const PREDICTIONS: readonly KernelBuffer[] = [new KernelBuffer(64 * 64), new KernelBuffer(64 * 64)];

const LUMA_TAPS = KernelBuffer.from(LUMA_FILTERS);
const CHROMA_TAPS = KernelBuffer.from(CHROMA_FILTERS);
/** Wide enough for the largest block and its margins. */
const STRIDE = 72;
const fetched = new KernelBuffer(STRIDE * STRIDE);
const firstPass = new KernelBuffer(STRIDE * STRIDE);

/**
 * Fractional sample interpolation (8.5.3.3.3) of the block at (x, y) in the component's own samples, moved by a luma
 * vector. Writes predSamplesLX + `PREDICTION_BIAS` to `target`, from the value at `first` on, in rows `stride` apart.
 */
export function interpolate(
  reference: Plane,
  cIdx: number,
  x: number,
  y: number,
  width: number,
  height: number,
  mvX: number,
  mvY: number,
  target: KernelBuffer,
  first = 0,
  stride = width,
): void {
  const fractionBits = cIdx === 0 ? 2 : 3;
  const tapCount = cIdx === 0 ? 8 : 4;
  const xFrac = mvX & ((1 << fractionBits) - 1);
  const yFrac = mvY & ((1 << fractionBits) - 1);
  const marginX = xFrac === 0 ? 0 : tapCount - 1;
  const marginY = yFrac === 0 ? 0 : tapCount - 1;
  const left = x + (mvX >> fractionBits) - (marginX >> 1);
  const top = y + (mvY >> fractionBits) - (marginY >> 1);
  const rows = height + marginY;
  copyPadded(reference, left, top, width + marginX, rows, fetched, STRIDE);

  const filters = (cIdx === 0 ? LUMA_TAPS : CHROMA_TAPS).address;
  const tapsX = filters + 2 * tapCount * xFrac;
  const tapsY = filters + 2 * tapCount * yFrac;
  const shift1 = reference.bitDepth - 8;
  const bias = PREDICTION_BIAS << shift1;
  const from = fetched.address;
  const to = target.address + 2 * first;
  if (xFrac === 0 && yFrac === 0) {
    kernels.scale(from, STRIDE, to, stride, width, height, 6 - shift1, PREDICTION_BIAS);
  } else if (yFrac === 0) {
    kernels.filter(from, STRIDE, 1, to, stride, width, height, tapsX, tapCount, bias, shift1);
  } else if (xFrac === 0) {
    kernels.filter(from, STRIDE, STRIDE, to, stride, width, height, tapsY, tapCount, bias, shift1);
  } else {
    kernels.filter(from, STRIDE, 1, firstPass.address, STRIDE, width, rows, tapsX, tapCount, bias, shift1);
    // The taps sum to 64, so the bias passes through the second filter unchanged.
    kernels.filter(firstPass.address, STRIDE, STRIDE, to, stride, width, height, tapsY, tapCount, 0, 6);
  }
}

/**
 * The vertical luma pass alone, from the square at `from` to the one at `to`. The first holds what `interpolate` gave
 * with no vertical fraction, and so do the rows around it.
 */
export function interpolateColumns(
  { address }: KernelBuffer,
  from: number,
  to: number,
  stride: number,
  size: number,
  yFrac: number,
): void {
  const taps = LUMA_TAPS.address + 2 * 8 * yFrac;
  kernels.filter(
    address + 2 * (from - 3 * stride),
    stride,
    stride,
    address + 2 * to,
    stride,
    size,
    size,
    taps,
    8,
    0,
    6,
  );
}
