// Adds up distance and doubt, and remembers the last two cycles so that a balise can be placed within them.
import { clock } from '../io/clock';
import { input } from '../io/input';
import { copy } from '../io/memory';
import { OdometerFix } from './fix';
import { clamp } from './limits';

/** A wheel that reads 2 % short has run 1/49 more than it says (ZBMS 17.6). */
export const DIAMETER_DIVISOR = 49;

/** One field of a fix, with what is needed to add to it and to look back. */
@unmanaged
class Total {
  /** Less than a millimetre, carried so that nothing drifts. */
  private spare: i32;
  private lastMm: i32;
  private beforeMm: i32;

  /** Returns the whole millimetres to add in this cycle. */
  add(amount: i32, perMm: i32): i32 {
    const sum = this.spare + amount;
    this.spare = sum % perMm;
    this.beforeMm = this.lastMm;
    this.lastMm = sum / perMm;
    return this.lastMm;
  }

  /** What was added in the given shares, in 1/4096, of the last cycle and the one before. */
  sinceMm(lastShare: i32, beforeShare: i32): i32 {
    return (this.lastMm * lastShare + this.beforeMm * beforeShare) / 4096;
  }
}

const TOTALS_BYTES = 3 * offsetof<Total>();
const TOTALS = memory.data(TOTALS_BYTES);
const distance = changetype<Total>(TOTALS);
const doubtTowardsA = changetype<Total>(TOTALS + offsetof<Total>());
const doubtTowardsB = changetype<Total>(TOTALS + 2 * offsetof<Total>());

export const present = changetype<OdometerFix>(memory.data(offsetof<OdometerFix>(), 8));

let lastCycleUs = 0;
let cycleBeforeUs = 0;

export function forgetTravel(): void {
  memory.fill(TOTALS, 0, TOTALS_BYTES);
  memory.fill(changetype<usize>(present), 0, offsetof<OdometerFix>());
  lastCycleUs = 0;
  cycleBeforeUs = 0;
}

/** The diameter's error applies to the doubtful distance too. */
function addDoubt(total: Total, stepUm: i32, doubtUm: i32): i32 {
  return total.add(abs(stepUm) + (DIAMETER_DIVISOR + 1) * doubtUm, DIAMETER_DIVISOR * 1000);
}

/** The doubts are those beyond the diameter's, and at most 40 m. */
export function addTravel(stepUm: i32, towardsAUm: i32, towardsBUm: i32): void {
  present.distanceMm += distance.add(stepUm, 1000);
  present.doubtTowardsAMm += addDoubt(doubtTowardsA, stepUm, towardsAUm);
  present.doubtTowardsBMm += addDoubt(doubtTowardsB, stepUm, towardsBUm);
  cycleBeforeUs = lastCycleUs;
  lastCycleUs = clock.elapsedUs;
}

/** For an error that is found only after it was made. */
export function addLateDoubt(towardsAMm: i32, towardsBMm: i32): void {
  present.doubtTowardsAMm += towardsAMm;
  present.doubtTowardsBMm += towardsBMm;
}

function shareOf(partUs: i32, cycleUs: i32): i32 {
  return (clamp(partUs, 0, cycleUs) * 1024) / max(cycleUs >> 2, 1);
}

/** Interpolates. Rounding and acceleration within a cycle are covered by the odometer's resolution. */
export function recall(timeUs: u32, into: OdometerFix): void {
  const ageUs = max(<i32>(input.timeUs - timeUs), 0);
  const lastShare = shareOf(ageUs, lastCycleUs);
  const beforeShare = shareOf(ageUs - lastCycleUs, cycleBeforeUs);
  copy<OdometerFix>(into, present);
  into.distanceMm -= distance.sinceMm(lastShare, beforeShare);
  into.doubtTowardsAMm -= doubtTowardsA.sinceMm(lastShare, beforeShare);
  into.doubtTowardsBMm -= doubtTowardsB.sinceMm(lastShare, beforeShare);
}
