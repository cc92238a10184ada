import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadLine, loadScenario, parseLine } from '../../host/input/load.js';
import { noticesOf } from '../../host/input/notices.js';
import { kilometreAt } from '../../host/railway/kilometres.js';
import { scratch, zbms } from '../support/cli.js';
import { VEHICLE, refusal } from './samples.js';

const files = (line: string, table = '') => scratch({ 'line.yaml': line, 't.csv': table, 'vehicle.yaml': VEHICLE });
const read = (line: string, table?: string) => loadLine(files(line, table)('line.yaml'));
const said = (line: string, table?: string) =>
  noticesOf(read(line, table)).map(({ severity, message }) => `${severity}: ${message.replace(/^\S*\//, '')}`);
function refused(line: string, table?: string) {
  const path = files(line, table);
  return refusal(path, () => loadLine(path('line.yaml')));
}

const TIED = 'start_km: 12+500\nend_km: 15.5\n';
// 100 m are missing at 500 m, and the 50 m before 1,400 m are counted again.
const JUMPS = `${TIED}km_jumps: [{ before_km: 13, after_km: 13.1 }, { before_km: 14, after_km: 13.95 }]\n`;

describe('a position', () => {
  test.each([
    'at_m: 760', 'at_km: 13.26', 'at_km: 13+260', 'at_m: 13+260', 'at_m: km 13.2+60', 'at_km: "13,260"',
    'at_km: 13.26 km', 'at_m: 760, at_km: 13.26',
  ])('as %s', (position) => {
    expect(read(`${TIED}signals: [{ name: A, ${position} }]`))
      .toMatchObject({ length_m: 3000, signals: [{ at_m: 760 }] });
  });

  test.each([
    'From (km);Permille\n12,500;0\n13,260;5', 'km;Neigung ‰\n12.500;0\n13.260;5', 'from_m,permille\n12+500,0\n13+260,5',
    'km von;Steigung [%]\n12.5;0\n13.26;0.5 %', 'From (m);Gradient (o/oo)\n0;0\n760;5',
  ])('in the table %j', (table) => {
    const line = read(`${TIED}gradients: t.csv`, table);
    expect(line.gradients).toEqual([{ from_m: 0, permille: 0 }, { from_m: 760, permille: 5 }]);
    expect(noticesOf(line)).toEqual([]);
  });

  test("in any system's keys, and in a scenario", () => {
    const path = scratch({ 'vehicle.yaml': VEHICLE, 's.yaml': `vehicle: vehicle.yaml
line:
  start_km: 7
  length_m: 4000
  etcs: { handovers: [{ at_km: 9 }] }
  stations: [{ name: X, from_km: 8, to_km: 8+100 }]
start: { at_km: 7.1 }
events: [{ at_m: 8+050, driver: stops }]
expect: { stops_between_km: [8.1, 8+300], never: [{ event: warning, between_m: [7+000, 500] }] }` });
    expect(loadScenario(path('s.yaml'))).toMatchObject({
      line: { etcs: { handovers: [{ at_m: 2000 }] }, stations: [{ from_m: 1000, to_m: 1100 }] },
      start: { at_m: 100 },
      events: [{ at_m: 1050 }],
      expect: { stops_between_m: [1100, 1300], never: [{ between_m: [0, 500] }] },
    });
  });

  test.each([[12.9, 400], [13.1, 500], [13.5, 900], [14.2, 1650], [15.5, 2950]])('km %d is %d m', (km, atM) => {
    const line = read(`${JUMPS}signals: [{ name: A, at_km: ${km} }]`);
    expect([line.signals[0].at_m, kilometreAt(line, atM), line.length_m]).toEqual([atM, km, 2950]);
  });

  test.each([
    [`${JUMPS}signals: [{ name: A, at_km: 13.05 }]`, 'line.yaml:4: signals[0].at_km: km 13.05 does not exist'],
    [`${JUMPS}signals: [{ name: A, at_m: 13+970 }]`, 'counted twice, at 1370 m and at 1420 m'],
    [`${TIED}signals:\n  - name: A\n    at_km: 16`,
      'line.yaml:5: signals[0].at_km: is off the line (0 to 3000 m); km 16 is at 3500 m'],
    [`${TIED}signals: [{ name: A, at_km: 13, at_m: 400 }]`, 'at_m and at_km name different places'],
    [`${TIED}signals: [{ name: A, at_kn: 13 }]`, 'did you mean "at_km"?'],
    [`${TIED}signals: [{ name: A, at_m: 13, route_length_m: 0+200 }]`, 'must be a number, not "0+200"'],
    [`${TIED}km_jumps: [{ before_km: 12, after_km: 13 }]`, 'km_jumps[0].before_km: must be greater than 12.5'],
    [`${TIED}length_m: 3000`, 'line.yaml:2: takes length_m or end_km, not both'],
    ['start_km: 9\nend_km: 3', 'line.yaml:2: end_km: must lie beyond start_km'],
  ])('that is wrong %#', (line, message) => expect(refused(line)).toContain(message));
});

describe('altitudes', () => {
  const TABLE = 'km,place,altitude_m\n10,A,500\n12,B,600\n12.7,bridge,\n14,C,560\n16,D,580\n19,E,0\n';

  test('become slopes, of the part that the line takes in', () => {
    expect(read(`${TIED}gradients: t.csv`, TABLE).gradients)
      .toEqual([{ from_m: -500, permille: -20 }, { from_m: 1500, permille: 10 }]);
    expect(said(`${TIED}gradients: t.csv`, TABLE)).toEqual(['note: t.csv:1: the column "place" is not used']);
  });

  test('are apart by the track between them, not by their kilometres', () => {
    const line = read(`${JUMPS}gradients: [{ km: 12.5, altitude_m: 100 }, { km: 13.6, altitude_m: 130 }]`);
    expect(line.gradients).toEqual([{ from_m: 0, permille: 30 }]);
    expect(noticesOf(line)[0].message).toContain('reach only from 0 to 1000 m');
  });

  test.each([
    ['km,altitude_m\n13,5', 'at least two altitudes'],
    ['km,altitude_m\n13,5\n13,6', 't.csv:3: the positions of the altitudes must rise'],
    ['km,altitude_m\n13,5\n13.01,60', 't.csv:3: gradients[0].permille: must be at most 500'],
  ])('that are wrong %#', (table, message) => expect(refused(`${TIED}gradients: t.csv`, table)).toContain(message));
});

describe('implausible data', () => {
  test.each([
    ['speed_limits: [{ from_m: 0, kmh: 60 }, { from_m: 25000, kmh: 30 }]', '',
      /^warning: line.yaml:2: speed_limits: 25000 m lies beyond/],
    ['gradients: t.csv', 'from_km;permille\n17.2;1\n18.4;2',
      /km 17.2 \(line 2\), km 18.4 \(line 3\) lie beyond .* start_km/],
    ['start_km: 17\ngradients: t.csv', 'km;permille\n0;1\n1.4;2',
      /km 0 lies beyond the line \(0 to 5000 m, km 17 to 22\)/],
    ['start_km: 17\nmagnets: [{ at_m: 17400, poles: NS }]', '', /17400 m lies beyond .* count from the line's start/],
    ['signals: [{ name: A, at_m: 900, danger_point_m: 9400 }]', '', /^warning: .*danger point 9400 m lies beyond/],
    ['temporary_restrictions: [{ from_m: 6000, to_m: 6100, kmh: 10 }]', '', /^warning: .*6000 m lies beyond/],
    ['gradients: t.csv', 'from_m;permille\n0;0\n0.7;-20\n3.1;0', /^warning: t.csv:2: .*look like kilometres/],
    ['gradients: t.csv', 'from_m;permille\n0;0\n1;-20\n3;0', /look like kilometres/],
    ['speed_limits: [{ from_m: 17.2, kmh: 60 }, { from_m: 18.4, kmh: 30 }]', '', /look like kilometres/],
    ['signals: [{ name: A, at_m: 4.2 }]', '', /look like kilometres/],
    ['gradients: t.csv', 'from_m;Permille [%]\n0;2', /^warning: t.csv:1: the name and the unit .* disagree/],
    ['gradients: t.csv', 'km;altitude_m\n0;0\n48;200', /^warning: t.csv:3: this altitude is at 48000 m/],
    ['km_jumps: [{ before_km: 31, after_km: 32 }]', '', /^warning: .*km_jumps: the last is at 31000 m/],
  ])('opens with a warning %#', (keys, table, message) => {
    expect(said(`length_m: 5000\n${keys}`, table)).toEqual([expect.stringMatching(message)]);
  });

  test('is not what merely reaches beyond the line or lies near its start', () => {
    expect(noticesOf(parseLine({
      length_m: 150_000,
      gradients: [{ from_m: -200, permille: 1 }, { from_m: 100, permille: 2 }],
      speed_limits: [{ from_m: 0, kmh: 40 }, { from_m: 120, kmh: 80 }],
      rack_sections: [{ from_m: -50, to_m: 160_000, downhill_kmh: 20 }],
      signals: [{ name: 'A', at_m: 100, distant_at_m: -300 }],
    }))).toEqual([]);
  });

  test('gets a warning from a command, and is unsafe for check', () => {
    const path = files('length_m: 900\nspeed_limits: [{ from_m: 7000, kmh: 30 }]');
    const curves = zbms('curves', '--line', path('line.yaml'), '--vehicle', path('vehicle.yaml'), '--target-m', '800');
    expect(curves).toMatchObject({ status: 0, stderr: expect.stringMatching(/^zbms: warning: .*line.yaml:2: /) });
    const { status, stdout } = zbms('check', path('line.yaml'), '--vehicle', path('vehicle.yaml'), '--json');
    expect(status).toBe(1);
    expect(JSON.parse(stdout).findings)
      .toContainEqual(expect.objectContaining({ severity: 'unsafe', rule: 'implausible-data' }));
  });
});

test('results show metres and kilometres', () => {
  const line = `start_km: 12.5\nlength_m: 900\nspeed_limits: [{ from_m: 0, kmh: 40 }]
signals: [{ name: A, at_km: 13.1, aspect: stop }]`;
  const path = scratch({
    'line.yaml': line, 'vehicle.yaml': VEHICLE, 's.yaml': 'vehicle: vehicle.yaml\nline: line.yaml',
  });
  const { end, events } =
    JSON.parse(zbms('run', path('s.yaml'), '--json', '--trace', path('t.csv'), '--report', path('r.html')).stdout);
  for (const moment of [end, ...events]) expect(moment.position_km).toBeCloseTo(12.5 + moment.position_m / 1000, 6);
  const rows = readFileSync(path('t.csv'), 'utf8').trim().split('\n').map((row) => row.split(',').at(-1));
  expect([rows[0], Number(rows.at(-1))]).toEqual(['position_km', end.position_km]);
  expect(readFileSync(path('r.html'), 'utf8')).toContain(end.position_km.toFixed(3));
  const vehicle = ['--vehicle', path('vehicle.yaml'), '--json'];
  expect(JSON.parse(zbms('check', path('line.yaml'), ...vehicle).stdout).signals[0])
    .toMatchObject({ at_m: 600, at_km: 13.1, danger_point_km: 13.14 });
  expect(JSON.parse(zbms('curves', '--line', path('line.yaml'), ...vehicle, '--target-km', '13+200').stdout))
    .toMatchObject({ target_m: 700, target_km: 13.2 });
});
