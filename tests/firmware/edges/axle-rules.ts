// Each condition under which a wheel is trusted, suspected or named, on its own.
import { input } from '../../../assembly/io/input';
import { Axle, first, second } from '../../../assembly/odometry/axles';
import * as comparison from '../../../assembly/odometry/comparison';
import { odometer } from '../../../assembly/odometry/odometer';
import * as speed from '../../../assembly/odometry/speed';
import { expectAll, powerOn, run, trust } from './bench';

function waitOutSlip(axle: Axle): void {
  axle.update(input.wheels(0), 10_500_001);
}

function suspectLongAgo(axle: Axle): void {
  axle.suspect();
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

function highBeside(faster: Axle, late: Axle): i32 {
  powerOn();
  faster.sampleMmS = 1000;
  late.sampleMmS = 2000;
  late.sinceEdgeUs = 1_000_000;
  run(0, 0, 1, 0);
  return speed.highMmS;
}

/** The first wheel's last three samples, while the second is settled, in a jump or silent. */
function isTrustedAfter(samplesMmS: i32[], isJumping: bool = true, isSilent: bool = false): bool {
  powerOn();
  first.earlierMmS = samplesMmS[0];
  first.previousMmS = samplesMmS[1];
  first.sampleMmS = samplesMmS[2];
  if (isJumping) second.fallSilent();
  second.isSilent = isSilent;
  first.review(second, 0);
  return first.isTrusted;
}

/** The first wheel has outlasted a slip. The second has been calm this long, and may be wild or in a jump. */
function isTrustedTogether(calmUs: i32, isWild: bool = false, isJumping: bool = false): bool {
  powerOn();
  suspectLongAgo(first);
  second.suspect();
  if (isJumping) second.fallSilent();
  second.update(input.wheels(1), calmUs);
  second.isSilent = isWild;
  first.review(second, 0);
  return second.isTrusted;
}

describe('an axle', () => {
  beforeEach(() => { powerOn(); });

  it('has outlasted a dispute only if it is suspect, settled and has not jumped', () => {
    suspectLongAgo(first);
    const found: i64[] = [first.hasOutlastedDispute];
    first.jumpCount = 1;
    found.push(first.hasOutlastedDispute);
    first.trust();
    found.push(first.hasOutlastedDispute);
    first.fallSilent();
    waitOutSlip(first);
    expectAll(found.concat([first.hasOutlastedDispute]), [1, 0, 0, 0]);
  });

  it('does not end a dispute for the other', () => {
    for (let number = 0; number < 2; number++) {
      powerOn();
      suspectLongAgo(number == 0 ? first : second);
      (number == 0 ? second : first).suspect();
      comparison.doubtAgreement();
      run(0, 0, 1, 1);
      expectAll(trust(), [1 - number, number]);
    }
  });

  it('misses travel since its last pulse, until that is more than three pulses', () => {
    first.watchSilence(5, 100);
    first.watchSilence(0, 30_003);
    expectAll([first.missedUm, first.isSilent], [30_003, 0]);
    first.watchSilence(0, 1);
    first.watchSilence(0, 1);
    expectAll([first.missedUm, first.isSilent], [0, 1]);
  });

  it('is suspected for a bend beyond 1/128 and 1 m/s², but only while the other jumps', () => {
    expectAll([isTrustedAfter([9800 + 78 + 20, 9900, 10_000]), isTrustedAfter([9899, 9900, 10_000])], [1, 0]);
    const bent = [9000, 10_000, 10_000];
    expectAll([isTrustedAfter(bent), isTrustedAfter(bent, false), isTrustedAfter(bent, true, true)], [0, 1, 1]);
  });

  it('takes the other along into trust if that is settled, not wild and due within 0.4 s', () => {
    expectAll([isTrustedTogether(10_100_000), isTrustedTogether(10_100_001)], [0, 1]);
    expectAll([isTrustedTogether(10_400_000, true), isTrustedTogether(10_400_000, false, true)], [0, 0]);
  });

  it('is at odds only with a trusted wheel that disagrees', () => {
    first.suspect();
    second.suspect();
    setApart();
    first.review(second, 16_000_000);
    expect(odometer.hasFailedSensor).toBe(false);
    powerOn();
    first.isTrusted = false;
    first.jumpCount = 1;
    first.review(second, 16_000_000);
    setApart();
    first.review(second, 1);
    expect(odometer.hasFailedSensor).toBe(false);
  });

  it('is named only while it is silent or apart', () => {
    first.suspect();
    first.sinceEdgeUs = 3_000_000;
    comparison.doubtAgreement();
    comparison.update(0, 0);
    first.review(second, 16_000_000);
    expect(odometer.hasFailedSensor).toBe(false);
  });

  it('at rest keeps a ratio that is trusted, and starts afresh once it has outlasted a slip', () => {
    first.rest();
    expect(first.isRatioUnknown).toBe(false);
    suspectLongAgo(first);
    first.rest();
    expect(first.isTrusted).toBe(true);
    first.suspect();
    setApart();
    first.review(second, 15_000_000);
    expect(odometer.hasFailedSensor).toBe(false);
  });

  it('is cleared by the silence of the other unless it has jumped, and not by time while it is wild', () => {
    second.fallSilent();
    suspectLongAgo(first);
    first.isSilent = true;
    first.jumpCount = 1;
    first.review(second, 0);
    expect(first.isTrusted).toBe(false);
    first.jumpCount = 0;
    first.review(second, 0);
    expect(first.isTrusted).toBe(true);
  });

  it('is disputed only in a cycle with a sign, and while the two have missed a pulse at most', () => {
    expectAll([isDisputedAfter(4, 1), isDisputedAfter(1, 1)], [1, 0]);
    expectAll([isDisputedAfter(3, 0), isDisputedAfter(-3, 0), isDisputedAfter(0, -3)], [0, 0, 0]);
    expectAll([isDisputedAfter(3, 0, 10_001 - 30_000), isDisputedAfter(3, 0, 10_002 - 30_000)], [1, 0]);
  });

  it('bounds the speed even while the other leads', () => {
    expectAll([highBeside(first, second), highBeside(second, first), odometer.isSlipping], [2002, 2002, 0]);
  });

  it('that stands for an hour does not slip', () => {
    for (let cycle = 0; cycle < 36; cycle++) {
      run(0, 0, 1, 100_000_000);
      assert(!odometer.isSlipping);
    }
    expect(odometer.isStandstill).toBe(true);
  });
});
