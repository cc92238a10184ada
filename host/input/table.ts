// Reads a table as spreadsheets save it: any usual separator, a title above the header, empty rows and columns.
import { CsvError, parse } from 'csv-parse/sync';
import { MAX_ROWS } from '../model/fields.js';
import { MAX_FILE_BYTES } from './document.js';
import { possibleMarks, quoted, suggestion } from './scalars.js';
import { readText } from './text.js';
import { fileOrigin, listAt, mappingAt, refuseAt, type List, type Origin, type Scalar, type Tree } from './tree.js';

const SEPARATORS = [',', ';', '\t', '|'];
const HEADER_WITHIN_LINES = 50;
const MAX_ROW_CHARACTERS = 10_000;
const REMARK_COLUMNS = /^(comment|note|remark)s?$/;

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

/** `textColumns` are those of `columns` whose cells say nothing about the decimal mark. */
export function readTable(
  path: string,
  opened: Set<string>,
  columns: readonly string[],
  textColumns: readonly string[],
): List {
  const text = readText(path, MAX_FILE_BYTES).replace(/\r+\n?/g, '\n');
  const origin = fileOrigin(path, opened);
  const top = text.split('\n', HEADER_WITHIN_LINES);
  const header =
    findHeader(top, columns) ??
    refuseAt({ origin, line: 1 }, `has no header row with columns such as ${columns.join(', ')}`);
  const keys = keysOf(header, columns, origin);
  const rows = readRows(text.slice(top.slice(0, header.line).join('\n').length + 1), header, origin);
  const isNumeric = keys.map((key) => key && !textColumns.includes(key));
  const decimalMark = decimalMarkOf(
    rows.flatMap(({ cells }) => cells.filter((_, column) => isNumeric[column])),
    header.separator,
  );
  return listAt(
    { origin, line: header.line },
    rows.map(({ cells, line }) =>
      mappingAt(
        { origin, line },
        cells.flatMap((cell, column): [string, Tree][] => {
          const key = keys[column];
          if (cell === '' || key === null) return [];
          if (!key)
            refuseAt(
              { origin, line },
              `${quoted(cell)} stands in column ${column + 1}, which has no name in the header`,
            );
          return [[key, { kind: 'scalar', origin, line, value: cell, text: cell, decimalMark }]];
        }),
      ),
    ),
  );
}
