// The share of the campaign and of the search in CI. The long runs are in docs/safety.md.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { nameOf } from '../../host/jobs/campaign/violations.js';
import { zbms } from '../support/cli.js';

const KNOWN = parse(readFileSync(new URL('known-violations.yaml', import.meta.url), 'utf8'));

function campaign(...args) {
  const { status, stdout } = zbms('campaign', '--json', ...args);
  const result = JSON.parse(stdout);
  expect(status).toBe(result.violations.length > 0 ? 1 : 0);
  return result;
}

// The number of shards is a prime, so that the slice has every operation, place and follower.
it.each([
  ['zbms', 10, 29], ['etcs', 1, 47], ['scmt', 1, 47], ['ssc', 1, 47],
])('%s has only its known violations in %d h and in one case in %d of the search', (system, hours, shards) => {
  const options = ['--system', system, '--jobs', '1', '--out', 'build/violations'];
  const random = campaign(...options, '--hours', String(hours));
  const search = campaign(...options, '--exhaustive', '--shard', `1/${shards}`);
  const found = [...random.violations, ...search.violations];
  const known = KNOWN[system] ?? [];
  expect({
    new: found.filter((violation) => !known.includes(nameOf(violation))).map((one) => `${nameOf(one)}: ${one.file}`),
    noLongerFound: known.filter((name) => !found.map(nameOf).includes(name)),
  }).toEqual({ new: [], noLongerFound: [] });
  // Runs that never came under full supervision, and cases that were not carried out, would prove little.
  expect(random.hours).toBeGreaterThanOrEqual(hours);
  expect(random.coverage.modes.FS).toBeGreaterThan(random.runs / 2);
  expect(search.borders.reduce((sum, { incomplete }) => sum + incomplete, 0)).toBeLessThan(search.cases / 3);
}, 300_000);

it.each([1, 2])('one unit runs on across the wraps of its counters, with seed %d', (seed) => {
  const { runs, wraps, memory, violations } = campaign('--days', '0.04', '--seed', String(seed));
  expect(violations).toEqual([]);
  expect(runs).toBeGreaterThanOrEqual(2);
  // The clock starts 295 s before its top, and its sign bit follows 2,147 s later. Each trip passes the wheels' edge.
  expect([wraps.clock >= 2, wraps.wheels, wraps.sequence]).toEqual([true, runs, 1]);
  expect(memory.bytes[1]).toBe(memory.bytes[0]);
});
