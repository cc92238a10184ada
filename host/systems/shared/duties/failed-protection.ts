// What every unit owes once its protection, or a part of it, has failed (SBB 9.10; RFI annexes 4.7, 5.9 and 5.10).
import { msToKmh } from '../../../base/units.js';
import { Cab, Contact, Mode } from '../../../generated/frames.js';
import { EVERY_MODE, IDLE, dutyGroup, type Duty, type DutyGroup, type Watcher } from '../../../judge/duty.js';
import { LimitGuard, trueMs } from '../../../judge/limit-guard.js';
import type { Tolerances } from '../../../judge/rules.js';
import type { Verdict } from '../../../judge/verdict.js';
import type { Witness } from '../../../judge/witness.js';
import type { FailureTable } from '../../../railway/failure-rules.js';
import type { RunEvent } from '../../../simulator/world.js';
import { CRAWL_MS, Circumstances } from './circumstances.js';

type Told = { circumstances: Circumstances };

/** The modes in which the unit leads a train and commands its brakes. */
export const COMMANDING_MODES = EVERY_MODE
  .filter((mode) => !([Mode.NP, Mode.SL, Mode.NL, Mode.IS, Mode.SF] as number[]).includes(mode));

export function failureTolerances({ rules, world: { scenario } }: Witness, kmh: number): Tolerances {
  const { emergency_tolerance_kmh: brake, warning_tolerance_kmh: warning } = scenario.vehicle.failed_protection;
  // A ban has no tolerance, or a train could creep on for ever.
  if (kmh === 0) return { brakeKmh: msToKmh(CRAWL_MS) };
  return rules.givesNoWarning ? { brakeKmh: kmh + brake } : { brakeKmh: kmh + brake, warningKmh: kmh + warning };
}

/** The reasons of the radio's breaches. All others are those of failed protection. */
const RADIO_BREACHES = ['emergency-call', 'stop-ordered', 'restart-not-authorised'];

/** Asks for a `breach` event whenever the train goes over a limit. The record of another limit's does not count. */
export class BreachGuard implements Watcher {
  private isRecorded = false;
  private readonly isOverdue: ReturnType<Verdict['patience']>;

  constructor(
    private readonly witness: Witness, private readonly verdict: Verdict, private readonly limitKmh: () => number,
    private readonly imposedBy: 'failure' | 'radio' = 'failure',
  ) {
    this.isOverdue = verdict.patience();
  }

  onUnitEvent({ event, reason }: RunEvent): void {
    if (RADIO_BREACHES.includes(reason) !== (this.imposedBy === 'radio')) return;
    if (event === 'breach') this.isRecorded = true;
    // The breach of a ban is recorded once for each start.
    else if (reason === 'breach-ended' && this.limitKmh() > 0) this.noteEnded();
  }

  /** The next breach needs a record of its own. */
  noteEnded(): void {
    this.isRecorded = false;
  }

  check(): void {
    const { witness, witness: { world: { train: { speedMs }, cabs } } } = this;
    if (speedMs === 0) this.isRecorded &&= witness.restS < 2;
    const kmh = this.limitKmh();
    if (this.isRecorded || speedMs <= trueMs(kmh) + CRAWL_MS) return;
    if (cabs.occupied === Cab.None || cabs.isClosed(Contact.NonLeading)) return;
    if (!this.isOverdue(true, witness.measuringS)) return;
    this.verdict.breach(() => `no breach was recorded above ${kmh.toFixed(0)} km/h`, witness.exemptions.forPosition);
  }
}

const limitOf = ({ ruling, hasArrived, isInterrupted }: Circumstances): number =>
  (hasArrived && !isInterrupted ? 0 : ruling.kmh);

const failureLimit: Duty<Told> = {
  name: 'failure-limit',
  clause: 'SBB 2.0 to 2.3; RFI 4.7, 5.9, 5.10',
  owes: "With a function failed or excluded, the speed of the railway's table is supervised, and so is a ban " +
    'on running.',
  modes: COMMANDING_MODES,
  watch(witness, verdict, { circumstances }) {
    const guard = new LimitGuard(witness, verdict, 'the table for failed protection');
    const check = (): void => guard.check(failureTolerances(witness, limitOf(circumstances)));
    return { check: () => (circumstances.isSound ? IDLE : check()) };
  },
};

const failureRecorded: Duty<Told> = {
  name: 'failure-recorded',
  clause: 'SBB 2.3; RFI 4.7, 5.9',
  owes: 'Each breach of that table is recorded, also by an isolated unit.',
  modes: [...COMMANDING_MODES, Mode.IS],
  watch(witness, verdict, { circumstances }) {
    const guard = new BreachGuard(witness, verdict, () => limitOf(circumstances));
    return {
      onUnitEvent: (event) => guard.onUnitEvent(event),
      check: () => (circumstances.isSound ? IDLE : guard.check()),
    };
  },
};

const banOutlasts: Duty<Told> = {
  name: 'ban-outlasts',
  clause: 'SBB 2.2; RFI 4.7, 5.9',
  owes: 'The ban on leaving the first suitable station outlasts a loss of power and a reopened cab.',
  modes: [...COMMANDING_MODES, Mode.IS],
  watch(witness, verdict, { circumstances }) {
    const brakes = new LimitGuard(witness, verdict, 'the ban beyond the first station');
    const records = new BreachGuard(witness, verdict, () => 0);
    return {
      onUnitEvent: (event) => records.onUnitEvent(event),
      check() {
        if (!circumstances.isInterrupted) return IDLE;
        return witness.mode === Mode.IS ? records.check() : brakes.check(failureTolerances(witness, 0));
      },
    };
  },
};

export const failureDutiesWith = (record: (witness: Witness) => Told): DutyGroup =>
  dutyGroup('Failed protection', record, [failureLimit, failureRecorded, banOutlasts]);

/** For a system that has no exclusion of its own. */
export const failureDuties = (table: FailureTable): DutyGroup =>
  failureDutiesWith((witness) => ({ circumstances: new Circumstances(witness, table) }));
