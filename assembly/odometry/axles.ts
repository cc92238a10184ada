// Decides which of the two wheels to believe, and reports a sensor that is dead or disagrees for long.
import { EventKind, Reason } from '../generated/events';
import { clock } from '../io/clock';
import { vehicle } from '../io/configuration';
import { record } from '../io/events';
import { input } from '../io/input';
import { zero } from '../io/memory';
import { comparison } from './comparison';
import { later, limits } from './limits';
import { Wheel } from './wheel';

/** A wheel is silent once the other has run this many pulses without it. */
const MISSED_PULSES = 3;
/** While the other wheel turns and is trusted, a sensor has failed after this long without pulses, or at odds. */
const DEAD_US = 2_000_000;
const DISAGREEING_US = 12_000_000;

@unmanaged
class Axle extends Wheel {
  number: i32;
  hasFailed: bool;
  /** The other wheel's travel since this one's last pulse. */
  private missedUm: i32;
  private atOddsUs: i32;

  powerOn(number: i32): void {
    zero<Axle>(this);
    this.number = number;
    this.start(input.wheels(number), vehicle.wheels(number).pulseNm);
    this.trust();
  }

  watchSilence(other: Axle): void {
    this.missedUm = this.stepUm != 0 || this.isSilent ? 0 : this.missedUm + other.stepUm;
    if (abs(this.missedUm) > MISSED_PULSES * limits.pulseUm) this.fallSilent();
    if (!this.isSettled && !this.isAtRest) comparison.doubtAgreement();
  }

  review(other: Axle): void {
    if (!this.isTrusted && this.isSettled && this.rollsAgain(other)) {
      this.trust();
      // Neither jumped and they still differ: nothing tells which is right, so both count from now on.
      if (other.jumpCount == 0 && other.hasOutlastedSlip && other.isRatioUnknown && !comparison.isAgreed) {
        other.trust();
        (this.sampleMmS < other.sampleMmS ? this : other).fail();
      }
    }
    if (this.isTrusted || !other.isTrusted || comparison.isAgreed) this.atOddsUs = 0;
    else if (!other.isAtRest) this.atOddsUs = later(this.atOddsUs, clock.elapsedUs);
    if (this.atOddsUs > (this.isSilent ? DEAD_US : DISAGREEING_US)) this.fail();
  }

  private rollsAgain(other: Axle): bool {
    if (other.isTrusted) {
      // Agreement alone would let a slip pass that is within the spread of the diameters.
      return comparison.isAgreed && (!this.hasSteadySlip || this.hasOutlastedSlip);
    }
    const wasWronglySuspected = other.isSilent && this.jumpCount == 0;
    return this.hasReturned || wasWronglySuspected || (this.hasOutlastedSlip && !this.isWild);
  }

  private fail(): void {
    if (!this.hasFailed) record(EventKind.Fault, Reason.SensorFailed, this.number);
    this.hasFailed = true;
  }
}

export const first = changetype<Axle>(memory.data(offsetof<Axle>()));
export const second = changetype<Axle>(memory.data(offsetof<Axle>()));

export function powerOnAxles(): void {
  limits.powerOn();
  zero(comparison);
  first.powerOn(0);
  second.powerOn(1);
}

export function updateAxles(): void {
  first.update(input.wheels(0));
  second.update(input.wheels(1));
  comparison.update(first.stepUm, second.stepUm);
  first.watchSilence(second);
  second.watchSilence(first);
  if (comparison.isApart && first.isTrusted && second.isTrusted && !first.hasFailed && !second.hasFailed) {
    // They drifted apart without a jump, as when starting from rest. Either may be slipping, or both.
    first.suspect();
    second.suspect();
  }
  first.review(second);
  second.review(first);
}

/** The trusted wheel, or the faster of two that are alike in that. */
export function leadingWheel(): Wheel {
  if (first.isTrusted != second.isTrusted) return first.isTrusted ? first : second;
  if (first.isWild != second.isWild) return first.isWild ? second : first;
  return first.turningMmS >= second.turningMmS ? first : second;
}
