import { WheelReading } from '../../assembly/generated/frames';
import { vehicle } from '../../assembly/io/configuration';
import { input } from '../../assembly/io/input';
import { zero } from '../../assembly/io/memory';
import { over } from '../../assembly/odometry/arithmetic';
import * as comparison from '../../assembly/odometry/comparison';
import * as effort from '../../assembly/odometry/effort';
import { OdometerFix } from '../../assembly/odometry/fix';
import { Grip, ROLLING } from '../../assembly/odometry/grip';
import * as hiddenSlip from '../../assembly/odometry/hidden-slip';
import * as limits from '../../assembly/odometry/limits';
import { addTravel, forgetTravel, present, recall } from '../../assembly/odometry/travel';
import { Wheel } from '../../assembly/odometry/wheel';

const CYCLE_US = 20_000;
const PULSE_NM = 10_000_000;

const wheel = changetype<Wheel>(memory.data(offsetof<Wheel>()));
const reading = changetype<WheelReading>(memory.data(8));
const fix = changetype<OdometerFix>(memory.data(offsetof<OdometerFix>(), 8));

/** One cycle with that many pulses of 1 cm, the last of them this long before the frame. */
function turn(pulses: i32, edgeAgeUs: i32 = 0, cycles: i32 = 1): void {
  for (let cycle = 0; cycle < cycles; cycle++) {
    input.timeUs += CYCLE_US;
    reading.count += pulses;
    if (pulses != 0) reading.edgeUs = input.timeUs - edgeAgeUs;
    wheel.update(reading, CYCLE_US);
  }
}

beforeEach(() => {
  vehicle.cycleUs = CYCLE_US;
  vehicle.tractionUmS2 = 1_200_000;
  vehicle.brakeModelCount = 1;
  vehicle.hasRack = 0;
  vehicle.brakeModels(0).service.stepCount = 2;
  vehicle.brakeModels(0).service.steps(1).decelerationUmS2 = 1_400_000;
  vehicle.rackBrakes.emergency.stepCount = 1;
  vehicle.rackBrakes.emergency.steps(0).decelerationUmS2 = 3_000_000;
  vehicle.wheels(0).pulseNm = PULSE_NM;
  vehicle.wheels(1).pulseNm = PULSE_NM;
  limits.powerOn();
  effort.powerOn();
  effort.update(0);
  comparison.powerOn();
  forgetTravel();
  // Clock and counter both wrap within three cycles.
  input.timeUs = -50_000;
  reading.count = -60;
  zero(wheel);
  wheel.start(reading, PULSE_NM);
});

describe('the limits of motion', () => {
  it('add margins and 80 per mille to traction and to the strongest brake step', () => {
    expect(limits.gainMmS2).toBe(1350 + 785);
    expect(limits.lossMmS2).toBe(2100 + 785);
  });

  it('take in the rack brakes and 250 per mille on a rack vehicle', () => {
    vehicle.hasRack = 1;
    limits.powerOn();
    expect(limits.gainMmS2).toBe(1350 + 2453);
    expect(limits.lossMmS2).toBe(4500 + 2453);
  });

  it('are applied over a time without overflow', () => {
    expect(over(2000, 30_000)).toBe(60);
    expect(over(150_000_000, 150_000) / 1000).toBe(22_500);
  });
});

describe('a wheel', () => {
  it('measures speed from edge to edge, not from frame to frame', () => {
    turn(40, 0, 3);
    expect(wheel.sampleMmS).toBe(20_000);
    turn(39, 500);
    expect(wheel.sampleMmS).toBe(20_000);
    expect(wheel.stepUm).toBe(390_000);
    expect(wheel.isTrusted).toBe(true);
  });

  it('is at rest while it trembles across one edge', () => {
    turn(1);
    for (let round = 0; round < 20; round++) {
      turn(-1);
      turn(1);
    }
    expect(wheel.isAtRest).toBe(true);
  });

  it('passes the hardest possible braking, and not more', () => {
    turn(40, 0, 3);
    // 0.4 m in 20.13 ms is 129 mm/s less. Braking explains 57 and the allowance 81.
    input.timeUs += 130;
    reading.count += 40;
    reading.edgeUs = input.timeUs += CYCLE_US;
    wheel.update(reading, CYCLE_US + 130);
    expect(wheel.isTrusted).toBe(true);
    turn(39);
    expect(wheel.isTrusted).toBe(false);
  });

  it('measures a slide, and knows when it has ended', () => {
    // Long after the start, when the first jump cannot be the end of an earlier slip.
    hiddenSlip.watch(20_000, 0, 60_000_000);
    turn(40, 0, 4);
    turn(30, 0, 3);
    expect(wheel.grip).toBe(Grip.Stepped);
    expect(wheel.ratio).toBe((ROLLING * 3) / 4);
    turn(40, 0, 3);
    expect(wheel.ratio).toBe(ROLLING);
  });

  it('is wild when it slides by half, or falls silent at speed', () => {
    turn(40, 0, 4);
    turn(20, 0, 3);
    expect(wheel.grip).toBe(Grip.Locked);
    turn(0);
    expect(wheel.grip).toBe(Grip.Silent);
  });
});

describe('the comparison of the wheels', () => {
  it('accepts 2 % each way, and not 3 %', () => {
    for (let cycle = 0; cycle < 100; cycle++) comparison.update(408_000, 392_000);
    expect(comparison.isAgreed()).toBe(true);
    for (let cycle = 0; cycle < 4; cycle++) comparison.update(412_000, 388_000);
    expect(comparison.isAgreed()).toBe(false);
  });
});

describe('the travel', () => {
  it('carries what is less than a millimetre', () => {
    for (let cycle = 0; cycle < 1000; cycle++) addTravel(CYCLE_US, -490, 0, 49);
    expect(present.distanceMm).toBe(-490);
    expect(present.doubtTowardsAMm).toBe(10);
    expect(present.doubtTowardsBMm).toBe(10 + 50);
  });

  it('is recalled across cycles of unequal length', () => {
    addTravel(10_000, 980_000, 0, 0);
    addTravel(30_000, 490_000, 0, 0);
    recall(input.timeUs - 35_000, fix);
    expect(fix.distanceMm).toBe(490);
    expect(fix.doubtTowardsAMm).toBe(10);
  });
});
