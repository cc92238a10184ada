// What the odometer works out from the vehicle, and how it compares the wheels and adds up their travel.
import { vehicle } from '../../../assembly/io/configuration';
import { input } from '../../../assembly/io/input';
import { later, over } from '../../../assembly/odometry/arithmetic';
import * as comparison from '../../../assembly/odometry/comparison';
import { OdometerFix } from '../../../assembly/odometry/fix';
import * as hiddenSlip from '../../../assembly/odometry/hidden-slip';
import * as limits from '../../../assembly/odometry/limits';
import { odometer } from '../../../assembly/odometry/odometer';
import { addTravel, forgetTravel, present, recall } from '../../../assembly/odometry/travel';
import { CYCLE_US, expectAll, powerOn, setBrake, startWheel, wheel } from './bench';

const fix = changetype<OdometerFix>(memory.data(offsetof<OdometerFix>(), 8));

function partsOf(one: OdometerFix): i64[] {
  return [one.distanceMm, one.doubtTowardsAMm, one.doubtTowardsBMm];
}

function rates(): i64[] {
  limits.powerOn();
  return [limits.gainMmS2, limits.lossMmS2];
}

describe('what a vehicle can do', () => {
  beforeEach(() => { powerOn(); });

  it('follows from its brakes, its pulses and its cycle', () => {
    // √(2 × 2,585 mm/s² × 10.5 mm) is 233 mm/s. Twice the loss over 30 ms is 155 mm/s, or 4.65 mm.
    expectAll([limits.pulseUm, limits.mostPulses, limits.crawlMmS], [10_001, 2499, 240]);
    expectAll([limits.hiddenStepMmS, limits.slowMmS, odometer.resolutionMm], [155, 4 * 155 + 2 * 240, 30 + 4 + 4]);
  });

  it('is never less than 1 m/s², and the loss never less than the gain', () => {
    setBrake(vehicle.brakeModels(0).emergency, 0, 600_000);
    expectAll(rates(), [1125 + 785, 1500 + 785]);
    vehicle.tractionUmS2 = 4_000_000;
    expectAll(rates(), [4500 + 785, 4500 + 785]);
  });

  it('counts only the steps and models in use', () => {
    vehicle.brakeModels(0).emergency.steps(1).decelerationUmS2 = 5_000_000;
    setBrake(vehicle.brakeModels(1).emergency, 0, 1_600_000);
    expectAll(rates(), [1910, 1800 + 785]);
    vehicle.brakeModelCount = 2;
    expectAll(rates(), [1910, 2400 + 785]);
  });

  it('takes the longer pulse, and rounds the crawl up to tens from 100 mm/s', () => {
    powerOn(100_000);
    expect(limits.crawlMmS).toBe(100);
    // 2 × 2,880 mm/s² × 2.5 mm is the square of 120 mm/s.
    vehicle.wheels(1).pulseNm = 2_000_000;
    setBrake(vehicle.brakeModels(0).emergency, 0, 1_397_000);
    expectAll(rates().concat([limits.pulseUm, limits.crawlMmS]), [1910, 2880, 2001, 120]);
    vehicle.wheels(0).pulseNm = 3_000_000;
    expectAll(rates().concat([limits.pulseUm]), [1910, 2880, 3001]);
  });

  it('is reckoned within 8 ppm, with timers that stop at 100 s', () => {
    expectAll([over(1_000_000, 1_000_000), later(5, 7), later(99_999_999, 2)], [1_000_007, 12, 100_000_000]);
  });
});

/** Cycles in which the first wheel runs `leadUm` more than the second. */
function compare(meanUm: i32, leadUm: i32, cycles: i32 = 1): void {
  const secondUm = meanUm - (leadUm >> 1);
  for (let cycle = 0; cycle < cycles; cycle++) comparison.update(secondUm + leadUm, secondUm);
}

function isApartAfter(meanUm: i32, leadUm: i32): bool {
  comparison.powerOn();
  compare(meanUm, leadUm);
  return comparison.isApart;
}

/** The creep in a metre with a lead of 4 %, after two stretches of 200 m with these leads in each metre. */
function creepAfter(firstLeadUm: i32, secondLeadUm: i32): i32 {
  comparison.powerOn();
  compare(1_000_000, firstLeadUm, 200);
  compare(1_000_000, secondLeadUm, 200);
  compare(1_000_000, 40_000);
  return comparison.creepUm;
}

describe('two wheels', () => {
  beforeEach(() => { powerOn(); });

  it('have a mean that loses no half micrometre', () => {
    comparison.update(1, 0);
    expect(comparison.meanUm).toBe(0);
    comparison.update(1, 0);
    expect(comparison.meanUm).toBe(1);
  });

  it('are apart beyond 1/23 and two pulses, whichever leads and in both directions', () => {
    expectAll([isApartAfter(230_000, 30_002), isApartAfter(230_000, 30_003)], [0, 1]);
    expectAll([isApartAfter(-230_000, -30_002), isApartAfter(-230_000, -30_003)], [0, 1]);
  });

  it('need new evidence for each sign, and count two at most', () => {
    const signs: i64[] = [comparison.quarrel];
    compare(0, 20_004);
    for (let cycle = 0; cycle < 4; cycle++) {
      signs.push(comparison.quarrel);
      compare(0, 20_002);
    }
    expectAll(signs.concat([comparison.quarrel]), [0, 1, 1, 2, 2, 2]);
    comparison.forgetDispute();
    expect(comparison.quarrel).toBe(0);
  });

  it('agree again after 128 pulses', () => {
    expect(comparison.isAgreed()).toBe(true);
    compare(0, 30_000);
    compare(128 * 10_001 - 1, 0);
    expectAll([comparison.isAgreed(), comparison.quarrel], [0, 1]);
    compare(1, 0);
    expectAll([comparison.isAgreed(), comparison.quarrel], [1, 0]);
  });

  it('creep by what exceeds 1/1024 and two pulses', () => {
    compare(1_024_000, -30_000);
    expect(comparison.creepUm).toBe(30_000 - 1000 - 20_002);
    compare(1_024_000, -30_000);
    expect(comparison.creepUm).toBe(30_000 - 1000);
  });

  it('have a lasting difference once two stretches of 200 m show it to 1/1024', () => {
    // In 1/65536 of 3,051 × 65,536 µm, these leads are 2,622, 2,558 and 2,557.
    expectAll([creepAfter(40_000, 40_000), creepAfter(39_024, 40_000)], [0, 0]);
    expectAll([creepAfter(39_020, 40_000), creepAfter(40_000, 39_020)], [40_000 - 976, 40_000 - 976]);
  });

  it('show that difference backwards as well, and not before 400 m', () => {
    compare(1_000_000, 40_000, 200);
    compare(-1_000_000, -40_000, 200);
    expect(comparison.creepUm).toBe(40_000 - 976);
    compare(-1_000_000, -40_000);
    expect(comparison.creepUm).toBe(0);
  });

  it('count a stretch to the micrometre', () => {
    compare(1_000_000, 40_000, 199);
    compare(999_999, 40_000);
    compare(1_000_000, 40_000, 201);
    expect(comparison.creepUm).toBe(40_000 - 976);
    comparison.powerOn();
    compare(1_000_000, 40_000, 399);
    compare(999_999, 40_000);
    compare(1_000_000, 40_000);
    expect(comparison.creepUm).toBe(40_000 - 976);
  });

  it('learn a small difference in the first stretch, and none while they are apart', () => {
    // -64/65536 of a metre is -977 µm; each of the 200 metres has left 2 µm over.
    compare(1_000_000, -978, 200);
    compare(1_000_000, 40_000);
    expect(comparison.creepUm).toBe(40_000 + 977 - 400 - 976 - 20_002);
    comparison.powerOn();
    compare(1_000_000, 100_000, 401);
    expect(comparison.creepUm).toBe(100_000 - 976);
  });
});

describe('the sum of the travel', () => {
  beforeEach(() => { powerOn(); });

  it('starts without a remainder', () => {
    addTravel(CYCLE_US, 48_999, 0, 0);
    expectAll(partsOf(present), [48, 0, 0]);
    addTravel(CYCLE_US, 1, 0, 0);
    expectAll(partsOf(present), [49, 1, 1]);
  });

  it('is recalled in proportion within two cycles, and no further either way', () => {
    addTravel(CYCLE_US, 490_000, 0, 0);
    addTravel(CYCLE_US, 490_000, 0, 0);
    addTravel(CYCLE_US, 980_000, 98_000, 196_000);
    const agesUs = [-5000, 0, 5000, 30_000, 90_000];
    const expected: i64[][] = [[1960, 140, 240], [1960, 140, 240], [1715, 110, 185], [735, 15, 15], [490, 10, 10]];
    for (let index = 0; index < agesUs.length; index++) {
      recall(input.timeUs - agesUs[index], fix);
      expectAll(partsOf(fix), expected[index]);
    }
  });

  it('is recalled in the first cycle, which has no length', () => {
    addTravel(0, 0, 0, 0);
    recall(input.timeUs - 5000, fix);
    expectAll(partsOf(fix), [0, 0, 0]);
  });
});

function doubtFor(heading: i32): i64[] {
  forgetTravel();
  startWheel(10_000);
  wheel.heading = heading;
  wheel.lostMmS = 0;
  hiddenSlip.allowFor(wheel);
  return [present.doubtTowardsAMm, present.doubtTowardsBMm];
}

describe('a slip that may have begun unseen', () => {
  beforeEach(() => { powerOn(); });

  it('adds 3/7 ahead and 3/13 behind, with 2 %, and only once', () => {
    hiddenSlip.watch(10_000, 2280 * 4240, CYCLE_US);
    expectAll(doubtFor(1), [4240, 2280]);
    hiddenSlip.watch(10_000, -2280 * 4240, CYCLE_US);
    expectAll(doubtFor(-1), [2280, 4240]);
    hiddenSlip.watch(10_000, 2279, CYCLE_US);
    expectAll(doubtFor(1), [0, 0]);
    hiddenSlip.forget();
    hiddenSlip.watch(10_000, 2279, CYCLE_US);
    expectAll(doubtFor(1).concat([hiddenSlip.sinceSlowUs]), [0, 0, CYCLE_US]);
  });

  it('covers no more than 10.5 s at the present or a slow speed', () => {
    hiddenSlip.watch(100, 25_000_000, CYCLE_US);
    expectAll(doubtFor(1), [(1100 * 10_500) / 2280, (1100 * 10_500) / 4240]);
  });

  it('is ruled out after more than 10.5 s above a slow speed', () => {
    hiddenSlip.watch(1100, 228_000, 10_500_000);
    expectAll(doubtFor(1), [100, 53]);
    hiddenSlip.watch(1100, 228_000, 1);
    hiddenSlip.watch(1099, 2279, CYCLE_US);
    expectAll(doubtFor(1).concat([hiddenSlip.sinceSlowUs]), [0, 0, 0]);
  });
});
