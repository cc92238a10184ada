// Adds up distance and doubt, and remembers the last two cycles so that a balise can be placed within them.
import { input } from '../io/input';
import { copy, zero } from '../io/memory';
import { larger, smaller } from './compact';
import { OdometerFix } from './fix';

/** A wheel that reads 2 % short has run 1/49 more than it says (ZBMS 17.6). */
export const DIAMETER_DIVISOR = 49;
const DOUBT_PER_MM = DIAMETER_DIVISOR * 1000;

/** What one cycle added. */
@unmanaged
class Cycle {
  elapsedUs: i32;
  distanceMm: i32;
  towardsAMm: i32;
  towardsBMm: i32;

  /** Takes this much of the cycle's end off a fix. Rounding and acceleration are within the odometer's resolution. */
  undo(partUs: i32, fix: OdometerFix): void {
    const share = (larger(smaller(partUs, this.elapsedUs), 0) * 1024) / larger(this.elapsedUs >> 2, 1);
    fix.distanceMm -= (this.distanceMm * share) >> 12;
    fix.doubtTowardsAMm -= (this.towardsAMm * share) >> 12;
    fix.doubtTowardsBMm -= (this.towardsBMm * share) >> 12;
  }
}

export const present = changetype<OdometerFix>(memory.data(offsetof<OdometerFix>(), 8));

let lastCycle = changetype<Cycle>(memory.data(offsetof<Cycle>()));
let cycleBefore = changetype<Cycle>(memory.data(offsetof<Cycle>()));

// Less than a millimetre each, carried so that nothing drifts.
let spareUm = 0;
let spareTowardsA = 0;
let spareTowardsB = 0;

export function forgetTravel(): void {
  zero(present);
  zero(lastCycle);
  spareUm = 0;
  spareTowardsA = 0;
  spareTowardsB = 0;
}

/** The doubts are at most 40 m. The diameter's is added here, on the step and on them. */
export function addTravel(elapsedUs: i32, stepUm: i32, towardsAUm: i32, towardsBUm: i32): void {
  const cycle = cycleBefore;
  cycleBefore = lastCycle;
  lastCycle = cycle;
  cycle.elapsedUs = elapsedUs;
  spareUm += stepUm;
  const runUm = abs(stepUm);
  spareTowardsA += runUm + (DIAMETER_DIVISOR + 1) * towardsAUm;
  spareTowardsB += runUm + (DIAMETER_DIVISOR + 1) * towardsBUm;
  present.distanceMm += cycle.distanceMm = spareUm / 1000;
  present.doubtTowardsAMm += cycle.towardsAMm = spareTowardsA / DOUBT_PER_MM;
  present.doubtTowardsBMm += cycle.towardsBMm = spareTowardsB / DOUBT_PER_MM;
  spareUm %= 1000;
  spareTowardsA %= DOUBT_PER_MM;
  spareTowardsB %= DOUBT_PER_MM;
}

/** For an error that is found only after it was made. */
export function addLateDoubt(heading: i32, aheadMm: i32, behindMm: i32): void {
  present.doubtTowardsAMm += heading > 0 ? aheadMm : behindMm;
  present.doubtTowardsBMm += heading > 0 ? behindMm : aheadMm;
}

export function recall(timeUs: u32, into: OdometerFix): void {
  const ageUs = larger(<i32>(input.timeUs - timeUs), 0);
  copy(into, present);
  lastCycle.undo(ageUs, into);
  cycleBefore.undo(ageUs - lastCycle.elapsedUs, into);
}
