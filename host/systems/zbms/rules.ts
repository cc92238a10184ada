// What the common duties must know of ZBMS: the limits of line and train, and which group tells of which signal.
import { Mode } from '../../generated/frames.js';
import { routeLimits } from '../../judge/common-rules.js';
import type { Rules, SignalLimit, SupervisedLimit } from '../../judge/rules.js';
import type { Direction } from '../../railway/fields.js';
import type { Signal } from '../../railway/line.js';
import { limitsFor, spansWithin, type Route } from '../../railway/route.js';
import type { World } from '../../simulator/world.js';
import { byAdhesion, inEitherRegime, onRack } from './duties/told/terms.js';
import { MAX_SPEED_KMH } from './model/keys.js';
import type { Plan } from './trackside/plan.js';

/** What has held since the start. A restriction that an event has changed is watched from when a group tells of it. */
function lineLimits(world: World, route: Route, changed: ReadonlySet<string | undefined>): SignalLimit[] {
  const { line, vehicle } = world.scenario;
  const temporaryLimits = route.temporaryLimits
    .filter((limit) => world.isInForce(limit) && !changed.has(line.temporary_restrictions[limit.index]?.name));
  const crossings = line.level_crossings.filter(({ faulty, name }) => faulty && !changed.has(name))
    .map(({ at_m, length_m, kmh }) => {
      const fromM = Math.min(route.sign * at_m, route.sign * (at_m + length_m));
      return { fromM, toM: fromM + length_m, kmh, includesLength: false };
    });
  return [...limitsFor({ ...route, racks: [], temporaryLimits }, vehicle), ...routeLimits(world, route), ...crossings];
}

/** 18.14: on a rack, every limit has the rack's tolerances. */
function withTolerances({ consist: { vehicle } }: World, route: Route, limits: SignalLimit[]): SupervisedLimit[] {
  const racks = limitsFor({ ...route, speedLimits: [], temporaryLimits: [] }, vehicle);
  const partsOnRacks = limits.flatMap((limit) => spansWithin(route.racks, limit.fromM, limit.toM).map((rack) => ({
    ...limit, fromM: Math.max(limit.fromM, rack.fromM), toM: Math.min(limit.toM, rack.toM), includesLength: false,
  })));
  return [
    ...limits.map((limit) => Object.assign({}, limit, byAdhesion(vehicle, limit.kmh))),
    ...[...racks, ...partsOnRacks].map((limit) => Object.assign({}, limit, onRack(vehicle, limit.kmh))),
  ];
}

export function zbmsRules(world: World, plan: Plan): Rules {
  const { vehicle, maxSpeedKmh } = world.consist;
  const groups = new Map(plan.allGroups.map((group) => [group.id, group]));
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
  const changed = new Set<string | undefined>();
  const ceiling = inEitherRegime(vehicle, Math.min(maxSpeedKmh, MAX_SPEED_KMH));
  return {
    unsupervised: {
      [Mode.SH]: 'shunting', [Mode.SR]: 'staff-responsible', [Mode.UN]: 'point-supervision', [Mode.IS]: 'isolation',
    },
    layingToleranceM: plan.line.linking.tolerance_m,
    limits: (route) => withTolerances(world, route, lineLimits(world, route, changed)),
    // The speeds of SR and SH have duties of their own.
    ceilingIn: () => ceiling,
    onScenarioEvent({ restriction, crossing }) {
      for (const name of [restriction, crossing]) if (name !== undefined) changed.add(name);
    },
    groupTellsOf: (signal, id) =>
      ['basic', 'infill', 'repositioning'].includes(typeOf(id, signal.direction)) && isBeforeNext(signal, id),
    isBeyond,
    loopTellsOf: (signal, id) => plan.loopNumber(signal) === id &&
      world.events.some(({ reason, detail }) => reason === 'loop-announced' && detail % 16_384 === id),
    mayReleaseMoving: () => false,
  };
}
