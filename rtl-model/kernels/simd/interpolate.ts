import { storeUpTo } from './rows';

/** Eight outputs of a filter whose sums fit 16 bits. Each tap takes its coefficient from a vector of its own. */
function narrowSums(at: usize, step: i32, taps: usize, tapCount: i32): v128 {
  let sums = i16x8.splat(0);
  for (const end = taps + 16 * tapCount; taps < end; taps += 64, at += 4 * step) {
    const near = i16x8.add(
      i16x8.mul(v128.load(at), v128.load(taps)),
      i16x8.mul(v128.load(at + step), v128.load(taps, 16)),
    );
    const far = i16x8.add(
      i16x8.mul(v128.load(at + 2 * step), v128.load(taps, 32)),
      i16x8.mul(v128.load(at + 3 * step), v128.load(taps, 48)),
    );
    sums = i16x8.add(sums, i16x8.add(near, far));
  }
  return sums;
}

/** The same with sums of 32 bits, shifted down. The even and the odd lanes have an accumulator each. */
function wideSums(at: usize, step: i32, taps: usize, tapCount: i32, shift: i32): v128 {
  const evenLanes = i32x4.splat(0xffff);
  let even = i32x4.splat(0);
  let odd = even;
  for (const end = taps + 16 * tapCount; taps < end; taps += 32, at += 2 * step) {
    const first = v128.load(at);
    const second = v128.load(at + step);
    const pair = i16x8.shuffle(v128.load(taps), v128.load(taps, 16), 0, 8, 1, 9, 2, 10, 3, 11);
    even = i32x4.add(even, i32x4.dot_i16x8_s(v128.or(v128.and(first, evenLanes), i32x4.shl(second, 16)), pair));
    odd = i32x4.add(odd, i32x4.dot_i16x8_s(v128.or(i32x4.shr_u(first, 16), v128.andnot(second, evenLanes)), pair));
  }
  return v128.or(v128.and(i32x4.shr_s(even, shift), evenLanes), i32x4.shl(i32x4.shr_s(odd, shift), 16));
}

export function filterRows(
  to: usize,
  from: usize,
  fromStride: i32,
  rowBytes: i32,
  rows: i32,
  step: i32,
  taps: usize,
  tapCount: i32,
  shift: i32,
  bias: i32,
): void {
  const biases = i16x8.splat(<i16>bias);
  for (; rows > 0; rows--, to += rowBytes, from += fromStride) {
    for (let at = 0; at < rowBytes; at += 16) {
      const sums =
        shift == 0 ? narrowSums(from + at, step, taps, tapCount) : wideSums(from + at, step, taps, tapCount, shift);
      storeUpTo(to + at, i16x8.sub(sums, biases), rowBytes - at);
    }
  }
}

export function scaleRows(
  to: usize,
  from: usize,
  fromStride: i32,
  rowBytes: i32,
  rows: i32,
  shift: i32,
  bias: i32,
): void {
  const biases = i16x8.splat(<i16>bias);
  for (; rows > 0; rows--, to += rowBytes, from += fromStride) {
    for (let at = 0; at < rowBytes; at += 16) {
      storeUpTo(to + at, i16x8.sub(i16x8.shl(v128.load(from + at), shift), biases), rowBytes - at);
    }
  }
}

export function averageRows(
  to: usize,
  toStride: i32,
  first: usize,
  second: usize,
  rowBytes: i32,
  rows: i32,
  bitDepth: i32,
  bias: i32,
): void {
  const shift = 14 - bitDepth;
  const offset = bias + (1 << (shift - 1));
  const mask = (1 << bitDepth) - 1;
  const rounding = i16x8.splat(<i16>offset);
  const largest = i16x8.splat(<i16>mask);
  for (; rows > 0; rows--, to += toStride, first += rowBytes, second += rowBytes) {
    for (let at = 0; at < rowBytes; at += 16) {
      const a = v128.load(first + at);
      const b = v128.load(second + at);
      // Half of the sum needs no seventeenth bit, and what saturates is clipped anyway.
      const half = i16x8.add(v128.and(a, b), i16x8.shr_s(v128.xor(a, b), 1));
      const values = i16x8.shr_s(i16x8.add_sat_s(half, rounding), shift);
      storeUpTo(to + at, i16x8.min_s(i16x8.max_s(values, i16x8.splat(0)), largest), rowBytes - at);
    }
  }
}
