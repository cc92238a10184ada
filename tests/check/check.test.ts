import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { checkLine } from '../../host/check/check.js';
import { parseLine, parseVehicle } from '../../host/input/load.js';
import { scratch, zbms } from '../support/cli.js';
import { lacksShared, sharedPath } from '../support/needs.js';

const model = (name: string, emergency: number, service: number) => ({
  name, emergency: { build_up_s: 1.5, deceleration_ms2: emergency }, service: { build_up_s: 2, deceleration_ms2: service },
});
const VEHICLE = { name: 'Railcar', length_m: 40, max_speed_kmh: 80, rotating_mass_percent: 0, brake_models: [model('normal', 1, 0.8)] };
const RACK = { speed_category: 1, emergency: { build_up_s: 1, deceleration_ms2: 2.6 }, service: { build_up_s: 1, deceleration_ms2: 2 } };
const SIGNAL = { name: 'A', at_m: 2000, danger_point_m: 2040 };
const LINE = { length_m: 2500, speed_limits: [{ from_m: 0, kmh: 60 }], signals: [SIGNAL] };

const check = (line: object, ...vehicles: object[]) =>
  checkLine(parseLine({ ...LINE, ...line }), (vehicles.length > 0 ? vehicles : [{}]).map((own) => parseVehicle({ ...VEHICLE, ...own })));
const rules = (line: object, ...vehicles: object[]) =>
  check(line, ...vehicles).findings.map(({ severity, rule, at_m }) => `${severity} ${rule} ${at_m}`);
const groupsAt = (...places: (number | object)[]) => places.map((place) => (typeof place === 'number' ? { at_m: place } : place));
const slope = (permille: number) => [{ from_m: 0, permille: 0 }, { from_m: 600, permille }, { from_m: 900, permille: 0 }];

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
    // The brake comes 2 m of tolerance and 3 m of antenna past the signal: 35 m = 1.56 s × v + v² / 2, so v = 6.95 m/s.
    // Less 0.13 m/s of traction, 2.1 % of wheel and 3 km/h of tolerance, that is 21.06 km/h.
    expect(check({}).signals[0]?.highest_release_kmh).toBe(21);
  });

  it('refuses too high an approach speed, although the unit\'s emergency curve still stops the train', () => {
    const { findings, signals } = check({ signals: [{ ...SIGNAL, approach_kmh: 30 }] });
    expect(signals[0]?.approach_margin_m).toBeGreaterThan(0);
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
    expect(rules({ signals: [{ ...SIGNAL, danger_point_m: 2002 }] })).toEqual(['unsafe no-approach-speed 2000']);
  });

  it('warns where only the signal\'s own group makes the approach speed safe', () => {
    expect(rules({ signals: [{ ...SIGNAL, approach_kmh: 20 }] })).toEqual(['warning approach-if-missed 2000']);
  });

  it('checks signals for trains running down', () => {
    const { signals, findings } = check({ signals: [{ name: 'D', at_m: 500, danger_point_m: 460, direction: 'down' }] });
    expect(findings).toEqual([]);
    expect(signals[0]?.stops_at_m).toBeGreaterThan(460);
    expect(signals[0]?.stops_at_m).toBeLessThan(500);
  });

  it('says that point supervision does not protect a danger point', () => {
    expect(rules({ point_sections: [{ from_m: 0, to_m: 2500 }] })).toEqual(['warning point-overrun 2000']);
  });

  it('programs the line for the worst of several vehicles', () => {
    const weak = { name: 'Freight', length_m: 300, brake_models: [model('normal', 0.5, 0.4)] };
    const { signals, findings } = check({}, {}, weak);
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
    expect(rules({ gradients: slope(102), signals: [] })).toEqual(['warning emergency-brake-cannot-hold 900']);
  });

  it('finds breaches of the rack rules', () => {
    const rack = (downhill_kmh: unknown) => ({ gradients: slope(-150), rack_sections: [{ from_m: 550, to_m: 950, downhill_kmh }] });
    expect(rules(rack([15, 20, 25]), { rack: RACK })).toEqual([]);
    expect(rules(rack(45), { rack: RACK })).toEqual(['unsafe rack-speed 550']);
    expect(rules(rack([25, 20, 15]), { rack: RACK })).toEqual(['warning rack-categories 550']);
    expect(rules(rack(20))).toContain('unsafe no-rack-equipment 550');
    expect(rules({ ...rack(20), balises: groupsAt(100, 960, 1900, 1997) }, { rack: RACK })).toEqual(['unsafe no-change-over 550']);
  });
});

describe('balise groups', () => {
  it.each([
    ['a sound list', [100, 1000, 1900, 1997], []],
    ['a duplicate identity', [{ at_m: 100, id: 7 }, { at_m: 1000, id: 7 }, 1900, 1997], ['unsafe duplicate-identity 1000']],
    ['a gap in the linking', [100, 1900, 1997], ['warning linking-gap 100']],
    ['windows that overlap', [100, 1000, 1020, 1900, 1997], ['warning windows-overlap 1020']],
    ['a group laid too far off', [100, { at_m: 1000, laid_off_by_m: 3 }, 1900, 1997], ['unsafe outside-tolerance 1000']],
  ])('%s', (_, places, expected) => {
    expect(rules({ balises: groupsAt(...places) })).toEqual(expected);
  });

  it('finds a signal without a group', () => {
    expect(rules({ balises: groupsAt(100, 1000, 1900) })).toContain('unsafe signal-unequipped 2000');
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

  it('finds telegrams that do not fit', () => {
    const switched_outputs = Array.from({ length: 8 }, (_, index) => ({ at_m: 300 + index, action: 'pulse-1' }));
    expect(rules({ balises: groupsAt(100, 1000, 1900, 1997), switched_outputs })).toEqual(['unsafe telegram-too-long 100']);
  });
});

describe('zbms check', () => {
  const files = (signal: object) => scratch({
    'line.json': JSON.stringify({ ...LINE, name: '<b>Line</b>', signals: [{ ...SIGNAL, name: '=1+1', ...signal }] }),
    'vehicle.json': JSON.stringify(VEHICLE),
  });

  it('exits with 1 only on an unsafe finding', () => {
    const [safe, unsafe] = [files({}), files({ approach_kmh: 40 })];
    expect(zbms('check', safe('line.json'), '--vehicle', safe('vehicle.json')).status).toBe(0);
    const { status, stdout } = zbms('check', unsafe('line.json'), '--vehicle', unsafe('vehicle.json'), '--json');
    expect(status).toBe(1);
    expect(JSON.parse(stdout).findings).toMatchObject([{ severity: 'unsafe', at_m: 2000 }]);
  });

  it('exports a plan whose telegrams decode to their aspects, and keeps names as text', () => {
    const path = files({});
    zbms('check', path('line.json'), '--vehicle', path('vehicle.json'), '--plan', path('plan.csv'), '--report', path('check.html'));
    const rows: Record<string, string>[] = parse(readFileSync(path('plan.csv')), { columns: true, bom: true });
    const atSignal = rows.filter(({ at_m }) => at_m === '1997');
    expect(atSignal.map(({ aspects }) => aspects)).toEqual(['all proceed', "'=1+1: stop", "'=1+1: auxiliary", "'=1+1: dark"]);
    const firstPacket = (row: Record<string, string>) => JSON.parse(zbms('telegram', 'decode', row.shaped_hex!, '--json').stdout).packets[0];
    expect(atSignal.map(firstPacket)).toMatchObject([{ M_ASPECT: 2 }, { M_ASPECT: 1 }, { M_ASPECT: 2 }, { NID_PACKET: 254 }]);
    expect(readFileSync(path('check.html'), 'utf8')).not.toContain('<b>');
  });

  it.skipIf(lacksShared('the check of the contract line'))('passes the contract line', () => {
    expect(zbms('check', sharedPath('contract/line.yaml'), '--vehicle', sharedPath('contract/vehicle.yaml')).status).toBe(0);
  });
});
