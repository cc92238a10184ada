// The odometer with sound wheels and sensors (ZBMS 17.6).
import { readFileSync, readdirSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { lacksShared, sharedPath } from '../support/needs.js';
import { randomRig } from './journeys.js';
import { Rig } from './rig.js';

const KMH = 1 / 3.6;

describe('the odometer on rolling wheels', () => {
  it('[ZBMS-17.6.1] [ZBMS-17.6.2] holds the truth on random journeys, and raises no alarm', () => {
    for (let seed = 1; seed <= 200; seed++) {
      const { rig, drive } = randomRig(seed);
      drive(45, 0, 1);
      expect([seed, rig.violation, rig.events]).toEqual([seed, undefined, []]);
      // A brake that lets go and bites again within a second may pass for a recovery, but the bounds still hold.
      drive(15);
      expect([seed, rig.violation, rig.unit.isLost(), rig.unit.hasFailedSensor()]).toEqual([seed, undefined, 0, 0]);
    }
  });

  it.each([32, 200, 2000])(
    '[ZBMS-17.6.2] neither drifts nor doubts more than 1/49 in 100 km, at %i pulses', (pulsesPerTurn) => {
    const rig = new Rig({ pulsesPerTurn, speedMS: -300 * KMH, cycleUs: 50_000, jitter: 0.5 }).run(1200);
    const { distanceMm, towardsAMm, towardsBMm } = rig.now;
    // The configured pulse is rounded to a nanometre.
    const configuredMm = (rig.positionM / rig.pulseM) * (Math.round(rig.pulseM * 1e9) / 1e6);
    expect(Math.abs(distanceMm - configuredMm)).toBeLessThan(rig.pulseM * 1000 + 1);
    expect([towardsAMm, towardsBMm]).toEqual([Math.floor(-distanceMm / 49), Math.floor(-distanceMm / 49)]);
  });

  it('learns a lasting difference between the wheels, and then doubts 1/49 again', () => {
    const rig = new Rig({ speedMS: 20, errorsPercent: [2, -2] }).run(30);
    const before = rig.now;
    const { distanceMm, towardsAMm } = rig.run(200).now;
    expect(Math.abs(towardsAMm - before.towardsAMm - (distanceMm - before.distanceMm) / 49)).toBeLessThan(2);
    expect([rig.violation, rig.events]).toEqual([undefined, []]);
  });

  it.each([[2, 20_000], [10, 20_000], [10, 100_000], [12, 10_000], [160, 20_000], [300, 20_000]])(
    'measures a steady %i km/h with a cycle of %i µs', (kmh, cycleUs) => {
      const rig = new Rig({ speedMS: kmh * KMH, cycleUs, jitter: 0.3, hasRack: true }).run(1);
      const { unit } = rig;
      rig.run(5, 0, () => {
        expect(Math.abs(unit.speedMmS() * 0.0036 - kmh)).toBeLessThan(0.01 + kmh / 5000);
        expect(unit.highSpeedMmS() - unit.speedMmS()).toBeGreaterThan(0);
        expect(unit.highSpeedMmS() - unit.speedMmS()).toBeLessThan(100 * KMH);
      });
    });

  it('[ZBMS-18.14.2] sees a runaway on 250 per mille pass 12.6 km/h before it reaches 13.2', () => {
    for (let seed = 1; seed <= 50; seed++) {
      const rig = new Rig({ seed, speedMS: (11 + seed / 50) * KMH, hasRack: true, jitter: 0.5 }).run(1);
      while (rig.unit.highSpeedMmS() <= 12_600 * KMH) rig.cycle(2.45);
      expect(rig.speedMS / KMH).toBeGreaterThan(12.45);
      // One longest cycle gains 0.27 km/h.
      expect(rig.speedMS / KMH).toBeLessThan(12.6 + 0.27);
    }
  });

  it.each([0.8, -1.2])('[ZBMS-17.6.1] measures an acceleration of %f m/s², towards either cab', (accelerationMS2) => {
    for (const heading of [1, -1]) {
      const rig = new Rig({ speedMS: 15 * heading }).run(1).run(0.5, accelerationMS2 * heading);
      expect(Math.abs(rig.unit.accelerationMmS2() - accelerationMS2 * 1000)).toBeLessThan(30);
    }
  });

  it('[ZBMS-17.6.1] reports standstill within a second of stopping, and motion within two pulses of starting', () => {
    const rig = new Rig({ speedMS: 5 }).run(5, -1);
    expect(rig.unit.isStandstill()).toBe(0);
    const { unit } = rig.run(0.8, -1);
    expect([unit.isStandstill(), unit.speedMmS(), unit.maxSpeedMmS(), unit.direction()]).toEqual([1, 0, 0, 0]);
    const stoppedM = rig.positionM;
    rig.options.heading = -1;
    while (unit.isStandstill()) rig.cycle(-0.1);
    expect(stoppedM - rig.positionM).toBeLessThan(2 * rig.pulseM);
    expect(unit.direction()).toBe(-1);
  });

  it('knows soon after power-on whether the train stands, and forgets what was before', () => {
    expect(new Rig().run(0.1).unit.isStandstill()).toBe(1);
    const rig = new Rig({ speedMS: 30 }).run(1);
    rig.wheels.kill(0);
    rig.run(3).wheels.revive(0);
    rig.step(true);
    expect([rig.unit.isStandstill(), rig.unit.hasFailedSensor(), rig.now]).toEqual(
      [0, 0, { distanceMm: 0, towardsAMm: 0, towardsBMm: 0 }]);
    expect(rig.run(0.06).unit.speedMmS() / 1000).toBeCloseTo(30, 1);
  });

  it('places an instant within the last two cycles, and clamps any other', () => {
    const rig = new Rig({ speedMS: 50 }).run(3.01);
    const backMm = (ageUs) => rig.now.distanceMm - rig.fix(rig.unit.fixAt((rig.timeUs - ageUs) >>> 0)).distanceMm;
    for (const [ageUs, mm] of [[-5000, 0], [0, 0], [7000, 350], [33_000, 1650], [40_000, 2000], [9e6, 2000]]) {
      expect(Math.abs(backMm(ageUs) - mm)).toBeLessThan(14);
    }
  });
});

/** Speeds between the fixes of a satellite trace, each averaged over this many intervals. */
function traceSpeeds(file, span) {
  const rows = parse(readFileSync(sharedPath(`data/traces/${file}`)), { columns: true });
  const timesS = rows.map(({ timestamp }) => Date.parse(`${timestamp}Z`) / 1000);
  const stepsM = rows.slice(1).map((row, index) =>
    Math.hypot(row.lambert72_x - rows[index].lambert72_x, row.lambert72_y - rows[index].lambert72_y));
  return stepsM.slice(span).map((_, index) => ({
    seconds: timesS[index + 1] - timesS[index],
    speedMS: stepsM.slice(index, index + span).reduce((sum, m) => sum + m) / (timesS[index + span] - timesS[index]),
  }));
}

describe.skipIf(lacksShared('the recorded journeys'))('the odometer on recorded journeys', () => {
  it.each([1, 3, 25])('holds the true position with speeds averaged over %i fixes', (span) => {
    const files = readdirSync(sharedPath('data/traces')).filter((name) => name.endsWith('.csv'));
    expect(files.length).toBeGreaterThan(0);
    for (const file of files) {
      for (const error of [-2, 0, 2]) {
        // A jump of the receiver can look like any speed, so these are cut off above the odometer's range.
        const speeds = traceSpeeds(file, span).map((row) => ({ ...row, speedMS: Math.min(row.speedMS, 140) }));
        const rig = new Rig({ speedMS: speeds[0].speedMS, errorsPercent: [error, error] });
        // The noise makes accelerations that no train has; the speed's bound does not claim to hold for those.
        rig.checksSpeed = false;
        for (const { seconds, speedMS } of speeds) rig.run(seconds - 0.001, (speedMS - rig.speedMS) / seconds);
        expect([file, error, rig.violation]).toEqual([file, error, undefined]);
        expect(rig.positionM).toBeGreaterThan(1000);
        expect([rig.unit.isLost(), rig.unit.hasFailedSensor()]).toEqual([0, 0]);
      }
    }
  });
});
