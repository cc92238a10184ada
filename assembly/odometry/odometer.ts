// Distance, direction, speed and acceleration from two pulse sensors (ZBMS 17.6). See docs/odometry.md.
import { EventKind, Reason } from '../generated/events';
import { clock, longestCycleUs } from '../io/clock';
import { record } from '../io/events';
import { zero } from '../io/memory';
import { first, leadingWheel, powerOnAxles, second, updateAxles } from './axles';
import { comparison } from './comparison';
import { OdometerFix } from './fix';
import { later, limits, over } from './limits';
import { speed } from './speed';
import { DIAMETER_DIVISOR, addLateDoubt, addTravel, forgetTravel, present, recall } from './travel';
import { LONGEST_SLIP_US, Wheel } from './wheel';

/** A slip is reported as ended after this long without one, so that a wheel that chatters makes two events. */
const SLIP_HOLD_US = 1_000_000;
/** A longer cycle is a system fault, so what is added for it does not matter. */
const LONGEST_CYCLE_US = 150_000;

/** A wheel that is silent or has failed is a fault and not a slip. */
function isSlipping(wheel: Wheel, hasFailed: bool): bool {
  return !wheel.isTrusted && !wheel.isSilent && !hasFailed;
}

@unmanaged
class Odometer {
  /** What a distance between two fixes may be out by, beyond their doubts. */
  resolutionMm: i32;
  /** The best estimate; never negative. */
  speedMmS: i32;
  /** For ceilings: allows for measuring delay and slide, but not for the wheel's diameter. */
  highSpeedMmS: i32;
  /** For braking curves: the true speed is at most this, or a crawl. */
  maxSpeedMmS: i32;
  /** Of the speed's magnitude. */
  accelerationMmS2: i32;
  /** +1 towards cab A, -1 towards cab B, 0 at rest. */
  direction: i32;
  isStandstill: bool;
  isSlipping: bool;
  /** Until the next power-on. */
  hasFailedSensor: bool;
  /** No wheel has bounded the speed for longer than a slide lasts. Until the next power-on. */
  isLost: bool;
  private blindUs: i32;
  private slipHoldUs: i32;
  /** The distance over which both wheels may have been slipping alike since they were slow. */
  private unprovenUm: i32;
  /** Which wheels the distance came from in the last cycle. */
  private source: usize;

  get now(): OdometerFix {
    return present;
  }

  /** Call once the configuration is loaded. */
  powerOn(): void {
    zero<Odometer>(this);
    zero(speed);
    powerOnAxles();
    forgetTravel();
    // Whole pulses, a sensor that has died unnoticed, and a slip that has begun within the last sample. Rounded up.
    this.resolutionMm = (3 * limits.pulseUm) / 1000 + over(limits.hiddenStepMmS, longestCycleUs()) + 4;
  }

  update(): void {
    updateAxles();
    const wheel = leadingWheel();
    this.isStandstill = first.isAtRest && second.isAtRest && !wheel.isWild;
    if (this.isStandstill) {
      first.rest();
      second.rest();
    }
    if (wheel.isTrusted) speed.follow(wheel);
    else speed.reckon(wheel);
    this.measureTravel(wheel);
    this.allowForHiddenSlip(wheel);
    this.publishSpeed(wheel);
    this.publishHealth(wheel);
  }

  /** The fix at an instant within the last two cycles; earlier and later instants are moved into them. */
  fixAt(timeUs: u32, into: OdometerFix): void {
    recall(timeUs, into);
  }

  private measureTravel(wheel: Wheel): void {
    const usesBoth = first.isTrusted && second.isTrusted;
    let stepUm = wheel.stepUm;
    let aheadUm = 0;
    let behindUm = 0;
    if (usesBoth) {
      stepUm = (first.stepUm + second.stepUm) / 2;
      aheadUm = behindUm = (comparison.creepUm + 1) >> 1;
    } else if (!wheel.isTrusted && !this.isStandstill) {
      const elapsedUs = min(clock.elapsedUs, LONGEST_CYCLE_US);
      stepUm += wheel.heading * over((speed.estimateMmS - wheel.turningMmS) * 1000, elapsedUs);
      aheadUm = over((speed.highMmS - speed.estimateMmS) * 1000, elapsedUs);
      behindUm = over((speed.estimateMmS - speed.lowMmS) * 1000, elapsedUs);
    }
    // What the resolution covered so far stays in the distance when the source changes.
    const source: usize = usesBoth ? 0 : changetype<usize>(wheel) + <usize>wheel.isTrusted;
    const changeUm = source == this.source ? 0 : this.resolutionMm * 1000;
    this.source = source;
    const isTowardsA = wheel.heading > 0;
    addTravel(stepUm, (isTowardsA ? aheadUm : behindUm) + changeUm, (isTowardsA ? behindUm : aheadUm) + changeUm);
  }

  /** A slip that begins at a start, alike on both wheels, shows only by its end. So any jump soon after may be one. */
  private allowForHiddenSlip(wheel: Wheel): void {
    if (!wheel.isTrusted) {
      // 30 % slide is 3/7 more, and 30 % slip 3/13 less; rounded up, with the diameter's error.
      const aheadMm = this.unprovenUm / 2280;
      const behindMm = this.unprovenUm / 4240;
      if (wheel.heading > 0) addLateDoubt(aheadMm, behindMm);
      else addLateDoubt(behindMm, aheadMm);
    }
    const isProven = !wheel.isTrusted || this.isStandstill || wheel.sinceSlowUs > LONGEST_SLIP_US;
    const mostUm = max(wheel.sampleMmS, limits.slowMmS) * (LONGEST_SLIP_US / 1000);
    this.unprovenUm = isProven ? 0 : min(this.unprovenUm + abs(wheel.stepUm), mostUm);
  }

  private publishSpeed(wheel: Wheel): void {
    const moves = <i32>!this.isStandstill;
    this.speedMmS = moves * speed.estimateMmS;
    this.highSpeedMmS = moves * speed.likelyHighMmS;
    // Rounded up.
    this.maxSpeedMmS = moves * (speed.highMmS + speed.highMmS / DIAMETER_DIVISOR + 1);
    this.accelerationMmS2 = moves * wheel.accelerationMmS2;
    this.direction = wheel.isAtRest && !wheel.isWild ? 0 : wheel.heading;
  }

  private publishHealth(wheel: Wheel): void {
    this.hasFailedSensor = first.hasFailed || second.hasFailed;
    this.blindUs = wheel.isWild ? later(this.blindUs, clock.elapsedUs) : 0;
    if (this.blindUs > LONGEST_SLIP_US) this.isLost = true;
    const slips = !wheel.isTrusted || isSlipping(first, first.hasFailed) || isSlipping(second, second.hasFailed);
    this.slipHoldUs = slips && !this.isStandstill ? SLIP_HOLD_US : max(this.slipHoldUs - clock.elapsedUs, 0);
    if (this.isSlipping == this.slipHoldUs > 0) return;
    this.isSlipping = !this.isSlipping;
    record(EventKind.Odometry, this.isSlipping ? Reason.SlipBegan : Reason.SlipEnded);
  }
}

export const odometer = changetype<Odometer>(memory.data(offsetof<Odometer>()));
