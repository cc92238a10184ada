// Stations, sidings, branches and termini for a random line, and the train's way through them.
import type { Direction } from '../../../railway/fields.js';
import { DEFAULT_CLEARANCE_M, type StationEntry } from '../../../railway/network-keys.js';
import { stationSignals, trackName } from '../../../railway/stations.js';
import type { Draft, Ingredient } from './draft.js';
import { holdablePermille } from './vehicles.js';

/** Nothing else stands this close to a station or to points. */
const CLEAR_M = 320;
/** Track that ends at a buffer stop is nearly level, as on a real railway. */
const BUFFER_STOP_PERMILLE = 10;
const POINTS_KMH = [20, 30, 40, 40, 60];

/** Counted from the end of the line that the train starts at. */
interface Plot { fromM: number; toM: number }

const spanOf = (draft: Draft, { fromM, toM }: Plot): { from_m: number; to_m: number } => {
  const endsM = [draft.positionM(fromM), draft.positionM(toM)];
  return { from_m: Math.min(...endsM), to_m: Math.max(...endsM) };
};

/** Takes the open line's signals off a plot. False if something else needs the place. */
function clear(draft: Draft, { fromM, toM }: Plot): boolean {
  const isNear = (atM: number): boolean =>
    draft.distanceM(atM) > fromM - CLEAR_M && draft.distanceM(atM) < toM + CLEAR_M;
  if (draft.reservedM.some(isNear)) return false;
  draft.signals.splice(0, Infinity, ...draft.signals.filter(({ at_m }) => !isNear(at_m)));
  return true;
}

function levelOut({ line }: Draft, { from_m: fromM, to_m: toM }: StationEntry): void {
  line.gradients?.forEach((row, index, rows) => {
    if (row.from_m > toM || (rows[index + 1]?.from_m ?? Infinity) < fromM) return;
    row.permille = Math.max(-BUFFER_STOP_PERMILLE, Math.min(BUFFER_STOP_PERMILLE, row.permille));
  });
}

/** Mostly before the run, and else on the way, when the points may already be held. */
function setRoute(draft: Draft, name: string, beforeM: number): void {
  const { random, scenario, events } = draft;
  if (random.chance(0.6)) scenario.route = [...scenario.route ?? [], name];
  else events.push({ at_m: draft.positionM(random.between(draft.startM + 1, beforeM)), route: [name] });
}

/** Its signals are listed, so that other ingredients can change them. Returns where it ends. */
function addStation(draft: Draft, fromM: number, terminus?: Direction): number {
  const { random, line, scenario, vehicle } = draft;
  const [tracks, overlap_m] = [random.pick([1, 2, 2, 2, 3]), draft.spread(20, 120, 0)];
  const lengthM = vehicle.length_m + 2 * ((tracks - 1) * DEFAULT_CLEARANCE_M + overlap_m) + draft.spread(30, 300, 0);
  const plot = terminus ? { fromM: line.length_m - lengthM, toM: line.length_m } : { fromM, toM: fromM + lengthM };
  const hasRoom = plot.fromM >= fromM && (terminus !== undefined || plot.toM < line.length_m - CLEAR_M);
  if (!hasRoom || !clear(draft, plot)) return fromM;
  const name = `S${(line.stations?.length ?? 0) + 1}`;
  const points_kmh = random.pick(POINTS_KMH);
  const station: StationEntry = { name, ...spanOf(draft, plot), tracks, overlap_m, points_kmh };
  if (terminus) levelOut(draft, Object.assign(station, { terminus }));
  line.stations = [...line.stations ?? [], station];
  const taken = random.integer(1, tracks);
  for (const place of stationSignals(station).filter(({ buffer_stop }) => !buffer_stop)) {
    const sign = place.direction === 'up' ? 1 : -1;
    const signal = { danger_point_m: Number((place.at_m + sign * overlap_m).toFixed(3)), ...place };
    draft.signals.push(signal);
    if (place.danger_point_m === undefined && place.track !== trackName(station, taken)) draft.bypassed.add(signal);
  }
  if (taken > 1) setRoute(draft, `${name} ${taken}`, plot.fromM);
  if (tracks > 1 && random.chance(0.5)) {
    const route = [`${name} ${random.integer(1, tracks)}`];
    draft.events.push({ at_m: draft.positionM(line.length_m), trip: 2, route });
  }
  const stop = { station: name, dwell_s: draft.spread(1, 60, 0) };
  if (random.chance(0.4)) scenario.stops = [...scenario.stops ?? [], stop];
  return plot.toM;
}

/** A siding with a buffer stop, or a branch with a gradient of its own. Its points are facing or trailing. */
function addTurnout(draft: Draft, fromM: number): number {
  const { random, line, vehicle } = draft;
  const plot = { fromM, toM: fromM + vehicle.length_m + draft.spread(60, 800, 0) };
  if (plot.toM > line.length_m - CLEAR_M || !clear(draft, plot)) return fromM;
  const name = `T${(line.tracks?.length ?? 0) + 1}`;
  const [isFacing, open] = [random.chance(0.7), random.chance(0.3)];
  const mostPermille = Math.min(open ? 35 : BUFFER_STOP_PERMILLE, holdablePermille(vehicle.brake_models));
  line.tracks = [...line.tracks ?? [], {
    name, ...spanOf(draft, plot), [isFacing === (draft.sign === 1) ? 'leaves' : 'joins']: 'main', open,
    points_kmh: random.pick(POINTS_KMH),
    gradients: [{ from_m: 0, permille: Math.trunc(random.between(-1, 1) * mostPermille) + 0 }],
  }];
  if (isFacing && random.chance(0.4)) setRoute(draft, name, fromM);
  return plot.toM;
}

function addNetwork(draft: Draft): void {
  const { random, line } = draft;
  const endsInTerminus = random.chance(0.5);
  let builtToM = draft.startM;
  for (let atM = builtToM + CLEAR_M; atM < line.length_m * (endsInTerminus ? 0.6 : 1);) {
    const toM = random.chance(0.7) ? addStation(draft, Math.round(atM)) : addTurnout(draft, Math.round(atM));
    if (toM > atM + 1) builtToM = toM;
    atM = toM + CLEAR_M + draft.spread(10, 2500);
  }
  if (endsInTerminus) addStation(draft, builtToM + CLEAR_M, draft.direction);
}

export const NETWORK: Ingredient = { name: 'network', chance: 0.3, aims: ['track: repositioned'], add: addNetwork };
