import { eightAt, highProducts, lowProducts, narrow, pairAt, setEight } from './lanes';

export function filter(
  source: usize,
  sourceStride: i32,
  step: i32,
  target: usize,
  targetStride: i32,
  width: i32,
  height: i32,
  taps: usize,
  tapCount: i32,
  offset: i32,
  shift: i32,
): void {
  const taps01 = pairAt(taps, 0);
  const taps23 = pairAt(taps, 2);
  const taps45 = pairAt(taps, 4);
  const taps67 = pairAt(taps, 6);
  const start = i32x4.splat(offset);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x += 8) {
      const at = y * sourceStride + x;
      const a = eightAt(source, at);
      const b = eightAt(source, at + step);
      const c = eightAt(source, at + 2 * step);
      const d = eightAt(source, at + 3 * step);
      let low = i32x4.add(start, i32x4.add(lowProducts(a, b, taps01), lowProducts(c, d, taps23)));
      let high = i32x4.add(start, i32x4.add(highProducts(a, b, taps01), highProducts(c, d, taps23)));
      if (tapCount === 8) {
        const e = eightAt(source, at + 4 * step);
        const f = eightAt(source, at + 5 * step);
        const g = eightAt(source, at + 6 * step);
        const h = eightAt(source, at + 7 * step);
        low = i32x4.add(low, i32x4.add(lowProducts(e, f, taps45), lowProducts(g, h, taps67)));
        high = i32x4.add(high, i32x4.add(highProducts(e, f, taps45), highProducts(g, h, taps67)));
      }
      setEight(target, y * targetStride + x, narrow(low, high, shift));
    }
  }
}

export function scale(
  source: usize,
  sourceStride: i32,
  target: usize,
  targetStride: i32,
  width: i32,
  height: i32,
  shift: i32,
  offset: i32,
): void {
  const added = i16x8.splat(offset as i16);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x += 8) {
      const samples = eightAt(source, y * sourceStride + x);
      setEight(target, y * targetStride + x, i16x8.add(i16x8.shl(samples, shift), added));
    }
  }
}
