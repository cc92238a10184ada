// A few of the networks of `npm run networks`.
import { expect, it } from 'vitest';
import { compare } from '../../tools/networks/compare.js';
import { checkedNetwork } from '../../tools/networks/networks.js';
import { parseLine, parseVehicle } from '../../host/input/load.js';
import { LINE, SIGNAL, VEHICLE } from './samples.js';

const SAMPLE = { every: 23, first: 0, pairs: false };

it('names every danger point that a heedless driver passes on a generated network', () => {
  const results = [1, 2, 3].map((number) => compare(checkedNetwork(1, number), SAMPLE));
  expect(results.flatMap(({ missed }) => missed)).toEqual([]);
  expect(results.reduce((sum, { cases }) => sum + cases, 0)).toBeGreaterThan(50);
});

it('would notice a check that says nothing of an unsafe line', () => {
  const line = parseLine({ ...LINE, signals: [{ ...SIGNAL, danger_point_m: 2030 }] });
  const vehicle = parseVehicle({ ...VEHICLE, cycle_ms: 100, zbms: {} });
  expect(compare({ line, vehicle, findings: [] }, { ...SAMPLE, every: 1 }).missed).not.toEqual([]);
});
