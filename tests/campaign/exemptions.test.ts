// Each exemption covers its own case and is counted, and covers no more than that.
import { describe, expect, it } from 'vitest';
import { Mode, Output } from '../../host/generated/frames.js';
import { EXEMPTIONS } from '../../host/judge/findings.js';
import { plantedUnit, releasing, signalAt, verdict } from './support.js';

const atStop = (keys = {}) => ({ signals: [signalAt(1000, { aspect: 'stop', ...keys })] });
const holding = (hold_kmh) => ({ driver: { hold_kmh } });
const stopAt = (at_m) => ({ at_m, driver: 'stops' });
const slide = (at_m, percent) => ({ at_m, fault: 'slide', percent, for_s: 10 });

const CASES = {
  'shunting': { line: atStop(), events: [stopAt(700), { at_rest: true, press: 'shunting', ...holding(25) }] },
  'staff-responsible': { line: { speed_limits: [{ from_m: 0, kmh: 10 }] }, driver: holding(22).driver },
  'isolation': { line: atStop(), events: [{ at_m: 300, isolation: true }, { at_m: 301, ...holding(60) }] },
  'point-supervision': {
    line: { ...atStop(), point_sections: [{ from_m: 0, to_m: 2000, by: 'magnets' }] },
    events: [{ at_m: 700, ...holding(70) }],
  },
  'manual-release': {
    line: atStop({ release: 'manual', release_kmh: 40 }),
    events: [stopAt(820), { at_rest: true, press: 'release' }, { after_s: 1, ...holding(39) }],
  },
  'late-signal': {
    line: { signals: [signalAt(1000)] }, events: [{ at_m: 950, signal: 'A', aspect: 'stop' }],
  },
  'weak-emergency-brake': {
    line: atStop(),
    events: [
      { at_s: 0, fault: 'service-brake-fails' }, { at_s: 0, fault: 'emergency-brake-weak', percent: 50 },
      { at_m: 400, ...holding(70) },
    ],
  },
  'hidden-slip': { events: [{ at_s: 0, fault: 'slide', percent: 20, for_s: 600 }] },
  'not-leading': {
    line: { gradients: [{ from_m: 0, permille: -20 }], speed_limits: [{ from_m: 0, kmh: 30 }] },
    events: [stopAt(300), { at_rest: true, cab: 'none', driver: 'absent' }, { after_s: 5, lever: 0 }],
  },
};

it.each(EXEMPTIONS)('%s covers its case', (name) => {
  const { violations, exemptions } = verdict(CASES[name]);
  expect([violations, exemptions]).toEqual([[], [name]]);
});

describe('no exemption covers', () => {
  const unbrakedIn = (word) => plantedUnit(releasing(({ mode, speedMmS }) => mode === Mode[word] && speedMmS > 0));

  it.each([
    ['SR', { driver: 'heedless', line: { linking: { spacing_m: 1000 } } }],
    ['SH', { events: [stopAt(300), { at_rest: true, press: 'shunting', driver: 'heedless' }] }],
    ['SR', {
      line: { linking: { spacing_m: 1000 } },
      events: [
        stopAt(60), { at_rest: true, press: 'shunting' }, { after_s: 2, press: 'shunting' },
        { after_s: 2, driver: 'heedless' },
      ],
    }],
  ])('the limit of the mode %s', (mode, keys) => {
    expect(verdict(keys, unbrakedIn(mode)).violations)
      .toEqual([mode === 'SH' ? 'duty shunting-speed' : 'duty reduced-speed']);
  });

  it('a signal that fell where the unit could learn it in time', () => {
    const events = [{ at_m: 500, signal: 'A', aspect: 'stop', ...holding(60) }];
    const { violations } = verdict({ line: { signals: [signalAt(1500)] }, events }, unbrakedIn('FS'));
    expect(violations).toEqual(['protection danger-point']);
  });

  it('a weak emergency brake that was never commanded', () => {
    const keys = { ...CASES['weak-emergency-brake'], line: { speed_limits: [{ from_m: 0, kmh: 50 }] } };
    const unit = plantedUnit({ after: (output) => (output.outputs |= Output.EmergencyReleased) });
    expect(verdict(keys, unit).violations).toEqual(['protection no-brake']);
  });

  it('a sudden slide of 30 % for 10 s', () => {
    const keys = { events: [slide(700, 30)] };
    expect(verdict(keys)).toMatchObject({ violations: [], exemptions: [] });
    const narrow = (output) => (output.frontMaxMm = Math.min(output.frontMaxMm, output.frontMinMm + 25_000));
    expect(verdict(keys, plantedUnit({ after: narrow })).violations).toEqual(['position ahead']);
  });
});
