import type { DisplayInfo } from '../../codec/syntax/display-info.js';

/** How many of a track's first pictures its rate is measured on. */
export const RATE_PROBE_PICTURES = 1024;
const LEAST_TOLERANCE = 2e-4;

/** Frames a second as a fraction. A rate within `tolerance` of a whole one, or of an NTSC one such as 29.97, becomes that. */
export function toFrameRate(framesPerSecond: number, tolerance = LEAST_TOLERANCE): DisplayInfo['frameRate'] {
  if (!(framesPerSecond >= 0.001 && framesPerSecond < 1e6)) return undefined;
  const whole = Math.round(framesPerSecond);
  const [wholeError, ntscError] = [whole, whole / 1.001].map((rate) => Math.abs(rate / framesPerSecond - 1));
  if (Math.min(wholeError, ntscError) >= tolerance) {
    return { numerator: Math.round(framesPerSecond * 1000), denominator: 1000 };
  }
  return wholeError <= ntscError
    ? { numerator: whole, denominator: 1 }
    : { numerator: whole * 1000, denominator: 1001 };
}

/** The rate of rising time stamps, by the mean of their usual steps: a gap or a wrap-around does not count. */
export function frameRateOf(times: readonly number[], ticksPerSecond: number): DisplayInfo['frameRate'] {
  const steps = times.slice(1).map((time, index) => time - times[index]);
  const median = steps.toSorted((a, b) => a - b)[steps.length >> 1];
  const usual = steps.filter((step) => Math.abs(step - median) <= Math.max(1, median / 8));
  const ticks = usual.reduce((sum, step) => sum + step, 0);
  // Steps that differ show how coarsely the stamps were rounded.
  const spread = Math.max(...usual) - Math.min(...usual);
  return toFrameRate((ticksPerSecond * usual.length) / ticks, Math.max(LEAST_TOLERANCE, spread / ticks));
}
