// A campaign: runs in the order of their numbers until the hours are full. Results are taken in that order, and a run
// is steered only by runs well before it, so the outcome does not depend on how many workers there are.
import { roundTo } from '../../base/units.js';
import type { Exemption, Violation } from '../../judge/findings.js';
import type { SystemName } from '../../railway/additions.js';
import type { ScenarioInput } from '../../railway/scenario.js';
import { rateOf, type DriverRate } from './driver-rate.js';
import { aimsOf, generate, type RunOrder } from './generate.js';
import { Pool } from './pool.js';
import { WHOLE, type Shard } from './shard.js';
import { Tally, type Coverage } from './tally.js';
import type { Trial } from './trial.js';
import { isWorthShrinking } from './violations.js';

/** Steering is renewed every so many runs, from all but the latest so many. No more can be under way at once. */
const ROUND_RUNS = 32;
/** A unit that fails at once would otherwise take millions of runs to fill the hours. */
const MOST_VIOLATIONS = 100;

export interface CampaignOptions {
  system: SystemName;
  seed: number;
  /** Of all shards together. */
  hours: number;
  shard?: Shard;
  jobs?: number;
  onProgress?(progress: { hours: number; runs: number; violations: number }): void;
}

export interface FoundViolation extends Violation { run: number; scenario: ScenarioInput }

export interface CampaignResult {
  hours: number;
  runs: number;
  violations: FoundViolation[];
  /** Runs that would have had a violation without each. */
  exemptions: Record<Exemption, number>;
  coverage: Coverage;
  driver: DriverRate;
}

interface Failure { order: RunOrder; violation: Violation }

async function hunt(pool: Pool, tally: Tally, options: CampaignOptions): Promise<Failure[]> {
  const { system, seed, hours, shard = WHOLE, onProgress } = options;
  const failures: Failure[] = [];
  const rareByRound: string[][] = [[], []];
  const underWay: { order: RunOrder; trial: Promise<Trial> }[] = [];
  const mostUnderWay = pool.size === 1 ? 1 : Math.min(ROUND_RUNS, 4 * pool.size);
  while (tally.seconds < (hours * 3600) / shard.count && failures.length < MOST_VIOLATIONS) {
    while (underWay.length < mostUnderWay) {
      const ordered = tally.runs + underWay.length;
      const rare = rareByRound[Math.floor(ordered / ROUND_RUNS)] ?? [];
      const order = { system, seed, run: ordered * shard.count + shard.index, rare };
      const trial = pool.perform('run', order);
      // Its error is thrown when its turn comes.
      trial.catch(() => undefined);
      underWay.push({ order, trial });
    }
    const { order, trial } = underWay.shift() as (typeof underWay)[number];
    const result = await trial;
    tally.add(result);
    if (tally.runs % ROUND_RUNS === 0) rareByRound.push(tally.rare);
    failures.push(...result.violations.slice(0, 1).map((violation) => ({ order, violation })));
    onProgress?.({ hours: tally.seconds / 3600, runs: tally.runs, violations: failures.length });
  }
  return failures;
}

function shrinkAll(pool: Pool, failures: readonly Failure[]): Promise<FoundViolation[]> {
  const all = failures.map(({ violation }) => violation);
  return Promise.all(failures.map(async ({ order, violation: found }, index) => {
    const { scenario, violation } = isWorthShrinking(all, index)
      ? await pool.perform('shrink', { ...order, violation: found })
      : { scenario: generate(order), violation: found };
    return { run: order.run, ...violation, scenario };
  }));
}

export async function runCampaign(options: CampaignOptions): Promise<CampaignResult> {
  const tally = new Tally(aimsOf(options.system));
  const pool = new Pool(options.jobs ?? 1);
  try {
    const violations = await shrinkAll(pool, await hunt(pool, tally, options));
    const { seconds, runs, exemptions, coverage } = tally;
    return { hours: roundTo(seconds / 3600, 6), runs, violations, exemptions, coverage, driver: rateOf(tally.driver) };
  } finally {
    await pool.close();
  }
}
