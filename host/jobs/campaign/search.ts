// The exhaustive search: every case of every site, in batches whose results are taken in order.
import { roundTo } from '../../base/units.js';
import type { Violation } from '../../judge/findings.js';
import type { SystemName } from '../../railway/additions.js';
import type { ScenarioInput } from '../../railway/scenario.js';
import { systemNamed } from '../../systems/index.js';
import { Pool } from './pool.js';
import { WHOLE, type Shard } from './shard.js';
import { isWorthShrinking, nameOf } from './violations.js';
import { SHORTFALLS, type Attempt, type Shortfall } from './search/attempt.js';
import type { Batch } from './search/batch.js';
import { casesOf, describeCase } from './search/cases.js';
import { describeBorder, sitesOf, type OwnLine } from './search/sites.js';

const BATCH_CASES = 200;

export interface SearchOptions {
  system: SystemName;
  /** Left out: the system's small lines. */
  own?: OwnLine;
  shard?: Shard;
  jobs?: number;
  /** False leaves each violation with its whole scenario. */
  shrinks?: boolean;
  /** First called before any case has run. */
  onProgress?(progress: { done: number; cases: number; violations: number }): void;
}

/** The simplest of the cases that break one rule in one mode at one border. */
export interface SearchViolation extends Violation {
  /** Its number in the whole search. */
  case: number;
  border: string;
  steps: string;
  /** How many cases end like this one. */
  cases: number;
  scenario: ScenarioInput;
}

export interface SearchResult {
  /** Of all shards together. */
  total: number;
  cases: number;
  hours: number;
  borders: { name: string; cases: number; violations: number; incomplete: number }[];
  left_out: string[];
  /** By operation, the cases in which it never happened. */
  incomplete: Record<string, Record<Shortfall, number>>;
  violations: SearchViolation[];
}

interface NumberedBatch extends Batch { numbers: readonly number[] }

export function planSearch({ system, own, shard = WHOLE }: SearchOptions): {
  batches: NumberedBatch[]; total: number; leftOut: string[];
} {
  const { sites, leftOut } = sitesOf(system, own);
  const batches: NumberedBatch[] = [];
  let total = 0;
  for (const site of sites) {
    const taken = casesOf(site, systemNamed(system).search.operations).map((one) => ({ one, number: ++total }))
      .filter(({ number }) => (number - shard.index) % shard.count === 0);
    for (let from = 0; from < taken.length; from += BATCH_CASES) {
      const part = taken.slice(from, from + BATCH_CASES);
      batches.push({ site, cases: part.map(({ one }) => one), numbers: part.map(({ number }) => number) });
    }
  }
  return { batches, total, leftOut: leftOut.map(describeBorder) };
}

class Findings {
  done = 0;
  seconds = 0;
  readonly borders = new Map<string, SearchResult['borders'][number]>();
  readonly incomplete: SearchResult['incomplete'] = {};
  readonly violations = new Map<string, SearchViolation>();

  add({ site: { name }, cases, numbers }: NumberedBatch, attempts: readonly Attempt[]): void {
    const border = this.borders.get(name) ?? { name, cases: 0, violations: 0, incomplete: 0 };
    this.borders.set(name, border);
    this.done += cases.length;
    border.cases += cases.length;
    cases.forEach((searched, index) => {
      const { seconds, violation, scenario, shortfall } = attempts[index] as Attempt;
      this.seconds += seconds;
      if (shortfall) {
        border.incomplete++;
        const none = Object.fromEntries(SHORTFALLS.map((why) => [why, 0])) as Record<Shortfall, number>;
        (this.incomplete[shortfall.operation] ??= none)[shortfall.why]++;
      }
      if (!violation || !scenario) return;
      border.violations++;
      const key = `${name}: ${nameOf(violation)}`;
      const first = this.violations.get(key) ?? {
        case: numbers[index] as number, border: name, steps: describeCase(searched), cases: 0, ...violation, scenario,
      };
      first.cases++;
      this.violations.set(key, first);
    });
  }
}

function shrinkSome(pool: Pool, violations: readonly SearchViolation[]): Promise<SearchViolation[]> {
  return Promise.all(violations.map(async (found, index) => {
    if (!isWorthShrinking(violations, index)) return found;
    const { scenario, violation } = await pool.perform('shrinkCase', { scenario: found.scenario, violation: found });
    return { ...found, ...violation, scenario };
  }));
}

export async function runSearch(options: SearchOptions): Promise<SearchResult> {
  const { batches, total, leftOut } = planSearch(options);
  const cases = batches.reduce((sum, batch) => sum + batch.cases.length, 0);
  const findings = new Findings();
  const report = (): void => options.onProgress?.({ done: findings.done, cases, violations: findings.violations.size });
  const pool = new Pool(options.jobs ?? 1);
  try {
    report();
    const mostUnderWay = pool.size === 1 ? 1 : 2 * pool.size;
    const underWay: Promise<Attempt[]>[] = [];
    for (const [index, batch] of batches.entries()) {
      for (const next of batches.slice(index + underWay.length, index + mostUnderWay)) {
        const attempts = pool.perform('search', next);
        // Its error is thrown when its turn comes.
        attempts.catch(() => undefined);
        underWay.push(attempts);
      }
      findings.add(batch, await (underWay.shift() as Promise<Attempt[]>));
      report();
    }
    const found = [...findings.violations.values()];
    return {
      total,
      cases,
      hours: roundTo(findings.seconds / 3600, 6),
      borders: [...findings.borders.values()],
      left_out: leftOut,
      incomplete: findings.incomplete,
      violations: options.shrinks === false ? found : await shrinkSome(pool, found),
    };
  } finally {
    await pool.close();
  }
}
