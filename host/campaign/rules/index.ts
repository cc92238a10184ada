// The checkers' rules for the system that a simulation runs.
import { InputError } from '../../errors.js';
import type { Simulation } from '../../simulator/simulation.js';
import { ZbmsRun } from '../../systems/zbms/run.js';
import type { Rules } from '../checkers/rules.js';
import { zbmsRules } from './zbms.js';

export function rulesOf({ world, system }: Simulation): Rules {
  if (system instanceof ZbmsRun) return zbmsRules(world, system.plan);
  throw new InputError(`the checkers have no rules for ${world.scenario.system}`);
}
