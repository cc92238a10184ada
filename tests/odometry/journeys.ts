// Seeded random journeys for the rig, with and without slip.
import { Random } from '../../host/base/random.js';
import { BRAKE_MS2, Rig, TRACTION_MS2 } from './rig.js';

export function randomRig(seed, options = {}) {
  const random = new Random(seed);
  const hasRack = random.chance(0.3);
  const error = () => random.pick([-2, 2, 100 / 49, -100 / 51, random.between(-2, 2)]);
  const shared = error();
  const heading = random.pick([1, -1]);
  const topMS = hasRack ? 12 : random.pick([10, 30, 83]);
  const rig = new Rig({
    seed, hasRack, heading, cycleUs: random.pick([10_000, 20_000, 20_000, 50_000, 100_000]),
    jitter: random.pick([0, 0.1, 0.5]), pulsesPerTurn: random.pick([32, 100, 200, 200, 2000]),
    errorsPercent: random.chance(0.5) ? [shared, shared] : [error(), error()],
    speedMS: heading * random.pick([0, random.between(0, topMS)]), ...options,
  });
  const gravityMS2 = 9.81 * (hasRack ? 0.25 : 0.08);
  const [hardestMS2, fastestMS2] = [-1.4 * BRAKE_MS2 - gravityMS2, TRACTION_MS2 + gravityMS2];

  /** Steps the acceleration at random, between the given speeds, and holds each for at least `heldS`. */
  function drive(seconds, leastMS = 0, heldS = 0) {
    for (const endS = rig.timeS + seconds; rig.timeS < endS;) {
      const wantedMS2 = random.pick([0, hardestMS2, fastestMS2, random.between(-1, 1), random.between(0, 1)]);
      if (rig.speedMS === 0 && random.chance(0.3)) rig.options.heading *= -1;
      const fromS = rig.timeS;
      for (const untilS = Math.min(endS, fromS + heldS + random.between(0.1, 6)); rig.timeS < untilS;) {
        const speedMS = Math.abs(rig.speedMS);
        const isAtLimit = wantedMS2 > 0 ? speedMS >= topMS : speedMS < leastMS + 0.7 && leastMS > 0;
        rig.cycle(isAtLimit && rig.timeS >= fromS + heldS ? 0 : wantedMS2 * rig.heading);
      }
    }
  }
  return { rig, random, drive };
}

/** Sets slips at random instants within cycles. Each is `{ fromS, toS, percent, sensor }`. */
export function planSlips(rig, slips) {
  rig.midCycle = () => {
    for (const sensor of [0, 1]) {
      const slip = slips.find(({ fromS, toS, sensor: which = sensor }) =>
        which === sensor && rig.timeS >= fromS && rig.timeS < toS);
      rig.wheels.setSlip(slip?.percent ?? 0, sensor);
    }
  };
}

/** The least speed at which a step of this share is beyond any acceleration, as docs/odometry.md gives it. */
export function visibleFromMS(rig, percent) {
  const { cycleUs, hasRack } = rig.options;
  const lossMS2 = 1.5 * BRAKE_MS2 + 9.81 * (hasRack ? 0.25 : 0.08);
  const share = Math.abs(percent) / 100;
  return (6 * lossMS2 * cycleUs) / 1e6 / share + Math.sqrt((6 * lossMS2 * rig.pulseM) / share);
}
