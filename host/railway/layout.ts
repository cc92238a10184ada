// Completes a line that has been read, and refuses a layout that is no railway. Afterwards `tracks` and `signals` hold
// everything, also what the stations stand for. Completing a line again changes nothing.
import type { z } from 'zod';
import { refuse, signOf } from './fields.js';
import {
  MAIN, MOST_TRACKS, type Layout, type SignalEntry, type StationEntry, type TrackEntry,
} from './network-keys.js';
import { buildNetwork, tracksOf, type Network, type Track } from './network.js';
import { platformsOf, stationSignals, stationTracks } from './stations.js';

/** Points further beyond a signal than this are not what it protects. */
const PROTECTED_M = 300;

type Refuse = (path: (string | number)[], message: string) => void;

/** What the file lists under a name replaces what a station would make of that name. */
function withOthers<T extends { name: string }>(listed: readonly T[], others: readonly T[]): T[] {
  const names = new Set(listed.map(({ name }) => name));
  return [...listed, ...others.filter(({ name }) => !names.has(name))];
}

function bufferStopsOf(entry: TrackEntry, signals: readonly SignalEntry[]): SignalEntry[] {
  const { name, from_m, to_m, leaves, joins, open } = entry;
  const ends = [
    { direction: 'down', at_m: from_m, other: leaves }, { direction: 'up', at_m: to_m, other: joins },
  ] as const;
  const loose = open ? [] : ends.filter(({ other }) => other === undefined);
  return loose
    .filter(({ direction }) => !signals.some((one) => one.track === name && one.direction === direction))
    .map(({ direction, at_m }) => ({
      name: `${name} buffer stop${loose.length > 1 ? ` ${direction}` : ''}`,
      at_m, direction, track: name, buffer_stop: true,
    }));
}

/** `make` gives a signal its other keys: those of its station, or else the defaults. */
export function withStations<Line extends Layout>(
  line: Line, make: (signal: SignalEntry, station?: NonNullable<Line['stations']>[number]) => SignalEntry,
): Line {
  const stations: NonNullable<Line['stations']> = line.stations ?? [];
  if (stations.length === 0 && !line.tracks) return line;
  const tracks = withOthers(line.tracks ?? [], stations.flatMap(stationTracks));
  const signals = withOthers(line.signals, stations.flatMap((station) =>
    stationSignals(station).map((signal) => make(signal, signal.buffer_stop ? undefined : station))));
  const listedStops = signals.filter(({ buffer_stop }) => buffer_stop);
  const bufferStops = tracks.flatMap((entry) => bufferStopsOf(entry, listedStops)).map((signal) => make(signal));
  return { ...line, tracks, signals: [...signals, ...bufferStops] };
}

/** The clearance mark of trailing points, or the toe of facing ones, unless another signal stands before them. */
function fouledM(network: Network, signal: SignalEntry, others: readonly SignalEntry[]): number | undefined {
  const { at_m: atM, direction, track = MAIN } = signal;
  const aheadM = (placeM: number): number => signOf(direction) * (placeM - atM);
  const distancesM = (network.tracks.get(track)?.points ?? [])
    .filter((points) => aheadM(points.atM) >= 0 && (points.facing !== direction || points.through.name === track))
    .map((points) => Math.max(0, aheadM(points.facing === direction ? points.atM : points.clearanceMarkM)));
  const nearestM = Math.min(...distancesM);
  const isProtected = nearestM <= PROTECTED_M && !others.some((other) => (other.track ?? MAIN) === track &&
    other.direction === direction && aheadM(other.at_m) > 0 && aheadM(other.at_m) <= nearestM);
  return isProtected ? atM + signOf(direction) * nearestM : undefined;
}

export function withDangerPoints<Line extends Layout>(line: Line): Line {
  if (!line.tracks?.length && !line.signals.some(({ buffer_stop }) => buffer_stop)) return line;
  const network = buildNetwork(line);
  const signals = line.signals.map((signal) => {
    if (signal.buffer_stop) return { ...signal, aspect: 'stop', danger_point_m: signal.at_m };
    const dangerPointM = signal.danger_point_m ?? fouledM(network, signal, line.signals);
    return dangerPointM === undefined ? signal : { ...signal, danger_point_m: dangerPointM };
  });
  return { ...line, signals };
}

const extent = ({ name, fromM, toM }: Track): string => `track "${name}" (${fromM} to ${toM} m)`;

/** Why something cannot lie at this place of this track, if it cannot. */
export function misplacement(tracks: ReadonlyMap<string, Track>, name: string, atM: number): string | undefined {
  const track = tracks.get(name);
  if (!track) return `the line has no track "${name}"`;
  return atM < track.fromM || atM > track.toM ? `${atM} m is off ${extent(track)}` : undefined;
}

function checkTrack(entry: TrackEntry, tracks: ReadonlyMap<string, Track>, lengthM: number, say: Refuse): void {
  const own = tracks.get(entry.name) as Track;
  if (own.entry !== entry) return say(['name'], `"${entry.name}" is the name of another track`);
  if (entry.from_m < 0 || entry.to_m > lengthM) say([], `track "${entry.name}" is off the line (0 to ${lengthM} m)`);
  for (const [key, atM, ownM] of [['leaves', entry.from_m, own.fromM], ['joins', entry.to_m, own.toM]] as const) {
    const name = entry[key];
    const other = name === undefined ? undefined : tracks.get(name);
    if (name === undefined) continue;
    if (!other) say([key], `the line has no track "${name}"`);
    else if (atM <= other.fromM || atM >= other.toM) say([key], `points at ${atM} m must lie inside ${extent(other)}`);
    else if (ownM !== atM) say([key], `a buffer stop at ${ownM} m cuts track "${entry.name}" off from these points`);
  }
}

function checkStation(station: StationEntry, tracks: ReadonlyMap<string, Track>, say: Refuse): void {
  const [cause] = [station.from_m, station.to_m]
    .flatMap((atM) => misplacement(tracks, station.track ?? MAIN, atM) ?? []);
  if (cause) return say([], cause);
  const outside = stationSignals(station).find(({ track = MAIN, at_m }) => misplacement(tracks, track, at_m));
  if (platformsOf({ ...station, platform: undefined }).some(({ fromM, toM }) => toM <= fromM)) {
    say([], 'has no room between its exit signals; make it longer, or lessen overlap_m or clearance_m');
  } else if (platformsOf(station).some(({ fromM, toM }) => toM <= fromM)) {
    say(['platform'], 'does not lie between the exit signals');
  } else if (outside) {
    say([], `its signal "${outside.name}" at ${outside.at_m} m is off the track; lessen entry_m, or set terminus`);
  }
}

/** A fault in what a station stands for is told of the station, since the file has nothing else to point at. */
export function checkLayout(line: Layout, context: z.RefinementCtx): void {
  const { stations = [], tracks: entries = [] } = line;
  if (entries.length > MOST_TRACKS) return refuse(context, ['tracks'], `a line has at most ${MOST_TRACKS} tracks`);
  const tracks = tracksOf(line);
  const issuesBefore = context.issues.length;
  const below = (...start: (string | number)[]): Refuse =>
    (path, message) => refuse(context, [...start, ...path], message);
  stations.forEach((station, index) => {
    const isFirst = stations.findIndex(({ name }) => name === station.name) === index;
    if (isFirst) checkStation(station, tracks, below('stations', index));
    else refuse(context, ['stations', index, 'name'], `"${station.name}" is the name of another station`);
  });
  if (context.issues.length > issuesBefore) return;
  entries.forEach((entry, index) => checkTrack(entry, tracks, line.length_m, below('tracks', index)));
  line.signals.forEach(({ track = MAIN, at_m: atM, buffer_stop: isBufferStop }, index) => {
    const own = tracks.get(track);
    const cause = isBufferStop && own && own.toM <= own.fromM
      ? `this buffer stop leaves nothing of track "${track}"; \`direction\` is that of the trains that run into it`
      : misplacement(tracks, track, atM);
    if (cause) refuse(context, ['signals', index, own ? 'at_m' : 'track'], cause);
  });
}
