import { describe, expect, test } from 'vitest';
import { Monitoring, Supervision } from '../../host/generated/etcs.js';
import { OLD, SWISS, authority, drive, pastGroup, up } from './rig.js';

const stopSignal = (etcs = {}, more = {}) => ({
  signals: [{ name: 'S', at_m: 3000, danger_point_m: 3060, aspect: 'stop', etcs, ...more }],
});
const STEEP = [
  { from_m: 0, permille: 30 }, { from_m: 1500, permille: -60 }, { from_m: 2800, permille: 12.5 },
  { from_m: 4000, permille: 55 },
];

describe('a plain line', () => {
  test.each([
    ['up', {}], ['down', {}], ['up', OLD], ['down', OLD],
  ])('a careful driver runs %s unhindered with %j', (direction, unit) => {
    const speed_limits = [{ from_m: 0, kmh: 118 }, { from_m: 2000, kmh: 44 }, { from_m: 2600, kmh: 90 }];
    const run = drive({ unit, start: { direction }, line: { gradients: STEEP, speed_limits } }).toEnd();
    expect(run.simulation.ending).toBe('end-of-line');
    expect(run.modes).toEqual(['SB', 'SR', 'FS']);
    expect(run.troubles).toEqual([]);
  });

  test('a rack vehicle descends a rack that its adhesion brake could not hold it on', () => {
    const rack = {
      emergency: { build_up_s: 0.8, deceleration_ms2: 2.8 },
      service: { build_up_s: 1.2, deceleration_ms2: 2.3 },
    };
    const gradients = [{ from_m: 0, permille: 0 }, { from_m: 900, permille: -180 }, { from_m: 1500, permille: 0 }];
    const line = { length_m: 2200, gradients, rack_sections: [{ from_m: 800, to_m: 1650, downhill_kmh: 21 }] };
    const run = drive({ vehicle: { rack }, line }).toEnd();
    expect([run.simulation.ending, run.troubles]).toEqual(['end-of-line', []]);
    expect(drive({ line, driver: { hold_kmh: 15 } }).toEnd().frontM).toBeLessThan(900);
  });

  test.each([5, 20, 60, 120])(
    'a driver who holds %i km/h without a service brake stops before the danger point',
    (hold_kmh) => {
      const events = [
        { at_s: 0, fault: 'service-brake-fails' },
        { at_s: 0, fault: 'wheel-diameter-error', percent: 1.9 },
      ];
      const run = drive({
        line: { ...stopSignal(), gradients: STEEP.slice(0, 2) },
        start: { at_m: 2000 },
        driver: { hold_kmh },
        events,
      }).toEnd();
      expect(run.kmh).toBe(0);
      expect(run.frontM).toBeLessThan(3060);
      expect(run.brakes.at(-1)).toMatch(/^emergency-brake/);
    },
  );

  test('warning, service brake and emergency brake come 4, 5.5 and 7.5 km/h above a ceiling', () => {
    const run = drive({
      line: { speed_limits: [{ from_m: 0, kmh: 80 }] },
      driver: 'heedless',
      events: [{ at_s: 0, fault: 'service-brake-fails' }],
    });
    const speeds = run.toEvent('emergency-brake').troubles.map(({ speed_kmh }) => speed_kmh);
    [84, 85.5, 87.5].forEach((kmh, index) => expect(Math.abs(speeds[index] - kmh)).toBeLessThan(0.4));
  });

  test('the display leads from ceiling over target to release speed monitoring', () => {
    const run = drive({ line: stopSignal({ release_kmh: 15 }) }).toM(800);
    expect(run.display).toMatchObject({
      monitoring: Monitoring.Ceiling, supervision: Supervision.Normal, targetMmS: 0,
    });
    expect(run.permittedKmh).toBe(120);
    expect(run.toM(2700).display.monitoring).toBe(Monitoring.Target);
    expect(run.permittedKmh).toBeLessThan(80);
    expect(run.toEnd().display.monitoring).toBe(Monitoring.Release);
    expect([run.permittedKmh, run.troubles]).toEqual([15, []]);
  });

  test('a train that waits at a signal reaches its balises at the release speed once it clears', () => {
    const run = drive({ line: stopSignal() }).toM(2900).toRest();
    expect(run.display.releaseMmS).toBeGreaterThan(2000);
    run.apply({ signal: 'S', aspect: 'proceed' }).toM(3500);
    expect([run.modes, run.troubles]).toEqual([['SB', 'SR', 'FS'], []]);
  });
});

describe('the authority', () => {
  test('is refused if it reaches beyond the track description', () => {
    const run = pastGroup([authority(30_000)]);
    expect(run.events('track authority-refused').length).toBe(1);
    expect(run.authorityEndM).toBeLessThan(10_000);
  });

  test('ends at the entry of a section whose timer runs out, with the national release speed', () => {
    const sections = {
      sections: [{ L_SECTION: 1500, Q_SECTIONTIMER: 0 }],
      Q_SECTIONTIMER: 1,
      T_SECTIONTIMER: 4,
      D_SECTIONTIMERSTOPLOC: 0,
    };
    const run = pastGroup([authority(500, sections)]);
    expect(run.authorityEndM).toBeCloseTo(2995, -1);
    expect(run.wait(4).authorityEndM).toBeCloseTo(2495, -1.2);
    expect(run.display.releaseMmS).toBe(11_111);
  });

  test('keeps a section whose timer the train has stopped', () => {
    const run = pastGroup([authority(2000, { Q_SECTIONTIMER: 1, T_SECTIONTIMER: 5, D_SECTIONTIMERSTOPLOC: 50 })]).wait(
      6,
    );
    expect(run.events('track authority-timed-out')).toEqual([]);
  });

  test('is withdrawn to the train when the end section timer runs out', () => {
    const run = drive({ line: stopSignal({ end_timeout_s: 10 }) }).toEvent('track authority-timed-out').wait(2);
    expect(run.frontM).toBeGreaterThan(2500);
    expect(run.brakes).toEqual(['emergency-brake ceiling-speed']);
  });

  test('loses its overlap, and so its release speed, when the train stands', () => {
    const run = drive({
      line: stopSignal({ overlap: { length_m: 200, timeout_s: 1000 } }, { danger_point_m: 3000 }),
    }).toM(2950);
    expect(run.display.releaseMmS).toBeGreaterThan(10_000);
    expect(run.toRest().display.releaseMmS).toBe(0);
  });

  test('with a speed at its end is a speed target until that speed times out', () => {
    const run = pastGroup([authority(2000, { V_EMA: 12, T_EMA: 4 })]);
    expect(run.display).toMatchObject({ targetMmS: 16_666, authorityMm: -1 });
    expect(run.wait(4).display.targetMmS).toBe(0);
  });

  test("limits the speed to the signal's", () => {
    expect(pastGroup([authority(2000, { V_MAIN: 23 })]).permittedKmh).toBe(115);
  });

  test('trips the train that passes its end without meeting a balise', () => {
    const release = { Q_DANGERPOINT: 1, D_DP: 200, V_RELEASEDP: 8 };
    const run = pastGroup([authority(200, release)], { driver: { hold_kmh: 30 } }).toMode('TR');
    expect(run.brakes).toEqual(['emergency-brake authority-overrun']);
    expect(run.frontM).toBeGreaterThan(1203);
    expect(run.frontM).toBeLessThan(1215);
  });

  test('counts for nothing in a message with a spare value', () => {
    const run = pastGroup([authority(900), up(65, { NID_TSR: 1, D_TSR: 0, L_TSR: 1, Q_FRONT: 0, V_TSR: 125 })]);
    expect(run.brakes).toEqual(['emergency-brake telegram-malformed']);
  });
});

describe('speed profiles', () => {
  const span = { from_m: 2000, to_m: 5000 };
  const category_speeds = [
    { ...span, category: 130, kmh: 110 }, { ...span, category: 150, kmh: 130 }, { ...span, category: 275, kmh: 155 },
    { ...span, category: 'freight-p', kmh: 90 },
  ];
  const tilting = { categories: ['N'], cant_deficiency_mm: 300 };

  describe.each([1, 2])('in system version %i', (system_version) => {
    test.each([
      [{}, 130], [tilting, 155], [{ train_data: { category: 'A' } }, 90],
    ])('%j runs at %i km/h', (unit, kmh) => {
      expect(drive({ unit, track: { system_version, category_speeds } }).toM(2500).permittedKmh).toBe(kmh);
    });

    test.each([['R', 120], ['D', 70]])('an axle load limit lets category %s run at %i km/h', (category, kmh) => {
      const track = { system_version, axle_load_limits: [{ ...span, from_t: 22.5, kmh: 70 }] };
      const run = drive({ unit: { train_data: { category } }, track }).toM(2500);
      expect([run.permittedKmh, run.troubles]).toEqual([kmh, []]);
    });
  });

  test('a temporary restriction holds until the rear has left it', () => {
    const run = drive({ line: { temporary_restrictions: [{ from_m: 2000, to_m: 2200, kmh: 50 }] } });
    expect([2010, 2295, 2330].map((atM) => run.toM(atM).permittedKmh)).toEqual([50, 50, 120]);
  });

  test('a temporary restriction can be revoked', () => {
    const restriction = up(65, { NID_TSR: 7, D_TSR: 1500, L_TSR: 100, Q_FRONT: 0, V_TSR: 6 });
    const balises = [
      { at_m: 1000, packets: [restriction] },
      { at_m: 1500, packets: [{ NID_PACKET: 66, Q_DIR: 1, NID_TSR: 7 }] },
    ];
    const run = drive({ track: { balises } });
    expect(run.toM(1400).display.targetMmS).toBe(8333);
    expect(run.toM(2550).permittedKmh).toBe(120);
  });

  test.each([1, 2])('national values of version %i replace the defaults', (system_version) => {
    const run = drive({ track: { system_version, national_values: { shunting_kmh: 15 } } }).toMode('FS').stop()
      .request('shunting');
    expect([run.mode, run.permittedKmh]).toEqual(['SH', 15]);
  });
});

describe('linking', () => {
  test.each([
    [{ fault: 'next-balise-group-missing' }, 'group-missed'],
    [{ fault: 'next-balise-missing', balise: 2 }, 'group-incomplete'],
    [{ fault: 'next-balise-group-displaced', by_m: -40 }, 'group-outside-window'],
  ])('[CCS-026.2] %j trips the train and is recorded with the group', (fault, reason) => {
    const run = drive().toM(1000);
    const next = run.run.plan.groups.find(({ atM }) => atM > 1000);
    run.apply(fault).toMode('TR');
    expect(run.events('fault')).toMatchObject([{ reason, detail: next.id }]);
    expect(next.id >> 14).toBe(SWISS >> 14);
    expect(Math.abs(run.frontM - next.atM)).toBeLessThan(45);
  });

  test('without a reaction one missed group is only recorded, and two in a row stop the train', () => {
    const run = drive({ line: { linking: { reaction: 'none' } } }).toM(1000)
      .apply({ fault: 'next-balise-group-missing' });
    expect(run.toEvent('fault').brakes).toEqual([]);
    run.apply({ fault: 'next-balise-group-missing' }).toRest();
    expect(run.brakes).toEqual(['service-brake two-groups-missed']);
    expect(run.display.authorityMm).toBe(0);
  });

  test('a unit of baseline 2 is tripped by a balise of version 2', () => {
    expect(drive({ unit: OLD, track: { system_version: 2 } }).toMode('TR').brakes).toEqual([
      'emergency-brake version-unsupported',
    ]);
  });
});

describe('Euroloop', () => {
  const line = stopSignal({}, { release: 'loop', release_zone_m: 400 });
  const waiting = (unit = {}) => drive({ unit, line }).toM(2900).toRest();

  test('[CCS-011.1] infill lengthens the authority of a train that waits on the loop', () => {
    const run = waiting().apply({ signal: 'S', aspect: 'proceed' }).wait(1);
    expect(run.events('release infill').length).toBe(1);
    expect(run.authorityEndM).toBeGreaterThan(4000);
    expect(run.toM(3500).troubles).toEqual([]);
  });

  test('[CCS-011.2] with its release speed of 0 a departure against the signal ends before the signal', () => {
    const run = waiting();
    expect(run.display.releaseMmS).toBe(0);
    run.apply({ driver: { hold_kmh: 8 } }).toEvent('emergency-brake').toRest();
    expect([run.mode, run.frontM < 3003]).toEqual(['FS', true]);
  });

  test('[CCS-011.3] [CCS-026.3] a faulty loop holds the train at a clear signal and is recorded', () => {
    const run = waiting().apply({ etcs: { loops_faulty: true } }).apply({ signal: 'S', aspect: 'proceed' }).wait(3);
    expect(run.authorityEndM).toBeLessThan(3000);
    expect(run.events('fault')).toMatchObject([{ reason: 'loop-faulty', detail: SWISS + 1 }]);
  });

  test('[CCS-026.3] a silent loop is recorded', () => {
    const run = drive({
      line: { signals: [{ ...line.signals[0], aspect: 'proceed' }] },
      events: [{ at_s: 0, fault: 'loop-drop-out' }],
    });
    expect(run.toM(3200).troubles).toMatchObject([{ reason: 'loop-silent', detail: SWISS + 1 }]);
  });

  test('[CCS-011.1] a unit of baseline 2 reads loops only if it is equipped', () => {
    expect(waiting(OLD).display.releaseMmS).toBeGreaterThan(0);
    expect(waiting({ ...OLD, euroloop: true }).display.releaseMmS).toBe(0);
  });
});
