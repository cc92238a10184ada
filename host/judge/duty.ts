// A duty is one thing that a standard demands of the unit, and a way to see from outside whether it is done.
import { MODE_WORDS } from '../generated/frames.js';
import type { CheckerName } from './findings.js';
import type { Listener } from './listener.js';
import type { Verdict } from './verdict.js';
import type { Witness } from './witness.js';

export const EVERY_MODE: readonly number[] = Object.keys(MODE_WORDS).map(Number);

/** What a `check` returns to be left alone until listeners next hear of something, output messages apart. */
export const IDLE = 'idle';
export type Idle = typeof IDLE | void;

export interface DutyText {
  /** The `rule` of its violations, and its name in the requirement lists. */
  readonly name: string;
  /** Their `checker`; left out: `duty`. */
  readonly checker?: CheckerName;
  readonly clause: string;
  /** One plain sentence. */
  readonly owes: string;
  /** Each `Mode` in which it is owed. */
  readonly modes: readonly number[];
}

export interface Watcher extends Listener {
  /** The unit has come from a mode in which the duty is not owed to one in which it is. */
  onOwed?(): void;
  /** Last in each cycle in which the duty is owed. In a quiet cycle it must do next to nothing. */
  check?(): Idle;
}

/** `Told` is what the track has told the unit, as the duties of one group need to know it. */
export interface Duty<Told = unknown> extends DutyText {
  /** Gives nothing if the duty cannot arise in this run. */
  watch(witness: Witness, verdict: Verdict, told: Told): Watcher | undefined;
}

/** Those who keep what the unit was told. They hear of each thing before any duty does. */
export type Records = Readonly<Record<string, Watcher>>;

export interface DutyGroup<Run = unknown> {
  /** Its heading in the manual. */
  readonly title: string;
  readonly duties: readonly DutyText[];
  open(witness: Witness, run: Run): { records: Watcher[]; duties: Duty<void>[] };
}

/** `record` gives nothing if none of the duties can arise in this run. */
export function dutyGroup<Told extends Records, Run = unknown>(
  title: string, record: (witness: Witness, run: Run) => Told | undefined, duties: readonly Duty<Told>[],
): DutyGroup<Run> {
  return {
    title,
    duties,
    open(witness, run) {
      const told = record(witness, run);
      if (!told) return { records: [], duties: [] };
      return {
        records: Object.values(told),
        duties: duties.map((duty) => ({ ...duty, watch: (_, verdict) => duty.watch(witness, verdict, told) })),
      };
    },
  };
}
