// Departure prevention (8.7, 18.6): a train must stand for as long as its loop says stop.
import { EventKind } from '../../generated/events';
import { Mode } from '../../generated/frames';
import { ZbmsReason } from '../../generated/zbms';
import { record } from '../../io/events';
import { odometer } from '../../odometry/odometer';
import { MovementGuard } from '../../supervision/movement-guard';
import { reactions } from '../../supervision/reactions';
import { modes } from '../../unit/mode-machine';
import { loops } from './loops';
import { settings } from './settings';

@unmanaged
class Departure extends MovementGuard {
  isPrevented: bool;

  forget(): void {
    this.isPrevented = false;
    this.restart();
  }

  supervise(mustStand: bool): void {
    if (!mustStand) return this.forget();
    if (!this.isPrevented) this.begin();
    if (reactions.isEmergencyBraking) this.restart();
    if (this.movedMm() > settings.departureMm) reactions.applyEmergencyBrake(ZbmsReason.DepartureAgainstLoop);
  }

  private begin(): void {
    this.isPrevented = true;
    // 18.3.2: a train in SR that is moving by now has run onto the loop.
    if (modes.current == Mode.SR && !odometer.isStandstill) {
      reactions.applyEmergencyBrake(ZbmsReason.LoopAtStop, loops.ahead.id);
    }
    record(EventKind.Track, ZbmsReason.DeparturePrevented, loops.ahead.id);
  }
}

export const departure = changetype<Departure>(memory.data(offsetof<Departure>(), 8));
