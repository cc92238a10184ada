// The whole odometer cycle by cycle. Its resolution is 8 mm, or 38 mm with pulses of 1 cm.
import { Reason } from '../../../assembly/generated/events';
import { first, leadingWheel, second } from '../../../assembly/odometry/axles';
import * as comparison from '../../../assembly/odometry/comparison';
import { Grip } from '../../../assembly/odometry/grip';
import { odometer } from '../../../assembly/odometry/odometer';
import * as speed from '../../../assembly/odometry/speed';
import { forgetTravel, present } from '../../../assembly/odometry/travel';
import { CENTIMETRE_NM, FINE_PULSE_NM, expectAll, grips, news, powerOn, run, trust } from './bench';

/** Runs at 10 m/s for so long that no slip can be left from the start. */
function cruise(heading: i32 = 1): void {
  powerOn(FINE_PULSE_NM);
  run(heading * 10_000, heading * 10_000, 530);
  forgetTravel();
}

function travel(): i64[] {
  return [present.distanceMm, present.doubtTowardsAMm, present.doubtTowardsBMm];
}

describe('the odometer from power-on', () => {
  it('doubts only the diameter, and gives its speeds', () => {
    powerOn(FINE_PULSE_NM);
    run(-4900, -4900, 10);
    expectAll(travel().concat([odometer.direction, odometer.speedMmS]), [-980, 20, 20, -1, 4900]);
    // 57 mm/s in 30 ms and 4 for rounding; then 1/49 and 1 more.
    expectAll([odometer.highSpeedMmS, odometer.maxSpeedMmS], [4925, 4961 + 101 + 1]);
    expectAll(news().concat([odometer.hasFailedSensor, odometer.isSlipping]), [0, 0]);
  });

  it('stands only when both wheels do, and then gives no speed', () => {
    powerOn(CENTIMETRE_NM);
    run(0, 1);
    run(0, 0, 34);
    expect(odometer.isStandstill).toBe(false);
    run(1, 0);
    run(0, 0, 34);
    expect(odometer.isStandstill).toBe(false);
    run(0, 0);
    expectAll([odometer.isStandstill, odometer.maxSpeedMmS, odometer.direction], [1, 0, 0]);
  });

  it('takes the mean distance, half the creep as doubt, and the faster wheel for the speed', () => {
    powerOn(FINE_PULSE_NM);
    run(10_000, 10_200, 980);
    // Each cycle differs by 4,000 µm, of which 197 are allowed; half the rest is rounded up to 1,902.
    expectAll(travel().concat([odometer.speedMmS]), [197_960, 4040 + 1901, 4040 + 1901, 10_200]);
    run(10_050, 10_120);
    expect(leadingWheel() == second).toBe(true);
    run(10_100, 10_100);
    expect(leadingWheel() == second).toBe(true);
    run(10_101, 10_100);
    expect(leadingWheel() == first).toBe(true);
  });
});

describe('the odometer with one wheel that jumps', () => {
  beforeEach(() => { cruise(); });

  it('follows the other at the price of its resolution, and reports the slip until 1 s after it', () => {
    run(12_000, 10_000, 49);
    expectAll(travel().concat(news()), [9800, 200 + 8, 200 + 8, Reason.SlipBegan, 0]);
    run(10_000, 10_000, 2);
    expectAll(trust(), [0, 1]);
    run(10_000, 10_000, 49);
    run(9999, 9999, 1, 19_999);
    expectAll(trust().concat(news()), [1, 1]);
    run(10_000, 10_000);
    expectAll(news(), [Reason.SlipEnded, 0]);
  });

  it('does not trust it again within 10.5 s merely because its slip is small', () => {
    run(10_000, 10_300, 528);
    expectAll(trust().concat([odometer.isSlipping]), [1, 0, 1]);
    run(10_000, 10_300);
    expectAll(trust(), [1, 1]);
  });

  it('names it after more than 15 s at odds, and then calls it no slip', () => {
    run(10_000, 12_000, 750);
    expectAll(news(), [Reason.SlipBegan, 0]);
    run(10_000, 12_000);
    expectAll(news(), [Reason.SensorFailed, 1]);
    run(10_000, 12_000, 60);
    expectAll(news(), [Reason.SlipEnded, 0]);
  });

  it('counts those 15 s anew once the wheels have agreed', () => {
    run(10_000, 12_000, 500);
    run(10_000, 10_000, 10);
    run(10_000, 12_000, 750);
    expect(odometer.hasFailedSensor).toBe(false);
  });

  it('names a silent one after more than 2 s, as no slip', () => {
    run(0, 10_000, 100);
    expectAll(news(), []);
    run(0, 10_000);
    expectAll(news(), [Reason.SensorFailed, 0]);
  });

  it('does not name it for a short silence after a long slip', () => {
    run(12_000, 10_000, 200);
    run(0, 10_000, 100);
    expect(odometer.hasFailedSensor).toBe(false);
  });
});

describe('the odometer at a crawl', () => {
  beforeEach(() => { powerOn(CENTIMETRE_NM); });

  it('takes a wheel for silent when the other has run more than three pulses, backwards too', () => {
    for (let pulse = 1; pulse <= 4; pulse++) {
      expectAll(trust(), [1, 1]);
      run(0, -1, 1, 100_000);
    }
    expectAll(grips(), [Grip.Silent, Grip.Rolling]);
  });

  it('counts the 2 s of a dead sensor only while the other turns, and keeps it untrusted at rest', () => {
    run(0, 1, 4, 100_000);
    run(0, 0, 200, 100_000);
    expectAll(trust().concat([odometer.hasFailedSensor, odometer.isStandstill]), [0, 1, 0, 1]);
    run(0, 1, 13, 100_000);
    expect(odometer.hasFailedSensor).toBe(false);
    run(0, 1, 1, 100_000);
    expect(odometer.hasFailedSensor).toBe(true);
  });

  it('lets a suspect wheel rest without a slip, and trusts it after 10.5 s', () => {
    first.become(Grip.Stepped);
    second.become(Grip.Ramping);
    run(0, 0, 1, 100_000);
    expectAll(news().concat(grips()).concat([odometer.isStandstill]), [Grip.Suspect, Grip.Suspect, 1]);
    run(0, 0, 104, 100_000);
    expectAll(trust().concat(travel()), [0, 0, 0, 38, 38]);
    run(0, 0, 1, 100_000);
    expectAll(trust(), [1, 1]);
  });
});

describe('the odometer with wheels that differ without a jump', () => {
  beforeEach(() => { powerOn(FINE_PULSE_NM); });

  it('suspects both at the second sign, and names the slower after 10.5 s', () => {
    run(10_000, 9000);
    expectAll(trust(), [1, 1]);
    run(10_000, 9000, 526);
    expectAll(trust().concat(news()), [0, 0, Reason.SlipBegan, 0]);
    run(10_000, 9000);
    expectAll(trust().concat(news()), [1, 1]);
    run(10_000, 9000);
    expectAll(trust().concat(news()), [1, 1, Reason.SensorFailed, 1]);
    powerOn(FINE_PULSE_NM);
    run(9000, 10_000, 530);
    expectAll(news(), [Reason.SlipBegan, 0, Reason.SensorFailed, 0]);
  });

  it('takes it for a slip again if they have agreed meanwhile, and never once a sensor has failed', () => {
    run(10_000, 9500, 527);
    for (let pulses = 9550; pulses <= 10_000; pulses += 50) run(10_000, pulses);
    run(10_000, 10_000, 5);
    expect(comparison.isAgreed()).toBe(true);
    for (let pulses = 9950; pulses >= 9400; pulses -= 50) run(10_000, pulses);
    expectAll(trust().concat([odometer.hasFailedSensor]), [0, 0, 0]);
    powerOn(FINE_PULSE_NM);
    first.fail();
    run(10_000, 9000, 5);
    expectAll(trust(), [1, 1]);
  });
});

describe('the odometer with both wheels untrusted', () => {
  it('adds the gap to each bound as doubt on its own side, in both directions', () => {
    for (let heading = -1; heading <= 1; heading += 2) {
      cruise(heading);
      run(heading * 7500, heading * 7500, 100);
      forgetTravel();
      run(heading * 7500, heading * 7500, 49);
      // 10 m/s, between 7,475 and 10,761 mm/s, for 0.98 s and with 1/49. Beyond 10,155 mm/s, 13 mm a cycle.
      const ahead = 200 + 155 + 49 * 13;
      const behind = 200 + 2525;
      expectAll(travel(), heading > 0 ? [9800, ahead, behind] : [-9800, behind, ahead]);
    }
  });

  it('keeps its lower bound after a jump, but not after a dispute', () => {
    cruise();
    run(12_000, 12_000, 3);
    expect(speed.lowMmS).toBe(9923 - 156);
    powerOn(FINE_PULSE_NM);
    run(10_000, 9000, 5);
    expect(speed.lowMmS).toBe((9975 * 1024) / 1332);
  });

  it('changes to the faster only for a lead of more than an eighth, and at once away from a wild one', () => {
    cruise();
    run(8000, 9000, 3);
    expect(leadingWheel() == first).toBe(true);
    run(8000, 9001);
    expect(leadingWheel() == second).toBe(true);
    second.grip = Grip.Silent;
    expect(leadingWheel() == first).toBe(true);
    first.grip = Grip.Silent;
    expect(leadingWheel() == second).toBe(true);
  });

  it('trusts each again when it has jumped back', () => {
    cruise();
    run(7500, 8000, 50);
    run(10_000, 8000, 2);
    expectAll(trust(), [0, 0]);
    run(10_000, 8000);
    expectAll(trust(), [1, 0]);
  });

  it('trusts one after 10.5 s of calm, unless it is wild', () => {
    cruise();
    run(9000, 3000, 528);
    expectAll(trust(), [0, 0]);
    run(9000, 3000);
    expectAll(trust(), [1, 0]);
  });

  it('reports two silent wheels as a slip, and reckons with 0.15 s at most in one cycle', () => {
    cruise();
    run(0, 0, 1, 300_000);
    expectAll(news().concat([speed.highMmS]), [Reason.SlipBegan, 0, 10_063 + 286 + 1]);
    cruise();
    run(0, 0, 525);
    expect(odometer.isLost).toBe(false);
  });

  it('is lost after more than 10.5 s with no wheel that bounds the speed, and never at rest', () => {
    cruise();
    run(0, 0, 100);
    run(7500, 7500, 10);
    run(0, 0, 525);
    expectAll([odometer.isLost, odometer.isStandstill, speed.lowMmS], [0, 0, 0]);
    run(0, 0, 1, 1);
    expect(odometer.isLost).toBe(true);
  });
});
