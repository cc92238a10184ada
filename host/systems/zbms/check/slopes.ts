// Slopes that the brakes cannot hold, and the rules for rack sections (ZBMS 7.5, 7.6, 18.14).
import type { Consist } from '../../../railway/consist.js';
import { MAX_RACK_KMH, limitsFor, spansWithin, type Limit, type Route, type Slope } from '../../../railway/route.js';
import type { Brakes } from '../../../railway/vehicle.js';
import { brakesOn, descentMs2, weakestMs2 } from '../../../simulator/trackside/stopping.js';
import { finding, metres, trainName, type Finding } from '../../shared/finding.js';
import { RACK_GROUP_M } from '../trackside/groups.js';
import type { Plan } from '../trackside/plan.js';

/** As in the firmware: a brake that leaves less does not hold the train. */
const LEAST_DECELERATION_MS2 = 0.01;
/** Telegrams round a gradient down by up to this. */
const ROUNDING_PERMILLE = 0.5;
/** ZBMS 18.14. */
const RACK_OVERSPEED = 1.1;
const CHANGE_OVER_RANGE_M = RACK_GROUP_M + 20;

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

function unheldSlopes(route: Route, train: Consist, kind: keyof Brakes): Slope[] {
  const { vehicle, maxSpeedKmh } = train;
  const lineLimits = limitsFor({ ...route, racks: [], temporaryLimits: [] }, vehicle);
  const rackLimits = limitsFor({ ...route, speedLimits: [], temporaryLimits: [] }, vehicle);
  const highestKmh = (limits: Limit[], { fromM, toM }: Slope): number =>
    spansWithin(limits, fromM, toM).reduce((most, { kmh }) => Math.max(most, kmh), 0) || Infinity;
  return spansWithin(route.slopes, route.startM, route.endM).filter((slope) => {
    const limitKmh = Math.min(maxSpeedKmh, highestKmh(lineLimits, slope), highestKmh(rackLimits, slope));
    // The unit brakes only above the limit, where the brake may be weaker.
    const kmh = slope.isRack ? limitKmh * RACK_OVERSPEED : limitKmh + vehicle.zbms.tolerance_kmh[kind];
    const permille = Math.floor(slope.permille / ROUNDING_PERMILLE) * ROUNDING_PERMILLE;
    const leftMs2 = weakestMs2(brakesOn(slope, train)[kind], kmh) - descentMs2({ ...slope, permille }, train);
    return leftMs2 < LEAST_DECELERATION_MS2;
  });
}

/** `isUsed`: trains run this way. If not, they climb these slopes, and must be held at rest on them. */
export function checkSlopes(route: Route, train: Consist, isUsed: boolean): Finding[] {
  const slowest = isUsed ? train : { ...train, maxSpeedKmh: 0 };
  const byEmergency = unheldSlopes(route, slowest, 'emergency');
  const isUnsafe = new Set(byEmergency);
  const byService = unheldSlopes(route, slowest, 'service').filter((slope) => !isUnsafe.has(slope));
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

function hasChangeOver(plan: Plan, route: Route, rackM: number): boolean {
  const beforeM = rackM - RACK_GROUP_M;
  if (beforeM <= route.startM || plan.equipmentAt(route.sign * beforeM) === 'magnets') return true;
  return plan.passings[route.direction].some((passing) =>
    passing.exitM > rackM - CHANGE_OVER_RANGE_M && passing.entryM <= rackM && plan.typeOf(route, passing) === 'basic');
}

export function* checkRacks(plan: Plan): Generator<Finding> {
  for (const { from_m: fromM, to_m: toM, downhill_kmh: downhill, uphill_kmh: uphillKmh } of plan.line.rack_sections) {
    const speeds = [downhill].flat();
    const topKmh = Math.max(uphillKmh, ...speeds);
    if (topKmh > MAX_RACK_KMH) {
      yield finding('unsafe', 'rack-speed', fromM,
        `The rack section allows ${topKmh} km/h (ZBMS 7.5)`, `Lower it to ${MAX_RACK_KMH} km/h or less`);
    }
    if (speeds.some((kmh, category) => kmh < (speeds[category - 1] ?? 0))) {
      yield finding('warning', 'rack-categories', fromM,
        `The downhill speeds ${speeds.join(', ')} fall from category 1 to 3 (ZBMS 18.14)`,
        'List the slowest category first');
    }
    for (const [route, atM] of [[plan.routes.up, fromM], [plan.routes.down, toM]] as const) {
      if (hasChangeOver(plan, route, route.sign * atM)) continue;
      yield finding('unsafe', 'no-change-over', atM,
        `Nothing asks a train running ${route.direction} to change to rack operation here (ZBMS 18.8)`,
        `Put a balise group or magnets within ${CHANGE_OVER_RANGE_M} m before the rack`);
    }
  }
}
