// Arithmetic for code outside the steady cycle. The build never inlines a `compact.ts`: a call takes two bytes,
// where the operation in place takes about fifteen.
import * as inPlace from './arithmetic';

export function larger(first: i32, second: i32): i32 {
  return max(first, second);
}

export function smaller(first: i32, second: i32): i32 {
  return min(first, second);
}

/** The same for locations. */
export function farther(firstMm: i64, secondMm: i64): i64 {
  return max(firstMm, secondMm);
}

export function nearer(firstMm: i64, secondMm: i64): i64 {
  return min(firstMm, secondMm);
}

export function apart(firstMm: i64, secondMm: i64): i64 {
  return abs(firstMm - secondMm);
}

export function size(value: i32): i32 {
  return abs(value);
}

export function over(ratePerS: i32, timeUs: i32): i32 {
  return inPlace.over(ratePerS, timeUs);
}

export function later(timerUs: i32, elapsedUs: i32): i32 {
  return inPlace.later(timerUs, elapsedUs);
}

/** The distance at a speed, in µm. */
export function runUm(speedMmS: i32, timeUs: i32): i32 {
  return over(speedMmS * 1000, timeUs);
}
