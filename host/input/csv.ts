// Reads a table from CSV as spreadsheets save it: any usual separator, a title above the header, empty rows.
import { CsvError, parse } from 'csv-parse/sync';
import type { Row } from '../files/workbook.js';
import { MAX_ROWS } from '../railway/fields.js';
import { HEADER_WITHIN_LINES, bestHeader, noHeader, tableOf } from './table.js';
import { refuseAt, type List, type Origin, type TableShape } from './tree.js';

const SEPARATORS = [',', ';', '\t', '|'];
const MAX_ROW_CHARACTERS = 10_000;

interface Header extends Row { separator: string }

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

function readings(text: string, index: number): Header[] {
  return SEPARATORS.map((separator) => ({
    cells: text.slice(0, MAX_ROW_CHARACTERS).split(separator).map((cell) => cell.trim().replace(/^"(.*)"$/, '$1')),
    line: index + 1,
    separator,
  }));
}

function readRows(body: string, { separator, line }: Header, origin: Origin): Row[] {
  try {
    return rowsOf(body, separator, line + 1);
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return refuseAt(
      { origin, line: line + Number(error.lines) },
      `is not valid CSV: ${error.message.replace(/ at line \d+/, '')}`,
    );
  }
}

export function parseCsv(given: string, origin: Origin, shape: TableShape): List {
  const text = given.replace(/\r+\n?/g, '\n');
  const top = text.split('\n', HEADER_WITHIN_LINES);
  const header = bestHeader(top.flatMap(readings), shape)?.header ?? noHeader(origin, shape);
  const rows = readRows(text.slice(top.slice(0, header.line).join('\n').length + 1), header, origin);
  return tableOf({ origin, header, rows, isPointDecimal: header.separator === ',' }, shape);
}
