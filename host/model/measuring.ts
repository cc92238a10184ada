// What a vehicle's pulse sensors can and cannot show (docs/odometry.md), for whoever must allow for it.
import { decelerationSteps, wheelDiametersMm, type Vehicle } from './vehicle.js';

export const pulseM = (vehicle: Vehicle): number =>
  (Math.PI * Math.max(...wheelDiametersMm(vehicle))) / 1000 / vehicle.wheels.pulses_per_turn;

const gravityMs2 = ({ rack }: Vehicle): number => 9.81 * (rack ? 0.25 : 0.08);

/** The fastest that the vehicle's speed can possibly rise. */
export const mostGainMs2 = (vehicle: Vehicle): number =>
  1.125 * Math.max(1, vehicle.traction.acceleration_ms2) + gravityMs2(vehicle);

/** The fastest that it can possibly change. */
export function mostChangeMs2(vehicle: Vehicle): number {
  const steps = [...vehicle.brake_models, ...(vehicle.rack ? [vehicle.rack] : [])]
    .flatMap(({ emergency, service }) => [emergency, service].flatMap(decelerationSteps));
  return Math.max(mostGainMs2(vehicle), 1.5 * Math.max(1, ...steps.map(({ ms2 }) => ms2)) + gravityMs2(vehicle));
}

/**
 * The highest speed that a unit must assume of a train that keeps at or below `speedMs`. The train may have gained
 * speed since the pulses that were measured, and at a crawl those are old.
 */
export function assumedSpeedMs(vehicle: Vehicle): (speedMs: number) => number {
  const [gainMs2, changeMs2, stepM] = [mostGainMs2(vehicle), mostChangeMs2(vehicle), pulseM(vehicle)];
  const longestCycleS = (1.5 * vehicle.cycle_ms) / 1000;
  const mostMs = 1.5 * Math.sqrt(2 * changeMs2 * stepM) + 2 * changeMs2 * longestCycleS;
  const worstCrawlMs = (2.5 * gainMs2 * stepM) / (mostMs - 2 * gainMs2 * longestCycleS);
  return (speedMs) => Math.max(
    Math.min(speedMs, worstCrawlMs) + mostMs,
    speedMs + Math.min(mostMs, gainMs2 * ((2.5 * stepM) / speedMs + 2 * longestCycleS)),
  );
}
