// Turns a scenario into one that a person drives.
import { radioSettings } from '../../railway/radio-keys.js';
import type { Scenario, ScenarioEvent } from '../../railway/scenario.js';
import { usesRadio } from '../../simulator/radio/index.js';
import { SYSTEMS, systemNamed } from '../../systems/index.js';

export const TRIGGERS = ['at_m', 'trip', 'at_s', 'after_s', 'at_rest'];
const DRIVERS_ACTIONS = ['driver', 'lever', 'reverser', 'press', 'hold', 'cab', 'regime', 'radio_keys'];

const without = (fields: object, keys: string[]): Record<string, unknown> =>
  Object.fromEntries(Object.entries(fields).filter(([key]) => !keys.includes(key)));

/** An event that is left empty keeps its moment, since the next may count from it. */
function withoutDriver(event: ScenarioEvent): ScenarioEvent {
  const rest = SYSTEMS.reduce((left, { cab }) => cab.withoutDriver?.(left) ?? left, event);
  const kept = without(rest, DRIVERS_ACTIONS);
  const isEmptied = Object.keys(kept).every((key) => TRIGGERS.includes(key));
  return isEmptied ? { ...kept, note: 'left to the person who drives' } : kept;
}

/** Signals and faults stay. The vehicle says whether there is a radio, unless the system's cab always has one. */
export function forPerson(scenario: Scenario): Scenario {
  const { system, vehicle, events } = scenario;
  const hasRadio = usesRadio(scenario) || systemNamed(system).cab.alwaysHasRadio;
  return {
    ...scenario,
    vehicle: hasRadio ? { ...vehicle, radio: vehicle.radio ?? radioSettings.parse({}) } : vehicle,
    driver: 'absent',
    events: events.map(withoutDriver),
  };
}
