// Warning, service brake and emergency brake, and when each ends (ZBMS 18.11).
import { EventKind, Reason } from '../generated/events';
import { Juridical, Lamp, Output, Sound, Status } from '../generated/frames';
import { Curve } from '../generated/supervision';
import { clock } from '../io/clock';
import { record } from '../io/events';
import { zero } from '../io/memory';
import { output } from '../io/output';
import { odometer } from '../odometry/odometer';
import { AT_REST_US } from '../odometry/sensor';
import { NO_CURVE } from './monitor';

@unmanaged
class Reactions {
  isWarning: bool;
  isServiceBraking: bool;
  /** Stays set until the system's rules release it. */
  isEmergencyBraking: bool;
  /** A unit that comes up on a moving train keeps braking until the train stands. */
  private hasStood: bool;

  /** At power-on. */
  clear(): void {
    zero<Reactions>(this);
  }

  /** `exceeded` is the highest curve that the train is above, or `NO_CURVE`. */
  respond(exceeded: i32, reason: i32): void {
    if (exceeded == NO_CURVE) {
      if (this.isServiceBraking && !this.isEmergencyBraking) record(EventKind.BrakeReleased, Reason.SpeedRespected);
      this.isWarning = false;
      this.isServiceBraking = false;
    }
    if (this.isEmergencyBraking) return;
    if (exceeded >= Curve.Warning && !this.isWarning) {
      this.isWarning = true;
      record(EventKind.Warning, reason);
    }
    if (exceeded == Curve.Service && !this.isServiceBraking) {
      this.isServiceBraking = true;
      record(EventKind.ServiceBrake, reason);
    }
    if (exceeded == Curve.Emergency) this.applyEmergencyBrake(reason);
  }

  applyEmergencyBrake(reason: i32, detail: i32 = 0): void {
    if (this.isEmergencyBraking) return;
    this.isEmergencyBraking = true;
    record(EventKind.EmergencyBrake, reason, detail);
  }

  releaseEmergencyBrake(reason: i32): void {
    if (!this.isEmergencyBraking) return;
    this.isEmergencyBraking = false;
    record(EventKind.BrakeReleased, reason);
  }

  writeOutputs(): void {
    // At first the odometer takes a crawl for a standstill.
    if (!this.hasStood) this.hasStood = odometer.isStandstill && clock.nowMs >= AT_REST_US / 1000;
    if (this.isWarning) output.status |= Status.Overspeed;
    if (this.isWarning || this.isEmergencyBraking) output.sounds |= Sound.Buzzer;
    let released = this.hasStood ? Output.EmergencyReleased | Output.ServiceReleased | Output.TractionAllowed : 0;
    if (this.isEmergencyBraking || !this.hasStood) {
      output.juridical |= Juridical.EmergencyBrake;
      output.lamps |= Lamp.EmergencyBrake;
      released &= Output.ServiceReleased;
    }
    if (this.isServiceBraking) {
      output.juridical |= Juridical.ServiceBrake;
      output.lamps |= Lamp.ServiceBrake;
      released &= Output.EmergencyReleased;
    }
    output.outputs |= released;
  }
}

export const reactions = changetype<Reactions>(memory.data(offsetof<Reactions>()));
