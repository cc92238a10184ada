// Turns the cells of a table, from a CSV file or a workbook, into a list of mappings.
import { roundTo } from '../base/units.js';
import type { Row } from '../files/workbook.js';
import { MAX_ROWS } from '../railway/fields.js';
import { bare, columnsOf, headerScore, unitOfKey, type Column } from './columns.js';
import { possibleMarks, quoted, readNumber } from './scalars.js';
import {
  listAt, mappingAt, refuseAt, type List, type Origin, type Scalar, type TableShape, type Tree,
} from './tree.js';

export const HEADER_WITHIN_LINES = 50;
const TOTAL_WORDS = /^(grand|sub)?(total[es]?|sum|summe|somme|somma|gesamt|gesamtergebnis)$/;
const LONGEST_QUANTITY = 50;

interface Cells {
  origin: Origin;
  header: Row;
  /** Those below the header. */
  rows: Row[];
  /** Unless the numbers themselves show otherwise. */
  isPointDecimal: boolean;
}

/** The first of the rows that name the most keys. */
export function bestHeader<T extends Row>(
  rows: readonly T[], shape: TableShape,
): { header: T; score: number } | undefined {
  return rows.map((header) => ({ header, score: headerScore(header.cells, shape) }))
    .filter(({ score }) => score > 0).sort((a, b) => b.score - a.score)[0];
}

export function noHeader(origin: Origin, { keys }: TableShape): never {
  refuseAt({ origin, line: 1 }, `has no header row with columns such as ${keys.slice(0, 5).join(', ')}`);
}

/** `150 m` under `at_m` is `150`, and the unit alone, as in a second header row, is nothing. */
function withoutUnit(cell: string, { key, isPercent }: Column = { key: null }): string {
  const quantity = cell.length <= LONGEST_QUANTITY && /^(.*\d)?\s*([[(]?[a-z/‰%]+[\])]?)$/i.exec(cell);
  if (!quantity) return cell;
  const [, value = '', unit = ''] = quantity;
  const isOwn = unit.includes('%')
    ? /^[[(]?%[\])]?$/.test(unit) && (isPercent ?? false)
    : !isPercent && bare(unit) === unitOfKey(key ?? '');
  return isOwn ? value : cell;
}

/** A last row of totals is dropped where it cannot be data, and refused where it could be. */
function withoutTotals(rows: Row[], isNumeric: readonly boolean[], origin: Origin): Row[] {
  const { cells, line } = rows.at(-1) ?? { cells: [], line: 0 };
  const column = cells.findIndex((cell) => cell !== '');
  const label = cells[column] ?? '';
  if (!TOTAL_WORDS.test(bare(label))) return rows;
  if (isNumeric[column]) return rows.slice(0, -1);
  return refuseAt({ origin, line }, `${quoted(label)} looks like a row of totals; delete it, or use another name`);
}

/** Numbers that can be read in one way only tell how to read those, such as 1,250, that cannot. */
function decimalMarkOf(cells: readonly string[], isPointDecimal: boolean): Scalar['decimalMark'] {
  const shown = new Set(
    cells
      .filter((cell) => /[.,]/.test(cell))
      .map(possibleMarks)
      .filter((marks) => marks.length === 1)
      .flat(),
  );
  if (shown.size > 0) return shown.size === 1 ? [...shown][0] : 'unknown';
  return isPointDecimal ? undefined : 'unknown';
}

function inPermille(percent: Scalar): Scalar {
  const value = readNumber(percent);
  return typeof value === 'number' ? { ...percent, value: roundTo(10 * value, 9) } : percent;
}

function mappingOf(row: Row, columns: readonly Column[], origin: Origin, decimalMark: Scalar['decimalMark']): Tree {
  const place = { origin, line: row.line };
  return mappingAt(place, row.cells.flatMap((cell, index): [string, Tree][] => {
    const { key, isPercent } = columns[index] ?? {};
    if (cell === '' || key === null) return [];
    if (!key) refuseAt(place, `${quoted(cell)} stands in column ${index + 1}, which has no name in the header`);
    const scalar: Scalar =
      { kind: 'scalar', ...place, value: cell, text: cell, decimalMark: row.isNumber?.[index] ? '.' : decimalMark };
    return [[key, isPercent ? inPermille(scalar) : scalar]];
  }));
}

export function tableOf({ origin, header, rows: given, isPointDecimal }: Cells, shape: TableShape): List {
  const [columns, remarks] = columnsOf(header, shape, origin);
  if (given.length > MAX_ROWS) refuseAt({ origin }, `has more than the limit of ${MAX_ROWS} rows`);
  const isNumeric = columns.map(({ key }) => Boolean(key && !shape.textKeys.includes(key)));
  const written = given
    .map((row) => ({ ...row, cells: row.cells.map((cell, index) => withoutUnit(cell, columns[index])) }))
    .filter(({ cells }) => cells.some((cell) => cell !== ''));
  // A row that has nothing but remarks is a subheading.
  const rows = withoutTotals(written, isNumeric, origin)
    .filter(({ cells }) => cells.some((cell, index) => cell !== '' && columns[index]?.key !== null));
  const place = { origin, line: header.line };
  // An export that went wrong must not pass for a level line without limits.
  if (rows.length === 0) refuseAt(place, 'has a header but no rows; if there are none, do not name this file');
  const numbers = rows
    .flatMap(({ cells, isNumber }) => cells.filter((_, index) => isNumeric[index] && !isNumber?.[index]));
  const decimalMark = decimalMarkOf(numbers, isPointDecimal);
  return { ...listAt(place, rows.map((row) => mappingOf(row, columns, origin, decimalMark))), remarks };
}
