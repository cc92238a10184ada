// What the campaign has found in ZBMS, each as its smallest scenario.
import { expect, it } from 'vitest';
import { consistOf } from '../../host/railway/consist.js';
import { scenarioSchema } from '../../host/systems/schemas.js';
import { deadEnds } from '../../host/systems/zbms/dead-ends.js';
import { Plan } from '../../host/systems/zbms/trackside/plan.js';
import { stopAt } from '../../host/systems/zbms/trackside/signals.js';
import { plantedUnit, scenarioWith, signalAt, verdict } from './support.js';

const brakes = (emergency, service) => ({
  emergency: { build_up_s: emergency[0], deceleration_ms2: emergency[1] },
  service: { build_up_s: service[0], deceleration_ms2: service[1] },
});
const RACK = brakes([0.8, 3.6], [0.8, 2.9]);
const COARSE = { cycle_ms: 100, wheels: { diameter_mm: 1084, pulses_per_turn: 32 } };

it('a signal that goes dark stops a train which its loop reaches in time', () => {
  const { violations, exemptions, reached } = verdict({
    line: { signals: [signalAt(1500, { release: 'loop', release_zone_m: 400 })] },
    events: [{ at_m: 1120, signal: 'A', aspect: 'dark' }],
    driver: 'overlooks-signals',
  });
  expect([violations, exemptions]).toEqual([[], []]);
  expect(reached).toContain('emergency-brake: default-telegram');
});

it("a signal's group does not undo the stop that its loop has sent since the group's first balise", () => {
  const { violations, exemptions, reached } = verdict({
    line: { signals: [signalAt(1000, { release: 'loop', danger_point_m: 1150 })] },
    events: [{ at_m: 900, driver: { hold_kmh: 10 } }, { at_m: 1001, signal: 'A', aspect: 'stop' }],
    vehicle: { max_speed_kmh: 20 },
  });
  expect([violations, exemptions]).toEqual([[], []]);
  expect(reached).toContain('emergency-brake: signal-passed-at-stop');
});

it.each(['careful', 'heedless'])('a route speed that reaches past the next signal holds for a %s driver', (driver) => {
  const signals = [signalAt(600, { route_kmh: 30, route_length_m: 1100 }), signalAt(850, { name: 'B' })];
  const events = [{ at_m: 1300, driver }, { at_s: 0, fault: 'service-brake-fails' }];
  const { violations, reached } = verdict({ line: { signals }, events });
  expect(violations).toEqual([]);
  expect(reached.includes('emergency-brake: ceiling-speed')).toBe(driver === 'heedless');
});

it.each([
  ['a limit', { speed_limits: [{ from_m: 0, kmh: 80 }, { from_m: 1530, kmh: 20 }] }],
  ['a faulty crossing', { level_crossings: [{ at_m: 1530, faulty: true, kmh: 20 }] }],
])('the emergency curve keeps to %s between a signal at stop and its danger point', (_, line) => {
  const { violations, exemptions } = verdict({
    line: { signals: [signalAt(1500, { danger_point_m: 1750, aspect: 'stop' })], ...line },
    events: [{ at_s: 0, fault: 'service-brake-fails' }, { at_m: 600, driver: { hold_kmh: 75 } }],
  });
  expect([violations, exemptions]).toEqual([[], []]);
});

it('a careful driver with coarse pulses is not braked when inching up to a signal', () => {
  expect(verdict({
    vehicle: { ...COARSE, length_m: 153, brake_models: [brakes([0.7, 1.56], [1.1, 1.48])], rack: RACK },
    line: {
      signals: [signalAt(1400, { danger_point_m: 1422, aspect: 'stop', release: 'loop' })],
      point_sections: [{ from_m: 570, to_m: 1900, by: 'balises' }],
    },
    events: [{ at_s: 0, fault: 'wheel-diameter-error', percent: -2 }],
  }).violations).toEqual([]);
});

it('a signal gets no approach speed that coarse pulses would not let a train use', () => {
  const signals = [signalAt(960.2, { danger_point_m: 972.5, aspect: 'stop', release: 'loop' })];
  const scenario = scenarioSchema.parse(scenarioWith({
    vehicle: {
      ...COARSE, length_m: 14, antenna_to_front_m: 2, traction: { acceleration_ms2: 1.34, cut_off_s: 0.1 },
      brake_models: [brakes([3.5, 1.54], [5.5, 1.17])],
    },
    line: { signals },
  }));
  const plan = new Plan(scenario.line, consistOf(scenario.vehicle, scenario.train_data));
  // At a crawl the unit must assume about 2 m/s, and so 7 m of build-up alone, with 6 m left beyond its safe front.
  expect(stopAt(plan, plan.routes.up, plan.routes.up.signals[0]).approachKmh).toBe(0);
});

it('a careful driver who has changed ends waits before a loop that says stop', () => {
  const { violations, reached } = verdict({
    line: { signals: [signalAt(800, { direction: 'down', danger_point_m: 760, aspect: 'stop', release: 'loop' })] },
    events: [
      { at_m: 1070, driver: 'stops' }, { at_rest: true, cab: 'none' }, { after_s: 2, cab: 'b', driver: 'careful' },
    ],
    vehicle: { max_speed_kmh: 30 },
  });
  expect([violations, reached.includes('track: loop-announced')]).toEqual([[], true]);
});

it('a descent that the train has left does not count against the curve to the next signal', () => {
  expect(verdict({
    vehicle: {
      length_m: 55, max_speed_kmh: 35, antenna_to_front_m: 0.5, rotating_mass_percent: 0, rack: RACK,
      brake_models: [brakes([3.1, 1.06], [4.6, 0.87])],
    },
    line: {
      gradients: [{ from_m: 0, permille: 0 }, { from_m: 751, permille: -250 }, { from_m: 857, permille: 0 }],
      rack_sections: [{ from_m: 721, to_m: 887, downhill_kmh: 21, uphill_kmh: 40 }],
      signals: [signalAt(1012, { danger_point_m: 1044, approach_kmh: 2, aspect: 'stop' })],
    },
  }).violations).toEqual([]);
});

it('a slide that shows on one axle only does not leave the other trusted', () => {
  // At 11 km/h a step of 20 % in 100 ms is a deceleration that a rack vehicle could make; one of 30 % is not.
  const slide = (percent, sensor) => ({ fault: 'slide', for_s: 10, percent, sensor });
  const results = [0, 0.1, 0.2].map((laterM) => verdict({
    vehicle: { max_speed_kmh: 11.5, cycle_ms: 100, rack: RACK },
    line: { length_m: 600, linking: { tolerance_m: 0 } },
    events: [{ at_m: 300 + laterM, ...slide(20, 1) }, { after_s: 0, ...slide(30, 2) }],
  }));
  expect(results.flatMap(({ violations, exemptions }) => [...violations, ...exemptions])).toEqual([]);
});

it('a restriction in a point section does not brake a careful driver on the unknown gradient', () => {
  expect(verdict({
    vehicle: { max_speed_kmh: 60, brake_models: [brakes([3.1, 1.15], [4.6, 1.02])] },
    line: {
      point_sections: [{ from_m: 900, to_m: 2000, by: 'balises' }],
      temporary_restrictions: [{ from_m: 1350, to_m: 1500, kmh: 20 }],
    },
  }).violations).toEqual([]);
});

it('the end of a loop in a point section sets no limit that the driver is not shown', () => {
  expect(verdict({
    line: {
      point_sections: [{ from_m: 700, to_m: 2000, by: 'magnets' }],
      signals: [signalAt(1000, { danger_point_m: 1150, aspect: 'stop', release: 'loop' })],
    },
    events: [{ at_s: 200, signal: 'A', aspect: 'proceed' }, { at_s: 0, fault: 'wheel-diameter-error', percent: 2 }],
  }).violations).toEqual([]);
});

it('a loop reaches to the end of a group that its signal shares with one for the other direction', () => {
  const down = { name: 'B', at_m: 1001, danger_point_m: 960, direction: 'down' };
  expect(verdict({
    vehicle: { max_speed_kmh: 30, zbms: { loop_timeout_s: 0.4 } },
    line: { signals: [down, signalAt(1000, { release: 'loop' })] },
    start: { at_m: 900, direction: 'down' },
    events: [
      { at_m: 790, driver: 'stops' }, { at_rest: true, cab: 'none' }, { after_s: 2, cab: 'a', driver: 'careful' },
    ],
  }).violations).toEqual([]);
});

it('a heedless driver does not start a train whose cab is left at that moment', () => {
  const { violations, reached } = verdict({
    events: [{ at_m: 300, driver: 'stops' }, { at_rest: true, cab: 'none', driver: 'heedless' }],
  });
  expect([violations, reached.includes('FS > SL')]).toEqual([[], true]);
});

it.each([[1, 10], [2, 11]])('wheel %d, sliding from rest, does not lead after a slide of both', (sensor, kmh) => {
  const slide = { fault: 'slide', percent: 30 };
  expect(verdict({
    vehicle: { max_speed_kmh: kmh },
    line: { length_m: 260, linking: { tolerance_m: 0, spacing_m: 150 } },
    events: [
      { at_m: 125, ...slide, for_s: 2 }, { after_s: 2.5, driver: 'stops' },
      { after_s: 8, ...slide, for_s: 10, sensor, driver: 'careful' },
    ],
  }).violations).toEqual([]);
});

it('a careful driver waits before a shared group that lies well before the signal', () => {
  const down = { name: 'B', at_m: 985, danger_point_m: 940, direction: 'down' };
  const { violations } = verdict({
    vehicle: { antenna_to_front_m: 0.5 },
    line: { signals: [down, signalAt(1000, { aspect: 'stop' })], balises: [{ at_m: 500 }, { at_m: 985, count: 4 }] },
    events: [{ at_s: 300, signal: 'A', aspect: 'proceed' }],
  });
  expect(violations).toEqual([]);
});

it('a careful driver keeps to the rack speed that the unit falls back on after a change of ends', () => {
  expect(verdict({
    vehicle: { length_m: 230, rack: RACK },
    line: {
      rack_sections: [{ from_m: 800, to_m: 1400, downhill_kmh: 16, uphill_kmh: 40 }],
      point_sections: [{ from_m: 0, to_m: 2000, by: 'magnets' }],
    },
    start: { at_m: 1600, direction: 'down' },
    events: [{ at_m: 1280, driver: 'stops' }, { at_rest: true, cab: 'a', driver: 'careful' }],
  }).violations).toEqual([]);
});

it('the approach speed allows for a descent that the rear is only just leaving', () => {
  const withOverlap = (overlapM) => ({
    vehicle: {
      length_m: 260, cycle_ms: 100, brake_models: [brakes([3.6, 0.82], [4.6, 0.83])], rack: brakes([1, 2.3], [1, 1.85]),
    },
    line: {
      gradients: [{ from_m: 0, permille: 0 }, { from_m: 696, permille: -173 }, { from_m: 736, permille: 0 }],
      rack_sections: [{ from_m: 600, to_m: 766, downhill_kmh: 21, uphill_kmh: 25 }],
      signals: [signalAt(1000, { danger_point_m: 1000 + overlapM, aspect: 'stop' })],
    },
  });
  const shortest = Array.from({ length: 8 }, (_, step) => withOverlap(30 + 10 * step))
    .find((keys) => deadEnds(scenarioSchema.parse(scenarioWith(keys))).length === 0);
  expect(shortest).toBeDefined();
  expect(verdict(shortest).violations).toEqual([]);
});

it.each([[700, true], [960, false]])('an order to run on sight, given at %d m, brakes: %s', (at_m, isInTime) => {
  const { violations, exemptions, reached } = verdict({
    line: {
      signals: [signalAt(400), signalAt(1000, { name: 'B' })],
      balises: [100, 400, 800, 1000, 1900].map((atM) => ({ at_m: atM })),
    },
    events: [{ at_m: 500, driver: { hold_kmh: 70 } }, { at_m, signal: 'A', aspect: 'auxiliary' }],
  });
  expect([violations, exemptions]).toEqual([[], ['late-signal']]);
  expect(reached.includes('emergency-brake: ceiling-speed')).toBe(isInTime);
});

it('an unequal slide of both axles from rest is exempt only until their counts differ', () => {
  const slide = (percent, sensor) => ({ fault: 'slide', for_s: 10, percent, sensor });
  const keys = { line: { length_m: 300 }, events: [{ at_s: 0, ...slide(22, 2) }, { at_s: 0, ...slide(30, 1) }] };
  const { violations, exemptions } = verdict(keys);
  expect([violations, exemptions]).toEqual([[], ['hidden-slip']]);
  // 8 pulses of 13 mm at 8 % less 3.2 % are 2.1 m, so a unit that has no doubt after 3 m is not covered.
  const sure = plantedUnit({ after: (output) => output.frontMm > 6000 && (output.frontMaxMm = output.frontMinMm) });
  expect(verdict({ ...keys, max_time_s: 9 }, sure).violations).toEqual(['position ahead']);
});

it('a train that rolls back on the rack may gain what gravity adds until its brake has built up', () => {
  const { violations, reached } = verdict({
    vehicle: { length_m: 12, rack: brakes([1, 3.46], [1, 3.3]) },
    line: {
      length_m: 600,
      gradients: [{ from_m: 0, permille: 0 }, { from_m: 230, permille: 250 }, { from_m: 400, permille: 0 }],
      rack_sections: [{ from_m: 200, to_m: 430, downhill_kmh: 14, uphill_kmh: 14 }],
    },
    events: [{ at_m: 300, driver: 'coasts' }, { after_s: 20, driver: 'careful' }],
  });
  expect([violations, reached.includes('emergency-brake: roll-back')]).toEqual([[], true]);
});

it("a loop's authority reaches far enough for a train that is about to enter a steep rack", () => {
  expect(verdict({
    vehicle: {
      length_m: 100, max_speed_kmh: 35, brake_models: [brakes([3.6, 1.17], [5.6, 1.01])],
      rack: brakes([1.2, 2.88], [1.7, 2.48]),
    },
    line: {
      gradients: [{ from_m: 0, permille: 0 }, { from_m: 560, permille: -237 }, { from_m: 1900, permille: 0 }],
      rack_sections: [{ from_m: 530, to_m: 1930, downhill_kmh: 26.5, uphill_kmh: 25 }],
      signals: [signalAt(500, { danger_point_m: 524, release: 'loop', release_zone_m: 80 })],
    },
  }).violations).toEqual([]);
});

it('a careful driver in SR waits before a group whose stop would leave no room to move', () => {
  const results = [280, 284, 288, 292].map((at_m) => verdict({
    vehicle: { cycle_ms: 100, brake_models: [brakes([2.3, 1.29], [3.2, 1.09])], rack: brakes([0.3, 4], [0.4, 2.9]) },
    line: {
      length_m: 500,
      signals: [signalAt(317, { danger_point_m: 321.7, aspect: 'stop', release: 'loop' })],
      balises: [{ at_m, count: 4 }, { at_m: 314, count: 2 }],
    },
    start: { at_m: 200 },
    events: [{ at_s: 90, signal: 'A', aspect: 'proceed' }],
  }));
  expect(results.flatMap(({ violations }) => violations)).toEqual([]);
});

it('an order to run on sight comes too late for a train that is being braked into the overlap', () => {
  const { violations, exemptions } = verdict({
    line: { signals: [signalAt(1000, { danger_point_m: 1270, aspect: 'stop' })] },
    events: [{ at_s: 0, fault: 'service-brake-fails' }, { at_m: 995, signal: 'A', aspect: 'auxiliary' }],
    driver: 'overlooks-signals',
  });
  expect([violations, exemptions]).toEqual([[], ['late-signal']]);
});

it('a loop is no way on from a signal for which a train may stop short in a long point section', () => {
  const deadEndsFrom = (from_m) => deadEnds(scenarioSchema.parse(scenarioWith({
    line: {
      length_m: 3500,
      signals: [signalAt(3317, { danger_point_m: 3319, release: 'loop' })],
      point_sections: [{ from_m, to_m: 3192, by: 'magnets' }],
    },
  }))).length;
  // Over 3.1 km the interval grows by 125 m, which puts the place of rest before the group that ends the section.
  expect([deadEndsFrom(3100), deadEndsFrom(90)]).toEqual([0, 1]);
});

it('a careful driver approaches a cleared signal no faster than a rack beyond it allows', () => {
  expect(verdict({
    vehicle: { antenna_to_front_m: 7.8, brake_models: [brakes([3.3, 1.5], [4.1, 1.21])], rack: RACK },
    line: {
      signals: [signalAt(1000, { danger_point_m: 1060, aspect: 'stop' })],
      rack_sections: [{ from_m: 1300, to_m: 1400, downhill_kmh: 12, uphill_kmh: 12 }],
    },
    events: [{ at_m: 920, signal: 'A', aspect: 'proceed' }],
  }).violations).toEqual([]);
});

it('an approach speed that a low limit sets is one that a telegram can carry', () => {
  const { line, vehicle, train_data } = scenarioSchema.parse(scenarioWith({
    vehicle: { zbms: { approach_tolerance_kmh: { warning: 2.6, emergency: 4.1 } } },
    line: { signals: [signalAt(1000)], temporary_restrictions: [{ from_m: 990, to_m: 1200, kmh: 10 }] },
  }));
  const plan = new Plan(line, consistOf(vehicle, train_data));
  expect(stopAt(plan, plan.routes.up, plan.routes.up.signals[0]).approachKmh).toBe(5.5);
});

it('a unit that is switched on during an unequal slide takes neither wheel for an upper bound', () => {
  const slide = (percent, sensor) => ({ fault: 'slide', for_s: 10, percent, sensor });
  expect(verdict({
    vehicle: { cycle_ms: 10 },
    events: [
      { at_m: 900, ...slide(11, 2) }, { after_s: 0, ...slide(30, 1) }, { after_s: 3, fault: 'power-loss', for_s: 0.6 },
    ],
  }).violations).toEqual([]);
});
