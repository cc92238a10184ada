// Where a planner lets trains wait before a signal at stop. Usually that is just before it. A stop board stands further
// back where a train would wait with its antenna among the balises of a group, or where the signal has no approach
// speed and so its braking curve leaves no room even for a walking pace (ZBMS 18.13).
import { kmhToMs, msToKmh } from '../../../base/units.js';
import { assumedSpeedMs } from '../../../railway/measuring.js';
import { firstIndex, type Route, type RouteSignal } from '../../../railway/route.js';
import { antennaToFrontM } from '../../../railway/vehicle.js';
import { STOPS_SHORT_M } from '../../../simulator/driver/habits.js';
import { emergencyStopM } from '../../../simulator/trackside/stopping.js';
import { ODOMETRY_DOUBT } from '../../../simulator/trackside/wheel-error.js';
import { WALKING_KMH } from '../driver/papers.js';
import { Leu } from './leu.js';
import type { Passing, Plan } from './plan.js';
import { stopAt } from './signals.js';

const STEP_M = 2;
const FURTHEST_M = 1000;

/** How far the unit's safe front, or its safe rear, may be from the true one with the front at `frontM`. */
function doubtM(plan: Plan, route: Route, frontM: number): number {
  const antennaM = frontM - antennaToFrontM(plan.consist.vehicle, route.sign === 1 ? 'a' : 'b');
  const passings = plan.passings[route.direction];
  let index = firstIndex(passings, ({ exitM }) => exitM >= antennaM) - 1;
  while (index > 0 && !plan.isLinked((passings[index] as Passing).group)) index--;
  const last = passings[index];
  return last ? 2 * (plan.toleranceM(last.group) + (frontM - last.originM) * ODOMETRY_DOUBT) : 0;
}

function mayWalkAt(plan: Plan, route: Route, frontM: number, endM: number): boolean {
  const { consist, consist: { vehicle, adhesionBrakes, rackBrakes } } = plan;
  const assumedMs = assumedSpeedMs(vehicle)(kmhToMs(WALKING_KMH));
  const safeFrontM = frontM + doubtM(plan, route, frontM);
  const byService = {
    ...consist,
    adhesionBrakes: { ...adhesionBrakes, emergency: adhesionBrakes.service },
    rackBrakes: { ...rackBrakes, emergency: rackBrakes.service },
  };
  const stopM = (train: typeof consist): number =>
    emergencyStopM(route, train, frontM, endM, msToKmh(assumedMs)) + safeFrontM - frontM;
  const serviceLeadM = assumedMs * Math.max(adhesionBrakes.service.build_up_s, rackBrakes.service.build_up_s);
  return Math.max(stopM(byService), stopM(consist) + serviceLeadM) + assumedMs * vehicle.zbms.lead_s.warning <= endM;
}

function standsOnGroup(plan: Plan, route: Route, boardM: number): boolean {
  const antennaM = boardM - antennaToFrontM(plan.consist.vehicle, route.sign === 1 ? 'a' : 'b');
  const passings = plan.passings[route.direction];
  const next = passings[firstIndex(passings, ({ exitM }) => exitM + 1 > antennaM - STOPS_SHORT_M.most)];
  return next !== undefined && next.entryM - 0.5 < antennaM - STOPS_SHORT_M.least;
}

/** 8.3: the group that ends continuous supervision gives a curve to the signals that its data reach. */
function hasCurve(plan: Plan, route: Route, { signal, atM }: RouteSignal): boolean {
  if (plan.equipmentAt(signal.at_m) === 'continuous') return true;
  const last = plan.passings[route.direction].findLast(({ exitM, group }) => exitM < atM && plan.isLinked(group));
  return last !== undefined && new Leu(plan, () => 'proceed').horizonM(route, last) >= atM;
}

/** The first place on the approach where the curve stops even a walking train. The doubt is largest before a group. */
function firstBarredM(plan: Plan, route: Route, endM: number): number {
  const behindM = antennaToFrontM(plan.consist.vehicle, route.sign === 1 ? 'a' : 'b');
  const passings = plan.passings[route.direction];
  const from = (placeM: number): number => firstIndex(passings, ({ exitM }) => exitM >= placeM);
  return passings.slice(from(endM - FURTHEST_M), from(endM)).map(({ exitM }) => exitM + behindM)
    .find((frontM) => !mayWalkAt(plan, route, frontM, endM)) ?? Infinity;
}

/** The signal's own place, if it needs no board. */
export function stopBoardM(plan: Plan, route: Route, signal: RouteSignal): number {
  const { approachKmh, endM } = stopAt(plan, route, signal);
  const lacksApproach = approachKmh === 0 && hasCurve(plan, route, signal);
  const groupM = plan.passingAtSignal(signal)?.entryM ?? Infinity;
  const lastM = Math.min(groupM, lacksApproach ? firstBarredM(plan, route, endM) : Infinity);
  let boardM = Math.min(signal.atM, lastM + STOPS_SHORT_M.least);
  const isUnfit = (): boolean => standsOnGroup(plan, route, boardM) ||
    (lacksApproach && !mayWalkAt(plan, route, boardM - STOPS_SHORT_M.least, endM));
  while (signal.atM - boardM < FURTHEST_M && isUnfit()) boardM -= STEP_M;
  return boardM;
}

/** The length of release zone that has a train which waits at the board inside it, as far as the unit can tell. */
export function neededZoneM(plan: Plan, route: Route, signal: RouteSignal): number {
  const frontM = stopBoardM(plan, route, signal) - STOPS_SHORT_M.most;
  return Math.ceil(stopAt(plan, route, signal).endM - frontM + doubtM(plan, route, frontM)) + 1;
}
