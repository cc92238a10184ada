// Runs a scenario with a real modem on a serial port. Its time-outs are real, so the run keeps to real time.
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../base/errors.js';
import type { Scenario } from '../../railway/scenario.js';
import { radioOptionsOf } from '../../simulator/radio/configuration.js';
import { withRadio } from '../../simulator/radio/index.js';
import type { ModemLine } from '../../simulator/radio/modem.js';
import type { Observer } from '../../simulator/simulation.js';
import type { Target } from '../../simulator/target.js';
import { systemNamed } from '../../systems/index.js';
import { openSerialLine } from '../../targets/link/serial.js';
import { openTarget } from '../../targets/open.js';
import type { RunResult } from './play.js';
import { runScenario } from './run.js';

const DEFAULT_BAUD = 115_200;
/** The default of `emergency_group`, which a railway's own network may well act on. */
const PUBLIC_EMERGENCY_GROUP = 299;

function checkScenario({ events, vehicle }: Scenario): void {
  if (events.some(({ radio }) => radio !== undefined)) {
    throw new InputError('"radio" events happen in the simulated network; with --modem only "radio_keys" can be used');
  }
  for (const [key, setting] of [['emergency', 'emergency_group'], ['group', 'train_group']] as const) {
    const isPressed = events.some((event) => event.radio_keys?.includes(key));
    if (!isPressed || radioOptionsOf(vehicle)[setting] !== PUBLIC_EMERGENCY_GROUP) continue;
    throw new InputError(`an emergency call to group ${PUBLIC_EMERGENCY_GROUP} could stop real trains; ` +
      `with --modem, set radio.${setting} to the group of a test network`);
  }
}

async function openModem(name: string): Promise<ModemLine & { close(): Promise<void> }> {
  const [, path = '', baud] = /^(?:serial:)?(.*?)(?:@([1-9]\d{2,6}))?$/s.exec(name) ?? [];
  const line = await openSerialLine(path, baud === undefined ? DEFAULT_BAUD : Number(baud));
  let arrived = '';
  let isGone = false;
  // A modem that is unplugged falls silent, which the radio must cope with anyway.
  line.listen((bytes) => { arrived += Buffer.from(bytes).toString('latin1'); }, () => { isGone = true; });
  return {
    write: (text) => { if (!isGone) line.write(Buffer.from(text, 'latin1')); },
    read() {
      const text = arrived;
      arrived = '';
      return text;
    },
    close: () => line.close(),
  };
}

function inRealTime(target: Target, cycleMs: number): Target {
  let dueMs = 0;
  return {
    input: target.input,
    output: target.output,
    async step(inputBytes) {
      // A late step does not make the next ones hurry, since that would shorten the modem's time.
      dueMs = Math.max(dueMs + cycleMs, performance.now());
      await sleep(dueMs - performance.now());
      await target.step(inputBytes);
    },
    close: () => target.close(),
  };
}

export async function runWithModem(
  scenario: Scenario, port: string, on: string, observers: Observer[],
): Promise<RunResult> {
  checkScenario(scenario);
  const modem = await openModem(port);
  let target: Target | undefined;
  try {
    const system = withRadio(systemNamed(scenario.system), modem);
    target = inRealTime(await openTarget(on, system.product), scenario.vehicle.cycle_ms);
    return await runScenario(scenario, { on: target, observers, system });
  } finally {
    await target?.close();
    await modem.close();
  }
}
