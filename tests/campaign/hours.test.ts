// The campaign's share of CI. The long runs are in docs/safety.md.
import { expect, it } from 'vitest';
import { zbms } from '../support/cli.js';

function campaign(...args) {
  const { status, stdout } = zbms('campaign', '--json', ...args);
  const result = JSON.parse(stdout);
  expect([result.violations, status]).toEqual([[], 0]);
  return result;
}

it.each([['zbms', 10], ['etcs', 1], ['scmt', 1], ['ssc', 1]])('%s runs %d h without a violation', (system, hours) => {
  const result = campaign('--system', system, '--hours', String(hours), '--jobs', '1', '--out', 'build/violations');
  expect(result.hours).toBeGreaterThanOrEqual(hours);
  // Runs that never came under full supervision would prove little.
  expect(result.coverage.modes.FS).toBeGreaterThan(result.runs / 2);
}, 300_000);

it.each([1, 2])('one unit runs on across the wraps of its counters, with seed %d', (seed) => {
  const { runs, wraps, memory } = campaign('--days', '0.04', '--seed', String(seed));
  expect(runs).toBeGreaterThanOrEqual(2);
  // The clock starts 295 s before its top, and its sign bit follows 2,147 s later. Each trip passes the wheels' edge.
  expect([wraps.clock >= 2, wraps.wheels, wraps.sequence]).toEqual([true, runs, 1]);
  expect(memory.bytes[1]).toBe(memory.bytes[0]);
});
