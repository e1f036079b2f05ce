/** The eight values that start `index` values after an address. */
export function eightAt(address: usize, index: i32): v128 {
  return v128.load(address + (index << 1));
}

export function setEight(address: usize, index: i32, values: v128): void {
  v128.store(address + (index << 1), values);
}

/** The two values that start at `index`, four times over: the factors of `lowProducts` and `highProducts`. */
export function pairAt(address: usize, index: i32): v128 {
  return v128.load32_splat(address + (index << 1));
}

/** a times the pair's first value plus b times its second, in 32 bits, for lanes 0 to 3. */
export function lowProducts(a: v128, b: v128, pair: v128): v128 {
  return i32x4.dot_i16x8_s(i16x8.shuffle(a, b, 0, 8, 1, 9, 2, 10, 3, 11), pair);
}

/** The same for lanes 4 to 7. */
export function highProducts(a: v128, b: v128, pair: v128): v128 {
  return i32x4.dot_i16x8_s(i16x8.shuffle(a, b, 4, 12, 5, 13, 6, 14, 7, 15), pair);
}

/** Eight sums of 32 bits, shifted down and clipped to 16. */
export function narrow(low: v128, high: v128, shift: i32): v128 {
  return i16x8.narrow_i32x4_s(i32x4.shr_s(low, shift), i32x4.shr_s(high, shift));
}
