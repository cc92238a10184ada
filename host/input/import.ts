// Lines from other tools: railML, and the profiles of a TTOBench track or a railtoolkit running path.
import { z } from 'zod';
import { roundTo } from '../base/units.js';
import type { XmlElement } from '../files/xml.js';
import { speedKmh, text } from '../railway/fields.js';
import { positionsAt, stretchesOf, type Kilometres } from '../railway/kilometres.js';
import { isRailml, railmlLine } from './railml/line.js';
import { quoted, readNumber } from './scalars.js';
import {
  child, listAt, mappingAt, refuseAt, scalarAt, type Mapping, type Place, type Remark, type Tree,
} from './tree.js';

export const importOptions = z.strictObject({
  file: text.describe('A path from this file'),
  via: text.optional().describe('railML: the name or id of a track or line that the main track is to run over'),
  balises: z.boolean().optional()
    .describe("railML: use the file's balise groups; left out: if more than half of its signals have one"),
});
export type ImportOptions = Partial<z.infer<typeof importOptions>>;

const UNITS: Record<'position' | 'velocity' | 'slope', Record<string, number>> = {
  position: { m: 1, km: 1000 },
  velocity: { 'km/h': 1, 'm/s': 3.6 },
  slope: { permil: 1, permille: 1, '‰': 1, percent: 10, '%': 10 },
};

interface Step {
  place: Place;
  fromM: number;
  value: number;
}

interface Profile {
  place: Place;
  name: Tree | undefined;
  startM: number;
  endM: number;
  gradients: Step[];
  speeds: Step[];
  remarks: Remark[];
}

function numberAt(parent: Tree, key: string | number, what: string): number {
  const tree = child(parent, key) ?? refuseAt(parent, `the ${what} is missing`);
  const value = tree.kind === 'scalar' ? readNumber(tree) : undefined;
  if (typeof value === 'object') refuseAt(tree, value.doubt);
  return value !== undefined && Number.isFinite(value) ? value : refuseAt(tree, `the ${what} must be a number`);
}

function rowsAt(parent: Tree, key: string): Tree[] {
  const tree = child(parent, key);
  return tree?.kind === 'list' && tree.items.length > 0
    ? tree.items
    : refuseAt(tree ?? parent, `"${key}" must be a list with entries`);
}

function scaleOf(unit: Tree | undefined, quantity: keyof typeof UNITS): number {
  if (!unit) return 1;
  const name = unit.kind === 'scalar' ? unit.text.trim().toLowerCase() : '';
  const scale = Object.entries(UNITS[quantity]).find(([known]) => known === name)?.[1];
  return (
    scale ?? refuseAt(unit, `unknown unit ${quoted(name)}; expected one of ${Object.keys(UNITS[quantity]).join(', ')}`)
  );
}

/** Rows of no length and rows that change nothing are left out. */
function stepList(place: Place, steps: Step[], key: string): Tree {
  return listAt(
    place,
    steps
      .filter(({ fromM }, index) => fromM !== steps[index + 1]?.fromM)
      .filter(
        ({ fromM, value }, index, kept) =>
          value !== kept[index - 1]?.value || fromM < (kept[index - 1]?.fromM ?? fromM),
      )
      .map(({ place: row, fromM, value }) =>
        mappingAt(row, [
          ['from_m', scalarAt(row, roundTo(fromM, 6))],
          [key, scalarAt(row, roundTo(value, 6))],
        ]),
      ),
  );
}

/** Positions that begin above 0 are the railway's kilometres, if the line's `start_km` is among or before them. */
function placing({ place, startM, endM }: Profile, line: Kilometres): (atM: number) => number {
  if (startM <= 0 || line.start_km === undefined || 1000 * line.start_km >= endM) return (atM) => atM;
  const stretches = stretchesOf(line);
  return (atM) => {
    const [onLineM, otherM] = positionsAt(stretches, atM / 1000);
    if (onLineM !== undefined && otherM === undefined) return onLineM;
    return refuseAt(place, `km ${atM / 1000} is skipped or counted twice by the line's km_jumps`);
  };
}

function lineOf(profile: Profile, kilometres: Kilometres): Mapping {
  const { place, name, startM, endM, gradients, speeds, remarks } = profile;
  const onLine = placing(profile, kilometres);
  const placed = (steps: Step[]): Step[] => steps.map((step) => ({ ...step, fromM: onLine(step.fromM) }));
  const capped = speeds.map((step) => ({ ...step, value: Math.min(step.value, speedKmh.maxValue ?? Infinity) }));
  const line = mappingAt(place, [
    ['length_m', scalarAt(place, roundTo(onLine(endM), 6))],
    ['gradients', stepList(place, placed(gradients), 'permille')],
    ['speed_limits', stepList(place, placed(capped), 'kmh')],
  ]);
  if (name?.kind === 'scalar' && name.text.trim() !== '')
    line.entries.set('name', scalarAt(name, name.text.slice(0, 200)));
  const invented: Remark = { place, severity: 'note', text: `the first row is at ${startM} m, so the line has ` +
    `${roundTo(onLine(startM) / 1000, 3)} km of invented track before it, with that row's values. To begin the line ` +
    `there, write start_km: ${roundTo(startM / 1000, 9)} beside import: in a line file` };
  return { ...line, remarks: onLine(startM) > 0 ? [invented, ...remarks] : remarks };
}

function ttobenchSteps(table: Tree | undefined, quantity: 'velocity' | 'slope'): Step[] {
  if (!table) return [];
  const units = child(table, 'units');
  const metres = scaleOf(child(units, 'position'), 'position');
  const scale = scaleOf(child(units, quantity), quantity);
  return rowsAt(table, 'values').map((row) => ({
    place: row,
    fromM: metres * numberAt(row, 0, 'position'),
    value: scale * numberAt(row, 1, quantity),
  }));
}

/** The track ends at its last stop. */
function fromTtobench(track: Tree): Profile {
  const stops = child(track, 'stops') ?? refuseAt(track, '"stops" is missing, so the length of the line is unknown');
  const positions = listAt(stops, rowsAt(stops, 'values'));
  const lengthM =
    scaleOf(child(stops, 'unit'), 'position') * numberAt(positions, positions.items.length - 1, 'position');
  const gradients = ttobenchSteps(child(track, 'gradients'), 'slope');
  const speeds = ttobenchSteps(child(track, 'speed limits'), 'velocity');
  const startM = Math.min(gradients[0]?.fromM ?? lengthM, speeds[0]?.fromM ?? (gradients.length > 0 ? lengthM : 0));
  const name = child(child(track, 'metadata'), 'id');
  return { place: track, name, startM, endM: lengthM, gradients, speeds, remarks: [] };
}

/** Rows are `[position, speed, resistance]`, or mappings with what changes. The last marks the end of the path. */
function fromRailtoolkit(file: Tree): Profile {
  // The layout 2022.04 has a single `path`.
  const [path, second] = (child(file, 'paths') ? rowsAt(file, 'paths') : [child(file, 'path')]) as [Tree, Tree?];
  const rows = rowsAt(path, 'characteristic_sections');
  const positionOf = (row: Tree): number => numberAt(row, row.kind === 'list' ? 0 : 'position', 'position');
  const steps = (column: number, key: string): Step[] =>
    rows
      .slice(0, -1)
      .filter((row) => row.kind !== 'mapping' || child(row, key))
      .map((row) => ({
        place: row,
        fromM: positionOf(row),
        value: numberAt(row, row.kind === 'list' ? column : key, key),
      }));
  rows.forEach((row, index) => {
    if (index > 0 && positionOf(row) < positionOf(rows[index - 1] as Tree)) refuseAt(row, 'the positions must rise');
  });
  return {
    place: path, name: child(path, 'name'), startM: positionOf(rows[0] as Tree), endM: positionOf(rows.at(-1) as Tree),
    gradients: steps(2, 'resistance'), speeds: steps(1, 'speed'),
    remarks: second ? [{ place: second, severity: 'note', text: 'only the first path is read' }] : [],
  };
}

/** A row that knows its `sourceLine` is placed there, so that what is wrong with it names that line. */
function treeAt(place: Place, value: unknown): Tree {
  if (typeof value !== 'object' || value === null) return scalarAt(place, value);
  if (Array.isArray(value)) return listAt(place, value.map((item) => treeAt(place, item)));
  const { sourceLine: line = place.line, ...keys } = value as { sourceLine?: number };
  const own = { origin: place.origin, line };
  const given = Object.entries(keys).filter(([, item]) => item !== undefined);
  return mappingAt(own, given.map(([key, item]) => [key, treeAt(own, item)]));
}

function fromRailml({ origin }: Place, root: XmlElement, options: ImportOptions): Mapping {
  origin.isImport = true;
  const [line, statements] = railmlLine(root, origin.name, options);
  const remarks = statements.map(({ line: at = root.line, ...rest }) => ({ place: { origin, line: at }, ...rest }));
  return { ...(treeAt({ origin }, line) as Mapping), remarks };
}

/** Undefined for a file in none of the formats. `line` has what the importing line file says about kilometres. */
export function importedLine(file: Tree, options: ImportOptions, line: Kilometres): Mapping | undefined {
  if (file.kind === 'mapping' && file.xml && isRailml(file.xml)) return fromRailml(file, file.xml, options);
  const isRailtoolkit = child(file, 'paths') ?? child(child(file, 'path'), 'characteristic_sections');
  const isTtobench = ['speed limits', 'stops'].some((key) => child(child(file, key), 'values'));
  if (!isRailtoolkit && !isTtobench) return undefined;
  if (options.via !== undefined || options.balises !== undefined) refuseAt(file, '`via` and `balises` are for railML');
  file.origin.isImport = true;
  return lineOf(isRailtoolkit ? fromRailtoolkit(file) : fromTtobench(file), line);
}
