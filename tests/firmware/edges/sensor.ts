// One pulse sensor with pulses of 1 cm.
import { input } from '../../../assembly/io/input';
import { zero } from '../../../assembly/io/memory';
import { CENTIMETRE_NM, CYCLE_US, expectAll, powerOn, reading, wheel } from './bench';

function start(pulseNm: i32 = CENTIMETRE_NM): void {
  zero(wheel);
  wheel.start(reading, pulseNm);
}

/** True if the cycle gave a sample that can be compared. */
function count(pulses: i32, elapsedUs: i32 = CYCLE_US, edgeAgeUs: i32 = 0): bool {
  input.timeUs += elapsedUs;
  reading.count += pulses;
  if (pulses != 0) reading.edgeUs = input.timeUs - edgeAgeUs;
  return wheel.read(reading, elapsedUs);
}

function samples(): i64[] {
  return [wheel.sampleMmS, wheel.previousMmS, wheel.earlierMmS];
}

function isOverdueAfter(sampleCount: i32, pulses: i32, windowUs: i32, silentUs: i32): bool {
  start();
  for (let sample = 0; sample < sampleCount; sample++) count(pulses, windowUs);
  count(0, silentUs);
  return wheel.isOverdue;
}

describe('a pulse sensor', () => {
  beforeEach(() => {
    powerOn();
    start();
  });

  it('carries the nanometres of its pulses, into the speed too', () => {
    start(10_001_500);
    const stepsUm: i64[] = [wheel.heading];
    for (let cycle = 0; cycle < 3; cycle++) {
      count(1);
      stepsUm.push(wheel.stepUm);
    }
    expectAll(stepsUm.concat([wheel.heading]), [1, 10_001, 10_002, 10_001, 1]);
    count(200);
    expect(wheel.sampleMmS).toBe(100_015);
  });

  it('cuts off counts beyond 25 m, and speeds near 540 km/h', () => {
    count(-1_000_000);
    expectAll([wheel.stepUm, wheel.heading, wheel.sampleMmS], [-24_990_000, -1, 150_500]);
  });

  it('compares nothing with its first window', () => {
    expectAll([count(4), count(6)], [0, 0]);
    expectAll(samples(), [3000, 3000, 2000]);
    expectAll([count(8, 40_000, 10_000), wheel.spacingUs, wheel.ageUs], [1, 25_000, 10_000 + 15_000]);
    expectAll(samples(), [2666, 3000, 3000]);
    expectAll([count(0), wheel.sinceEdgeUs], [0, 30_000]);
  });

  it('measures over at least 4 ms and at most 1 s', () => {
    count(4);
    count(4);
    expectAll([count(1, 3999), count(1, 1), wheel.sampleMmS], [0, 1, 5000]);
    count(1, 3_000_000);
    expect(wheel.sampleMmS).toBe(10);
  });

  it('keeps the time of an edge within its cycle', () => {
    count(1, CYCLE_US, -500);
    expect(wheel.sinceEdgeUs).toBe(0);
    count(1, CYCLE_US, 90_000);
    expect(wheel.sinceEdgeUs).toBe(CYCLE_US);
  });

  it('measures from the edge at which it turned round', () => {
    count(4);
    count(4);
    expectAll([count(-1), wheel.heading, count(-2), wheel.sampleMmS], [0, -1, 1, 500]);
  });

  it('is at rest once a crawl would have made two pulses, or 0.7 s after its last sample', () => {
    // 20.001 mm at 240 mm/s.
    count(0, 83_336);
    expect(wheel.isAtRest).toBe(false);
    count(0, 1);
    expect(wheel.isAtRest).toBe(true);
    count(1);
    count(0, 699_999);
    expect(wheel.isAtRest).toBe(false);
    count(0, 1);
    expect(wheel.isAtRest).toBe(true);
  });

  it('is overdue once even the hardest braking would have made two pulses', () => {
    // 2 m/s is 1,975 mm/s at the edge, and 1,962 mm/s on average over the 10.2 ms that 20.001 mm take.
    expectAll([isOverdueAfter(2, 4, CYCLE_US, 10_194), isOverdueAfter(2, 4, CYCLE_US, 10_195)], [0, 1]);
    expect(isOverdueAfter(1, 4, CYCLE_US, 100_000)).toBe(false);
  });

  it('is never overdue from a speed that can end within two pulses', () => {
    // 400 and 333 mm/s are 368 and 295 mm/s at the edge, which need 26 and 17 mm.
    expectAll([isOverdueAfter(3, 1, 25_000, 600_000), isOverdueAfter(3, 1, 30_000, 600_000)], [1, 0]);
    expect(isOverdueAfter(3, 1, 500_000, 600_000)).toBe(false);
  });

  it('turns no faster than two pulses in the time since its edge', () => {
    count(4);
    expect(wheel.turningMmS).toBe(2000);
    count(0);
    expect(wheel.turningMmS).toBe(999);
  });
});
