// The checkers' rules for the system that a simulation runs.
import type { Simulation } from '../../simulator/simulation.js';
import { EtcsRun } from '../../systems/etcs/run.js';
import { ZbmsRun } from '../../systems/zbms/run.js';
import type { Rules } from '../checkers/rules.js';
import { etcsRules } from './etcs.js';
import { italyRules } from './italy.js';
import { zbmsRules } from './zbms.js';

export function rulesOf({ world, system }: Simulation): Rules {
  if (system instanceof ZbmsRun) return zbmsRules(world, system.plan);
  return system instanceof EtcsRun ? etcsRules(world, system.plan) : italyRules(world);
}
