import { describe, expect, test } from 'vitest';
import { loadLine } from '../../host/input/load.js';
import { noticesOf } from '../../host/input/notices.js';
import { scratch } from '../support/cli.js';
import { refusal } from './samples.js';

const withTable = (key: string, table: string | Uint8Array) =>
  scratch({ 'line.yaml': `length_m: 9000\n${key}: data/table.csv`, 'data/table.csv': table });
const read = (key: string, table: string | Uint8Array) => loadLine(withTable(key, table)('line.yaml'));

describe('a gradient table as spreadsheets save it', () => {
  test.each<[string, string | Uint8Array]>([
    ['clean', 'from_m,permille\n0,0\n1250,-12.5\n'],
    ['semicolons and decimal commas', 'from_m;permille\r\n0;0\r\n1250;-12,5'],
    ['Swiss thousands', "from_m;permille\n0;0\n1'250;-12.5\n"],
    ['German thousands', 'from_m;permille\n0;0\n1.250;-12,5\n'],
    ['English thousands', 'from_m,permille\n0,0\n"1,250",-12.5\n'],
    ['three decimals', 'from_m;permille\n0,0;0\n1250;-12,500\n'],
    ['a title of other names', 'km;Neigung ‰;Höhe\nFrom (m);Permille;Bemerkung\n0;0;\n1250;-12,5;tunnel\n'],
    ['a title and empty rows', 'Gradients, 5" survey;;\n;;\n\nfrom_m;permille;\n0;0;\n;;\n1250;-12.5;\n\n'],
    ['a separator hint', 'sep=;\nfrom_m;permille\n0;0\n1250;-12.5\n'],
    ['tabs in UTF-16', Buffer.from('\ufefffrom_m\tpermille\r\n0\t0\r\n1250\t-12.5\r\n', 'utf16le')],
    ['a row of totals', 'from_m;permille\n0;0\n1250;-12.5\nTotal:;-12.5\n'],
    ['units in the cells', 'from_m;permille;Bemerkung\n0 m;0‰;\n1250m;-12,5 ‰;Tunnel\n'],
    ['a row of units', 'from_m;permille\n[m];(‰)\n0;0\n1250;-12.5\n'],
    ['other spellings, order and remarks', ',"‰","From (m)",Comment\n, 0 , 0,"two\nlines"\n,−12.5,1 250,"1,5"\n'],
  ])('%s', (_, table) => {
    expect(read('gradients', table).gradients).toEqual([
      { from_m: 0, permille: 0 },
      { from_m: 1250, permille: -12.5 },
    ]);
  });
});

test('signal names stay text, and an empty cell leaves the default', () => {
  const table =
    'Name;At_m;Aspect;stop_if_shunting\n007;100;Stop;WAHR\nno;200;;\n1.10;300,5;PROCEED;no\n"Zürich; B";400;;\n';
  expect(read('signals', Buffer.from(table, 'latin1')).signals).toMatchObject([
    { name: '007', at_m: 100, aspect: 'stop', stop_if_shunting: true },
    { name: 'no', aspect: 'proceed', stop_if_shunting: false },
    { name: '1.10', at_m: 300.5 },
    { name: 'Zürich; B' },
  ]);
});

test('a row of totals does not become a signal', () => {
  const path = withTable('signals', 'name,at_m\nA,100\nB,200\nTotal,300\n');
  expect(refusal(path, () => loadLine(path('line.yaml')))).toContain('table.csv:4: "Total" looks like a row of totals');
});

test('a cell holds a list with slashes between the items', () => {
  expect(read('rack_sections', 'from_m;to_m;downhill_kmh\n0;100;19/24/27,5\n200;300;21').rack_sections).toMatchObject([
    { downhill_kmh: [19, 24, 27.5] },
    { downhill_kmh: 21 },
  ]);
});

test.each([
  ['from_m;permille\n0;0\n1,250;3\n', 'data/table.csv:3: gradients[1].from_m: "1,250" could be 1.25 or 1250'],
  ['from_m;permille\n0;0\n1.250;3\n', 'data/table.csv:3: gradients[1].from_m: "1.250" could be 1.25 or 1250'],
  ['from_m,permille\n0,0\n1250,-12,5\n', 'data/table.csv:3: "5" stands in column 3, which has no name'],
  ['Title\n\nfrom_m,permille\n0,0\n\n5,900\n', 'data/table.csv:6: gradients[1].permille: must be at most 500, not 900'],
  ['from_m,permille\n0,\n', 'data/table.csv:2: gradients[0].permille: is missing'],
  ['from_m,permille\n0,2%\n', 'must be a number, not "2%"'],
  ['from_m,permille\n1.25 km,2\n', 'must be a number, not "1.25 km"'],
  ['Survey\nfrom_m,permille\n,\n', 'data/table.csv:2: has a header but no rows'],
  ['from_m,permile\n0,0\n', 'data/table.csv:1: unknown column "permile"; did you mean "permille"?'],
  ['from_m (km),permille\n0,0\n', 'the name and the unit of the column "from_m (km)" disagree'],
  ['From (ft),permille\n0,0\n', 'did you mean "from_m"?'],
  ['km,Gefälle (‰)\n0,5\n', 'the column "Gefälle (‰)" is not used'],
  ['from_m,permille,From_m\n0,0,1\n', 'the column "from_m" is given twice'],
  ['0,0\n100,5\n', 'data/table.csv:1: has no header row with columns such as from_m, permille'],
  ['from_m,permille\n0,"0\n5,1\n', 'is not valid CSV'],
  [`from_m,permille\n${'1,1\n'.repeat(100_001)}`, 'more than the limit of 100000 rows'],
])('bad table %#', (table, message) => {
  const path = withTable('gradients', table);
  expect(refusal(path, () => loadLine(path('line.yaml')))).toContain(message);
});

test('a table that is not there is reported where it is named', () => {
  const path = scratch({ 'line.yaml': 'length_m: 9\nsignals: signals.csv' });
  expect(refusal(path, () => loadLine(path('line.yaml')))).toBe('line.yaml:2: signals.csv: no such file');
});

test("a railway's own signal table is read, and what is not used is named", () => {
  const line = read('signals', 'Bahnhof;Signal;km;Aspect;Mast\nOberau;;;;\n;B1;1,350;HALT;4\n;B2;2,100;Voie libre;\n');
  expect(line.signals).toMatchObject([{ name: 'B1', at_m: 1350, aspect: 'stop' }, { name: 'B2', aspect: 'proceed' }]);
  expect(noticesOf(line)).toEqual([
    { severity: 'note', message: expect.stringContaining('table.csv:1: the columns "Bahnhof", "Mast" are not used') },
  ]);
});

test.each(['danger_pont_m', 'Danger point', 'Gefahrenpunkt', 'directon'])('%s is not passed over', (head) => {
  const path = withTable('signals', `name,at_m,${head}\nA,100,110\n`);
  expect(refusal(path, () => loadLine(path('line.yaml')))).toMatch(/unknown column .*; did you mean "d/);
});
