// The signals and buffer stops of a railML file, with what its routes say about them.
import { roundTo } from '../../base/units.js';
import { signOf, type Direction } from '../../railway/fields.js';
import { DEFAULT_OVERLAP_M } from '../../railway/network-keys.js';
import type { Account } from './account.js';
import { distinctNames, onTrack, placed, type Placed, type Row, type Setting } from './rows.js';
import { grouped, least, type Item } from './survey.js';

const SAME_PLACE_M = 1;
const FARTHEST_DISTANT_M = 3000;
const LONGEST_ROUTE_M = 10_000;

export interface PlacedSignal extends Item, Placed {
  direction: Direction;
  keys: {
    kind?: string;
    buffer_stop?: true;
    danger_point_m?: number;
    distant_at_m?: number;
    route_kmh?: number;
    route_length_m?: number;
  };
}

const aheadM = ({ direction, atM }: PlacedSignal, otherM: number): number => signOf(direction) * (otherM - atM);

/** A buffer stop closes the nearer of its edge's loose ends. */
function bufferStopsOf(setting: Setting): PlacedSignal[] {
  return placed(setting.survey.bufferStops, setting).flatMap((stop): PlacedSignal[] => {
    const { edge: { lower, upper }, atM, id, name = id } = stop;
    const [isLowerLoose, isUpperLoose] = [lower.passages.length === 0, upper.passages.length === 0];
    const isUp = isUpperLoose && (!isLowerLoose || upper.atM - atM < atM - lower.atM);
    if ((isLowerLoose || isUpperLoose) && atM !== (isUp ? lower : upper).atM) {
      return [{ ...stop, name: `buffer stop ${name}`, direction: isUp ? 'up' : 'down', keys: { buffer_stop: true } }];
    }
    setting.account.warn('these buffer stops are not at the end of a track, and are left out', id, stop.line);
    return [];
  });
}

function addDistants(distants: PlacedSignal[], mains: PlacedSignal[], account: Account): void {
  const onTracks = grouped(mains, ({ track, direction }) => `${direction} ${track}`);
  for (const distant of distants) {
    const [next] = (onTracks.get(`${distant.direction} ${distant.track}`) ?? [])
      .filter(({ atM }) => aheadM(distant, atM) > 0 && aheadM(distant, atM) <= FARTHEST_DISTANT_M)
      .sort((a, b) => aheadM(distant, a.atM) - aheadM(distant, b.atM));
    if (next && next.keys.distant_at_m === undefined) next.keys.distant_at_m = distant.atM;
    else account.leaveOut('distant signals without a main signal on their track', distant.name ?? distant.id);
  }
}

export function signalsOf(setting: Setting): PlacedSignal[] {
  const { survey, account } = setting;
  const stops = bufferStopsOf(setting);
  const stopsOn = grouped(stops, ({ edge }) => edge);
  const all = placed(survey.signals, setting).map(({ way, kind, ...signal }): PlacedSignal & { isDistant: boolean } =>
    ({ ...signal, direction: (way === 'along') === signal.edge.isTurned ? 'down' : 'up', keys: kind ? { kind } : {} }));
  const mains = all.filter(({ isDistant }) => !isDistant).flatMap((signal) => {
    const near = stopsOn.get(signal.edge) ?? [];
    const facing = near.find(({ direction }) => direction === signal.direction);
    const leftM = facing ? aheadM(signal, facing.atM) : Infinity;
    if (leftM < SAME_PLACE_M || near.some((stop) => aheadM(stop, signal.atM) > 0)) {
      account.leaveOut('signals that stand at or beyond a buffer stop', signal.name ?? signal.id);
      return [];
    }
    return [leftM < DEFAULT_OVERLAP_M ? { ...signal, keys: { ...signal.keys, danger_point_m: facing?.atM } } : signal];
  });
  addDistants(all.filter(({ isDistant }) => isDistant), mains, account);
  const names = distinctNames([...mains, ...stops]);
  return [...mains, ...stops].map((signal, index) => {
    const name = names[index] as string;
    if (name !== (signal.name ?? name)) account.assume('signals that share a name are told apart by their ids', name);
    return { ...signal, name };
  });
}

function leadsTo(entry: PlacedSignal, exit: Placed): boolean {
  const isUp = entry.direction === 'up';
  const reached = new Set([entry.edge]);
  for (const { lower, upper } of reached) {
    if (aheadM(entry, exit.atM) < aheadM(entry, (isUp ? upper : lower).atM)) continue;
    for (const next of isUp ? upper.above : lower.below) reached.add(next);
  }
  return reached.has(exit.edge) && aheadM(entry, exit.atM) > 0;
}

/** The model has every route that the tracks allow. Those of the file add their speeds and danger points. */
export function addRoutes(signals: readonly PlacedSignal[], setting: Setting): number {
  const { survey, placing, account } = setting;
  const byId = grouped(signals, ({ id }) => id);
  const places = new Map(placed([...survey.signals, ...survey.bufferStops], setting).map((item) => [item.id, item]));
  return survey.routes.filter((route) => {
    const end = places.get(route.exit ?? '');
    const entry = end && byId.get(route.entry ?? '')?.find((signal) => leadsTo(signal, end));
    if (!entry) account.leaveOut('routes that do not lead from a main signal to a signal or buffer stop', route.name);
    if (entry && route.kmh !== undefined) {
      account.assume('the lowest speed of the routes from a signal holds for each, up to its end', entry.name);
      entry.keys.route_kmh = least([entry.keys.route_kmh, route.kmh]);
      const lengthM = Math.max(entry.keys.route_length_m ?? 1, aheadM(entry, end.atM));
      entry.keys.route_length_m = Math.min(LONGEST_ROUTE_M, roundTo(lengthM, 3));
    }
    const exit = byId.get(route.exit ?? '')?.find(({ direction }) => direction === (entry?.direction ?? direction));
    if (!exit || exit.keys.buffer_stop) return entry;
    const placesM = placed(route.dangerPoints.filter((point) => typeof point !== 'number'), setting)
      .map(({ atM }) => atM);
    const overlapM = least([
      ...route.dangerPoints.filter((point) => typeof point === 'number'),
      ...[...placesM, exit.keys.danger_point_m ?? NaN].map((atM) => aheadM(exit, atM)),
    ].filter((distanceM) => distanceM >= 0));
    if (overlapM !== undefined) {
      const dangerPointM = roundTo(exit.atM + signOf(exit.direction) * overlapM, 3);
      exit.keys.danger_point_m = Math.min(Math.max(dangerPointM, 0), placing.lengthM);
    }
    return entry;
  }).length;
}

export const signalRow = ({ name, atM, direction, track, keys, line }: PlacedSignal): Row =>
  ({ sourceLine: line, name, at_m: atM, direction, ...onTrack(track), ...keys });
