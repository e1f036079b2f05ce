import { eightAt, highProducts, lowProducts, narrow, pairAt, setEight } from './lanes';

export function multiply(
  left: usize,
  right: usize,
  target: usize,
  size: i32,
  terms: i32,
  columns: i32,
  shift: i32,
): void {
  const rounding = i32x4.splat(1 << (shift - 1));
  for (let y = 0; y < size; y++) {
    for (let x = 0; x < columns; x += 8) {
      let low = rounding;
      let high = rounding;
      for (let k = 0; k < terms; k += 2) {
        const factors = pairAt(left, y * size + k);
        const a = eightAt(right, k * size + x);
        const b = eightAt(right, (k + 1) * size + x);
        low = i32x4.add(low, lowProducts(a, b, factors));
        high = i32x4.add(high, highProducts(a, b, factors));
      }
      setEight(target, y * size + x, narrow(low, high, shift));
    }
  }
}
