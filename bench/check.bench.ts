// The cost of `zbms check` must grow in step with the line.
import { packagePath } from '../host/files/paths.js';
import { loadVehicle, parseLine } from '../host/input/load.js';
import { checkLine } from '../host/jobs/check/check.js';
import type { Line } from '../host/railway/line.js';
import { processorSeconds, type Measurement } from './measure.js';

function lineOf(lengthM: number): Line {
  const every = (stepM: number): number[] => Array.from({ length: lengthM / stepM }, (_, index) => index * stepM);
  return parseLine({
    length_m: lengthM,
    gradients: every(200).map((from_m, index) => ({ from_m, permille: ((index * 7) % 41) - 20 })),
    speed_limits: every(1000).map((from_m, index) => ({ from_m, kmh: 50 + (index % 4) * 10 })),
    signals: every(2000).map((atM) => ({ name: `S${atM}`, at_m: atM + 1700 })),
  });
}

export async function measure(): Promise<Measurement[]> {
  const vehicle = loadVehicle(packagePath('examples/first-run/vehicle.yaml'));
  const seconds = (lengthM: number): Promise<number> =>
    processorSeconds(1, () => checkLine(lineOf(lengthM), [vehicle]));
  const value = (await seconds(400_000)) / (await seconds(40_000));
  return [{ what: 'checking 400 km against 40 km', value, unit: 'times', target: 13, isBetter: 'lower' }];
}
