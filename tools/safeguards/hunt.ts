// Makes each run once with the sound firmware, and again without each safeguard that may have braked in it.
import { nameOf } from '../../host/jobs/campaign/violations.js';
import type { Safeguard } from './find.js';
import type { Run } from './runs.js';
import { ProbedUnit } from './unit.js';

/** Those named as redundant are tried too, in case a reason is wrong, but only briefly. */
const REDUNDANT_TRIES = 15;

export interface Outcome {
  safeguard: Safeguard;
  /** Runs with the sound firmware in which it acted. */
  reached: number;
  tries: number;
  caught?: { violation: string; run: string };
}

export class Hunt {
  readonly outcomes: Outcome[];
  /** Runs that prove nothing, since the sound firmware already has a violation in them. */
  unsound = 0;
  private readonly tried = new Set<string>();

  constructor(
    private readonly safeguards: readonly Safeguard[],
    private readonly modules: ReadonlyMap<string, WebAssembly.Module>,
    private readonly isWanted: (safeguard: Safeguard) => boolean,
    private readonly redundant: readonly string[] = [],
  ) {
    this.outcomes = safeguards.map((safeguard) => ({ safeguard, reached: 0, tries: 0 }));
  }

  get open(): Outcome[] {
    return this.outcomes.filter(({ safeguard, caught, tries }) => !caught && this.isWanted(safeguard) &&
      (tries < REDUNDANT_TRIES || !this.redundant.includes(safeguard.name)));
  }

  /** A safeguard is tried once in the same circumstances and the same group of runs. */
  private isNew(id: number, { group, product }: Run, occasions: Iterable<string>): boolean {
    const before = this.tried.size;
    for (const occasion of occasions) this.tried.add(`${id} ${product} ${group} ${occasion}`);
    return this.tried.size > before;
  }

  /** Returns the simulated seconds of the sound run. */
  try(run: Run): number {
    const unit = (removed?: number): ProbedUnit =>
      new ProbedUnit(this.modules.get(run.product) as WebAssembly.Module, this.safeguards, removed);
    const sound = unit();
    const { seconds, violation: own } = run.on(sound);
    if (own) this.unsound++;
    for (const outcome of own ? [] : this.open) {
      const id = this.outcomes.indexOf(outcome);
      if (sound.hasActed(id)) outcome.reached++;
      if (!this.isNew(id, run, sound.occasions.get(id) ?? [])) continue;
      outcome.tries++;
      const { violation } = run.on(unit(id));
      if (violation) outcome.caught = { violation: nameOf(violation), run: run.name };
    }
    return seconds;
  }
}
