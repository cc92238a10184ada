// Slopes that the brakes cannot hold, and racks that a vehicle is not fit for.
import type { Consist } from '../../../railway/consist.js';
import { limitsFor, routesOf, spansWithin, type Limit, type Route, type Slope } from '../../../railway/route.js';
import type { Brakes } from '../../../railway/vehicle.js';
import { brakesOn, descentMs2, weakestMs2 } from '../../../simulator/trackside/stopping.js';
import { finding, metres, trainName, type Finding } from '../finding.js';
import type { Way } from './ways.js';

/** As in the firmware: a brake that leaves less does not hold the train. */
const LEAST_DECELERATION_MS2 = 0.01;
/** Telegrams round a gradient down by up to this. */
const ROUNDING_PERMILLE = 0.5;

/** The speed at which a brake comes under a limit. */
export type Overspeed = (limitKmh: number, kind: keyof Brakes, isRack: boolean) => number;

/** Slopes that follow each other count as one. */
function runsOf(slopes: readonly Slope[]): Slope[] {
  const runs: Slope[] = [];
  for (const slope of slopes) {
    const last = runs.at(-1);
    if (last?.toM === slope.fromM && last.isRack === slope.isRack) {
      runs[runs.length - 1] = { ...last, toM: slope.toM, permille: Math.min(last.permille, slope.permille) };
    } else {
      runs.push(slope);
    }
  }
  return runs;
}

function unheldSlopes(route: Route, train: Consist, kind: keyof Brakes, overspeed: Overspeed): Slope[] {
  const { vehicle, maxSpeedKmh } = train;
  const lineLimits = limitsFor({ ...route, racks: [], temporaryLimits: [] }, vehicle);
  const rackLimits = limitsFor({ ...route, speedLimits: [], temporaryLimits: [] }, vehicle);
  const highestKmh = (limits: Limit[], { fromM, toM }: Slope): number =>
    spansWithin(limits, fromM, toM).reduce((most, { kmh }) => Math.max(most, kmh), 0) || Infinity;
  return spansWithin(route.slopes, route.startM, route.endM).filter((slope) => {
    const limitKmh = Math.min(maxSpeedKmh, highestKmh(lineLimits, slope), highestKmh(rackLimits, slope));
    // The unit brakes only above the limit, where the brake may be weaker.
    const kmh = overspeed(limitKmh, kind, slope.isRack);
    const permille = Math.floor(slope.permille / ROUNDING_PERMILLE) * ROUNDING_PERMILLE;
    const leftMs2 = weakestMs2(brakesOn(slope, train)[kind], kmh) - descentMs2({ ...slope, permille }, train);
    return leftMs2 < LEAST_DECELERATION_MS2;
  });
}

/** `isUsed`: trains run this way. If not, they climb these slopes, and must be held at rest on them. */
function checkRoute(route: Route, train: Consist, isUsed: boolean, overspeed: Overspeed): Finding[] {
  const slowest = isUsed ? train : { ...train, maxSpeedKmh: 0 };
  const byEmergency = unheldSlopes(route, slowest, 'emergency', overspeed);
  const isUnsafe = new Set(byEmergency);
  const byService = unheldSlopes(route, slowest, 'service', overspeed).filter((slope) => !isUnsafe.has(slope));
  const describe = (slope: Slope, kind: keyof Brakes): Finding => {
    const topM = route.sign * Math.max(slope.fromM, route.startM);
    const footM = route.sign * Math.min(slope.toM, route.endM);
    const neededMs2 = Math.ceil((descentMs2(slope, train) + LEAST_DECELERATION_MS2) * 100) / 100;
    const where = isUsed
      ? `on the slope of ${-slope.permille} per mille down to ${metres(footM)}, running ${route.direction}`
      : `on the climb of ${-slope.permille} per mille up to ${metres(topM)}, where it would roll back`;
    const when = isUsed ? 'at every speed allowed there' : 'at rest';
    return finding(
      kind === 'emergency' ? 'unsafe' : 'warning',
      `${kind}-brake-cannot-hold`,
      isUsed ? topM : footM,
      `The ${kind} brake of ${trainName(train)} cannot hold it ${where}`,
      `It needs more than ${neededMs2} m/s² ${when}${slope.isRack ? '' : ', or a rack section'}`,
    );
  };
  return [
    ...runsOf(byEmergency).map((slope) => describe(slope, 'emergency')),
    ...runsOf(byService).map((slope) => describe(slope, 'service')),
  ];
}

export function checkSlopes({ line, used }: Way, train: Consist, overspeed: Overspeed): Finding[] {
  return Object.values(routesOf(line)).flatMap((route) => checkRoute(route, train, used.includes(route), overspeed));
}

export function checkRackEquipment({ line }: Way, { vehicle }: Consist, clause = ''): Finding[] {
  return (vehicle.rack ? [] : line.rack_sections).map(({ from_m }) => finding('unsafe', 'no-rack-equipment', from_m,
    `${vehicle.name} has no rack equipment for this rack section${clause}`,
    'Give the vehicle `rack`, or keep it off this line'));
}
