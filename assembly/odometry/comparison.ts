// Compares the distances that the two wheels run.
import { clamp, limits } from './limits';

/** Wheels that are 2 % off in opposite ways differ by 4.1 %; this allows 1/23. */
const DIAMETER_SPREAD_DIVISOR = 23;
/** A disagreement is over after this many pulses without one. */
const AGREEING_PULSES = 128;
/** The wheels' lasting difference is measured over stretches of this length. */
const STRETCH_UM = 200_000_000;
/** That difference is kept in 1/65536 and taken as known to 1/1024. */
const MISMATCH_BITS = 16;
const MISMATCH_TOLERANCE = 64;

/** Adds to one wheel's lead over the other, and takes off what is allowed. */
function leadAfter(leadUm: i32, differenceUm: i32, allowanceUm: i32): i32 {
  return leadUm + differenceUm - clamp(leadUm + differenceUm, -allowanceUm, allowanceUm);
}

/** The part of a lead that counting in whole pulses explains. */
function countingError(leadUm: i32): i32 {
  return clamp(leadUm, -2 * limits.pulseUm, 2 * limits.pulseUm);
}

@unmanaged
class Comparison {
  /** In this cycle the wheels differ by more than their diameters explain. */
  isApart: bool;
  /** What they differ by in this cycle beyond their lasting difference. One of them may be creeping by that much. */
  creepUm: i32;
  /** How often `isApart` has been set since the wheels last agreed. One time can be the tail of a slip. */
  signCount: i32;
  private coarseLeadUm: i32;
  private fineLeadUm: i32;
  private toAgreeUm: i32;
  private mismatch: i32;
  private lastStretchMismatch: i32;
  private stretchUm: i32;
  private stretchLeadUm: i32;

  get isAgreed(): bool {
    return this.toAgreeUm == 0;
  }

  /** Agreement has to be shown anew. */
  doubtAgreement(): void {
    this.toAgreeUm = AGREEING_PULSES * limits.pulseUm;
  }

  update(firstUm: i32, secondUm: i32): void {
    const differenceUm = firstUm - secondUm;
    const meanUm = (firstUm + secondUm) / 2;
    const runUm = abs(meanUm);
    const coarseUm = leadAfter(this.coarseLeadUm, differenceUm, runUm / DIAMETER_SPREAD_DIVISOR);
    this.isApart = coarseUm != countingError(coarseUm);
    // Starting afresh makes each sign new evidence, and not a remnant of a slip that is over.
    this.coarseLeadUm = this.isApart ? 0 : coarseUm;
    this.toAgreeUm = max(this.toAgreeUm - runUm, 0);
    if (this.isAgreed) this.signCount = 0;
    if (this.isApart) {
      this.signCount = min(this.signCount + 1, 2);
      this.doubtAgreement();
    }
    const expectedUm = <i32>((<i64>meanUm * this.mismatch) >> MISMATCH_BITS);
    const fineUm = leadAfter(this.fineLeadUm, differenceUm - expectedUm, runUm >> 10);
    this.fineLeadUm = countingError(fineUm);
    this.creepUm = abs(fineUm - this.fineLeadUm);
    if (this.isAgreed) this.learn(meanUm < 0 ? -differenceUm : differenceUm, runUm);
  }

  /** A difference counts as lasting when two stretches in a row show it. */
  private learn(leadUm: i32, runUm: i32): void {
    this.stretchLeadUm += leadUm;
    this.stretchUm += runUm;
    if (this.stretchUm < STRETCH_UM) return;
    const mismatch = this.stretchLeadUm / (this.stretchUm >> MISMATCH_BITS);
    if (abs(mismatch - this.lastStretchMismatch) <= MISMATCH_TOLERANCE) this.mismatch = mismatch;
    this.lastStretchMismatch = mismatch;
    this.stretchLeadUm = 0;
    this.stretchUm = 0;
  }
}

export const comparison = changetype<Comparison>(memory.data(offsetof<Comparison>()));
