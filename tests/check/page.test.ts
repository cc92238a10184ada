import { expect, it } from 'vitest';
import { checkPage } from '../../host/jobs/check/report.js';
import { signalText } from '../../host/jobs/check/tables.js';
import { balisePlanCsv } from '../../host/jobs/check/check.js';
import { check } from './samples.js';

const result = check({
  signals: [], stations: [{ name: '<Au>', from_m: 1200, to_m: 1600, tracks: 2, points_kmh: 30 }],
  tracks: [{ name: 'Quarry', from_m: 300, to_m: 500, joins: 'main' }],
});

it('labels every signal and buffer stop in the track plan, and numbers every finding', () => {
  const page = checkPage(result);
  const texts = [...page.matchAll(/<text[^>]*>([^<]*)</g)].map(([, text]) => text!.replace('&#60;Au&#62;', '<Au>'));
  expect(texts).toEqual(expect.arrayContaining(result.line.signals.map(({ name }) => name)));
  expect(result.findings.length).toBeGreaterThan(0);
  expect(texts.flatMap((text) => text.split(', ')))
    .toEqual(expect.arrayContaining(result.findings.map((_, n) => `${n + 1}`)));
  expect(page).not.toMatch(/<Au>|NaN|undefined/);
});

it('says above each margin which trial it is from', () => {
  const [trials, figures] = signalText(result.signals).split('\n');
  const above = [...figures!.matchAll(/margin m/g)].map(({ index }) => trials!.slice(0, index + 8).split(' ').at(-1));
  expect(above).toEqual(['overlooked', 'fastest', 'departure', 'approach']);
});

it('lists the balises of every track, and the telegrams that depend on the route', () => {
  const rows = balisePlanCsv(result).trim().split('\n').map((row) => row.split(','));
  expect(rows[0]!.slice(-2)).toEqual(['track', 'route']);
  const pairs = new Set(rows.map((row) => row.slice(-2).join(' via ')));
  for (const pair of ['main via main', 'main via <Au> 2', '<Au> 2 via <Au> 2']) expect(pairs).toContain(pair);
});
