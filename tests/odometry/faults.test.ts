// The odometer with wheels that slip, slide or lock, and with sensors that die or lie (ZBMS 17.6).
import { describe, expect, it } from 'vitest';
import { Random } from '../../host/base/random.js';
import { planSlips, randomRig, visibleFromMS } from './journeys.js';
import { Rig } from './rig.js';

const SEEDS = Array.from({ length: Number(process.env.ODOMETRY_SEEDS ?? 200) }, (_, index) => index + 1);

const health = ({ violation, unit }) =>
  ({ violation, slips: unit.isSlipping(), failed: unit.hasFailedSensor(), lost: unit.isLost() });
const SOUND = { violation: undefined, slips: 0, failed: 0, lost: 0 };

function slipFor(rig, seconds, percent, sensor = undefined, accelerationMS2 = 0) {
  rig.wheels.setSlip(percent, sensor);
  rig.run(seconds, accelerationMS2).wheels.setSlip(0, sensor);
  return rig;
}

/** One or two slips of 8 to 30 %, on one axle or both, once the train is fast enough for them to show. */
function slipAtRandom({ rig, random, drive }, sensors) {
  const percents = sensors.map(() => random.pick([1, -1]) * random.pick([30, random.between(8, 30)]));
  const leastMS = visibleFromMS(rig, Math.min(...percents.map(Math.abs)));
  while (Math.abs(rig.speedMS) < leastMS + 0.7) rig.cycle(rig.heading);
  const firstS = rig.timeS + random.between(1, 5);
  const slips = sensors.map((sensor, index) => {
    const fromS = firstS + index * random.pick([0, random.between(0, 11)]);
    const seconds = random.pick([10, random.between(0.02, 10), random.between(0.02, 0.5)]);
    return { fromS, toS: fromS + seconds, percent: percents[index], sensor };
  });
  planSlips(rig, slips);
  drive(slips.at(-1).fromS + 0.5 - rig.timeS, leastMS);
  drive(41);
  // The last seconds are steady, since a brake that lets go and bites again may pass for a recovery.
  rig.run(5);
}

describe('[ZBMS-17.6.3] slip and slide', () => {
  it.each([['one axle', [1]], ['both axles alike', [undefined]], ['each axle in its own way', [0, 1]]])(
    'on %s keep the truth within bounds, and pass', (_, sensors) => {
      for (const seed of SEEDS) {
        const journey = randomRig(seed);
        slipAtRandom(journey, sensors);
        expect({ seed, ...health(journey.rig) }).toEqual({ seed, ...SOUND });
      }
    });

  it('on the one axle whose sensor is left keep the truth within bounds', () => {
    for (const seed of SEEDS) {
      const journey = randomRig(seed);
      journey.rig.wheels.kill(0);
      slipAtRandom(journey, [1]);
      expect({ seed, ...health(journey.rig) }).toEqual({ seed, ...SOUND, failed: 1 });
    }
  });

  it('on one axle through a power-on in motion keep the truth within bounds', () => {
    for (const seed of SEEDS) {
      const { rig, random } = randomRig(seed, { speedMS: new Random(seed).between(3, 40) });
      slipFor(rig, 2, random.pick([30, -30, random.between(-30, 30)]), seed % 2, -0.5);
      expect({ seed, violation: rig.run(1).violation }).toEqual({ seed, violation: undefined });
    }
  });

  it('on one axle from rest keep the truth within bounds', () => {
    for (const seed of SEEDS) {
      const { rig, random, drive } = randomRig(seed, { speedMS: 0 });
      const percent = random.pick([30, -30, random.between(-30, 30)]);
      planSlips(rig, [{ fromS: 0, toS: random.pick([10, random.between(0, 10)]), percent, sensor: seed % 2 }]);
      rig.run(0.5).run(3, rig.heading * random.between(0.1, 1));
      drive(45);
      expect({ seed, ...health(rig.run(5)) }).toEqual({ seed, ...SOUND });
    }
  });

  it.each([[30, 30], [-30, -30], [30, 10], [-30, -15]])(
    'of %i and %i per cent from rest are made good by the time they end', (firstPercent, secondPercent) => {
      const rig = new Rig({ errorsPercent: [2, 2] }).run(1);
      rig.wheels.setSlip(firstPercent, 0);
      rig.wheels.setSlip(secondPercent, 1);
      rig.run(10, 0.5).wheels.setSlip(0);
      const { distanceMm, towardsAMm, towardsBMm } = rig.run(0.1).now;
      expect(rig.positionM * 1000).toBeLessThan(distanceMm + towardsAMm);
      expect(rig.positionM * 1000).toBeGreaterThan(distanceMm - towardsBMm);
      expect(rig.run(13).unit.isSlipping()).toBe(0);
      expect(rig.unit.speedMmS() / 1000).toBeCloseTo(5 / 1.02, 1);
    });

  it.each([-30, 30])('of %i per cent are not taken for the return from one that began at rest', (percent) => {
    const rig = new Rig().run(1);
    rig.wheels.setSlip(percent);
    rig.run(10, 1).wheels.setSlip(0);
    rig.run(2).wheels.setSlip(percent);
    const [from, fromM] = [{ ...rig.run(0.5).now }, rig.positionM];
    const { distanceMm, towardsAMm, towardsBMm } = rig.run(9).now;
    const errorMm = (rig.positionM - fromM) * 1000 - (distanceMm - from.distanceMm);
    expect(errorMm).toBeLessThan(towardsAMm - from.towardsAMm);
    expect(-errorMm).toBeLessThan(towardsBMm - from.towardsBMm);
  });

  it('on one axle cost next to nothing', () => {
    const rig = slipFor(new Rig({ speedMS: 20 }).run(15), 10, -30, 0).run(2);
    expect(rig.now.towardsAMm - (rig.positionM * 1000) / 49).toBeLessThan(200);
    expect(rig.reasons).toEqual(['slip-began', 'slip-ended']);
  });

  it.each([[-30, 3, 62], [30, 62, 3]])('of %i per cent on both widen by the slip alone', (percent, ...most) => {
    const rig = slipFor(new Rig({ speedMS: 20 }).run(15), 10, percent).run(0.2);
    const { distanceMm, towardsAMm, towardsBMm } = rig.now;
    // 30 % of 200 m is 60 m. The wheel's own reading is never ruled out.
    expect((towardsAMm - distanceMm / 49) / 1000).toBeLessThan(most[0] + 1);
    expect((towardsBMm - distanceMm / 49) / 1000).toBeLessThan(most[1] + 1);
    expect(Math.abs(distanceMm / 1000 - rig.positionM)).toBeLessThan(1);
    expect(rig.unit.highSpeedMmS()).toBeLessThan(20_030);
  });

  it('of 30 per cent leave the highest speed close to the true one, also as the slide ends', () => {
    const rig = new Rig({ speedMS: 20 }).run(15);
    planSlips(rig, [{ fromS: 16, toS: 24, percent: -30 }]);
    rig.run(12, 0, () => expect(rig.unit.highSpeedMmS()).toBeLessThan(20_300));
  });

  it('that chatter make two events', () => {
    const rig = new Rig({ speedMS: 25 }).run(1);
    for (let round = 0; round < 20; round++) slipFor(rig, 0.2, -10 - round, undefined, -0.5).run(0.2, -0.5);
    expect(health(rig.run(12))).toEqual(SOUND);
    expect(rig.reasons).toEqual(['slip-began', 'slip-ended']);
  });

  it.each([
    [-25, 25], [-33, 5], [-60, 5], [-100, 1], [80, 5],
  ])('of %i per cent for %i s are still bounded', (percent, seconds) => {
    const rig = slipFor(new Rig({ speedMS: 25 }).run(15), seconds, percent, undefined, -0.2).run(35);
    expect(health(rig)).toEqual(SOUND);
  });

  it('that deepen until both wheels lock are never taken for a stop', () => {
    const rig = new Rig({ speedMS: 20 }).run(1);
    for (let percent = -20; percent >= -100; percent -= 2) slipFor(rig, 0.01, percent);
    slipFor(rig, 9, -100, undefined, -0.5);
    expect(health(rig)).toEqual({ ...SOUND, slips: 1 });
    expect(health(slipFor(rig, 2, -100))).toEqual({ ...SOUND, slips: 1, lost: 1 });
  });
});

describe('a faulty sensor', () => {
  it('that dies at any instant is named, and the other carries on', () => {
    for (const seed of SEEDS) {
      const { rig, random, drive } = randomRig(seed);
      const [deathS, sensor] = [random.pick([0, random.between(0, 20)]), seed % 2];
      rig.midCycle = () => rig.timeS >= deathS && rig.wheels.kill(sensor);
      drive(30);
      rig.run(5, rig.heading * 0.5);
      expect({ seed, ...health(rig) }).toEqual({ seed, ...SOUND, failed: 1 });
      expect(rig.events.filter(({ reason }) => reason === 'sensor-failed')).toMatchObject([{ detail: sensor }]);
    }
  });

  it('that is dead is no slip, and does not hide a stop', () => {
    const rig = new Rig({ speedMS: 10 }).run(1);
    rig.wheels.kill(1);
    expect(rig.run(11, -1).unit.isStandstill()).toBe(1);
    expect(rig.reasons).toEqual(['sensor-failed']);
  });

  it.each([['suddenly', 20, 15], ['from power-on', 0, -15]])('that disagrees %s is named', (_, fromS, percent) => {
    const rig = new Rig({ speedMS: 20 }).run(fromS);
    slipFor(rig, 40, percent, 1);
    expect(health(rig)).toEqual({ ...SOUND, failed: 1 });
    expect(rig.events.filter(({ reason }) => reason === 'sensor-failed')).toMatchObject([{ detail: 1 }]);
    expect(rig.unit.speedMmS() / 1000).toBeCloseTo(20, 1);
  });

  it.each([1, 30])('and a second one, both silent at %i m/s, lose the odometer', (speedMS) => {
    const rig = new Rig({ speedMS }).run(1);
    rig.wheels.kill(0);
    rig.run(5).wheels.kill(1);
    expect(health(rig.run(11, 0.5))).toMatchObject({ violation: undefined, lost: 1 });
  });

  it('that gives random words neither traps nor makes a doubt shrink', () => {
    const random = new Random(5);
    for (const pulsesPerTurn of [13, 200, 25_000]) {
      const rig = new Rig({ pulsesPerTurn, cycleUs: 100_000 });
      rig.wheels.write = (readings) => readings.forEach((reading) => {
        reading.count = (reading.count + (random.word() >> random.integer(0, 31))) >>> 0;
        reading.edgeUs = (rig.timeUs - (random.word() >>> random.integer(0, 31))) >>> 0;
      });
      let before = rig.now;
      for (let cycle = 0; cycle < 20_000; cycle++) {
        rig.timeUs += random.pick([0, 1, 4000, 100_000, 150_000, 5_000_000]);
        rig.step();
        const { now, unit } = rig;
        const least = Math.min(now.towardsAMm - before.towardsAMm, now.towardsBMm - before.towardsBMm,
          unit.speedMmS(), unit.highSpeedMmS() - unit.speedMmS(), unit.maxSpeedMmS() - unit.highSpeedMmS());
        if (least < 0) expect.fail(`cycle ${cycle} with ${pulsesPerTurn} pulses: ${least}`);
        before = now;
      }
    }
  });
});

it.each([-30, -10, 10, 30])('a wheel %i per cent out from a start does not outrank a suspect one', (percent) => {
  const rig = new Rig({ speedMS: 3 }).run(12).run(1, -0.5);
  rig.wheels.setSlip(30, 0);
  rig.run(4, -0.5).wheels.setSlip(0, 0);
  rig.run(1.5, -0.5).run(1.5).wheels.setSlip(percent, 1);
  rig.checksSpeed = false;
  rig.run(9, 1).wheels.setSlip(0, 1);
  expect(rig.run(15).mostOutsideMm).toBeLessThan(100);
  expect(rig.unit.hasFailedSensor()).toBe(0);
});
