// Tries a duty three ways: on the real unit, on one with a planted fault, and on that one in a near miss.
import { expect, it } from 'vitest';
import { Mode, Output } from '../../host/generated/frames.js';
import { BRAKES_RELEASED, plantedUnit, releasing, verdict } from '../campaign/support.js';

const neverBrakes = () => ({
  after(output) {
    const allowed = output.mode === Mode.SB ? BRAKES_RELEASED & ~Output.TractionAllowed : BRAKES_RELEASED;
    [output.outputs, output.juridical] = [output.outputs | allowed, 0];
  },
});
export function neverLeavesFs() {
  let hasData = false;
  return releasing((output) => (hasData ||= output.mode === Mode.FS) && (output.mode = Mode.FS));
}
export const changing = (after) => () => ({ after });

export const holding = (hold_kmh, more = {}) => ({ driver: { hold_kmh, ...more } });
export const stopAt = (at_m) => ({ at_m, driver: 'stops' });
export const signalAt = (at_m, keys = {}) => ({ name: `S${at_m}`, at_m, aspect: 'stop', ...keys });
export const pointSection = (by, from_m = 0, to_m = 1000) => ({ point_sections: [{ from_m, to_m, by }] });
/** Groups at these places and nowhere else. */
export const groupsAt = (...placesM) => ({ balises: placesM.map((at_m) => ({ at_m })) });

/** A line of 1 km on which the train starts at 100 m, and a run that ends in time for the fault to do no more harm. */
export function run(line, driver, events = [], more = {}) {
  return { line: { length_m: 1000, ...line }, start: { at_m: 100 }, ...driver, events, max_time_s: 200, ...more };
}

/** Rows of duty, what happens, the scenario that owes it, what the near miss is, its scenario, and the fault. */
export function tryDuties(rows) {
  it.each(rows)('%s: %s', (duty, _, owing, _nearMiss, _keys, fault = neverBrakes) => {
    expect(verdict(owing).violations).toEqual([]);
    expect(verdict(owing, plantedUnit(fault())).violations).toEqual([duty.includes(' ') ? duty : `duty ${duty}`]);
  });

  it.each(rows.map(([duty, , , nearMiss, keys, fault]) => [duty, nearMiss, keys, fault]))(
    '%s is not owed %s',
    (_duty, _, keys, fault = neverBrakes) => expect(verdict(keys, plantedUnit(fault())).violations).toEqual([]),
  );
}
