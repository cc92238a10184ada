// What the lines of every system have: gradients, limits, signals and temporary restrictions.
import type { Direction } from '../../../railway/fields.js';
import type { Draft, Ingredient } from './draft.js';
import { NETWORK } from './networks.js';
import { holdablePermille } from './vehicles.js';

export interface Terrain {
  steepestPermille: number;
  lowestKmh: number;
  /** Least and most between two signals, and beyond a signal to its danger point. */
  blockM: readonly [number, number];
  overlapM: readonly [number, number];
  /** Least between two changes of gradient, on the lines that have many. */
  shortestSlopeM: number;
}

function addGradients(draft: Draft, { steepestPermille, shortestSlopeM }: Terrain): void {
  const { random } = draft;
  const mostPermille = Math.min(steepestPermille, holdablePermille(draft.vehicle.brake_models)) *
    random.pick([0.2, 0.6, 1, 1]);
  const marks = random.chance(0.25) ? draft.marks(shortestSlopeM, 10 * shortestSlopeM) : draft.marks(100, 2500);
  const permille = (): number =>
    random.pick([random.between(-1, 1), random.between(-1, 1), random.pick([-1, 0, 1])]) * mostPermille;
  draft.line.gradients = [0, ...marks].map((from_m) => ({ from_m, permille: Math.trunc(permille() * 10) / 10 + 0 }));
}

function addLimits(draft: Draft, { lowestKmh }: Terrain): void {
  const { random, vehicle } = draft;
  const stepKmh = random.pick([5, 5, 0.5]);
  const rangeKmh = vehicle.max_speed_kmh + 10 - lowestKmh;
  const kmh = (): number =>
    Math.round((lowestKmh + rangeKmh * Math.sqrt(random.between(0, 1))) / stepKmh) * stepKmh;
  const marks = random.chance(0.2) ? draft.marks(30, 500) : draft.marks(200, 4000);
  draft.line.speed_limits = [0, ...marks].map((from_m) => ({
    from_m,
    kmh: kmh(),
    ...(random.chance(0.1) && { category_kmh: Array.from({ length: random.integer(1, 4) }, kmh) }),
    ...(random.chance(0.2) && { train_length: false }),
  }));
}

function addSignals(draft: Draft, { blockM, overlapM }: Terrain): void {
  for (const direction of ['up', 'down'] satisfies Direction[]) {
    const places = draft.marks(...blockM).filter((atM) => Math.abs(draft.distanceM(atM) - draft.startM) > 30);
    draft.signals.push(...places.map((at_m, index) => ({
      name: `${direction} ${index + 1}`,
      at_m,
      danger_point_m: Number((at_m + (direction === 'up' ? 1 : -1) * draft.spread(...overlapM)).toFixed(3)),
      direction,
    })));
  }
}

export function layLine(draft: Draft, terrain: Terrain): void {
  addGradients(draft, terrain);
  addLimits(draft, terrain);
  addSignals(draft, terrain);
}

/** Most of them clear again, some while the train is still on its way or right over their balises. */
function addStops(draft: Draft): void {
  const { random, events } = draft;
  for (const signal of draft.signalsAhead.filter(() => random.chance(0.45))) {
    signal.aspect = 'stop';
    const clearing = { signal: signal.name, aspect: random.chance(0.1) ? 'auxiliary' : 'proceed' } as const;
    const approach = { at_m: draft.rounded(signal.at_m - draft.sign * random.between(100, 300)), note: 'approach' };
    if (random.chance(0.25)) events.push({ at_m: draft.before(signal, 1500), ...clearing });
    if (random.chance(0.85)) events.push(approach, { after_s: draft.spread(10, 200), ...clearing });
  }
}

export const LINE_INGREDIENTS: readonly Ingredient[] = [
  NETWORK,
  { name: 'stops', chance: 0.85, aims: ['emergency-brake: stop-target', 'service-brake: stop-target'], add: addStops },
  {
    name: 'route-speeds',
    chance: 0.4,
    add: (draft) => draft.signals.filter(() => draft.random.chance(0.4)).forEach((signal) =>
      Object.assign(signal, { route_kmh: draft.random.pick([30, 40, 60]), route_length_m: draft.spread(30, 800, 0) })),
  },
  {
    name: 'temporary-restrictions',
    chance: 0.45,
    aims: ['emergency-brake: speed-target', 'service-brake: speed-target'],
    add: (draft) => {
      const { random } = draft;
      draft.line.temporary_restrictions = draft.marks(300, 8000).map((from_m) => ({
        from_m,
        to_m: Math.ceil(from_m + draft.spread(5, 600)),
        kmh: random.pick([10, 20, 30, 50, random.integer(10, 100)]),
        direction: random.pick(['both', 'both', 'up', 'down']),
        train_length: random.chance(0.8),
      }));
    },
  },
  {
    name: 'signals-return',
    chance: 0.3,
    add: (draft) => draft.signalsAhead.filter(({ aspect }) => aspect === undefined).forEach(({ name, at_m: atM }) => {
      const behindM = draft.vehicle.length_m + draft.spread(1, 200);
      draft.events.push({ at_m: draft.rounded(atM + draft.sign * behindM), signal: name, aspect: 'stop' });
    }),
  },
];
