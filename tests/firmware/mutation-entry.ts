// A few functions on which the mutation tool itself is tested.

export function isTooFast(speed: i32): bool {
  return speed > 40;
}

export function spin(count: i64): void {
  while (count != 0) count -= 1;
}

export function widened(value: i64): i64 {
  return value + 0xffff_ffff;
}
