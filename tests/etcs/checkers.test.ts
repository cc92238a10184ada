// What the campaign's checkers hold an ETCS unit to have known.
import { expect, test } from 'vitest';
import { parseScenario } from '../../host/input/load.js';
import { runTrial } from '../../host/jobs/campaign/trial.js';
import { OLD, VEHICLE } from './rig.js';

function findings(signals, events, etcs = {}) {
  const line = { length_m: 2000, speed_limits: [{ from_m: 0, kmh: 80 }], signals };
  const scenario = parseScenario({ system: 'etcs', vehicle: { ...VEHICLE, etcs }, line, events });
  const { violations, exemptions } = runTrial(scenario);
  return { violations, exemptions };
}

const SIGNAL = { name: 'S', at_m: 1000, danger_point_m: 1100 };
const LATE = { violations: [], exemptions: ['late-signal'] };

test('a group beyond a signal cannot tell that the signal has fallen', () => {
  const signals = [SIGNAL, { name: 'Back', at_m: 1020, direction: 'down' }];
  expect(findings(signals, [{ at_m: 999, signal: 'S', aspect: 'stop' }])).toEqual(LATE);
});

test('a loop tells only a unit that reads loops', () => {
  const events = [{ at_m: 950, signal: 'S', aspect: 'stop', driver: { hold_kmh: 78 } }];
  expect(findings([{ ...SIGNAL, release: 'loop' }], events, OLD)).toEqual(LATE);
});

test('a group that was unreadable on the way out counts on the way back', () => {
  const events = [
    { at_m: 998.5, fault: 'bit-errors', bits: 60, for_s: 1 },
    { at_m: 1400, driver: 'stops' }, { at_rest: true, cab: 'none' }, { after_s: 1, cab: 'b', driver: 'careful' },
  ];
  expect(findings([SIGNAL], events).violations).toEqual([]);
});

test('a group that one antenna stopped over is read anew by the other', () => {
  // The first group lies at 100, 103 and 106 m. Antenna A stops after two of them, with antenna B beyond all three.
  const vehicle = { ...VEHICLE, length_m: 14, antenna_to_front_m: { a: 10, b: 8 } };
  const events = [
    { at_m: 113.2, driver: 'stops' }, { at_rest: true, cab: 'none' }, { after_s: 1, cab: 'b', driver: 'careful' },
  ];
  const scenario = { system: 'etcs', vehicle, line: { length_m: 500 }, start: { at_m: 107 }, driver: { hold_kmh: 3 } };
  const { violations, reached } = runTrial(parseScenario({ ...scenario, events }));
  expect([violations, reached.includes('SR > FS')]).toEqual([[], true]);
});

test('before the first group, the position counts from where the same desk is opened again', () => {
  const events = [{ at_m: 103, cab: 'none' }, { at_rest: true, cab: 'a' }];
  expect(findings([], [{ at_s: 0, fault: 'next-balise-group-missing' }, ...events]).violations).toEqual([]);
});

test('a careful driver of a lambda train does not speed up into the curve to a restriction', () => {
  const brake = (deceleration_ms2) => ({ build_up_s: 0.5, deceleration_ms2 });
  const vehicle = {
    length_m: 261.6, max_speed_kmh: 80, cycle_ms: 100, brake_models: [{ emergency: brake(0.88), service: brake(0.83) }],
    etcs: { train_data: { brake_percent: 173 } },
  };
  const line = {
    length_m: 10_691, signals: [{ name: 'S', at_m: 4665.192, danger_point_m: 4598.092, direction: 'down' }],
    temporary_restrictions: [{ from_m: 4907.751, to_m: 5123, kmh: 10 }],
  };
  const scenario = { system: 'etcs', vehicle, line, start: { at_m: 5505, direction: 'down' } };
  expect(runTrial(parseScenario(scenario)).violations).toEqual([]);
});
