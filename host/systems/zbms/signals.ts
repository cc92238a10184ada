// What the trackside says about a signal at stop: where the authority ends, and the approach and release speeds
// (ZBMS 18.12, 18.13).
import type { Route, RouteSignal } from '../../model/route.js';
import { antennaToFrontM } from '../../model/vehicle.js';
import { highestSafeKmh } from '../../trackside/stopping.js';
import type { Plan } from './plan.js';

const TOP_APPROACH_KMH = 20;
/** Below this, a train would take too long to reach a signal that has cleared. */
const LEAST_USEFUL_KMH = 3;
const DEFAULT_RELEASE_KMH = 40;
const LONGEST_OVERLAP_M = 511;
const ODOMETRY_DOUBT = 1 / 48;

export interface Stop { endM: number; overlapM: number; approachKmh: number; releaseKmh: number }

/** Where the front can be when the emergency brake is commanded: at the signal's group, or for want of it. */
export function tripPointsM(plan: Plan, route: Route, routeSignal: RouteSignal): { readM: number; missedM: number } {
  const { vehicle } = plan.consist;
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
export function safeApproachKmh(plan: Plan, route: Route, { dangerPointM }: RouteSignal, tripM: number, topKmh: number): number {
  const toleranceKmh = plan.consist.vehicle.zbms.approach_tolerance_kmh.emergency;
  return highestSafeKmh(route, plan.consist, tripM, dangerPointM, toleranceKmh, topKmh);
}

function chooseApproachKmh(plan: Plan, route: Route, signal: RouteSignal): number {
  const { readM, missedM } = tripPointsM(plan, route, signal);
  const evenIfMissedKmh = safeApproachKmh(plan, route, signal, missedM, TOP_APPROACH_KMH);
  return evenIfMissedKmh >= LEAST_USEFUL_KMH ? evenIfMissedKmh : safeApproachKmh(plan, route, signal, readM, LEAST_USEFUL_KMH);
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
