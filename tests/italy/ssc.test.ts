// What SSC supervises (annex 5, sections 1 to 3). The brake comes 5 km/h above a limit.
import { expect, test } from 'vitest';
import { Lamp, Output } from '../../host/generated/frames.js';
import { drive, hold, stopSignal } from './support.js';

async function thresholdKmh(parts: object, fromM = 1500) {
  const run = await drive('ssc', { ...parts, events: [hold(fromM, 400)] });
  return Math.round(run.first('emergency-brake', 'ceiling-speed').speed_kmh);
}

test.each(['departure', 'level-crossing'])(
  '[SSC-1.1] a train that ignores a %s signal stops before it', async (kind) => {
  const run = await drive('ssc', {
    line: { signals: [stopSignal(4000, { italy: { kind } })] },
    events: [hold(500, 140)],
  });
  expect(run.first('emergency-brake').reason).toBe('stop-target');
  expect(run.end.position_m).toBeGreaterThan(3900);
  expect(run.end.position_m).toBeLessThan(4000);
});

test.each([30, 100])('[SSC-1.2] a diverging route for %d km/h has the one fixed limit', async (kmh) => {
  const line = { signals: [{ name: 'A', at_m: 1400, route_kmh: kmh, route_length_m: 800 }] };
  expect(await thresholdKmh({ line, vehicle: { italy: { diverging_kmh: 60 } } })).toBe(65);
});

test('[SSC-1.3] the top speed of the stock holds', async () => {
  expect(await thresholdKmh({ vehicle: { max_speed_kmh: 90 } })).toBe(95);
});

test.each([1, 4])('[SSC-1.4] rank %d has the highest line speed except that of rank P', async (rank) => {
  const line = { speed_limits: [{ from_m: 0, kmh: 80, category_kmh: [80, 100, 90, 130] }] };
  expect(await thresholdKmh({ line, vehicle: { train_category: rank } })).toBe(105);
});

test.each([
  [33, 'signal-passed-at-stop'],
  [37, 'stop-target'],
])('[SSC-1.5] a signal at stop is approached at 30 km/h, which is never reduced: %d km/h ends in %s',
  async (kmh, reason) => {
    const line = { signals: [stopSignal(1000, { italy: { release: 'reduced' } })] };
    expect((await drive('ssc', { line, events: [hold(300, kmh)] })).first('emergency-brake').reason).toBe(reason);
  });

test('[SSC-1.6] above the margin traction is cut and the emergency brake applied, and below it nothing happens',
  async () => {
  const line = { speed_limits: [{ from_m: 0, kmh: 80 }] };
  const run = await drive('ssc', { line, events: [hold(500, 84), hold(3000, 87)] });
  expect(run.first('emergency-brake').position_m).toBeGreaterThan(3000);
  expect(run.lit(Lamp.EmergencyBrake).at(-1)?.outputs).toBe(Output.ServiceReleased);
});

test('[SSC-3.1] the cab gives no hint on how to drive, not even a warning', async () => {
  const line = {
    speed_limits: [{ from_m: 0, kmh: 80 }],
    signals: [stopSignal(3000), stopSignal(5000, { danger_point_m: 5005 })],
  };
  const run = await drive('ssc', { line, events: [hold(500, 84), { at_m: 2000, signal: 'S3000', aspect: 'proceed' }] });
  const running = run.samples.filter(({ atM, timeS }) => atM > 150 && timeS < run.first('emergency-brake').time_s);
  expect(running.map(({ text, lamps, sounds }) => [text, lamps, sounds])).toEqual([['', Lamp.Protection, 0]]);
});

test('[SSC-3.2] after too high a speed the brake is re-armed in motion, but not before the limit is kept', async () => {
  const run = await drive('ssc', {
    line: { speed_limits: [{ from_m: 0, kmh: 80 }] },
    events: [
      hold(500, 77),
      { at_s: 100, driver: { hold_kmh: 100 } },
      { at_s: 104, press: 'reset' },
      { at_s: 112, press: 'reset' },
    ],
    max_time_s: 113,
  });
  expect(run.first('emergency-brake').time_s).toBeLessThan(104);
  expect(run.first('operating-error').speed_kmh).toBeGreaterThan(80);
  expect(run.first('brake-released').speed_kmh).toBeGreaterThan(50);
});

test.each([
  ['ssc', { signals: [stopSignal(2000)] }],
  ['scmt', { speed_limits: [{ from_m: 0, kmh: 80 }] }],
])('[SSC-3.2] %s re-arms only at rest on %j', async (system, line) => {
  const presses = Array.from({ length: 40 }, (_, index) => ({ at_s: 40 + 3 * index, press: 'reset' }));
  const run = await drive(system, { line, events: [hold(500, 100), ...presses], max_time_s: 160 });
  expect(run.all('operating-error', 'only-at-rest').length).toBeGreaterThan(5);
  expect(run.first('brake-released').speed_kmh).toBe(0);
});

test.each(['scmt', 'ssc'])('[SSC-3.2] %s re-arms the brake of an emergency call only at rest', async (system) => {
  const presses = Array.from({ length: 30 }, (_, index) => ({ at_s: 80 + 2 * index, press: 'reset' }));
  const ignored = [hold(500, 80), { at_s: 75, radio: 'emergency-call' }, { at_s: 0, fault: 'service-brake-fails' }];
  const run = await drive(system, { events: [...ignored, ...presses], max_time_s: 140 });
  expect([run.brakes[0]?.reason, run.first('brake-released', 'brake-reset').speed_kmh]).toEqual(['emergency-call', 0]);
});

test('SSC knows no slow zones', async () => {
  const line = { temporary_restrictions: [{ from_m: 2000, to_m: 3000, kmh: 40 }] };
  expect((await drive('ssc', { line, events: [hold(500, 100)] })).brakes).toEqual([]);
});
