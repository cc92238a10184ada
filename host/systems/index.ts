// The train-protection systems. A new one is a folder with a descriptor, and its name in this list.
import { InputError } from '../base/errors.js';
import { addPayloads } from '../protocol/telegram/payloads.js';
import type { SystemName } from '../railway/additions.js';
import type { Scenario } from '../railway/scenario.js';
import { usesRadio, withRadio } from '../simulator/radio/index.js';
import type { SystemSimulation } from '../simulator/system.js';
import { etcs } from './etcs/index.js';
import { scmt, ssc } from './italy/index.js';
import type { SystemDescriptor } from './shared/descriptor.js';
import { zbms } from './zbms/index.js';

export const SYSTEMS: readonly SystemDescriptor[] = [zbms, etcs, scmt, ssc];

export const DEFAULT_SYSTEM: SystemName = 'zbms';

for (const { payloads = {} } of SYSTEMS) addPayloads(payloads);

export function systemNamed(name: SystemName): SystemDescriptor {
  const system = SYSTEMS.find((other) => other.name === name);
  if (!system) throw new InputError(`this version does not have the system ${name}`);
  return system;
}

type Having<Part extends keyof SystemDescriptor> = SystemDescriptor & Required<Pick<SystemDescriptor, Part>>;

export function systemsWith<Part extends keyof SystemDescriptor>(part: Part): Having<Part>[] {
  return SYSTEMS.filter((system): system is Having<Part> => system[part] !== undefined);
}

/** For a command that only some systems serve. Without a name, it takes the first of those. */
export function systemWith<Part extends keyof SystemDescriptor>(part: Part, name?: string): Having<Part> {
  const able = systemsWith(part);
  const system = able.find((other) => other.name === (name ?? other.name));
  if (!system) throw new InputError(`this works for ${able.map((other) => other.name).join(', ')}, not for ${name}`);
  return system;
}

/** With the cab radio if the vehicle has one or an event needs one. */
export function systemFor(
  scenario: Pick<Scenario, 'system' | 'vehicle' | 'events'>, needsRadio = false,
): SystemSimulation {
  const system = systemNamed(scenario.system);
  return needsRadio || usesRadio(scenario) ? withRadio(system) : system;
}
