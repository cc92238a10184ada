// Distance, direction, speed and acceleration from two pulse sensors (ZBMS 17.6). See docs/odometry.md.
import { EventKind, Reason } from '../generated/events';
import { clock, longestCycleUs } from '../io/clock';
import { record } from '../io/events';
import { zero } from '../io/memory';
import { areBothTrusted, first, hasFailedSensor, leadingWheel, powerOnAxles, second, updateAxles } from './axles';
import { larger, later, over, runUm, smaller } from './compact';
import * as comparison from './comparison';
import * as effort from './effort';
import * as envelope from './envelope';
import { NOT_YET } from './envelope';
import { OdometerFix } from './fix';
import { Grip } from './grip';
import * as hiddenSlip from './hidden-slip';
import * as limits from './limits';
import * as speed from './speed';
import { DIAMETER_DIVISOR, addLateDoubt, addTravel, forgetTravel, present, recall } from './travel';
import { Wheel } from './wheel';

/** A slip is reported as ended after this long without one, so that a wheel that chatters makes two events. */
const SLIP_HOLD_US = 1_000_000;
/** A longer cycle is a system fault, so what is added for it does not matter. */
const LONGEST_CYCLE_US = 150_000;
/**
 * A train that gains 0.5 m/s² under the brake masks this much of a first ramp. At low speed it is less: a ramp to 30 %
 * and its recovery cost about what the wheel runs in 1/4 s.
 */
const MASKED_SLIDE_MM = 1000;
/**
 * At a power-on in motion the wheels may be sliding already, and a recovery shows it within this time. Until then even
 * 30 % slide costs less than what the wheel runs in a second: 3/7 of the 1.9 s that a ramp and its recovery last.
 */
const FIRST_RECOVERY_MS = 2500;

/** Stands for the mean of both wheels in `source`. */
const BOTH_WHEELS: usize = 0;

/** Where the distance came from in the last cycle: a wheel's address, plus one if it was trusted. */
let source = BOTH_WHEELS;
/** That of the leading wheel's grip in the last cycle. */
let rank = 0;
let blindUs = 0;
let slipHoldUs = 0;

@unmanaged
class Odometer {
  /** What a distance between two fixes may be out by, beyond their doubts. */
  resolutionMm: i32;
  /** How much further the train may have run in `direction` than the fixes say, in a slide that has yet to show. */
  unsettledMm: i32;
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
    rank = 0;
    slipHoldUs = 0;
    limits.powerOn();
    effort.powerOn();
    powerOnAxles();
    hiddenSlip.forget();
    forgetTravel();
    // Whole pulses, a sensor that has died unnoticed, and a slip that has begun within the last sample. Rounded up.
    this.resolutionMm = (3 * limits.pulseUm) / 1000 + over(limits.hiddenStepMmS, longestCycleUs()) + 4;
  }

  update(): void {
    const elapsedUs = clock.elapsedUs;
    effort.update(elapsedUs);
    updateAxles(elapsedUs);
    const wheel = leadingWheel();
    const isStandstill = first.isAtRest && second.isAtRest && !wheel.isWild;
    if (isStandstill) {
      first.rest();
      second.rest();
      hiddenSlip.forget();
      comparison.forgetDispute();
    }
    if (wheel.grip >> 1 != rank) this.changeRank(wheel);
    if (wheel.isTrusted) this.follow(wheel, elapsedUs);
    else this.reckon(wheel, isStandstill ? 0 : smaller(elapsedUs, LONGEST_CYCLE_US));
    this.publishSpeed(wheel, isStandstill);
    const slips = !areBothTrusted() && !isStandstill && (!wheel.isTrusted || first.isSlipping || second.isSlipping);
    if (slips || slipHoldUs > 0) this.reportSlip(slips, elapsedUs);
  }

  /** The fix at an instant within the last two cycles; earlier and later instants are moved into them. */
  fixAt(timeUs: u32, into: OdometerFix): void {
    recall(timeUs, into);
  }

  /** What may have been lost unseen counts for good once the wheels are judged in another way. */
  private changeRank(wheel: Wheel): void {
    if (rank == 0) {
      speed.holdBounds();
      // A recovery without a jump is too small to be the end of a deep slip, and may be a brake that was eased.
      if (wheel.grip != Grip.Recovered) hiddenSlip.allowFor(wheel);
      if (wheel.isCycling) this.unsettledMm += smaller(wheel.sampleMmS >> 2, MASKED_SLIDE_MM);
    }
    rank = wheel.grip >> 1;
    if (wheel.grip <= Grip.Ramping) this.settle(wheel, this.unsettledMm);
  }

  private settle(wheel: Wheel, aheadMm: i32): void {
    addLateDoubt(wheel.heading, aheadMm, 0);
    this.unsettledMm = 0;
  }

  private follow(wheel: Wheel, elapsedUs: i32): void {
    speed.follow(wheel);
    blindUs = 0;
    wheel.noteGain(elapsedUs);
    let unsettledMm = 0;
    if (effort.mayBrake()) {
      if (wheel.isLagging) unsettledMm = wheel.hiddenSlideMm;
      if (clock.nowMs < FIRST_RECOVERY_MS) unsettledMm += wheel.sampleMmS;
    }
    this.unsettledMm = wheel.isRecovering ? larger(unsettledMm, this.unsettledMm) : unsettledMm;
    let stepUm = wheel.stepUm;
    let doubtUm: i32;
    if (areBothTrusted()) {
      speed.span(wheel == first ? second : first);
      stepUm = comparison.meanUm;
      doubtUm = this.switchTo(BOTH_WHEELS) + ((comparison.creepUm + 1) >> 1);
    } else {
      doubtUm = this.switchTo(changetype<usize>(wheel) + 1);
    }
    hiddenSlip.watch(speed.estimateMmS, stepUm, elapsedUs);
    addTravel(elapsedUs, stepUm, doubtUm, doubtUm);
  }

  /** Without a trusted wheel, the speed's bounds say how far the train may have run beside the wheel's own count. */
  private reckon(wheel: Wheel, movingUs: i32): void {
    const heading = wheel.heading;
    const wheelMmS = wheel.turningMmS;
    hiddenSlip.watch(wheelMmS, 0, movingUs);
    // After a jump upwards, the slide goes on until the recovery has ended.
    const mayRecover = movingUs != 0 && (wheel.isRecovering || !wheel.isSettled);
    const lateMm = wheel.isCycling ? envelope.missedMm : mayRecover ? NOT_YET : this.unsettledMm;
    if (lateMm != NOT_YET) this.settle(wheel, lateMm);
    speed.reckon(wheel, wheelMmS, movingUs);
    const estimateMmS = speed.estimateMmS;
    // Rounded up.
    this.unsettledMm -= over(speed.likelyHighMmS - speed.highMmS, movingUs);
    const switchUm = this.switchTo(changetype<usize>(wheel));
    const stepUm = wheel.stepUm + heading * runUm(estimateMmS - wheelMmS, movingUs);
    const aheadUm = switchUm + runUm(speed.likelyHighMmS - estimateMmS, movingUs);
    const behindUm = switchUm + runUm(estimateMmS - speed.lowMmS, movingUs);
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
    this.accelerationMmS2 = moves * speed.accelerationMmS2;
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
