// Situations in which unit, trackside and driver must work together; the campaign found most of them.
import { describe, expect, test } from 'vitest';
import { Acknowledgement, Monitoring } from '../../host/generated/etcs.js';
import { Output } from '../../host/generated/frames.js';
import { OLD, drive } from './rig.js';

const signal = (more = {}) => ({ signals: [{ name: 'S', at_m: 2000, danger_point_m: 2250, aspect: 'stop', ...more }] });
const NO_SERVICE_BRAKE = { at_s: 0, fault: 'service-brake-fails' };
const LEVELS = [1, 2];

describe('a signal at stop that clears to running on sight', () => {
  test.each(LEVELS)('in level %i is passed within the margin over 40 km/h, however long the overlap', (level) => {
    const events = [NO_SERVICE_BRAKE, { at_m: 1995, signal: 'S', aspect: 'auxiliary' }];
    const run = drive({ line: signal(), track: { level }, driver: { hold_kmh: 60 }, events });
    expect(run.until(() => run.frontM > 2000 || (run.frontM > 1000 && run.kmh === 0)).kmh).toBeLessThan(47.5);
  });

  test('is shown as a stop, whose release speed is at most that limit', () => {
    const run = drive({ line: signal({ etcs: { release_kmh: 60 } }) }).toM(1200);
    expect(run.display).toMatchObject({ targetMmS: 0, releaseMmS: 11_111 });
    expect(run.toM(1980).display.monitoring).toBe(Monitoring.Release);
  });

  test.each(LEVELS.flatMap((level) => [1915, 1975].map((atM) => [level, atM])))(
    'in level %i does not surprise a careful driver at %i m', (level, at_m) => {
      const vehicle = { antenna_to_front_m: 10, traction: { acceleration_ms2: 1.3, cut_off_s: 1.5 } };
      const events = [{ at_m, signal: 'S', aspect: 'auxiliary' }];
      const run = drive({ vehicle, line: signal(), track: { level }, events });
      expect([run.toM(2100).mode, run.brakes]).toEqual(['OS', []]);
    });
});

describe('a train that has passed a signal at stop', () => {
  test('gets no authority from the RBC after a restart in the overlap', () => {
    const events = [{ at_m: 1997, fault: 'power-loss', for_s: 0.2 }];
    const balises = [{ at_m: 2004, packets: [{ NID_PACKET: 141, Q_DIR: 1, Q_GDIR: 0, G_TSR: 0 }] }];
    const run = drive({ line: signal(), track: { level: 2, balises }, driver: { hold_kmh: 25 }, events });
    run.toM(1997).toRest().apply({ driver: 'careful' }).wait(30);
    expect([run.mode, run.frontM > 2010, run.sent(132).at(-1)[0].M_MODE]).toEqual(['SB', true, 6]);
    expect(run.apply({ signal: 'S', aspect: 'proceed' }).toMode('FS').frontM).toBeLessThan(2100);
  });

  test.each(LEVELS)('by override in level %i stays in SR up to the danger point', (level) => {
    const vehicle = { antenna_to_front_m: 12 };
    const run = drive({ vehicle, line: { ...signal(), linking: { spacing_m: 100 } }, track: { level } });
    run.toM(1900).toRest().request('override').apply({ driver: { hold_kmh: 25 } });
    expect([run.toM(2240).mode, run.brakes]).toEqual(['SR', []]);
    expect(run.toMode('FS').frontM).toBeLessThan(2400);
  });
});

test.each([true, false])('with Q_NVEMRRLS %s a train cannot inch over a danger point', (early_emergency_release) => {
  const run = drive({
    vehicle: { antenna_to_front_m: 12 }, line: signal({ danger_point_m: 2003 }), driver: { hold_kmh: 10 },
    track: { national_values: { early_emergency_release } }, start: { at_m: 1900 }, events: [NO_SERVICE_BRAKE],
  });
  for (let attempt = 0; attempt < 200; attempt++) run.wait(2).request('acknowledge');
  expect([run.mode, run.frontM > 1985, run.frontM < 2003]).toEqual(['FS', true, true]);
  run.apply({ signal: 'S', aspect: 'proceed', driver: 'careful' }).toM(2100);
  expect(run.modes).toEqual(['SB', 'SR', 'FS', 'SR', 'FS']);
});

test('[CCS-011.1] a loop is heeded up to its signal', () => {
  const events = [{ at_m: 1984, signal: 'S', aspect: 'stop' }];
  const run = drive({ line: signal({ aspect: 'proceed', release: 'loop' }), driver: { hold_kmh: 40 }, events });
  expect(run.until(() => run.brakes.length > 0).frontM).toBeLessThan(1990);
});

test('a signal that falls between two of its balises is not taken as clear', () => {
  const events = [{ at_m: 1997, signal: 'S', aspect: 'stop' }];
  const run = drive({ line: signal({ aspect: 'proceed', release: 'loop' }), driver: { hold_kmh: 20 }, events });
  expect(run.toMode('TR').events('fault')).toMatchObject([{ reason: 'group-inconsistent' }]);
});

describe('while an emergency stop holds', () => {
  const ordered = (stop_at_m, events) => drive({
    line: signal({ aspect: 'proceed' }), track: { level: 2 }, driver: { hold_kmh: 60 },
    events: [{ at_m: 1000, etcs: { stop_at_m } }, ...events],
  });

  test.each([[500, 1500], [2600, 1500], [2600, 1999]])(
    'for %i m, a signal that falls at %i m still stops the train', (stopM, at_m) => {
      expect(ordered(stopM, [{ at_m, signal: 'S', aspect: 'stop' }]).toEnd().frontM).toBeLessThan(2250);
    });

  test('a revocation that the radio has lost is repeated', () => {
    const silence = { at_m: 1100, etcs: { radio: 'silent', for_s: 3 } };
    const run = ordered(2600, [silence, { after_s: 1, etcs: { rbc: 'revoke-stops' } }]);
    expect(run.toM(3000).brakes).toEqual([]);
  });
});

test('a train that waited at a signal reaches balises that it shares with one for the other direction', () => {
  const signals = [...signal().signals, { name: 'Back', at_m: 2000, direction: 'down' }];
  const events = [{ at_s: 0, fault: 'wheel-diameter-error', percent: -2 }];
  const run = drive({ line: { signals, linking: { tolerance_m: 1 } }, events }).toM(1900).toRest();
  expect(run.apply({ signal: 'S', aspect: 'proceed' }).toM(2100).brakes).toEqual([]);
});

describe('a balise group that is read in part', () => {
  test.each(LEVELS)('in level %i is no fault for a train that starts over it', (level) => {
    const run = drive({ line: signal({ aspect: 'proceed' }), track: { level }, start: { at_m: 1997.5 } });
    expect(run.toMode('FS').troubles).toEqual([]);
  });

  test('brakes a train in SR if one duplicate alone cannot tell the direction of its packets', () => {
    const run = drive();
    const [first] = run.run.balises.groups;
    const { format, user } = first.telegrams()[0];
    // N_TOTAL becomes 1, and M_DUP says that the missing balise is a duplicate.
    first.telegrams = () => [{ format, user: `${user.slice(0, 12)}00101${user.slice(17)}` }];
    expect(run.toM(130).brakes).toEqual(['service-brake group-incomplete']);
  });
});

test('a careful driver gets down a steep rack to a signal just beyond it', () => {
  const brake = (build_up_s, deceleration_ms2) => ({ build_up_s, deceleration_ms2 });
  const vehicle = {
    length_m: 47, brake_models: [{ emergency: brake(3, 1.1), service: brake(2.8, 1) }],
    rack: { emergency: brake(0.5, 4.5), service: brake(0.4, 4) },
  };
  const gradients = [[0, 0], [1500, -250], [1925, 0], [1965, -68]].map(([from_m, permille]) => ({ from_m, permille }));
  const rack_sections = [{ from_m: 1450, to_m: 1955, downhill_kmh: 17.5 }];
  const line = { ...signal({ danger_point_m: 2038 }), gradients, rack_sections };
  const run = drive({ vehicle, line, start: { at_m: 1300 } }).toEnd();
  expect([run.frontM > 1900, run.brakes]).toEqual([true, []]);
});

test('the display follows the stop curve below the speed of a limit just before it', () => {
  const speed_limits = [{ from_m: 0, kmh: 120 }, { from_m: 1900, kmh: 50 }];
  const run = drive({ line: { ...signal({ etcs: { release_kmh: 10 } }), speed_limits }, driver: { hold_kmh: 55 } });
  run.toM(1000).apply({ driver: { hold_kmh: 45 } }).toEvent('warning');
  expect([run.wait(0.2).permittedKmh < 45, run.display.targetMmS]).toEqual([true, 0]);
});

test('a stop just beyond a lower speed does not put off the brake of a lambda train for that speed', () => {
  const brakedM = (danger_point_m) => drive({
    unit: { train_data: { brake_percent: 100 } }, vehicle: { length_m: 700 }, driver: { hold_kmh: 72 },
    line: signal({ at_m: 3000, danger_point_m }), events: [NO_SERVICE_BRAKE],
  }).toEvent('emergency-brake').frontM;
  // With 160 m of overlap the EBD of the stop lies 7 m before that of the 40 km/h at the signal.
  expect(brakedM(3160)).toBeCloseTo(brakedM(3400), 0);
});

describe('the service brake', () => {
  const silence = (events) => drive({
    track: { level: 2, national_values: { contact_s: 10, contact_reaction: 'service-brake' } },
    driver: { hold_kmh: 80 }, events: [...events, { at_m: 1000, etcs: { radio: 'silent' } }],
  }).toEvent('service-brake').toRest();

  test('is followed by the emergency brake only if it does not slow the train', () => {
    expect(silence([]).brakes[0]).toBe('service-brake radio-timeout');
    expect(silence([]).events('emergency-brake service-brake-failed')).toEqual([]);
    const [service, emergency] = silence([NO_SERVICE_BRAKE]).events('service-brake', 'emergency-brake');
    expect(emergency.reason).toBe('service-brake-failed');
    // Its build-up time, and three seconds to see it act.
    expect(emergency.time_s - service.time_s).toBeCloseTo(5, 0);
  });

  test.each([[true, 'service-brake'], [false, 'emergency-brake']])(
    'with Q_NVSBTSMPERM %s leaves a stop to the %s', (service_brake_to_targets, brake) => {
      const track = { national_values: { service_brake_to_targets } };
      const run = drive({ line: signal(), track, driver: { hold_kmh: 100 } });
      expect(run.until(() => run.brakes.length > 0).brakes).toEqual([`${brake} stop-target`]);
    });

  test('that ends a movement in PT stays until it is acknowledged at rest', () => {
    const run = drive({ line: signal(), track: { national_values: { post_trip_m: 20 } }, driver: { hold_kmh: 15 } });
    run.toMode('TR').toRest().request('acknowledge').apply({ driver: { hold_kmh: 10, reverse: true } });
    run.toEvent('service-brake distance-overrun').toRest().apply({ lever: -1 });
    expect([run.outputs & Output.ServiceReleased, run.display.acknowledgement]).toEqual([0, Acknowledgement.Brake]);
    expect(run.request('acknowledge').outputs & Output.ServiceReleased).toBe(Output.ServiceReleased);
  });
});

test('an override in PT ends where the train stood', () => {
  const run = drive({ line: signal(), driver: { hold_kmh: 15 } }).toMode('TR').toRest().request('acknowledge');
  const fromM = run.request('override').frontM;
  expect([run.mode, run.permittedKmh]).toEqual(['SR', 30]);
  expect(run.until(() => run.permittedKmh === 40).frontM - fromM).toBeLessThan(20);
});

test('[CCS-008.1] an overdue text does not brake a train of baseline 2 at rest in RV', () => {
  const track = {
    reversing_areas: [{ from_m: 500, to_m: 1500, distance_m: 1000, kmh: 30 }],
    texts: [{ at_m: 600, text: 'Feuer', for_s: 60, confirm: 'or-service-brake' }],
  };
  const run = drive({ unit: OLD, track, driver: { style: 'careful', omits: ['acknowledge'] } }).toM(650);
  run.apply({ driver: { style: 'stops', omits: ['acknowledge'] } }).toRest().request('reverse').wait(60);
  expect([run.mode, run.brakes]).toEqual(['RV', []]);
  run.apply({ driver: { hold_kmh: 5, reverse: true, omits: ['acknowledge'] } });
  expect(run.wait(3).brakes[0]).toBe('service-brake acknowledgement-missing');
});

test('a trip at rest is acknowledged only once the brake has built up', () => {
  const run = drive({ track: { level: 2 } }).toM(300).stop().apply({ etcs: { rbc: 'emergency-stop' } }).toMode('PT');
  const [tripped, acknowledged] = run.events('mode').slice(-2);
  expect(acknowledged.time_s - tripped.time_s).toBeGreaterThan(1.5);
});

test('after a trip for a missed group, the RBC announcing it again does not trip the train anew', () => {
  const events = [{ at_m: 300, fault: 'next-balise-group-missing' }];
  expect(drive({ track: { level: 2 }, events }).toM(1500).brakes).toEqual(['emergency-brake group-missed']);
});

test.each(LEVELS)('in level %i a first authority holds a limit that only the rear is still on', (level) => {
  const line = { temporary_restrictions: [{ from_m: 900, to_m: 980, kmh: 20 }] };
  const run = drive({ line, track: { level }, start: { at_m: 1000 } });
  expect([1070, 1100].map((atM) => run.toM(atM).permittedKmh)).toEqual([20, 120]);
});

test('infill keeps a limit that only the rear is still on', () => {
  const temporary_restrictions = [{ from_m: 1800, to_m: 1880, kmh: 20 }];
  const line = { ...signal({ aspect: 'proceed', release: 'loop' }), temporary_restrictions };
  const run = drive({ vehicle: { length_m: 400, antenna_to_front_m: 12 }, line, start: { at_m: 1900 } }).toM(2005);
  expect([run.events('release infill').length > 0, run.permittedKmh]).toEqual([true, 20]);
});

test.each(LEVELS.flatMap((level) => [1300, 1550, 1850].map((fromM) => [level, fromM])))(
  'a careful driver gets from level 0 into level %i with an OS area from %i m', (level, from_m) => {
    const mode_areas = [{ from_m, to_m: 2100, mode: 'OS', direction: 'up' }];
    const run = drive({ track: { level: 0, level_changes: [{ at_m: 1500, level }], mode_areas } });
    expect([run.toM(2000).mode, run.brakes]).toEqual(['OS', []]);
  });

test('in OS, the lower speed of the next OS area holds only from its start', () => {
  const area = (from_m, to_m, kmh) => ({ from_m, to_m, kmh, mode: 'OS', direction: 'up' });
  const run = drive({ track: { mode_areas: [area(1000, 1900, 60), area(2000, 2500, 20)] } });
  expect([1200, 2100].map((atM) => run.toM(atM).permittedKmh)).toEqual([60, 20]);
  expect([run.modes, run.brakes]).toEqual([['SB', 'SR', 'FS', 'OS'], []]);
});

test('a careful driver who starts beyond the last group before level 2 enters it by override', () => {
  const events = [{ at_s: 0, fault: 'next-balise-group-missing' }];
  const run = drive({ track: { level: 0, level_changes: [{ at_m: 1200, level: 2 }] }, start: { at_m: 1100 }, events });
  expect([run.toM(1500).modes, run.brakes]).toEqual([['SB', 'UN', 'SR', 'FS'], []]);
});

describe('a careful driver of a long lambda train is ready for the curves of a first authority', () => {
  const brake = { build_up_s: 1, deceleration_ms2: 1.6 };
  const vehicle = { length_m: 480, brake_models: [{ emergency: brake, service: brake }] };
  const lambda = { unit: { train_data: { brake_percent: 200 }, swiss: { service_brake_to_targets: true } }, vehicle };
  const mode_areas = (from_m) => [{ from_m, to_m: 2500, mode: 'OS', direction: 'up' }];

  test.each(LEVELS)('at the border to level %i', (level) => {
    const track = { level: 0, level_changes: [{ at_m: 1640, level }], mode_areas: mode_areas(2000) };
    expect(drive({ ...lambda, track }).toM(2100).brakes).toEqual([]);
  });

  test('after a start', () => {
    expect(drive({ ...lambda, track: { mode_areas: mode_areas(560) }, start: { at_m: 500 } }).toM(600).brakes)
      .toEqual([]);
  });
});

test('a careful driver gets down a steep rack to an OS area', () => {
  const brake = (build_up_s, deceleration_ms2) => ({ build_up_s, deceleration_ms2 });
  const vehicle = { length_m: 23, cycle_ms: 100, rack: { emergency: brake(1.2, 2.8), service: brake(1.8, 1.65) } };
  const gradients = [[0, 0], [330, -164]].map(([from_m, permille]) => ({ from_m, permille }));
  const line = { length_m: 1500, gradients, rack_sections: [{ from_m: 300, to_m: 1500, downhill_kmh: 13 }] };
  const track = { mode_areas: [{ from_m: 1100, to_m: 1200, mode: 'OS', direction: 'up' }] };
  expect(drive({ vehicle, line, track }).toMode('OS').brakes).toEqual([]);
});
