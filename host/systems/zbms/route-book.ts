// What the railway writes down for a ZBMS driver: further limits for the route book, and his other papers.
import type { Consist } from '../../railway/consist.js';
import { aspectLimit, firstIndex, limitsFor, type Limit, type Route, type RouteSignal } from '../../railway/route.js';
import type { World } from '../../simulator/world.js';
import type { Papers, SignalNote, Supervised } from './driver/papers.js';
import { MAX_SPEED_KMH } from './model/keys.js';
import { hasLoop } from './trackside/orders.js';
import type { Equipment } from './trackside/groups.js';
import { LOOP_LEAD_M, type Plan } from './trackside/plan.js';
import { stopAt } from './trackside/signals.js';
import { stopBoardM } from './trackside/stop-board.js';

const SUPERVISED: Record<Equipment, Supervised> =
  { continuous: 'continuous', magnets: 'point', balises: 'point', nothing: 'none' };
/** A rack this near a point section is run at the speed for a unit without line data. */
const NEAR_POINT_SECTION_M = 50;

/** Magnets can check only the speeds of the vehicle's table, so the book gives the next lower one. */
function speedChecks(plan: Plan, { vehicle }: Consist, route: Route): Limit[] {
  return plan.line.speed_checks.filter(({ direction }) => direction === route.direction).map(({ at_m, kmh }) => {
    const rows = vehicle.zbms.magnet_table.flatMap((rule) => ((rule.kmh ?? Infinity) <= kmh ? [rule.kmh ?? 0] : []));
    const checkedKmh = plan.equipmentAt(at_m) === 'magnets' ? Math.max(...rows) : kmh;
    return { fromM: route.sign * at_m, toM: route.sign * at_m, kmh: checkedKmh - 0.5, includesLength: false };
  });
}

function racksWithoutLineData({ line }: Plan, { vehicle, lengthM }: Consist, route: Route): Limit[] {
  const sections = line.point_sections.map(({ from_m, to_m }) => [route.sign * from_m, route.sign * to_m]);
  return route.racks
    .filter(({ fromM, toM }) => sections.some((endsM) =>
      Math.min(...endsM) < toM + lengthM + NEAR_POINT_SECTION_M && Math.max(...endsM) > fromM - NEAR_POINT_SECTION_M))
    .map(({ fromM, toM, isDownhill }) =>
      ({ fromM, toM, kmh: vehicle.zbms.rack_fallback_kmh[isDownhill ? 'downhill' : 'uphill'], includesLength: true }));
}

/**
 * A telegram has one speed for each place. Where a limit for the whole train ends within a lower one for the front
 * alone, the lower speed must hold until the rear has passed, and the book says so too.
 */
function heldForTheRear(route: Route, { vehicle }: Consist): Limit[] {
  const routeSpeeds = route.signals.flatMap((_, index) => aspectLimit(route, index, 'proceed') ?? []);
  const limits = [...limitsFor({ ...route, racks: [] }, vehicle), ...routeSpeeds];
  const endsM = limits.filter(({ includesLength }) => includesLength).map(({ toM }) => toM).sort((a, b) => a - b);
  return limits.filter(({ includesLength }) => !includesLength).flatMap(({ fromM, toM, kmh }) => {
    const endM = endsM[firstIndex(endsM, (atM) => atM > Math.ceil(toM)) - 1] ?? -Infinity;
    return endM > Math.floor(fromM) ? [{ fromM: endM, toM: endM, kmh, includesLength: true }] : [];
  });
}

export function furtherLimits(plan: Plan, consist: Consist, route: Route): Limit[] {
  const crossings = [...plan.faultyCrossings].map(({ at_m, length_m, kmh }) => {
    const fromM = Math.min(route.sign * at_m, route.sign * (at_m + length_m));
    return { fromM, toM: fromM + length_m, kmh, includesLength: false };
  });
  const top = { fromM: -Infinity, toM: Infinity, kmh: enteredKmh(consist), includesLength: false };
  return [
    top, ...crossings, ...heldForTheRear(route, consist),
    ...speedChecks(plan, consist, route), ...racksWithoutLineData(plan, consist, route),
  ];
}

/** The display offers the vehicle's top speed, and steps of 5 km/h below it. */
function enteredKmh({ vehicle, maxSpeedKmh }: Consist): number {
  const kmh = maxSpeedKmh === vehicle.max_speed_kmh ? Math.ceil(maxSpeedKmh) : Math.floor(maxSpeedKmh / 5) * 5;
  return Math.min(MAX_SPEED_KMH, kmh);
}

function signalNote(plan: Plan, route: Route, routeSignal: RouteSignal): SignalNote {
  const { atM, signal: { release, release_zone_m: zoneM } } = routeSignal;
  const { approachKmh, releaseKmh } = stopAt(plan, route, routeSignal);
  return {
    haltM: stopBoardM(plan, route, routeSignal),
    approachKmh,
    releaseKmh,
    loopM: hasLoop(routeSignal) ? atM - zoneM - LOOP_LEAD_M : undefined,
    needsHalt: release === 'loop-after-stop' || approachKmh === 0,
  };
}

function shuntingLimitsM({ line }: Plan, { direction, sign }: Route): number[] {
  const signals = line.signals.filter((signal) => signal.stop_if_shunting || signal.stop_if_shunting_at_proceed);
  return [...signals, ...(line.shunting_limits ?? [])].filter((place) => place.direction === direction)
    .map(({ at_m }) => sign * at_m);
}

function loopLimits({ routes }: Plan, { sign }: Route, kmh: number): Limit[] {
  return Object.values(routes).flatMap((route) => route.signals.filter(hasLoop).map(({ atM, signal }) => {
    const endsM = [atM - signal.release_zone_m - LOOP_LEAD_M, atM].map((endM) => endM * route.sign * sign);
    return { fromM: Math.min(...endsM), toM: Math.max(...endsM), kmh, includesLength: false };
  }));
}

export function papersFor(world: World, plan: Plan): Papers {
  const { consist, consist: { vehicle: { zbms, rack } } } = world;
  const loops: Partial<Record<Route['direction'], Limit[]>> = {};
  const reducedKmh = [zbms.reduced_kmh, zbms.after_shunting_kmh];
  const notes = new Map<RouteSignal, SignalNote>();
  return {
    brakeModel: consist.brakeModelIndex + 1,
    maxSpeedKmh: enteredKmh(consist),
    lengthStepM: zbms.entry.length_step_m,
    supervision: world.scenario.train_data.supervision,
    hasRackGear: rack !== undefined,
    reducedKmh: { lowest: Math.min(...reducedKmh), highest: Math.max(...reducedKmh) },
    rackKmh: zbms.rack_fallback_kmh,
    signal(index) {
      const routeSignal = world.route.signals[index] as RouteSignal;
      if (!notes.has(routeSignal)) notes.set(routeSignal, signalNote(plan, world.route, routeSignal));
      return notes.get(routeSignal) as SignalNote;
    },
    shuntingLimitM: (alongM) => Math.min(...shuntingLimitsM(plan, world.route).filter((atM) => atM > alongM)),
    loops: () => (loops[world.route.direction] ??= loopLimits(plan, world.route, zbms.no_loop_kmh)),
    supervisedAt: (alongM) => SUPERVISED[plan.equipmentAt(world.route.sign * alongM)],
  };
}
