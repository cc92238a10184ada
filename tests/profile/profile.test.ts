// `zbms profile`: its figures, its breakdown and its budget.
import { readFileSync, writeFileSync } from 'node:fs';
import binaryen from 'binaryen';
import { describe, expect, it } from 'vitest';
import { instrument } from '../../host/jobs/profile/counter.js';
import { percentile } from '../../host/jobs/profile/profile.js';
import { referenceScenario } from '../../host/jobs/profile/reference.js';
import { lacksEmulator } from '../boards/support.js';
import { scratch, zbms } from '../support/cli.js';

const SHORT = `
name: "<b>Short</b>"
vehicle:
  length_m: 50
  max_speed_kmh: 80
  brake_models:
    - emergency: { build_up_s: 1.5, deceleration_ms2: 1.2 }
      service: { build_up_s: 2, deceleration_ms2: 0.8 }
line: { length_m: 400, speed_limits: [{ from_m: 0, kmh: 80 }] }
max_time_s: 30
`;

function short() {
  const file = scratch();
  writeFileSync(file('short.yaml'), SHORT);
  return file;
}

const profile = (...args: string[]) => JSON.parse(zbms('profile', ...args, '--json').stdout);

it('takes percentiles by nearest rank', () => {
  const costs = Array.from({ length: 1000 }, (_, index) => index + 1);
  expect([50, 90, 99.9, 100].map((percent) => percentile(costs, percent))).toEqual([500, 900, 999, 1000]);
  expect(percentile([15, 20, 35, 40, 50], 30)).toBe(20);
});

it('counts the operations of each function, through loops and calls', () => {
  const module = binaryen.parseText(`(module
    (func $less (param i32) (result i32) (i32.sub (local.get 0) (i32.const 1)))
    (func $down (export "down") (param i32) (loop $again (br_if $again (local.tee 0 (call $less (local.get 0)))))))`);
  binaryen.setDebugInfo(true);
  const counting = instrument(module.emitBinary());
  const { exports } = new WebAssembly.Instance(counting.module);
  exports.down(5);
  const counts = counting.names.map((name, index) =>
    [name, exports[`calls.${index}`].value, exports[`operations.${index}`].value]);
  expect(counts).toEqual([['less', 5, 5 * 3], ['down', 1, 5 * 4]]);
  expect(exports.operations.value).toBe(35);
});

it('has the reference workload: six drops 300 m apart, 30 gradients and a danger point 50 m behind the stop', () => {
  const { line, vehicle } = referenceScenario('zbms');
  const originM = line.gradients[0].from_m;
  expect(vehicle.length_m).toBe(150);
  expect(line.speed_limits.map(({ kmh }) => kmh)).toEqual([100, 90, 80, 70, 60, 50, 40]);
  expect(line.speed_limits[6].from_m - line.speed_limits[1].from_m).toBe(5 * 300);
  expect(line.gradients.map(({ permille }) => permille)).toEqual(Array(6).fill([-35, -10, 0, 20, -25]).flat());
  expect(line.signals.map((one) => [one.at_m - originM, one.danger_point_m - originM])).toEqual([[3000, 3050]]);
});

describe('on the desktop', () => {
  // The breakdown is there only if the module before its last optimisation gives the same frames as the release.
  it.each(['zbms', 'etcs'])('gives times and a breakdown for %s', (system) => {
    const result = profile('--system', system);
    expect(result.unit).toBe('nanoseconds');
    expect(result.steady).toBeGreaterThan(0);
    expect(result.worst).toBeGreaterThanOrEqual(result.percentiles['p99.9']);
    const names = result.functions.map(({ name }) => name);
    expect(names).toContain('io/sealed/checkOf');
    // Which step takes longest depends on the machine, so these are functions that run in every step.
    expect(names).toContain('odometry/sensor/Sensor.read');
    expect(names).toContainEqual(expect.stringMatching(/^unit\/cycle\/runCycle<[\w<>]+>$/));
    expect(new Set(names).size).toBe(names.length);
    // The train has met the last of the speed drops, at 3,500 m.
    expect(result.end).toMatchObject({ mode: 'FS', speed_kmh: 0 });
    expect(result.end.position_m).toBeGreaterThan(3500);
  });

  it('exits with 1 over the budget, and writes a page in which the name stays text', () => {
    const file = short();
    const { status, stdout } = zbms('profile', file('short.yaml'), '--budget', '1', '--report', file('page.html'));
    expect([status, stdout]).toEqual([1, expect.stringContaining('FAILED: the worst step is over the budget of 1 ')]);
    expect(stdout).toContain('Time on this computer');
    expect(readFileSync(file('page.html'), 'utf8')).toMatch(/(&lt;|&#60;)b(&gt;|&#62;)Short[^]*<svg/);
  });

  it.each([
    [['--budget', 'much'], /--budget/],
    [['--trials', '5'], /--trials is for the search/],
    [['--tables', 'full', '--system', 'etcs'], /takes no scenario and no other system/],
    [['missing.yaml'], /missing\.yaml/],
    [['--tables', 'full', '--report', '.'], /cannot be written/],
  ])('refuses %j before it measures', (args, message) => {
    expect(zbms('profile', ...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  });
});

// Instructions on the emulator do not depend on the machine, so these are no timed tests.
describe.skipIf(lacksEmulator('the profiles on the emulator'))('on the emulator', () => {
  it('counts the same instructions each time, and holds them to a budget exactly', () => {
    const file = short();
    const { unit, worst, worst_step: story, memory } = profile(file('short.yaml'), '--on', 'emulator');
    expect([unit, story.inputs[0].type]).toEqual(['instructions', 'balise']);
    expect(memory.stack_peak_bytes).toBeGreaterThan(0);
    const statusAt = (budget) =>
      zbms('profile', file('short.yaml'), '--on', 'emulator', '--budget', `${budget}`).status;
    expect([statusAt(worst + 2), statusAt(worst - 2)]).toEqual([0, 1]);
  });

  it('finds a step in which a table overflows', () => {
    const { worst_step: story } = profile('--tables', 'full', '--trials', '5', '--on', 'emulator');
    expect(story.events).toContainEqual({ event: 'fault', reason: 'table-full' });
    expect(story.mode).toBe('FS');
  });
});
