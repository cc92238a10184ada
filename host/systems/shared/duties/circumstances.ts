// Which row of a railway's table for failed protection holds, from the contacts and the train's true movement.
import { Circumstance } from '../../../generated/failed-protection.js';
import { Cab, Contact, Mode } from '../../../generated/frames.js';
import { IDLE, type Idle, type Watcher } from '../../../judge/duty.js';
import type { Witness } from '../../../judge/witness.js';
import { failureRules, type FailureTable, type PackedRule } from '../../../railway/failure-rules.js';

/** A unit needs under a second without a pulse to know that the train stands. */
export const SURE_REST_S = 1;
/** It may take a train to stand that is as slow as this, and knows that one moves that is faster. */
export const CRAWL_MS = 0.5;

const FAILURES = Circumstance.Unprotected | Circumstance.NoRsc | Circumstance.NoVigilance;
const BY_CONTACT = [
  [Contact.ProtectionFailed, Circumstance.Unprotected], [Contact.RscFailed, Circumstance.NoRsc],
  [Contact.VigilanceFailed, Circumstance.NoVigilance], [Contact.Isolation, FAILURES],
  [Contact.SecondPerson, Circumstance.SecondPerson], [Contact.DepotRun, Circumstance.DepotRun],
] as const;
const ANY_FAILURE = Contact.ProtectionFailed | Contact.RscFailed | Contact.VigilanceFailed | Contact.Isolation;

export interface Ruling { kmh: number; toStation: boolean }
const FREE: Ruling = { kmh: Infinity, toStation: false };

export class Circumstances implements Watcher {
  ruling = FREE;
  /** The train has stopped in the first suitable station, or has run through it. */
  hasArrived = false;
  /** Since then the unit has lost power, or its cab has been left. */
  isInterrupted = false;
  /** `Circumstance` bits that hold, and those of which the unit may be of either mind. */
  private sure = 0;
  private unsure = 0;
  private hasRunProtected = false;
  private wasInStation = false;
  private readonly rules: PackedRule[];

  constructor(private readonly witness: Witness, table: FailureTable, private readonly isExcluded = () => false) {
    this.rules = failureRules(witness.world.scenario.vehicle, table);
  }

  private get given(): number {
    const { cabs } = this.witness.world;
    return BY_CONTACT.reduce((all, [contact, bits]) => (cabs.isClosed(contact) ? all | bits : all), 0);
  }

  /** The mildest that the unit may choose if these circumstances hold too. */
  rulingWith(further: number): Ruling {
    const ruling = { kmh: 0, toStation: true };
    for (let some = this.unsure; ; some = (some - 1) & this.unsure) {
      const holding = this.given | this.sure | further | some;
      const rule = this.rules.find(({ when, unless }) => holding & FAILURES && (holding & (when | unless)) === when);
      ruling.kmh = Math.max(ruling.kmh, rule?.kmh ?? Infinity);
      ruling.toStation &&= rule?.toStation ?? false;
      if (some === 0) return ruling;
    }
  }

  holds(circumstance: number): boolean {
    return ((this.given | this.sure) & circumstance) !== 0;
  }

  onMode(mode: number): void {
    this.isInterrupted = this.hasArrived && (this.isInterrupted || mode === Mode.NP);
    if (mode !== Mode.NP) return;
    [this.sure, this.unsure, this.hasRunProtected, this.ruling] = [0, 0, false, FREE];
  }

  /** Those that begin when the train stands, and last while their cause does. */
  private byStanding(isUnprotected: boolean): number {
    const isAtOrigin = this.witness.world.cabs.isClosed(Contact.AtOrigin);
    return (isAtOrigin ? Circumstance.AtOrigin : 0) | (isUnprotected ? Circumstance.ResetDue : 0);
  }

  private update(): void {
    const { restS, world: { train } } = this.witness;
    let { given } = this;
    const possible = this.byStanding((given & Circumstance.Unprotected) !== 0);
    if (this.isExcluded() && !(given & Circumstance.Unprotected)) {
      given |= Circumstance.Unprotected | Circumstance.ByOrder;
    }
    const certain = this.hasRunProtected ? possible : possible & ~Circumstance.ResetDue;
    const sure = given | (possible & this.sure) | (restS > SURE_REST_S ? certain : 0);
    const unsure = (train.speedMs < CRAWL_MS ? possible : possible & this.unsure) & ~sure;
    if (sure === this.sure && unsure === this.unsure) return;
    [this.sure, this.unsure] = [sure, unsure];
    this.ruling = this.rulingWith(0);
  }

  private followStation(isLeading: boolean): void {
    const { restS, world: { cabs } } = this.witness;
    const isInStation = isLeading && this.ruling.toStation && cabs.isClosed(Contact.InStation);
    const hasRunThrough = this.wasInStation && isLeading && !cabs.isClosed(Contact.InStation);
    const hasStopped = isInStation && restS > SURE_REST_S;
    this.hasArrived = this.ruling.toStation && (this.hasArrived || hasRunThrough || hasStopped);
    this.isInterrupted = this.hasArrived && (this.isInterrupted || !isLeading);
    this.wasInStation = isInStation;
  }

  /** No function has failed, and none is excluded. */
  get isSound(): boolean {
    return this.sure === 0 && !this.hasArrived && !this.witness.world.cabs.isClosed(ANY_FAILURE) && !this.isExcluded();
  }

  check(): Idle {
    const { mode, world: { cabs, train } } = this.witness;
    if (mode === Mode.NP) return;
    const isLeading = cabs.occupied !== Cab.None && !cabs.isClosed(Contact.NonLeading);
    const isFailed = cabs.isClosed(Contact.ProtectionFailed | Contact.Isolation);
    if (!isFailed && isLeading && mode !== Mode.SF && train.speedMs > CRAWL_MS) this.hasRunProtected = true;
    if (this.isSound) return this.hasRunProtected ? IDLE : undefined;
    this.update();
    this.followStation(isLeading);
  }
}
