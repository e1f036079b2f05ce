import { expect, it } from 'vitest';
import { hadamardError4x4 } from '../../../codec/encoder/search/distortion.js';
import { PREDICTION_BIAS, PREDICTIONS } from '../../../codec/inter/interpolation.js';
import { KernelBuffer, kernels } from '../../../codec/kernels/kernels.js';
import { randomSource } from '../../support/random-slice-data.js';

const [source, errors] = [new KernelBuffer(64 * 8), new KernelBuffer(32)];
const [first, second] = PREDICTIONS;

it('gives the same SATD in the kernel as in plain code, also for the extremes of 10 bits', () => {
  const { int } = randomSource(1);
  const offset = 16 - 2 * PREDICTION_BIAS;
  for (let run = 0; run < 40; run++) {
    const pick = (min: number, max: number) => (run & 1 ? int(min, max) : int(0, 1) ? min : max);
    const original = Uint16Array.from(source.values, () => pick(0, 1023));
    source.values.set(original);
    for (const { values } of PREDICTIONS) values.set(Array.from(original, () => pick(-16000, 33000) + PREDICTION_BIAS));
    const predicted = original.map((_, i) => Math.max(0, (first.values[i] + second.values[i] + offset) >> 5));
    const columns = int(1, 16);
    kernels.hadamardErrors(
      source.address,
      64,
      first.address,
      second.address,
      64,
      4 * columns,
      8,
      offset,
      5,
      errors.address,
    );
    for (let unit = 0; unit < 2 * columns; unit++) {
      const [row, column] = [unit & 1, unit >> 1];
      const at = 4 * (64 * row + column);
      expect(errors.values[16 * row + column] & 0xffff).toBe(hadamardError4x4(original, at, predicted, at, 64));
    }
  }
});
