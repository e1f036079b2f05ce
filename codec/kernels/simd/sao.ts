import { eightAt, setEight } from './lanes';

/** Adds to each sample the signed byte of `table` that its index picks; an index from 16 on picks 0. */
function addOffsets(samples: v128, table: v128, indices: v128, max: v128): v128 {
  const offsets = i16x8.shr_s(i16x8.shl(i8x16.swizzle(table, indices), 8), 8);
  return i16x8.min_s(i16x8.max_s(i16x8.add(samples, offsets), i16x8.splat(0)), max);
}

/** Sign(a - b). A comparison gives -1 where it holds. */
function sign(a: v128, b: v128): v128 {
  return i16x8.sub(i16x8.lt_s(a, b), i16x8.gt_s(a, b));
}

export function addBandOffsets(
  source: usize,
  target: usize,
  count: i32,
  bandShift: i32,
  firstBand: i32,
  offsets: usize,
  max: i32,
): void {
  const table = i8x16.narrow_i16x8_s(v128.load64_zero(offsets), i16x8.splat(0));
  const first = i16x8.splat(firstBand as i16);
  const ceiling = i16x8.splat(max as i16);
  for (let i = 0; i < count; i += 8) {
    const samples = eightAt(source, i);
    const band = v128.and(i16x8.sub(i16x8.shr_u(samples, bandShift), first), i16x8.splat(31));
    setEight(target, i, addOffsets(samples, table, band, ceiling));
  }
}

export function addEdgeOffsets(source: usize, target: usize, count: i32, step: i32, offsets: usize, max: i32): void {
  const four = v128.load64_zero(offsets);
  const table = i8x16.narrow_i16x8_s(i16x8.shuffle(four, four, 0, 1, 7, 2, 3, 7, 7, 7), i16x8.splat(0));
  const ceiling = i16x8.splat(max as i16);
  for (let i = 0; i < count; i += 8) {
    const samples = eightAt(source, i);
    const signs = i16x8.add(sign(samples, eightAt(source, i - step)), sign(samples, eightAt(source, i + step)));
    setEight(target, i, addOffsets(samples, table, i16x8.add(signs, i16x8.splat(2)), ceiling));
  }
}
