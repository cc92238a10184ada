// Turns a scenario into one that a person drives.
import type { Scenario, ScenarioEvent } from '../model/scenario.js';
import { usesRadio } from '../radio/index.js';
import { radioSettings } from '../radio/schema.js';

export const TRIGGERS = ['at_m', 'at_s', 'after_s', 'at_rest'];
const DRIVERS_ACTIONS = ['driver', 'lever', 'reverser', 'press', 'hold', 'cab', 'regime', 'radio_keys'];
const DRIVERS_ETCS_ACTIONS = ['request', 'value', 'enter'];

const without = (fields: object, keys: string[]): Record<string, unknown> =>
  Object.fromEntries(Object.entries(fields).filter(([key]) => !keys.includes(key)));

/** An event that is left empty keeps its moment, since the next may count from it. */
function withoutDriver({ etcs = {}, ...event }: ScenarioEvent): ScenarioEvent {
  const keptOfEtcs = without(etcs, DRIVERS_ETCS_ACTIONS);
  const kept = { ...without(event, DRIVERS_ACTIONS), ...(Object.keys(keptOfEtcs).length > 0 && { etcs: keptOfEtcs }) };
  const isEmptied = Object.keys(kept).every((key) => TRIGGERS.includes(key));
  return isEmptied ? { ...kept, note: 'left to the person who drives' } : kept;
}

/** Signals and faults stay. The vehicle says whether there is a radio, and an Italian cab always has one. */
export function forPerson(scenario: Scenario): Scenario {
  const { system, vehicle, events } = scenario;
  const hasRadio = usesRadio(scenario) || system === 'scmt' || system === 'ssc';
  return {
    ...scenario,
    vehicle: hasRadio ? { ...vehicle, radio: vehicle.radio ?? radioSettings.parse({}) } : vehicle,
    driver: 'absent',
    events: events.map(withoutDriver),
  };
}
