// Mistakes of other on-board units in what SCMT and SSC do for themselves. Curves, gradients and the confidence
// interval are the core's, which tests/zbms/known-faults.test.ts tries.
import { describe, expect, test } from 'vitest';
import { CODED, drive, hold, stopSignal } from './support.js';

const signalsAt = (...places) => places.map((at_m) => ({ name: `S${at_m}`, at_m }));
const story = ({ events }) => events.map(({ time_s, event, reason }) => `${time_s} ${event} ${reason}`);

describe.each(['scmt', 'ssc'])('%s', (system) => {
  test('measures windows from the last point, and new track data cause no reaction at full speed', async () => {
    const signals = signalsAt(2000, 4000, 6000, 8000, 10_000, 12_000);
    const line = { length_m: 13_000, speed_limits: [{ from_m: 0, kmh: 120 }], signals };
    const run = await drive(system, { line, events: [hold(2500, 120)] });
    expect([run.arrives, run.all('balise-group').length > 6, run.all('fault'), run.brakes])
      .toEqual([true, true, [], []]);
  });

  test.each(['up', 'down'])('adds the antenna offset of the cab in use, running %s', async (direction) => {
    const vehicle = { antenna_to_front_m: { a: 3, b: 17 } };
    let pointM;
    const { landmarks } = await drive(system, { vehicle, start: { direction }, max_time_s: 120 }, {
      onCycle({ world: { events, train, output } }) {
        if (events.at(-1)?.reason === 'track-data') pointM ??= train.frontM - (train.facing * output.frontMm) / 1000;
      },
    });
    expect(Math.min(...landmarks.map(({ atM }) => Math.abs(atM - pointM)))).toBeLessThan(0.5);
  });

  test('brakes at the same moment when clock, frame counter and wheel counters wrap on the way', async () => {
    const scenario = { line: { signals: [stopSignal(2000)] }, events: [hold(500, 60)] };
    const plain = await drive(system, scenario);
    const start = { uptime_s: 2 ** 32 / 1e6 - 90, sequence: 2 ** 32 - 4000, wheel_count: 2 ** 32 - 60_000 };
    expect(plain.first('emergency-brake').time_s).toBeGreaterThan(90);
    expect(story(await drive(system, { ...scenario, start }))).toEqual(story(plain));
  });
});

test('a missed point is missed once, and does not move on with the train', async () => {
  const line = { signals: signalsAt(2000, 4000), ...CODED };
  const run = await drive('scmt', { line, events: [{ at_m: 1980, fault: 'next-balise-group-missing' }] });
  expect([run.arrives, run.all('fault').map(({ reason }) => reason)]).toEqual([true, ['group-missed']]);
});
