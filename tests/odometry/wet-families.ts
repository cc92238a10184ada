// Seeded families of stops under wheel-slide protection. Each varies one thing about the ordinary stop from 80 km/h.
import { Random } from '../../host/base/random.js';
import { wetStop } from './wet-wheels.js';

function ordinary(random) {
  const axle = { depth: random.pick([0.1, 0.2, 0.3]), riseS: random.pick([0.3, 1.5, random.between(0.3, 1.5)]) };
  const irregular = { ...axle, riseS: [0.3, 1.5] };
  const error = random.pick([0, 2, -2]);
  return {
    axles: random.pick([
      [axle, axle], [axle, axle], [axle, { ...axle, delayS: random.between(0, 1.5) }], [irregular, irregular],
      [axle, { depth: random.between(0.1, 0.3), riseS: random.between(0.3, 1.5), delayS: random.between(0, 1) }],
    ]),
    ms2: random.between(0.5, 1.2),
    errorsPercent: [error, random.pick([error, error, -error])],
    heading: random.pick([1, -1]),
  };
}

const onBoth = ({ axles }, changes) => ({ axles: axles.map((axle) => ({ ...axle, ...changes })) });

export const FAMILIES = {
  'from 80 km/h': () => ({}),
  'with both contacts': () => ({ hasContacts: true }),
  'from 20 to 60 km/h': (random) => ({ kmh: random.between(20, 60) }),
  'from 120 to 160 km/h': (random) => ({ kmh: random.between(120, 160) }),
  'at 2 m/s²': () => ({ ms2: 2 }),
  'on a descent, at -0.3 to 0.3 m/s²': (random) => ({ ms2: random.between(-0.3, 0.3), forS: 30 }),
  'that end at 30 to 75 km/h': (random) => ({ toKmh: random.between(30, 75) }),
  'with a cycle of 10 to 100 ms': (random) =>
    ({ cycleUs: random.pick([10_000, 50_000, 100_000]), jitter: random.pick([0, 0.4]) }),
  'with 32 or 2,000 pulses': (random) => ({ pulsesPerTurn: random.pick([32, 2000]) }),
  'with uneven teeth': () => ({ toothError: 0.02 }),
  'of a rack vehicle': () => ({ hasRack: true }),
  'with a dead sensor': (random) => ({ dead: random.pick([0, 1]) }),
  'with one dry axle': (_, { axles }) => ({ axles: [axles[0], { depth: 0, residual: 0, riseS: 1 }] }),
  'with other recoveries': (random, stop) => onBoth(stop, {
    recoveryS: random.between(0.2, 0.6), residual: [0, 0.04], dwellS: random.pick([0, 0.5]),
    isRounded: random.chance(0.5),
  }),
  'with 30 to 60 % slide': (random, stop) => onBoth(stop, { depth: random.between(0.3, 0.6) }),
};

/** Coasts down 70 per mille to 10 to 25 km/h, then brakes. The wheels read 2 % short, which leaves no slack. */
const slowDescent = (random, stop) => ({
  ...onBoth(stop, { depth: random.between(0.08, 0.15) }), errorsPercent: [2, 2], kmh: random.between(2.5, 17.5),
  coastingMS2: 0.7, forS: 30, hasRack: random.chance(0.5), cycleUs: random.pick([20_000, 50_000]),
});

export const SLOW_DESCENTS = {
  holds: (random, stop) => ({ ...slowDescent(random, stop), ms2: 0 }),
  gains: (random, stop) => ({ ...slowDescent(random, stop), ms2: random.between(-0.5, 0) }),
};

export function stopsOf(vary, count) {
  return Array.from({ length: count }, (_, index) => {
    const random = new Random(index + 1);
    const stop = ordinary(random);
    const options = { ...stop, ...vary(random, stop), seed: index + 1 };
    return { options, ...wetStop(options) };
  });
}
