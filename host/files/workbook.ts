// The cells of an .xlsx workbook (ECMA-376, SpreadsheetML), as far as tables of text and numbers need them.
import { InputError } from '../base/errors.js';
import type { Archive } from './archive.js';
import { childAt, childrenAt, type XmlElement } from './xml.js';

const MAX_COLUMNS = 256;

export interface Row {
  cells: string[];
  line: number;
  /** True for each cell that holds a number itself, whose text then has a decimal point and no other mark. */
  isNumber?: boolean[];
}

export interface Sheet { name: string; isHidden: boolean; rows(): Row[] }

/** A format can make a cell show something else than its number, and users mean what they see. */
type Look = 'number' | 'percent' | 'date' | 'chainage';

function lookOf(id: number, code: string | undefined): Look {
  if (code === undefined) {
    if (id === 9 || id === 10) return 'percent';
    return (id >= 14 && id <= 22) || (id >= 45 && id <= 47) ? 'date' : 'number';
  }
  if (/[0#]["\\ ]*\+["\\ ]*000/.test(code)) return 'chainage';
  const symbols = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[[^\]]*\]|general/gi, '');
  if (symbols.includes('%')) return 'percent';
  return /[dmyhs]/i.test(symbols) ? 'date' : 'number';
}

function looksOf(styles: XmlElement | undefined): Look[] {
  const codes = new Map(childrenAt(styles, 'numFmts', 'numFmt')
    .map(({ attributes }) => [attributes.numFmtId, attributes.formatCode]));
  return childrenAt(styles, 'cellXfs', 'xf')
    .map(({ attributes: { numFmtId } }) => lookOf(Number(numFmtId), codes.get(numFmtId)));
}

/** A spreadsheet keeps 15 digits; the rest is noise from binary fractions. */
const digits = (value: number): string => String(Number(value.toPrecision(15)));

function shown(value: number, look: Look): string {
  if (look === 'percent') return `${digits(100 * value)}%`;
  if (look === 'date') return '(a cell formatted as a date)';
  if (look === 'number' || value < 0) return digits(value);
  return `${Math.floor(value / 1000)}+${(value % 1000).toFixed(3).padStart(7, '0')}`;
}

const textOf = (item: XmlElement | undefined): string =>
  [...childrenAt(item, 't'), ...childrenAt(item, 'r', 't')].map(({ text }) => text).join('');

/** `AB12` is column 27, counted from 0, in row 12. */
function addressOf(reference = ''): { column: number; line: number } | undefined {
  const [, letters, line] = /^([A-Z]{1,3})(\d+)$/.exec(reference) ?? [];
  if (letters === undefined) return undefined;
  const place = [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
  return { column: place - 1, line: Number(line) };
}

function cellOf(
  cell: XmlElement, strings: readonly string[], looks: readonly Look[],
): [text: string, isNumber: boolean] {
  const { t: type = 'n', s: style } = cell.attributes;
  const value = childAt(cell, 'v')?.text.trim() ?? '';
  if (type === 'inlineStr') return [textOf(childAt(cell, 'is')), false];
  const lacksResult = type !== 'str' && childAt(cell, 'f') !== undefined;
  if (value === '') return [lacksResult ? '(a formula that was saved without its result)' : '', false];
  if (type === 's') return [strings[Number(value)] ?? '(a text that the workbook lacks)', false];
  if (type === 'b') return [value === '0' ? 'false' : 'true', false];
  if (type !== 'n' || !Number.isFinite(Number(value))) return [value, false];
  const text = shown(Number(value), looks[Number(style ?? 0)] ?? 'number');
  return [text, !/[+(]/.test(text)];
}

/** A cell that is merged over several rows holds for each of them. */
function fillMerged(sheet: XmlElement | undefined, rows: Required<Row>[]): void {
  const lastLines = new Map(childrenAt(sheet, 'mergeCells', 'mergeCell').map(({ attributes: { ref = '' } }) => {
    const [first, last] = ref.split(':').map((corner) => addressOf(corner));
    return [`${first?.line} ${first?.column}`, last?.line ?? 0];
  }));
  const merged = new Map<number, { from: Required<Row>; lastLine: number }>();
  for (const row of lastLines.size > 0 ? rows : []) {
    row.cells.forEach((_, column) => {
      const lastLine = lastLines.get(`${row.line} ${column}`);
      if (lastLine !== undefined) merged.set(column, { from: row, lastLine });
    });
    for (const [column, { from, lastLine }] of merged) {
      if (row.line > lastLine) merged.delete(column);
      else [row.cells[column], row.isNumber[column]] = [from.cells[column] ?? '', from.isNumber[column] ?? false];
    }
  }
}

function rowsOf(
  sheet: XmlElement | undefined, strings: readonly string[], looks: readonly Look[], name: string,
): Row[] {
  let line = 0;
  const rows = childrenAt(sheet, 'sheetData', 'row').map((element) => {
    line = Number(element.attributes.r) || line + 1;
    const row: Required<Row> = { cells: [], line, isNumber: [] };
    let column = -1;
    for (const cell of childrenAt(element, 'c')) {
      column = addressOf(cell.attributes.r)?.column ?? column + 1;
      const [text, isNumber] = cellOf(cell, strings, looks);
      if (text.trim() === '') continue;
      if (column >= MAX_COLUMNS) throw new InputError(`${name}:${line}: is wider than ${MAX_COLUMNS} columns`);
      [row.cells[column], row.isNumber[column]] = [text.trim(), isNumber];
    }
    return row;
  }).filter(({ cells }) => cells.length > 0);
  fillMerged(sheet, rows);
  return rows.map((row) => ({ ...row, cells: Array.from(row.cells, (cell: string | undefined) => cell ?? '') }));
}

export function sheetsOf(archive: Archive): Sheet[] {
  const workbook = archive.xml('xl/workbook.xml');
  if (!workbook) throw new InputError(`${archive.path}: is no .xlsx workbook; save the table as .xlsx or as CSV`);
  const relations = childrenAt(archive.xml('xl/_rels/workbook.xml.rels'), 'Relationship')
    .map(({ attributes }) => attributes);
  const part = (target: string | undefined): XmlElement | undefined =>
    (target === undefined ? undefined : archive.xml(target.startsWith('/') ? target.slice(1) : `xl/${target}`));
  const ofType = (type: string): XmlElement | undefined =>
    part(relations.find(({ Type }) => Type?.endsWith(type))?.Target);
  const targets = new Map(relations.map(({ Id, Target }) => [Id, Target]));
  const strings = childrenAt(ofType('/sharedStrings'), 'si').map(textOf);
  const looks = looksOf(ofType('/styles'));
  return childrenAt(workbook, 'sheets', 'sheet').map(({ attributes: { name = '', state = 'visible', id } }) => ({
    name,
    isHidden: state !== 'visible',
    rows: () => rowsOf(part(targets.get(id)), strings, looks, `${archive.path}#${name}`),
  }));
}
