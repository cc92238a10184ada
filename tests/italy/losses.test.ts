// A loss never grants, and a correct driver is never trapped (annexes 4.4, 4.5, 4.7, 5.6 and 5.7).
import { describe, expect, it } from 'vitest';
import { Lamp } from '../../host/generated/frames.js';
import { CODED, drive, hold, stopSignal } from './support.js';

const vehicle = { cycle_ms: 100 };
const limited = (...rows) => ({ speed_limits: rows.map(([from_m, kmh]) => ({ from_m, kmh })) });
const deadReader = (at_m) => ({ at_m, fault: 'bit-errors', bits: 200 });
const stopThen = (at_m, ...events) => [{ at_m, driver: 'stops' }, { at_rest: true, ...events[0] }, ...events.slice(1)];
const REOPEN = [{ cab: 'none' }, { after_s: 3, cab: 'a' }];
const POWER_CYCLE = [{ power: 'off' }, { after_s: 3, power: 'on' }];
const runningOn = (run) => run.all('fault', 'running-on').map(({ detail }) => detail);

describe('[SCMT-7.3] a unit that reads no more points', () => {
  it('has failed protection, and brakes a lone driver who stays above 100 km/h', async () => {
    const run = await drive('scmt', {
      vehicle, line: { ...CODED, ...limited([0, 150]) }, events: [hold(900, 130), deadReader(1000)], max_time_s: 200,
    });
    expect([run.modes.at(-1), runningOn(run), run.brakes[0]?.reason]).toEqual(['UN', [100], 'ceiling-speed']);
    expect(run.samples.at(-1).lamps & Lamp.Fault).not.toBe(0);
  });

  it('gives a careful driver the time to slow down', async () => {
    const run = await drive('scmt', { vehicle, line: { ...CODED, ...limited([0, 150]) }, events: [deadReader(1000)] });
    expect([run.brakes, run.all('breach'), runningOn(run)]).toEqual([[], [], [100]]);
  });

  it('keeps the last limit that it was told, also with a second person', async () => {
    const run = await drive('scmt', {
      vehicle, line: { ...CODED, length_m: 9000, ...limited([0, 70], [5500, 120]) },
      events: [{ at_s: 0, second_person: true }, hold(500, 68), deadReader(600), hold(6000, 90)],
    });
    expect(run.brakes[0]).toMatchObject({ reason: 'ceiling-speed', speed_kmh: expect.closeTo(75, -0.5) });
  });

  it('is protected again by the next point that it reads', async () => {
    const run = await drive('scmt', { vehicle, line: CODED, events: [{ ...deadReader(1000), for_s: 70 }] });
    expect([run.modes.slice(-2), run.all('driver', 'protection-restored').length]).toEqual([['UN', 'FS'], 1]);
  });
});

describe('[SCMT-5.1] a point that is lost with a code on board', () => {
  it('does not end SR', async () => {
    const omits = ['change-over'];
    const run = await drive('scmt', {
      vehicle, line: CODED, driver: { style: 'stops', omits }, max_time_s: 120,
      events: [
        { at_s: 15, press: 'rsc' }, { at_s: 22, driver: { hold_kmh: 25, omits } },
        { at_s: 23, fault: 'next-balise-missing' }, hold(450, 70, omits),
      ],
    });
    expect([run.all('fault').length, run.brakes[0]?.mode, run.brakes[0]?.reason]).toEqual([1, 'SR', 'ceiling-speed']);
  });

  it('does not end OS', async () => {
    const run = await drive('scmt', {
      vehicle, max_time_s: 400,
      line: {
        italy: { coded: [{ from_m: 900, to_m: 6000 }] },
        signals: [stopSignal(600, { aspect: 'proceed', italy: { kind: 'departure' } })],
      },
      events: [{ at_m: 560, fault: 'next-balise-group-missing' }, deadReader(950)],
    });
    expect([run.modes.at(-1), run.all('fault', 'group-missed').length, run.brakes.length]).toEqual(['OS', 4, 1]);
  });
});

describe('[SCMT-7.3] without SCMT, RSC counts for a lone driver', () => {
  const failed = (line, omits, more = {}) => drive('scmt', {
    vehicle, line, driver: { style: 'careful', omits }, max_time_s: 150,
    events: [{ at_s: 0, failed: ['protection'], ...more }, { at_s: 30, driver: { hold_kmh: 90, omits } }],
  });

  it.each([['switched off', CODED, ['change-over']], ['without a code', {}, []]])(
    'not while it is %s', async (_, line, omits) => {
    const run = await failed(line, omits);
    expect([runningOn(run).at(-1), run.brakes[0]?.speed_kmh]).toEqual([50, expect.closeTo(55, -0.5)]);
  });

  it('while it is on and receives, and a second person needs none', async () => {
    for (const run of [await failed(CODED, []), await failed({}, [], { second_person: true })]) {
      expect([run.brakes, Math.round(run.topKmh)]).toEqual([[], 90]);
    }
  });
});

describe.each([['a reopened cab', REOPEN], ['a power cycle', POWER_CYCLE]])('after %s', (_, operation) => {
  it.each(['scmt', 'ssc'])('%s still runs on sight up to the next main signal', async (system) => {
    const run = await drive(system, {
      vehicle, line: { length_m: 2500,
        signals: [stopSignal(500, { aspect: 'proceed' }), stopSignal(1800, { aspect: 'proceed' })] },
      events: [
        { at_m: 450, fault: 'next-balise-group-missing' },
        ...stopThen(900, ...operation, { after_s: 1, driver: 'careful' }),
      ],
    });
    expect([run.modes.slice(-3), run.all('mode').at(-1).position_m])
      .toEqual([['SB', 'OS', 'FS'], expect.closeTo(1803, -1)]);
    expect(run.samples.findLast(({ atM }) => atM < 1700).text).toMatch(/^PI-/);
  });

  it.each([['scmt', { failed: ['protection', 'rsc', 'vigilance'] }], ['ssc', { isolation: true }],
    ['zbms', { isolation: true }]])(
    '%s still may not leave the first station with %o', async (system, failure) => {
      const run = await drive(system, {
        vehicle, max_time_s: 200,
        events: [
          { at_s: 0, ...failure }, { at_s: 20, driver: { hold_kmh: 30 } }, { at_m: 300, station: 'suitable' },
          ...stopThen(350, ...operation, { after_s: 20, station: 'none', driver: { hold_kmh: 30 } }),
        ],
      });
      expect([run.all('breach').map(({ reason }) => reason)[0], runningOn(run).at(-1)]).toEqual(['beyond-station', 0]);
    });
});

it('a slow zone outlasts a reopened cab', async () => {
  const run = await drive('scmt', {
    vehicle, line: { temporary_restrictions: [{ from_m: 500, to_m: 900, kmh: 10 }] }, max_time_s: 400,
    events: stopThen(650, ...REOPEN, { after_s: 15, driver: { hold_kmh: 25 } }),
  });
  expect(run.brakes[0]).toMatchObject({ mode: 'SR', reason: 'ceiling-speed', speed_kmh: expect.closeTo(15, -0.5) });
});

describe('[SCMT-1.16] a correct driver', () => {
  const line = { length_m: 3000, ...limited([0, 90]), italy: { unequipped: [{ from_m: 1000, to_m: 3000 }] } };

  it.each(['scmt', 'ssc'].flatMap((system) => [
    [system, 'starts', { start: { at_m: 1500 } }],
    [system, 'reopens the cab', { events: stopThen(1300, ...REOPEN, { after_s: 1, driver: 'careful' }) }],
    [system, 'has lost the last point', { events: [{ at_m: 950, fault: 'next-balise-group-missing' }] }],
  ]))('of %s who %s on unequipped track runs on in UN', async (system, _, more) => {
    const run = await drive(system, { vehicle, line, ...more });
    expect([run.arrives, run.modes.at(-1), run.end.speed_kmh > 80]).toEqual([true, 'UN', true]);
    expect(run.brakes.filter(({ reason }) => reason !== 'point-lost')).toEqual([]);
  });

  it('cannot declare a line unequipped while points are announced', async () => {
    const run = await drive('scmt', { vehicle, events: [{ at_m: 600, press: 'release' }], max_time_s: 80 });
    expect([run.modes.at(-1), run.all('operating-error').length]).toEqual(['FS', 1]);
  });

  it('leaves the banking limit where the engine drops off, even if that point is lost', async () => {
    const run = await drive('scmt', {
      vehicle, line: { length_m: 3000, italy: { ...CODED.italy, banking_ends: [{ at_m: 1500 }] } },
      train_data: { banked: true },
      events: [{ at_m: 1450, fault: 'next-balise-group-missing' }],
    });
    expect([run.brakes, run.all('fault').length, run.first('track', 'banking-ended').position_m])
      .toEqual([[], 1, expect.closeTo(1505, -1.3)]);
  });

  it('[SCMT-4.1] passes an excluded signal on coded track, and only that one', async () => {
    const omits = ['release'];
    const run = await drive('scmt', {
      vehicle, line: { ...CODED, signals: [stopSignal(1000), stopSignal(1800)] }, max_time_s: 600,
      events: [
        { at_m: 940, driver: { style: 'stops', omits } }, { at_rest: true, press: 'exclude-signal' },
        { after_s: 2, driver: { hold_kmh: 20, omits } },
        { at_m: 1004, press: 'exclude-signal' },
      ],
    });
    expect(run.brakes[0].position_m).toBeGreaterThan(1800);
  });
});

it.each([[true, 104], [undefined, Infinity]])(
  'SL brakes a runaway if there is a train line: %s', async (train_line, mostM) => {
  const run = await drive('scmt', {
    vehicle: { ...vehicle, train_line }, line: { gradients: [{ from_m: 0, permille: -10 }] }, driver: 'stops',
    max_time_s: 60,
    events: [{ at_s: 15, cab: 'none', driver: 'absent' }, { after_s: 1, lever: 0 }],
  });
  expect([run.brakes.map(({ reason }) => reason), run.end.position_m < mostM + 1])
    .toEqual([train_line ? ['runaway'] : [], true]);
});

describe.each(['scmt', 'ssc'])('%s after a signal passed at stop', (system) => {
  const line = { length_m: 2500, signals: [stopSignal(500), stopSignal(1800, { aspect: 'proceed' })] };
  const afterTrip = (...events) => drive(system, {
    vehicle, line, max_time_s: 500,
    events: [hold(300, 20), ...stopThen(505, { note: 'tripped' }, { after_s: 4, press: 'reset' }, ...events)],
  });
  const FAILS = { after_s: 2, failed: ['protection'], second_person: true };

  it.each([
    ['a failure', [FAILS]], ['a failure that ends', [FAILS, { after_s: 2, failed: [] }]],
    ['an exclusion that ends', [{ after_s: 2, press: 'exclude-stretch' }, { after_s: 2, press: 'exclude-stretch' }]],
  ])('still runs on sight after %s', async (_, events) => {
    const run = await afterTrip(...events, { after_s: 2, driver: { hold_kmh: 25 } }, hold(1000, 70));
    expect(run.brakes[1]).toMatchObject({ reason: 'ceiling-speed', speed_kmh: expect.closeTo(35, -0.5) });
  });

  it('lets the driver of a failed unit say that he has passed the next one', async () => {
    const run = await afterTrip(FAILS, { after_s: 2, driver: 'careful' });
    expect([run.first('driver', 'declared-signal-passed').position_m, run.brakes.length, run.end.speed_kmh > 60])
      .toEqual([expect.toSatisfy((m) => m > 1800 && m < 1860), 1, true]);
  });
});

it('a failure leaves the limits that points have told', async () => {
  const run = await drive('scmt', {
    vehicle, line: limited([0, 20]), max_time_s: 120, events: [{ at_m: 300, failed: ['protection'] }, hold(320, 48)],
  });
  expect(run.brakes[0]).toMatchObject({ mode: 'UN', speed_kmh: expect.closeTo(25, -0.5) });
});

it('a dead reader is failed protection on uncoded track too', async () => {
  const run = await drive('scmt', { vehicle, line: { length_m: 2500 }, events: [deadReader(600)] });
  expect([run.modes.at(-1), runningOn(run)]).toEqual([expect.stringMatching(/SR|OS/), [50]]);
});

it('the ban at the first station outlasts a switch that is thrown back and forth', async () => {
  const failed = ['protection', 'vigilance'];
  const run = await drive('scmt', {
    vehicle, max_time_s: 200,
    events: [
      { at_s: 0, failed }, { at_s: 20, driver: { hold_kmh: 30 } }, { at_m: 300, station: 'suitable' },
      ...stopThen(350, { failed: [], station: 'none' }, { after_s: 2, failed },
        { after_s: 2, driver: { hold_kmh: 30 } }),
    ],
  });
  expect(run.all('breach')[0]?.reason).toBe('beyond-station');
});

it('a banking engine that drops off on unequipped track traps no correct driver', async () => {
  const italy = { banking_ends: [{ at_m: 1500 }], unequipped: [{ from_m: 1000, to_m: 2000 }] };
  const run = await drive('scmt', { vehicle, line: { length_m: 3500, italy }, train_data: { banked: true } });
  expect([run.brakes, run.arrives, run.topKmh > 80]).toEqual([[], true, true]);
});
