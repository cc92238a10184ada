// The platforms that a path runs past.
import type { StationEntry } from './network-keys.js';
import { sectionOn, type Path } from './path.js';
import { platformsOf, type Platform } from './stations.js';

/** A listed track that keeps this close to a station is one of its tracks, and not a branch that passes it by. */
const STATION_AREA_M = 500;

function platformOf(path: Path, station: StationEntry): Platform | undefined {
  const platforms = platformsOf(station);
  const trackAt = ({ fromM, toM }: Platform): ReturnType<typeof sectionOn> => sectionOn(path, (fromM + toM) / 2);
  const own = platforms.find((platform) => trackAt(platform).track.name === platform.track);
  const platform = own ?? (platforms[0] as Platform);
  const { track } = trackAt(platform);
  const isInStation = track.fromM >= station.from_m - STATION_AREA_M && track.toM <= station.to_m + STATION_AREA_M;
  const [fromM, toM] = [Math.max(platform.fromM, path.fromM), Math.min(platform.toM, path.toM)];
  if (toM <= fromM || !(own ?? isInStation)) return undefined;
  return { ...platform, fromM, toM, ...(!own && { name: track.name, track: track.name }) };
}

const known = new WeakMap<Path, Platform[]>();

/** One for each station on the path, by position. */
export function platformsOn(path: Path): readonly Platform[] {
  const platforms = known.get(path) ??
    (path.line.stations ?? []).flatMap((station) => platformOf(path, station) ?? []).sort((a, b) => a.fromM - b.fromM);
  known.set(path, platforms);
  return platforms;
}
