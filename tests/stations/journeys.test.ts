// Runs through stations, with the real firmware of each system and the judge watching.
import { describe, expect, it } from 'vitest';
import { parseScenario } from '../../host/input/load.js';
import { runScenario } from '../../host/jobs/run/run.js';

const brake = (build_up_s: number, deceleration_ms2: number) => ({ build_up_s, deceleration_ms2 });
const vehicle = {
  length_m: 50, max_speed_kmh: 80, cycle_ms: 100,
  brake_models: [{ emergency: brake(1.2, 1.2), service: brake(1.5, 1) }],
};
// Au: points at 1500 and 1900, exit signals at 1570 and 1830. Berg: points at 2700, buffer stops at 3000.
const LINE = {
  length_m: 3000,
  speed_limits: [{ from_m: 0, kmh: 70 }],
  stations: [
    { name: 'Halt', from_m: 600, to_m: 700 },
    { name: 'Au', from_m: 1500, to_m: 1900, tracks: 2 },
    { name: 'Berg', from_m: 2700, to_m: 3000, tracks: 2, terminus: 'up' },
  ],
};
const BRAKES = ['warning', 'service-brake', 'emergency-brake'];
const stop = (signal: string) => ({ at_s: 0, signal, aspect: 'stop' });

/** Gives the result, and the track under the front and the speed in each cycle. */
async function run(keys: object, line: object = {}) {
  const scenario = parseScenario({ vehicle, line: { ...LINE, ...line }, expect: { safe: true }, ...keys });
  const course: { atM: number; facing: number; kmh: number; track: string | undefined }[] = [];
  const onCycle = ({ world: { train: { frontM, facing, speedMs }, path } }) => course.push({
    atM: frontM, facing, kmh: speedMs * 3.6, track: path.sections.find(({ toM }) => toM > frontM)?.track.name,
  });
  const result = await runScenario(scenario, { observers: [{ onCycle }] });
  const at = (atM: number, facing = 1) => course.find((one) => one.facing === facing && facing * (one.atM - atM) >= 0);
  return { ...result, at, brakes: result.events.filter(({ event }) => BRAKES.includes(event)) };
}

describe.each(['zbms', 'etcs', 'scmt', 'ssc'])('%s', (system) => {
  it('shows a train in the loop its own exit signal only, and lets a careful one near the buffers', async () => {
    const { failures, brakes, at, end } = await run({ system, route: ['Au 2'], events: [stop('Au exit 1 up')] });
    expect([failures, brakes, at(1700).track]).toEqual([[], [], 'Au 2']);
    expect(at(1510).kmh).toBeLessThan(40);
    expect(3000 - end.position_m).toBeLessThan(20);
  });

  it('stops a heedless driver before the clearance mark', async () => {
    const { failures, end } =
      await run({ system, route: ['Au 2'], driver: 'heedless', events: [stop('Au exit 2 up')] });
    expect([failures, end.speed_kmh]).toEqual([[], 0]);
    expect(end.position_m).toBeLessThan(1870);
  });

  it.each([3, 4.5, 9, 14, 28, 65])('stops a train that runs at a buffer stop at %d km/h', async (hold_kmh) => {
    const events = [{ at_m: hold_kmh > 40 ? 2200 : 2900, driver: { hold_kmh } }];
    const { failures, ending, end } = await run({ system, start: { at_m: 2000 }, events });
    expect([failures, ending]).toEqual([[], 'at-rest']);
    expect(end.position_m).toBeGreaterThan(2800);
  });

  it('comes back by the other track, and meets an event at a place on the way', async () => {
    const { failures, brakes, at, stops, end } = await run({
      system,
      start: { at_m: 1000 },
      stops: [{ station: 'Berg', dwell_s: 20 }, { station: 'Au', dwell_s: 5 }],
      events: [
        { at_m: 2800, note: 'arriving' },
        { at_rest: true, cab: 'none' },
        { after_s: 2, cab: 'b', route: 'Au 2' },
        { at_m: 1200, trip: 2, driver: 'stops' },
      ],
    });
    expect([failures, brakes]).toEqual([[], []]);
    expect([end.speed_kmh, end.position_m > 950 && end.position_m < 1200]).toEqual([0, true]);
    expect([at(1700).track, at(1700, -1).track]).toEqual(['main', 'Au 2']);
    expect(stops.map(({ track }) => track)).toEqual(['Berg 1', 'Au 2']);
  });
});

describe('points', () => {
  it('never move under the train, nor just ahead of a moving one', async () => {
    const early = await run({ events: [{ at_m: 100, route: 'Berg 2' }] });
    const late = await run({ start: { at_m: 2000 }, events: [{ at_m: 2500, route: 'Berg 2' }] });
    const under = await run({ start: { at_m: 2720 }, events: [{ at_s: 0, route: 'Berg 2' }] });
    expect([early, late, under].map(({ at }) => at(2900).track)).toEqual(['Berg 2', 'main', 'main']);
    expect([early, late].map(({ summary }) => summary.includes('never set'))).toEqual([false, true]);
  });

  it('move beyond a signal at stop, however near the train is', async () => {
    const events = [stop('Berg entry up'), { at_m: 2550, route: 'Berg 2', signal: 'Berg entry up', aspect: 'proceed' }];
    const { failures, at } = await run({ start: { at_m: 2000 }, events });
    expect([failures, at(2900).track]).toEqual([[], 'Berg 2']);
  });

  it('that wait are not thrown ahead of a train that merely halts', async () => {
    const events = [{ at_m: 2400, route: 'Berg 2', driver: 'stops' }, { at_rest: true, driver: 'careful' }];
    const { failures, at } = await run({ start: { at_m: 2000 }, events });
    expect([failures, at(2900).track]).toEqual([[], 'main']);
  });

  it('let a shunting movement set back into a siding, where it can strike the buffers', async () => {
    const { ending, summary } = await run({
      start: { at_m: 1100 },
      expect: {},
      driver: 'stops',
      events: [{ at_s: 5, press: 'shunting', route: 'shed' }, { after_s: 3, driver: { hold_kmh: 10, reverse: true } }],
    }, { tracks: [{ name: 'shed', from_m: 850, to_m: 1000, joins: 'main' }] });
    expect([ending, summary])
      .toEqual(['buffer-stop', 'The train ran into the buffer stop "shed buffer stop" at 10.0 km/h.']);
  });

  it('lead onto a branch with its own gradient, where the train leaves the line', async () => {
    const branch = {
      name: 'branch', from_m: 800, to_m: 1300, leaves: 'main', open: true, gradients: [{ from_m: 0, permille: -30 }],
    };
    const keys = { start: { at_m: 900 }, driver: 'coasts', expect: {} };
    const rolling = await run({ ...keys, start: { at_m: 900, track: 'branch' } }, { tracks: [branch] });
    // What 50 m at 30 per mille give, with 2 % rotating mass.
    expect(rolling.at(950).kmh).toBeCloseTo(3.6 * Math.sqrt((2 * 50 * 0.03 * 9.81) / 1.02), 0);
    expect((await run(keys, { tracks: [branch] })).end.position_m).toBe(900);
    const { ending, end } = await run({ route: 'branch' }, { tracks: [branch] });
    expect([ending, Math.round(end.position_m / 10)]).toEqual(['end-of-line', 130]);
  });
});

it('ZBMS corrects an authority beyond points that moved after it was given', async () => {
  // The train gets its authority along the main track, stops with no group before the points, and is sent elsewhere.
  const { failures, events, end, brakes } = await run({
    start: { at_m: 700 },
    events: [
      { at_m: 960, driver: 'stops' },
      { at_rest: true, route: 'quarry' },
      { after_s: 1, driver: { hold_kmh: 30 } },
    ],
  }, { tracks: [{ name: 'quarry', from_m: 1200, to_m: 1380, leaves: 'main' }], linking: { spacing_m: 600 } });
  const [repositioning] = events.filter(({ reason }) => reason === 'repositioned');
  const groups = events.filter(({ event, position_m: atM }) => event === 'balise-group' && atM > 960 && atM < 1200);
  expect([failures, groups, brakes[0].reason]).toEqual([[], [], 'stop-target']);
  expect(repositioning.position_m).toBeCloseTo(1230, -1);
  expect(end.position_m).toBeLessThan(1380);
});

it('a distant signal is where point supervision warns', async () => {
  const signals = [{ name: 'Home', at_m: 1200, distant_at_m: 950, aspect: 'stop' }];
  const { events } = await run({}, { stations: [], signals, point_sections: [{ from_m: 0, to_m: 3000 }] });
  expect(events.find(({ reason }) => reason === 'signal-warning').position_m).toBeCloseTo(953, -1);
});

describe('stops', () => {
  it('last their dwell time, and the train stays at the last', async () => {
    const { failures, stops, summary } = await run({ stops: [{ station: 'Halt', dwell_s: 45 }, 'Au'] });
    expect(failures).toEqual([]);
    expect(stops.map(({ station, position_m }) => [station, Math.round(position_m / 10)]))
      .toEqual([['Halt', 69], ['Au', 182]]);
    expect(stops[0].departure_s - stops[0].arrival_s).toBeCloseTo(45, 0);
    expect(stops[1].departure_s).toBeUndefined();
    expect(summary).toMatch(/^The train stands at 181\d\.\d m, in Au on track 1\.$/);
  });

  it('that are missed are named, and do not hold up the next', async () => {
    const events = [{ at_m: 300, driver: { hold_kmh: 50 } }, { at_m: 900, driver: 'careful' }];
    const { stops, summary } = await run({ stops: ['Halt', 'Au'], events });
    expect(stops.map(({ station }) => station)).toEqual(['Au']);
    expect(summary).toContain('It ran through Halt without stopping.');
  });
});

it.each([
  [{ route: 'Au 3' }, 'route[0]: the line has no track, station or signal "Au 3"'],
  [{ stops: ['Aue'] }, 'the line has no station "Aue"'],
  [{ start: { track: 'Au 2', at_m: 100 } }, '100 m is off track "Au 2"'],
  [{ events: [{ at_s: 1, signal: 'Berg buffer stop 1', aspect: 'proceed' }] }, 'is a buffer stop'],
  [{ events: [{ at_s: 1, trip: 2, note: 'x' }] }, 'trip: has no meaning without at_m'],
  [{ line: { ...LINE, balises: [{ at_m: 100, track: 'Au 2' }] } }, 'balises[0].track: 100 m is off track "Au 2"'],
])('refuses %j', (keys, cause) => {
  expect(() => parseScenario({ vehicle, line: LINE, ...keys })).toThrow(cause);
});
