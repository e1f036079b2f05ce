import { eightAt, highProducts, lowProducts, narrow } from './lanes';

/** Eight source samples less the mean of two predictions, which is clipped at 0 only. */
function differences(source: v128, first: v128, second: v128, rounding: v128, shift: i32): v128 {
  const ones = i16x8.splat(1);
  const low = i32x4.add(rounding, lowProducts(first, second, ones));
  const high = i32x4.add(rounding, highProducts(first, second, ones));
  return i16x8.sub(source, i16x8.max_s(narrow(low, high, shift), i16x8.splat(0)));
}

/**
 * Half the summed magnitudes of the Hadamard transform of each group of four lanes, spread over two lanes of 32 bits.
 * As |a + b| + |a - b| = 2 max(|a|, |b|), the last stage is never computed, and nothing outgrows 16 bits.
 */
function rowMagnitudes(row: v128): v128 {
  const swapped = i16x8.shuffle(row, row, 2, 3, 0, 1, 6, 7, 4, 5);
  const stage = i16x8.abs(i16x8.shuffle(i16x8.add(row, swapped), i16x8.sub(row, swapped), 0, 1, 10, 11, 4, 5, 14, 15));
  return i32x4.max_s(i32x4.shr_u(stage, 16), v128.and(stage, i32x4.splat(0xffff)));
}

export function hadamardErrors(
  source: usize,
  sourceStride: i32,
  first: usize,
  second: usize,
  stride: i32,
  width: i32,
  height: i32,
  offset: i32,
  shift: i32,
  target: usize,
): void {
  const rounding = i32x4.splat(offset);
  for (let y = 0; y < height; y += 4) {
    for (let x = 0; x < width; x += 8) {
      let from = y * sourceStride + x;
      let at = y * stride + x;
      const a = differences(eightAt(source, from), eightAt(first, at), eightAt(second, at), rounding, shift);
      from += sourceStride;
      at += stride;
      const b = differences(eightAt(source, from), eightAt(first, at), eightAt(second, at), rounding, shift);
      from += sourceStride;
      at += stride;
      const c = differences(eightAt(source, from), eightAt(first, at), eightAt(second, at), rounding, shift);
      from += sourceStride;
      at += stride;
      const d = differences(eightAt(source, from), eightAt(first, at), eightAt(second, at), rounding, shift);

      const upperSum = i16x8.add(a, b);
      const lowerSum = i16x8.add(c, d);
      const upperDifference = i16x8.sub(a, b);
      const lowerDifference = i16x8.sub(c, d);
      const sums = i32x4.add(
        i32x4.add(rowMagnitudes(i16x8.add(upperSum, lowerSum)), rowMagnitudes(i16x8.sub(upperSum, lowerSum))),
        i32x4.add(
          rowMagnitudes(i16x8.add(upperDifference, lowerDifference)),
          rowMagnitudes(i16x8.sub(upperDifference, lowerDifference)),
        ),
      );
      const unit = target + ((4 * y + (x >> 2)) << 1);
      store<u16>(unit, i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1));
      store<u16>(unit + 2, i32x4.extract_lane(sums, 2) + i32x4.extract_lane(sums, 3));
    }
  }
}
