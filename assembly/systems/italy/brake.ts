// The emergency brake, and whether it can be re-armed in motion or only at rest (4.5, 5.3, 5.7).
import { Reason } from '../../generated/events';
import { Curve } from '../../generated/supervision';
import { zero } from '../../io/memory';
import { odometer } from '../../odometry/odometer';
import { NO_CURVE } from '../../supervision/monitor';
import { reactions } from '../../supervision/reactions';
import { isSsc } from './settings';

@unmanaged
class EmergencyBrake {
  /** Any brake that is not marked so, such as that of the radio, lasts until the train stands. */
  private mayEndInMotion: bool;
  private isTooFast: bool;

  forget(): void {
    zero<EmergencyBrake>(this);
    reactions.clear();
  }

  get canRearm(): bool {
    return reactions.isEmergencyBraking && (odometer.isStandstill || (this.mayEndInMotion && !this.isTooFast));
  }

  toStandstill(reason: i32, detail: i32 = 0): void {
    this.mayEndInMotion = false;
    reactions.applyEmergencyBrake(reason, detail);
  }

  untilRearmed(reason: i32): void {
    if (!reactions.isEmergencyBraking) this.mayEndInMotion = true;
    reactions.applyEmergencyBrake(reason);
  }

  /** `exceeded` is the highest curve that the train is above. SCMT warns first; SSC has only its threshold (5.3). */
  respond(exceeded: i32, reason: i32): void {
    this.isTooFast = exceeded != NO_CURVE;
    if (!isSsc()) reactions.respond(min(exceeded, Curve.Warning), reason);
    if (exceeded != Curve.Emergency) return;
    const isOverspeed = reason == Reason.CeilingSpeed || reason == Reason.SpeedTarget;
    if (isSsc() && isOverspeed) this.untilRearmed(reason);
    else this.toStandstill(reason);
  }

  rearm(): void {
    this.mayEndInMotion = false;
    reactions.releaseEmergencyBrake(Reason.BrakeReset);
  }
}

export const brake = changetype<EmergencyBrake>(memory.data(offsetof<EmergencyBrake>()));
