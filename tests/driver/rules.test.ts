// The driving rules of docs/driver.md, and that the driver knows no more than they say.
import { describe, expect, it } from 'vitest';
import { parseScenario } from '../../host/input/load.js';
import { carefulHabits, MOST_CAREFUL } from '../../host/simulator/driver/habits.js';
import { RuleOfThumb } from '../../host/simulator/driver/rule-of-thumb.js';
import { Random } from '../../host/base/random.js';
import { Simulation } from '../../host/simulator/simulation.js';
import { systemFor } from '../../host/systems/index.js';
import { NodeTarget } from '../../host/targets/node.js';

const brake = (build_up_s, deceleration_ms2) => ({ build_up_s, deceleration_ms2 });
const VEHICLE = {
  length_m: 50, max_speed_kmh: 72, cycle_ms: 100, rotating_mass_percent: 0,
  brake_models: [{ emergency: brake(1.5, 1.2), service: brake(2, 1) }],
  rack: { emergency: brake(0.8, 3), service: brake(1, 2.5) },
};
const UNEQUIPPED = [{ from_m: 0, to_m: 3000, by: 'nothing' }];

/** The whole run, with the true speed and the regime switch at each place. */
function run({ line = {}, ...rest } = {}) {
  const scenario = parseScenario({ vehicle: VEHICLE, line: { length_m: 3000, ...line }, max_time_s: 900, ...rest });
  const system = systemFor(scenario);
  const simulation = new Simulation(scenario, system, new NodeTarget(system.product));
  const { train, events } = simulation.world;
  const samples = [];
  while (!simulation.ending) {
    simulation.cycle();
    const { timeS } = simulation.world;
    samples.push({ timeS, atM: train.frontM, kmh: train.speedMs * 3.6, isRack: train.isInRackRegime });
  }
  const count = (...kinds) => events.filter(({ event }) => kinds.includes(event)).length;
  return {
    samples, events, endM: train.frontM, warnings: count('warning'), brakes: count('service-brake', 'emergency-brake'),
    at: (atM) => samples.find((sample) => sample.atM >= atM),
    slowsAt: (fromM) => samples.find(({ atM, kmh }, index) => atM > fromM && kmh < samples[index - 1].kmh - 0.05),
  };
}

describe('the rule of thumb', () => {
  const sheet = { decelerationMs2: 1, buildUpS: 2 };
  const train = { lengthM: 50, maxSpeedKmh: 72, adhesion: sheet, rack: sheet, gravityMs2: 0.01, shutOffGainMs: 0 };
  const rule = (permille) =>
    new RuleOfThumb(train, [{ fromM: -Infinity, toM: Infinity, permille, isRack: false }], MOST_CAREFUL);

  // From 20 m/s on the level: 1.35 × (2 s × 20 + 20² / 2) + 6 s × 20. On the descent: 21 m/s after 2 s, and 0.5 m/s².
  it.each([
    [0, 444], [30, 444], [-50, 1.35 * (2 * 21 + 21 ** 2) + 120],
  ])('on %i per mille needs %d m', (permille, neededM) => {
    expect(rule(permille).brakingM(0, 20)).toBeCloseTo(neededM);
    expect(rule(permille).speedMs(-neededM, 0, 0)).toBeCloseTo(20);
  });

  it('never begins sooner than for the driver whom the distant signals are placed for', () => {
    const random = new Random(1);
    const slopes = [{ fromM: -Infinity, toM: Infinity, permille: 0, isRack: false }];
    const distancesM = Array.from({ length: 200 }, () =>
      new RuleOfThumb(train, slopes, carefulHabits(random)).brakingM(0, 20));
    expect(Math.max(...distancesM)).toBeLessThanOrEqual(444);
    expect(Math.max(...distancesM) - Math.min(...distancesM)).toBeGreaterThan(40);
  });
});

describe('signals', () => {
  // Its distant signal stands at about 1,530 m.
  const falling = (at_m, line = { point_sections: UNEQUIPPED }, more = {}) => run({
    line: { signals: [{ name: 'A', at_m: 2000 }], ...line }, events: [{ at_m, signal: 'A', aspect: 'stop' }], ...more,
  });

  it.each(['zbms', 'etcs', 'scmt', 'ssc'])('%s: he stops 10 to 12 m before one, unwarned', (system) => {
    const { endM, warnings, brakes } = falling(0, {}, { system });
    expect([warnings, brakes]).toEqual([0, 0]);
    expect(endM).toBeGreaterThan(1987.5);
    expect(endM).toBeLessThan(1990.5);
  });

  it('he brakes in good time for one that falls before he has passed its distant signal', () => {
    expect(falling(1450).slowsAt(1000).atM).toBeLessThan(1650);
  });

  it('he sees one that falls behind its distant signal only from 300 m, and needs 0.6 to 1 s to react', () => {
    const { at, slowsAt } = falling(1560);
    const delayS = slowsAt(1000).timeS - at(1700).timeS;
    expect(delayS).toBeGreaterThanOrEqual(0.6);
    expect(delayS).toBeLessThan(1.7);
  });

  it('he remembers the distant signal, and goes on braking until he sees that the main one has cleared', () => {
    const { at } = run({
      line: { signals: [{ name: 'A', at_m: 2000, aspect: 'stop' }], point_sections: UNEQUIPPED },
      events: [{ at_m: 1560, signal: 'A', aspect: 'proceed' }],
    });
    expect([at(1700).kmh < 65, at(1900).kmh > 68]).toEqual([true, true]);
  });

  it('he answers the warning for a stop that the unit knows of and he does not, before it brakes', () => {
    const { warnings, brakes, endM } = run({
      line: {
        signals: [{ name: 'A', at_m: 2000, danger_point_m: 2150, aspect: 'stop' }],
        balises: [100, 1000, 1994, 2600].map((at_m) => ({ at_m })),
      },
      events: [{ at_m: 1100, signal: 'A', aspect: 'proceed' }],
    });
    expect([warnings, brakes, endM >= 3000]).toEqual([1, 0, true]);
  });
});

it('he drives the same wherever the balises lie, as long as the display shows the same', () => {
  const line = { speed_limits: [{ from_m: 0, kmh: 70 }, { from_m: 1500, kmh: 30 }, { from_m: 2000, kmh: 60 }] };
  const [dense, sparse] = [200, 700].map((stepM) => run({
    line: { ...line, balises: Array.from({ length: 2900 / stepM }, (_, group) => ({ at_m: 100 + group * stepM })) },
  }));
  expect(sparse.samples).toEqual(dense.samples);
  expect([dense.at(1450).kmh < 30.5, dense.at(2095).kmh < 30, dense.at(2300).kmh > 55]).toEqual([true, true, true]);
});

it.each(['zbms', 'etcs', 'scmt', 'ssc'])('%s: he changes ends and drives back unbraked', (system) => {
  const { brakes, endM } = run({
    system,
    events: [
      { at_m: 500, driver: 'stops' }, { at_rest: true, cab: 'none' }, { after_s: 2, cab: 'b', driver: 'careful' },
    ],
  });
  expect([brakes, endM <= 0]).toEqual([0, true]);
});

it('a seed gives the same run again, and another seed another', () => {
  const [first, again, other] = [1, 1, 2].map((seed) => run({ seed, line: { length_m: 800 } }).samples);
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});

it('with the unit isolated he changes over by the boards of a rack', () => {
  const { at } = run({
    line: { length_m: 1200, rack_sections: [{ from_m: 500, to_m: 700, downhill_kmh: 20 }] },
    events: [{ at_m: 200, isolation: true }],
  });
  expect([470, 500, 750, 790].map((atM) => at(atM).isRack)).toEqual([false, true, true, false]);
});

it('in SH he stops before the end of the shunting area', () => {
  const { endM, brakes } = run({
    line: { shunting_limits: [{ at_m: 500 }] },
    events: [{ at_m: 150, driver: 'stops' }, { at_rest: true, press: 'shunting', driver: 'careful' }],
  });
  expect([brakes, endM > 480, endM < 500]).toEqual([0, true, true]);
});

it('he is told of a work site that is imposed, and of one that is lifted', () => {
  const site = (name, from_m, in_force) => ({ name, from_m, to_m: from_m + 100, kmh: 20, in_force });
  const { at, brakes } = run({
    line: { temporary_restrictions: [site('New', 1200, false), site('Old', 2400, true)] },
    events: [{ at_s: 5, restriction: 'New', in_force: true }, { at_s: 5, restriction: 'Old', in_force: false }],
  });
  expect([brakes, at(1250).kmh < 20, at(2450).kmh > 68]).toEqual([0, true, true]);
});
