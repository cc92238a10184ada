// The runs of the random campaign and the cases of the search, as they are tried against a removed safeguard.
import { generate } from '../../host/jobs/campaign/generate.js';
import { attempt } from '../../host/jobs/campaign/search/attempt.js';
import { describeCase } from '../../host/jobs/campaign/search/cases.js';
import { planSearch } from '../../host/jobs/campaign/search.js';
import type { Site } from '../../host/jobs/campaign/search/sites.js';
import { runTrial } from '../../host/jobs/campaign/trial.js';
import type { Violation } from '../../host/judge/findings.js';
import type { SystemName } from '../../host/railway/additions.js';
import type { Target } from '../../host/simulator/target.js';
import { systemFor } from '../../host/systems/index.js';
import { scenarioSchema } from '../../host/systems/schemas.js';

export interface Run {
  name: string;
  /** Runs of one group are much alike. */
  group: string;
  product: string;
  on(target: Target): { seconds: number; violation?: Violation };
}

/** Up to this many operations, every case of the line is taken, since there are few of them. */
const surelyTaken = ({ only }: Site): number => (only === undefined ? 0 : only.length > 2 ? 1 : 2);

/**
 * Of a line with thousands of cases, one in `every` is taken. Cases with two operations have only two followers, so the
 * shorter ones reach more safeguards and come first.
 */
export function searchRuns(system: SystemName, every: number): Run[] {
  const runs = planSearch({ system }).batches.flatMap(({ site, cases, numbers }) => {
    const parsed = scenarioSchema.parse(site.scenario);
    const taken = cases.filter(({ steps }, index) =>
      steps.length <= surelyTaken(site) || (numbers[index] as number) % every === 0);
    return taken.map((searched) => ({
      name: `${system} search, ${site.name}: ${describeCase(searched)}`,
      group: `${site.name} ${site.only ? describeCase(searched) : searched.follower}`,
      product: systemFor(parsed).product,
      on: (target: Target) => attempt(site, parsed, searched, target),
      length: searched.steps.length,
    }));
  });
  return runs.sort((a, b) => a.length - b.length);
}

export function randomRun(system: SystemName, seed: number, run: number): Run {
  const scenario = scenarioSchema.parse(generate({ system, seed, run, rare: [] }));
  return {
    name: `${system} campaign, seed ${seed}, run ${run}`,
    group: `random ${Math.floor(run / 5)}`,
    product: systemFor(scenario).product,
    on(target) {
      const { seconds, violations: [violation] } = runTrial(scenario, target);
      return { seconds, violation };
    },
  };
}
