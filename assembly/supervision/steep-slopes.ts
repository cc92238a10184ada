// Slopes on which the emergency brake cannot hold the train. Each becomes a restriction to the speeds at which it still
// can, and if there are none, a place that the train may not enter.
import { Brake } from '../generated/configuration';
import { larger } from '../odometry/compact';
import { DIAMETER_DIVISOR } from '../odometry/travel';
import { FAR_MM, UNLIMITED_MM_S, gainMmS } from './kinematics';
import { Restriction, Source, restrictions } from './restrictions';
import { scratchLimit } from './speed-limit';
import { SLIPPERY_CAPACITY, Stretch, stretches } from './stretches';
import { BrakeKind, LEAST_DECELERATION_UM_S2, train } from './train';

/** The wheel diameter's error, rounded up to a power of two: 1/32. */
const DIAMETER_SHIFT = 31 - clz(DIAMETER_DIVISOR);

/** The brake holds the train at every speed below this one. */
function holdingSpeedMmS(brake: Brake, slopeUmS2: i32): i32 {
  for (let index = 0; index < brake.stepCount; index++) {
    const step = brake.steps(index);
    if (step.decelerationUmS2 + slopeUmS2 < LEAST_DECELERATION_UM_S2) return step.fromMmS;
  }
  return UNLIMITED_MM_S;
}

/** The speed at which the brake must be commanded so that it still holds once it has built up. */
function highestSafeSpeedMmS(stretch: Stretch): i32 {
  const holdingMmS = holdingSpeedMmS(stretch.brake(BrakeKind.Emergency), stretch.slopeUmS2);
  if (holdingMmS == UNLIMITED_MM_S) return UNLIMITED_MM_S;
  const gravityMmS = gainMmS(larger(0, -stretch.slopeUmS2), train.leadMs(BrakeKind.Emergency, stretch.isRack));
  return larger(0, holdingMmS - (holdingMmS >> DIAMETER_SHIFT) - gravityMmS - train.tractionGainMmS);
}

export function restrictSteepSlopes(): void {
  restrictions.removeFrom(Source.Slope);
  let previous: Restriction | null = null;
  // A stretch that the brake holds at any speed. It holds every gentler one of that regime too.
  let held: Stretch | null = null;
  for (let index = 0; index < stretches.count; index++) {
    const stretch = stretches.within(index);
    let isGentler = held != null && stretch.slopeUmS2 >= held.slopeUmS2 && stretch.isRack == held.isRack;
    if (SLIPPERY_CAPACITY > 0) isGentler = isGentler && !stretch.isSlippery;
    const speedMmS = isGentler ? UNLIMITED_MM_S : highestSafeSpeedMmS(stretch);
    if (speedMmS == UNLIMITED_MM_S) {
      if (!isGentler) held = stretch;
      previous = null;
      continue;
    }
    const toMm = index + 1 < stretches.count ? stretches.at(index + 1).fromMm : FAR_MM;
    const stepMmS = speedMmS >> 5;
    const limit = scratchLimit.set(speedMmS - 3 * stepMmS, stepMmS, 2 * stepMmS, 3 * stepMmS);
    if (previous == null) previous = restrictions.add(Source.Slope, stretch.fromMm, toMm, limit, false);
    previous.lowerTo(limit);
    previous.toMm = toMm;
  }
}
