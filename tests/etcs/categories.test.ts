import { describe, expect, test } from 'vitest';
import { parseVehicle } from '../../host/input/load.js';
import { CategoryBench } from '../../host/systems/etcs/categories.js';
import { NodeTarget } from '../../host/targets/node.js';
import { scratch, zbms } from '../support/cli.js';
import { VEHICLE } from './rig.js';

const ANYTHING = {
  categories: ['N17', 'N', 'W', 'R18', 'R', 'A', 'D', 'E'],
  cant_deficiency_mm: 300,
  axle_load_t: 15,
  freight_g: true,
};
const bench = (etcs = {}, max_speed_kmh = 280) =>
  new CategoryBench(parseVehicle({ ...VEHICLE, max_speed_kmh, etcs: { ...ANYTHING, ...etcs } }),
    new NodeTarget('etcs'));

/** Table 1 of the rule, with x = 1. */
const NC_TRAIN = {
  tilt7: '000 1001 0000 0000', tilt6: '000 1000 0000 0001', tilt5: '001 1000 0000 0000', tilt4: '000 1000 1000 0000',
  tilt3: '010 1000 0000 0000', tilt2: '000 1000 0100 0000', tilt1: '000 1000 0010 0000', pass3: '000 1000 0001 0000',
  fg4: '000 0100 0001 0000', fp4: '000 0010 0001 0000', fg3: '000 0100 0000 1000', fp3: '000 0010 0000 1000',
};
const FREIGHT = ['fg4', 'fp4', 'fg3', 'fp3'];
const ROWS = [
  ['N', ['tilt7', 'tilt6'], [17.5, 18], ['B1', 'B2'], 250],
  ['N17', ['tilt7', 'tilt6'], [16.5, 17], ['HS17'], 250],
  ['W', ['tilt5', 'tilt4', 'tilt3'], [15, 20], ['A', 'C4'], 200],
  ['R', ['tilt2', 'tilt1', 'pass3', 'fg4', 'fp4'], [18.5, 20], ['C2', 'C4'], 200],
  ['R18', ['tilt2', 'tilt1', 'pass3'], [15, 18], ['A', 'B2'], 250],
  ['A', ['fg3', 'fp3'], [15, 20], ['A', 'C4'], 140],
  ['D', FREIGHT, [20.5, 22.5], ['D2', 'D3', 'D4', 'D4XL'], 100],
  ['E', FREIGHT, [23, 25], ['E4', 'E5'], 60],
];

describe.each(ROWS)('category %s', (category, labels, [leastT, mostT], loads, topKmh) => {
  test('[CCS-024.1] gives the values of its row', () => {
    const row = bench().enter({ category });
    expect(row).toMatchObject({
      category, NC_TRAIN: NC_TRAIN[row.label], M_AXLELOAD_t: mostT, V_MAXTRAIN_kmh: topKmh, L_TRAIN_m: 100,
    });
    expect(labels).toContain(row.label);
    expect(row.axle_load_category).toBe(loads.at(-1));
  });

  test('[CCS-024.3] follows from each of its labels with an axle load in tonnes or as a category', () => {
    const unit = bench();
    const entries = [
      ...[leastT, mostT].map((axle_load_t) => ({ axle_load_t })),
      ...loads.map((axle_load_category) => ({ axle_load_category })),
    ];
    for (const label of labels) {
      for (const entry of entries)
        expect(unit.enter({ label, ...entry })).toMatchObject({ category, NC_TRAIN: NC_TRAIN[label] });
    }
  });
});

test.each([
  ['passenger', 'pass3'], ['freight-p', 'fp3'], ['freight-g', 'fg3'],
])('[CCS-024.3] table 2 gives %s the label %s', (brake_position, label) => {
  expect(bench().enter({ brake_position, label: 'by-position' }).NC_TRAIN).toBe(NC_TRAIN[label]);
});

test('[CCS-024.2] a tilting train can always run as R≤18t, and gets the best label that it is authorised for', () => {
  const unit = bench({ categories: ['N'], cant_deficiency_mm: 275 });
  expect(unit.enter({ category: 'R18' })).toMatchObject({ category: 'R18', V_MAXTRAIN_kmh: 250 });
  expect(unit.enter({ category: 'N' }).label).toBe('tilt6');
  expect(bench({ cant_deficiency_mm: 225 }).enter({ category: 'W' }).label).toBe('tilt4');
});

test('[CCS-024.5] nothing beyond the authorisation is taken', () => {
  const unit = bench({ categories: ['R', 'A', 'D'], cant_deficiency_mm: 150, axle_load_t: 19 }, 160);
  const beyond = [
    { category: 'E' }, { category: 'R18' }, { label: 'tilt1', axle_load_t: 20 }, { label: 'fp3', axle_load_t: 18.5 },
    { label: 'pass3', axle_load_t: 20, max_speed_kmh: 165 },
  ];
  expect(beyond.map((entry) => unit.enter(entry).refused)).toEqual(beyond.map(() => 'category-not-authorised'));
  expect(unit.enter({ category: 'R' })).toMatchObject({ refused: null, V_MAXTRAIN_kmh: 160 });
});

test("[CCS-024.6] a category's top speed binds an entry by label only where the settings ask for it", () => {
  const entry = { label: 'fp3', axle_load_t: 20, max_speed_kmh: 145 };
  expect([bench().enter(entry).refused, bench({ table_speeds: true }).enter(entry).refused]).toEqual([
    null,
    'category-not-authorised',
  ]);
});

test('[CCS-024.7] TILT 7 with up to 16 t is refused, and no category gives it', () => {
  const unit = bench();
  expect(unit.enter({ label: 'tilt7', axle_load_t: 16 }).refused).toBe('overspeed-combination');
  expect(unit.enter({ label: 'tilt7', axle_load_category: 'A' }).refused).toBe('overspeed-combination');
  expect(unit.enter({ label: 'tilt6', axle_load_t: 16 }).category).toBe('N17');
  expect(unit.enter({ category: 'N17' })).toMatchObject({ label: 'tilt7', M_AXLELOAD_t: 17 });
});

test('[CCS-024.8] freight trains get FP, and FG only on a vehicle that is set up for it', () => {
  const unit = bench({ freight_g: false });
  expect(['fg3', 'fg4'].map((label) => unit.enter({ label, axle_load_t: 20 }).refused)).toEqual([
    'freight-label-refused',
    'freight-label-refused',
  ]);
  const labels = [{ label: 'by-position' }, { category: 'R' }, { category: 'D' }].map(
    (entry) => unit.enter({ ...entry, brake_position: 'freight-g' }).label,
  );
  expect(labels).toEqual(['fp3', 'fp4', 'fp3']);
});

test('[CCS-024.10] NC_TRAIN of zero is taken by 2.2.2+ alone', () => {
  const entry = { label: 'none', axle_load_t: 22.5 };
  expect(bench({ baseline: '2.2.2+' }).enter(entry)).toMatchObject({ category: 'D', NC_TRAIN: '000 0000 0000 0000' });
  expect(bench({ baseline: '2.3.0d' }).enter(entry).refused).toBe('category-not-listed');
});

test('[CCS-024.11] a combination that the table lacks is refused', () => {
  const unit = bench();
  expect(
    [
      ['pass3', 21], ['tilt7', 19], ['tilt4', 20.5],
    ].map(([label, axle_load_t]) => unit.enter({ label, axle_load_t }).refused),
  ).toEqual(Array(3).fill('category-not-listed'));
});

test('[CCS-024.4] zbms categories prints the values that each input gives', () => {
  const path = scratch({ 'vehicle.json': JSON.stringify(VEHICLE) });
  expect(zbms('categories', '--vehicle', path('vehicle.json')).stdout).toMatch(
    /^D +- +D +fp3 +000 0010 0000 1000 +22.5 +D4XL +100 +100$/m,
  );
  const { rows } = JSON.parse(zbms('categories', '--vehicle', path('vehicle.json'), '--all', '--json').stdout);
  expect(rows.length).toBe(8 + 1 + 3 + 13 * 13);
  expect(rows.find(({ input }) => input === 'N')).toMatchObject({ refused: 'category-not-authorised', NC_TRAIN: null });
});
