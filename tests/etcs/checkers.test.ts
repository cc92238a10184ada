// What the campaign's checkers hold an ETCS unit to have known.
import { expect, test } from 'vitest';
import { runTrial } from '../../host/campaign/trial.js';
import { parseScenario } from '../../host/input/load.js';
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
