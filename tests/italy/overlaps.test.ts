// Overlaps that are too short for a trip from the release speed, and signals that fall to running on sight.
import { describe, expect, test } from 'vitest';
import { parseScenario } from '../../host/input/load.js';
import { runTrial } from '../../host/jobs/campaign/trial.js';
import { VEHICLE, drive, hold, stopSignal } from './support.js';

const lineWith = (overlapM: number) =>
  ({ length_m: 1500, signals: [stopSignal(600, { danger_point_m: 600 + overlapM })] });

describe.each([['[SCMT-1.1]', 'scmt'], ['[SSC-1.1]', 'ssc']])('%s %s', (_, system) => {
  test.each([
    [8, 3], [8, 6], [8, 14], [20, 14], [20, 28], [40, 24], [40, 34],
  ])('with %d m of overlap, a train at %d km/h stops before the danger point', async (overlapM, kmh) => {
    const run = await drive(system, { line: lineWith(overlapM), events: [hold(kmh < 10 ? 560 : 300, kmh)] });
    expect([run.brakes.length, run.end.speed_kmh]).toEqual([1, 0]);
    expect(run.end.position_m).toBeLessThan(600 + overlapM);
  });

  test('so does one that starts against the signal at full power', async () => {
    const events = [{ at_m: 550, note: 'arrival' }, { at_rest: true, driver: 'heedless' }];
    const run = await drive(system, { line: lineWith(10), events });
    expect([run.brakes.length, run.end.position_m < 610]).toEqual([1, true]);
  });

  test('so does one whose service begins less than 80 m before the signal', async () => {
    const run = await drive(system, { line: lineWith(40), start: { at_m: 540 }, driver: { hold_kmh: 30 } });
    expect([run.brakes.length, run.end.position_m < 640]).toEqual([1, true]);
  });

  test.each([0, 8, 20, 40])('with %d m, a careful driver stops, and goes on once it clears', async (overlapM) => {
    const events = [{ at_m: 550, note: 'arrival' }, { at_rest: true, signal: 'S600', aspect: 'proceed' }];
    const run = await drive(system, { line: lineWith(overlapM), events });
    expect([run.brakes, run.all('warning'), run.arrives]).toEqual([[], [], true]);
  });

  test('the curve to the danger point ends with a lost point of the signal', async () => {
    const events = [
      { at_m: 580, fault: 'next-balise-group-missing' }, { at_rest: true, signal: 'S600', aspect: 'proceed' },
      { at_m: 620, driver: { hold_kmh: 9 } },
    ];
    const run = await drive(system, { line: lineWith(8), events });
    expect([run.brakes.map(({ reason }) => reason), run.arrives]).toEqual([['point-lost'], true]);
  });
});

test('[SSC-1.5] a creeping speed above the approach speed leaves the trip alone to guard a short overlap', async () => {
  const run = await drive('ssc', { vehicle: { italy: { creep_kmh: 40 } }, line: lineWith(8), events: [hold(300, 33)] });
  expect(run.first('emergency-brake').reason).toBe('signal-passed-at-stop');
});

test.each([
  [1950, ['late-signal']],
  [1000, []],
])('a signal that falls to running on sight with the train at %d m is excused by %j', (atM, exemptions) => {
  const trial = runTrial(parseScenario({
    system: 'ssc',
    vehicle: VEHICLE,
    line: { length_m: 2500, signals: [{ name: 'A', at_m: 2000, danger_point_m: 2200 }] },
    events: [hold(300, 80), { at_m: atM, signal: 'A', aspect: 'auxiliary' }],
  }));
  expect([trial.violations, trial.exemptions]).toEqual([[], exemptions]);
});

test('a point beyond a signal does not count as telling of its fall', () => {
  const signals = [{ name: 'A', at_m: 1000, danger_point_m: 1300 }, { name: 'B', at_m: 1450 }];
  const trial = runTrial(parseScenario({
    system: 'scmt',
    vehicle: { ...VEHICLE, antenna_to_front_m: 1 },
    line: { length_m: 1500, signals },
    events: [hold(300, 30), { at_m: 999, signal: 'A', aspect: 'stop' }],
  }));
  expect([trial.violations, trial.exemptions]).toEqual([[], ['late-signal']]);
});
