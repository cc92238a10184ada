// Sets the judge to watch a simulation, with the rules and duties of the system that it runs.
import { COMMON_DUTIES } from '../judge/duties/index.js';
import { Judge } from '../judge/judge.js';
import type { Simulation } from '../simulator/simulation.js';
import { systemNamed } from './index.js';

export function judge(simulation: Simulation): Judge {
  const { world, system: run } = simulation;
  const system = systemNamed(world.scenario.system);
  return simulation.watch(new Judge(simulation, system.rules(world, run), [COMMON_DUTIES, ...system.duties], run));
}
