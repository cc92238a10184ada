// Pulses of two axles under wheel-slide protection, worked out apart from the simulator's wheels, and stops with them.
import { Random } from '../../host/base/random.js';
import { Rig } from './rig.js';

const TICK_US = 1000;

/** The slide at each time after the brake was applied: straight or rounded ramps between these corners. */
function slideOverTime({ depth, riseS, recoveryS = 0.4, residual = 0.03, delayS = 0, dwellS = 0, isRounded }, random) {
  const draw = (value) => (Array.isArray(value) ? random.between(...value) : value);
  const corners = [[0, 0], [delayS, 0]];
  const add = (seconds, slide) => corners.push([corners.at(-1)[0] + seconds, slide]);
  return (timeS, isBraking) => {
    while (corners[1][0] <= timeS) {
      if (corners.length === 2) {
        const [deep, shallow] = [draw(depth), draw(residual)];
        const legs = isBraking
          ? [[draw(riseS), deep], [draw(recoveryS), shallow], [dwellS, shallow]] : [[recoveryS, 0]];
        for (const [seconds, slide] of legs) add(seconds, slide);
      }
      corners.shift();
    }
    const [[fromS, from], [toS, to]] = corners;
    const part = (timeS - fromS) / (toS - fromS);
    return from + (to - from) * (isRounded ? (1 - Math.cos(Math.PI * part)) / 2 : part);
  };
}

class WetWheels {
  isBraking = true;
  #brakedUs;

  constructor(axles, { pulsesPerTurn = 200, errorsPercent = [0, 0], dead, toothError = 0 }, random) {
    this.axles = axles.map((axle, sensor) => ({
      slide: slideOverTime(axle, random), pulses: random.between(0, 1), count: 0, edgeUs: 0, isDead: dead === sensor,
      perM: pulsesPerTurn / (Math.PI * 0.81 * (1 + errorsPercent[sensor] / 100)),
      edgeAt: (count) => count + toothError * Math.sin((count % pulsesPerTurn) ** 2),
    }));
  }

  brake(atUs) { this.#brakedUs = atUs; }

  roll(distanceM, fromUs, toUs) {
    const ticks = Math.ceil((toUs - fromUs) / TICK_US);
    const tickUs = (toUs - fromUs) / ticks;
    for (let tick = 0; tick < ticks; tick++) {
      const atUs = fromUs + tick * tickUs;
      for (const axle of this.axles) {
        const slide = this.#brakedUs ? axle.slide((atUs + tickUs / 2 - this.#brakedUs) / 1e6, this.isBraking) : 0;
        const turned = (Math.abs(distanceM) / ticks) * (1 - slide) * axle.perM;
        while (!axle.isDead && axle.edgeAt(axle.count + 1) <= axle.pulses + turned) {
          axle.edgeUs = atUs + (tickUs * (axle.edgeAt(++axle.count) - axle.pulses)) / turned;
        }
        axle.pulses += turned;
      }
    }
    this.sign = Math.sign(distanceM) || this.sign;
  }

  write(readings) {
    this.axles.forEach(({ count, edgeUs }, sensor) =>
      Object.assign(readings[sensor], { count: (count * (this.sign ?? 1)) >>> 0, edgeUs: Math.floor(edgeUs) >>> 0 }));
  }
}

/**
 * Cruises, brakes to `toKmh` on a wet rail, and goes on for 15 s. The interval counts from where the braking began, as
 * if a balise without any tolerance lay there. `overKmh` is by how much the speed for ceilings beat the first or true.
 */
export function wetStop({ kmh = 80, toKmh = 0, ms2 = 0.8, forS = 90, cruiseS = 12, axles, seed = 1, ...options }) {
  const { heading = 1 } = options;
  const wheels = new WetWheels(axles, options, new Random(seed, 3));
  const rig = new Rig({ ...options, seed, speedMS: (heading * kmh) / 3.6, wheels }).run(cruiseS);
  if (options.coastingMS2) rig.run(3, heading * options.coastingMS2);
  const { unit } = rig;
  const bounds = () => {
    const { distanceMm, towardsAMm, towardsBMm } = rig.now;
    const [aheadMm, behindMm] = heading > 0 ? [towardsAMm, towardsBMm] : [towardsBMm, towardsAMm];
    const errorM = heading * (distanceMm / 1000 - rig.positionM);
    return [(aheadMm + unit.unsettledMm()) / 1000 + errorM, behindMm / 1000 - errorM, errorM, heading * rig.positionM];
  };
  const before = bounds();
  const fromKmh = Math.abs(rig.speedMS) * 3.6;
  let [outsideMm, overKmh, underKmh, laterOverKmh] = [0, -Infinity, 0, 0];
  rig.checksSpeed = false;
  wheels.brake(rig.timeUs);
  rig.setEffort({ isBraking: true });
  for (const fromS = rig.timeS; Math.abs(rig.speedMS) > toKmh / 3.6 && rig.timeS < fromS + forS;) {
    rig.cycle(-heading * ms2);
    const trueKmh = Math.abs(rig.speedMS) * 3.6;
    const [aheadM, behindM] = bounds();
    outsideMm = Math.max(outsideMm, 1000 * Math.max(before[0] - aheadM, before[1] - behindM) - unit.resolutionMm());
    overKmh = Math.max(overKmh, unit.highSpeedMmS() * 0.0036 - Math.max(fromKmh, trueKmh));
    if (rig.timeS > fromS + 3 && trueKmh > 10) underKmh = Math.max(underKmh, trueKmh - unit.maxSpeedMmS() * 0.0036);
  }
  wheels.isBraking = false;
  rig.setEffort({});
  const [aheadM, behindM, errorM, runM] = bounds().map((metres, index) => metres - before[index]);
  rig.run(3).run(12, 0, () => {
    laterOverKmh = Math.max(laterOverKmh, unit.highSpeedMmS() * 0.0036 - Math.abs(rig.speedMS) * 3.6);
  });
  return { rig, outsideMm, aheadM, behindM, errorM, runM, overKmh, underKmh, laterOverKmh };
}
