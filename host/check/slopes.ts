// Slopes that the brakes cannot hold, and the rules for rack sections (ZBMS 7.5, 7.6, 18.14).
import type { Consist } from '../model/consist.js';
import { MAX_RACK_KMH, limitsFor, spansWithin, type Route, type Slope } from '../model/route.js';
import type { Brakes } from '../model/vehicle.js';
import { RACK_GROUP_M, type Plan } from '../systems/zbms/plan.js';
import { brakesOn, descentMs2, weakestMs2 } from '../trackside/stopping.js';
import { roundTo } from '../units.js';
import { finding, metres, trainName, type Finding } from './finding.js';

/** As in the firmware: a brake that leaves less does not hold the train. */
const LEAST_DECELERATION_MS2 = 0.01;
/** Telegrams round a gradient down by up to this. */
const ROUNDING_PERMILLE = 0.5;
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
  const lineLimits = limitsFor({ ...route, racks: [], temporaryLimits: [] }, train.vehicle);
  return spansWithin(route.slopes, route.startM, route.endM).filter((slope) => {
    const limits = spansWithin(lineLimits, slope.fromM, slope.toM).map(({ kmh }) => kmh);
    const kmh = Math.min(train.maxSpeedKmh, slope.isRack ? MAX_RACK_KMH : limits.length > 0 ? Math.max(...limits) : Infinity);
    const permille = Math.floor(slope.permille / ROUNDING_PERMILLE) * ROUNDING_PERMILLE;
    return weakestMs2(brakesOn(slope, train)[kind], kmh) - descentMs2({ ...slope, permille }, train) < LEAST_DECELERATION_MS2;
  });
}

/** `isUsed`: trains run this way. A slope matters in the other direction too, for a train that rolls back. */
export function checkSlopes(route: Route, train: Consist, isUsed: boolean): Finding[] {
  const byEmergency = unheldSlopes(route, train, 'emergency');
  const isUnsafe = new Set(byEmergency);
  const describe = (slope: Slope, kind: keyof Brakes): Finding => {
    const [fromM, toM] = [Math.max(slope.fromM, route.startM), Math.min(slope.toM, route.endM)];
    const neededMs2 = roundTo(descentMs2(slope, train) + LEAST_DECELERATION_MS2, 2);
    return finding(
      kind === 'emergency' && isUsed ? 'unsafe' : 'warning',
      `${kind}-brake-cannot-hold`,
      route.sign * fromM,
      `The ${kind} brake of ${trainName(train)} cannot hold it on the slope of ${-slope.permille} per mille down to ${metres(route.sign * toM)}, running ${route.direction}`,
      `It needs more than ${neededMs2} m/s² at every speed allowed there${slope.isRack ? '' : ', or a rack section'}`,
    );
  };
  return [
    ...runsOf(byEmergency).map((slope) => describe(slope, 'emergency')),
    ...runsOf(unheldSlopes(route, train, 'service').filter((slope) => !isUnsafe.has(slope))).map((slope) => describe(slope, 'service')),
  ];
}

export function checkFitness({ line }: Plan, { vehicle }: Consist): Finding[] {
  const racks = vehicle.rack ? [] : line.rack_sections.map(({ from_m }) => finding('unsafe', 'no-rack-equipment', from_m,
    `${vehicle.name} has no rack equipment for this rack section (ZBMS 7.6)`, 'Give the vehicle `rack`, or keep it off this line'));
  const voltages = line.line_voltages.filter(({ voltage }) => vehicle.voltages && !vehicle.voltages.includes(voltage));
  return [...racks, ...voltages.map(({ from_m, voltage }) => finding('unsafe', 'wrong-voltage', from_m,
    `${vehicle.name} cannot use the line voltage ${voltage} (ZBMS 7.6)`, 'Keep it off this part of the line'))];
}

export function checkRacks(plan: Plan): Finding[] {
  const findings: Finding[] = [];
  for (const { from_m: fromM, to_m: toM, downhill_kmh: downhill, uphill_kmh: uphillKmh } of plan.line.rack_sections) {
    const speeds = [downhill].flat();
    const topKmh = Math.max(uphillKmh, ...speeds);
    if (topKmh > MAX_RACK_KMH) {
      findings.push(finding('unsafe', 'rack-speed', fromM, `The rack section allows ${topKmh} km/h (ZBMS 7.5)`, `Lower it to ${MAX_RACK_KMH} km/h or less`));
    }
    if (speeds.some((kmh, category) => kmh < (speeds[category - 1] ?? 0))) {
      findings.push(finding('warning', 'rack-categories', fromM, `The downhill speeds ${speeds.join(', ')} fall from category 1 to 3 (ZBMS 18.14)`, 'List the slowest category first'));
    }
    for (const [route, atM] of [[plan.routes.up, fromM], [plan.routes.down, toM]] as const) {
      const entryM = route.sign * atM;
      const isMarked = entryM - RACK_GROUP_M <= route.startM || plan.equipmentAt(atM - route.sign * RACK_GROUP_M) === 'magnets' ||
        plan.passings[route.direction].some((passing) => passing.exitM > entryM - CHANGE_OVER_RANGE_M && passing.entryM <= entryM &&
          plan.typeOf(route, passing) === 'basic');
      if (isMarked) continue;
      findings.push(finding('unsafe', 'no-change-over', atM, `Nothing asks a train running ${route.direction} to change to rack operation here (ZBMS 18.8)`,
        `Put a balise group or magnets within ${CHANGE_OVER_RANGE_M} m before the rack`));
    }
  }
  return findings;
}
