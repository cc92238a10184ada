// The package's entry: load input files, run scenarios, and step the firmware. See docs/library.md.
import type { RunResult } from './jobs/run/play.js';
import { runScenario as simulate } from './jobs/run/run.js';
import type { Scenario } from './railway/scenario.js';
// Gives `Vehicle`, `Line` and `Scenario` the keys of every system.
import './systems/generated/keys.js';

export { InputError } from './base/errors.js';
export {
  Firmware, passage, type CycleInput, type CycleOutput, type FirmwareOptions, type Passage,
} from './firmware.js';
export { airGapPayload } from './protocol/frames/input.js';
export type { Message } from './protocol/frames/messages.js';
export { Cab, Contact, InputMessage, Key, Lamp, OutputMessage, Sound } from './generated/frames.js';
export {
  loadLine, loadScenario, loadVehicle, parseLine, parseScenario, parseVehicle, type ParseOptions,
} from './input/load.js';
export { noticesOf, type Notice } from './input/notices.js';
export type { Line } from './railway/line.js';
export type { Scenario } from './railway/scenario.js';
export type { Vehicle } from './railway/vehicle.js';
export type { Moment, RunEvent } from './simulator/world.js';
export { UnitFailure } from './simulator/target.js';

/** The keys that `zbms run --json` prints, without `file`. */
export type ScenarioResult = Pick<RunResult, 'name' | 'passed' | 'failures' | 'ending' | 'end' | 'events' | 'digest'> &
  Partial<Pick<RunResult, 'stops' | 'summary'>>;

/** Runs a scenario to its end. `on` is a target as for `zbms run --on`; left out: `node`. */
export async function runScenario(scenario: Scenario, { on }: { on?: string } = {}): Promise<ScenarioResult> {
  const { name, passed, failures, ending, end, events, digest, stops, summary } = await simulate(scenario, { on });
  return { name, passed, failures, ending, end, events, digest, ...(stops.length > 0 && { stops }), summary };
}
