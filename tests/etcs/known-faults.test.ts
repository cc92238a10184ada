// Mistakes that are easy to make in an on-board unit, each of which another project has made.
import { describe, expect, test } from 'vitest';
import { Cab, InputMessage } from '../../host/generated/frames.js';
import { parseLine, parseVehicle } from '../../host/input/load.js';
import { curveTable } from '../../host/jobs/curves/table.js';
import { airGapPayload } from '../../host/protocol/frames/input.js';
import { airGapStream } from '../../host/protocol/telegram/air-gap.js';
import { shape } from '../../host/protocol/telegram/shape.js';
import { packBaliseTelegram } from '../../host/protocol/telegram/telegram.js';
import { consistOf } from '../../host/railway/consist.js';
import { routeOf } from '../../host/railway/route.js';
import { etcsCurves } from '../../host/systems/etcs/curves.js';
import { SWISS, VEHICLE, authority, drive, pastGroup, up } from './rig.js';

const profile = (name, [first, ...others]) => ({ ...first, [name]: others });
/** Each step is its distance from the one before, and per mille; 255 ends the profile. */
const gradients = (...steps) => up(21, profile('sections',
  steps.map(([D_GRADIENT, permille]) => ({ D_GRADIENT, Q_GDIR: Number(permille >= 0), G_A: Math.abs(permille) }))));
const restriction = (NID_TSR, D_TSR, L_TSR, kmh, more = {}) =>
  up(65, { NID_TSR, D_TSR, L_TSR, Q_FRONT: 0, V_TSR: kmh / 5, ...more });
const link = (NID_BG, D_LINK, more = {}) =>
  ({ D_LINK, Q_NEWCOUNTRY: 0, NID_BG, Q_LINKORIENTATION: 1, Q_LINKREACTION: 2, Q_LOCACC: 5, ...more });
const linking = (...links) => up(5, profile('links', links));

const slowly = (packets, more = {}) => pastGroup(packets, { driver: { hold_kmh: 20 }, ...more });
const permittedMmS = (packets, vehicle = {}) => slowly(packets, { vehicle }).display.permittedMmS;
const faults = (run) => run.events('fault').map(({ reason, detail }) => `${reason} ${detail - SWISS}`);

/** The antenna hears a group of one balise in the next cycle. */
function hear(run, NID_BG, packets = [], Q_LINK = 1) {
  const telegram = shape(packBaliseTelegram({ NID_C: SWISS >> 14, NID_BG, Q_LINK }, packets));
  const { bits, bitCount } = airGapStream(telegram, run.world.random);
  run.world.input.send(InputMessage.Balise, Cab.A, airGapPayload(run.world.toUs, bits, bitCount));
  return run;
}

function rowsOf(vehicle, line = {}) {
  const consist = consistOf(parseVehicle({ ...VEHICLE, ...vehicle }));
  const parsed = parseLine({ length_m: 30_000, ...line });
  return curveTable(consist, routeOf(parsed, 'up'), 29_000, etcsCurves(consist, parsed)).rows;
}
const lambda = (brake_percent) => ({ max_speed_kmh: 200, etcs: { train_data: { brake_percent } } });
const at = (rows, kmh) => rows.find(({ speed_kmh }) => speed_kmh === kmh);

describe('gradients', () => {
  test('change the braking distance by what physics says, with the right sign', () => {
    const brakingM = (permille) => at(rowsOf({}, { gradients: [{ from_m: 0, permille }] }), 90).braking_m;
    // Rotating masses of 2 % downhill and 15 % uphill.
    const expectedM = [-0.343 / 1.02, 0, 0.343 / 1.15].map((ms2) => expect.closeTo(25 ** 2 / (2 * (1.2 + ms2)), 0));
    expect([-35, 0, 35].map(brakingM)).toEqual(expectedM);
    const [down, level] = [-35, 0].map((permille) => permittedMmS([authority(400), gradients([0, permille])]));
    expect(down).toBeLessThan(level - 1000);
  });

  test('still count under the rear of a long train', () => {
    const limit = (length_m, ...steps) => permittedMmS([authority(400), gradients(...steps)], { length_m });
    expect(limit(400, [0, -35], [40, 0])).toBe(limit(400, [0, -35]));
    expect(limit(20, [0, -35], [40, 0])).toBe(limit(20, [0, 0]));
  });

  test('are not carried on beyond the known track', () => {
    expect(slowly([gradients([0, 30], [300, 255])]).authorityEndM).toBeLessThanOrEqual(1300);
  });

  test('stay in their place when a later authority moves the target', () => {
    const run = slowly([authority(200), gradients([0, 0], [300, -35]), linking(link(9001, 100))]).toM(1102);
    const moved = hear(run, 9001, [authority(400)]).toM(1130).display.permittedMmS;
    const direct = slowly([authority(500), gradients([0, 0], [300, -35]), linking(link(9001, 100))]).toM(1102);
    expect(moved).toBeCloseTo(hear(direct, 9001).toM(1130).display.permittedMmS, -2.5);
    expect(moved).toBeLessThan(permittedMmS([authority(400), gradients([0, 0])]) - 500);
  });
});

describe('curves', () => {
  test('to several targets never rise towards a stop', () => {
    const packets = [authority(500), gradients([0, 0], [250, -40], [80, 25]), restriction(1, 200, 300, 60),
      restriction(2, 350, 150, 40), linking(link(9001, 5000))];
    const run = slowly(packets);
    const speeds = Array.from({ length: 80 }, (_, step) => run.toM(1035 + 5 * step).display.permittedMmS);
    expect(speeds).toEqual(speeds.toSorted((a, b) => b - a));
    expect(new Set(speeds).size).toBeGreaterThan(20);
  });

  test('allow for the whole build-up time', () => {
    const [model] = VEHICLE.brake_models;
    const emergencyM = (build_up_s) =>
      at(rowsOf({ brake_models: [{ ...model, emergency: { ...model.emergency, build_up_s } }] }), 90).emergency_m;
    expect(emergencyM(4) - emergencyM(1.5)).toBeCloseTo(2.5 * 25, 0);
  });

  test('of a lambda train are plausible in every speed step, which a wrong sign in a coefficient is not', () => {
    const tables = [40, 80, 120, 160, 200].map((percent) => rowsOf(lambda(percent)));
    for (const kmh of [100, 115, 140, 170, 195]) {
      const ms2 = tables.map((rows) =>
        (((kmh + 5) / 3.6) ** 2 - (kmh / 3.6) ** 2) / (2 * (at(rows, kmh + 5).braking_m - at(rows, kmh).braking_m)));
      expect(ms2).toEqual(ms2.toSorted((a, b) => a - b));
      // The default national values leave 0.63 of it. Above its first step the brake is weaker, but not by half.
      const shares = ms2.map((one, index) => one / 0.63 / (0.0075 * 40 * (index + 1) + 0.076));
      expect([Math.min(...shares) > 0.5, Math.max(...shares) < 1.01], `${shares} at ${kmh} km/h`).toEqual([true, true]);
    }
  });

  test('credit the service brake with no more than 135 %', () => {
    const line = { etcs: { national_values: { kv: 1, kr: 1, kt: 1 } } };
    const expectedM = (100 / 3.6) ** 2 / (2 * (0.0075 * 135 + 0.076));
    expect(at(rowsOf(lambda(250), line), 100).service_m).toBeCloseTo(expectedM, 1);
  });
});

describe('the calculated release speed', () => {
  const releaseMmS = (D_DP, hold_kmh) =>
    slowly([authority(600, { Q_DANGERPOINT: 1, D_DP, V_RELEASEDP: 126 })], { driver: { hold_kmh } }).display.releaseMmS;

  test('stops the train by the supervised location, and rises with the distance to it', () => {
    const [near, far] = [80, 200].map((beyondM) => releaseMmS(beyondM, 20) / 1000);
    const stoppingM = (ms) => 1.5 * ms + ms ** 2 / (2 * 1.2);
    expect([stoppingM(near) < 80, stoppingM(far) < 200, far > near + 3]).toEqual([true, true, true]);
  });

  test('does not depend on the speed of the train', () => {
    expect(releaseMmS(200, 10)).toBeCloseTo(releaseMmS(200, 38), -2);
  });
});

describe('speeds', () => {
  test('are finer than whole km/h, so a steady train near a low limit is left alone', () => {
    const line = { speed_limits: [{ from_m: 0, kmh: 10 }] };
    const warnings = (hold_kmh) =>
      drive({ line, driver: { hold_kmh } }).toM(150).toMode('FS').wait(30).events('warning');
    expect([warnings(13.6).length, warnings(14.4).length]).toEqual([0, 1]);
  });

  test('are reported to the RBC in steps of 5 km/h', () => {
    expect(drive({ track: { level: 2 }, driver: { hold_kmh: 11 } }).toM(300).sent(136).at(-1)[0].V_TRAIN).toBe(2);
  });
});

describe('restrictions', () => {
  test('for the front alone are not held until the rear has passed', () => {
    const limit = (Q_FRONT) => slowly([restriction(1, 0, 100, 30, { Q_FRONT })]).toM(1130).permittedKmh;
    expect([limit(1), limit(0)]).toEqual([120, 30]);
  });

  test('are not dropped by the nominal position, but by the safe rear', () => {
    const run = slowly([restriction(1, 0, 100, 30)], { line: { linking: { tolerance_m: 30 } } });
    expect([run.toM(1228).permittedKmh, run.toM(1250).permittedKmh]).toEqual([30, 120]);
  });

  test('do not depend on the order of packets', () => {
    const speeds = up(27, { D_STATIC: 0, V_STATIC: 16, Q_FRONT: 0 });
    const packets = [authority(20_000), gradients([0, -35]), speeds, restriction(1, 200, 50, 30)];
    const seen = (order) => {
      const { authorityMm, permittedMmS } = slowly(order).display;
      return [authorityMm, permittedMmS];
    };
    expect(seen(packets)).toEqual(seen(packets.toReversed()));
    expect(seen(packets)[0]).toBeGreaterThan(19_000_000);
  });

  test('are never half built: new track data cause no reaction at full speed', () => {
    const run = drive({ driver: { hold_kmh: 123 } }).toM(1500);
    const speeds = up(27, { Q_DIR: 2, D_STATIC: 0, V_STATIC: 24, Q_FRONT: 0 });
    for (let id = 9001; id < 9011; id++) hear(run, id, [{ ...gradients([0, id % 2]), Q_DIR: 2 }, speeds], 0).wait(1);
    expect([run.kmh > 122, run.troubles]).toEqual([true, []]);
  });
});

describe('positions and groups', () => {
  test('the reference for moving backwards does not survive a trip', () => {
    const signals = [{ name: 'S', at_m: 800, danger_point_m: 900, aspect: 'stop', etcs: { release_kmh: 20 } }];
    const run = drive({ line: { signals }, driver: { hold_kmh: 15 } }).toMode('TR').toRest().request('acknowledge');
    const fromM = run.frontM;
    run.apply({ driver: { hold_kmh: 5, reverse: true } }).until(() => run.frontM < fromM - 10).stop();
    expect([run.request('start').request('acknowledge').wait(2).mode, run.brakes.length]).toEqual(['SR', 1]);
  });

  test.each(['up', 'down'])('each cab has its own antenna offset, running %s', (direction) => {
    const run = drive({ vehicle: { antenna_to_front_m: { a: 3, b: 17 } }, start: { direction } }).toMode('FS').wait(2);
    const { referenceGroup, frontMm } = run.world.output;
    expect(frontMm / 1000).toBeCloseTo(Math.abs(run.frontM - run.run.plan.withId(referenceGroup).atM), 0);
  });

  test('the direction of a single balise comes from its link, and not from the group before', () => {
    const packets = [restriction(1, 0, 500, 30, { Q_DIR: 0 }), restriction(2, 0, 500, 40, { Q_DIR: 1 })];
    const limit = (Q_LINKORIENTATION) =>
      hear(slowly([linking(link(9001, 100, { Q_LINKORIENTATION }))]).toM(1102), 9001, packets).wait(1).permittedKmh;
    expect([limit(0), limit(1)]).toEqual([30, 40]);
  });

  test('two groups of one balise in one cycle are both used, in order', () => {
    const run = slowly([linking(link(9001, 100), link(9002, 1))]).toM(1102);
    hear(hear(run, 9001, [restriction(1, 0, 500, 30)]), 9002, [restriction(1, 0, 500, 40)]).wait(1);
    expect([faults(run), run.permittedKmh, run.world.output.referenceGroup]).toEqual([[], 40, SWISS + 9002]);
  });

  test('windows are measured from the last group, however far the train has run', () => {
    const run = drive({ line: { length_m: 20_000 } }).toM(19_000);
    expect([run.events('balise-group').length > 15, run.troubles]).toEqual([true, []]);
  });

  test('a missed group is missed once, and does not move on with the train', () => {
    const run = slowly([linking(link(9001, 60), link(9002, 60), link(9003, 60))]).toM(1122);
    hear(hear(run, 9002).toM(1182), 9003).toM(1300);
    expect([faults(run), run.world.output.referenceGroup]).toEqual([['group-missed 9001'], SWISS + 9003]);
  });

  test('groups that are announced again keep their order', () => {
    const run = slowly([linking(link(9001, 60), link(9002, 60), link(9003, 60))]).toM(1062);
    hear(run, 9001, [linking(link(9002, 60), link(9003, 60))]).toM(1122);
    hear(hear(run, 9002).toM(1182), 9003).toM(1300);
    expect([faults(run), run.world.output.referenceGroup]).toEqual([[], SWISS + 9003]);
  });

  test('the location accuracy widens the interval on both sides', () => {
    const run = hear(slowly([linking(link(9001, 100, { Q_LOCACC: 40 }))]).toM(1102), 9001).wait(0.1);
    const { frontMinMm, frontMm, frontMaxMm } = run.world.output;
    expect([frontMm - frontMinMm, frontMaxMm - frontMm])
      .toEqual([expect.closeTo(40_500, -3), expect.closeTo(40_500, -3)]);
  });
});

describe('time', () => {
  const limitOfAuthority = authority(2000, { V_EMA: 12, T_EMA: 8 });

  test('a timer that has run out neither fires again nor ends the next limit of authority', () => {
    const run = slowly([limitOfAuthority, linking(link(9001, 100))]).toM(1102);
    hear(run, 9001, [authority(300, { V_EMA: 4, T_EMA: 1023 })]).wait(20);
    expect([run.events('track authority-timed-out').length, run.display.targetMmS]).toEqual([1, 5555]);
  });

  test('two timers may belong to sections that begin at the same place', () => {
    const timer = (T_SECTIONTIMER) => ({ Q_SECTIONTIMER: 1, T_SECTIONTIMER, D_SECTIONTIMERSTOPLOC: 0 });
    const sections = [{ L_SECTION: 600, Q_SECTIONTIMER: 0 }, { L_SECTION: 0, ...timer(900) }];
    const run = slowly([authority(500, { sections, ...timer(8) })]).wait(5);
    expect([faults(run), run.authorityEndM]).toEqual([[], expect.closeTo(1595, -1)]);
  });

  test('the clock, the frame counter and the wheel counters wrap under a running timer', () => {
    const timeOutS = (start) => slowly([limitOfAuthority], { start }).toEvent('track authority-timed-out').world.timeS;
    const plainS = timeOutS({});
    const wrapS = plainS - 4;
    expect(timeOutS({
      uptime_s: 2 ** 32 / 1e6 - wrapS, sequence: 2 ** 32 - Math.round(wrapS * 50), wheel_count: 2 ** 32 - 70_000,
    })).toBe(plainS);
  });
});
