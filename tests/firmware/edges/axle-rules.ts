// Each condition under which a wheel is trusted, suspected or named, on its own.
import { input } from '../../../assembly/io/input';
import { Axle, first, second } from '../../../assembly/odometry/axles';
import * as comparison from '../../../assembly/odometry/comparison';
import { Grip } from '../../../assembly/odometry/grip';
import { odometer } from '../../../assembly/odometry/odometer';
import * as speed from '../../../assembly/odometry/speed';
import { FINE_PULSE_NM, expectAll, grips, powerOn, run, trust } from './bench';

function waitOutSlip(axle: Axle): void {
  axle.update(input.wheels(0), 10_500_001);
}

function suspectLongAgo(axle: Axle): void {
  axle.become(Grip.Suspect);
  waitOutSlip(axle);
}

function setApart(): void {
  comparison.update(100_000, 0);
}

/** After two signs of disagreement, with this much missed by the second wheel so far. */
function isDisputedAfter(firstPulses: i32, secondPulses: i32, missedUm: i32 = 0): bool {
  powerOn();
  setApart();
  setApart();
  second.missedUm = missedUm;
  run(firstPulses, secondPulses);
  return !first.isTrusted && !second.isTrusted;
}

/** The first wheel's last three samples, while the second is in a jump with this grip, or else settled. */
function isTrustedAfter(samplesMmS: i32[], grip: Grip = Grip.Stepped, isJumping: bool = true): bool {
  powerOn(FINE_PULSE_NM);
  run(10_000, 10_000, 3);
  run(10_000, isJumping ? 9700 : 10_000);
  first.earlierMmS = samplesMmS[0];
  first.previousMmS = samplesMmS[1];
  first.sampleMmS = samplesMmS[2];
  second.grip = grip;
  first.review(second, 0);
  return first.isTrusted;
}

/** The first wheel has outlasted a slip. The second has been calm this long with this grip. */
function isTrustedTogether(calmUs: i32, grip: Grip = Grip.Suspect): bool {
  powerOn();
  suspectLongAgo(first);
  second.become(grip);
  second.update(input.wheels(1), calmUs);
  first.review(second, 0);
  return second.isTrusted;
}

/** The first wheel is at odds for 16 s with the second, which turns at 8 m/s. */
function isNamedAt(sampleMmS: i32, grip: Grip): bool {
  powerOn();
  first.become(grip);
  first.sampleMmS = sampleMmS;
  second.sampleMmS = 8000;
  setApart();
  first.review(second, 16_000_000);
  return odometer.hasFailedSensor;
}

describe('an axle', () => {
  beforeEach(() => { powerOn(); });

  it('does not end a dispute for the other', () => {
    for (let number = 0; number < 2; number++) {
      powerOn();
      suspectLongAgo(number == 0 ? first : second);
      (number == 0 ? second : first).become(Grip.Suspect);
      comparison.doubtAgreement();
      run(0, 0, 1, 1);
      expectAll(trust(), [1 - number, number]);
    }
  });

  it('misses travel since its last pulse, until that is more than three pulses', () => {
    first.watchSilence(5, 100);
    first.watchSilence(0, 30_003);
    expectAll([first.missedUm, first.grip], [30_003, Grip.Rolling]);
    first.watchSilence(0, 1);
    first.watchSilence(0, 1);
    expectAll([first.missedUm, first.grip], [0, Grip.Silent]);
  });

  it('is suspected for a bend beyond 1/128 and 1 m/s², but only while the other jumps', () => {
    expectAll([isTrustedAfter([9800 + 78 + 20, 9900, 10_000]), isTrustedAfter([9899, 9900, 10_000])], [1, 0]);
    const bent = [9000, 10_000, 10_000];
    expectAll([isTrustedAfter(bent), isTrustedAfter(bent, Grip.Stepped, false)], [0, 1]);
    expectAll([isTrustedAfter(bent, Grip.Silent), isTrustedAfter(bent, Grip.Ramping)], [1, 1]);
  });

  it('takes the other along into trust if that is not wild, and due within 0.4 s', () => {
    expectAll([isTrustedTogether(10_100_000), isTrustedTogether(10_100_001)], [0, 1]);
    expect(isTrustedTogether(10_400_000, Grip.Locked)).toBe(false);
  });

  it('is at odds only with a trusted wheel that disagrees', () => {
    first.become(Grip.Suspect);
    second.become(Grip.Suspect);
    setApart();
    first.review(second, 16_000_000);
    expect(odometer.hasFailedSensor).toBe(false);
    powerOn();
    first.become(Grip.Stepped);
    first.review(second, 16_000_000);
    setApart();
    first.review(second, 1);
    expect(odometer.hasFailedSensor).toBe(false);
  });

  it('is named only while it is silent or apart', () => {
    first.become(Grip.Suspect);
    first.sinceEdgeUs = 3_000_000;
    comparison.doubtAgreement();
    comparison.update(0, 0);
    first.review(second, 16_000_000);
    expect(odometer.hasFailedSensor).toBe(false);
  });

  it('is not named while it recovers to within an eighth of the other', () => {
    expectAll([isNamedAt(7001, Grip.Ramping), isNamedAt(7000, Grip.Ramping), isNamedAt(8000, Grip.Suspect)], [0, 1, 1]);
  });

  it('at rest rolls if it had recovered or has outlasted a slip, and is otherwise suspect or stays silent', () => {
    const before = [Grip.Rolling, Grip.Recovered, Grip.Ramping, Grip.Stepped, Grip.Locked, Grip.Silent];
    const after: i64[] = [];
    for (let index = 0; index < before.length; index++) {
      first.become(before[index]);
      first.rest();
      after.push(first.grip);
    }
    expectAll(after, [Grip.Rolling, Grip.Rolling, Grip.Suspect, Grip.Suspect, Grip.Suspect, Grip.Silent]);
    suspectLongAgo(first);
    first.rest();
    expect(first.isTrusted).toBe(true);
  });

  it('is not cleared by time while it is wild, nor by agreement while it is under protection', () => {
    first.become(Grip.Locked);
    second.become(Grip.Suspect);
    waitOutSlip(first);
    first.review(second, 0);
    expect(first.grip).toBe(Grip.Locked);
    first.become(Grip.Recovered);
    second.become(Grip.Rolling);
    first.review(second, 0);
    expect(first.grip).toBe(Grip.Recovered);
  });

  it('that drifts from the other while it slows is taken for braked, but not within 1 s of a start', () => {
    for (let cycles = 3; cycles <= 60; cycles += 57) {
      powerOn(FINE_PULSE_NM);
      run(10_000, 10_000, cycles);
      for (let cycle = 1; cycle <= 20; cycle++) run(10_000, 10_000 - 30 * cycle);
      expectAll(grips(), cycles == 3 ? [Grip.Suspect, Grip.Suspect] : [Grip.Ramping, Grip.Ramping]);
    }
  });

  it('is disputed only in a cycle with a sign, and while the two have missed a pulse at most', () => {
    expectAll([isDisputedAfter(4, 1), isDisputedAfter(1, 1)], [1, 0]);
    expectAll([isDisputedAfter(3, 0), isDisputedAfter(-3, 0), isDisputedAfter(0, -3)], [0, 0, 0]);
    expectAll([isDisputedAfter(3, 0, 10_001 - 30_000), isDisputedAfter(3, 0, 10_002 - 30_000)], [1, 0]);
  });

  it('bounds the speed by an older sample while the other leads', () => {
    first.sampleMmS = first.previousMmS = second.sampleMmS = 1000;
    run(0, 0, 1, 0);
    const freshMmS = speed.highMmS;
    second.update(input.wheels(1), 10_000);
    run(0, 0, 1, 0);
    expectAll([freshMmS, speed.highMmS], [1002, 1002 + 19]);
  });

  it('that stands for an hour does not slip', () => {
    for (let cycle = 0; cycle < 36; cycle++) {
      run(0, 0, 1, 100_000_000);
      assert(!odometer.isSlipping);
    }
    expect(odometer.isStandstill).toBe(true);
  });
});
