// Integer mechanics. Locations are millimetres along the track in the direction that the occupied cab faces.

/** Further than any train runs, and still safe to add distances to. */
export const FAR_MM: i64 = 1 << 60;
export const UNLIMITED_MM_S: i32 = 1_000_000;

/** 2^32 / 1000, rounded up: a 64-bit division is a slow library call on a microcontroller. */
const PER_THOUSAND: i64 = 4_294_968;

/** Rounded up. */
export function travelMm(speedMmS: i32, timeMs: i32): i32 {
  return <i32>((<i64>speedMmS * timeMs * PER_THOUSAND + 0xffff_ffff) >> 32);
}

/** Rounded up. The acceleration is not negative. */
export function gainMmS(accelerationUmS2: i32, timeMs: i32): i32 {
  return (travelMm(accelerationUmS2, timeMs) + 999) / 1000;
}

/** Speed squared, scaled so that braking over a distance takes away 2 × `decelerationUmS2` × `distanceMm`. */
export function energyOf(speedMmS: i32): i64 {
  return <i64>speedMmS * speedMmS * 1000;
}

/** Rounded up. */
export function brakingMm(energy: i64, decelerationUmS2: i32): i64 {
  const perMm = <i64>decelerationUmS2 * 2;
  return (energy + perMm - 1) / perMm;
}
