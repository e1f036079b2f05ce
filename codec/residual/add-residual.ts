import type { Plane } from '../picture/picture.js';

/** Picture construction (8.6.7): the block at (x, y) of `target` becomes its prediction plus the residual. */
export function addResidual(
  prediction: Plane,
  residual: Int16Array,
  target: Plane,
  x: number,
  y: number,
  size: number,
): void {
  const predicted = prediction.samples;
  const { samples, width } = target;
  const max = (1 << target.bitDepth) - 1;
  for (let row = 0, from = 0; row < size; row++) {
    let to = (y + row) * width + x;
    for (const end = from + size; from < end; from++, to = (to + 1) | 0) {
      const value = (predicted[to] + residual[from]) | 0;
      samples[to] = value < 0 ? 0 : value > max ? max : value;
    }
  }
}
