// Whole runs of ZBMS on small lines.
import { expect } from 'vitest';
import { parseScenario } from '../../host/input/load.js';
import { runScenario } from '../../host/jobs/run/run.js';
import { VEHICLE } from './zbms-rig.js';

const LINE = { length_m: 2000, speed_limits: [{ from_m: 0, kmh: 60 }] };
const OVERSPEEDS = ['ceiling-speed', 'speed-target', 'stop-target'].map((reason) => ({ event: 'warning', reason }));
export const UNBRAKED = { never: [...OVERSPEEDS, 'service-brake', 'emergency-brake'] };

export const scenario = (line, more = {}) =>
  parseScenario({ vehicle: VEHICLE, start: { at_m: 100 }, ...more, line: { ...LINE, ...line } });

export async function passes(line, more) {
  const result = await runScenario(scenario(line, more));
  expect(result.failures).toEqual([]);
  return result;
}

/** Events that stop the train beyond a place, and then do something. */
export const stopThen = (at_m, ...events) =>
  [{ at_m, driver: 'stops' }, { at_rest: true, ...events[0] }, ...events.slice(1)];
