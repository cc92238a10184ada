import AdmZip from 'adm-zip';
import { expect, test } from 'vitest';
import { loadLine } from '../../host/input/load.js';
import { scratch } from '../support/cli.js';
import { refusal } from './samples.js';

/** A number, shared text, or the attributes and content of a cell. */
type Cell = number | string | [string, string] | null;

const STYLES = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0\\+000"/>
<numFmt numFmtId="165" formatCode='0 "m"'/>
</numFmts><cellXfs>${[0, 10, 14, 164, 165].map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs></styleSheet>`;
const [percent, date, chainage, metres] =
  [1, 2, 3, 4].map((style) => (value: number): Cell => [`s="${style}"`, `<v>${value}</v>`]);

function workbook(sheets: Record<string, Cell[][]>, tail = '') {
  const zip = new AdmZip();
  const strings: string[] = [];
  const add = (name: string, text: string) => zip.addFile(`xl/${name}`, Buffer.from(text));
  const cell = (value: Cell, address: string) => {
    if (value === null) return '';
    const [attributes, content] = typeof value === 'number' ? ['', `<v>${value}</v>`]
      : typeof value === 'string' ? ['t="s"', `<v>${strings.push(value) - 1}</v>`] : value;
    return `<c r="${address}" ${attributes}>${content}</c>`;
  };
  const names = Object.keys(sheets);
  names.forEach((name, index) => add(`s${index}.xml`, `<worksheet><sheetData>${sheets[name].map((row, line) =>
    `<row r="${line + 1}">${row.map((value, column) => cell(value, `${'ABCDEF'[column]}${line + 1}`)).join('')}</row>`,
  ).join('')}</sheetData>${tail}</worksheet>`));
  add('workbook.xml', `<workbook xmlns:r="r"><sheets>${names.map((name, index) =>
    `<sheet name="${name}" r:id="s${index}"/>`).join('')}</sheets></workbook>`);
  add('_rels/workbook.xml.rels', `<Relationships>${[...names.map((_, index) => `s${index}`), 'sharedStrings', 'styles']
    .map((id) => `<Relationship Id="${id}" Type="x/${id}" Target="${id}.xml"/>`).join('')}</Relationships>`);
  add('sharedStrings.xml', `<sst>${strings.map((text) =>
    `<si><r><t>${text[0]}</t></r><r><t>${text.slice(1)}</t></r></si>`).join('')}</sst>`);
  add('styles.xml', STYLES);
  return zip.toBuffer();
}

const files = (keys: string, book: Uint8Array) => scratch({ 'line.yaml': `length_m: 9000\n${keys}`, 'b.xlsx': book });
const read = (keys: string, book: Uint8Array) => loadLine(files(keys, book)('line.yaml'));
function refused(book: Uint8Array, keys = 'gradients: b.xlsx') {
  const path = files(keys, book);
  return refusal(path, () => loadLine(path('line.yaml')));
}

const HEAD = ['from_m', 'permille'];

test.each<[string, Cell[][]]>([
  ['a title, a gap and three decimals', [['Survey'], [], [null, ...HEAD], [null, 0, 0], [null, metres(1250), -1.125]]],
  ['a formula and numbers as text', [HEAD, [0, '0'], ["1'250", ['', '<f>A1/2</f><v>-1.1250000000000002</v>']]]],
  ['what formats show', [['km', 'Gradient (%)'], [chainage(0), percent(0)], [chainage(1250), percent(-0.001125)]]],
  ['inline text', [[['t="inlineStr"', '<is><t>From (km)</t></is>'], '‰'], [0, 0], [1.25, -1.125]]],
])('a sheet with %s', (_, rows) => {
  expect(read('gradients: b.xlsx', workbook({ Sheet1: rows })).gradients)
    .toEqual([{ from_m: 0, permille: 0 }, { from_m: 1250, permille: -1.125 }]);
});

test('each list finds its sheet by its columns, by its key or by a name', () => {
  const book = workbook({
    'Notes': [['Surveyed in May']], 'Old': [HEAD, [0, 1]], 'Gradients': [HEAD, [0, 2]],
    'V': [['from_m', 'km/h'], [0, 55]],
  });
  expect(read('gradients: b.xlsx\nspeed_limits: b.xlsx', book))
    .toMatchObject({ gradients: [{ permille: 2 }], speed_limits: [{ kmh: 55 }] });
  expect(read('gradients: b.xlsx#old', book).gradients[0].permille).toBe(1);
  expect(refused(book, 'gradients: b.xlsx#Olt')).toBe('b.xlsx: has no sheet "Olt"; did you mean "Old"?');
  expect(refused(workbook({ A: [HEAD, [0, 1]], B: [HEAD, [0, 2]] })))
    .toContain('the sheets "A" and "B" could both hold');
});

test('a merged cell holds for all its rows', () => {
  const rows = [['name', 'at_m', 'direction'], [1.1, 100, 'down'], ['B', 200], ['C', 300]];
  expect(read('signals: b.xlsx', workbook({ S: rows }, '<mergeCells><mergeCell ref="C2:C3"/></mergeCells>')).signals)
    .toMatchObject([{ name: '1.1', direction: 'down' }, { direction: 'down' }, { direction: 'up' }]);
});

test.each<[Cell, string]>([
  [percent(0.035), '"3.5%"'], [date(45_000), 'formatted as a date'], [['t="e"', '<v>#REF!</v>'], '"#REF!"'],
  [['', '<f>A1</f>'], 'saved without its result'],
])('a cell that is not the number it holds is refused with its sheet and row %#', (cell, message) => {
  const text = refused(workbook({ Profile: [HEAD, [], [0, cell]] }));
  expect(text).toContain('b.xlsx#Profile:3: gradients[0].permille: must be a number');
  expect(text).toContain(message);
});

test('an archive that unpacks to too much is refused, whatever size it declares', () => {
  const bomb = workbook({ S: [HEAD, [0, 0]] }, ' '.repeat(17 * 2 ** 20));
  expect(refused(bomb)).toBe('b.xlsx: unpacks to more than the limit of 16 MiB');
  const SIZE_BEFORE_NAME = 22;
  bomb.writeUInt32LE(0, bomb.lastIndexOf('xl/s0.xml') - SIZE_BEFORE_NAME);
  expect(refused(bomb)).toBe('b.xlsx: unpacks to more than the limit of 16 MiB');
});

test('damaged and old workbooks are named as such', () => {
  expect(refused(workbook({ S: [HEAD] }).subarray(0, 200))).toContain('is a damaged or encrypted zip archive');
  expect(refused(Buffer.from('d0cf11e0a1b11ae1', 'hex'))).toContain('is an old .xls workbook or has a password');
});
