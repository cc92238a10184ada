// How one wheel is judged by its own history.
import { Grip } from '../../../assembly/odometry/grip';
import * as hiddenSlip from '../../../assembly/odometry/hidden-slip';
import { FINE_PULSE_NM, expectAll, powerOn, roll, startWheel, wheel } from './bench';

function jumps(fromMmS: i32, toMmS: i32, isSuspect: bool = false): bool {
  startWheel(fromMmS);
  if (isSuspect) wheel.become(Grip.Suspect);
  roll(toMmS);
  return !wheel.isSettled;
}

/** Turns at each speed until it has settled there. */
function settleAt(speedsMmS: i32[]): void {
  startWheel(speedsMmS[0]);
  for (let index = 1; index < speedsMmS.length; index++) roll(speedsMmS[index], 3);
}

/** Zero unless it is `Stepped`. */
function ratioAfter(speedsMmS: i32[]): i32 {
  settleAt(speedsMmS);
  return wheel.grip == Grip.Stepped ? wheel.ratio : 0;
}

function isWildAfter(speedsMmS: i32[]): bool {
  settleAt(speedsMmS);
  return wheel.isWild;
}

/** After these jumps and so many cycles since the last was measured, on a train that was last slow this long ago. */
function hasOutlasted(speedsMmS: i32[], cycles: i32, sinceSlowUs: i32): bool {
  settleAt(speedsMmS);
  roll(speedsMmS[speedsMmS.length - 1], cycles);
  hiddenSlip.forget();
  hiddenSlip.watch(10_000, 0, sinceSlowUs);
  return wheel.outlastsSlipWithin(0);
}

describe('a jump of a wheel', () => {
  beforeEach(() => {
    powerOn(FINE_PULSE_NM);
    hiddenSlip.watch(10_000, 0, 60_000_000);
  });

  it('never counts as undone if the first came within 10.5 s of running slowly', () => {
    hiddenSlip.forget();
    // The way back is measured 60 ms after the first.
    hiddenSlip.watch(10_000, 0, 10_560_000);
    expect(ratioAfter([10_000, 7500, 10_000])).toBe(0);
    hiddenSlip.watch(10_000, 0, 1);
    expect(ratioAfter([10_000, 7500, 10_000])).toBe(1024);
  });

  it('is a change beyond gain or loss, 1/256 and 4 mm/s', () => {
    expectAll([jumps(10_000, 10_000 + 38 + 39 + 4), jumps(10_000, 10_082)], [0, 1]);
    expectAll([jumps(10_000, 10_000 - 51 - 38 - 4), jumps(10_000, 9906)], [0, 1]);
  });

  it('is beyond 4/3 of the loss when the wheel is suspect, or below two crawls', () => {
    expectAll([jumps(10_000, 10_000 + 68 + 39 + 4, true), jumps(10_000, 10_112, true)], [0, 1]);
    expectAll([jumps(127, 199), jumps(128, 200)], [0, 1]);
  });

  it('is none within a crawl', () => {
    expectAll([jumps(10, 100), jumps(10, 101), jumps(101, 10)], [0, 1, 1]);
  });

  it('is measured against the speed that the smoothed acceleration would have given', () => {
    startWheel(10_000);
    // 1,750 mm/s² for 20 ms out of 70.
    roll(10_035);
    roll(0, 1, 0);
    expect(wheel.accelerationMmS2).toBe(500);
    roll(7000, 2);
    expectAll([wheel.isSettled, wheel.grip], [0, Grip.Stepped]);
    roll(7000);
    expectAll([wheel.ratio, wheel.accelerationMmS2], [(1024 * 7000) / (10_000 + 4 * 10), 500]);
    roll(7000);
    expect(wheel.accelerationMmS2).toBe((500 * 50) / 70);
  });

  it('says nothing below twice a slow speed, or if it turns round', () => {
    expectAll([ratioAfter([1639, 1230]), ratioAfter([1640, 1230])], [0, 768]);
    const pairs = [[12_000, 8000], [8000, 12_000], [8000, 10_000], [11_000, 12_000]];
    for (let index = 0; index < pairs.length; index++) {
      startWheel(10_000);
      roll(pairs[index][0]);
      roll(pairs[index][1], 3);
      expect(wheel.grip).toBe(index == 3 ? Grip.Stepped : Grip.Suspect);
    }
  });

  it('has a ratio from 1/1024 to 8', () => {
    expect(ratioAfter([2000, 20_000])).toBe(8192);
    settleAt([10_000, 5]);
    expectAll([wheel.ratio, wheel.grip], [1, Grip.Locked]);
  });

  it('returns if it comes within its error of rolling, and is otherwise suspect', () => {
    // Two hidden steps of 7.5 m/s and 8 are 50/1024.
    expectAll([ratioAfter([10_000, 7500, 10_489]), ratioAfter([10_000, 7500, 10_499])], [1024, 0]);
    expectAll([ratioAfter([10_000, 7500, 9512]), ratioAfter([10_000, 7500, 9511])], [1024, 0]);
  });

  it('returns only if it undoes more than half of the slip', () => {
    expectAll([ratioAfter([10_000, 9415, 9718]), ratioAfter([10_000, 9415, 9709])], [1024, 0]);
  });

  it('is wild if it is more than 30 % and twice its error deep, until a jump upwards', () => {
    // 716/1024 less twice 39/1024.
    expectAll([isWildAfter([10_000, 6231]), isWildAfter([10_000, 6230])], [0, 1]);
    expectAll([isWildAfter([10_000, 1000, 1500]), isWildAfter([10_000, 1000, 500])], [0, 1]);
  });

  it('into silence ends with a pulse, and leaves the wheel suspect', () => {
    startWheel(10_000);
    roll(0);
    roll(0, 1, 100);
    expect(wheel.grip).toBe(Grip.Silent);
    roll(7500, 5);
    expect(wheel.grip).toBe(Grip.Suspect);
  });
});

describe('a calm wheel', () => {
  beforeEach(() => { powerOn(FINE_PULSE_NM); });

  it('has outlasted a slip after more than 10.5 s', () => {
    expectAll([hasOutlasted([10_000, 7500], 525, 0), hasOutlasted([10_000, 7500], 526, 0)], [0, 1]);
    wheel.become(Grip.Suspect);
    roll(7500, 525);
    expect(wheel.outlastsSlipWithin(0)).toBe(false);
  });

  it('needs 30 s after one jump of over a fifth that began 10.5 s after the train was slow', () => {
    const LONG_US = 90_000_000;
    expectAll([hasOutlasted([10_000, 8007], 1500, LONG_US), hasOutlasted([10_000, 8007], 1501, LONG_US)], [0, 1]);
    expectAll([hasOutlasted([10_000, 8008], 526, LONG_US), hasOutlasted([10_000, 9000, 7500], 526, LONG_US)], [1, 1]);
    expectAll([hasOutlasted([10_000, 7500], 526, 21_020_000), hasOutlasted([10_000, 7500], 526, 21_020_001)], [1, 0]);
  });
});
