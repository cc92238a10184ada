import { describe, expect, test } from 'vitest';
import { Acknowledgement, EtcsFlag, Prompt } from '../../host/generated/etcs.js';
import { Output } from '../../host/generated/frames.js';
import { scratch, zbms } from '../support/cli.js';
import { OLD, VEHICLE, drive } from './rig.js';

const UNTRAINED = { omits: ['start-up'], style: 'stops' };

describe('packet 44 for ZUB and SIGNUM', () => {
  const isForwarding = (run) => (run.outputs & Output.NationalInhibited) === 0;
  const track = (level) => ({
    level,
    mode_areas: [{ from_m: 2000, to_m: 2500, mode: 'OS' }],
    reversing_areas: [{ from_m: 0, to_m: 1500, distance_m: 1500, kmh: 30 }],
  });
  const underWay = (run) => run.toM(200).stop();
  const tripped = (run) =>
    run.toM(200).apply({ driver: { style: 'careful', omits: ['reset'] }, fault: 'next-balise-group-missing' })
      .toMode('TR');
  const INTO = {
    SB: (run) => underWay(run).apply({ cab: 'none' }),
    SH: (run) => underWay(run).request('shunting').toMode('SH'),
    SL: (run) => underWay(run).apply({ cab: 'none', etcs: { sleeping: true } }),
    NL: (run) => underWay(run).apply({ cab: 'none' }).apply({ cab: 'a', non_leading: true }).toMode('NL'),
    NP: (run) => underWay(run).apply({ power: 'off' }),
    IS: (run) => underWay(run).apply({ isolation: true }),
    SF: (run) => underWay(run).apply({ fault: 'corrupt-frame' }),
    UN: underWay,
    SR: (run) => run.toMode('SR'),
    FS: underWay,
    OS: (run) => run.toMode('OS'),
    TR: tripped,
    PT: (run) => tripped(run).toRest().request('acknowledge'),
    RV: (run) => underWay(run).request('reverse'),
  };
  const cells = (modes, levels, isOn) => modes.flatMap((mode) => levels.map((level) => [mode, level, isOn]));

  test.each([
    ...cells(['UN'], [0], true),
    ...cells(['SH', 'SL', 'NL', 'NP', 'IS', 'SF', 'SB'], [0, 1, 2], true),
    ...cells(['SR', 'FS', 'OS', 'TR', 'PT', 'RV'], [1, 2], false),
  ])('[CCS-003.1] in %s of level %i forwarding is %s', (mode, level, isOn) => {
    const run = INTO[mode](drive({ unit: OLD, track: track(level) }));
    expect([run.mode, isForwarding(run)]).toEqual([mode, isOn]);
  });

  const border = { level: 0, level_changes: [{ at_m: 2000, level: 2 }, { at_m: 4000, level: 0 }] };
  const signals = [1000, 3000, 5000].map((at_m) => ({ name: `S${at_m}`, at_m }));

  test('[CCS-003.1] [CCS-003.2] the packets themselves stop at the border and resume after it, at once', () => {
    const run = drive({ unit: OLD, track: border, line: { signals } });
    expect([1500, 3500, 5500].map((atM) => run.toM(atM).run.forwarded.length)).toEqual([1, 1, 2]);
    expect([...run.run.forwarded[0]]).toEqual([0]);
    const changes = run.events('track level-transition').slice(1);
    const switches = run.events('track forwarding-off', 'track forwarding-on');
    expect(switches.map(({ reason }) => reason)).toEqual(['forwarding-off', 'forwarding-on']);
    switches.forEach(({ time_s }, index) => expect(Math.abs(time_s - changes[index].time_s)).toBeLessThanOrEqual(1.7));
  });

  test('[CCS-003.3] a broken interface turns forwarding on', () => {
    const run = drive({ unit: OLD, track: border, line: { signals } }).toM(2500)
      .apply({ etcs: { national_link: false } });
    expect([run.mode, isForwarding(run), run.toM(3500).run.forwarded.length]).toEqual(['FS', true, 2]);
  });

  test.each([['IS', { isolation: true }], ['SF', { fault: 'corrupt-frame' }]])(
    '[CCS-003.1] in %s the packets themselves are passed on, once each', (mode, event) => {
      const run = drive({ unit: OLD, line: { signals }, driver: { hold_kmh: 60 } }).toM(960).apply(event).toM(1020);
      expect([run.mode, run.run.forwarded.length]).toEqual([mode, 1]);
    });

  test.each([[[1]], [[1, 2]]])('[CCS-003.1] a group that has lost balises %j still passes its packet on', (lost) => {
    const run = drive({ unit: OLD, track: { level: 0 }, line: { signals } });
    const group = run.run.laid.get(run.run.plan.groups.find((one) => one.signals.length > 0));
    const { telegrams } = group;
    group.telegrams = () => telegrams().map((bits, place) => (lost.includes(place) ? undefined : bits));
    expect([run.toM(1100).run.forwarded.length, run.events('fault group-incomplete').length]).toEqual([1, 1]);
  });

  test('a unit of baseline 3 has no such interface', () => {
    const run = drive({ track: border, line: { signals } }).toM(3500);
    expect([run.run.forwarded, run.events('track forwarding-off')]).toEqual([[], []]);
  });
});

describe('brake parameters', () => {
  const braked = (emergency, unit) => drive({
    unit, vehicle: { brake_models: [{ ...VEHICLE.brake_models[0], emergency }] }, driver: 'stops',
  }).wait(5);

  test.each([
    [4, 1.5], [0.1, 1.5], [1.2, 0.1], [1.2, 40],
  ])('[CCS-007.2] baseline 2 refuses %d m/s² after %d s', (deceleration_ms2, build_up_s) => {
    const run = braked({ deceleration_ms2, build_up_s }, OLD);
    expect([run.mode, run.troubles[0].reason]).toEqual(['SB', 'brakes-implausible']);
    expect(braked({ deceleration_ms2, build_up_s }, {}).mode).toBe('SR');
  });

  test('[CCS-007.2] the bounds are settings, and hold for a brake percentage too', () => {
    const entered = (brake_percent) =>
      drive({
        unit: { ...OLD, plausible_brakes: { deceleration_ms2: [0.2, 1.3] }, train_data: { brake_percent } },
        driver: 'stops',
      }).wait(5).mode;
    expect([entered(150), entered(180)]).toEqual(['SR', 'SB']);
  });

  test('a careful driver runs a lambda train unhindered', () => {
    const line = {
      speed_limits: [{ from_m: 0, kmh: 120 }, { from_m: 3500, kmh: 60 }],
      signals: [{ name: 'S', at_m: 5000, aspect: 'stop' }],
    };
    const run = drive({ unit: { train_data: { brake_percent: 130 } }, line }).toEnd();
    expect([run.troubles, run.frontM > 4800]).toEqual([[], true]);
  });

  const unit = { swiss: { kdry: 0.6, pantograph: 1 }, foreign: { pantograph: 2, eddy_current_brake: true } };
  const signals = [{ name: 'S', at_m: 3000, aspect: 'stop' }];

  test.each([[453, 1, 0, 0.72], [426, 2, EtcsFlag.ForeignParameters | EtcsFlag.EddyCurrentBrake, 1.2]])(
    '[CCS-016.1] NID_C %i selects the parameter set', (country, pantograph, flags, ms2) => {
      const run = drive({
        unit,
        line: { country, signals },
        driver: { hold_kmh: 72 },
        events: [{ at_s: 0, fault: 'service-brake-fails' }],
      });
      expect(run.wait(1).display.pantograph).toBe(1);
      const { position_m: brakedM } = run.toEvent('emergency-brake').events('emergency-brake')[0];
      expect([run.display.pantograph, run.display.flags & ~EtcsFlag.TrainDataValid]).toEqual([pantograph, flags]);
      const marginM = 3040 - brakedM - (20 ** 2 / (2 * ms2) + 20 * 1.5);
      expect(marginM).toBeGreaterThan(0);
      expect(marginM).toBeLessThan(35);
    });
});

describe('train data from the train interface', () => {
  const unit = { train_interface: true };

  test('[CCS-019.1] [CCS-019.2] are shown, can be changed, and count only once confirmed', () => {
    const run = drive({ unit, driver: UNTRAINED }).wait(3).request('driver-id', 1).request('confirm');
    run.apply({ etcs: { from_train: { length_m: 205, max_speed_kmh: 140 } } });
    expect(run.display).toMatchObject({ prompt: Prompt.TrainData, flags: 0 });
    expect(run.display.trainData).toMatchObject({ lengthM: 205, maxSpeedKmh: 140 });
    run.apply({ etcs: { enter: { length_m: 205, max_speed_kmh: 85 } } }).request('confirm')
      .apply({ driver: 'careful' });
    expect(run.toMode('FS').permittedKmh).toBe(85);
  });

  test('[CCS-019.2] a change under way stops the train until the driver has confirmed it', () => {
    const run = drive({ unit }).toM(600)
      .apply({ driver: { style: 'careful', omits: ['start-up'] }, etcs: { from_train: { length_m: 300 } } });
    expect(run.toRest().brakes).toEqual(['service-brake train-data-changed']);
    expect(run.apply({ driver: UNTRAINED }).request('confirm').outputs & Output.ServiceReleased).not.toBe(0);
    expect(run.display.trainData.lengthM).toBe(300);
  });

  test('[CCS-019.1] are refused by a unit that is not configured for them', () => {
    const run = drive({ driver: UNTRAINED }).wait(3).apply({ etcs: { from_train: { length_m: 205 } } });
    expect([run.display.trainData.lengthM, run.troubles[0].reason]).toEqual([100, 'not-possible-now']);
  });
});

describe('texts', () => {
  const FORTY = 'Achtung: Bauarbeiten bei Zürich Oerlikon';
  const shown = (text, more = {}, rest = {}) =>
    drive({ track: { texts: [{ at_m: 500, text, ...more }] }, ...rest }).toEvent('track text-shown').wait(0.25);

  test.each([OLD, {}])('[CCS-023.1] 40 characters stand still for as long as the track says (%j)', (unit) => {
    const run = shown(FORTY, { for_s: 10 }, { unit });
    expect(FORTY.length).toBe(40);
    expect([0, 3, 3, 3, 2].map((seconds) => run.wait(seconds).line('text'))).toEqual([FORTY, FORTY, FORTY, FORTY, '']);
  });

  test('a longer one turns its pages', () => {
    const run = shown(`${FORTY}, Gleis 3`);
    expect([0, 3, 3].map((seconds) => run.wait(seconds).line('text'))).toEqual([FORTY, ', Gleis 3', FORTY]);
  });

  test.each(['service-brake', 'emergency-brake'])('one that is not confirmed in time applies the %s', (brake) => {
    const run = shown(
      'Halt',
      { for_s: 5, confirm: `or-${brake}` },
      { driver: { style: 'careful', omits: ['acknowledge'] } },
    );
    expect([run.display.acknowledgement, run.wait(4).brakes]).toEqual([Acknowledgement.Text, []]);
    expect(run.wait(1).brakes).toEqual([`${brake} acknowledgement-missing`]);
    expect(run.apply({ press: 'acknowledge' }).wait(0.5).line('text')).toBe('');
  });
});

describe('the train running number', () => {
  test.each([
    [OLD, 129, 11],
    [{}, 136, 5],
  ])('[CCS-032.1] is entered once for display, RBC and cab radio (%j)', (unit, message, packet) => {
    const run = drive({ unit, track: { level: 2 }, vehicle: { radio: {} }, train_data: { train_number: 2517 } }).toM(
      400,
    );
    expect([run.display.runningNumber, run.events('driver running-number').length]).toEqual([2517, 1]);
    expect(run.sent(message).at(-1)[packet].NID_OPERATIONAL).toBe(0x2517ffff);
    expect(run.events('radio registered').map(({ detail }) => detail)).toEqual([2517]);
  });

  test('[CCS-032.1] one from the track replaces it', () => {
    const balises = [{ at_m: 300, packets: [{ NID_PACKET: 140, Q_DIR: 1, NID_OPERATIONAL: 0x9081ffff }] }];
    expect(drive({ track: { balises } }).toM(350).display.runningNumber).toBe(9081);
  });
});

test('[CCS-026.5] zbms log sums up the trackside faults with place and identity', () => {
  const path = scratch({
    'scenario.json': JSON.stringify({
      system: 'etcs',
      vehicle: VEHICLE,
      line: { length_m: 4000, linking: { reaction: 'none' }, etcs: { level: 2 } },
      events: [
        { at_m: 600, fault: 'next-balise-group-missing' },
        ...[1500, 3000].map((at_m) => ({ at_m, etcs: { radio: 'lost', for_s: 1 } })),
      ],
    }),
  });
  zbms('run', path('scenario.json'), '--log', path('unit.log'));
  const summary = zbms('log', path('unit.log')).stdout.split('Trackside faults:')[1];
  expect(summary).toMatch(/RBC 453-1: connection-lost, 2 times, last \d+ m after group 453-\d+/);
  expect(summary).toMatch(/balise group 453-3: group-missed, once \d+ m after group 453-2/);
});
