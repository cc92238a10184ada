// The speed that an RSC code allows. A code gives no distance, so a lower limit is reached at a rate instead.
import { clock } from '../../io/clock';
import { odometer } from '../../odometry/odometer';
import { position } from '../../odometry/position';
import { UNLIMITED_MM_S, gainMmS } from '../../supervision/kinematics';
import { stretchIndexAt, stretches } from '../../supervision/stretches';
import { BrakeKind, train } from '../../supervision/train';
import { settings } from './settings';

/** At most half of what the service brake can do on this slope, so that a driver can always follow. Rounded down. */
function fallMmS2(): i32 {
  const stretch = stretches.at(stretchIndexAt(position.frontMaxMm));
  const service = train.brake(BrakeKind.Service, stretch.isRack);
  let weakestUmS2 = i32.MAX_VALUE;
  for (let step = 0; step < service.stepCount; step++) {
    weakestUmS2 = min(weakestUmS2, service.steps(step).decelerationUmS2);
  }
  return max(0, min(settings.codeFallMmS2, (weakestUmS2 + stretch.slopeUmS2) / 2000));
}

@unmanaged
export class FallingLimit {
  private limitUmS: i32;
  private targetUmS: i32;
  /** Until the limit begins to fall. */
  private graceUs: i32;

  /** Rounded down. */
  get speedMmS(): i32 {
    return this.limitUmS / 1000;
  }

  lift(): void {
    this.limitUmS = this.targetUmS = UNLIMITED_MM_S * 1000;
  }

  /** Call in each cycle, after `profile.refresh`. */
  follow(targetMmS: i32): void {
    const targetUmS = targetMmS * 1000;
    if (targetUmS < this.targetUmS && this.limitUmS == this.targetUmS) {
      // A train that is gaining speed goes on doing so until its driver has reacted.
      const gainedMmS = gainMmS(min(max(odometer.accelerationMmS2, 0), 5000) * 1000, settings.acknowledgeMs / 2);
      this.limitUmS = min(this.limitUmS, (odometer.highSpeedMmS + gainedMmS) * 1000);
      this.graceUs = (settings.acknowledgeMs + train.leadMs(BrakeKind.Service, false)) * 1000;
    }
    this.targetUmS = targetUmS;
    if (this.graceUs > 0) this.graceUs -= clock.elapsedUs;
    // Rounded up: the limit falls a little sooner.
    else if (this.limitUmS > targetUmS) this.limitUmS -= (fallMmS2() * clock.elapsedUs + 999) / 1000;
    this.limitUmS = max(this.limitUmS, targetUmS);
  }
}

export const codeLimit = changetype<FallingLimit>(memory.data(offsetof<FallingLimit>()));
