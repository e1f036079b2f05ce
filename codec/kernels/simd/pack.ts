import { eightAt } from './lanes';

export function packBytes(values: usize, count: i32): void {
  for (let i = 0; i < count; i += 8) {
    const eight = eightAt(values, i);
    v128.store64_lane(values + i, i8x16.narrow_i16x8_u(eight, eight), 0);
  }
}
