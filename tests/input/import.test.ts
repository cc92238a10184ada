import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { loadLine } from '../../host/input/load.js';
import { noticesOf } from '../../host/input/notices.js';
import { scratch } from '../support/cli.js';
import { lacksShared, sharedPath } from '../support/needs.js';
import { refusal } from './samples.js';

const track = (slopeUnit = 'percent') =>
  JSON.stringify(
    {
      'metadata': { id: 'Hill' },
      'stops': { unit: 'km', values: [0, 1, 2.5] },
      'speed limits': {
        units: { position: 'km', velocity: 'm/s' },
        values: [
          [0, 10],
          [1.1, 50],
        ],
      },
      'gradients': {
        units: { position: 'm', slope: slopeUnit },
        values: [
          [0, 0],
          [700, -1.1],
        ],
      },
      'curvatures': { values: [[0, 'infinity', 'infinity']] },
    },
    null,
    1,
  );

test('a TTOBench track is read in its own units, and keys of the line file win', () => {
  const path = scratch({
    'in/hill.json': track(),
    'line.yaml': 'import: in/hill.json\nlength_m: 2000\ngradients:\nsignals: [{ name: A, at_m: 5 }]',
  });
  const profile = {
    name: 'Hill',
    gradients: [
      { from_m: 0, permille: 0 },
      { from_m: 700, permille: -11 },
    ],
    speed_limits: [
      { from_m: 0, kmh: 36 },
      { from_m: 1100, kmh: 180 },
    ],
  };
  expect(loadLine(path('in/hill.json'))).toMatchObject({ ...profile, length_m: 2500 });
  expect(loadLine(path('line.yaml'))).toMatchObject({ ...profile, length_m: 2000, signals: [{ name: 'A' }] });
});

test.each([
  '[[0, 40, 0], [300, 40, -2.5], [800, 90, -2.5], [1200, 0, 0]]',
  '[{ position: 0, speed: 40, resistance: 0 }, { position: 300, resistance: -2.5 }, ' +
    '{ position: 800, speed: 90 }, { position: 1200 }]',
])('a railtoolkit path ends at its last row: %s', (rows) => {
  const path = scratch({ 'path.yaml': `paths:\n  - points_of_interest: []\n    characteristic_sections: ${rows}` });
  expect(loadLine(path('path.yaml'))).toMatchObject({
    length_m: 1200,
    gradients: [
      { from_m: 0, permille: 0 },
      { from_m: 300, permille: -2.5 },
    ],
    speed_limits: [
      { from_m: 0, kmh: 40 },
      { from_m: 800, kmh: 90 },
    ],
  });
});

test.each([
  [track('degrees'), /^source:\d+: unknown unit "degrees"/],
  [track().replace('-1.1', '-90'), /^source:\d+: gradients\[1\].permille: must be at least -500/],
  [
    'paths:\n  - characteristic_sections:\n    - [0, 40, 0]\n    - [9, x, 0]\n    - [20, 1, 0]',
    /^source:4: the speed must be a number/,
  ],
  ['paths:\n  - characteristic_sections:\n    - [9, 40, 0]\n    - [0, 40, 0]', /^source:4: the positions must rise/],
  ['import: source', /^line.yaml:1: import: source is neither/],
])('bad import %#', (source, message) => {
  const path = scratch({ source, 'line.yaml': 'import: source' });
  expect(refusal(path, () => loadLine(path('line.yaml')))).toMatch(message);
});

test('a path in the layout 2022.04 that begins at km 7 says so, and begins there with start_km', () => {
  const path = scratch({
    'p.yaml': 'path:\n  name: Old\n  characteristic_sections: [[7000, 40, 3], [7400, 60, 3], [8000, 60, 0]]',
    'line.yaml': 'import: p.yaml\nstart_km: 7',
  });
  const [alone, tied] = [loadLine(path('p.yaml')), loadLine(path('line.yaml'))];
  expect(alone).toMatchObject({ name: 'Old', length_m: 8000, speed_limits: [{ from_m: 7000 }, { from_m: 7400 }] });
  expect(noticesOf(alone)[0].message).toMatch(/7 km of invented track .* start_km: 7 /);
  expect(tied).toMatchObject({ length_m: 1000, speed_limits: [{ from_m: 0, kmh: 40 }, { from_m: 400, kmh: 60 }] });
  expect(noticesOf(tied)).toEqual([]);
});

test('start_km does not move a source that counts from 0', () => {
  const path = scratch({ 'hill.json': track(), 'line.yaml': 'import: hill.json\nstart_km: 1' });
  expect(loadLine(path('line.yaml'))).toMatchObject({ length_m: 2500, gradients: [{ from_m: 0 }, { from_m: 700 }] });
});

describe.skipIf(lacksShared('the real lines'))('real lines', () => {
  test.each([
    ['CH_Fribourg_Bern.json', 31_240.7],
    ['CH_Stadelhofen_Altstetten.json', 5790],
    ['east-saxony.yaml', 101_800],
  ])('%s has every gradient and speed of its source', (name, lengthM) => {
    const path = sharedPath(`data/lines/${name}`);
    const [source, line] = [parse(readFileSync(path, 'utf8')), loadLine(path)];
    const sections = source.paths?.[0].characteristic_sections.slice(0, -1);
    expect(line.length_m).toBe(lengthM);
    for (const row of sections ?? source.gradients.values) {
      expect(line.gradients.findLast(({ from_m }) => from_m <= row[0])?.permille).toBeCloseTo(row.at(-1), 9);
    }
    for (const [atM, kmh] of sections ?? source['speed limits'].values) {
      expect(line.speed_limits.findLast(({ from_m }) => from_m <= atM)?.kmh).toBe(kmh);
    }
  });
});
