// A path as a line of one track, which is all that trackside, driver and judge need to know of it.
import type { Line } from './line.js';
import type { Points, Track } from './network.js';
import { mainPath, networkOf, runsOver, type Path } from './path.js';

type SpeedRow = Line['speed_limits'][number];
type Table = 'gradients' | 'speed_limits' | 'rack_sections';
interface Stretch<Rows> { fromM: number; toM: number; rows: Rows }

/** No vehicle is faster, so this stands for "no limit" beside the limits of points. */
export const NO_LIMIT_KMH = 400;
const UNLIMITED: SpeedRow = { from_m: 0, kmh: NO_LIMIT_KMH, train_length: false };
const LEVEL = { from_m: 0, permille: 0 };

function tableOf<Key extends Table>(line: Line, track: Track, key: Key): Line[Key] {
  const { tracks } = networkOf(line);
  const asked = new Set<Track>();
  for (let one: Track | undefined = track; one?.entry && !asked.has(one);) {
    const rows = one.entry[key];
    if (rows) return rows as Line[Key];
    asked.add(one);
    one = tracks.get(one.entry.leaves ?? one.entry.joins ?? '');
  }
  return line[key];
}

/** The parts of a path over which one table holds. The first and the last have no end. */
function stretches<Key extends Table>({ line, sections }: Path, key: Key): Stretch<Line[Key]>[] {
  const all = sections.map(({ track, fromM }) => ({ fromM, rows: tableOf(line, track, key) }));
  return all.filter(({ rows }, index) => rows !== all[index - 1]?.rows).map(({ fromM, rows }, index, kept) =>
    ({ rows, fromM: index === 0 ? -Infinity : fromM, toM: kept[index + 1]?.fromM ?? Infinity }));
}

/** Joins tables whose rows each hold up to the next. `otherwise` stands for an empty one. */
function spliced<Row extends { from_m: number }>(parts: Stretch<Row[]>[], otherwise: Row): Row[] {
  if (parts.length === 1) return parts[0]?.rows ?? [];
  return parts.flatMap(({ fromM, toM, rows }) => {
    const first = rows.findLast(({ from_m }) => from_m <= fromM) ?? rows[0] ?? otherwise;
    const later = rows.filter((row) => row !== first && row.from_m > fromM && row.from_m < toM);
    return [{ ...first, from_m: fromM > -Infinity ? fromM : Math.min(first.from_m, toM - 1) }, ...later];
  });
}

function splicedRacks(parts: Stretch<Line['rack_sections']>[]): Line['rack_sections'] {
  return parts.flatMap(({ fromM, toM, rows }) => rows.filter(({ from_m, to_m }) => to_m > fromM && from_m < toM)
    .map((row) => ({ ...row, from_m: Math.max(row.from_m, fromM), to_m: Math.min(row.to_m, toM) })));
}

/** The points that the path takes by their diverging leg. */
export function divergingPoints({ line, sections }: Path): Points[] {
  const taken = new Set(sections);
  return networkOf(line).points.filter(({ branch, facing }) => {
    const leg = branch.sections.at(facing === 'up' ? 0 : -1);
    return leg !== undefined && taken.has(leg);
  });
}

function withLimitsOfPoints(rows: SpeedRow[], points: readonly Points[]): SpeedRow[] {
  if (points.length === 0) return rows;
  const legs = points.map(({ atM, clearanceMarkM: markM, kmh }) =>
    ({ fromM: Math.min(atM, markM), toM: Math.max(atM, markM), kmh }));
  const cutsM = [...rows.map(({ from_m }) => from_m), ...legs.flatMap(({ fromM, toM }) => [fromM, toM])]
    .sort((a, b) => a - b);
  let index = 0;
  const cut = [...new Set([(cutsM[0] as number) - 1, ...cutsM])].map((from_m) => {
    while ((rows[index + 1]?.from_m ?? Infinity) <= from_m) index++;
    const kmh = Math.min(...legs.filter(({ fromM, toM }) => fromM <= from_m && from_m < toM).map((leg) => leg.kmh));
    const row = rows[index] ?? UNLIMITED;
    const highestKmh = Math.max(row.kmh, row.down_kmh ?? 0, ...(row.category_kmh ?? []));
    return { from_m, row, kmh: kmh < highestKmh ? kmh : Infinity };
  });
  return cut.filter(({ row, kmh }, at) => row !== cut[at - 1]?.row || kmh !== cut[at - 1]?.kmh)
    .map(({ from_m, row, kmh }) => ({
      from_m,
      kmh: Math.min(row.kmh, kmh),
      category_kmh: row.category_kmh?.map((own) => Math.min(own, kmh)),
      down_kmh: row.down_kmh && Math.min(row.down_kmh, kmh),
      train_length: row.train_length || kmh < Infinity,
    }));
}

const flatLines = new WeakMap<Path, Line>();
const paths = new WeakMap<Line, Path>();

/**
 * The line with only the signals, gradients, limits and racks of this path; the limits include those of its points.
 * The signals are the same objects as in the whole line. A line of one track is its own flat line.
 */
export function flatLine(path: Path): Line {
  const { line } = path;
  const flat = flatLines.get(path) ?? (!line.tracks?.length ? line : {
    ...line,
    signals: line.signals.filter((signal) => runsOver(path, signal)),
    gradients: spliced(stretches(path, 'gradients'), LEVEL),
    speed_limits: withLimitsOfPoints(spliced(stretches(path, 'speed_limits'), UNLIMITED), divergingPoints(path)),
    rack_sections: splicedRacks(stretches(path, 'rack_sections')),
  });
  flatLines.set(path, flat);
  paths.set(flat, path);
  return flat;
}

/** The path that a flat line was made from. For a whole line, that with all points straight. */
export function pathOf(line: Line): Path {
  return paths.get(line) ?? mainPath(line);
}
