// The speed and its bounds. A sample is 10 ms old and the one before it 30 ms, in which the train can gain 19 and
// 57 mm/s, and lose 25 and 77 mm/s. The most that a wheel can turn at also has 1/2048 and 2 mm/s for rounding.
import { Grip } from '../../../assembly/odometry/grip';
import * as speed from '../../../assembly/odometry/speed';
import { FINE_PULSE_NM, expectAll, powerOn, roll, startWheel, wheel } from './bench';

function bounds(): i64[] {
  return [speed.lowMmS, speed.estimateMmS, speed.likelyHighMmS, speed.highMmS];
}

function reckon(elapsedUs: i32): void {
  speed.reckon(wheel, wheel.turningMmS, elapsedUs);
}

function followed(previousMmS: i32, sampleMmS: i32, accelerationMmS2: i32): i64[] {
  startWheel(sampleMmS);
  wheel.previousMmS = previousMmS;
  wheel.accelerationMmS2 = accelerationMmS2;
  speed.follow(wheel);
  speed.holdBounds();
  return bounds();
}

/** Leaves the bounds at 9,923 and 10,063 mm/s, and the wheel suspect at another speed. */
function loseTrust(turningMmS: i32): void {
  followed(10_000, 10_000, 0);
  startWheel(turningMmS);
  wheel.grip = Grip.Suspect;
}

function reckonedWild(turningMmS: i32, elapsedUs: i32): i64[] {
  startWheel(turningMmS);
  wheel.grip = Grip.Silent;
  reckon(elapsedUs);
  return bounds();
}

/** 3 s later, when the bounds alone have opened to 2,167 and 15,794 mm/s. */
function reckonedSlip(turningMmS: i32, ratio: i32): i64[] {
  loseTrust(turningMmS);
  wheel.ratio = ratio;
  wheel.grip = ratio == 1024 ? Grip.Suspect : Grip.Stepped;
  reckon(3_000_000);
  return bounds();
}

/** 0.7 ms later, when the bounds are 9,921 and 10,065 mm/s. */
function estimateBeside(turningMmS: i32): i32 {
  loseTrust(turningMmS);
  reckon(700);
  return speed.estimateMmS;
}

describe('the speed from a trusted wheel', () => {
  beforeEach(() => { powerOn(FINE_PULSE_NM); });

  it('is bounded by both of its last samples', () => {
    expectAll(followed(10_000, 10_000, 0), [10_000 - 77, 10_000, 10_025, 10_000 + 4 + 57 + 2]);
    expectAll(followed(10_000, 10_110, 1000), [9923, 10_120, 10_135, 10_110 + 4 + 19 + 2]);
    expectAll(followed(10_100, 10_000, -1050), [9923, 9989, 10_014, 10_163]);
  });

  it('is carried forward to no less than zero and no more than twice itself', () => {
    expectAll(followed(10_000, 10_000, 20_000), [9923, 10_200, 10_200, 10_200]);
    expectAll(followed(50, 50, 20_000), [0, 100, 109, 109]);
    expectAll(followed(50, 50, -20_000), [0, 0, 25, 109]);
  });

  it('is carried forward for 0.15 s at most, and gains no more than 1.5 crawls and a hidden step', () => {
    startWheel(10_000);
    roll(10_000, 2, 400_000);
    wheel.accelerationMmS2 = 1000;
    speed.follow(wheel);
    expectAll(bounds(), [10_000 - 1551, 10_150, 10_175, 10_000 + 4 + 150 + 155 + 2]);
  });

  it('has an upper bound that spans the other wheel', () => {
    followed(10_000, 10_000, 0);
    startWheel(10_500);
    speed.span(wheel);
    startWheel(9000);
    speed.span(wheel);
    expectAll(bounds(), [9923, 10_000, 10_025, 10_500 + 5 + 19 + 2]);
  });
});

describe('the speed without a trusted wheel', () => {
  beforeEach(() => {
    powerOn(FINE_PULSE_NM);
    followed(10_000, 10_000, 0);
  });

  it('has bounds that open as the train can change, down to rest and up to 540 km/h', () => {
    expectAll(reckonedWild(10_000, 100_000), [9923 - 259, 10_000, 10_255, 10_063 + 191 + 1]);
    expectAll(reckonedWild(10_000, 100_000_000), [0, 10_000, 150_001, 150_001]);
  });

  it('has bounds that take in a wild wheel, but do not go on from it', () => {
    expectAll(reckonedWild(2000, 0), [2000, 10_000, 10_064, 10_064]);
    expectAll(reckonedWild(20_000, 0), [9923, 10_000, 20_030, 20_030]);
    expectAll(reckonedWild(10_000, 0), [9923, 10_000, 10_064, 10_064]);
  });

  it('is within 30 % of a settled wheel, and goes on from there', () => {
    const lowMmS = (9975 * 1024) / 1332;
    const highMmS = (10_025 * 1024) / 716 + 1;
    expectAll(reckonedSlip(10_000, 1024), [lowMmS, 10_000, highMmS, highMmS]);
    expectAll(reckonedWild(10_000, 0), [lowMmS, 10_000, highMmS + 1, highMmS + 1]);
  });

  it('is no lower than a sliding wheel, and allows for a slide that was measured deeper', () => {
    // A ceiling takes the measured speed and one hidden step.
    expectAll(reckonedSlip(7500, 768), [7475, 10_000, 10_000 + 155, (7524 * 1024) / 716 + 1]);
    expectAll(reckonedSlip(7500, 600), [7475, 12_800, 12_841, (7524 * 1024) / 600 + 1]);
  });

  it('is no higher than a slipping wheel, and allows for a slip that was measured higher', () => {
    expectAll(reckonedSlip(12_500, 1280), [(12_475 * 1024) / 1332, 10_000, 12_528, 12_528]);
    expectAll(reckonedSlip(12_500, 1400), [(12_475 * 1024) / 1400, (12_500 * 1024) / 1400, 12_528, 12_528]);
  });

  it('has a lower bound of zero beside a wheel that may have stopped', () => {
    loseTrust(20);
    wheel.ratio = 768;
    wheel.grip = Grip.Stepped;
    reckon(5_000_000);
    expect(speed.lowMmS).toBe(0);
  });

  it('takes nothing from a wheel below 2/3 or above 7/5 of its bounds, or in a jump', () => {
    expectAll([estimateBeside(6614 - 24), estimateBeside(6589)], [6590, 10_000]);
    expectAll([estimateBeside(14_091 + 25), estimateBeside(14_117)], [14_116, 10_000]);
    loseTrust(10_000);
    roll(9000);
    reckon(700);
    expectAll(bounds(), [9000, 10_000, 10_065, 10_065]);
  });
});
