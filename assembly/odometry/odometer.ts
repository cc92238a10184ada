// Distance, direction, speed and acceleration from two pulse sensors (ZBMS 17.6). See docs/odometry.md.
import { EventKind, Reason } from '../generated/events';
import { clock, longestCycleUs } from '../io/clock';
import { record } from '../io/events';
import { zero } from '../io/memory';
import { later, over } from './arithmetic';
import { areBothTrusted, first, hasFailedSensor, leadingWheel, powerOnAxles, second, updateAxles } from './axles';
import * as comparison from './comparison';
import { OdometerFix } from './fix';
import * as hiddenSlip from './hidden-slip';
import * as limits from './limits';
import * as speed from './speed';
import { DIAMETER_DIVISOR, addTravel, forgetTravel, present, recall } from './travel';
import { Wheel } from './wheel';

/** A slip is reported as ended after this long without one, so that a wheel that chatters makes two events. */
const SLIP_HOLD_US = 1_000_000;
/** A longer cycle is a system fault, so what is added for it does not matter. */
const LONGEST_CYCLE_US = 150_000;

/** Stands for the mean of both wheels in `source`. */
const BOTH_WHEELS: usize = 0;

/** Where the distance came from in the last cycle: a wheel's address, plus one if it was trusted. */
let source = BOTH_WHEELS;
let blindUs = 0;
let slipHoldUs = 0;

@unmanaged
class Odometer {
  /** What a distance between two fixes may be out by, beyond their doubts. */
  resolutionMm: i32;
  /** The best estimate; never negative. */
  speedMmS: i32;
  /** For ceilings: allows for measuring delay and slide, but not for the wheel's diameter. */
  highSpeedMmS: i32;
  /** For braking curves: the true speed is at most this, except within two pulses of a start. */
  maxSpeedMmS: i32;
  /** Of the speed's magnitude. */
  accelerationMmS2: i32;
  /** +1 towards cab A, -1 towards cab B, 0 at standstill. */
  direction: i32;
  isStandstill: bool;
  isSlipping: bool;
  /** No wheel has bounded the speed for longer than a slide lasts. Until the next power-on. */
  isLost: bool;

  /** Until the next power-on. */
  get hasFailedSensor(): bool {
    return hasFailedSensor;
  }

  get now(): OdometerFix {
    return present;
  }

  /** Call once the configuration is loaded. */
  powerOn(): void {
    zero<Odometer>(this);
    source = BOTH_WHEELS;
    blindUs = 0;
    slipHoldUs = 0;
    limits.powerOn();
    powerOnAxles();
    hiddenSlip.forget();
    forgetTravel();
    // Whole pulses, a sensor that has died unnoticed, and a slip that has begun within the last sample. Rounded up.
    this.resolutionMm = (3 * limits.pulseUm) / 1000 + over(limits.hiddenStepMmS, longestCycleUs()) + 4;
  }

  update(): void {
    const elapsedUs = clock.elapsedUs;
    updateAxles(elapsedUs);
    const wheel = leadingWheel();
    const isStandstill = first.isAtRest && second.isAtRest && !wheel.isWild;
    if (isStandstill) {
      first.rest();
      second.rest();
      hiddenSlip.forget();
    }
    if (wheel.isTrusted) this.follow(wheel, elapsedUs);
    else this.reckon(wheel, isStandstill ? 0 : min(elapsedUs, LONGEST_CYCLE_US));
    this.publishSpeed(wheel, isStandstill);
    const slips = !isStandstill && !areBothTrusted() && (!wheel.isTrusted || first.isSlipping || second.isSlipping);
    if (slips || slipHoldUs > 0) this.reportSlip(slips, elapsedUs);
  }

  /** The fix at an instant within the last two cycles; earlier and later instants are moved into them. */
  fixAt(timeUs: u32, into: OdometerFix): void {
    recall(timeUs, into);
  }

  private follow(wheel: Wheel, elapsedUs: i32): void {
    speed.follow(wheel);
    blindUs = 0;
    let stepUm = wheel.stepUm;
    let doubtUm: i32;
    if (areBothTrusted()) {
      speed.span(wheel == first ? second : first);
      stepUm = comparison.meanUm;
      doubtUm = this.switchTo(BOTH_WHEELS) + ((comparison.creepUm + 1) >> 1);
    } else {
      doubtUm = this.switchTo(changetype<usize>(wheel) + 1);
    }
    inline.always(hiddenSlip.watch(speed.estimateMmS, stepUm, elapsedUs));
    addTravel(elapsedUs, stepUm, doubtUm, doubtUm);
  }

  /** Without a trusted wheel, the speed's bounds say how far the train may have run beside the wheel's own count. */
  private reckon(wheel: Wheel, movingUs: i32): void {
    const heading = wheel.heading;
    hiddenSlip.allowFor(heading);
    hiddenSlip.watch(wheel.turningMmS, 0, movingUs);
    // Without a jump, the wheel may have been slipping all along, as at a power-on in motion.
    if (source == BOTH_WHEELS && wheel.isSettled) speed.dropBounds();
    speed.reckon(wheel, movingUs);
    const switchUm = this.switchTo(changetype<usize>(wheel));
    const stepUm = wheel.stepUm + heading * over((speed.estimateMmS - wheel.turningMmS) * 1000, movingUs);
    const aheadUm = switchUm + over((speed.highMmS - speed.estimateMmS) * 1000, movingUs);
    const behindUm = switchUm + over((speed.estimateMmS - speed.lowMmS) * 1000, movingUs);
    addTravel(clock.elapsedUs, stepUm, heading > 0 ? aheadUm : behindUm, heading > 0 ? behindUm : aheadUm);
    blindUs = wheel.isWild ? later(blindUs, movingUs) : 0;
    if (blindUs > limits.LONGEST_SLIP_US) this.isLost = true;
  }

  /** Returns the doubt in µm: what the resolution covered so far stays in the distance when the source changes. */
  private switchTo(newSource: usize): i32 {
    if (newSource == source) return 0;
    source = newSource;
    return this.resolutionMm * 1000;
  }

  private publishSpeed(wheel: Wheel, isStandstill: bool): void {
    const moves = <i32>!isStandstill;
    this.isStandstill = isStandstill;
    this.speedMmS = moves * speed.estimateMmS;
    this.highSpeedMmS = moves * speed.likelyHighMmS;
    // Rounded up.
    this.maxSpeedMmS = moves * (speed.highMmS + speed.highMmS / DIAMETER_DIVISOR + 1);
    this.accelerationMmS2 = moves * wheel.accelerationMmS2;
    this.direction = moves * wheel.heading;
  }

  private reportSlip(slips: bool, elapsedUs: i32): void {
    slipHoldUs = slips ? SLIP_HOLD_US : slipHoldUs - elapsedUs;
    const isSlipping = slipHoldUs > 0;
    if (isSlipping != this.isSlipping) record(EventKind.Odometry, isSlipping ? Reason.SlipBegan : Reason.SlipEnded);
    this.isSlipping = isSlipping;
  }
}

export const odometer = changetype<Odometer>(memory.data(offsetof<Odometer>()));
