import { eightAt, highProducts, lowProducts, narrow, setEight } from './lanes';

export function weigh(
  first: usize,
  firstWeight: i32,
  second: usize,
  secondWeight: i32,
  target: usize,
  count: i32,
  offset: i32,
  shift: i32,
  max: i32,
): void {
  const weights = i32x4.splat((secondWeight << 16) | (firstWeight & 0xffff));
  const start = i32x4.splat(offset);
  const zero = i16x8.splat(0);
  const ceiling = i16x8.splat(max as i16);
  for (let i = 0; i < count; i += 8) {
    const a = eightAt(first, i);
    const b = eightAt(second, i);
    const low = i32x4.add(start, lowProducts(a, b, weights));
    const high = i32x4.add(start, highProducts(a, b, weights));
    setEight(target, i, i16x8.min_s(i16x8.max_s(narrow(low, high, shift), zero), ceiling));
  }
}
