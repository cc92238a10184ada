// Ramps and recoveries of one wheel, the envelope that they give, and the contacts for braking and traction.
import { Fitted } from '../../../assembly/generated/configuration';
import { Contact } from '../../../assembly/generated/frames';
import { clock } from '../../../assembly/io/clock';
import { vehicle } from '../../../assembly/io/configuration';
import { input } from '../../../assembly/io/input';
import * as effort from '../../../assembly/odometry/effort';
import * as envelope from '../../../assembly/odometry/envelope';
import { Grip } from '../../../assembly/odometry/grip';
import { odometer } from '../../../assembly/odometry/odometer';
import { position } from '../../../assembly/odometry/position';
import { FINE_PULSE_NM, expectAll, powerOn, roll, run, startWheel, wheel } from './bench';

/** So many cycles of 20 ms, each this much faster than the last. */
function ramp(stepMmS: i32, cycles: i32): Grip {
  for (let cycle = 0; cycle < cycles; cycle++) roll(wheel.sampleMmS + stepMmS);
  return wheel.grip;
}

/** From 10 m/s: 2 m/s² down for 1 s, 1.5 m/s² up for so many cycles, and down again. All within the limits. */
function gripAfterRise(cycles: i32, firstStepMmS: i32 = -40): Grip {
  startWheel(10_000);
  ramp(firstStepMmS, 50);
  ramp(30, cycles);
  return ramp(-40, 8);
}

/** The envelope after a peak of the wheel at this speed, this long after the last. */
function peakAt(speedMmS: i32, afterUs: i32): i64[] {
  wheel.previousMmS = speedMmS;
  wheel.earlierMmS = wheel.spacingUs = 0;
  envelope.noteRecovery(wheel);
  envelope.update(wheel, afterUs);
  return [envelope.peakMmS, envelope.lossMmS2, envelope.missedMm];
}

describe('a wheel under slide protection', () => {
  beforeEach(() => { powerOn(FINE_PULSE_NM); });

  it('ramps from the third sample of a jump downwards, and not upwards', () => {
    startWheel(10_000);
    expectAll([ramp(-200, 2), ramp(-200, 1)], [Grip.Stepped, Grip.Ramping]);
    startWheel(10_000);
    expect(ramp(200, 10)).toBe(Grip.Stepped);
  });

  it('ramps by a loss that uneven teeth would explain in one sample, but not for long', () => {
    // 4 m/s² is beyond 2.585 m/s², 1/16 of the speed and 0.2 m/s²; 3 m/s² is not.
    startWheel(10_000);
    expect(ramp(-80, 15)).toBe(Grip.Ramping);
    startWheel(10_000);
    expect(ramp(-60, 15)).toBe(Grip.Rolling);
  });

  it('has recovered if it rises for 0.1 to 0.75 s between two losses', () => {
    expectAll([gripAfterRise(2), gripAfterRise(20), gripAfterRise(45)], [Grip.Rolling, Grip.Recovered, Grip.Rolling]);
    expect(gripAfterRise(20, 0)).toBe(Grip.Rolling);
  });

  it('rolls 2.5 s after a recovery, but is suspect 2.5 s after a ramp', () => {
    startWheel(10_000);
    wheel.become(Grip.Recovered);
    expectAll([ramp(0, 125), ramp(0, 1)], [Grip.Recovered, Grip.Rolling]);
    wheel.become(Grip.Ramping);
    expectAll([ramp(0, 125), ramp(0, 1)], [Grip.Ramping, Grip.Suspect]);
  });

  it('recovers from a ramp by a gain that a train could make too', () => {
    startWheel(10_000);
    wheel.become(Grip.Ramping);
    envelope.update(wheel, 0);
    expect(ramp(30, 10)).toBe(Grip.Recovered);
  });
});

describe('the envelope of the recoveries', () => {
  beforeEach(() => {
    powerOn(FINE_PULSE_NM);
    startWheel(19_000);
    wheel.lostMmS = 1000;
    envelope.end();
    envelope.update(wheel, 20_000);
  });

  it('begins at the speed from before the loss, and holds it', () => {
    envelope.update(wheel, 1_000_000);
    expectAll([envelope.peakMmS, envelope.forecastMmS, envelope.missedMm], [19_000 + 1500, 20_500, -1]);
  });

  it('lies 1/19 above a peak, and goes on along the slope between two', () => {
    // 2.5 m/s less in 2 s, damped by 0.5 s: 2,500 × 2 / (4 + 0.25).
    expectAll(peakAt(17_100, 2_000_000), [18_000, 1176, 0]);
    envelope.update(wheel, 1_000_000);
    expectAll([envelope.peakMmS, envelope.forecastMmS], [18_000, 18_000 - 1176]);
  });

  it('owes the triangle by which a peak lies above the forecast, and rises by 0.5 m/s² at most', () => {
    expectAll(peakAt(22_800, 2_000_000), [24_000, -500, 3500]);
  });
});

describe('a slide that has yet to show', () => {
  it('widens the interval ahead of a slowing train by 2 s of the speed lost, until it runs steadily again', () => {
    for (let heading = -1; heading <= 1; heading += 2) {
      powerOn(FINE_PULSE_NM);
      // The first seconds after a power-on have an allowance of their own.
      clock.nowMs = 10_000;
      run(heading * 20_000, heading * 20_000, 3);
      for (let cycle = 1; cycle <= 400; cycle++) run(heading * (20_000 - 20 * cycle), heading * (20_000 - 20 * cycle));
      position.update();
      const lopsidedMm = position.frontMaxMm + position.frontMinMm - 2 * position.frontMm;
      // 1 m/s², less what the fading rounds away.
      assert(heading * lopsidedMm > 1850 && heading * lopsidedMm <= 2000);
      run(heading * 12_000, heading * 12_000, 200);
      expect(odometer.unsettledMm).toBe(0);
    }
  });
});

describe('the contacts for braking and traction', () => {
  it('count as closed unless they are fitted, and for 1 s after they have opened', () => {
    const fitted = [0, Fitted.Braking, Fitted.Traction];
    const found: i64[] = [];
    for (let index = 0; index < fitted.length; index++) {
      powerOn();
      vehicle.fitted = <u8>fitted[index];
      effort.powerOn();
      input.contacts = Contact.Braking | Contact.Traction;
      effort.update(2_000_000);
      input.contacts = 0;
      effort.update(999_999);
      expectAll([effort.mayBrake(), effort.mayPull()], [1, 1]);
      effort.update(1);
      found.push(effort.lossMmS2);
      found.push(effort.gainMmS2);
    }
    expectAll(found, [2585, 1910, 785 + 200, 1910, 2585, 785 + 200]);
  });
});
