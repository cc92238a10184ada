// Tells whether the wheels' slip or slide is one that no odometer can tell from an acceleration (docs/odometry.md).
import { mostChangeMs2, pulseM } from '../../model/measuring.js';
import type { ScenarioEvent } from '../../model/scenario.js';
import type { Vehicle } from '../../model/vehicle.js';
import type { World } from '../../simulator/world.js';

/** Two wheels that differ by less than this could be rolling on diameters at the two ends of their tolerance. */
const ALIKE_PERCENT = 4.3;

interface Axle { percent: number; beganUnseen: boolean; isDead: boolean }

/** From this speed on, a step of that size in a wheel's speed is beyond any acceleration. */
export function visibleFromMs(vehicle: Vehicle, percent: number): number {
  const scaleMs2 = (6 * mostChangeMs2(vehicle)) / (Math.abs(percent) / 100);
  return (scaleMs2 * vehicle.cycle_ms) / 1000 + Math.sqrt(scaleMs2 * pulseM(vehicle));
}

export class Slips {
  isHidden = false;
  private readonly axles: Axle[] = [0, 1].map(() => ({ percent: 0, beganUnseen: false, isDead: false }));

  constructor(private readonly vehicle: Vehicle) {}

  note({ fault, sensor, percent = 0, power }: ScenarioEvent, { train: { speedMs } }: World): void {
    const chosen = this.axles.filter((_, index) => index + 1 === (sensor ?? (fault === 'sensor-dead' ? 1 : index + 1)));
    for (const axle of chosen) {
      if (fault === 'sensor-dead') axle.isDead = true;
      // A unit that was off has seen no onset.
      if (power === 'on') axle.beganUnseen = axle.percent !== 0;
      if (fault !== 'slip' && fault !== 'slide') continue;
      axle.percent = fault === 'slip' ? Math.abs(percent) : -Math.abs(percent);
      axle.beganUnseen = percent !== 0 && speedMs < visibleFromMs(this.vehicle, percent);
    }
    const live = this.axles.filter(({ isDead }) => !isDead);
    const percents = live.map((axle) => axle.percent);
    this.isHidden = live.every(({ beganUnseen }) => beganUnseen) &&
      Math.max(...percents) - Math.min(...percents) <= ALIKE_PERCENT;
  }
}
