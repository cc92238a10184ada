// How one wheel is judged by its own history.
import * as hiddenSlip from '../../../assembly/odometry/hidden-slip';
import { FINE_PULSE_NM, expectAll, powerOn, roll, startWheel, wheel } from './bench';

function jumps(fromMmS: i32, toMmS: i32, isSuspect: bool = false): bool {
  startWheel(fromMmS);
  if (isSuspect) wheel.suspect();
  roll(toMmS);
  return !wheel.isSettled;
}

/** Turns at each speed until it has settled there. */
function settleAt(speedsMmS: i32[]): void {
  startWheel(speedsMmS[0]);
  for (let index = 1; index < speedsMmS.length; index++) roll(speedsMmS[index], 3);
}

function ratioAfter(speedsMmS: i32[]): i64[] {
  settleAt(speedsMmS);
  return [wheel.ratio, wheel.jumpCount, wheel.isRatioUnknown];
}

function isWildAfter(speedsMmS: i32[]): bool {
  settleAt(speedsMmS);
  return wheel.isWild;
}

/** After these jumps and so many cycles since the last, on a train that was last slow this long ago. */
function hasOutlasted(speedsMmS: i32[], cycles: i32, sinceSlowUs: i32): bool {
  settleAt(speedsMmS);
  roll(speedsMmS[speedsMmS.length - 1], cycles - 2);
  hiddenSlip.forget();
  hiddenSlip.watch(10_000, 0, sinceSlowUs);
  return wheel.hasOutlastedSlip;
}

describe('a jump of a wheel', () => {
  beforeEach(() => {
    powerOn(FINE_PULSE_NM);
    hiddenSlip.watch(10_000, 0, 10_500_001);
  });

  it('never counts as undone if the first came within 10.5 s of running slowly', () => {
    hiddenSlip.forget();
    hiddenSlip.watch(10_000, 0, 10_500_000);
    settleAt([10_000, 7500]);
    hiddenSlip.watch(10_000, 0, 1);
    roll(10_000, 3);
    expectAll([wheel.ratio, wheel.hasReturned], [1024, 0]);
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
    expectAll([wheel.isSettled, wheel.isTrusted, wheel.hasSteadySlip], [0, 0, 0]);
    roll(7000);
    expectAll([wheel.ratio, wheel.accelerationMmS2], [(1024 * 7000) / (10_000 + 4 * 10), 500]);
    roll(7000);
    expect(wheel.accelerationMmS2).toBe((500 * 50) / 70);
  });

  it('says nothing below twice a slow speed, or against its first sign', () => {
    expectAll(ratioAfter([1639, 1230]), [1024, 1, 1]);
    expectAll(ratioAfter([1640, 1230]), [768, 1, 0]);
    const unknown: i64[] = [];
    const pairs = [[12_000, 8000], [8000, 12_000], [12_000, 10_000], [8000, 10_000], [11_000, 12_000]];
    for (let index = 0; index < pairs.length; index++) {
      startWheel(10_000);
      roll(pairs[index][0]);
      roll(pairs[index][1], 3);
      unknown.push(wheel.isRatioUnknown);
    }
    expectAll(unknown, [1, 1, 1, 0, 0]);
  });

  it('has a ratio from 1/1024 to 8', () => {
    expectAll(ratioAfter([10_000, 5]).concat(ratioAfter([2000, 20_000])), [1, 1, 0, 8192, 1, 0]);
  });

  it('returns if it comes within its error of rolling', () => {
    // Two hidden steps of 7.5 m/s and 8 are 50/1024.
    expectAll(ratioAfter([10_000, 7500, 10_489]).concat(ratioAfter([10_000, 7500, 10_499])), [1024, 0, 0, 1075, 2, 0]);
    expectAll(ratioAfter([10_000, 7500, 9512]).concat(ratioAfter([10_000, 7500, 9511])), [1024, 0, 0, 973, 2, 0]);
  });

  it('returns only if it undoes more than half of the slip', () => {
    expectAll(ratioAfter([10_000, 9415, 9718]).concat(ratioAfter([10_000, 9415, 9709])), [1024, 0, 0, 994, 2, 0]);
  });

  it('is wild if it is more than 30 % and twice its error deep, until a jump upwards', () => {
    // 716/1024 less twice 39/1024.
    expectAll([isWildAfter([10_000, 6231]), isWildAfter([10_000, 6230])], [0, 1]);
    expectAll([isWildAfter([10_000, 1000, 1500]), isWildAfter([10_000, 1000, 500])], [0, 1]);
  });

  it('is wild from its fourth sample, counted anew for each jump', () => {
    const wild: i64[] = [];
    startWheel(10_000);
    for (let jump = 0; jump < 2; jump++) {
      for (let sample = 1; sample <= 4; sample++) {
        roll(10_000 + 800 * jump + 200 * sample);
        wild.push(wheel.isWild);
      }
      roll(10_800 + 800 * jump, 2);
    }
    expectAll(wild, [0, 0, 0, 1, 0, 0, 0, 1]);
  });

  it('is forgotten when the wheel is trusted again', () => {
    settleAt([10_000, 1000]);
    wheel.suspect();
    expectAll([wheel.isWild, wheel.hasSteadySlip], [1, 0]);
    wheel.trust();
    expectAll([wheel.isWild, wheel.hasReturned, wheel.ratio], [0, 1, 1024]);
    wheel.suspect();
    expectAll([wheel.isTrusted, wheel.hasReturned], [0, 0]);
  });

  it('into silence counts as one downwards, and the silence ends with a pulse', () => {
    startWheel(10_000);
    wheel.fallSilent();
    roll(0, 1, 100);
    expect(wheel.isSilent).toBe(true);
    roll(7500, 4);
    expectAll([wheel.isSilent, wheel.hasSteadySlip], [0, 1]);
    roll(10_000);
    expect(wheel.hasSteadySlip).toBe(false);
  });
});

describe('a calm wheel', () => {
  beforeEach(() => { powerOn(FINE_PULSE_NM); });

  it('has outlasted a slip after more than 10.5 s', () => {
    expectAll([hasOutlasted([10_000, 7500], 525, 0), hasOutlasted([10_000, 7500], 526, 0)], [0, 1]);
    wheel.suspect();
    roll(7500, 525);
    expect(wheel.hasOutlastedSlip).toBe(false);
  });

  it('needs 30 s after one jump of over a fifth that began 10.5 s after the train was slow', () => {
    const LONG_US = 90_000_000;
    expectAll([hasOutlasted([10_000, 8007], 1500, LONG_US), hasOutlasted([10_000, 8007], 1501, LONG_US)], [0, 1]);
    expectAll([hasOutlasted([10_000, 8008], 526, LONG_US), hasOutlasted([10_000, 9000, 7500], 526, LONG_US)], [1, 1]);
    expectAll([hasOutlasted([10_000, 7500], 526, 21_020_000), hasOutlasted([10_000, 7500], 526, 21_020_001)], [1, 0]);
  });
});
