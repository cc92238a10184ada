// Sets the judge to watch a simulation, with the rules of the system that it runs.
import { Checkers } from '../judge/checkers.js';
import { Simulation } from '../simulator/simulation.js';
import { systemNamed } from './index.js';

export function judge(simulation: Simulation): Checkers {
  const { world, system: run } = simulation;
  return simulation.watch(new Checkers(simulation, systemNamed(world.scenario.system).rules(world, run)));
}
