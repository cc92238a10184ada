// What outlasts a loss of power (SUBSET-026 4.10, 4.11), and virtual balise covers (3.15.9), which do too.
import { describe, expect, test } from 'vitest';
import { EtcsPersistentState, Level } from '../../host/generated/etcs.js';
import { NO_GROUP } from '../../host/generated/frames.js';
import { ToTrain } from '../../host/systems/etcs/trackside/radio-messages.js';
import { nationalValues } from '../../host/systems/etcs/trackside/packets.js';
import { authority, drive, violations } from './rig.js';

const QUIET = { linking: { spacing_m: 1000 } };
const restart = (run) => run.apply({ power: 'off' }).wait(2).apply({ power: 'on' });

describe('national values and level', () => {
  const track = { level: 0, national_values: { unfitted_kmh: 25 } };

  test('UN has the speed that it had, and level 0 is proposed', () => {
    const run = drive({ track, line: QUIET }).toM(300).apply({ driver: { style: 'stops', omits: ['start-up'] } })
      .toRest();
    expect(restart(run).wait(1).display.level).toBe(Level.L0);
    run.apply({ driver: 'careful' }).toMode('UN').wait(1);
    expect([run.permittedKmh, run.world.output.referenceGroup]).toEqual([25, NO_GROUP]);
  });

  test('the state fits beside that of the cab radio, and a damaged one gives the defaults', () => {
    const run = drive({ track, line: QUIET }).toM(300).stop().apply({ power: 'off' });
    const state = run.simulation.unit.persistentState;
    expect([state.length, EtcsPersistentState.over(state).speeds(4)]).toEqual([52, 5]);
    state[36] ^= 1;
    expect(run.apply({ power: 'on', driver: 'careful' }).toMode('UN').wait(1).permittedKmh).toBe(100);
  });

  test.each([[25, 25], [140, 100]])(
    'of a set for two countries with %i km/h, the other country gets no more than the default', (kmh, expectedKmh) => {
      const model = drive({ track: { national_values: { unfitted_kmh: kmh } } });
      const [values] = nationalValues(model.run.plan, model.world.route);
      const balises = [
        { at_m: 200, packets: [{ ...values, countries: [{ NID_C: 7 }] }] },
        { at_m: 500, packets: [{ NID_PACKET: 141, Q_DIR: 1, Q_GDIR: 0, G_TSR: 0 }] },
      ];
      const run = drive({ track: { level: 0, balises }, line: QUIET, driver: { hold_kmh: 20 } });
      run.run.plan.groups.find(({ atM }) => atM === 500).id = (7 << 14) | 1;
      restart(run.toM(250).stop()).apply({ driver: { hold_kmh: 20 } }).toM(450);
      expect([run.permittedKmh, run.toM(550).permittedKmh]).toEqual([kmh, expectedKmh]);
    });
});

describe('the position', () => {
  const unit = { cold_movement_detector: true };

  test.each([['up', 300], ['down', 5700]])(
    'is kept at rest if a detector vouches for it, running %s', (direction, atM) => {
    const start = { at_m: direction === 'up' ? 100 : 5900, direction };
    const run = drive({ unit, start, line: QUIET, track: { level: 2 } }).toM(atM).stop();
    const { referenceGroup, frontMm } = run.world.output;
    const { output } = restart(run).world;
    expect([output.referenceGroup, output.frontMinMm < frontMm, frontMm < output.frontMaxMm])
      .toEqual([referenceGroup, true, true]);
    expect(Math.abs(output.frontMm - frontMm)).toBeLessThan(1000);
    expect(run.apply({ driver: 'careful' }).toMode('FS').modes.slice(-3)).toEqual(['NP', 'SB', 'FS']);
  });

  test('is lost without a detector, and when the power fails under way', () => {
    expect(restart(drive({ line: QUIET }).toM(300).stop()).world.output.referenceGroup).toBe(NO_GROUP);
    const run = drive({ unit, line: QUIET }).toM(300).apply({ power: 'off' }).toRest();
    expect(restart(run).world.output.referenceGroup).toBe(NO_GROUP);
  });

  test('is lost for good by a cold movement', () => {
    const run = drive({ unit, line: QUIET }).toM(300).stop().apply({ power: 'off' });
    run.run.poweredAtM -= 20;
    expect(run.apply({ power: 'on' }).world.output.referenceGroup).toBe(NO_GROUP);
    expect(restart(run).world.output.referenceGroup).toBe(NO_GROUP);
  });
});

test('the ban on leaving the first station with failed protection outlasts a restart', () => {
  const events = [
    { at_s: 0, failed: ['protection'], driver: { hold_kmh: 30 } }, { at_m: 300, station: 'suitable', driver: 'stops' },
    { at_rest: true, power: 'off' }, { after_s: 2, power: 'on', station: 'none', driver: { hold_kmh: 30 } },
  ];
  const run = drive({ events }).wait(200);
  expect([run.events('breach beyond-station').length > 0, run.frontM < 700]).toEqual([true, true]);
  expect(violations({ events, max_time_s: 200 })).toEqual([]);
});

describe.each([[1, { NID_PACKET: 200, Q_DIR: 2 }], [2, { NID_PACKET: 0 }]])(
  'covers of version %i', (version, marker) => {
  const order = (NID_VBCMK, fields = { Q_VBCO: 1, T_VBC: 3 }) =>
    ({ NID_PACKET: 6, Q_DIR: 1, NID_VBCMK, NID_C: 453, ...fields });
  const scenario = (orders) => ({
    line: { ...QUIET, length_m: 1500 },
    track: {
      system_version: version,
      balises: [{ at_m: 200, packets: orders },
        { at_m: 700, packets: [{ ...marker, NID_VBCMK: 9 }, authority(0, { V_MAIN: 0 })] }],
    },
  });
  const outcome = (run) => run.toM(740).events('track group-covered', 'emergency-brake', 'service-brake')
    .map(({ reason }) => reason).filter((reason) => reason !== 'power-loss')[0];

  test('a covered group is ignored, and one with another marker is not', () => {
    expect([9, 8].map((mark) => outcome(drive(scenario([order(mark)])))))
      .toEqual(['group-covered', 'signal-passed-at-stop']);
    expect(violations(scenario([order(9)]))).toEqual([]);
  });

  test('a cover outlasts a loss of power, until the track removes it', () => {
    const restarted = (orders) => restart(drive(scenario(orders)).toM(230).stop()).apply({ driver: 'careful' });
    expect(outcome(restarted([order(9)]))).toBe('group-covered');
    expect(outcome(restarted([order(9), order(9, { Q_VBCO: 0 })]))).toBe('signal-passed-at-stop');
    expect(outcome(restarted([order(9), order(10), order(11)]))).toBe('group-incomplete');
  });
});

test('a grant of shunting that comes late does not end a trip', () => {
  const run = drive({ track: { level: 2 } }).toM(300).apply({ driver: { style: 'stops', omits: ['reset'] } }).toRest();
  run.apply({ etcs: { delay_s: 2 } }).request('shunting').apply({ etcs: { rbc: 'emergency-stop' } }).wait(10);
  expect([run.sent(ToTrain.ShuntingAuthorised).length, run.mode]).toEqual([1, 'TR']);
});
