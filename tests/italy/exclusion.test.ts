// Exclusion by order (annex 4, section 4; annex 5, section 6), and the start and end of a service.
import { describe, expect, test } from 'vitest';
import { Lamp, Mode, Output } from '../../host/generated/frames.js';
import { parseScenario } from '../../host/input/load.js';
import { VEHICLE, drive, hold, stopSignal } from './support.js';

const line = { length_m: 8000,
  signals: [{ name: 'A', at_m: 2000 }, { name: 'B', at_m: 4000 }, { name: 'C', at_m: 6000 }] };
const dead = (atM: number) => ({ at_m: atM, fault: 'next-balise-group-missing' });

describe.each([['scmt', '[SCMT-4.1]', '[SCMT-4.2]'], ['ssc', '[SSC-6.1]', '[SSC-6.2]']])(
  '%s', (system, atSignal, overStretch) => {
  test(`${atSignal} excluded at rest before a signal, the train passes its dead point and is protected again`,
    async () => {
    const run = await drive(system, { line, events: [{ at_s: 0, italy: { exclude_signal: 'A' } }, dead(1980)] });
    expect([run.modes, run.brakes]).toEqual([['SL', 'SB', 'SR', 'FS', 'UN', 'SR', 'FS'], []]);
    expect(run.first('driver', 'signal-excluded').speed_kmh).toBe(0);
    const included = run.first('driver', 'included');
    expect(included.position_m).toBeGreaterThan(2000);
    expect(included.position_m).toBeLessThan(2100);
    expect(included.speed_kmh > 0).toBe(system === 'scmt');
    expect(run.lit(Lamp.Excluded).length).toBeGreaterThan(0);
  });

  test(`${atSignal} a forgotten exclusion lapses after 300 m, and until then the limit is 30 km/h`, async () => {
    const excluded = [
      { at_m: 1000, driver: { style: 'stops', omits: ['release'] } },
      { at_rest: true, press: 'exclude-signal' },
    ];
    const run = await drive(system, {
      line,
      events: [...excluded, { after_s: 1, driver: { hold_kmh: 28 } }],
      max_time_s: 250,
    });
    expect(run.first('driver', 'included').position_m - run.first('driver', 'signal-excluded').position_m).toBeCloseTo(
      300,
      0,
    );
    const fast = await drive(system, { line, events: [...excluded, { after_s: 1, driver: { hold_kmh: 60 } }] });
    expect([Math.round(fast.first('emergency-brake').speed_kmh), fast.first('emergency-brake').mode]).toEqual([
      35,
      'UN',
    ]);
  });

  test(`${overStretch} excluded over a stretch, the unit heeds no point until it is included`, async () => {
    const events = [{ at_s: 0, italy: { exclude_from: 'A', exclude_to: 'C' } }, dead(1980), dead(3980)];
    const run = await drive(system, { line, events });
    const [from, to] = [run.first('driver', 'stretch-excluded'), run.first('driver', 'included')];
    expect([from.speed_kmh, from.position_m < 2000, to.position_m > 6000]).toEqual([0, true, true]);
    expect(to.speed_kmh > 0).toBe(system === 'scmt');
    expect(run.all('balise-group').filter(({ time_s }) => time_s > from.time_s && time_s < to.time_s)).toEqual([]);
    expect([run.brakes, run.end.mode]).toEqual([[], 'FS']);
  });

  test(`${atSignal} ${overStretch} a moving train cannot be excluded`, async () => {
    const presses = { at_m: 1000, press: ['exclude-signal', 'exclude-stretch'] };
    const run = await drive(system, { line: { signals: [stopSignal(3000)] }, events: [hold(500, 80), presses] });
    expect(run.all('operating-error').map(({ reason }) => reason)).toEqual(['only-at-rest', 'only-at-rest']);
    expect(run.end.position_m).toBeLessThan(3000);
  });

  test('the driver enters the train number, and a wrong entry is asked for again', async () => {
    const run = await drive(system, { train_data: { train_number: 90_817 }, max_time_s: 30 });
    expect(run.first('driver', 'train-number').detail).toBe(90_817);
    const driver = { style: 'stops', omits: ['start-up'] };
    const zero = await drive(system, { driver, events: [{ at_s: 1, press: Array(5).fill('enter') }] });
    expect([zero.first('operating-error').reason, zero.samples.at(-1)?.text, zero.end.mode]).toEqual([
      'key-refused',
      'N1-0',
      'SB',
    ]);
  });

  test('a train that rolls in stand-by or backwards is braked after 2 m', async () => {
    const slope = { gradients: [{ from_m: 0, permille: -10 }] };
    const standBy = await drive(system, { line: slope, driver: { style: 'coasts', omits: ['start-up'] } });
    expect(standBy.first('emergency-brake', 'moved-in-stand-by').position_m).toBeCloseTo(102, 0);
    const back = await drive(system, { start: { at_m: 500 }, driver: { hold_kmh: 4, reverse: true } });
    expect(back.first('emergency-brake', 'roll-back').position_m).toBeCloseTo(498, 0);
  });

  test('a cab that is closed in motion brakes the train; the other cab starts a new service', async () => {
    const run = await drive(system, { events: [{ at_m: 2000, cab: 'none' }, { at_rest: true, cab: 'b' }] });
    expect(run.modes).toEqual(['SL', 'SB', 'SR', 'FS', 'SL', 'SB', 'SR', 'FS']);
    expect([run.brakes.map(({ reason }) => reason), run.arrives, run.end.position_m < 1]).toEqual([
      ['cab-closed'],
      true,
      true,
    ]);
  });

  test('a unit that comes up in the last moments of a stop waits for a full standstill', async () => {
    let poweredS = NaN;
    const run = await drive(system, { events: [hold(200, 25), { at_m: 300, power: 'off' }], max_time_s: 80 }, {
      onCycle(simulation) {
        const { train, output, timeS } = simulation.world;
        if (train.frontM < 300 || train.speedMs > 0.07 || output.mode !== Mode.NP) return;
        simulation.switchPower(true);
        poweredS = timeS;
      },
    });
    const released = run.samples.find(({ timeS, outputs }) => timeS > poweredS && outputs & Output.EmergencyReleased);
    expect((released?.timeS ?? 0) - poweredS).toBeGreaterThan(0.69);
  });

  test.each(['late-cycle', 'corrupt-frame', 'power-loss'])('%s brakes the train to a stop', async (fault) => {
    const run = await drive(system, { events: [hold(500, 80), { at_m: 2000, fault }] });
    const [stop] = run.samples.filter(({ atM, kmh }) => atM > 2000 && kmh === 0);
    expect(stop?.atM).toBeLessThan(2330);
  });
});

test.each([
  [{ events: [{ at_s: 0, italy: { exclude_signal: 'X' } }] }, /no signal "X"/],
  [{ events: [{ at_s: 0, italy: { exclude_from: 'B', exclude_to: 'A' } }] }, /does not follow "B"/],
  [
    { line: { length_m: 100, signals: [{ name: 'A', at_m: 50, italy: { kind: 'buffer-stop' } }] } },
    /needs `aspect: stop`/,
  ],
])('%j is refused', (parts, message) => {
  expect(() => parseScenario({ system: 'scmt', vehicle: VEHICLE, line, ...parts })).toThrow(message);
});
