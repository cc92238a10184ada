// What a vehicle's pulse sensors can and cannot show (docs/odometry.md), for whoever must allow for it.
import { decelerationSteps, wheelDiametersMm, type Vehicle } from './vehicle.js';

export const pulseM = (vehicle: Vehicle): number =>
  (Math.PI * Math.max(...wheelDiametersMm(vehicle))) / 1000 / vehicle.wheels.pulses_per_turn;

const gravityMs2 = ({ rack }: Vehicle): number => 9.81 * (rack ? 0.25 : 0.08);

/** The fastest that the vehicle's speed can possibly rise. */
const mostGainMs2 = (vehicle: Vehicle): number =>
  1.125 * Math.max(1, vehicle.traction.acceleration_ms2) + gravityMs2(vehicle);

/** The fastest that it can possibly change. */
export function mostChangeMs2(vehicle: Vehicle): number {
  let brakeMs2 = 1;
  for (const { emergency, service } of [...vehicle.brake_models, ...(vehicle.rack ? [vehicle.rack] : [])]) {
    for (const { ms2 } of decelerationSteps(emergency)) brakeMs2 = Math.max(brakeMs2, ms2);
    for (const { ms2 } of decelerationSteps(service)) brakeMs2 = Math.max(brakeMs2, ms2);
  }
  return Math.max(mostGainMs2(vehicle), 1.5 * brakeMs2 + gravityMs2(vehicle));
}

const longestCycleS = (vehicle: Vehicle): number => (1.5 * vehicle.cycle_ms) / 1000;

/** The most that a train can have gained since the pulses that were measured. At a crawl those are old. */
function unseenGainMs(vehicle: Vehicle): number {
  const changeMs2 = mostChangeMs2(vehicle);
  return 1.5 * Math.sqrt(2 * changeMs2 * pulseM(vehicle)) + 2 * changeMs2 * longestCycleS(vehicle);
}

/** The highest speed that a unit must assume of a train that keeps at or below `speedMs`. */
export function assumedSpeedMs(vehicle: Vehicle): (speedMs: number) => number {
  const [gainMs2, mostMs] = [mostGainMs2(vehicle), unseenGainMs(vehicle)];
  // A speed is measured between two samples, of which the older lies two and a half pulses and two cycles back.
  const [byPulsesM2S2, byCyclesMs] = [2.5 * gainMs2 * pulseM(vehicle), 2 * gainMs2 * longestCycleS(vehicle)];
  const worstCrawlMs = byPulsesM2S2 / (mostMs - byCyclesMs);
  return (speedMs) =>
    Math.max(Math.min(speedMs, worstCrawlMs) + mostMs, speedMs + Math.min(mostMs, byPulsesM2S2 / speedMs + byCyclesMs));
}
