// The cycle targets in Cortex-M4 instructions on the emulator; those of WAMR too, where WAMR_PREFIX is set.
import { searchFullTables } from '../host/jobs/profile/full-tables.js';
import type { Workload } from '../host/jobs/profile/measure.js';
import { profileOn } from '../host/jobs/profile/profile.js';
import { referenceScenario } from '../host/jobs/profile/reference.js';
import { systemFor } from '../host/systems/index.js';
import { findProgram } from '../host/targets/boards/programs.js';
import type { Measurement } from './measure.js';

const TRIALS = 300;
const FULL_TABLES_FACTOR = 3;
const TARGETS = [
  { system: 'zbms', on: 'emulator', steady: 5000, worst: 100_000 },
  { system: 'zbms', on: 'emulator:wamr', steady: 50_000, worst: 1_000_000 },
  { system: 'etcs', on: 'emulator', steady: 15_000, worst: 300_000 },
  { system: 'scmt', on: 'emulator', steady: 5000, worst: 100_000 },
  { system: 'ssc', on: 'emulator', steady: 5000, worst: 100_000 },
] as const;

const row = (what: string, value: number, target: number): Measurement =>
  ({ what, value, unit: 'instructions', target, isBetter: 'lower' });

export async function measure(): Promise<Measurement[]> {
  if (!['qemu-system-arm', 'arm-none-eabi-gcc', 'wasm2c'].every(findProgram)) {
    console.error('left out: the cycle costs, which need the packages in docs/boards.md');
    return [];
  }
  const rows: Measurement[] = [];
  let fullTables: Workload | undefined;
  for (const { system, on, steady, worst } of TARGETS) {
    if (on === 'emulator:wamr' && !process.env.WAMR_PREFIX) continue;
    const scenario = referenceScenario(system);
    const { profile } = await profileOn(on, { scenario, system: systemFor(scenario) });
    rows.push(row(`${system} on ${on}, steady step`, profile.steady, steady));
    rows.push(row(`${system} on ${on}, worst step`, profile.worst, worst));
    if (system !== 'zbms') continue;
    fullTables ??= await searchFullTables('full', TRIALS);
    const { profile: full } = await profileOn(on, fullTables);
    rows.push(row(`${system} on ${on}, every table full`, full.worst, FULL_TABLES_FACTOR * worst));
  }
  return rows;
}
