import { describe, expect, it } from 'vitest';
import { SIGNAL, advised, checkWith, slope } from './samples.js';

const LONG = { signals: [{ ...SIGNAL, danger_point_m: 2150 }] };
const found = (system: string, line: object) =>
  checkWith(system, { ...LONG, ...line }).findings.map(({ severity, rule }) => `${severity} ${rule}`);

describe.each(['etcs', 'scmt', 'ssc'])('zbms check --system %s', (system) => {
  it('finds nothing on a sound line, and gives the margin of each trial', () => {
    const { findings, signals: [result] } = checkWith(system, LONG);
    expect(findings).toEqual([]);
    for (const key of ['margin_m', 'fastest_margin_m', 'departure_margin_m', 'release_margin_m'] as const) {
      expect(result![key], key).toBeGreaterThan(0);
    }
    expect(result!.approach_kmh).toBeNull();
  });

  it('finds a departure that passes the danger point, and an overlap that mends it', () => {
    const line = (overlapM: number) => ({
      stations: [{ name: 'Halt', from_m: 1850, to_m: 1990 }], signals: [{ ...SIGNAL, danger_point_m: 2000 + overlapM }],
    });
    const result = checkWith(system, line(25));
    expect(result.findings).toMatchObject([{ severity: 'unsafe', rule: 'departure-overrun' }]);
    expect(found(system, line(advised(result, /at least (\d+) m beyond/)))).toEqual([]);
  });

  it('finds a signal on track that is not equipped, and a slope that the brake cannot hold', () => {
    const unequipped = { etcs: { level: 0 }, italy: { unequipped: [{ from_m: 1000, to_m: 2500 }] } };
    expect(found(system, unequipped)).toEqual(['unsafe point-overrun']);
    expect(found(system, { gradients: slope(-110), signals: [] })).toEqual(['unsafe emergency-brake-cannot-hold']);
  });
});

it('finds an ETCS release speed that is too high for the overlap', () => {
  // From 40 km/h the train needs 81 m, and from 25 km/h 36 m.
  const withRelease = (release_kmh: number) =>
    found('etcs', { signals: [{ ...SIGNAL, danger_point_m: 2078, etcs: { release_kmh } }] });
  expect(withRelease(25)).toEqual([]);
  expect(withRelease(40)).toContain('unsafe release-speed');
});
