import { KernelBuffer, kernels } from '../kernels/kernels.js';
import { copyPadded, copySamples } from '../picture/copy-block.js';
import type { Plane, Window } from '../picture/picture.js';
import { SAO_BAND, type SaoParameters } from '../syntax/slice-data/coding-tree-unit.js';

/** hPos[1] and vPos[1] by SaoEoClass (Table 8-13). The other neighbour lies opposite. */
export const EDGE_DX: readonly number[] = [1, 0, 1, -1];
export const EDGE_DY: readonly number[] = [0, 1, 1, 1];

/** 2 + Sign(sample - a) + Sign(sample - b): 0 in a valley, 2 on a slope or plain, 4 on a peak. */
export function edgeShape(sample: number, a: number, b: number): number {
  return 2 + ((sample - a) >> 31) - ((a - sample) >> 31) + ((sample - b) >> 31) - ((b - sample) >> 31);
}

/** The largest CTB, with a border of one sample. */
const input = new KernelBuffer(66 * 66);
const output = new KernelBuffer(66 * 66);
const offsets = new KernelBuffer(4);

/** The CTB modification process (8.7.3.2) for all samples of a block. `keepModified` then takes those that may change. */
export function modifyBlock(deblocked: Plane, { x, y, width, height }: Window, sao: SaoParameters, cIdx: number): void {
  const { bitDepth } = deblocked;
  const stride = width + 2;
  const corner = input.address + 2 * (stride + 1);
  const count = stride * height - 2;
  const max = (1 << bitDepth) - 1;
  const choice = sao.bandOrClass[cIdx];
  copyPadded(deblocked, x - 1, y - 1, stride, height + 2, input, stride);
  for (let i = 0; i < 4; i++) offsets.values[i] = sao.offsets[4 * cIdx + i];
  if (sao.type[cIdx] === SAO_BAND) {
    kernels.addBandOffsets(corner, output.address, count, bitDepth - 5, choice, offsets.address, max);
  } else {
    const step = EDGE_DY[choice] * stride + EDGE_DX[choice];
    kernels.addEdgeOffsets(corner, output.address, count, step, offsets.address, max);
  }
}

/** Writes a rectangle of the block last modified, at (left, top) inside it, to its place in a plane. */
export function keepModified(
  target: Plane,
  block: Window,
  left: number,
  top: number,
  width: number,
  height: number,
): void {
  const stride = block.width + 2;
  const to = (block.y + top) * target.width + block.x + left;
  copySamples(output.bytes, top * stride + left, stride, target.bytes, to, target.width, width, height);
}
