// Random vehicles, and the slopes that their brakes can hold.
import type { Random } from '../../../base/random.js';
import { roundTo } from '../../../base/units.js';
import { decelerationSteps, type Brake, type Brakes } from '../../../railway/vehicle.js';
import type { VehicleInput } from './draft.js';

/** What a planner wants left of the weakest brake on the steepest descent. */
const RESERVE_MS2 = 0.15;

function randomBrake(random: Random, ms2: number, buildUpS: number, topKmh: number): Brake {
  const stepCount = random.pick([1, 1, 2, 4]);
  const steps = Array.from({ length: stepCount }, (_, step) => ({
    from_kmh: Math.round((step * topKmh) / stepCount),
    ms2: roundTo(ms2 * random.between(0.9, 1.15), 2),
  }));
  return { build_up_s: roundTo(buildUpS, 1), deceleration_ms2: stepCount === 1 ? roundTo(ms2, 2) : steps };
}

function randomBrakes(random: Random, leastMs2: number, mostMs2: number, longestS: number, topKmh: number): Brakes {
  const ms2 = random.between(leastMs2, mostMs2);
  const buildUpS = random.between(0.2, longestS);
  return {
    emergency: randomBrake(random, ms2, buildUpS, topKmh),
    service: randomBrake(random, ms2 * random.between(0.7, 1), buildUpS * random.between(0.8, 1.6), topKmh),
  };
}

export const randomRackBrakes = (random: Random): Brakes => randomBrakes(random, 2.2, 4.2, 1.2, 40);

export function randomVehicle(random: Random, topSpeedsKmh: readonly number[]): VehicleInput {
  const topKmh = random.pick(topSpeedsKmh);
  const lengthM = roundTo(random.pick([random.between(12, 40), random.between(40, 150), random.between(150, 500)]), 1);
  const antennaM = (): number => roundTo(random.between(0.5, 12), 1);
  const diameterMm = random.integer(500, 1250);
  return {
    length_m: lengthM,
    max_speed_kmh: topKmh,
    antenna_to_front_m: random.pick([3, antennaM(), { a: antennaM(), b: antennaM() }]),
    ...(random.chance(0.6) && { rotating_mass_percent: random.integer(0, 25) }),
    train_category: random.integer(1, 4),
    cycle_ms: random.pick([10, 20, 20, 20, 50, 100, random.integer(10, 100)]),
    traction: {
      acceleration_ms2: roundTo(random.between(0.3, 1.4), 2),
      cut_off_s: random.pick([0, 0.1, 0.1, 0.5, 1.5]),
    },
    wheels: {
      diameter_mm: random.pick<number | [number, number]>([
        diameterMm, [diameterMm, diameterMm + random.integer(-40, 40)],
      ]),
      pulses_per_turn: random.pick([32, 100, 200, 200, 500, 2000]),
    },
    brake_models: Array.from({ length: random.pick([1, 1, 3]) }, (_, index) =>
      ({ name: `model ${index + 1}`, ...randomBrakes(random, 0.85, 1.7, 4, topKmh) })),
  };
}

/** The steepest descent on which all of these brakes keep their reserve. */
export function holdablePermille(models: readonly Brakes[]): number {
  const steps = models.flatMap(({ emergency, service }) => [emergency, service].flatMap(decelerationSteps));
  return ((Math.min(...steps.map(({ ms2 }) => ms2)) - RESERVE_MS2) / 9.81) * 1000;
}
