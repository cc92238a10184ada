// Decides which of the two wheels to believe, and reports a sensor that is dead or disagrees for long.
import { EventKind, Reason } from '../generated/events';
import { vehicle } from '../io/configuration';
import { record } from '../io/events';
import { input } from '../io/input';
import { zero } from '../io/memory';
import { later, over } from './arithmetic';
import * as comparison from './comparison';
import * as limits from './limits';
import { Wheel } from './wheel';

/** A wheel is silent once the other has run this many pulses without it. */
const MISSED_PULSES = 3;
/** While the other wheel turns and is trusted, a sensor has failed after this long without pulses, or at odds. */
const DEAD_US = 2_000_000;
const DISAGREEING_US = 15_000_000;
/** Less than what `LONGEST_SLIP_US` adds to the 10 s of a slip. */
const TOGETHER_US = 400_000;
/** What the acceleration may change by while the other wheel jumps. */
const STEADY_MM_S2 = 1000;

export let hasFailedSensor = false;
/** The wheels went on differing without a jump for longer than a slip lasts, and have not agreed since. */
let hasDisputeExpired = false;

@unmanaged
export class Axle extends Wheel {
  /** The other wheel's travel since this one's last pulse. */
  missedUm: i32;
  private number: i32;
  private hasFailed: bool;
  private atOddsUs: i32;

  powerOn(number: i32): void {
    zero<Axle>(this);
    this.number = number;
    this.start(input.wheels(number), vehicle.wheels(number).pulseNm);
    this.trust();
  }

  /** A wheel that is silent or has failed is a fault and not a slip. */
  get isSlipping(): bool {
    return !this.isTrusted && !this.isSilent && !this.hasFailed;
  }

  get hasOutlastedDispute(): bool {
    return !this.isTrusted && this.jumpCount == 0 && this.isSettled && this.hasOutlastedSlip;
  }

  @inline
  watchSilence(stepUm: i32, otherStepUm: i32): void {
    const missedUm = stepUm != 0 || this.isSilent ? 0 : this.missedUm + otherStepUm;
    this.missedUm = missedUm;
    if (abs(missedUm) > MISSED_PULSES * limits.pulseUm) this.fallSilent();
  }

  /** Its last samples have a step that is too small for a jump, but more than steady running gives. */
  private get hasStepped(): bool {
    const bendMmS = abs(this.sampleMmS - 2 * this.previousMmS + this.earlierMmS);
    return bendMmS > (this.sampleMmS >> 7) + over(STEADY_MM_S2, vehicle.cycleUs);
  }

  review(other: Axle, elapsedUs: i32): void {
    if (this.isTrusted) {
      // Both axles can lose their grip at once, and one by so little that it would pass for an acceleration.
      if (!other.isSettled && !other.isSilent && this.hasStepped) this.suspect();
      return;
    }
    if (!this.isSettled) comparison.doubtAgreement();
    else if (this.rollsAgain(other)) this.trustWith(other);
    if (this.isTrusted || !other.isTrusted || comparison.isAgreed()) this.atOddsUs = 0;
    else if (!other.isAtRest) this.atOddsUs = later(this.atOddsUs, elapsedUs);
    const isDead = this.isSilent && min(this.atOddsUs, this.sinceEdgeUs) > DEAD_US;
    if (isDead || (this.atOddsUs > DISAGREEING_US && comparison.isApart)) this.fail();
  }

  /** The train stands. A slip may end unseen now, or go on when it starts again. */
  rest(): void {
    if (this.isTrusted || this.isSilent) return;
    this.isRatioUnknown = true;
    if (!this.hasOutlastedSlip) return;
    this.trust();
    this.atOddsUs = 0;
  }

  fail(): void {
    if (!this.hasFailed) record(EventKind.Fault, Reason.SensorFailed, this.number);
    this.hasFailed = true;
    hasFailedSensor = true;
  }

  /** Wheels that calmed down together are trusted together. Alone, the first would lead even if it slid by now. */
  private trustWith(other: Axle): void {
    this.trust();
    if (!other.isTrusted && other.isSettled && !other.isWild && other.outlastsSlipWithin(TOGETHER_US)) other.trust();
  }

  private rollsAgain(other: Axle): bool {
    // Agreement alone would let a slip pass that is within the spread of the diameters.
    if (other.isTrusted) return comparison.isAgreed() && (!this.hasSteadySlip || this.hasOutlastedSlip);
    const wasWronglySuspected = other.isSilent && this.jumpCount == 0;
    return this.hasReturned || wasWronglySuspected || (this.hasOutlastedSlip && !this.isWild);
  }
}

export const first = changetype<Axle>(memory.data(offsetof<Axle>()));
export const second = changetype<Axle>(memory.data(offsetof<Axle>()));

let leader = first;

export function powerOnAxles(): void {
  leader = first;
  hasFailedSensor = false;
  hasDisputeExpired = false;
  comparison.powerOn();
  first.powerOn(0);
  second.powerOn(1);
}

/** The wheels drifted apart without a jump, as when starting from rest. Either may be slipping, or both. */
function dispute(): void {
  // Waiting for a second sign, with both wheels turning, keeps a dying sensor from passing for a slip.
  const bothTurn = abs(first.missedUm) + abs(second.missedUm) <= limits.pulseUm;
  if (hasFailedSensor || comparison.signCount < 2 || !bothTurn) return;
  if (hasDisputeExpired) {
    // It is no slip. Nothing tells which sensor is right, so both go on counting and the bounds span them.
    (first.sampleMmS < second.sampleMmS ? first : second).fail();
  } else {
    first.suspect();
    second.suspect();
  }
}

export function areBothTrusted(): bool {
  return first.isTrusted && second.isTrusted;
}

export function updateAxles(elapsedUs: i32): void {
  first.update(input.wheels(0), elapsedUs);
  second.update(input.wheels(1), elapsedUs);
  const firstUm = first.stepUm;
  const secondUm = second.stepUm;
  comparison.update(firstUm, secondUm);
  first.watchSilence(firstUm, secondUm);
  second.watchSilence(secondUm, firstUm);
  if (comparison.isAgreed()) hasDisputeExpired = false;
  if (areBothTrusted()) {
    if (comparison.isApart) dispute();
  } else if (first.hasOutlastedDispute && second.hasOutlastedDispute) {
    first.trust();
    second.trust();
    comparison.forgetSigns();
    hasDisputeExpired = true;
  } else {
    first.review(second, elapsedUs);
    second.review(first, elapsedUs);
  }
}

/** The trusted wheel, or else the one that is not wild, or else the faster. */
export function leadingWheel(): Axle {
  const other = leader == first ? second : first;
  const isTrusted = leader.isTrusted;
  let yields: bool;
  if (isTrusted != other.isTrusted) {
    yields = !isTrusted;
  } else if (!isTrusted && leader.isWild != other.isWild) {
    yields = leader.isWild;
  } else {
    // Each change between suspect wheels adds doubt, so it needs a clear lead.
    const leaderMmS = leader.turningMmS;
    yields = other.turningMmS > leaderMmS + (isTrusted ? 0 : leaderMmS >> 3);
  }
  if (yields) leader = other;
  return leader;
}
