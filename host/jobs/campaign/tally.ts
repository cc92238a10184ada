// Adds up the runs of a campaign, and says which of the generator's aims they have seldom reached.
import { EXEMPTIONS, type Exemption } from '../../judge/findings.js';
import { addRecord, emptyRecord } from './driver-rate.js';
import type { Trial } from './trial.js';

/** An aim is rare while fewer than one run in this many has reached it. */
const RARE_ONE_IN = 100;

/** Numbers of runs. */
export interface Coverage {
  modes: Record<string, number>;
  transitions: Record<string, number>;
  events: Record<string, number>;
  /** What the generator aims at and no run reached. */
  missed: string[];
}

export class Tally {
  runs = 0;
  seconds = 0;
  readonly exemptions = Object.fromEntries(EXEMPTIONS.map((name) => [name, 0])) as Record<Exemption, number>;
  readonly driver = emptyRecord();
  private readonly reached = new Map<string, number>();

  constructor(private readonly aims: readonly string[]) {}

  add({ seconds, exemptions, reached, driver }: Trial): void {
    addRecord(this.driver, driver);
    this.runs++;
    this.seconds += seconds;
    for (const name of exemptions) this.exemptions[name]++;
    for (const key of reached) this.reached.set(key, (this.reached.get(key) ?? 0) + 1);
  }

  get rare(): string[] {
    return this.aims.filter((aim) => (this.reached.get(aim) ?? 0) * RARE_ONE_IN < this.runs);
  }

  get coverage(): Coverage {
    const missed = this.aims.filter((aim) => !this.reached.has(aim));
    const coverage: Coverage = { modes: {}, transitions: {}, events: {}, missed };
    for (const [key, runs] of [...this.reached].sort(([a], [b]) => (a < b ? -1 : 1))) {
      if (key.startsWith('mode: ')) coverage.modes[key.slice('mode: '.length)] = runs;
      else coverage[key.includes(' > ') ? 'transitions' : 'events'][key] = runs;
    }
    return coverage;
  }
}
