// The cost of `zbms check`, which must grow in step with the line.
import { packagePath } from '../host/files/paths.js';
import { loadVehicle, parseLine } from '../host/input/load.js';
import { checkLine } from '../host/jobs/check/check.js';
import type { Line } from '../host/railway/line.js';
import { isUnsafe } from '../host/systems/shared/finding.js';
import type { Measurement } from './measure.js';

const APART_M = 3750;

/** Each station has a passing loop and six signals. */
function lineOf(stations: number): Line {
  const lengthM = stations * APART_M;
  const every = (stepM: number): number[] => Array.from({ length: lengthM / stepM }, (_, index) => index * stepM);
  return parseLine({
    length_m: lengthM,
    gradients: every(500).map((from_m, index) => ({ from_m, permille: ((index * 7) % 41) - 20 })),
    speed_limits: every(1500).map((from_m, index) => ({ from_m, kmh: 50 + (index % 4) * 10 })),
    stations: every(APART_M)
      .map((atM) => ({ name: `S${atM}`, from_m: atM + 1700, to_m: atM + 2100, tracks: 2, overlap_m: 60 })),
  });
}

export function measure(): Measurement[] {
  const vehicle = loadVehicle(packagePath('examples/bruenig/vehicle.yaml'));
  const seconds = (stations: number): number => {
    const before = process.cpuUsage();
    // An unsafe line is spared the careful driver's runs, and so would look cheaper than it is.
    if (checkLine(lineOf(stations), [vehicle]).findings.some(isUnsafe)) throw new Error('the line is unsafe');
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1e6;
  };
  const [shortS, longS] = [seconds(20), seconds(200)];
  return [
    { what: 'checking 75 km with 20 stations', value: shortS, unit: 's', target: 20, isBetter: 'lower' },
    { what: 'checking ten times that line', value: longS / shortS, unit: 'times', target: 12, isBetter: 'lower' },
  ];
}
