// What SCMT supervises (annex 4, section 1). Margins are the defaults: a warning at +3 km/h and the brake at +5.
import { describe, expect, test } from 'vitest';
import { Lamp, Output, Sound } from '../../host/generated/frames.js';
import { CODED, VEHICLE, drive, hold, stopSignal } from './support.js';

/** A driver who accelerates without end is warned and then braked, each within a km/h of its margin. */
async function expectCeiling(kmh: number, parts: object, fromM = 1500) {
  const run = await drive('scmt', { ...parts, events: [hold(fromM, 400)] });
  for (const [event, margin] of [['warning', 3], ['emergency-brake', 5]] as const) {
    expect(run.first(event).reason).toBe('ceiling-speed');
    expect(Math.abs(run.first(event).speed_kmh - (kmh + margin))).toBeLessThan(1);
  }
  expect(run.end.speed_kmh).toBe(0);
}

/** A driver at 120 km/h is braked before a limit at 3000 m, and a careful one passes it unbraked. */
async function expectTarget(kmh: number, line: object) {
  const heedless = await drive('scmt', { line, events: [hold(500, 120)] });
  const brake = heedless.first('emergency-brake', 'speed-target');
  // 2 s of build-up, and then 1 m/s² down to the limit with its margin.
  const neededM = 2 * (120 / 3.6) + ((120 / 3.6) ** 2 - ((kmh + 5) / 3.6) ** 2) / 2;
  expect(3000 - brake.position_m).toBeGreaterThan(neededM);
  expect(3000 - brake.position_m).toBeLessThan(neededM * 1.06 + 30);
  const careful = await drive('scmt', { line });
  expect([careful.brakes, careful.all('warning'), careful.arrives]).toEqual([[], [], true]);
}

describe('signals', () => {
  test.each(['absolute-block', 'level-crossing'])(
    '[SCMT-1.1] a train that ignores a %s signal stops before it', async (kind) => {
    const run = await drive('scmt', {
      line: { signals: [stopSignal(4000, { italy: { kind } })] },
      events: [hold(500, 140)],
    });
    expect(run.first('warning').time_s).toBeLessThan(run.first('emergency-brake', 'stop-target').time_s - 2);
    expect(run.end.position_m).toBeGreaterThan(3900);
    expect(run.end.position_m).toBeLessThan(4000);
  });

  test('[SCMT-1.1] the curve allows for a descent, also running down the line', async () => {
    const signal = { name: 'S', at_m: 1000, aspect: 'stop', direction: 'down' };
    const line = { gradients: [{ from_m: 0, permille: 30 }], signals: [signal] };
    const run = await drive('scmt', { line, start: { direction: 'down' }, events: [hold(5000, 120)] });
    expect(run.end.position_m).toBeGreaterThan(1000);
    expect(run.end.position_m).toBeLessThan(1120);
  });

  test('[SCMT-1.1] a train below the release speed is tripped at the signal, and runs on sight after it', async () => {
    const run = await drive('scmt', { line: { signals: [stopSignal(1000)] }, events: [hold(300, 28)] });
    const trip = run.first('emergency-brake');
    expect(trip).toMatchObject({ reason: 'signal-passed-at-stop', mode: 'OS' });
    expect(Math.abs(trip.position_m - 1003)).toBeLessThan(1);
  });

  test.each([
    [150, 33, 'signal-passed-at-stop'],
    [150, 37, 'stop-target'],
    [40, 13, 'signal-passed-at-stop'],
    [40, 17, 'stop-target'],
  ])('[SCMT-1.14] with %d m of overlap, %d km/h ends in %s before the danger point', async (overlapM, kmh, reason) => {
    const line = { signals: [stopSignal(1000, { danger_point_m: 1000 + overlapM })] };
    const run = await drive('scmt', { line, events: [hold(300, kmh)] });
    expect(run.first('emergency-brake').reason).toBe(reason);
    expect(run.end.position_m).toBeLessThan(1000 + overlapM);
    expect(run.lit(Lamp.ReducedRelease).length > 0).toBe(overlapM === 40);
  });

  test('[SCMT-1.14] the release speed holds until a point says that the signal has cleared', async () => {
    const line = { signals: [stopSignal(2000, { italy: { release: 'reduced' } })] };
    const clears = { at_m: 1800, signal: 'S2000', aspect: 'proceed' };
    const run = await drive('scmt', { line, events: [clears] });
    // The next point lies 80 m before the signal.
    expect(Math.abs(run.first('release', 'release-lifted').position_m - 1923)).toBeLessThan(1);
    const lifted = run.lit(Lamp.ReleaseLifted);
    expect(lifted.map(({ lamps }) => lamps & Lamp.ReducedRelease)).toEqual([0]);
    expect(run.samples.at(-1)?.lamps).toBe(Lamp.Protection);
    expect([run.brakes, run.arrives]).toEqual([[], true]);
    const early = await drive('scmt', { line, events: [{ ...clears, at_m: 1930 }, hold(1930, 60)] });
    expect(early.first('emergency-brake').reason).toBe('stop-target');
  });

  test('[SCMT-1.15] the cab shows no speed and no distance', async () => {
    const line = { speed_limits: [{ from_m: 0, kmh: 120 }, { from_m: 2000, kmh: 60 }], signals: [stopSignal(4000)] };
    const run = await drive('scmt', { line });
    const running = run.samples.filter(({ timeS }) => timeS >= run.first('mode', 'train-data').time_s);
    expect(running.map(({ text, lamps }) => [text, lamps])).toEqual([['', 0], ['', Lamp.Protection]]);
  });
});

describe('speeds', () => {
  test('[SCMT-1.2] a route speed is approached on a curve', () =>
    expectTarget(60, { signals: [{ name: 'A', at_m: 3000, route_kmh: 60 }] }));

  test('[SCMT-1.2] a route speed outlasts the points on the route, and ends behind the train', async () => {
    const line = { signals: [{ name: 'A', at_m: 1000, route_kmh: 60, route_length_m: 1500 }] };
    await expectCeiling(60, { line }, 2540);
    expect((await drive('scmt', { line, events: [hold(2620, 120)] })).brakes).toEqual([]);
  });

  test.each([[1, 80], [2, 90], [3, 100], [4, 120]])(
    '[SCMT-1.3] rank %d has its own line speed of %d km/h', (rank, kmh) =>
    expectCeiling(kmh, {
      vehicle: { train_category: rank },
      line: { speed_limits: [{ from_m: 0, kmh: 80, category_kmh: [80, 90, 100, 120] }] },
    }));

  test('[SCMT-1.4] the brake model that the driver enters limits the speed', () => expectCeiling(70, {
    vehicle: {
      brake_models: [VEHICLE.brake_models[0], { ...VEHICLE.brake_models[0], name: 'freight' }],
      italy: { brake_limit_kmh: [140, 70] },
    },
    train_data: { brake_model: 'freight' },
  }));

  test('[SCMT-1.4] a slope that the brake cannot hold is not entered', async () => {
    const line = { gradients: [{ from_m: 0, permille: 0 }, { from_m: 3000, permille: -120 }] };
    const run = await drive('scmt', { line, events: [hold(500, 80)] });
    expect(run.first('emergency-brake').reason).toBe('slope-too-steep');
    expect(run.end.position_m).toBeLessThan(3000);
  });

  test('[SCMT-1.5] the top speed of the stock holds, or a lower one that the driver enters', async () => {
    await expectCeiling(110, { vehicle: { max_speed_kmh: 110 } });
    await expectCeiling(85, { train_data: { max_speed_kmh: 85 } });
  });

  test('[SCMT-1.6] a slow zone is supervised', async () => {
    const line = { temporary_restrictions: [{ from_m: 3000, to_m: 3600, kmh: 40 }] };
    await expectTarget(40, line);
    await expectCeiling(40, { line }, 3100);
  });

  test('[SCMT-1.6] a limit holds for the train length that the driver enters', () => expectCeiling(40, {
    line: { temporary_restrictions: [{ from_m: 1000, to_m: 1100, kmh: 40 }] }, train_data: { length_m: 650 },
    start: { at_m: 700 },
  }, 1650));

  test('[SCMT-1.6] so does one that ends under the train where its service begins', () => expectCeiling(40, {
    line: { temporary_restrictions: [{ from_m: 500, to_m: 650, kmh: 40 }] }, train_data: { length_m: 650 },
    start: { at_m: 700 },
  }, 1100));

  test('a careful driver keeps to a reduction that begins before the first point', async () => {
    const line = { length_m: 1200, italy: { reductions: [{ from_m: 0, to_m: 1200, kmh: 10 }] } };
    const run = await drive('scmt', { vehicle: { length_m: 18, antenna_to_front_m: 10 }, line });
    expect([run.brakes, run.arrives]).toEqual([[], true]);
  });

  test('[SCMT-1.7] another reduction is supervised', () =>
    expectTarget(50, { italy: { reductions: [{ from_m: 3000, to_m: 3200, kmh: 50 }] } }));

  test('more limits than a point has room for are all kept to', async () => {
    const zones = Array.from({ length: 30 }, (_, index) => ({
      from_m: 2000 + 30 * index,
      to_m: 2010 + 30 * index,
      kmh: 150,
    }));
    const line = { temporary_restrictions: [...zones, { from_m: 3000, to_m: 3100, kmh: 40 }] };
    expect((await drive('scmt', { line, events: [hold(500, 120)] })).end.position_m).toBeLessThan(3000);
    expect((await drive('scmt', { line })).brakes).toEqual([]);
  });
});

describe('special cases', () => {
  test('[SCMT-1.8] entry from the wrong line is limited to 30 km/h', () =>
    expectTarget(30, { signals: [{ name: 'A', at_m: 3000, italy: { wrong_line: true } }] }));

  test('[SCMT-1.9] a buffer stop has the reduced release speed, which no code lifts', async () => {
    const line = { ...CODED, signals: [stopSignal(2000, { italy: { kind: 'buffer-stop' } })] };
    const run = await drive('scmt', { line, events: [{ at_m: 1930, italy: { code: 270 } }, hold(1930, 20)] });
    expect(run.first('emergency-brake').reason).toBe('stop-target');
    expect(run.all('release')).toEqual([]);
    expect(run.end.position_m).toBeLessThan(2000);
  });

  test('[SCMT-1.10] a banked train keeps to 60 km/h until the engine drops off', async () => {
    const parts = { line: { italy: { banking_ends: [{ at_m: 3000 }] } }, train_data: { banked: true } };
    await expectCeiling(60, parts);
    const run = await drive('scmt', parts);
    expect(Math.abs(run.first('track', 'banking-ended').position_m - 3003)).toBeLessThan(1);
    expect([run.brakes, run.topKmh > 150]).toEqual([[], true]);
  });

  test('[SCMT-1.16] the mode follows the equipment of the line', async () => {
    const line = { length_m: 9000, italy: { unequipped: [{ from_m: 3000, to_m: 6000 }] } };
    const run = await drive('scmt', { line });
    expect([run.modes, run.brakes]).toEqual([['SL', 'SB', 'SR', 'FS', 'UN', 'FS'], []]);
    await expectCeiling(100, { line }, 3500);
  });

  test('[SCMT-1.16] until the first point the limit is 30 km/h', () =>
    expectCeiling(30, { line: { italy: { point_spacing_m: 2000 } } }, 101));
});

describe.each(['scmt', 'ssc'])('vigilance with %s', (system) => {
  const id = system === 'scmt' ? '[SCMT-1.12]' : '[SSC-9.4]';

  test(`${id} a lifted pedal gives the alarm after 2.5 s, and the brake after 2.5 s more`, async () => {
    const run = await drive(system, {
      events: [{ at_s: 60, driver: { style: 'careful', omits: ['vigilance', 'reset'] } }],
    });
    expect(run.first('warning', 'vigilance').time_s).toBeCloseTo(62.5, 0.9);
    expect(run.first('emergency-brake', 'vigilance').time_s).toBeCloseTo(65, 0.9);
    expect(run.lit(Lamp.Vigilance)[0]?.sounds).toBe(Sound.Vigilance);
    expect((run.lit(Lamp.EmergencyBrake)[0]?.outputs ?? 0) & (Output.TractionAllowed | Output.EmergencyReleased)).toBe(
      0,
    );
  });

  test(`${id} a pedal that is never lifted counts for 55 s, from 5 km/h`, async () => {
    let movingS = 0;
    const run = await drive(system, { driver: { style: 'careful', omits: ['vigilance', 'reset'] } }, {
      onCycle({ world }) {
        world.cabs.held[0] = 256;
        if (movingS === 0 && world.train.speedMs > 5 / 3.6) movingS = world.timeS;
      },
    });
    expect(Math.abs(run.first('emergency-brake', 'vigilance').time_s - movingS - 60)).toBeLessThan(0.3);
  });

  test(`${id} its brake is re-armed in motion once the pedal is worked again`, async () => {
    const run = await drive(system, {
      events: [
        { at_s: 70, driver: { style: 'careful', omits: ['vigilance', 'reset'] } },
        { at_s: 76, press: 'reset' },
        { at_s: 78, driver: 'careful' },
      ],
    });
    expect(run.first('operating-error').time_s).toBeCloseTo(76, 0);
    expect(run.first('brake-released').speed_kmh).toBeGreaterThan(50);
  });

  test(`${id} a careful driver works the pedal in time at a long and uneven cycle`, async () => {
    const events = [{ at_s: 0, fault: 'cycle-jitter', percent: 10 }];
    const run = await drive(system, { vehicle: { cycle_ms: 97, max_speed_kmh: 20 }, events });
    expect([run.all('warning'), run.arrives]).toEqual([[], true]);
  });

  test(`${id} it is off at walking pace and when it has failed`, async () => {
    const slow = await drive(system, { driver: { hold_kmh: 4, omits: ['vigilance'] }, max_time_s: 100 });
    const failed = await drive(system, {
      driver: { omits: ['vigilance'] },
      events: [{ at_s: 0, failed: ['vigilance'] }],
    });
    expect([slow.brakes, slow.topKmh > 3.5, failed.brakes, failed.arrives]).toEqual([[], true, [], true]);
  });
});
