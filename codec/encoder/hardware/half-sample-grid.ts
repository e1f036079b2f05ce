import { clip3 } from '../../picture/clip.js';
import type { ReferenceWindow } from './reference-window.js';

const STRIDE = 66;
const PLANE = STRIDE * (66 + 7);
/** The planes start three rows down, to leave room for the rows that the diagonal one is filtered from. */
const FIRST_ROW = 3 * STRIDE;

/** A block at every half-sample position up to one sample from a whole-sample vector. */
export class HalfSampleGrid {
  /** Whole, horizontal, vertical and diagonal samples, each from one sample left of the block and one above. */
  private readonly planes = new Uint16Array(4 * PLANE);
  private size = 0;
  private max = 0;

  /** (x, y) is the block's corner in the reference picture. */
  load(window: ReferenceWindow, x: number, y: number, size: number, bitDepth: number): void {
    const { planes } = this;
    const { samples, stride } = window;
    const corner = window.offsetOf(x - 1, y - 1);
    this.size = size;
    this.max = (1 << bitDepth) - 1;
    for (let y = 0; y < size + 2; y++)
      for (let x = 0; x < size + 2; x++) planes[FIRST_ROW + y * STRIDE + x] = samples[corner + y * stride + x];
    this.filter(samples, corner - 3 * stride, stride, 1, PLANE, size + 9);
    this.filter(samples, corner, stride, stride, 2 * PLANE + FIRST_ROW, size + 2);
    this.filter(planes, PLANE + FIRST_ROW, STRIDE, STRIDE, 3 * PLANE + FIRST_ROW, size + 2);
  }

  /** The block at an offset in quarter samples, row by row: the mean of the two nearest half-sample positions. */
  predict(dx: number, dy: number, target: Uint16Array): void {
    const { planes, size } = this;
    const first = offsetOf(dx >> 1, (dy + 1) >> 1);
    const second = offsetOf((dx + 1) >> 1, dy >> 1);
    for (let y = 0, to = 0; y < size; y++) {
      for (let at = y * STRIDE, end = at + size; at < end; at++)
        target[to++] = (planes[first + at] + planes[second + at] + 1) >> 1;
    }
  }

  /** HEVC's half-sample filter along `step`, rounded to whole sample values. */
  private filter(source: Uint16Array, first: number, stride: number, step: number, to: number, rows: number): void {
    const { planes, max } = this;
    for (let y = 0; y < rows; y++) {
      for (let x = 0, at = first + y * stride; x < this.size + 2; x++, at++) {
        const near = 40 * (source[at] + source[at + step]) - 11 * (source[at - step] + source[at + 2 * step]);
        const far = 4 * (source[at - 2 * step] + source[at + 3 * step]) - source[at - 3 * step] - source[at + 4 * step];
        planes[to + y * STRIDE + x] = clip3(0, max, (near + far + 32) >> 6);
      }
    }
  }
}

function offsetOf(halfX: number, halfY: number): number {
  return ((halfX & 1) + 2 * (halfY & 1)) * PLANE + FIRST_ROW + ((halfY >> 1) + 1) * STRIDE + (halfX >> 1) + 1;
}
