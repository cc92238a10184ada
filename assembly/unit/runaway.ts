// A vehicle in SL may run because another cab leads. Where a train line says that none does, it must stand.
import { Fitted } from '../generated/configuration';
import { Reason } from '../generated/events';
import { Contact, Mode } from '../generated/frames';
import { vehicle } from '../io/configuration';
import { isClosed } from '../io/input';
import { odometer } from '../odometry/odometer';
import { MovementGuard } from '../supervision/movement-guard';
import { reactions } from '../supervision/reactions';
import { modes } from './mode-machine';

@unmanaged
class Runaway extends MovementGuard {
  private isWatching: bool;
  private isBraking: bool;

  forget(): void {
    this.isWatching = false;
    this.isBraking = false;
  }

  /** A driver in one of its own cabs resets the brake as usual. One in another vehicle cannot, so it ends by itself. */
  supervise(limitMm: i32): void {
    if (modes.current != Mode.SL || (vehicle.fitted & Fitted.TrainLine) == 0) return this.forget();
    if (isClosed(Contact.CabLeads)) {
      if (this.isBraking && !odometer.isStandstill) return;
      if (this.isBraking) reactions.releaseEmergencyBrake(Reason.CabOpened);
      return this.forget();
    }
    if (!this.isWatching) this.restart();
    this.isWatching = true;
    if (reactions.isEmergencyBraking || this.movedMm() <= limitMm) return;
    reactions.applyEmergencyBrake(Reason.Runaway);
    this.isBraking = true;
  }
}

export const runaway = changetype<Runaway>(memory.data(offsetof<Runaway>(), 8));
