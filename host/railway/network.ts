// The graph of a line: tracks, the points between them, and the sections into which the points cut them.
// All tracks count in the line's positions, so a train that runs up stays running up whichever way it takes.
import { signOf, type Direction } from './fields.js';
import { DEFAULT_CLEARANCE_M, DEFAULT_POINTS_KMH, MAIN, type Layout, type TrackEntry } from './network-keys.js';

export interface Track {
  name: string;
  /** A buffer stop ends it. */
  fromM: number;
  toM: number;
  /** The main track has none. */
  entry: TrackEntry | undefined;
  /** By position. */
  points: Points[];
  sections: Section[];
}

export interface Points {
  /** The toe. */
  atM: number;
  /** The track that runs straight through, and the one that begins or ends here. */
  through: Track;
  branch: Track;
  /** For trains running this way they are facing points, which choose between the two tracks. */
  facing: Direction;
  clearanceMarkM: number;
  /** Over the diverging leg, between the toe and the clearance mark. */
  kmh: number;
}

/** Track without points inside it. */
export interface Section {
  /** Its place in `Network.sections`. */
  index: number;
  track: Track;
  fromM: number;
  toM: number;
  /** Where a train can go on in each direction, the straight way first. None at an end. */
  next: Record<Direction, Section[]>;
}

export interface Network {
  /** The main track first. */
  tracks: ReadonlyMap<string, Track>;
  /** Both by position. */
  points: readonly Points[];
  sections: readonly Section[];
}

export function tracksOf({ length_m: lengthM, tracks: entries = [], signals }: Layout): Map<string, Track> {
  const tracks = new Map<string, Track>();
  for (const entry of [undefined, ...entries]) {
    const { name, from_m: fromM, to_m: toM } = entry ?? { name: MAIN, from_m: 0, to_m: lengthM };
    if (!tracks.has(name)) tracks.set(name, { name, fromM, toM, entry, points: [], sections: [] });
  }
  for (const { track: name = MAIN, at_m: atM, direction, buffer_stop: isBufferStop } of signals) {
    const track = isBufferStop ? tracks.get(name) : undefined;
    if (track && direction === 'up') track.toM = Math.min(track.toM, atM);
    if (track && direction === 'down') track.fromM = Math.max(track.fromM, atM);
  }
  return tracks;
}

function layPoints(tracks: ReadonlyMap<string, Track>): Points[] {
  const points = [...tracks.values()].flatMap((branch) => (['up', 'down'] as const).flatMap((facing): Points[] => {
    const { entry } = branch;
    const through = tracks.get((facing === 'up' ? entry?.leaves : entry?.joins) ?? '');
    if (!entry || !through) return [];
    const atM = facing === 'up' ? entry.from_m : entry.to_m;
    const clearanceM = Math.min(entry.clearance_m ?? DEFAULT_CLEARANCE_M, entry.to_m - entry.from_m);
    const kmh = entry.points_kmh ?? DEFAULT_POINTS_KMH;
    return [{ atM, through, branch, facing, clearanceMarkM: atM + signOf(facing) * clearanceM, kmh }];
  })).sort((a, b) => a.atM - b.atM);
  for (const one of points) for (const track of [one.through, one.branch]) track.points.push(one);
  return points;
}

/** The sections that meet at each place where a track is cut, under the name of the track that runs through. */
function joinSections(sections: readonly Section[]): void {
  const node = ({ track: { name, entry, fromM, toM } }: Section, atM: number): string =>
    `${atM} ${(atM === fromM ? entry?.leaves : atM === toM ? entry?.joins : undefined) ?? name}`;
  const beginning = new Map<string, Section[]>();
  for (const section of sections) {
    const key = node(section, section.fromM);
    beginning.set(key, [...(beginning.get(key) ?? []), section]);
  }
  for (const lower of sections) {
    for (const upper of beginning.get(node(lower, lower.toM)) ?? []) {
      const add = lower.track === upper.track ? 'unshift' : 'push';
      lower.next.up[add](upper);
      upper.next.down[add](lower);
    }
  }
}

/** For a layout that has passed the checks of the line's schema. */
export function buildNetwork(layout: Layout): Network {
  const tracks = tracksOf(layout);
  const points = layPoints(tracks);
  for (const track of tracks.values()) {
    const cuts = [...new Set([track.fromM, ...track.points.map(({ atM }) => atM), track.toM])];
    track.sections = cuts.slice(1).map((toM, index) =>
      ({ index: 0, track, fromM: cuts[index] as number, toM, next: { up: [], down: [] } }));
  }
  const sections = [...tracks.values()].flatMap((track) => track.sections).sort((a, b) => a.fromM - b.fromM);
  sections.forEach((section, index) => (section.index = index));
  joinSections(sections);
  return { tracks, points, sections };
}

/** The section of a track that a train running in `direction` is on when it gets to `atM`. */
export function sectionAt({ sections }: Track, atM: number, direction: Direction = 'up'): Section {
  const found = direction === 'up'
    ? sections.find(({ toM }) => toM >= atM)
    : sections.findLast(({ fromM }) => fromM <= atM);
  return found ?? (sections.at(direction === 'up' ? -1 : 0) as Section);
}
