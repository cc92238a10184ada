// The work that a campaign or a search hands out.
import type { Violation } from '../../judge/findings.js';
import { scenarioSchema } from '../../systems/schemas.js';
import { generate, type RunOrder } from './generate.js';
import { runBatch } from './search/batch.js';
import { shrink, type Shrunk } from './shrink.js';
import { runTrial, type Trial } from './trial.js';

const jobs = {
  run: (order: RunOrder): Trial => runTrial(scenarioSchema.parse(generate(order))),
  shrink: (order: RunOrder & { violation: Violation }): Shrunk => shrink(generate(order), order.violation),
  search: runBatch,
  shrinkCase: ({ scenario, violation }: Shrunk): Shrunk => shrink(scenario, violation),
};

export type JobName = keyof typeof jobs;
export type Order<Name extends JobName> = Parameters<(typeof jobs)[Name]>[0];
export type Result<Name extends JobName> = ReturnType<(typeof jobs)[Name]>;

function describe(order: Order<JobName>): string {
  if ('seed' in order) return `seed ${order.seed}, run ${order.run}`;
  return 'site' in order ? order.site.name : (order.scenario.name ?? 'a case');
}

export function perform<Name extends JobName>(name: Name, order: Order<Name>): Result<Name> {
  try {
    return (jobs[name] as (order: Order<Name>) => Result<Name>)(order);
  } catch (error) {
    if (error instanceof Error) error.message = `${describe(order)}: ${error.message}`;
    throw error;
  }
}
