// The train-protection systems that the simulator knows.
import { InputError } from '../errors.js';
import type { Scenario, SystemName } from '../model/scenario.js';
import { usesRadio, withRadio } from '../radio/index.js';
import type { SystemSimulation } from '../simulator/system.js';
import { etcs } from './etcs/index.js';
import { scmt, ssc } from './italy/index.js';
import { zbms } from './zbms/index.js';

const SYSTEMS: Partial<Record<SystemName, SystemSimulation>> = {
  zbms,
  etcs,
  scmt,
  ssc,
};

export function systemNamed(name: SystemName): SystemSimulation {
  const system = SYSTEMS[name];
  if (!system) throw new InputError(`this version does not have the system ${name}`);
  return system;
}

/** With the cab radio if the vehicle has one or an event needs one. */
export function systemFor(
  scenario: Pick<Scenario, 'system' | 'vehicle' | 'events'>, needsRadio = false,
): SystemSimulation {
  const system = systemNamed(scenario.system);
  return needsRadio || usesRadio(scenario) ? withRadio(system) : system;
}
