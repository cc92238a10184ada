// Enforces what the radio imposes. It runs after the unit's own rules and only ever takes a permission away.
// The emergency brake is the unit's, so the driver resets it as in that system.
import { EventKind, Reason } from '../generated/events';
import { Cab, Contact, Juridical, Lamp, Mode, Output, Sound, Status } from '../generated/frames';
import { NO_RADIO_LIMIT, RadioReason, StopState } from '../generated/radio';
import { record } from '../io/events';
import { isClosed } from '../io/input';
import { zero } from '../io/memory';
import { output } from '../io/output';
import { odometer } from '../odometry/odometer';
import { reactions } from '../supervision/reactions';
import { SpeedLimit } from '../supervision/speed-limit';
import { occupiedCab } from '../unit/cabs';
import { breaches } from './breaches';
import { emergency } from './emergency';
import { settings } from './settings';
import { slowdown } from './slowdown';

/** In these the unit is cut off or its vehicle does not lead, so it never brakes. */
const UNSUPERVISED_MODES = (1 << Mode.NP) | (1 << Mode.SL) | (1 << Mode.NL) | (1 << Mode.IS) | (1 << Mode.SF);

/** The permitted, warning, service and emergency speeds of the last cycle. */
export const radioLimit = changetype<SpeedLimit>(memory.data(offsetof<SpeedLimit>()));

@unmanaged
export class Enforcement {
  private heldAtMm: i64;
  private limitKmh: i32;
  private isHolding: bool;
  private isWarning: bool;
  private isServiceBraking: bool;

  forget(): void {
    zero<Enforcement>(this);
    this.limitKmh = NO_RADIO_LIMIT;
    radioLimit.lift();
  }

  private get reason(): RadioReason {
    return this.limitKmh == 0 ? RadioReason.StopOrdered : RadioReason.EmergencyCall;
  }

  private relent(reason: i32): void {
    if (this.isServiceBraking) record(EventKind.BrakeReleased, reason);
    this.isWarning = false;
    this.isServiceBraking = false;
  }

  private applyEmergencyBrake(reason: RadioReason): void {
    reactions.applyEmergencyBrake(reason);
    output.outputs &= ~(Output.EmergencyReleased | Output.TractionAllowed);
    output.juridical |= Juridical.EmergencyBrake;
  }

  /** A driver who had to be braked has not followed the curve, so the brake stays on down to the limit itself. */
  private supervise(targetMmS: i32): void {
    slowdown.advance(radioLimit);
    const speedMmS = odometer.highSpeedMmS;
    if (speedMmS <= (this.isServiceBraking ? targetMmS : radioLimit.permittedMmS)) this.relent(Reason.SpeedRespected);
    if (reactions.isEmergencyBraking) return;
    if (speedMmS > radioLimit.warningMmS && !this.isWarning) {
      this.isWarning = true;
      record(EventKind.Warning, this.reason);
    }
    if (speedMmS > radioLimit.serviceMmS && !this.isServiceBraking) {
      this.isServiceBraking = true;
      record(EventKind.ServiceBrake, this.reason);
    }
    if (speedMmS > radioLimit.emergencyMmS) this.applyEmergencyBrake(this.reason);
  }

  private hold(): void {
    if (!this.isHolding || reactions.isEmergencyBraking) this.heldAtMm = odometer.now.distanceMm;
    this.relent(Reason.SpeedRespected);
    radioLimit.set(0, 0, 0, 0);
    output.outputs &= ~Output.TractionAllowed;
    const hasMoved = abs(odometer.now.distanceMm - this.heldAtMm) > settings.heldMm;
    if (hasMoved) this.applyEmergencyBrake(RadioReason.RestartNotAuthorised);
  }

  private writeOutputs(): void {
    if (this.isWarning) {
      output.status |= Status.Overspeed;
      output.sounds |= Sound.Buzzer;
    }
    if (!this.isServiceBraking) return;
    output.outputs &= ~(Output.ServiceReleased | Output.TractionAllowed);
    output.juridical |= Juridical.ServiceBrake;
    output.lamps |= Lamp.ServiceBrake;
  }

  step(): void {
    breaches.watch(output.mode == Mode.IS && occupiedCab() != Cab.None && !isClosed(Contact.NonLeading));
    const limitKmh = (UNSUPERVISED_MODES >> output.mode) & 1 ? NO_RADIO_LIMIT : emergency.limitKmh;
    if (limitKmh == NO_RADIO_LIMIT) {
      if (this.limitKmh == NO_RADIO_LIMIT) return;
      this.relent(emergency.limitKmh == NO_RADIO_LIMIT ? RadioReason.EmergencyEnded : Reason.None);
      this.forget();
      return;
    }
    // Rounded down.
    const targetMmS = limitKmh * 2500 / 9;
    if (limitKmh != this.limitKmh) slowdown.begin(targetMmS);
    this.limitKmh = limitKmh;
    const isHolding = emergency.stop == StopState.Held;
    if (isHolding) this.hold();
    else this.supervise(targetMmS);
    this.isHolding = isHolding;
    this.writeOutputs();
  }
}

export const enforcement = changetype<Enforcement>(memory.data(offsetof<Enforcement>(), 8));
