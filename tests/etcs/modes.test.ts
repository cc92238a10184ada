import { describe, expect, test } from 'vitest';
import { Acknowledgement, EtcsFlag, Level, Prompt } from '../../host/generated/etcs.js';
import { Cab, Output } from '../../host/generated/frames.js';
import { OLD, drive, violations } from './rig.js';

const RELEASED = Output.EmergencyReleased | Output.ServiceReleased;
const isReleased = (run) => (run.outputs & RELEASED) === RELEASED;
const UNTRAINED = { omits: ['start-up'], style: 'stops' };
const signal = (more = {}) => ({ signals: [{ name: 'S', at_m: 1500, aspect: 'stop', ...more }] });
const backwards = (kmh) => ({ driver: { hold_kmh: kmh, reverse: true } });

describe('start of mission', () => {
  test('asks for each entry in turn, and refuses a start before the last', () => {
    const run = drive({ driver: UNTRAINED }).wait(3);
    const steps = [['driver-id', 7], ['level', Level.L1], ['confirm'], ['running-number', 815]];
    const prompts = steps.map(([action, value]) => {
      const { prompt } = run.request('start').display;
      run.request(action, value);
      return prompt;
    });
    expect(prompts).toEqual([Prompt.DriverId, Prompt.Level, Prompt.TrainData, Prompt.RunningNumber]);
    expect(run.events('operating-error not-possible-now').length).toBe(4);
    expect(run.request('start').display.acknowledgement).toBe(Acknowledgement.Mode);
    expect([run.request('acknowledge').mode, run.permittedKmh]).toEqual(['SR', 40]);
  });

  test.each([
    ['driver-id', 0], ['running-number', 100_000_000], ['language', 4], ['orientation', 3],
  ])('refuses %s %i', (action, value) => {
    expect(drive({ driver: UNTRAINED }).wait(3).request(action, value).troubles).toMatchObject([
      { reason: 'value-out-of-range' },
    ]);
  });

  test('a train that moves in stand-by is braked after 2 m', () => {
    const run = drive({ driver: { hold_kmh: 5, omits: ['start-up'] } }).toEvent('emergency-brake moved-in-stand-by');
    expect(run.frontM).toBeCloseTo(102, 0);
  });

  test('after a change of cab the train starts anew and runs back', () => {
    const run = drive().toM(1500).stop().apply({ cab: 'none' }).apply({ cab: 'b', driver: 'careful' }).toEnd();
    expect([run.simulation.ending, run.modes, run.troubles]).toEqual([
      'end-of-line', ['SB', 'SR', 'FS', 'SB', 'SR', 'FS'], [],
    ]);
  });

  test('a power loss brakes the train, which then starts anew', () => {
    const run = drive().toM(1000).apply({ fault: 'power-loss' });
    expect([run.mode, run.outputs]).toEqual(['NP', 0]);
    expect(run.toEnd().modes).toEqual(['SB', 'SR', 'FS', 'NP', 'SB', 'SR', 'FS']);
  });
});

describe('trip and override', () => {
  const tripped = (more = {}) =>
    drive({ line: signal({ etcs: { release_kmh: 20 } }), driver: { hold_kmh: 15 }, ...more }).toMode('TR');

  test('a trip is acknowledged only at rest, and outlasts the desk', () => {
    const run = tripped().request('acknowledge');
    expect([run.mode, run.brakes]).toEqual(['TR', ['emergency-brake signal-passed-at-stop']]);
    run.toRest().apply({ cab: 'none' }).apply({ cab: 'a' });
    expect([run.mode, isReleased(run)]).toEqual(['TR', false]);
    expect([run.apply({ driver: { style: 'stops', omits: ['reset'] }, press: 'reset' }).mode, isReleased(run)]).toEqual(
      ['PT', true],
    );
  });

  test('after a trip the train may back off the national distance, and not go on', () => {
    const back = tripped({ track: { national_values: { post_trip_m: 50 } } }).toRest().request('acknowledge');
    const fromM = back.frontM;
    expect(fromM - back.apply(backwards(10)).toEvent('service-brake distance-overrun').frontM).toBeCloseTo(50, 0);
    const on = tripped().toRest().request('acknowledge').apply({ lever: 1 });
    expect(on.toEvent('emergency-brake roll-away').frontM - fromM).toBeCloseTo(2, 0);
  });

  test('override lets the train pass one signal at stop, at 30 km/h', () => {
    const run = drive({ line: signal() }).toM(1400).request('override');
    expect(run.mode).toBe('FS');
    run.toRest().request('override');
    expect([run.mode, run.permittedKmh]).toEqual(['SR', 30]);
    run.apply({ driver: { hold_kmh: 25 } }).toM(1550);
    expect([run.mode, run.brakes, run.display.flags & EtcsFlag.Override]).toEqual(['SR', [], 0]);
    expect(run.toMode('FS').brakes).toEqual([]);
  });

  test('an override that has run out no longer does', () => {
    const run = drive({ line: signal() }).toM(1400).toRest().request('override').wait(61)
      .apply({ driver: { hold_kmh: 25 } });
    expect(run.toMode('TR').frontM).toBeLessThan(1510);
  });

  test('SR ends at the national distance', () => {
    const run = drive({
      line: { linking: { spacing_m: 1000 } },
      track: { national_values: { staff_responsible_m: 100 } },
    });
    const fromM = run.toMode('FS').stop().request('override').frontM;
    run.wait(61).apply({ driver: { hold_kmh: 20 } }).toEvent('emergency-brake').toRest();
    expect(run.frontM - fromM).toBeGreaterThan(70);
    expect(run.frontM - fromM).toBeLessThan(100);
  });
});

describe('mode profiles', () => {
  const area = (mode, kmh?) => ({ mode_areas: [{ from_m: 2000, to_m: 2600, mode, kmh }] });

  test.each([
    ['OS', undefined, 30],
    ['LS', 60, 60],
  ])('%s is acknowledged ahead, supervised and left', (mode, given, kmh) => {
    const run = drive({ track: area(mode, given) }).toMode(mode);
    expect(run.frontM).toBeLessThan(2000);
    expect(run.toM(2300).permittedKmh).toBe(kmh);
    expect([run.toMode('FS').frontM > 2600, run.troubles]).toEqual([true, []]);
  });

  test('a driver who does not acknowledge cannot enter the area', () => {
    const run = drive({ track: area('OS'), driver: { hold_kmh: 25, omits: ['acknowledge'] } })
      .toEvent('emergency-brake').toRest();
    expect(run.frontM).toBeLessThan(2000);
  });

  test('a mode ordered on the spot must be acknowledged within 5 s', () => {
    const track = { mode_areas: [{ from_m: 0, to_m: 900, mode: 'OS' }] };
    const run = drive({ track, driver: { style: 'careful', omits: ['acknowledge'] } }).toEvent(
      'service-brake acknowledgement-missing',
    );
    expect(run.world.timeS - run.events('mode').at(-1).time_s).toBeCloseTo(5, 1);
    expect(isReleased(run.request('acknowledge'))).toBe(true);
  });

  test('a shunting area ends the mission, and a signal can stop the shunting movement', () => {
    const run = drive({ track: area('SH', 25), line: signal({ at_m: 2400, stop_if_shunting: true }) }).toMode('SH');
    expect([run.permittedKmh, run.display.flags & EtcsFlag.TrainDataValid]).toEqual([25, 0]);
    expect(run.apply({ driver: { hold_kmh: 20 } }).toMode('TR').brakes).toEqual(['emergency-brake stop-if-in-sh']);
  });
});

describe('roll-away protection', () => {
  const events = [{ at_m: 300, driver: 'stops' }, { at_rest: true, etcs: { controller_neutral: true } },
    { after_s: 1, driver: { hold_kmh: 5, omits: ['reset'] } }];

  test.each([[true, ['emergency-brake roll-away']], [false, []]])(
    'with a wired controller %s, moving off at neutral gives %j', (direction_controller, brakes) => {
      const scenario = { unit: { direction_controller }, events, max_time_s: 90 };
      expect([drive(scenario).wait(90).brakes, violations(scenario)]).toEqual([brakes, []]);
    });
});

test('the driver can give SR another speed and a distance, at rest and until override', () => {
  const events = [
    { at_s: 0, fault: 'next-balise-group-missing' }, { at_m: 130, etcs: { request: 'staff-speed', value: 15 } },
    { at_m: 140, driver: 'stops' }, { at_rest: true, note: 'stands' },
    { after_s: 3, etcs: { request: 'staff-speed', value: 55 } },
    { after_s: 1, etcs: { request: 'staff-distance', value: 600 } },
  ];
  const run = drive({ events, line: { linking: { spacing_m: 1000 } } }).toM(139);
  expect([run.permittedKmh, run.events('operating-error').length]).toEqual([40, 1]);
  run.toRest().wait(3);
  expect([run.permittedKmh, Math.abs(run.display.targetMm / 1000 - 600) < 10]).toEqual([55, true]);
  expect([run.request('override').wait(61).permittedKmh, run.display.targetMm]).toEqual([40, -1]);
});

describe('levels', () => {
  const track = { level: 0, level_changes: [{ at_m: 2000, level: 1 }, { at_m: 4500, level: 0 }] };

  test.each(['up', 'down'])(
    'running %s, each transition is announced, and that to level 0 acknowledged', (direction) => {
    const run = drive({ track, start: { direction } }).toEnd();
    expect([run.modes, run.troubles]).toEqual([['SB', 'UN', 'FS', 'UN'], []]);
    expect(run.events('track level-announced', 'track level-transition').map(({ detail }) => detail)).toEqual([
      0, 2, 2, 0, 0,
    ]);
    expect(
      run.events('driver driver-acknowledged').filter(({ detail }) => detail === Acknowledgement.Level).length,
    ).toBe(1);
  });

  test('a transition that is not acknowledged brakes the train after 5 s', () => {
    const run = drive({ track, driver: { style: 'careful', omits: ['acknowledge'] } })
      .toEvent('service-brake acknowledgement-missing');
    expect(run.world.timeS - run.events('mode').at(-1).time_s).toBeCloseTo(5, 1);
  });

  test('a train that enters level 1 without an authority is tripped', () => {
    const run = drive({ track }).toM(1960).apply({ fault: 'next-balise-group-missing' }).toMode('TR');
    expect(run.brakes).toEqual(['emergency-brake no-authority']);
  });

  test.each(['2.3.0d', '3.6.0'])('[CCS-018.1] baseline %s neither offers nor takes level NTC', (baseline) => {
    const order = (levels) => ({
      NID_PACKET: 41, Q_DIR: 1, Q_SCALE: 1, D_LEVELTR: 32_767, M_LEVELTR: 1, NID_NTC: 20, L_ACKLEVELTR: 0, levels,
    });
    const run = drive({
      unit: { baseline },
      track: { balises: [{ at_m: 300, packets: [order([{ M_LEVELTR: 0, L_ACKLEVELTR: 0 }])] }] },
    });
    run.toMode('FS').stop().request('level', Level.Ntc);
    expect(run.display).toMatchObject({ offeredLevels: 0b1101, level: Level.L1 });
    expect(run.troubles).toMatchObject([{ reason: 'level-not-available' }]);
    expect(run.apply({ driver: 'careful' }).toMode('UN').display.level).toBe(Level.L0);
    const only = drive({ unit: { baseline }, track: { balises: [{ at_m: 300, packets: [order([])] }] } }).toMode('TR');
    expect([only.display.level, only.brakes]).toEqual([Level.L1, ['emergency-brake level-not-available']]);
  });
});

describe('reversing', () => {
  const track = { reversing_areas: [{ from_m: 1000, to_m: 1500, distance_m: 500, kmh: 30 }] };
  const reversing = (unit) =>
    drive({ unit, track }).toM(700).stop().apply({ driver: 'careful' }).toM(1050).stop().request('reverse');

  test('is possible only at rest in a reversing area', () => {
    expect(drive({ track }).toM(300).stop().request('reverse').mode).toBe('FS');
    expect(drive({ track }).toM(1100).request('reverse').mode).toBe('FS');
    const run = reversing({});
    expect([run.mode, run.permittedKmh]).toEqual(['RV', 30]);
    expect(run.frontM - run.display.targetMm / 1000).toBeCloseTo(1005, -1.2);
  });

  test('[CCS-008.1] [CCS-008.2] baseline 2 brakes beyond the distance, never at rest, and again on moving', () => {
    const run = reversing(OLD).apply(backwards(20)).toEvent('emergency-brake distance-overrun');
    expect(run.frontM).toBeCloseTo(1005, -1.3);
    run.apply({ lever: -1 }).toRest();
    expect([run.display.targetMm, isReleased(run.wait(30))]).toEqual([0, true]);
    expect(isReleased(run.apply(backwards(20)).wait(0.5))).toBe(false);
  });

  test('[CCS-008.1] baseline 2 also releases a brake for speed or for rolling forwards at rest', () => {
    expect(
      isReleased(
        reversing(OLD).apply(backwards(50)).toEvent('emergency-brake ceiling-speed').apply({ lever: -1 }).toRest(),
      ),
    ).toBe(true);
    expect(
      isReleased(reversing(OLD).apply({ lever: 1 }).toEvent('emergency-brake roll-away').apply({ lever: -1 }).toRest()),
    ).toBe(true);
  });

  test('baseline 3 releases it at rest on acknowledgement', () => {
    const run = reversing({}).apply(backwards(20)).toEvent('emergency-brake distance-overrun').apply({ lever: -1 })
      .toRest();
    expect(isReleased(run)).toBe(false);
    expect(isReleased(run.request('acknowledge'))).toBe(true);
  });

  test.each([0, 1])('[CCS-022.1] in level %i a train that backs 2 m is braked', (level) => {
    const run = drive({ unit: OLD, track: { level } }).toM(300).stop();
    const fromM = run.frontM;
    expect(fromM - run.apply(backwards(5)).toEvent('emergency-brake roll-back').frontM).toBeCloseTo(2, 0);
    expect(run.mode).toBe(level === 0 ? 'UN' : 'FS');
  });

  test('[CCS-022.2] with one cab the driver first says which end leads, and can change that only in stand-by', () => {
    const unit = { ...OLD, single_cab: true };
    const asked = drive({ unit, driver: UNTRAINED }).wait(3);
    expect(asked.display).toMatchObject({ prompt: Prompt.Orientation, orientation: Cab.None });
    const run = drive({ unit, start: { direction: 'down' } }).toM(5000).stop().request('orientation', Cab.A);
    expect([run.mode, run.display.orientation]).toEqual(['FS', Cab.B]);
    expect(run.troubles).toMatchObject([{ reason: 'not-possible-now' }]);
  });
});

describe('sleeping, non-leading, isolation and failure', () => {
  const nonLeading = (unit = {}) =>
    drive({ unit, events: [{ at_s: 0, non_leading: true }], driver: { hold_kmh: 60 } }).toMode('NL');

  test('a sleeping unit lets itself be moved, past a signal at stop too', () => {
    const run = drive({ line: signal(), driver: 'absent' }).wait(3).apply({ etcs: { sleeping: true }, lever: 0.5 })
      .toM(1700);
    expect([run.mode, run.brakes]).toEqual(['SL', []]);
    expect(run.apply({ lever: -1, etcs: { sleeping: false } }).toRest().mode).toBe('SB');
  });

  test('[CCS-006.1] NL needs the permission input', () => {
    const run = drive({ driver: 'stops' }).toMode('SR').request('non-leading');
    expect([run.mode, run.troubles[0].reason]).toEqual(['SR', 'non-leading-not-permitted']);
    expect(run.apply({ non_leading: true }).wait(1).mode).toBe('NL');
  });

  test.each([
    ['en', 'NL not allowed'], ['de', 'Betriebsart NL unzulässig'], ['fr', 'NL pas valable'], ['it', 'NL non valido'],
  ])('[CCS-006.3] [CCS-006.5] its loss at rest shows the text in %s, without a brake', (language, text) => {
    const run = nonLeading({ language }).stop();
    expect(run.line('notice')).toBe('');
    expect([run.apply({ non_leading: false }).line('notice'), run.brakes]).toEqual([text, []]);
  });

  test('[CCS-006.4] [CCS-006.5] its loss while moving brakes and shows the text in the chosen language', () => {
    const run = nonLeading().toM(600).request('language', 2).apply({ non_leading: false });
    expect([run.mode, run.brakes, run.line('notice')]).toEqual([
      'NL', ['service-brake non-leading-not-permitted'], 'NL pas valable',
    ]);
    expect(run.outputs & RELEASED).toBe(Output.EmergencyReleased);
    expect(run.toMode('SB').kmh).toBe(0);
  });

  test('isolation frees the brakes, and needs a restart afterwards', () => {
    const run = drive().toM(300).apply({ fault: 'corrupt-frame' });
    expect([run.mode, run.outputs]).toEqual(['SF', 0]);
    expect([run.apply({ isolation: true }).mode, isReleased(run)]).toEqual(['IS', true]);
    expect(drive().toM(300).apply({ isolation: true }).apply({ isolation: false }).mode).toBe('SF');
  });
});
