// What a station in a line file stands for: its tracks, signals and buffer stops, and where its platforms are.
import { signOf, type Direction } from './fields.js';
import {
  DEFAULT_CLEARANCE_M, DEFAULT_OVERLAP_M, MAIN, type SignalEntry, type StationEntry, type TrackEntry,
} from './network-keys.js';

const DEFAULT_ENTRY_M = 100;
const DIRECTIONS: readonly Direction[] = ['up', 'down'];

const numbersOf = ({ tracks = 1 }: StationEntry): number[] => Array.from({ length: tracks }, (_, index) => index + 1);

/** Track 1 is the one that the station lies on. */
export function trackName(station: StationEntry, number: number): string {
  return number === 1 ? (station.track ?? MAIN) : `${station.name} ${number}`;
}

/** Where a train running in `direction` leaves the station, or meets its buffer stops. */
const endM = (station: StationEntry, direction: Direction): number =>
  (direction === 'up' ? station.to_m : station.from_m);

/** The points are a ladder: each track branches from the one before it, at that one's clearance mark. */
function pointsM(station: StationEntry, number: number, direction: Direction): number {
  const inwardsM = station.terminus === direction ? 0 : (number - 2) * (station.clearance_m ?? DEFAULT_CLEARANCE_M);
  return endM(station, direction) - signOf(direction) * inwardsM;
}

/** How far a train may draw up on a track: to its exit signal, its buffer stop, or the end of a halt. */
function usableEndM(station: StationEntry, number: number, direction: Direction): number {
  const { tracks = 1, clearance_m: clearanceM = DEFAULT_CLEARANCE_M } = station;
  const overlapM = station.overlap_m ?? DEFAULT_OVERLAP_M;
  if (tracks === 1 || station.terminus === direction) return endM(station, direction);
  return pointsM(station, Math.min(number + 1, tracks), direction) - signOf(direction) * (clearanceM + overlapM);
}

export function stationTracks(station: StationEntry): TrackEntry[] {
  const { terminus, points_kmh, clearance_m } = station;
  return numbersOf(station).slice(1).map((number) => ({
    name: trackName(station, number),
    from_m: pointsM(station, number, 'down'),
    to_m: pointsM(station, number, 'up'),
    ...(terminus !== 'down' && { leaves: trackName(station, number - 1) }),
    ...(terminus !== 'up' && { joins: trackName(station, number - 1) }),
    ...(points_kmh !== undefined && { points_kmh }),
    ...(clearance_m !== undefined && { clearance_m }),
  }));
}

export function stationSignals(station: StationEntry): SignalEntry[] {
  const { name, terminus, tracks = 1, entry_m: entryM = DEFAULT_ENTRY_M } = station;
  return DIRECTIONS.flatMap((direction) => {
    const opposite = direction === 'up' ? 'down' : 'up';
    const toeM = endM(station, opposite);
    const entry = {
      name: `${name} entry ${direction}`, at_m: toeM - signOf(direction) * entryM, danger_point_m: toeM, direction,
      track: trackName(station, 1),
    };
    const atEnds = numbersOf(station).map((number): SignalEntry => ({
      at_m: usableEndM(station, number, direction), direction, track: trackName(station, number),
      ...(terminus === direction
        ? { name: `${name} buffer stop ${number}`, buffer_stop: true }
        : { name: `${name} exit ${number} ${direction}` }),
    }));
    if (tracks === 1) return terminus === direction ? atEnds : [];
    return terminus === opposite ? atEnds : [entry, ...atEnds];
  });
}

/** For a plate or a chart that has the station's name already: `exit 2` of `Horw exit 2 up`. */
export function shortName(name: string): string {
  return /. (entry|exit \d) (?:up|down)$/.exec(name)?.[1] ?? name;
}

export interface Platform { station: StationEntry; name: string; track: string; fromM: number; toM: number }

export function platformsOf(station: StationEntry): Platform[] {
  return numbersOf(station).map((number) => ({
    station,
    name: `${station.name} ${number}`,
    track: trackName(station, number),
    fromM: Math.max(usableEndM(station, number, 'down'), station.platform?.from_m ?? -Infinity),
    toM: Math.min(usableEndM(station, number, 'up'), station.platform?.to_m ?? Infinity),
  }));
}
