// Turns a scenario into one that a person drives.
import type { Scenario, ScenarioEvent } from '../model/scenario.js';
import { usesRadio } from '../radio/index.js';
import { radioSettings } from '../radio/schema.js';

export const TRIGGERS = ['at_m', 'at_s', 'after_s', 'at_rest'];
const DRIVERS_ACTIONS = ['driver', 'lever', 'reverser', 'press', 'hold', 'cab', 'regime', 'radio_keys'];

/** An event that is left empty keeps its moment, since the next may count from it. */
function withoutDriver(event: ScenarioEvent): ScenarioEvent {
  const kept = Object.entries(event).filter(([key]) => !DRIVERS_ACTIONS.includes(key));
  const isEmptied = kept.every(([key]) => TRIGGERS.includes(key));
  return { ...Object.fromEntries(kept), ...(isEmptied && { note: 'left to the person who drives' }) };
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
