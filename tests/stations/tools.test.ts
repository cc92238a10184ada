// Networks in the report, the search, the campaign and the cab.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { packagePath } from '../../host/files/paths.js';
import { loadLine, loadVehicle, parseLine, parseScenario } from '../../host/input/load.js';
import { generate } from '../../host/jobs/campaign/generate.js';
import { attempt } from '../../host/jobs/campaign/search/attempt.js';
import { sitesOf } from '../../host/jobs/campaign/search/sites.js';
import { runScenario } from '../../host/jobs/run/run.js';
import { routeOf } from '../../host/railway/route.js';
import { scenarioSchema } from '../../host/systems/schemas.js';
import { SLOW, lacksChromium, picture, turn, useBrowser } from '../cab/browser.js';
import { VEHICLE, expectSameFrames, skipUntil, startCab, until } from '../cab/rig.js';
import { scratch, zbms } from '../support/cli.js';

const LINE = {
  length_m: 2000,
  stations: [
    { name: 'Au <b>', from_m: 500, to_m: 900, tracks: 2 },
    { name: 'Berg', from_m: 1700, to_m: 2000, terminus: 'up' },
  ],
};

it('the report names the track that each leg took, and the run ends in plain words', () => {
  const events = [
    { at_m: 1800, note: 'arriving' }, { at_rest: true, cab: 'none' }, { after_s: 2, cab: 'b', route: 'Au <b> 2' },
    { at_m: 1500, trip: 2, signal: 'Au <b> exit 2 down', aspect: 'stop' },
  ];
  const path = scratch({ 'run.json': JSON.stringify({ vehicle: VEHICLE, line: LINE, events }) });
  const { stdout } = zbms('run', path('run.json'), '--report', path('run.html'));
  const [, up, down, overTime] = readFileSync(path('run.html'), 'utf8').split('<figure>');
  const tracksIn = (chart: string) => [...chart.matchAll(/>Au &#60;b&#62; (\d)</g)].map(([, number]) => number);
  expect([tracksIn(up), tracksIn(down)]).toEqual([['1'], ['2']]);
  expect(overTime).toMatch(/over time.*>Berg</s);
  const words = /stands at (\S+) m, in Au <b> on track 2\. That is (\S+) m before the signal .* and (\S+) m/;
  const [, atM, signalM, dangerM] = (words.exec(stdout) ?? []).map(Number);
  expect([atM - signalM, atM - dangerM].map(Math.round)).toEqual([570, 530]);
});

it("the search leads a train to the signals, points and buffer stops of a planner's line", () => {
  const vehicle = loadVehicle(packagePath('examples/schoellenen/vehicle.yaml'));
  const { sites } = sitesOf('zbms', { line: parseLine(LINE), vehicle });
  const wanted = [
    'points Au <b> 2 at 500 m, going up', 'signal Au <b> exit 2 down at 570 m, going down, at stop',
    'buffer stop Berg buffer stop 1 at 1900 m, going up',
  ];
  for (const name of wanted) {
    const site = sites.find((one) => one.name === name);
    const steps = [{ operation: 'reopen-cab', place: 'before' }];
    const { violation, shortfall } = attempt(site, scenarioSchema.parse(site.scenario), { steps, follower: 'careful' });
    expect([name, site.scenario.route.length, violation, shortfall]).toEqual([name, 1, undefined, undefined]);
  }
});

it('the campaign makes stations, termini, sidings and branches, with routes and stops', () => {
  const runs = Array.from({ length: 40 }, (_, run) =>
    generate({ system: 'zbms', seed: 1, run, rare: ['track: repositioned'] }));
  const stations = runs.flatMap(({ line }) => line.stations ?? []);
  expect(new Set(stations.map(({ tracks }) => tracks))).toEqual(new Set([1, 2, 3]));
  expect(new Set(stations.map(({ terminus }) => terminus))).toEqual(new Set(['up', 'down', undefined]));
  expect(new Set(runs.flatMap(({ line }) => line.tracks ?? []).map(({ open }) => open)).size).toBe(2);
  expect(['route', 'stops'].map((key) => runs.some((run) => key in run))).toEqual([true, true]);
  expect(runs.some(({ events }) => events.some(({ route, trip }) => route && trip === 2))).toBe(true);
});

it.each([
  ['schoellenen', [[0, 1106], [1270, 1215], [3770, 1436]]],
  ['bruenig', [[0, 436], [29_300, 485], [35_800, 752], [40_100, 1002], [42_100, 810], [45_500, 595], [74_000, 567]]],
])('the gradients of the example %s meet the real altitudes', (name, altitudes) => {
  const { slopes } = routeOf(loadLine(packagePath(`examples/${name}/line.yaml`)), 'up');
  for (const [atM, altitudeM] of altitudes) {
    const climbM = slopes.reduce((sum, { fromM, toM, permille }) =>
      sum + (Math.max(0, Math.min(atM, toM) - Math.max(0, fromM)) * permille) / 1000, 0);
    expect(Math.abs(altitudes[0][1] + climbM - altitudeM)).toBeLessThan(1);
  }
});

it('the examples of the manual run', async () => {
  const blocks = readFileSync(packagePath('docs/stations.md'), 'utf8').matchAll(/```yaml\n(.*?)```/gs);
  const [scenario, layout] = [...blocks].map(([, text]) => parse(text));
  const { stops } = await runScenario(parseScenario({ ...scenario, vehicle: { ...VEHICLE, cycle_ms: 100 } }));
  expect(stops.map(({ track }) => track)).toEqual(['Bach 1', 'Chur 2', 'Dorf 3']);
  expect(parseLine({ length_m: 5000, ...layout }).signals.map(({ name }) => name)).toContain('quarry buffer stop');
});

describe.skipIf(lacksChromium('the points in the cab'))('the cab in Chromium', SLOW, () => {
  const open = useBrowser();

  it('lets the instructor set points, and shows them and the buffer stop to the driver', async () => {
    const cab = await startCab({ line: LINE, start: { at_m: 440 } });
    const page = await open(cab.url);
    await turn(page, 'Points to Au <b> 2', 'Diverging');
    await page.getByText('Points to Au <b> 2 in 60 m').waitFor();
    await picture(page, 'cab-points');
    await turn(page, 'Points to Au <b> 2', 'Straight');
    await page.getByText('Points straight in 60 m').waitFor();
    cab.pacer.drive.act({ cab: 'a', driver: 'careful' });
    await skipUntil(cab, () => cab.world().train.frontM > 1950);
    await until(() => page.getByRole('group', { name: 'Line ahead' }).textContent()).toContain('Buffer stop in');
    await picture(page, 'cab-buffers');
    await expectSameFrames(cab.pacer.drive);
  });
});
