// The odometer's arithmetic, which stays within 32 bits whatever the sensors say.

/** Speeds saturate at 540 km/h, which keeps every product in range whatever the counters say. */
export const TOP_SPEED_MM_S = 150_000;
/** Timers saturate here. */
const LONG_AGO_US = 100_000_000;

/** What a rate per second amounts to in a time, without a 64-bit division. Rounds down, give or take 8 ppm. */
@inline
export function over(ratePerS: i32, timeUs: i32): i32 {
  return <i32>((<i64>ratePerS * timeUs * 4295) >> 32);
}

@inline
export function later(timerUs: i32, elapsedUs: i32): i32 {
  return min(timerUs + elapsedUs, LONG_AGO_US);
}

export function clamp(value: i32, low: i32, high: i32): i32 {
  return max(low, min(value, high));
}
