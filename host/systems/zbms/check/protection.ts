// What the trials must know of ZBMS on one way.
import { kmhToMs, msToKmh } from '../../../base/units.js';
import { Contact, Mode, Sound } from '../../../generated/frames.js';
import type { SupervisedLimit } from '../../../judge/rules.js';
import type { Consist } from '../../../railway/consist.js';
import { firstIndex, type Route, type RouteSignal } from '../../../railway/route.js';
import type { SystemRun } from '../../../simulator/system.js';
import { emergencyStopM } from '../../../simulator/trackside/stopping.js';
import type { World } from '../../../simulator/world.js';
import { ceiling, type Protection } from '../../shared/check/course.js';
import { turned } from '../../shared/check/ways.js';
import { metres } from '../../shared/finding.js';
import { signalKind } from '../model/signal-kind.js';
import { RACK_GROUP_M, type Group } from '../trackside/groups.js';
import type { Leu } from '../trackside/leu.js';
import { hasLoop } from '../trackside/orders.js';
import type { Plan } from '../trackside/plan.js';
import { tripPointsM } from '../trackside/signals.js';
import { RememberingLeu } from './remembering-leu.js';

/** The fastest driver is up to the speed of a check this far before it, and keeps it until his antenna is past. */
const AROUND_CHECK_M = { before: 40, beyond: 15 };
const UNDER_CHECK_KMH = 5;
/** He changes over this long before he would be braked. */
const LAST_MOMENT_S = 0.7;
const FURTHER_GROUP_M = [20, 25, 30, 40, 50, 60];

export interface Trackside {
  system: Protection['system'];
  /** A run with only these groups of the plan on the track. */
  layOut(world: World, plan: Plan, groups: Group[], leu: Leu): SystemRun & {
    balises: { displace(byM: (laid: { group: Group }) => number): void };
  };
}

const reducedKmh = ({ vehicle: { zbms } }: Consist): number => Math.max(zbms.reduced_kmh, zbms.after_shunting_kmh);
export const restartKmh = (train: Consist): number => reducedKmh(train) + train.vehicle.zbms.tolerance_kmh.emergency;

/** 18.14. A unit that is switched on on a rack does not know that it climbs until a group says so. */
export function rackLimits({ route, train, events, consist: { vehicle: { zbms } } }: World): SupervisedLimit[] {
  const isUnknown = train.isOnRack && !events.some(({ event }) => event === 'balise-group');
  return route.racks.map(({ fromM, toM, isDownhill }) => {
    const kmh = zbms.rack_fallback_kmh[isDownhill || isUnknown ? 'downhill' : 'uphill'];
    const brakeKmh = kmh * (1 + zbms.rack_tolerance_percent.emergency / 100);
    return { fromM: fromM - 2 * RACK_GROUP_M, toM: toM + 3 * RACK_GROUP_M, kmh, brakeKmh, includesLength: true };
  });
}

/** Magnets can check only the speeds of the vehicle's table, and take the next lower one. */
function speedChecks(plan: Plan, route: Route, { vehicle }: Consist): SupervisedLimit[] {
  return plan.line.speed_checks.filter(({ direction }) => direction === route.direction).flatMap(({ at_m, kmh }) => {
    const equipment = plan.equipmentAt(at_m);
    const rows = vehicle.zbms.magnet_table.map((rule) => rule.kmh ?? Infinity).filter((rowKmh) => rowKmh <= kmh);
    const brakeKmh = equipment === 'magnets' ? Math.max(...rows) : kmh;
    const [fromM, toM] = [route.sign * at_m - AROUND_CHECK_M.before, route.sign * at_m + AROUND_CHECK_M.beyond];
    const limitKmh = Math.max(brakeKmh / 2, brakeKmh - UNDER_CHECK_KMH);
    return equipment === 'nothing' ? [] : [{ fromM, toM, kmh: limitKmh, brakeKmh, includesLength: false }];
  });
}

/** 18.8: to rack operation at the last moment, and back at the first. */
function lateChangeOver(world: World): () => void {
  const { consist, cabs } = world;
  let askedS = Infinity;
  return () => {
    askedS = world.output.sounds & Sound.ChangeOver ? Math.min(askedS, world.timeS) : Infinity;
    const isInRack = cabs.isClosed(Contact.RackRegime);
    const delayS = isInRack ? 0 : consist.vehicle.zbms.change_over_s - LAST_MOMENT_S;
    if (world.timeS < askedS + Math.max(0, delayS)) return;
    cabs.set(Contact.RackRegime, !isInRack);
    askedS = Infinity;
  };
}

/** It brakes a train that comes from further back in time, and leaves one that starts beyond it too short a run. */
function furtherGroupM(plan: Plan, route: Route, signal: RouteSignal, train: Consist): number | undefined {
  const { readM } = tripPointsM(plan, route, signal, train);
  const stops = (fromM: number, kmh: number): boolean =>
    emergencyStopM(route, train, fromM, signal.dangerPointM, kmh) <= signal.dangerPointM;
  return FURTHER_GROUP_M.find((beforeM) => stops(readM - beforeM, restartKmh(train)) &&
    stops(readM, msToKmh(Math.sqrt(2 * train.vehicle.traction.acceleration_ms2 * beforeM))));
}

/** A train at the speed of SR that is braked as it runs onto the loop stops before the danger point. */
export function neededLoopM(route: Route, { atM, dangerPointM }: RouteSignal, train: Consist): number {
  const kmh = restartKmh(train);
  const stopM = (fromM: number): number => emergencyStopM(route, train, fromM, dangerPointM, kmh) - fromM;
  // It takes a second to read the loop's telegram.
  return Math.ceil(stopM(atM - Math.min(stopM(atM), 1000)) + kmhToMs(kmh) - (dangerPointM - atM));
}

function departureRemedies(plan: Plan, route: Route, routeSignal: RouteSignal, train: Consist): string[] {
  const { signal } = routeSignal;
  const neededM = neededLoopM(route, routeSignal, train);
  const isShort = neededM > signal.release_zone_m && neededM < Infinity;
  const zone = `a release_zone_m of at least ${neededM}`;
  if (hasLoop(routeSignal)) return isShort ? [`give its loop ${zone}`] : [];
  const groupM = plan.line.balises && !signal.buffer_stop ? furtherGroupM(plan, route, routeSignal, train) : undefined;
  return [
    `give it a loop (release: loop)${isShort ? ` with ${zone}` : ''}`,
    ...(groupM ? [`list one more group that ends ${metres(groupM)} before it`] : []),
    ...(signal.buffer_stop ? [] : [`lower the vehicle's speeds in SR from ${reducedKmh(train)} km/h`]),
  ];
}

export function zbmsProtection(plan: Plan, trackside: Trackside): Protection {
  const { point_sections: pointSections } = plan.line;
  return {
    system: trackside.system,
    layOut(world, { fromM, toM }, isLate) {
      const { direction, sign } = world.route;
      const passings = plan.passings[direction];
      const groups = passings.slice(
        firstIndex(passings, ({ exitM }) => exitM > fromM), firstIndex(passings, ({ entryM }) => entryM > toM),
      ).map(({ group }) => group);
      const run = trackside.layOut(world, plan, groups, new RememberingLeu(plan, (signal) => world.aspectOf(signal)));
      const lateM = (group: Group): number => sign * plan.toleranceM(group) - (group.entry?.laid_off_by_m ?? 0);
      if (isLate) run.balises.displace(({ group }) => lateM(group));
      return run;
    },
    sources: (route) => plan.passings[route.direction]
      .filter((passing) => plan.typeOf(route, passing) === 'basic' &&
        (plan.isLinked(passing.group) || plan.equipmentAt(passing.group.atM) === 'continuous'))
      .map(({ entryM, exitM }) => ({ fromM: entryM, toM: exitM })),
    isSupervised(route, span) {
      // A point section that reaches an end of the line goes on beyond it.
      const onLine = { fromM: Math.max(span.fromM, route.startM), toM: Math.max(span.toM, route.startM + 1) };
      const { fromM, toM } = turned(route, onLine);
      return !pointSections.some(({ from_m, to_m }) => to_m > fromM && from_m < toM);
    },
    blindLimits: (world) => [
      ...(world.output.mode === Mode.SR ? [ceiling(reducedKmh(world.consist), restartKmh(world.consist))] : []),
      ...rackLimits(world),
      ...speedChecks(plan, world.route, world.consist),
    ],
    restartKmh,
    departureRemedies: (route, signal, train) => departureRemedies(plan, route, signal, train),
    isExit: (route, signal) => signalKind(route, route.signals.indexOf(signal)) === 'exit',
    keysAfterRestart: ({ vehicle: { zbms } }) =>
      (zbms.after_shunting_kmh > zbms.reduced_kmh ? ['shunting', 'shunting'] : undefined),
    // Where nothing asks for the change-over, he goes by the boards like any driver.
    lateDuty: (world) => (world.consist.vehicle.rack && pointSections.every(({ by }) => by !== 'nothing')
      ? { duty: 'change-over', act: lateChangeOver(world) }
      : undefined),
  };
}
