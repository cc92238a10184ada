// The margins above a ceiling speed (SUBSET-026 3.13.9.2, A.3.1).
import { SpeedLimit, scratchLimit } from '../../../supervision/speed-limit';

const KMH_110 = 30_555;
const KMH_140 = 38_888;
const KMH_210 = 58_333;

/** Rises evenly from its least at 110 km/h to its most. Rounded down. */
function marginMmS(speedMmS: i32, leastMmS: i32, mostMmS: i32, mostFromMmS: i32): i32 {
  const aboveMmS = min(max(speedMmS, KMH_110), mostFromMmS) - KMH_110;
  return leastMmS + ((mostMmS - leastMmS) * aboveMmS) / (mostFromMmS - KMH_110);
}

/** 4 to 5, 5.5 to 10 and 7.5 to 15 km/h. The result is good until the next call. */
export function withMargins(speedMmS: i32): SpeedLimit {
  return scratchLimit.set(
    speedMmS,
    marginMmS(speedMmS, 1111, 1388, KMH_140),
    marginMmS(speedMmS, 1527, 2777, KMH_210),
    marginMmS(speedMmS, 2083, 4166, KMH_210),
  );
}

/** Rounded down. */
export function kmhToMmS(kmh: i32): i32 {
  return (kmh * 2500) / 9;
}
