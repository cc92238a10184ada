import { describe, expect, it } from 'vitest';
import { FREIGHT, RACK, SIGNAL, check, groupsAt, model, rules, slope } from './samples.js';

describe('signals', () => {
  it('finds nothing on a sound line, and gives each brake model its margins', () => {
    const { findings, signals } = check({}, { brake_models: [model('normal', 1, 0.8), model('weak', 0.7, 0.5)] });
    expect(findings).toEqual([]);
    expect(signals.map(({ train }) => train)).toEqual(['Railcar (normal)', 'Railcar (weak)']);
    for (const { stops_at_m, margin_m, approach_margin_m } of signals) {
      expect(stops_at_m).toBeGreaterThan(2000);
      expect(margin_m).toBeCloseTo(2040 - stops_at_m!, 0);
      expect(approach_margin_m).toBeGreaterThan(0);
    }
  });

  it('gives the highest release speed that a hand calculation gives', () => {
    // The brake comes 2 m of tolerance and 3 m of antenna past the signal: 35 m = 1.56 s × v + v² / 2, so
    // v = 6.95 m/s. Less 0.13 m/s of traction, 2.1 % of wheel and 3 km/h of tolerance, that is 21.06 km/h.
    expect(check({}).signals[0]?.highest_release_kmh).toBe(21);
  });

  it('refuses too high an approach speed, although the unit\'s emergency curve still stops the train', () => {
    const { findings, signals } = check({ signals: [{ ...SIGNAL, approach_kmh: 30 }] });
    expect(signals[0]?.approach_margin_m).toBeGreaterThan(0);
    expect(signals[0]?.safe).toBe(false);
    expect(findings).toMatchObject([{ severity: 'unsafe', rule: 'approach-speed', at_m: 2000 }]);
    expect(findings[0]?.message).toContain('Lower approach_kmh to 21');
  });

  it('judges a manual release by its own speed', () => {
    const withRelease = (release_kmh: number) => ({ signals: [{ ...SIGNAL, release: 'manual', release_kmh }] });
    expect(rules(withRelease(21))).toEqual([]);
    expect(rules(withRelease(35))).toEqual(['unsafe release-speed 2000']);
    expect(check(withRelease(35)).signals[0]?.release_margin_m).toBeLessThan(-20);
  });

  it('refuses a danger point that leaves no approach speed', () => {
    expect(rules({ signals: [{ ...SIGNAL, danger_point_m: 2002 }] }))
      .toEqual(['unsafe no-approach-speed 2000', 'warning restart-overrun 2000']);
  });

  it('blames no single train for an approach speed that the worst of them sets', () => {
    const line = { signals: [{ ...SIGNAL, danger_point_m: 2007 }] };
    expect(rules(line, { antenna_to_front_m: 0 })).not.toContain('unsafe no-approach-speed 2000');
    expect(rules(line, { antenna_to_front_m: 0 }, FREIGHT).filter((found) => found.startsWith('unsafe')))
      .toEqual(['unsafe no-approach-speed 2000']);
  });

  it("judges each train by its own antenna, not by another's", () => {
    const strong = { name: 'Strong', antenna_to_front_m: 12, brake_models: [model('normal', 3, 2)] };
    const { signals } = check({}, {}, strong);
    expect(signals[0]?.highest_release_kmh).toBe(21);
  });

  it.each([
    [{ approach_kmh: 30 }], [{ release: 'manual', release_kmh: 35 }], [{ danger_point_m: 2002 }],
  ])('names a danger point that mends %j, also where the line falls beyond the first one', (keys) => {
    const gradients = [{ from_m: 0, permille: 0 }, { from_m: 2045, permille: -40 }];
    const [{ message }] = check({ gradients, signals: [{ ...SIGNAL, ...keys }] }).findings;
    const danger_point_m = 2000 + Number(/at least (\d+) m beyond/.exec(message)![1]);
    expect(rules({ gradients, signals: [{ ...SIGNAL, ...keys, danger_point_m }] }).join()).not.toContain('unsafe');
  });

  it('gives a margin where the train stops beyond the signal, far from its danger point', () => {
    const { findings, signals } = check({ length_m: 3500, signals: [{ ...SIGNAL, danger_point_m: 3000 }] });
    expect(findings).toEqual([]);
    expect(signals[0]?.margin_m).toBeGreaterThan(700);
  });

  it('judges the approach speed of a signal that no trial reaches', () => {
    const balises = groupsAt(100, 1000, 1750, 1900, 1997);
    const line_voltages = [{ from_m: 0, voltage: 'ac-15kv' }, { from_m: 1700, voltage: 'dc-750v' }];
    const line = { balises, line_voltages, signals: [{ ...SIGNAL, approach_kmh: 30 }] };
    expect(rules(line, { voltages: ['ac-15kv'] }))
      .toEqual(['unsafe wrong-voltage 1700', 'warning not-reached 2000', 'unsafe approach-speed 2000']);
  });

  it('tells trains of the same name apart', () => {
    expect(check({}, {}, {}).signals.map(({ train }) => train)).toEqual(['Railcar 1', 'Railcar 2']);
  });

  it('warns where only the signal\'s own group makes the approach speed safe', () => {
    expect(rules({ signals: [{ ...SIGNAL, approach_kmh: 20 }] })).toEqual(['warning approach-if-missed 2000']);
  });

  it('checks signals for trains running down', () => {
    const signal = { name: 'D', at_m: 500, danger_point_m: 460, direction: 'down' };
    const { signals, findings } = check({ signals: [signal] });
    expect(findings).toEqual([]);
    expect(signals[0]?.stops_at_m).toBeGreaterThan(460);
    expect(signals[0]?.stops_at_m).toBeLessThan(500);
  });

  it('passes point supervision only where the overlap holds a stop from the top speed', () => {
    // It does not supervise the line's 60 km/h. From 80 + 8 km/h and 2 %, that takes 39 m of build-up and 311 m.
    const point_sections = [{ from_m: 0, to_m: 2500 }];
    expect(rules({ point_sections })).toEqual(['unsafe point-overrun 2000']);
    expect(rules({ point_sections, signals: [{ ...SIGNAL, danger_point_m: 2340 }] }))
      .toEqual(['unsafe point-overrun 2000']);
    expect(rules({ point_sections, signals: [{ ...SIGNAL, danger_point_m: 2360 }] })).toEqual([]);
  });

  it('starts a train in point supervision where that reaches the upper end of the line', () => {
    const signals = [{ name: 'D', at_m: 2200, danger_point_m: 1900, direction: 'down' }];
    expect(rules({ point_sections: [{ from_m: 0, to_m: 2500 }], signals })).toEqual([]);
  });

  it('finds a signal that a train meets before any line data', () => {
    const { findings } = check({ signals: [{ ...SIGNAL, danger_point_m: 2015 }], balises: groupsAt(1997) });
    expect(findings).toContainEqual(
      expect.objectContaining({ rule: 'overrun', message: expect.stringContaining('has no line data yet') }));
  });

  it('programs the line for the worst of several vehicles', () => {
    const { signals, findings } = check({}, {}, FREIGHT);
    expect(findings).toEqual([]);
    expect(signals[0]?.approach_kmh).toBe(signals[1]?.highest_approach_kmh);
    expect(signals[0]?.highest_approach_kmh).toBeGreaterThan(signals[0]!.approach_kmh);
  });
});

describe('slopes and racks', () => {
  it('tells a slope too steep for the service brake from one too steep for the emergency brake', () => {
    // 0.8 and 1.0 m/s² balance 81.5 and 101.9 per mille.
    expect(rules({ gradients: slope(-80), signals: [] })).toEqual([]);
    expect(rules({ gradients: slope(-82), signals: [] })).toEqual(['warning service-brake-cannot-hold 600']);
    expect(rules({ gradients: slope(-102), signals: [] })).toEqual(['unsafe emergency-brake-cannot-hold 600']);
  });

  it('refuses a climb on which a train would roll back', () => {
    expect(rules({ gradients: slope(102), signals: [] })).toEqual(['unsafe emergency-brake-cannot-hold 600']);
  });

  it('counts a weaker step of the brake only where a train can be that fast', () => {
    const fading = (from_kmh: number) =>
      ({ brake_models: [model('normal', [{ from_kmh: 0, ms2: 1 }, { from_kmh, ms2: 0.7 }], 0.8)] });
    // The limit is 60 km/h, and the emergency brake comes at 68.
    expect(rules({ gradients: slope(-75), signals: [] }, fading(65)))
      .toEqual(['unsafe emergency-brake-cannot-hold 600']);
    expect(rules({ gradients: slope(-75), signals: [] }, fading(70))).toEqual([]);
    expect(rules({ gradients: slope(75), signals: [] }, fading(30))).toEqual([]);
  });

  const rack = (downhill_kmh: unknown) =>
    ({ gradients: slope(-150), rack_sections: [{ from_m: 400, to_m: 950, downhill_kmh }] });

  it('finds breaches of the rack rules', () => {
    expect(rules(rack([15, 20, 25]), { rack: RACK })).toEqual([]);
    expect(rules(rack(45), { rack: RACK })).toContain('unsafe rack-speed 400');
    expect(rules(rack([25, 20, 15]), { rack: RACK })).toEqual(['warning rack-categories 400']);
    expect(rules(rack(20))).toContain('unsafe no-rack-equipment 400');
    expect(rules({ ...rack(20), balises: groupsAt(100, 960, 1900, 1997) }, { rack: RACK }))
      .toEqual(['unsafe no-change-over 400']);
  });

  it('tries the signals on a rack, in both directions', () => {
    const signals = [{ name: 'U', at_m: 800 }, { name: 'D', at_m: 700, direction: 'down' }];
    const sound = check({ ...rack(20), signals }, { rack: RACK });
    expect(sound.findings).toEqual([]);
    for (const { margin_m, approach_margin_m } of sound.signals) {
      expect(Math.min(margin_m!, approach_margin_m!)).toBeGreaterThan(0);
    }
    expect(sound.signals).toHaveLength(2);
    expect(rules({ ...rack(20), signals: [{ name: 'U', at_m: 800, approach_kmh: 30 }] }, { rack: RACK }))
      .toEqual(['unsafe approach-speed 800']);
  });
});

describe('balise groups', () => {
  it.each([
    ['a sound list', [100, 1000, 1900, 1997], []],
    ['a duplicate identity', [{ at_m: 100, id: 7 }, { at_m: 1000, id: 7 }, 1900, 1997],
      ['unsafe duplicate-identity 1000']],
    ['a gap in the linking', [100, 1900, 1997], ['warning linking-gap 100']],
    ['windows that overlap', [100, 1000, 1020, 1900, 1997], ['warning windows-overlap 1020']],
    ['a group laid too far off', [100, { at_m: 1000, laid_off_by_m: 3 }, 1900, 1997],
      ['unsafe outside-tolerance 1000']],
  ])('%s', (_, places, expected) => {
    expect(rules({ balises: groupsAt(...places) })).toEqual(expected);
  });

  it('finds a signal without a group', () => {
    expect(rules({ balises: groupsAt(100, 1000, 1900) })).toEqual(['unsafe signal-unequipped 2000']);
  });

  it('finds a gap in the authority', () => {
    const balises = groupsAt(100, { at_m: 20_000, type: 'odometry' }, 39_000);
    expect(rules({ length_m: 40_000, signals: [], balises })).toContain('unsafe authority-gap 32100');
  });

  it('finds a restriction that is announced too late', () => {
    // From 60 to 20 km/h takes 26 m of build-up and 123 m of braking.
    const limitAt = (from_m: number) => ({
      point_sections: [{ from_m: 0, to_m: 1000 }], temporary_restrictions: [{ from_m, to_m: 1400, kmh: 20 }],
    });
    expect(rules(limitAt(1140))).toEqual(['unsafe announced-too-late 1140']);
    expect(rules(limitAt(1170))).toEqual([]);
  });

  it('finds that too behind a short point section, and where the limit begins before the first group', () => {
    const temporary_restrictions = [{ from_m: 1100, to_m: 1400, kmh: 20 }];
    expect(rules({ point_sections: [{ from_m: 900, to_m: 1000 }], temporary_restrictions }))
      .toEqual(['unsafe announced-too-late 1100']);
    const speed_limits = [{ from_m: 0, kmh: 60 }, { from_m: 1100, kmh: 20 }];
    expect(rules({ point_sections: [{ from_m: 0, to_m: 1000 }], speed_limits, balises: groupsAt(1300, 1900, 1997) }))
      .toEqual(['unsafe announced-too-late 1100']);
  });

  it('finds telegrams that do not fit', () => {
    const switched_outputs = Array.from({ length: 8 }, (_, index) => ({ at_m: 300 + index, action: 'pulse-1' }));
    expect(rules({ balises: groupsAt(100, 1000, 1900, 1997), switched_outputs }))
      .toEqual(['unsafe telegram-too-long 100']);
  });
});

describe('vehicles', () => {
  it.each([
    [12.5, []], [12.6, ['antenna-too-far']], [{ a: 3, b: 14 }, ['antenna-too-far']],
  ])('[ZBMS-17.4.2] an antenna more than 12.5 m from the end draws a warning: %j', (antenna_to_front_m, expected) => {
    const { findings } = check({ signals: [] }, { antenna_to_front_m });
    expect(findings.map(({ severity, rule }) => [severity, rule])).toEqual(expected.map((rule) => ['warning', rule]));
  });
});

describe('the careful driver', () => {
  it('is braked where a telegram has no room for every limit', () => {
    const speed_limits = Array.from({ length: 40 }, (_, row) => ({ from_m: row * 250, kmh: row % 2 === 0 ? 30 : 60 }));
    const line = { length_m: 10_000, signals: [], speed_limits };
    const spaced = (stepM) => groupsAt(...Array.from({ length: 10_000 / stepM }, (_, group) => 60 + group * stepM));
    const vehicle = { zbms: { tolerance_kmh: { warning: 2, service: 2 } } };
    const kinds = (balises) => new Set(check({ ...line, balises }, vehicle).findings.map(({ rule }) => rule));
    expect(kinds(spaced(5000))).toContain('careful-driver-braked');
    expect(kinds(spaced(500))).toEqual(new Set());
  });

  it('is held where he must stop short of the loop that is to release him', () => {
    const withZone = (release_zone_m) =>
      check({ signals: [{ ...SIGNAL, danger_point_m: 2002, release: 'loop', release_zone_m }] }).findings
        .filter(({ rule }) => rule.startsWith('careful-driver'));
    const held = withZone(8).find(({ rule }) => rule === 'careful-driver-held');
    const [, neededM] = /release zone of at least (\d+) m/.exec(held?.message ?? '') ?? [];
    expect(withZone(Number(neededM))).toEqual([]);
  });
});
