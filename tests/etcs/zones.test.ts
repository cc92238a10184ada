// Level crossings, route suitability, braking distances, slippery rails, track conditions, and SR from a loop.
import { describe, expect, test } from 'vitest';
import { EtcsFlag, TrackCondition, Voltage } from '../../host/generated/etcs.js';
import { drive, pastGroup, up, violations } from './rig.js';

const SHORT = { length_m: 2600 };
const HEEDLESS = { hold_kmh: 100, omits: ['reset'] };
const shows = (run, flag) => (run.display.flags & flag) !== 0;

describe('a level crossing that is not protected', () => {
  const crossing = (more = {}) => ({ unprotected_crossings: [{ from_m: 2000, to_m: 2020, kmh: 20, ...more }] });
  const packet = (fields) => up(88, { NID_LX: 4, D_LX: 1000, L_LX: 20, Q_LXSTATUS: 1, V_LX: 4, ...fields });

  test.each([1, 2])('is passed at its speed after a stop before it, in level %i', (level) => {
    const scenario = { line: SHORT, track: { level, ...crossing({ stop_within_m: 40 }) } };
    const run = drive(scenario).toM(1500);
    expect([run.line('notice'), run.display.targetMmS]).toEqual(['Level crossing not protected', 0]);
    expect(run.until(() => run.kmh === 0).frontM).toBeGreaterThan(1960);
    expect(run.frontM).toBeLessThan(2000);
    expect([run.toM(2010).permittedKmh, run.toM(2100).permittedKmh, run.line('notice'), run.troubles])
      .toEqual([20, 120, '', []]);
    expect(violations(scenario)).toEqual([]);
  });

  test('that needs no stop has the curve of one, down to its speed', () => {
    const run = drive({ line: SHORT, track: crossing() }).toM(1700);
    expect([run.display.targetMmS, run.display.targetMm < 300_000]).toEqual([0, true]);
    run.until(() => run.display.targetMm < 0 || run.display.targetMm > 300_000);
    // From 20 km/h the service brake alone needs 17 m, and the driver is given 4 s or 22 m more.
    expect(2000 - run.frontM).toBeGreaterThan(39);
    expect([run.permittedKmh, run.toM(2100).troubles]).toEqual([20, []]);
  });

  test('stops a driver who pays no heed before it', () => {
    const scenario = { line: SHORT, track: crossing({ stop_within_m: 30 }), driver: HEEDLESS };
    const run = drive(scenario).toEvent('warning').toRest();
    expect([run.frontM < 2000, run.events('warning')[0].reason]).toEqual([true, 'stop-target']);
    expect(violations({ ...scenario, max_time_s: 200 })).toEqual([]);
  });

  test('trips a train that is told too late, and is lifted by the word that it is protected', () => {
    const stop = { Q_STOPLX: 1, L_STOPLX: 10 };
    expect(pastGroup([packet({ ...stop, D_LX: 40 })]).toMode('TR').events('mode').at(-1).reason)
      .toBe('crossing-overrun');
    const lifted = up(88, { NID_LX: 4, D_LX: 900, L_LX: 20, Q_LXSTATUS: 0 });
    const run = drive({ track: { balises: [{ at_m: 500, packets: [packet(stop)] },
      { at_m: 600, packets: [lifted] }] } });
    expect([550, 650].map((atM) => shows(run.toM(atM), EtcsFlag.OpenCrossing))).toEqual([true, false]);
  });

  test('cannot be told in version 1', () => {
    expect(() => drive({ track: { system_version: 1, ...crossing() } })).toThrow(/needs system version 2/);
  });
});

describe('route suitability', () => {
  const unit = { loading_gauge: 'GB', voltages: ['ac15'], axle_load_t: 18 };
  const scenario = (demand, system_version = 2) =>
    ({ unit, line: { length_m: 1200 }, track: { system_version, route_suitability: [{ at_m: 900, ...demand }] } });

  test.each([
    [{ axle_load_category: 'HS17' }, 1, 'axle load'], [{ loading_gauges: ['G1', 'GC'] }, 2, 'gauge'],
    [{ voltage: 'dc3000', axle_load_category: 'D4' }, 2, 'traction'],
  ])('%j of version %i ends the authority', (demand, version, what) => {
    const run = drive({ ...scenario(demand, version), driver: HEEDLESS }).toEvent('warning').toRest();
    expect([run.frontM < 900, run.line('notice')]).toEqual([true, `Route unsuitable: ${what}`]);
    expect(violations({ ...scenario(demand, version), driver: HEEDLESS, max_time_s: 120 })).toEqual([]);
  });

  test('lets a train pass that meets all three demands', () => {
    const run = drive(scenario({ axle_load_category: 'B2', loading_gauges: ['GB'], voltage: 'ac15' })).toM(1000);
    expect([run.permittedKmh, run.troubles]).toEqual([120, []]);
  });

  test('of version 1 is in half tonnes, gives way to packet 207, and trips a train that overruns it', () => {
    const old = (D_SUITABILITY) => up(70, { Q_TRACKINIT: 0, D_SUITABILITY, Q_SUITABILITY: 1, M_AXLELOAD: 35 });
    const given = { track: { system_version: 1 } };
    expect(shows(pastGroup([old(2000), up(207, { Q_TRACKINIT: 1, D_TRACKINIT: 0 })], given), EtcsFlag.UnsuitableRoute))
      .toBe(false);
    expect(pastGroup([old(40)], given).toMode('TR').events('mode').at(-1).reason).toBe('route-unsuitable');
  });
});

// By 3.11.11.6 with 1.2 m/s² after 2.5 s: from 45 + 7.5 + 2.5 km/h the train needs 135 m, and from 50 km/h 158 m. On
// 20 ‰ it needs 154 m from 45 km/h. By 3.11.11.8 the service brake's 2 s come on top: 155 m from 45 km/h.
test.each([['emergency', 0, 45], ['emergency', -20, 40], ['service', 0, 40]])(
  'a braking distance of 150 m for the %s brake on %i ‰ allows %i km/h', (brake, permille, kmh) => {
    const scenario = {
      line: { length_m: 1500, gradients: [{ from_m: 0, permille }] },
      track: { braking_distances: [{ from_m: 900, to_m: 1100, distance_m: 150, brake }] },
    };
    const run = drive(scenario);
    expect([run.toM(1000).permittedKmh, run.toM(1200).permittedKmh, run.brakes]).toEqual([kmh, 120, []]);
    expect(violations({ ...scenario, driver: HEEDLESS, max_time_s: 100 })).toEqual([]);
  });

describe('slippery rails', () => {
  const line = { length_m: 3500, signals: [{ name: 'S', at_m: 3000, danger_point_m: 3050, aspect: 'stop' }] };
  const warnedAtM = (track, events = []) =>
    drive({ line, track, events, driver: HEEDLESS }).toEvent('warning').events('warning')[0].position_m;
  const section = (from_m, to_m) => ({ slippery_sections: [{ from_m, to_m }] });

  test('move the curve by what the national deceleration costs, and only where they lie', () => {
    const dryM = warnedAtM({});
    // From 100 km/h, 0.5 m/s² needs 772 m. The dry curve is at most that of the service brake, 429 m and the overlap.
    const values = { national_values: { slippery_ms2: 0.5 } };
    const wetM = warnedAtM({ ...values, ...section(1000, 3400) });
    expect([dryM - wetM > 772 - 429 - 50, dryM - wetM < 772]).toEqual([true, true]);
    expect(Math.abs(warnedAtM({ ...values, ...section(500, 1500) }) - dryM)).toBeLessThan(1);
    const partM = warnedAtM({ ...values, ...section(2800, 3400) });
    expect([wetM < partM, partM < dryM]).toEqual([true, true]);
    expect(violations({ line, track: section(1000, 3400), driver: HEEDLESS, max_time_s: 200 })).toEqual([]);
  });

  test('can be declared by the driver only where the national values allow it', () => {
    const events = [{ at_m: 400, etcs: { request: 'adhesion', value: 1 } }];
    const allowed = { national_values: { driver_adhesion: true } };
    expect(Math.abs(warnedAtM(allowed, events) - warnedAtM(section(0, 3500)))).toBeLessThan(1);
    expect([allowed, {}].map((track) => shows(drive({ track, events }).toM(450), EtcsFlag.Slippery)))
      .toEqual([true, false]);
  });

  test('beyond the room for them are joined, and nothing traps', () => {
    const slippery_sections = [0, 1, 2, 3, 4].map((index) => ({ from_m: 400 + 300 * index, to_m: 450 + 300 * index }));
    const run = drive({ line: SHORT, track: { slippery_sections } });
    expect([shows(run.toM(1330), EtcsFlag.Slippery), shows(run.toM(2000), EtcsFlag.Slippery), run.troubles])
      .toEqual([true, false, []]);
  });
});

test.each([1, 2])(
  'track conditions of version %i reach the vehicle until the train has left them', (system_version) => {
  const track_conditions = [
    { from_m: 700, to_m: 800, condition: 'lower-pantograph' }, { from_m: 720, to_m: 800, condition: 'air-tightness' },
  ];
  const scenario = {
    line: { length_m: 1200 },
    track: { system_version, track_conditions, traction_changes: [{ at_m: 750, voltage: 'dc3000' }] },
  };
  const run = drive(scenario).toM(400);
  const { dmi } = run.run;
  const kinds = () => [...new Set(dmi.conditions.map(({ kind }) => kind))];
  expect(kinds()).toEqual([TrackCondition.LowerPantograph, TrackCondition.AirTightness, TrackCondition.TractionChange]);
  expect(dmi.conditions[2].voltage).toBe(Voltage.Dc3000);
  const earlyM = 700 - dmi.shownAtM - dmi.conditions[0].startMm / 1000;
  expect([earlyM >= 0, earlyM < 20]).toEqual([true, true]);
  run.toM(890);
  expect(kinds()).toEqual([TrackCondition.AirTightness]);
  run.toM(960);
  expect([kinds(), violations(scenario)]).toEqual([[], []]);
});

test('a loop ends SR at its distance from the last group', () => {
  const marker = up(134, { NID_LOOP: 77, D_LOOP: 20, L_LOOP: 100, Q_LOOPDIR: 1, Q_SSCODE: 0 });
  const scenario = (NID_BG_2) => ({
    line: { linking: { spacing_m: 1000 } },
    track: {
      balises: [{ at_m: 200, packets: [marker] }],
      loops: [{
        from_m: 220, to_m: 320, number: 77,
        packets: [up(13, { Q_NEWCOUNTRY: 0, NID_BG: 900, Q_NEWCOUNTRY_2: 0, NID_BG_2, D_SR: 250 })],
      }],
    },
    events: [{ at_s: 0, fault: 'next-balise-group-missing' }],
    driver: { hold_kmh: 35, omits: ['reset'] },
    max_time_s: 100,
  });
  const group = drive(scenario(0)).run.plan.groups.find(({ atM }) => atM === 200).id & 0x3fff;
  const run = drive(scenario(group)).toEvent('warning').toRest();
  expect([run.mode, run.frontM > 380, run.frontM < 450]).toEqual(['SR', true, true]);
  expect(drive(scenario(group + 1)).toM(500).troubles).toEqual([]);
  expect(violations(scenario(group))).toEqual([]);
});
