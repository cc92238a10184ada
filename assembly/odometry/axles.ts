// Decides which of the two wheels to believe, and reports a sensor that is dead or disagrees for long.
import { EventKind, Reason } from '../generated/events';
import { vehicle } from '../io/configuration';
import { record } from '../io/events';
import { input } from '../io/input';
import { zero } from '../io/memory';
import { later, over, size, smaller } from './compact';
import * as comparison from './comparison';
import { Quarrel } from './comparison';
import * as envelope from './envelope';
import { Grip, ROLLING } from './grip';
import * as hiddenSlip from './hidden-slip';
import * as limits from './limits';
import { AT_REST_US } from './sensor';
import * as speed from './speed';
import { Wheel } from './wheel';

/** A wheel is silent once the other has run this many pulses without it. */
const MISSED_PULSES = 3;
/** Beside a wheel that rolls or recovers, a sensor has failed after this long without pulses, or at odds. */
const DEAD_US = 2_000_000;
const DISAGREEING_US = 15_000_000;
/** Less than what `LONGEST_SLIP_US` adds to the 10 s of a slip. */
const TOGETHER_US = 400_000;
/** What the acceleration may change by while the other wheel jumps. */
const STEADY_MM_S2 = 1000;
/** Wheels that differed from a start or a power-on have been disputed by then. */
const PROVING_US = 1_000_000;
/** Wheels that lose speed faster than this as they drift apart are being braked. */
const BRAKED_MM_S2 = 300;

export let hasFailedSensor = false;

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
  }

  /** A wheel that is silent or has failed is a fault and not a slip. */
  get isSlipping(): bool {
    return !this.isTrusted && this.grip != Grip.Silent && !this.hasFailed;
  }

  @inline
  watchSilence(stepUm: i32, otherStepUm: i32): void {
    const missedUm = stepUm != 0 || this.grip == Grip.Silent ? 0 : this.missedUm + otherStepUm;
    this.missedUm = missedUm;
    if (abs(missedUm) > MISSED_PULSES * limits.pulseUm) this.grip = Grip.Silent;
  }

  /** Its last samples have a step that is too small for a jump, but more than steady running gives. */
  private get hasStepped(): bool {
    const bendMmS = size(this.sampleMmS - 2 * this.previousMmS + this.earlierMmS);
    return bendMmS > (this.sampleMmS >> 7) + over(STEADY_MM_S2, vehicle.cycleUs);
  }

  review(other: Axle, elapsedUs: i32): void {
    if (this.isTrusted) {
      // Both axles can lose their grip at once, and one by so little that it would pass for an acceleration.
      if (other.grip == Grip.Stepped && !other.isSettled && this.hasStepped) this.become(Grip.Suspect);
      // From a crawl this wheel may have begun to slip unseen, and the other be the one that rolls.
      if (other.grip == Grip.Suspect && comparison.isApart && isUnproven() && !hasFailedSensor) suspectBoth();
      this.atOddsUs = 0;
      return;
    }
    if (!this.isSettled || this.grip == Grip.Silent) comparison.doubtAgreement();
    else if (!this.isCycling && this.rollsAgain(other)) this.trustWith(other);
    const hasCaughtUp = this.isCycling && size(this.sampleMmS - other.sampleMmS) < other.sampleMmS >> 3;
    if (other.grip > Grip.Ramping || comparison.isAgreed() || hasCaughtUp) this.atOddsUs = 0;
    else if (other.sinceEdgeUs < AT_REST_US) this.atOddsUs = later(this.atOddsUs, elapsedUs);
    const isDead = this.grip == Grip.Silent && smaller(this.atOddsUs, this.sinceEdgeUs) > DEAD_US;
    if (isDead || (this.atOddsUs > DISAGREEING_US && comparison.isApart)) this.fail();
  }

  /** The train stands. A slip may end unseen now, or go on when it starts again. */
  rest(): void {
    this.lostMmS = this.risingUs = 0;
    const grip = this.grip;
    if (grip == Grip.Silent) return;
    this.grip = grip <= Grip.Recovered || this.outlastsSlipWithin(0) ? Grip.Rolling : Grip.Suspect;
    this.atOddsUs = 0;
  }

  fail(): void {
    if (!this.hasFailed) record(EventKind.Fault, Reason.SensorFailed, this.number);
    this.hasFailed = true;
    hasFailedSensor = true;
  }

  /** Wheels that calmed down together are trusted together. Alone, the first would lead even if it slid by now. */
  private trustWith(other: Axle): void {
    this.grip = Grip.Rolling;
    if (other.isSettled && !other.isWild && other.outlastsSlipWithin(TOGETHER_US)) other.grip = Grip.Rolling;
  }

  private rollsAgain(other: Axle): bool {
    const hasReturned = this.grip == Grip.Stepped && this.ratio == ROLLING;
    const hasOutlasted = this.outlastsSlipWithin(0);
    // Agreement alone would let a step pass that is within the spread of the diameters.
    if (other.isTrusted) return comparison.isAgreed() && (this.grip != Grip.Stepped || hasReturned || hasOutlasted);
    return hasReturned || (hasOutlasted && !this.isWild);
  }
}

export const first = changetype<Axle>(memory.data(offsetof<Axle>()));
export const second = changetype<Axle>(memory.data(offsetof<Axle>()));

let leader = first;

export function powerOnAxles(): void {
  leader = first;
  hasFailedSensor = false;
  comparison.powerOn();
  first.powerOn(0);
  second.powerOn(1);
}

/** The wheels drifted apart without a jump, as when starting from rest. Either may be slipping, or both. */
function dispute(): void {
  // Waiting for a second sign, with both wheels turning, keeps a dying sensor from passing for a slip.
  const bothTurn = size(first.missedUm) + size(second.missedUm) <= limits.pulseUm;
  if (hasFailedSensor || comparison.quarrel < Quarrel.Shown || !bothTurn) return;
  if (comparison.quarrel == Quarrel.Disputed) {
    // It has outlasted a slip. Nothing tells which sensor is right, so both go on counting and the bounds span them.
    (first.sampleMmS < second.sampleMmS ? first : second).fail();
    return;
  }
  if (isUnproven() || smaller(first.accelerationMmS2, second.accelerationMmS2) >= -BRAKED_MM_S2) {
    comparison.noteDispute();
    suspectBoth();
  } else {
    first.become(Grip.Ramping);
    second.become(Grip.Ramping);
  }
}

function isUnproven(): bool {
  return hiddenSlip.sinceSlowUs <= PROVING_US;
}

function suspectBoth(): void {
  speed.dropBounds();
  first.become(Grip.Suspect);
  second.become(Grip.Suspect);
}

@inline
export function areBothTrusted(): bool {
  return (first.grip | second.grip) == Grip.Rolling;
}

export function updateAxles(elapsedUs: i32): void {
  first.update(input.wheels(0), elapsedUs);
  second.update(input.wheels(1), elapsedUs);
  const firstUm = first.stepUm;
  const secondUm = second.stepUm;
  comparison.update(firstUm, secondUm);
  first.watchSilence(firstUm, secondUm);
  second.watchSilence(secondUm, firstUm);
  if (areBothTrusted()) {
    envelope.end();
    if (!comparison.isApart) return;
    dispute();
  } else {
    first.review(second, elapsedUs);
    second.review(first, elapsedUs);
  }
  const cycling = first.isCycling ? first : second;
  if (cycling.isCycling) envelope.update(cycling, elapsedUs);
  else envelope.end();
}

/** The wheel of the lower rank, or else the faster. */
export function leadingWheel(): Axle {
  const other = leader == first ? second : first;
  const lead = (leader.grip >> 1) - (other.grip >> 1);
  const leaderMmS = leader.sampleMmS;
  // Each change between suspect wheels adds doubt, so it needs a clear lead.
  if (lead == 0 ? other.sampleMmS > leaderMmS + (leader.isTrusted ? 0 : leaderMmS >> 3) : lead > 0) leader = other;
  return leader;
}
