// The search for the dearest step with every table full. It climbs a hill: it changes one part of the workload at a
// time, counts the operations of the dearest step, and keeps the change if they rose.
import { Random } from '../../base/random.js';
import { parseScenario } from '../../input/load.js';
import type { SystemName } from '../../railway/additions.js';
import { systemWith } from '../../systems/index.js';
import type { Tables } from '../../systems/shared/workloads.js';
import { CountingTarget, countingModule, type CountingModule } from './counter.js';
import { runAround, type Workload } from './measure.js';

async function dearestStep(workload: Workload, counting: CountingModule): Promise<number> {
  const target = new CountingTarget(counting);
  let dearest = 0;
  await runAround(workload, target, () => {
    const before = target.operations;
    target.step();
    dearest = Math.max(dearest, target.operations - before);
    return undefined;
  });
  return dearest;
}

/** The same number of trials always gives the same workload. */
export async function searchFullTables(tables: Tables, trials: number, name?: SystemName): Promise<Workload> {
  const system = systemWith('fullTables', name);
  const { parts, scenario, equip } = system.fullTables;
  const workloadOf = (seeds: Record<string, number>): Workload => ({
    scenario: parseScenario(scenario(seeds, tables)),
    system: { ...system, start: (world) => equip(system.start(world), world, seeds, tables) },
  });
  const counting = countingModule(system.product);
  const random = new Random(1);
  let best = { seeds: Object.fromEntries(parts.map((part) => [part, 0])), operations: 0 };
  for (let trial = 0; trial < trials; trial++) {
    const seeds = { ...best.seeds, [random.pick(parts)]: random.word() };
    const operations = await dearestStep(workloadOf(seeds), counting);
    if (operations > best.operations) best = { seeds, operations };
  }
  return workloadOf(best.seeds);
}
