import { describe, expect, it } from 'vitest';
import { RACK, SIGNAL, advised, check, endOfRun, rules } from './samples.js';

describe('a train that comes from track without line data', () => {
  const after = (by: string, to_m: number) => ({ point_sections: [{ from_m: 0, to_m, by }] });

  it.each(['magnets', 'balises', 'nothing'])('is tried at its top speed, not at the line speed: %s', (by) => {
    // From 60 km/h it would stop in 165 m, and from 89.8 km/h in 350 m.
    const { findings, signals } = check(after(by, 1750));
    expect(findings).toMatchObject([{ severity: 'unsafe', rule: 'overrun', signal: 'A' }]);
    expect(signals[0]!.margin_m).toBeGreaterThan(0);
    expect(signals[0]!.fastest_kmh).toBeGreaterThan(89);
    expect(Math.abs(signals[0]!.fastest_margin_m! - (290 - 5 - 350))).toBeLessThan(8);
  });

  it('is safe with either remedy, and passes the danger point in a run without', async () => {
    const line = after('magnets', 1800);
    const result = check(line);
    expect(rules(after('magnets', 2000 - advised(result, /supervision at least (\d+) m before/)))).toEqual([]);
    const danger_point_m = 2000 + advised(result, /at least (\d+) m beyond/);
    expect(rules({ ...line, signals: [{ ...SIGNAL, danger_point_m }] })).toEqual([]);
    const atStop = { ...line, signals: [{ ...SIGNAL, aspect: 'stop' }] };
    expect(await endOfRun(atStop, {}, { driver: { hold_kmh: 80 } })).toBeGreaterThan(2040);
  });

  it('is slowed by a speed check only if it has no room to gain speed again', () => {
    const checked = (at_m: number) => rules({ ...after('magnets', 1850), speed_checks: [{ at_m, kmh: 30 }] });
    expect(checked(1830)).toEqual([]);
    expect(checked(1400)).toEqual(['unsafe overrun 2000']);
  });

  it('keeps its curve through a short section, but not over a restart there, loop or no loop', () => {
    for (const keys of [{}, { release: 'loop', release_zone_m: 80 }]) {
      const signals = [{ name: 'D', at_m: 500, direction: 'down', ...keys }];
      expect(rules({ signals, point_sections: [{ from_m: 620, to_m: 900 }] })).toEqual(['warning restart-overrun 500']);
    }
  });

  it('strikes a buffer stop just beyond the border', () => {
    const signals = [{ name: 'End', at_m: 2000, buffer_stop: true }];
    const { findings } = check({ ...after('magnets', 1850), signals });
    expect(findings).toMatchObject([{ rule: 'overrun', message: expect.stringMatching(/End.* strikes it at \d+ km/) }]);
  });
});

describe('networks', () => {
  const station = { name: 'Au', from_m: 1200, to_m: 1600, tracks: 2 };

  it('gives each signal of each track one row', () => {
    const { findings, signals } = check({ signals: [], stations: [station] });
    expect(findings).toEqual([]);
    expect(signals.map(({ signal }) => signal).sort()).toEqual([
      'Au entry down', 'Au entry up', 'Au exit 1 down', 'Au exit 1 up', 'Au exit 2 down', 'Au exit 2 up',
    ]);
    for (const one of signals) expect(Math.min(one.margin_m!, one.fastest_margin_m!)).toBeGreaterThan(0);
  });

  it('finds a slope that only a siding has', () => {
    const siding = { name: 'Pit', from_m: 600, to_m: 900, leaves: 'main', gradients: [{ from_m: 0, permille: -110 }] };
    expect(rules({ tracks: [siding] })).toContain('unsafe emergency-brake-cannot-hold 600');
  });

  it('tries an overlap over each leg of the points in it', () => {
    const signals = [{ ...SIGNAL, approach_kmh: 15 }];
    const branch = (permille: number) =>
      [{ name: 'B', from_m: 2005, to_m: 2400, leaves: 'main', open: true, gradients: [{ from_m: 0, permille }] }];
    expect(rules({ signals, tracks: branch(0) })).toEqual([]);
    expect(rules({ signals, tracks: branch(-60) })).toContain('unsafe approach-speed 2000');
  });
});

describe('the ends of a rack', () => {
  // The adhesion brake of 1 m/s² holds 102 per mille.
  const line = (from_m: number, to_m: number, signals: object[] = []) => ({
    gradients: [{ from_m: 0, permille: 0 }, { from_m: 600, permille: -150 }, { from_m: 900, permille: 0 }],
    rack_sections: [{ from_m, to_m, downhill_kmh: 20 }], signals,
  });
  const found = (...given: Parameters<typeof line>) => rules(line(...given), { rack: RACK });

  it('names steep track within the time for the change-over, which is 61 m and then a stop of 29 m', () => {
    expect(found(530, 950)).toEqual(['warning rack-brake-off 530']);
    expect(found(500, 950)).toEqual([]);
    expect(rules(line(530, 950), { rack: RACK, zbms: { change_over_s: 4 } })).toEqual([]);
  });

  it('names steep track under a train whose antenna has left the rack', () => {
    expect(found(500, 910)).toEqual(['warning rack-brake-off 910']);
  });

  it('names a stop that the curves would make with the rack brakes', () => {
    const messages = check(line(400, 950, [{ name: 'R', at_m: 420 }]), { rack: RACK }).findings
      .filter(({ rule }) => rule === 'rack-brake-off').map(({ message }) => message);
    expect(messages).toEqual([expect.stringContaining('The curve to R counts on them')]);
  });
});

describe('[ZBMS-14.2.1] a work site', () => {
  const site = (keys: object, by?: string) => rules({
    signals: [], point_sections: by ? [{ from_m: 0, to_m: 2500, by }] : [],
    temporary_restrictions: [{ from_m: 1000, to_m: 1200, kmh: 20, ...keys }],
  });

  it('needs no warning under continuous supervision', () => expect(site({})).toEqual([]));

  it.each(['magnets', 'balises'])('needs one under point supervision by %s', (by) => {
    expect(site({}, by)).toEqual(['warning work-site-unprotected 1000']);
    expect(site({ warning: true }, by)).toEqual([]);
  });

  it('gets none where nothing can give it', () => {
    expect(site({ warning: true }, 'nothing')).toEqual(['warning work-site-unprotected 1000']);
    expect(site({ warning: true, from_m: 200 }, 'magnets')).toEqual(['warning work-site-unprotected 200']);
  });
});
