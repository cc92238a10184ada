// The release speed that the unit calculates itself, and the limits that cap any (SUBSET-026 3.13.9.4.8, 9).
import { position } from '../../../odometry/position';
import { brakingStartMm } from '../../../supervision/braking-curve';
import { UNLIMITED_MM_S } from '../../../supervision/kinematics';
import { restrictionRows } from '../../../supervision/restrictions';
import { BrakeKind } from '../../../supervision/train';
import { descentUmS2, limits } from './limits';
import { kmhToMmS } from './margins';

const HIGHEST_KMH = 63;
/** SUBSET-041 5.3.1.2 allows 2 km/h up to 30 km/h, and less than 3 up to the highest release speed. */
function speedDoubtMmS(kmh: i32): i32 {
  return kmhToMmS(kmh <= 30 ? 2 : 3) + 1;
}

/** How far the true front may be past the end of the authority before the unit trips, without the antenna's offset. */
export function tripDoubtMm(endMm: i64, accuracyMm: i32): i64 {
  const expectedMm = 2 * accuracyMm + 10_000 + <i32>min<i64>(abs(endMm - position.referenceMm), 1 << 30) / 10;
  return max<i64>(expectedMm, position.frontMaxMm - position.frontMinMm);
}

/** The highest whole km/h from which a trip at `tripMm` stops the train by `supervisedMm`. */
export function calculateReleaseMmS(endMm: i64, tripMm: i64, supervisedMm: i64): i32 {
  const gravityUmS2 = descentUmS2(endMm, supervisedMm);
  limits.assumeRunningTrain(endMm, 0, 0, 0);
  let kmh = 0;
  for (let step = (HIGHEST_KMH + 1) >> 1; step > 0; step >>= 1) {
    limits.compensate(kmhToMmS(kmh + step) + speedDoubtMmS(kmh + step), 0, true, gravityUmS2);
    const latestMm = brakingStartMm(BrakeKind.Emergency, supervisedMm, 0, limits.builtUpMmS) - limits.buildUpMm;
    if (latestMm >= tripMm) kmh += step;
  }
  return kmhToMmS(kmh);
}

/** Of the speed limits that the front meets in a range. */
export function lowestLimitMmS(fromMm: i64, toMm: i64): i32 {
  let lowestMmS = UNLIMITED_MM_S;
  for (let index = 0; index < restrictionRows.count; index++) {
    const row = restrictionRows.at(index);
    if (!row.isStop && row.fromMm <= toMm && row.endMm > fromMm) lowestMmS = min(lowestMmS, row.permittedMmS);
  }
  return lowestMmS;
}
