import { describe, expect, it } from 'vitest';
import { SIGNAL, advised, check, endOfRun, groupsAt, rules } from './samples.js';

const USUAL = { zbms: {} };
const EXIT = { ...SIGNAL, kind: 'exit' };

describe('a train that sets off without line data', () => {
  it('has the margin that a hand calculation gives', () => {
    // It is tripped at (20 + 8 − 0.3) × 1.02 km/h, which is 7.85 m/s: 5 m of antenna and tolerance, 11.9 m of
    // build-up and 30.8 m of braking make 47.7 m.
    expect(check({}, USUAL).signals[0]!.departure_margin_m).toBeCloseTo(-7.7, 0);
  });

  it('is unsafe where runs begin, and a warning on the open line', () => {
    expect(rules({}, USUAL)).toEqual(['warning restart-overrun 2000']);
    expect(rules({ signals: [EXIT] }, USUAL)).toEqual(['unsafe departure-overrun 2000']);
    expect(rules({ stations: [{ name: 'Halt', from_m: 1850, to_m: 1950 }] }, USUAL))
      .toEqual(['unsafe departure-overrun 2000']);
  });

  it('runs at the higher of the speeds after a restart and after shunting', () => {
    for (const zbms of [{ reduced_kmh: 10 }, { after_shunting_kmh: 10 }]) {
      expect(rules({ signals: [EXIT] }, { zbms })).toEqual(['unsafe departure-overrun 2000']);
    }
    expect(rules({ signals: [EXIT] })).toEqual([]);
  });

  it('is held by the loop that the check asks for, in a run with a change of ends too', async () => {
    const gradients = [{ from_m: 0, permille: 30 }];
    const line = (keys = {}) =>
      ({ gradients, signals: [{ name: 'Exit', at_m: 800, direction: 'down', aspect: 'stop', ...keys }] });
    const events = [
      { at_m: 900, driver: 'stops' }, { at_rest: true, cab: 'none' },
      { after_s: 2, cab: 'b', driver: { hold_kmh: 25 } },
    ];
    const turning = { start: { at_m: 700 }, driver: { hold_kmh: 18 }, events };
    expect(check(line(), USUAL).findings[0]!.message).toContain('Give it a loop');
    expect(await endOfRun(line(), USUAL, turning)).toBeLessThan(760);
    expect(rules(line({ release: 'loop' }), USUAL)).toEqual([]);
    expect(await endOfRun(line({ release: 'loop' }), USUAL, turning)).toBeGreaterThan(800);
  });

  it.each([2040, 2020])('stops before the danger point that the check names in place of %i', (danger_point_m) => {
    const result = check({ signals: [{ ...EXIT, danger_point_m }] }, USUAL);
    const mended = { ...EXIT, danger_point_m: 2000 + advised(result, /at least (\d+) m beyond/) };
    expect(rules({ signals: [mended] }, USUAL)).toEqual([]);
  });

  it('is stopped by the one more group that the check names', () => {
    const listed = (...more: number[]) => ({ signals: [EXIT], balises: groupsAt(100, 1000, 1900, ...more, 1997) });
    const beforeM = advised(check(listed(), USUAL), /one more group that ends (\d+) m before/);
    expect(rules(listed(1997 - beforeM), USUAL)).toEqual([]);
  });

  it('is tried from beyond an earlier group where the last one comes too late', () => {
    const line = { signals: [EXIT], balises: groupsAt(100, 1000, 1800, 1980, 1997) };
    const { findings } = check(line, { zbms: { reduced_kmh: 40 } });
    expect(findings).toMatchObject([{ rule: 'departure-overrun', message: expect.stringMatching(/from 18\d\d m/) }]);
  });

  it('runs through a loop that is too short for its speed', () => {
    const withZone = (release_zone_m: number) =>
      check({ signals: [{ ...EXIT, release: 'loop', release_zone_m }] }, { zbms: { reduced_kmh: 40 } });
    const short = withZone(20);
    expect(short.findings).toMatchObject([{ rule: 'departure-overrun' }]);
    expect(withZone(advised(short, /release_zone_m of at least (\d+)/)).findings).toEqual([]);
  });

  it('may run at 10 km/h over a loop that it cannot rely on', () => {
    const withOverlap = (overlapM: number) =>
      rules({ signals: [{ ...EXIT, release: 'loop', danger_point_m: 2000 + overlapM }] }, USUAL);
    expect(withOverlap(12)).toEqual(['warning approach-if-missed 2000', 'warning departure-if-silent 2000']);
    // Even a train that the loop holds moves 2 m before the brake comes, and it may stand right at the signal.
    expect(withOverlap(3)).toEqual(['unsafe departure-overrun 2000']);
  });

  it('strikes a buffer stop, and with a loop only if that is silent', () => {
    const buffers = (keys = {}) => rules({ signals: [{ name: 'End', at_m: 2000, buffer_stop: true, ...keys }] }, USUAL);
    expect(buffers()).toEqual(['warning restart-overrun 2000']);
    expect(buffers({ release: 'loop' })).toEqual(['warning departure-if-silent 2000']);
  });

  it('may run at its top speed once it has shunted past a block signal', () => {
    const behind = (kind: string) =>
      rules({ signals: [{ name: 'P', at_m: 1600, kind }, SIGNAL], balises: groupsAt(800, 1500, 1597, 1900, 1997) });
    expect(behind('block')).toEqual(['warning shunting-overrun 2000']);
    expect(behind('entry')).toEqual([]);
  });
});
