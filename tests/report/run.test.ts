import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { thinned, type Point } from '../../host/jobs/pages/chart.js';
import { VEHICLE } from '../input/samples.js';
import { scratch, zbms } from '../support/cli.js';

const LINE = `length_m: 1500
speed_limits: [{ from_m: 0, kmh: 50 }]
signals: [{ name: A, at_m: 100 }, { name: B, at_m: 1200, aspect: stop }]
`;
const scenario = (more: string) => `vehicle: ../vehicle.yaml\nline: ../line.yaml\nstart: { at_m: 50 }\n${more}\n`;
const HEEDLESS = scenario(
  'name: Heedless\nevents: [{ at_m: 400, driver: { hold_kmh: 50 } }]\nexpect: { events: [service-brake] }',
);
const FAILING = scenario('name: Failing\nexpect: { arrives: true }');

const folder = (files: Record<string, string> = {}) =>
  scratch({ 'vehicle.yaml': VEHICLE, 'line.yaml': LINE, 'a/run.yaml': HEEDLESS, ...files });
const jsonLines = (text: string) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
const traceRows = (path: string) => parse<Record<string, string>>(readFileSync(path), { columns: true });

describe('zbms run', () => {
  test('prints a timeline with reasons in words and groups condensed, and last the path of the report', () => {
    const path = folder();
    const { status, stdout } = zbms('run', path('a/run.yaml'), '--report', path('out/report.html'));
    expect(status).toBe(0);
    expect(stdout).toMatch(/service-brake +stop-target: Too fast for a stop ahead/);
    expect(stdout).toMatch(/\d groups read, the last at \d+ m/);
    expect(stdout.trimEnd().split('\n').at(-1)).toBe(path('out/report.html'));
  });

  test('in a folder, runs the scenarios and not the files beside them; a failure gives status 1', () => {
    const path = folder({
      'b/run.yaml': FAILING,
      'package.json': '{ "name": "mine" }',
      'notes.txt': '[',
      '.hidden/x.yaml': '[',
    });
    const { status, stdout } = zbms('run', path(), '--json', '--report', path('report.html'));
    expect(status).toBe(1);
    expect(jsonLines(stdout)).toMatchObject([
      {
        name: 'Heedless',
        file: path('a/run.yaml'),
        passed: true,
        failures: [],
        end: { speed_kmh: 0 },
        digest: expect.stringMatching(/^[\da-f]{64}$/),
      },
      { name: 'Failing', passed: false, failures: [expect.stringContaining('before the end of the line')] },
    ]);
  });

  test('keeps every scenario in each result file, and bad input in one does not stop the others', () => {
    const path = folder({ 'a/bad.yaml': scenario('drivr: careful'), 'b/run.yaml': FAILING });
    const { status, stdout, stderr } = zbms(
      'run',
      path(),
      '--trace',
      path('t.csv'),
      '--junit',
      path('j.xml'),
      '--report',
      path('r.html'),
    );
    expect(status).toBe(2);
    expect(stderr).toBe(`zbms: ${path('a/bad.yaml')}:4: unknown key "drivr"; did you mean "driver"?\n`);
    expect(stdout).toContain('3 scenarios: 1 passed, 1 failed, 1 with bad input');
    expect(new Set(traceRows(path('t.csv')).map((row) => row.scenario))).toEqual(
      new Set([path('a/run.yaml'), path('b/run.yaml')]),
    );
    const junit = readFileSync(path('j.xml'), 'utf8');
    expect(junit).toContain('tests="3" failures="1" errors="1"');
    expect(junit.match(/<(testcase|failure|error) /g)).toEqual([
      '<testcase ',
      '<error ',
      '<testcase ',
      '<testcase ',
      '<failure ',
    ]);
    expect(readFileSync(path('r.html'), 'utf8').match(/<section id=/g)).toHaveLength(3);
  });

  test.each([
    [['--report', 'line.yaml'], 'is an input file'],
    [['--report', 'x', '--junit', 'x'], 'is named for two results'],
    [['--trace', 'line.yaml/t.csv'], 'cannot be written'],
  ])('refuses %j before it runs', (args, cause) => {
    const path = folder();
    expect(zbms('run', path('a'), ...args.map((arg) => (arg.startsWith('--') ? arg : path(arg))))).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(cause),
    });
    expect(readFileSync(path('line.yaml'), 'utf8')).toBe(LINE);
  });

  test('refuses a folder without a scenario', () => {
    expect(zbms('run', scratch({ 'line.yaml': LINE })())).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('has no scenario file'),
    });
  });
});

test('the trace has a row every 0.1 s and at every event, and its curves agree with what the unit did', () => {
  const path = folder();
  const traced = JSON.parse(zbms('run', path('a'), '--json', '--trace', path('t.csv')).stdout);
  expect(traced).toEqual(JSON.parse(zbms('run', path('a'), '--json').stdout));
  const rows = traceRows(path('t.csv'));
  const gapsS = rows.slice(1).map((row, index) => Number(row.time_s) - Number(rows[index]!.time_s));
  expect([Math.min(...gapsS) > 0, Math.max(...gapsS) < 0.1001]).toEqual([true, true]);
  expect(Number(rows.at(-1)!.time_s)).toBe(traced.end.time_s);
  expect(
    rows.flatMap(({ event, time_s }) =>
      event!
        .split(' ')
        .filter(Boolean)
        .map((word) => [Number(time_s), word]),
    ),
  ).toEqual(traced.events.map(({ time_s, event }: Record<string, unknown>) => [time_s, event]));
  const braked = rows.find(({ event }) => event!.includes('service-brake'))!;
  expect(braked.service_brake).toBe('1');
  expect(Math.abs(Number(braked.service_kmh) - Number(braked.speed_kmh))).toBeLessThan(1.5);
  const cruising = rows.find(({ position_m }) => Number(position_m) > 500)!;
  expect(
    ['permitted', 'warning', 'service', 'emergency'].map((curve) => Math.round(Number(cruising[`${curve}_kmh`]))),
  ).toEqual([50, 54, 56, 58]);
  expect(Number(cruising.front_min_m)).toBeLessThan(Number(cruising.front_max_m));
});

describe('the report', () => {
  test("keeps users' text as text, there and in the terminal and JUnit, and loads nothing", () => {
    const name = '<script>"&\\e[2J';
    const path = folder({
      'line.yaml': LINE.replace('name: B', 'name: "</text><b>"'),
      'a/run.yaml': scenario(`name: "${name.replace('"', '\\"')}"`),
    });
    const { stdout } = zbms('run', path('a'), '--report', path('r.html'), '--junit', path('j.xml'));
    expect(stdout).toContain('<script>"&\\u001b[2J');
    for (const text of [readFileSync(path('r.html'), 'utf8'), readFileSync(path('j.xml'), 'utf8')]) {
      expect(text).toContain('&#60;script&#62;&#34;&#38;\\u001b[2J');
      expect(text).not.toMatch(/<script|<b>|src=|<link|NaN|Infinity|undefined/);
    }
  });

  test('has a chart for each leg of a run that reverses', () => {
    const path = folder({
      'a/run.yaml': scenario(
        'events: [{ at_m: 500, driver: stops }, { at_rest: true, driver: { hold_kmh: 5, reverse: true } }]',
      ),
    });
    zbms('run', path('a'), '--report', path('r.html'));
    expect(readFileSync(path('r.html'), 'utf8').match(/Running [a-z, ]+ from/g)).toEqual([
      'Running up from',
      'Running down, backwards, from',
    ]);
  });

  test('draws a train that never moved', () => {
    const path = folder({ 'a/run.yaml': scenario('driver: absent') });
    zbms('run', path('a'), '--report', path('r.html'));
    expect(readFileSync(path('r.html'), 'utf8')).toMatch(/^(?!.*NaN).*The train did not move/s);
  });

  test('thins a long course to a few points for each unit of width, and loses no peak', () => {
    const points = Array.from({ length: 100_000 }, (_, index): Point => [
      index / 1000,
      index === 54_321 ? 99 : index % 7,
    ]);
    expect(thinned(points).length).toBeLessThanOrEqual(400);
    expect(thinned(points)).toContainEqual([54.321, 99]);
  });
});
