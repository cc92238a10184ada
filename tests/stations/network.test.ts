// The graph that a line file makes. Expected places are worked out by hand from docs/stations.md.
import { describe, expect, it } from 'vitest';
import { parseLine } from '../../host/input/load.js';
import { flatLine } from '../../host/railway/flat-line.js';
import type { Line } from '../../host/railway/line.js';
import { mainPath, networkOf, pathOver, sectionsNamed } from '../../host/railway/path.js';
import { routeOf } from '../../host/railway/route.js';
import { coveringPaths, signalRoutes } from '../../host/railway/signal-routes.js';

const lineOf = (keys: object) => parseLine({ length_m: 5000, ...keys });
const LOOP = { name: 'Au', from_m: 1000, to_m: 1400, tracks: 2 };
const via = (line: Line, ...names: string[]) =>
  pathOver(line, names.flatMap((name) => sectionsNamed(line, name) ?? []));
const placesOf = (line: Line) =>
  line.signals.map(({ name, at_m, danger_point_m }) => [name, at_m, danger_point_m]);

describe('a station', () => {
  it('has entry signals before its points, and exit signals before their clearance marks', () => {
    expect(placesOf(lineOf({ stations: [LOOP] }))).toEqual([
      ['Au entry up', 900, 1000], ['Au exit 1 up', 1330, 1370], ['Au exit 2 up', 1330, 1370],
      ['Au entry down', 1500, 1400], ['Au exit 1 down', 1070, 1030], ['Au exit 2 down', 1070, 1030],
    ]);
  });

  it('shows a train only the exit signal of its own track', () => {
    const line = lineOf({ stations: [LOOP] });
    const met = (name: string) => routeOf(flatLine(via(line, name)), 'up').signals.map(({ signal }) => signal.name);
    expect([met('Au 1'), met('Au 2')]).toEqual([['Au entry up', 'Au exit 1 up'], ['Au entry up', 'Au exit 2 up']]);
  });

  it('ends each track of a terminus at a buffer stop', () => {
    const line = lineOf({ stations: [{ ...LOOP, terminus: 'up', signals: { aspect: 'auxiliary' } }] });
    const { signals, endM } = routeOf(flatLine(via(line, 'Au 2')), 'up');
    expect(signals.map(({ signal, dangerPointM }) => [signal.name, signal.aspect, dangerPointM]))
      .toEqual([['Au entry up', 'auxiliary', 1000], ['Au buffer stop 2', 'stop', 1400]]);
    expect([endM, mainPath(line).toM]).toEqual([1400, 1400]);
  });

  it('yields to a listed signal of the same name, and reads the same when written out', () => {
    const line = lineOf({ stations: [LOOP], signals: [{ name: 'Au exit 2 up', track: 'Au 2', at_m: 1360 }] });
    expect(placesOf(line).filter(([name]) => name === 'Au exit 2 up')).toEqual([['Au exit 2 up', 1360, 1370]]);
    expect(parseLine(structuredClone(line))).toEqual(line);
  });
});

describe('a path', () => {
  const BRANCH = {
    name: 'branch', from_m: 2000, to_m: 4000, leaves: 'main', open: true, points_kmh: 25,
    gradients: [{ from_m: 0, permille: 0 }, { from_m: 2500, permille: 30 }],
  };
  const line = lineOf({
    gradients: [{ from_m: 0, permille: -5 }, { from_m: 3000, permille: -20 }],
    speed_limits: [{ from_m: 0, kmh: 60, down_kmh: 20 }],
    tracks: [BRANCH],
    stations: [{ name: 'Tal', from_m: 3000, to_m: 3400, tracks: 2, track: 'branch' }],
  });

  it('has the gradients of its tracks, also in a loop on a branch', () => {
    const slopes = (name: string) =>
      routeOf(flatLine(via(line, name)), 'up').slopes.map(({ toM, permille }) => [toM, permille]);
    expect(slopes('main')).toEqual([[3000, -5], [Infinity, -20]]);
    expect(slopes('Tal 2')).toEqual([[2000, -5], [2500, 0], [Infinity, 30]]);
  });

  it('is slow over diverging points only, and has its own speed each way', () => {
    const speeds = (name: string, direction: 'up' | 'down') =>
      routeOf(flatLine(via(line, name)), direction).speedLimits.map(({ toM, kmh }) => [toM, kmh]);
    expect(speeds('main', 'up')).toEqual([[Infinity, 60]]);
    expect(speeds('Tal 1', 'up')).toEqual([[2000, 60], [2030, 25], [Infinity, 60]]);
    expect(new Set(speeds('Tal 2', 'down').map(([, kmh]) => kmh))).toEqual(new Set([20]));
  });
});

describe('the routes', () => {
  const stations = [0, 1, 2]
    .map((index) => ({ name: `S${index}`, from_m: 1000 * index + 500, to_m: 1000 * index + 900, tracks: 2 }));
  const line = lineOf({ stations, tracks: [{ name: 'quarry', from_m: 4000, to_m: 4300, leaves: 'main' }] });

  it('lead from each signal to each next one', () => {
    const routes = signalRoutes(line);
    const from = (name?: string) =>
      routes.filter((route) => route.from?.name === name).map(({ to }) => to?.name).sort();
    expect(from('S1 entry up')).toEqual(['S1 exit 1 up', 'S1 exit 2 up']);
    expect(from('S2 exit 2 up')).toEqual(['quarry buffer stop', undefined]);
    expect(from(undefined)).toEqual(['S0 entry up', 'S2 entry down', 'S2 entry down']);
  });

  it('are all taken in by a few paths', () => {
    const routes = signalRoutes(line);
    const cover = coveringPaths(line, routes);
    expect(cover.length).toBeLessThanOrEqual(4);
    expect(cover.flatMap(({ items }) => items)).toHaveLength(routes.length);
    for (const { path, items } of cover) {
      for (const { sections } of items) expect(sections.every((one) => path.sections.includes(one))).toBe(true);
    }
    expect(networkOf(line).points).toHaveLength(7);
  });
});

it.each([
  [{ tracks: [{ name: 'a', from_m: 10, to_m: 90, leaves: 'mian' }] }, 'tracks[0].leaves: the line has no track "mian"'],
  [{ tracks: [{ name: 'main', from_m: 10, to_m: 90 }] }, '"main" is the name of another track'],
  [{ tracks: [{ name: 'a', from_m: 10, to_m: 90, leaves: 'a' }] }, 'points at 10 m must lie inside track "a"'],
  [{ stations: [{ ...LOOP, to_m: 1100 }] }, 'stations[0]: has no room between its exit signals'],
  [{ stations: [{ ...LOOP, from_m: 50 }] }, 'its signal "Au entry up" at -50 m is off the track'],
  [{ stations: [LOOP, LOOP] }, '"Au" is the name of another station'],
  [{ stations: [LOOP], signals: [{ name: 'X', at_m: 20, track: 'Au 2' }] }, '20 m is off track "Au 2"'],
  [{ signals: [{ name: 'X', at_m: 0, buffer_stop: true }] }, 'this buffer stop leaves nothing of track "main"'],
  [{ signals: [{ name: 'X', at_m: 500, distant_at_m: 600 }] }, 'must lie before the signal'],
])('refuses %j', (keys, cause) => {
  expect(() => lineOf(keys)).toThrow(cause);
});
