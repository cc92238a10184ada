// Tells whether the wheels' slip or slide is one that no odometer can tell from an acceleration (docs/odometry.md).
import { mostChangeMs2, pulseM } from '../railway/measuring.js';
import type { ScenarioEvent } from '../railway/scenario.js';
import type { Vehicle } from '../railway/vehicle.js';
import type { World } from '../simulator/world.js';
import { ALLOWED_WHEEL_ERROR_PERCENT } from './wheel-error.js';

/** Two wheels that differ by less than this could be rolling on diameters at the two ends of their tolerance. */
const ALIKE_PERCENT = 2 * ALLOWED_WHEEL_ERROR_PERCENT + 0.3;
/** Counts of whole pulses can be 4 apart by chance, and one such sign may be the tail of another slip. */
const ALIKE_PULSES = 8;

interface Axle { percent: number; diameterPercent: number; beganUnseen: boolean; isDead: boolean }

/** From this speed on, a step of that size in a wheel's speed is beyond any acceleration. */
function visibleFromMs(vehicle: Vehicle, percent: number): number {
  const scaleMs2 = (6 * mostChangeMs2(vehicle)) / (Math.abs(percent) / 100);
  return (scaleMs2 * vehicle.cycle_ms) / 1000 + Math.sqrt(scaleMs2 * pulseM(vehicle));
}

/** A ramp that the train itself could have made, by going from hardest braking to hardest pulling on uneven teeth. */
function isGradual(vehicle: Vehicle, speedMs: number, percent: number, riseS = 0): boolean {
  return (speedMs * Math.abs(percent)) / 100 < riseS * (2 * mostChangeMs2(vehicle) + speedMs / 16);
}

export class Slips {
  isHidden = false;
  /** When the wheels have recovered from the last hidden slip that has ended. */
  recoveredS = 0;
  private readonly axles: Axle[] =
    [0, 1].map(() => ({ percent: 0, diameterPercent: 0, beganUnseen: false, isDead: false }));
  private onsetM = 0;
  private showsAfterM = 0;

  constructor(private readonly world: World) {}

  /** Both axles began to slip unseen, by different amounts, but their counts are still those of an equal slip. */
  get isYetToShow(): boolean {
    return this.showsAfterM > 0 && Math.abs(this.world.train.endAM - this.onsetM) < this.showsAfterM;
  }

  private distanceToShowM(): number {
    if (!this.axles.every(({ beganUnseen, isDead }) => beganUnseen && !isDead)) return 0;
    const [first = 1, second = 1] = this.axles.map((axle) => (100 + axle.percent) / (100 + axle.diameterPercent));
    const excess = Math.abs(first - second) - (ALIKE_PERCENT / 100) * ((first + second) / 2);
    return (ALIKE_PULSES * pulseM(this.world.consist.vehicle)) / Math.max(0, excess);
  }

  note({ fault, sensor, percent = 0, power, rise_s, recovery_s = 0 }: ScenarioEvent): void {
    const { train: { speedMs, endAM }, consist: { vehicle } } = this.world;
    const chosen = this.axles.filter((_, index) => index + 1 === (sensor ?? (fault === 'sensor-dead' ? 1 : index + 1)));
    for (const axle of chosen) {
      if (fault === 'sensor-dead') axle.isDead = true;
      if (fault === 'wheel-diameter-error') axle.diameterPercent = percent;
      // A unit that was off has seen no onset.
      if (power === 'on') axle.beganUnseen = axle.percent !== 0;
      if (fault !== 'slip' && fault !== 'slide') continue;
      axle.percent = fault === 'slip' ? Math.abs(percent) : -Math.abs(percent);
      axle.beganUnseen = percent !== 0 &&
        (speedMs < visibleFromMs(vehicle, percent) || isGradual(vehicle, speedMs, percent, rise_s));
      this.onsetM = endAM;
    }
    if (power === 'on') this.onsetM = endAM;
    this.showsAfterM = this.distanceToShowM();
    const live = this.axles.filter(({ isDead }) => !isDead);
    const percents = live.map((axle) => axle.percent);
    if (this.isHidden) this.recoveredS = this.world.timeS + recovery_s;
    this.isHidden = live.every(({ beganUnseen }) => beganUnseen) &&
      Math.max(...percents) - Math.min(...percents) <= ALIKE_PERCENT;
  }
}
