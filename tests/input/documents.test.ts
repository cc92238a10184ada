import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { loadLine, loadScenario, loadVehicle, parseLine, parseScenario, parseVehicle } from '../../host/input/load.js';
import { scratch } from '../support/cli.js';
import { lacksShared, sharedPath } from '../support/needs.js';
import { LINE, SCENARIO, VEHICLE, refusal } from './samples.js';

const lineFrom = (content: string | Uint8Array) => loadLine(scratch({ 'line.yaml': content })('line.yaml'));

function problem(files: Record<string, string>) {
  const path = scratch({ 'scenario.yaml': SCENARIO, 'vehicle.yaml': VEHICLE, 'line.yaml': LINE, ...files });
  return refusal(path, () => loadScenario(path('scenario.yaml')));
}

describe('the same line as people save it', () => {
  const utf16 = Buffer.from(`\ufeff${LINE}`, 'utf16le');
  test.each<[string, string | Uint8Array]>([
    ['clean', LINE],
    ['byte-order mark', `\ufeff${LINE}`],
    ['UTF-16 LE', utf16],
    ['UTF-16 BE', Buffer.from(utf16).swap16()],
    ['Windows-1252', Buffer.from(LINE.replace('–', '\x96'), 'latin1')],
    ['UTF-8 with a comment in Windows-1252', Buffer.concat([Buffer.from(LINE), Buffer.from('# geändert', 'latin1')])],
    ['CRLF', LINE.replaceAll('\n', '\r\n')],
    ['CR', LINE.replaceAll('\n', '\r')],
    ['decomposed accents', LINE.normalize('NFD')],
    ['JSON with tabs', JSON.stringify({ $schema: 'line.schema.json', ...parse(LINE) }, null, '\t')],
    [
      'numbers in quotes',
      LINE.replace('1250', '"1\'250"').replace('-12.5', '"−12,5"').replace('2500.5', "' 2 500.5 '"),
    ],
    ['letter case', LINE.replace('stop', 'STOP')],
    ['no-break spaces', LINE.replaceAll(' ', '\xa0')],
    ['empty keys', `${LINE}speed_limits:\nbalises: null\n`],
    ['document markers', `%YAML 1.1\n---\n${LINE}---\n`],
  ])('%s', (_, content) => {
    expect(lineFrom(content)).toMatchObject({
      name: 'Châtel–Zürich',
      length_m: 3000,
      gradients: [
        { from_m: 0, permille: 0 },
        { from_m: 1250, permille: -12.5 },
      ],
      signals: [{ name: 'Wädenswil', at_m: 2500.5, aspect: 'stop' }],
    });
  });
});

test('a comment as in JavaScript is named as the cause', () => {
  expect(problem({ 'line.yaml': '// surveyed\n{\n  "length_m": 3000\n}' })).toMatch(/^line.yaml:1: .*begins with #$/);
});

test('names stay as they were written', () => {
  const names = ['12', '007', 'no', '1.10', '1e3', '0x1F', 'true', '2024-01-01'];
  const signals = names.map((name, index) => `  - { name: ${name}, at_m: ${index} }\n`).join('');
  expect(lineFrom(`%YAML 1.1\n---\nlength_m: 100\nsignals:\n${signals}`).signals.map(({ name }) => name)).toEqual(
    names,
  );
});

test('anchors, aliases and merge keys work, and own keys win', () => {
  const { signals } = lineFrom(
    'length_m: 900\nsignals:\n  - &a { name: A, at_m: 1, aspect: stop }\n  - { name: B, <<: *a, at_m: 2 }',
  );
  expect(signals[1]).toMatchObject({ name: 'B', at_m: 2, aspect: 'stop' });
});

test('a scenario takes its vehicle and line from files beside it or from itself, on disk and in memory', () => {
  const inline = { vehicle: parse(VEHICLE), line: parse(LINE) };
  const path = scratch({
    'stock/vehicle.yaml': VEHICLE,
    'line.yaml': LINE,
    'inline.json': JSON.stringify(inline),
    'runs/a.yaml': 'vehicle: ..\\stock\\vehicle.yaml\nline: ../line.yaml',
  });
  const scenario = loadScenario(path('runs/a.yaml'));
  expect(scenario).toMatchObject({ vehicle: { length_m: 20 }, line: { length_m: 3000 }, driver: 'careful' });
  expect(loadScenario(path('inline.json'))).toEqual(scenario);
  expect(parseScenario(inline)).toEqual(scenario);
  expect(parseScenario(scenario)).toEqual(scenario);
  expect(parseScenario({ vehicle: 'stock/vehicle.yaml', line: 'line.yaml' }, { baseFolder: path() })).toEqual(scenario);
});

test('words are read in any case, also inside unions, and a lone item is a list', () => {
  const { events, expect: expected } = parseScenario({
    vehicle: parse(VEHICLE),
    line: parse(LINE),
    events: [{ at_s: '5', driver: { style: 'Overlooks_Signals', omits: 'Reset' }, isolation: 'Yes' }],
    expect: { events: ['Emergency Brake', { event: 'MODE', mode: 'fs' }] },
  });
  expect(events[0]).toMatchObject({
    at_s: 5,
    driver: { style: 'overlooks-signals', omits: ['reset'] },
    isolation: true,
  });
  expect(expected.events).toEqual(['emergency-brake', { event: 'mode', mode: 'FS' }]);
});

describe('bad input gets file, line and cause', () => {
  const vehicle = (from: string, to: string) => ({ 'vehicle.yaml': VEHICLE.replace(from, to) });
  const line = (from: string, to: string) => ({ 'line.yaml': LINE.replace(from, to) });
  const scenario = (more: string) => ({ 'scenario.yaml': SCENARIO + more });
  test.each<[Record<string, string>, string]>([
    [vehicle('length_m', 'lenght_m'), 'vehicle.yaml:2: vehicle: unknown key "lenght_m"; did you mean "length_m"?'],
    [vehicle('max_speed_kmh', 'max_speed'), 'did you mean "max_speed_kmh"?'],
    [vehicle('name', '__proto__'), 'vehicle.yaml:1: vehicle: unknown key "__proto__"'],
    [vehicle('length_m: 20\n', ''), 'vehicle.yaml:1: vehicle.length_m: is missing'],
    [vehicle('80', '900'), 'vehicle.yaml:3: vehicle.max_speed_kmh: must be at most 400, not 900'],
    [vehicle('80', '.nan'), 'vehicle.yaml:3: vehicle.max_speed_kmh: must be a finite number, not ".nan"'],
    [vehicle('80', 'fast'), 'must be a number, not "fast"'],
    [
      vehicle('0.9', '-1'),
      'vehicle.yaml:6: vehicle.brake_models[0].service.deceleration_ms2: must be at least 0.05, not -1',
    ],
    [
      vehicle('0.9', '[\n      { from_kmh: 0 }]'),
      'vehicle.yaml:7: vehicle.brake_models[0].service.deceleration_ms2[0].ms2: is missing',
    ],
    [vehicle('0.9', '{ a: 1 }'), 'must be a number or a list, not a mapping'],
    [vehicle('name: Railcar', 'train_category: 1.5'), 'must be a whole number, not "1.5"'],
    [
      vehicle('name: Railcar', 'format_version: 2\nwings: 2'),
      'vehicle.yaml:1: format_version 2 is newer than this release reads',
    ],
    [line('1250', '0'), 'line.yaml:5: line.gradients[1].from_m: must be greater than 0'],
    [line('-12.5', '-12,5'), 'line.yaml:5: line.gradients[1]: unknown key "5"; a comma between { } ends the value'],
    [line('3000', '3,000'), 'line.yaml:2: line.length_m: "3,000" could be 3 or 3000'],
    [line('stop', 'stpo'), 'line.yaml:7: line.signals[0].aspect: unknown word "stpo"; did you mean "stop"?'],
    [line('signals', 'length_m'), 'line.yaml:6: the key "length_m" is given twice'],
    [line('0 }', '0'), 'is not valid YAML or JSON'],
    [line('gradients:', '---\ngradients:'), 'line.yaml:4: a second document begins here'],
    [{ 'line.yaml': '# nothing\n' }, 'line.yaml:1: is empty'],
    [{ 'line.yaml': '- 1' }, 'line.yaml:1: a line must be a mapping'],
    [{ 'line.yaml': VEHICLE }, 'line.yaml:1: is a vehicle, but a line is needed here'],
    [{ 'scenario.yaml': 'vehicle: vehicle.yaml\nline: lien.yaml' }, 'scenario.yaml:2: lien.yaml: no such file'],
    [scenario('driver:\n  hold_kmh: 900'), 'scenario.yaml:4: driver.hold_kmh: must be at most 600'],
    [scenario('driver:\n  hold_kph: 9'), 'scenario.yaml:4: driver: unknown key "hold_kph"; did you mean "hold_kmh"?'],
    [
      scenario('events:\n  - { at_s: 1, signal: Z, aspect: stop }'),
      'scenario.yaml:4: events[0].signal: the line has no signal "Z"',
    ],
    [
      scenario('expect:\n  events:\n    - { reason: roll-back }'),
      'scenario.yaml:5: expect.events[0].event: is missing',
    ],
  ])('case %#', (files, message) => {
    expect(problem(files)).toContain(message);
  });

  test('a value in memory is named by its kind and its keys', () => {
    expect(() => parseVehicle({ ...parse(VEHICLE), length_m: 0 })).toThrow(
      'vehicle: length_m: must be at least 1, not 0',
    );
  });

  test('no more than ten problems are listed', () => {
    const rows = '  - { from_m: x, permille: 0 }\n'.repeat(500);
    expect(problem({ 'line.yaml': `length_m: 9\ngradients:\n${rows}` }).split('\n')).toHaveLength(11);
  });
});

describe('limits', () => {
  const doubling = Array.from(
    { length: 25 },
    (_, level) => `k${level + 1}: &a${level + 1} [*a${level}, *a${level}]\n`,
  ).join('');
  const chain = Array.from({ length: 99 }, (_, level) => `k${level + 1}: &a${level + 1} [*a${level}]\n`).join('');
  test.each([
    ['size', `# ${'x'.repeat(8 * 2 ** 20)}`, 'larger than the limit of 8 MiB'],
    ['rows', `gradients: [${'1,'.repeat(4e6)}]`, 'more than the limit of 100000 entries'],
    ['flow nesting', `name: ${'['.repeat(1e6)}`, 'nested deeper than the limit of 32'],
    ['block nesting', `name:\n${'- '.repeat(1e5)}x`, 'nested deeper than the limit of 32'],
    ['nesting through aliases', `k0: &a0 [1]\n${chain}`, 'nested deeper than the limit of 32'],
    ['aliases', `k0: &a0 [1]\n${doubling}`, 'more than the limit of 2000000 values'],
    ['an alias of itself', 'signals: &a [*a]', 'has no anchor that ends before it'],
  ])('%s', (_, content, message) => {
    expect(problem({ 'line.yaml': content })).toContain(message);
  });

  test('a value in memory that contains itself', () => {
    const signals: unknown[] = [];
    signals.push(signals);
    expect(() => parseLine({ length_m: 9, signals })).toThrow('nested deeper');
  });
});

describe.skipIf(lacksShared('the contract files'))('the contract', () => {
  test('is read as it is', () => {
    expect(loadScenario(sharedPath('contract/scenario.yaml')).vehicle).toEqual(
      loadVehicle(sharedPath('contract/vehicle.yaml')),
    );
  });
});
