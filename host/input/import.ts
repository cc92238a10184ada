// Takes a line's name, length, gradients and speed limits from a TTOBench track or a railtoolkit running path.
import { roundTo } from '../base/units.js';
import { speedKmh } from '../railway/fields.js';
import { quoted, readNumber } from './scalars.js';
import { child, listAt, mappingAt, refuseAt, scalarAt, type Mapping, type Place, type Tree } from './tree.js';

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

function lineOf(place: Place, name: Tree | undefined, lengthM: number, gradients: Step[], speeds: Step[]): Mapping {
  const capped = speeds.map((step) => ({ ...step, value: Math.min(step.value, speedKmh.maxValue ?? Infinity) }));
  const line = mappingAt(place, [
    ['length_m', scalarAt(place, roundTo(lengthM, 6))],
    ['gradients', stepList(place, gradients, 'permille')],
    ['speed_limits', stepList(place, capped, 'kmh')],
  ]);
  if (name?.kind === 'scalar' && name.text.trim() !== '')
    line.entries.set('name', scalarAt(name, name.text.slice(0, 200)));
  return line;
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
function fromTtobench(track: Tree): Mapping {
  const stops = child(track, 'stops') ?? refuseAt(track, '"stops" is missing, so the length of the line is unknown');
  const positions = listAt(stops, rowsAt(stops, 'values'));
  const lengthM =
    scaleOf(child(stops, 'unit'), 'position') * numberAt(positions, positions.items.length - 1, 'position');
  const gradients = ttobenchSteps(child(track, 'gradients'), 'slope');
  return lineOf(
    track,
    child(child(track, 'metadata'), 'id'),
    lengthM,
    gradients,
    ttobenchSteps(child(track, 'speed limits'), 'velocity'),
  );
}

/** Rows are `[position, speed, resistance]`, or mappings with what changes. The last marks the end of the path. */
function fromRailtoolkit(file: Tree): Mapping {
  const path = rowsAt(file, 'paths')[0] as Tree;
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
  return lineOf(path, child(path, 'name'), positionOf(rows.at(-1) as Tree), steps(2, 'resistance'), steps(1, 'speed'));
}

/** Undefined for a file in neither format. */
export function importedLine(file: Tree): Mapping | undefined {
  if (child(file, 'paths')) return fromRailtoolkit(file);
  return ['speed limits', 'stops'].some((key) => child(child(file, key), 'values')) ? fromTtobench(file) : undefined;
}
