// A path: one way through the network from end to end, as the points lie. A run is always on one.
import type { Line, Signal } from './line.js';
import { MAIN } from './network-keys.js';
import { buildNetwork, sectionAt, type Network, type Points, type Section } from './network.js';
import { platformsOf } from './stations.js';

export interface Path {
  /** The whole line, with all its tracks. */
  line: Line;
  /** By position, without gaps. */
  sections: readonly Section[];
  fromM: number;
  toM: number;
}

const networks = new WeakMap<Line, { network: Network; paths: Map<string, Path>; main?: Path }>();

function known(line: Line): NonNullable<ReturnType<typeof networks.get>> {
  const entry = networks.get(line) ?? { network: buildNetwork(line), paths: new Map() };
  networks.set(line, entry);
  return entry;
}

/** Made once for each line, which must not be changed afterwards. */
export const networkOf = (line: Line): Network => known(line).network;

/**
 * The path with the most of the wanted sections. Each list counts for more than all those after it. Elsewhere it
 * changes tracks as seldom as it can, and keeps to the main one. The same way gives the same object.
 */
export function pathOver(line: Line, ...wanted: Iterable<Section>[]): Path {
  const { network: { sections }, paths } = known(line);
  // One entry for each list, then for changes of track and for leaving the main one. The first that differs decides.
  type Worth = number[];
  const lists = wanted.map((list) => new Set(list));
  const best: { worth: Worth; before: Section | undefined }[] = [];
  const worthTo = ({ index }: Section): Worth => best[index]?.worth ?? [];
  const isMore = (one: Worth, other: Worth): boolean =>
    (one.map((own, rank) => own - (other[rank] as number)).find((difference) => difference !== 0) ?? 0) > 0;
  const bestOf = (all: readonly Section[], worth: (one: Section) => Worth): Section | undefined =>
    all.reduce<Section | undefined>((most, one) => (!most || isMore(worth(one), worth(most)) ? one : most), undefined);
  for (const section of sections) {
    const via = (lower: Section | undefined): Worth => [
      ...lists.map((list) => Number(list.has(section))),
      lower && lower.track !== section.track ? -1 : 0,
      section.track.name === MAIN ? 0 : -1,
    ].map((own, rank) => own + ((lower && worthTo(lower)[rank]) ?? 0));
    const before = bestOf(section.next.down, via);
    best.push({ worth: via(before), before });
  }
  const chosen: Section[] = [];
  const last = bestOf(sections.filter(({ next }) => next.up.length === 0), worthTo);
  for (let section = last; section; section = best[section.index]?.before) chosen.push(section);
  chosen.reverse();
  const key = chosen.map(({ index }) => index).join();
  const path = paths.get(key) ??
    { line, sections: chosen, fromM: (chosen[0] as Section).fromM, toM: (last as Section).toM };
  paths.set(key, path);
  return path;
}

/** With all points straight. */
export const mainPath = (line: Line): Path => (known(line).main ??= pathOver(line));

/** Beyond the ends of the path, its first or last section. */
export function sectionOn({ sections }: Path, atM: number): Section {
  return sections.find(({ toM }) => toM > atM) ?? (sections.at(-1) as Section);
}

const sectionsByTrack = new WeakMap<Path, Map<string, Section[]>>();

/** Whether the path runs over this place of this track. The main track goes on beyond the ends of the line. */
export function runsOver(path: Path, { track = MAIN, at_m: atM }: Pick<Signal, 'track' | 'at_m'>): boolean {
  let byTrack = sectionsByTrack.get(path);
  if (!byTrack) {
    sectionsByTrack.set(path, (byTrack = new Map<string, Section[]>()));
    for (const section of path.sections) {
      if (!byTrack.get(section.track.name)?.push(section)) byTrack.set(section.track.name, [section]);
    }
  }
  const onLineM = Math.min(Math.max(atM, 0), path.line.length_m);
  return byTrack.get(track)?.some(({ fromM, toM }) => fromM <= onLineM && onLineM <= toM) ?? false;
}

/** The points that the path runs over, by either leg. */
export function pointsOn(path: Path): Points[] {
  return networkOf(path.line).points.filter(({ through, atM }) => runsOver(path, { track: through.name, at_m: atM }));
}

/** The sections that a name in a route asks for: a station's track, any other track, a station, or a signal. */
export function sectionsNamed(line: Line, name: string): Section[] | undefined {
  const { tracks } = networkOf(line);
  const platforms = (line.stations ?? []).flatMap(platformsOf);
  const platform = platforms.find((one) => one.name === name) ??
    (tracks.has(name) ? undefined : platforms.find(({ station }) => station.name === name));
  const signal = platform ?? tracks.get(name) ? undefined : line.signals.find((one) => one.name === name);
  const track = tracks.get(platform?.track ?? (signal ? (signal.track ?? MAIN) : name));
  if (track && platform) return [sectionAt(track, (platform.fromM + platform.toM) / 2)];
  return track && signal ? [sectionAt(track, signal.at_m, signal.direction)] : track?.sections;
}
