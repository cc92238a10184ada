// What the trackside says about a signal at stop: where the authority ends, and the approach and release speeds
// (ZBMS 18.12, 18.13).
import { kmhToMs, msToKmh } from '../../../base/units.js';
import { assumedSpeedMs } from '../../../railway/measuring.js';
import { firstIndex, limitsFor, spansWithin, type Route, type RouteSignal } from '../../../railway/route.js';
import { antennaToFrontM } from '../../../railway/vehicle.js';
import { emergencyStopM, highestKmh, highestSafeKmh } from '../../../simulator/trackside/stopping.js';
import { ODOMETRY_DOUBT } from '../../../simulator/trackside/wheel-error.js';
import type { Passing, Plan } from './plan.js';

const TOP_APPROACH_KMH = 20;
/** Below this, a train would take too long to reach a signal that has cleared. */
const LEAST_USEFUL_KMH = 3;
const DEFAULT_RELEASE_KMH = 40;
const LONGEST_OVERLAP_M = 511;
/** The least that is allowed for the unit's upper bound above a low speed. */
const MEASURING_KMH = 1;
/** What a slow train gains on a descent further back than this, it can lose again before the signal. */
const DESCENT_RANGE_M = 300;
const GRADIENT_ROUNDING_M = 1;

export interface Stop { endM: number; overlapM: number; approachKmh: number; releaseKmh: number }

/** Where the front can be when the emergency brake is commanded: at the signal's group, or for want of it. */
export function tripPointsM(
  plan: Plan, route: Route, routeSignal: RouteSignal, { vehicle } = plan.consist,
): { readM: number; missedM: number } {
  const antennaM = antennaToFrontM(vehicle, route.sign === 1 ? 'a' : 'b');
  const passing = plan.passingAtSignal(routeSignal);
  const passings = plan.passings[route.direction];
  const before = passing ? passings[passing.index - 1] : passings.findLast(({ exitM }) => exitM < routeSignal.atM);
  const toleranceM = passing ? plan.toleranceM(passing.group) : plan.line.linking.tolerance_m;
  const dueM = passing?.originM ?? routeSignal.atM + 1;
  const doubtM = before ? plan.toleranceM(before.group) + (dueM - before.originM) * ODOMETRY_DOUBT + 0.5 : 0;
  const missedM = dueM + toleranceM + 2 * doubtM + antennaM;
  const byMagnetsM = routeSignal.atM + vehicle.zbms.magnet_receiver_to_front_m + vehicle.zbms.magnet_window_m;
  if (plan.equipmentAt(routeSignal.signal.at_m) === 'magnets') return { readM: byMagnetsM, missedM: byMagnetsM };
  const readM = passing ? passing.exitM + toleranceM + antennaM : missedM;
  return { readM, missedM: Math.max(readM, missedM) };
}

/** The highest speed up to `topKmh` from which a brake at `tripM` stops the train before the danger point. */
function safeApproachKmh(
  plan: Plan, route: Route, { dangerPointM }: RouteSignal, tripM: number, topKmh: number,
): number {
  const toleranceKmh = plan.consist.vehicle.zbms.approach_tolerance_kmh.emergency;
  return highestSafeKmh(route, plan.consist, tripM, dangerPointM, toleranceKmh, topKmh);
}

/** The front end of a confidence interval, and its width. */
interface SafeFront { atM: number; widthM: number }

/** Where the emergency curve is lowest: at the signal's group, and wherever the rear may just be leaving a descent. */
function tightestFronts(plan: Plan, route: Route, passing: Passing): SafeFront[] {
  const { consist } = plan;
  const passings = plan.passings[route.direction];
  const antennaM = antennaToFrontM(consist.vehicle, route.sign === 1 ? 'a' : 'b');
  const doubtM = (atM: number): number => {
    const before = passings[Math.min(passing.index, firstIndex(passings, ({ exitM }) => exitM >= atM)) - 1];
    return before ? plan.toleranceM(before.group) + 2 * (atM - before.originM) * ODOMETRY_DOUBT + 0.5 : 0;
  };
  const last = { atM: passing.exitM + doubtM(passing.exitM) + antennaM, widthM: 2 * doubtM(passing.exitM) };
  const lastRearM = last.atM - last.widthM - consist.lengthM;
  const leaving = spansWithin(route.slopes, lastRearM - DESCENT_RANGE_M, lastRearM)
    .filter(({ permille, toM }) => permille < 0 && toM <= lastRearM)
    .map(({ toM }) => {
      const widthM = 2 * doubtM(toM + consist.lengthM - antennaM) + GRADIENT_ROUNDING_M;
      return { atM: Math.min(last.atM, toM + consist.lengthM + widthM), widthM: widthM + GRADIENT_ROUNDING_M };
    });
  return [last, ...leaving];
}

/** The unit keeps its safe front from the danger point at any speed, and must still let the train reach the group. */
function passableKmh(plan: Plan, route: Route, signal: RouteSignal): number {
  const passing = plan.passingAtSignal(signal);
  if (!passing || passing.index === 0) return TOP_APPROACH_KMH;
  const fronts = tightestFronts(plan, route, passing);
  const dangerPointM = Math.floor(signal.dangerPointM);
  const assumedMs = assumedSpeedMs(plan.consist.vehicle);
  return highestKmh(TOP_APPROACH_KMH, (kmh) => {
    const assumedKmh = Math.max(kmh + MEASURING_KMH, msToKmh(assumedMs(kmhToMs(kmh))));
    return fronts.every(({ atM, widthM }) =>
      emergencyStopM(route, plan.consist, atM, dangerPointM, assumedKmh, 0, widthM) <= dangerPointM);
  });
}

/** A train learns of the limits just beyond a signal only there, when it is too late to brake for them. */
function limitBeyondKmh(plan: Plan, route: Route, { signal, atM, dangerPointM }: RouteSignal, readM: number): number {
  const { vehicle } = plan.consist;
  const toleranceKmh = vehicle.zbms.approach_tolerance_kmh.emergency;
  const stopM = emergencyStopM(route, plan.consist, readM, dangerPointM, TOP_APPROACH_KMH + toleranceKmh);
  const untilM = Math.min(dangerPointM, stopM);
  const crossings = [...plan.faultyCrossings].map(({ at_m, length_m, kmh }) =>
    ({ fromM: route.sign * at_m - length_m, toM: route.sign * at_m + length_m, kmh }));
  const limits = [...limitsFor(route, vehicle), ...crossings].filter(({ fromM, toM }) => fromM < untilM && toM > atM);
  const lowestKmh = Math.min(signal.route_kmh ?? Infinity, ...limits.map(({ kmh }) => kmh));
  // Telegrams have steps of 0.5 km/h.
  return Math.max(LEAST_USEFUL_KMH, Math.floor(2 * (lowestKmh - toleranceKmh) + 1e-9) / 2);
}

function chooseApproachKmh(plan: Plan, route: Route, signal: RouteSignal): number {
  const { readM, missedM } = tripPointsM(plan, route, signal);
  const evenIfMissedKmh = safeApproachKmh(plan, route, signal, missedM, TOP_APPROACH_KMH);
  const safeKmh = evenIfMissedKmh >= LEAST_USEFUL_KMH
    ? evenIfMissedKmh
    : safeApproachKmh(plan, route, signal, readM, LEAST_USEFUL_KMH);
  return Math.min(safeKmh, passableKmh(plan, route, signal), limitBeyondKmh(plan, route, signal, readM));
}

export function stopAt(plan: Plan, route: Route, routeSignal: RouteSignal): Stop {
  const { signal, atM, dangerPointM } = routeSignal;
  // The train must be able to reach the signal's group.
  const endM = Math.floor(Math.min(dangerPointM, Math.max(atM, plan.passingAtSignal(routeSignal)?.entryM ?? atM)));
  return {
    endM,
    overlapM: Math.min(LONGEST_OVERLAP_M, Math.floor(dangerPointM - endM)),
    approachKmh: signal.approach_kmh ?? chooseApproachKmh(plan, route, routeSignal),
    releaseKmh: signal.release_kmh ?? DEFAULT_RELEASE_KMH,
  };
}
