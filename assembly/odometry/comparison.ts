// Compares the distances that the two wheels run.
import { clamp } from './arithmetic';
import { size } from './compact';
import * as limits from './limits';
import { DIAMETER_DIVISOR } from './travel';

/** Wheels that are off in opposite ways differ by twice the error of one, 4.1 %. This allows a little more, 1/23. */
const DIAMETER_SPREAD_DIVISOR = DIAMETER_DIVISOR / 2 - 1;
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

/** How far the wheels' disagreement has come since they last agreed. */
export const enum Quarrel {
  None,
  /** `isApart` was set once, which can be the tail of a slip. */
  Hinted,
  Shown,
  /** Both wheels have been suspected for it. */
  Disputed,
}

/** The mean of both wheels' steps in this cycle. */
export let meanUm = 0;
/** In this cycle the wheels differ by more than their diameters explain. */
export let isApart = false;
/** What they differ by in this cycle beyond their lasting difference. One of them may be creeping by that much. */
export let creepUm = 0;
export let quarrel = Quarrel.None;
/** What halving left over, carried so that the mean does not drift. */
let oddUm = 0;
let coarseLeadUm = 0;
let fineLeadUm = 0;
let toAgreeUm = 0;
let mismatch = 0;
let lastStretchMismatch = 0;
let stretchUm = 0;
let stretchLeadUm = 0;

export function powerOn(): void {
  oddUm = 0;
  quarrel = Quarrel.None;
  coarseLeadUm = 0;
  fineLeadUm = 0;
  toAgreeUm = 0;
  mismatch = 0;
  lastStretchMismatch = 0;
  stretchUm = 0;
  stretchLeadUm = 0;
}

export function isAgreed(): bool {
  return toAgreeUm == 0;
}

/** Agreement has to be shown anew. */
export function doubtAgreement(): void {
  toAgreeUm = AGREEING_PULSES * limits.pulseUm;
}

export function noteDispute(): void {
  quarrel = Quarrel.Disputed;
}

/** A slip from the next start is a new one, and no sign of a faulty sensor. */
export function forgetDispute(): void {
  quarrel = Quarrel.None;
}

export function update(firstUm: i32, secondUm: i32): void {
  const differenceUm = firstUm - secondUm;
  const sumUm = firstUm + secondUm + oddUm;
  meanUm = sumUm >> 1;
  oddUm = sumUm & 1;
  const runUm = abs(meanUm);
  const coarseUm = leadAfter(coarseLeadUm, differenceUm, runUm / DIAMETER_SPREAD_DIVISOR);
  isApart = coarseUm != countingError(coarseUm);
  // Starting afresh makes each sign new evidence, and not a remnant of a slip that is over.
  coarseLeadUm = isApart ? 0 : coarseUm;
  toAgreeUm = max(toAgreeUm - runUm, 0);
  if (isApart) {
    if (quarrel < Quarrel.Shown) quarrel++;
    doubtAgreement();
  }
  const expectedUm = <i32>((<i64>meanUm * mismatch) >> MISMATCH_BITS);
  const fineUm = leadAfter(fineLeadUm, differenceUm - expectedUm, runUm >> 10);
  fineLeadUm = countingError(fineUm);
  creepUm = abs(fineUm - fineLeadUm);
  if (!isAgreed()) return;
  // Only now: one cycle at speed may run more than `AGREEING_PULSES`, and its own sign must still be the second.
  quarrel = Quarrel.None;
  learn(meanUm < 0 ? -differenceUm : differenceUm, runUm);
}

/** A difference counts as lasting when two stretches in a row show it. */
function learn(leadUm: i32, runUm: i32): void {
  stretchLeadUm += leadUm;
  stretchUm += runUm;
  if (stretchUm < STRETCH_UM) return;
  const measured = stretchLeadUm / (stretchUm >> MISMATCH_BITS);
  if (size(measured - lastStretchMismatch) <= MISMATCH_TOLERANCE) mismatch = measured;
  lastStretchMismatch = measured;
  stretchLeadUm = 0;
  stretchUm = 0;
}
