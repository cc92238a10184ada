// What ZBMS supervises, and with which tolerances.
import { Mode } from '../../generated/frames.js';
import { routeLimits } from '../../judge/common-rules.js';
import type { Rules } from '../../judge/rules.js';
import type { Direction } from '../../railway/fields.js';
import type { Signal } from '../../railway/line.js';
import { limitsFor, type Limit, type Route } from '../../railway/route.js';
import type { World } from '../../simulator/world.js';
import { MAX_SPEED_KMH } from './model/keys.js';
import type { Plan } from './trackside/plan.js';

/** Those that are faulty from the start and still are. */
function crossingLimits({ faultyCrossings }: Plan, { sign }: Route): Limit[] {
  return [...faultyCrossings].filter(({ faulty }) => faulty).map(({ at_m, length_m, kmh }) => {
    const fromM = Math.min(sign * at_m, sign * (at_m + length_m));
    return { fromM, toM: fromM + length_m, kmh, includesLength: false };
  });
}

/** Call as SR begins. Beyond a signal that was passed in SH, only the train's own limit holds (18.10). */
function staffResponsibleKmh({ events, consist: { vehicle: { zbms } } }: World): number {
  const modeBefore = (end: number): number =>
    events.findLastIndex(({ event }, index) => index < end && event === 'mode');
  const began = modeBefore(events.length);
  const shunting = modeBefore(began);
  if (events[shunting]?.mode !== 'SH') return zbms.reduced_kmh;
  const hasPassedAtStop = events.slice(shunting).some(({ reason }) => reason === 'signal-passed-at-stop');
  return hasPassedAtStop ? MAX_SPEED_KMH : Math.max(zbms.reduced_kmh, zbms.after_shunting_kmh);
}

export function zbmsRules(world: World, plan: Plan): Rules {
  const { vehicle, maxSpeedKmh } = world.consist;
  const { zbms } = vehicle;
  const groups = new Map(plan.groups.map((group) => [group.id, group]));
  const typeOf = (id: number, direction: Direction): string => {
    const group = groups.get(id);
    return group ? plan.typeOf(plan.routes[direction], plan.passingOf(group, direction)) : 'none';
  };
  const isBeyond = (signal: Signal, id: number): boolean => {
    const { atM = NaN, signals = [] } = groups.get(id) ?? {};
    return !signals.includes(signal) && plan.routes[signal.direction].sign * (atM - signal.at_m) > 0;
  };
  // What a signal orders ends at the next one. A group from there on comes too late: its data replace none behind it.
  const isBeforeNext = (signal: Signal, id: number): boolean => {
    const { signals, sign } = plan.routes[signal.direction];
    const next = signals[signals.findIndex((other) => other.signal === signal) + 1];
    return sign * (groups.get(id)?.atM ?? NaN) < (next?.atM ?? Infinity);
  };
  const byAdhesion = (kmh: number): number => kmh + zbms.tolerance_kmh.emergency;
  const onRack = (kmh: number): number => kmh * (1 + zbms.rack_tolerance_percent.emergency / 100);
  const modeKmh = (mode: number): number => {
    if (mode === Mode.SH) return Math.max(zbms.shunting.station_kmh, zbms.shunting.line_kmh);
    return mode === Mode.SR ? staffResponsibleKmh(world) : MAX_SPEED_KMH;
  };
  return {
    unsupervised: {
      [Mode.SH]: 'shunting', [Mode.SR]: 'staff-responsible', [Mode.UN]: 'point-supervision', [Mode.IS]: 'isolation',
    },
    layingToleranceM: plan.line.linking.tolerance_m,
    limits: (route) => [
      ...[...limitsFor({ ...route, racks: [] }, vehicle), ...routeLimits(world, route), ...crossingLimits(plan, route)]
        .map((limit) => ({ ...limit, brakeKmh: byAdhesion(limit.kmh) })),
      ...limitsFor({ ...route, speedLimits: [], temporaryLimits: [] }, vehicle)
        .map((limit) => ({ ...limit, brakeKmh: onRack(limit.kmh) })),
    ],
    ceilingIn: (mode) => {
      const kmh = Math.min(maxSpeedKmh, modeKmh(mode));
      return { brakeKmh: vehicle.rack ? Math.max(byAdhesion(kmh), onRack(kmh)) : byAdhesion(kmh) };
    },
    groupTellsOf: (signal, id) =>
      ['basic', 'infill'].includes(typeOf(id, signal.direction)) && isBeforeNext(signal, id),
    isBeyond,
    groupBeginsSupervision: (id) => typeOf(id, world.route.direction) === 'basic',
    loopTellsOf: (signal, id) => plan.loopNumber(signal) === id &&
      world.events.some(({ reason, detail }) => reason === 'loop-announced' && detail % 16_384 === id),
    mayReleaseMoving: () => false,
  };
}
