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
const DISAGREEING_US = 15_000_000;

@unmanaged
class Axle extends Wheel {
  number: i32;
  hasFailed: bool;
  /** The other wheel's travel since this one's last pulse. */
  missedUm: i32;
  private atOddsUs: i32;

  powerOn(number: i32): void {
    zero<Axle>(this);
    this.number = number;
    this.start(input.wheels(number), vehicle.wheels(number).pulseNm);
    this.trust();
  }

  get hasOutlastedDispute(): bool {
    return !this.isTrusted && this.jumpCount == 0 && this.isSettled && this.hasOutlastedSlip;
  }

  watchSilence(other: Axle): void {
    this.missedUm = this.stepUm != 0 || this.isSilent ? 0 : this.missedUm + other.stepUm;
    if (abs(this.missedUm) > MISSED_PULSES * limits.pulseUm) this.fallSilent();
    if (!this.isSettled && !this.isAtRest) comparison.doubtAgreement();
  }

  review(other: Axle): void {
    if (!this.isTrusted && this.isSettled && this.rollsAgain(other)) this.trust();
    if (this.isTrusted || !other.isTrusted || comparison.isAgreed) this.atOddsUs = 0;
    else if (!other.isAtRest) this.atOddsUs = later(this.atOddsUs, clock.elapsedUs);
    const isDead = this.isSilent && this.atOddsUs > DEAD_US && this.sinceEdgeUs > DEAD_US;
    if (isDead || (this.atOddsUs > DISAGREEING_US && comparison.isApart)) this.fail();
  }

  private rollsAgain(other: Axle): bool {
    if (other.isTrusted) {
      // Agreement alone would let a slip pass that is within the spread of the diameters.
      return comparison.isAgreed && (!this.hasSteadySlip || this.hasOutlastedSlip);
    }
    const wasWronglySuspected = other.isSilent && this.jumpCount == 0;
    return this.hasReturned || wasWronglySuspected || (this.hasOutlastedSlip && !this.isWild);
  }

  fail(): void {
    if (!this.hasFailed) record(EventKind.Fault, Reason.SensorFailed, this.number);
    this.hasFailed = true;
  }
}

export const first = changetype<Axle>(memory.data(offsetof<Axle>()));
export const second = changetype<Axle>(memory.data(offsetof<Axle>()));

let hasDisputeExpired = false;

export function powerOnAxles(): void {
  hasDisputeExpired = false;
  limits.powerOn();
  zero(comparison);
  first.powerOn(0);
  second.powerOn(1);
}

/** The wheels drifted apart without a jump, as when starting from rest. Either may be slipping, or both. */
function dispute(): void {
  if (first.hasFailed || second.hasFailed) return;
  if (hasDisputeExpired) {
    // It is no slip. Nothing tells which sensor is right, so both go on counting and the bounds span them.
    (first.sampleMmS < second.sampleMmS ? first : second).fail();
  } else {
    first.suspect();
    second.suspect();
  }
}

export function updateAxles(): void {
  first.update(input.wheels(0));
  second.update(input.wheels(1));
  comparison.update(first.stepUm, second.stepUm);
  first.watchSilence(second);
  second.watchSilence(first);
  if (comparison.isAgreed) hasDisputeExpired = false;
  if (first.isTrusted && second.isTrusted) {
    // Waiting for a second sign, with both wheels turning, keeps a dying sensor from passing for a slip.
    const bothTurn = abs(first.missedUm) + abs(second.missedUm) <= limits.pulseUm;
    if (comparison.isApart && comparison.signCount == 2 && bothTurn) dispute();
  } else if (first.hasOutlastedDispute && second.hasOutlastedDispute) {
    first.trust();
    second.trust();
    comparison.signCount = 0;
    hasDisputeExpired = true;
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
