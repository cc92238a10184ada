// Reads a table as spreadsheets save it: any usual separator, a title above the header, empty rows and columns.
import { CsvError, parse } from 'csv-parse/sync';
import { MAX_ROWS } from '../railway/fields.js';
import { possibleMarks, quoted, suggestion } from './scalars.js';
import { listAt, mappingAt, refuseAt, type List, type Origin, type Scalar, type Tree } from './tree.js';

const SEPARATORS = [',', ';', '\t', '|'];
const HEADER_WITHIN_LINES = 50;
const MAX_ROW_CHARACTERS = 10_000;
const REMARK_COLUMNS = /^((comment|note|remark|commentaire|remarque)s?|bemerkung(en)?|kommentar|commento|nota)$/;
const TOTAL_WORDS = /^(grand|sub)?(total[es]?|sum|summe|somme|somma|gesamt|gesamtergebnis)$/;
const LONGEST_QUANTITY = 50;

interface Row {
  cells: string[];
  line: number;
}
interface Header extends Row {
  separator: string;
  matches: number;
}

/** `From (m)` is `from_m`, and `km/h` is `kmh`. */
const bare = (head: string): string =>
  head
    .toLowerCase()
    .replace('‰', 'permille')
    .replace(/[^\p{L}\d]/gu, '');

function rowsOf(text: string, separator: string, firstLine: number): Row[] {
  const rows: Row[] = [];
  parse(text, {
    delimiter: separator,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    ltrim: separator !== '\t',
    skip_empty_lines: true,
    max_record_size: MAX_ROW_CHARACTERS,
    to: MAX_ROWS + 1,
    on_record(record: string[], { lines }) {
      const cells = record.map((cell) => cell.trim());
      if (cells.some((cell) => cell !== '')) rows.push({ cells, line: firstLine + lines - 1 });
      return rows.at(-1)?.cells === cells ? [] : null;
    },
  });
  return rows;
}

/** The line and separator that give the most known column names. */
function findHeader(lines: readonly string[], columns: readonly string[]): Header | undefined {
  const known = new Set(columns.map(bare));
  const candidates = lines.flatMap((text, index) =>
    SEPARATORS.map((separator) => {
      const cells = text
        .slice(0, MAX_ROW_CHARACTERS)
        .split(separator)
        .map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
      return { cells, line: index + 1, separator, matches: cells.filter((cell) => known.has(bare(cell))).length };
    }),
  );
  return candidates.filter(({ matches }) => matches > 0).sort((a, b) => b.matches - a.matches)[0];
}

/** Each column's key; empty for a column without a name, and null for one with remarks. */
function keysOf({ cells, line }: Header, columns: readonly string[], origin: Origin): (string | null)[] {
  const keys = cells.map((cell) => {
    const key = columns.find((column) => bare(column) === bare(cell));
    if (key !== undefined || cell === '') return key ?? '';
    if (REMARK_COLUMNS.test(bare(cell))) return null;
    return refuseAt({ origin, line }, `unknown column ${quoted(cell)}; ${suggestion(cell, [...columns, 'comment'])}`);
  });
  const repeated = columns.find((column) => keys.indexOf(column) !== keys.lastIndexOf(column));
  if (repeated) refuseAt({ origin, line }, `the column "${repeated}" is given twice`);
  return keys;
}

/** `150 m` under `at_m` is `150`, and the unit alone, as in a second header row, is nothing. */
function withoutUnit(cell: string, key: string): string {
  const quantity = cell.length <= LONGEST_QUANTITY && /^(.*\d)?\s*([[(]?[a-z/‰]+[\])]?)$/i.exec(cell);
  const unit = /(?:^|_)(m|s|kmh|permille)$/.exec(key)?.[1];
  return quantity && bare(quantity[2] ?? '') === unit ? (quantity[1] ?? '') : cell;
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
function decimalMarkOf(cells: readonly string[], separator: string): Scalar['decimalMark'] {
  const shown = new Set(
    cells
      .filter((cell) => /[.,]/.test(cell))
      .map(possibleMarks)
      .filter((marks) => marks.length === 1)
      .flat(),
  );
  if (shown.size > 0) return shown.size === 1 ? [...shown][0] : 'unknown';
  return separator === ',' ? undefined : 'unknown';
}

function readRows(body: string, { separator, line }: Header, origin: Origin): Row[] {
  try {
    const rows = rowsOf(body, separator, line + 1);
    if (rows.length > MAX_ROWS) refuseAt({ origin }, `has more than the limit of ${MAX_ROWS} rows`);
    return rows;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return refuseAt(
      { origin, line: line + Number(error.lines) },
      `is not valid CSV: ${error.message.replace(/ at line \d+/, '')}`,
    );
  }
}

function mappingOf(
  { cells, line }: Row, keys: readonly (string | null)[], origin: Origin, decimalMark: Scalar['decimalMark'],
): Tree {
  const place = { origin, line };
  return mappingAt(place, cells.flatMap((cell, column): [string, Tree][] => {
    const key = keys[column];
    if (cell === '' || key === null) return [];
    if (!key) refuseAt(place, `${quoted(cell)} stands in column ${column + 1}, which has no name in the header`);
    return [[key, { kind: 'scalar', origin, line, value: cell, text: cell, decimalMark }]];
  }));
}

/** `textColumns` are those of `columns` whose cells say nothing about the decimal mark. */
export function parseTable(
  given: string, origin: Origin, columns: readonly string[], textColumns: readonly string[],
): List {
  const text = given.replace(/\r+\n?/g, '\n');
  const top = text.split('\n', HEADER_WITHIN_LINES);
  const header = findHeader(top, columns) ??
    refuseAt({ origin, line: 1 }, `has no header row with columns such as ${columns.slice(0, 5).join(', ')}`);
  const keys = keysOf(header, columns, origin);
  const isNumeric = keys.map((key) => Boolean(key && !textColumns.includes(key)));
  const written = readRows(text.slice(top.slice(0, header.line).join('\n').length + 1), header, origin)
    .map(({ cells, line }) => ({ line, cells: cells.map((cell, column) => withoutUnit(cell, keys[column] ?? '')) }))
    .filter(({ cells }) => cells.some((cell) => cell !== ''));
  const rows = withoutTotals(written, isNumeric, origin);
  const place = { origin, line: header.line };
  // An export that went wrong must not pass for a level line without limits.
  if (rows.length === 0) refuseAt(place, 'has a header but no rows; if there are none, do not name this file');
  const numbers = rows.flatMap(({ cells }) => cells.filter((_, column) => isNumeric[column]));
  const decimalMark = decimalMarkOf(numbers, header.separator);
  return listAt(place, rows.map((row) => mappingOf(row, keys, origin, decimalMark)));
}
