import { describe, expect, it } from 'vitest';
import { interpolate, PREDICTION_BIAS, PREDICTIONS } from '../../../codec/inter/interpolation.js';
import { DEFAULT_WEIGHTS, writeWeighted } from '../../../codec/inter/weighting.js';
import { clip3 } from '../../../codec/picture/clip.js';
import { Plane } from '../../../codec/picture/picture.js';
import { CHROMA_FILTERS, LUMA_FILTERS } from '../../../codec/syntax/tables/interpolation.js';
import { randomSource } from '../../support/random-slice-data.js';

const HALF_TAPS = [-1, 4, -11, 40, 40, -11, 4, -1];
const [first, second] = PREDICTIONS;

/** The 8x8 samples that drive the first output of the half-sample filter furthest up or down. */
function worstCase(bitDepth: number, sign: number, target = first) {
  const plane = new Plane(16, 16, bitDepth);
  HALF_TAPS.forEach((a, y) =>
    HALF_TAPS.forEach((b, x) => (plane.samples[16 * y + x] = a * b * sign > 0 ? 2 ** bitDepth - 1 : 0)),
  );
  interpolate(plane, 0, 3, 3, 4, 4, 2, 2, target);
  return target.values[0] - PREDICTION_BIAS;
}

/** One sample by the equations of 8.5.3.3.3; a fraction of 0 has the single tap 64. */
function predSample(plane: Plane, cIdx: number, x: number, y: number, [mvX, mvY]: number[]) {
  const [filters, taps, bits] = cIdx === 0 ? [LUMA_FILTERS, 8, 2] : [CHROMA_FILTERS, 4, 3];
  const filter = (at: number, vector: number, sample: (at: number) => number) => {
    let sum = 0;
    for (let i = 0; i < taps; i++)
      sum += filters[taps * (vector & ((1 << bits) - 1)) + i] * sample(at + (vector >> bits) + i + 1 - taps / 2);
    return sum;
  };
  const sampleAt = (x: number, y: number) =>
    plane.samples[clip3(0, plane.height - 1, y) * plane.width + clip3(0, plane.width - 1, x)];
  return filter(y, mvY, (row) => filter(x, mvX, (column) => sampleAt(column, row)) >> (plane.bitDepth - 8)) >> 6;
}

describe('inter prediction', () => {
  it('keeps intermediate values that do not fit 16 signed bits', () => {
    expect(worstCase(8, 1)).toBe((255 * (88 * 88 + 24 * 24)) >> 6);
    expect(worstCase(8, -1, second)).toBe((-255 * 2 * 88 * 24) >> 6);
    const target = new Plane(4, 4, 8);
    writeWeighted(target, 0, 0, 4, 4, first, second, DEFAULT_WEIGHTS);
    expect(target.samples[0]).toBe((33150 - 16830 + 64) >> 7);
    expect(worstCase(10, 1)).toBe((88 * ((1023 * 88) >> 2) + 24 * ((1023 * 24) >> 2)) >> 6);
  });

  it('repeats the nearest corner for a vector far outside the picture', () => {
    const plane = new Plane(16, 16, 10);
    plane.samples[15] = 1000;
    interpolate(plane, 0, 0, 0, 8, 8, 32767, -32767, first);
    expect(new Set(first.values.subarray(0, 64))).toEqual(new Set([16 * 1000 + PREDICTION_BIAS]));
  });

  it.each([2, 4, 6, 8, 12, 16, 24, 32, 48, 64])(
    'follows the equations for blocks %i wide, and writes only those',
    (width) => {
      const { int } = randomSource(width);
      for (let run = 0; run < 24; run++) {
        const [cIdx, bitDepth, height] = [run & 1, int(8, 10), run === 0 ? 64 : 2 * int(1, 4)];
        const max = 2 ** bitDepth - 1;
        const [reference, target] = [0, 1].map(() => new Plane(72, 72, bitDepth));
        reference.samples.forEach((_, i) => (reference.samples[i] = run & 2 ? int(0, max) : max * int(0, 1)));
        const [x, y] = [int(0, 72 - width), int(0, 72 - height)];
        const vectors = PREDICTIONS.map(() => [0, 1].map(() => int(-200, 200) & (int(0, 2) ? -1 : -8)));
        vectors.forEach(([mvX, mvY], list) =>
          interpolate(reference, cIdx, x, y, width, height, mvX, mvY, PREDICTIONS[list]),
        );
        const log2Denominator = int(0, 7);
        const [firstWeight, secondWeight] = [0, 1].map(
          () => 2 ** log2Denominator + (int(-128, 127) >> (7 - log2Denominator)),
        );
        const [firstOffset, secondOffset] = [int(-128, 127), int(-128, 127)];
        const weights = { log2Denominator, firstWeight, firstOffset, secondWeight, secondOffset };
        writeWeighted(target, x, y, width, height, first, second, weights);

        const expected = new Uint16Array(72 * 72);
        const log2Wd = log2Denominator + 14 - bitDepth;
        const rounding = (((firstOffset + secondOffset) << (bitDepth - 8)) + 1) << log2Wd;
        for (let row = y; row < y + height; row++) {
          for (let column = x; column < x + width; column++) {
            const [a, b] = vectors.map((vector) => predSample(reference, cIdx, column, row, vector));
            expected[72 * row + column] = clip3(
              0,
              max,
              (a * firstWeight + b * secondWeight + rounding) >> (log2Wd + 1),
            );
          }
        }
        expect(target.samples.findIndex((sample, i) => sample !== expected[i])).toBe(-1);
      }
    },
  );
});
