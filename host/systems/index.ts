// The train-protection systems that the simulator knows.
import { InputError } from '../errors.js';
import type { SystemName } from '../model/scenario.js';
import type { SystemSimulation } from '../simulator/system.js';
import { scmt, ssc } from './italy/index.js';
import { zbms } from './zbms/index.js';

const SYSTEMS: Partial<Record<SystemName, SystemSimulation>> = {
  zbms,
  scmt,
  ssc,
};

export function systemNamed(name: SystemName): SystemSimulation {
  const system = SYSTEMS[name];
  if (!system) throw new InputError(`this version does not have the system ${name}`);
  return system;
}
