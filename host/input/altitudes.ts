// Gradients that are given as altitudes along the line. Between two altitudes the slope is taken to be even.
import { z } from 'zod';
import { roundTo } from '../base/units.js';
import { list, number, positionM } from '../railway/fields.js';
import { child, listAt, mappingAt, plainValue, refuseAt, scalarAt, type List, type Tree } from './tree.js';

export const altitudeM = number(-500, 9000).describe('Instead of `permille`, in every row; `km` may name the position');
export const altitudeList = list(z.strictObject({ from_m: positionM, altitude_m: altitudeM }));

const OTHER_NAMES: Readonly<Record<string, string>> = { km: 'from_km', at_km: 'from_km', at_m: 'from_m' };

export const isGradientRow = (row: z.ZodObject): boolean => 'from_m' in row.shape && 'permille' in row.shape;

/** The rows that give an altitude, under the keys of `altitudeList`. Undefined for a list of slopes. */
export function altitudeRows(given: List): List | undefined {
  const has = (key: string) => (row: Tree): boolean => child(row, key) !== undefined;
  if (!given.items.some(has('altitude_m')) || given.items.some(has('permille'))) return undefined;
  // A route diagram also lists places whose altitude is not known.
  const isPlaceAlone = (row: Tree): boolean =>
    row.kind === 'mapping' && row.entries.size < 2 && !has('altitude_m')(row);
  return listAt(given, given.items.filter((row) => !isPlaceAlone(row)).map((row) => {
    if (row.kind !== 'mapping') return row;
    const renamed = mappingAt(row, [...row.entries].map(([key, value]) =>
      [Object.hasOwn(OTHER_NAMES, key) ? (OTHER_NAMES[key] as string) : key, value]));
    return renamed.entries.size === row.entries.size ? renamed : refuseAt(row, 'gives its position twice');
  }));
}

interface Point { row: Tree; atM: number; altitudeM: number }

function pointOf(row: Tree): Point {
  const [atM, heightM] = Object.entries({ from_m: 'the position', altitude_m: 'the altitude' }).map(([key, what]) => {
    const value = plainValue(child(row, key) ?? refuseAt(row, `${what} is missing`));
    return typeof value === 'number' && Number.isFinite(value) ? value : refuseAt(row, `${what} must be a number`);
  }) as [number, number];
  return { row, atM, altitudeM: heightM };
}

/** A table may be that of a whole railway, of which the line is a part. */
function onLine(points: Point[], lengthM: number): Point[] {
  const first = points.findLastIndex(({ atM }) => atM <= 0);
  const last = points.findIndex(({ atM }) => atM >= lengthM);
  return first < 0 || last < 0 ? points : points.slice(first, last + 1);
}

/** `rows` have been conformed to `altitudeList`. */
export function slopesBetween(rows: List, lengthM: number): List {
  const all = rows.items.map(pointOf);
  if (all.length < 2) refuseAt(rows, 'a gradient needs at least two altitudes');
  all.forEach(({ row, atM }, index) => {
    if (atM <= (all[index - 1]?.atM ?? -Infinity)) refuseAt(row, 'the positions of the altitudes must rise');
  });
  const points = onLine(all, lengthM);
  const slopes = listAt(rows, points.slice(1).map((to, index) => {
    const from = points[index] as Point;
    const permille = roundTo((1000 * (to.altitudeM - from.altitudeM)) / (to.atM - from.atM), 6);
    const position = child(from.row, 'from_m') as Tree;
    return mappingAt(from.row, [['from_m', position], ['permille', scalarAt(to.row, permille)]]);
  }));
  const [first, last] = [points[0], points.at(-1)] as [Point, Point];
  if (last.atM > 2 * lengthM && first.atM < lengthM) {
    slopes.remarks = [{ place: last.row, severity: 'warning', text: `this altitude is at ${last.atM} m, far beyond ` +
      `the line's end at ${lengthM} m, and gives its last slope. Correct it, or add an altitude near the end` }];
  } else if (first.atM > 1 || last.atM < lengthM - 1) {
    slopes.remarks = [{ place: rows, severity: 'note', text: `the altitudes reach only from ${first.atM} to ` +
      `${last.atM} m; the first and the last slope are taken to go on to the ends of the line` }];
  }
  return slopes;
}
