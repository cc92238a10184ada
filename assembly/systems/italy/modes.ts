// The operating modes, and the start and end of a service. docs/italy.md says what each mode supervises.
import { failSystem } from '../../unit/system-fault';
import { EventKind, Reason } from '../../generated/events';
import { Cab, Contact, Mode } from '../../generated/frames';
import { record } from '../../io/events';
import { isClosed } from '../../io/input';
import { odometer } from '../../odometry/odometer';
import { position } from '../../odometry/position';
import { MovementGuard } from '../../supervision/movement-guard';
import { reactions } from '../../supervision/reactions';
import { brake } from './brake';
import { exclusion } from './exclusion';
import { restart } from './restart';
import { Coding, rsc } from './rsc';
import { settings } from './settings';
import { trackData } from './track-data';
import { trainData } from './train-data';
import { vigilance } from './vigilance';

const guard = changetype<MovementGuard>(memory.data(offsetof<MovementGuard>(), 8));

@unmanaged
class Modes {
  mode: Mode;
  cab: Cab;

  /** The leading vehicle of a train in service. */
  get isTrainRun(): bool {
    return this.mode == Mode.FS || this.mode == Mode.SR || this.mode == Mode.OS || this.mode == Mode.UN;
  }

  get isOnSight(): bool {
    return this.mode == Mode.SR || this.mode == Mode.OS;
  }

  enter(mode: Mode, reason: i32): void {
    if (mode == this.mode) return;
    this.mode = mode;
    record(EventKind.Mode, reason);
  }

  dropTrackData(mode: Mode, reason: i32): void {
    trackData.drop();
    if (mode != Mode.UN || !exclusion.readsPoints) rsc.coding = Coding.Unknown;
    this.enter(mode, reason);
  }

  /** Nothing of a service outlives it, except an emergency brake. */
  endService(mode: Mode, reason: i32): void {
    trainData.beginEntry();
    rsc.forget();
    vigilance.forget();
    exclusion.forget();
    restart.forget();
    guard.restart();
    this.dropTrackData(mode, reason);
  }

  followCabs(): void {
    const contacts = (isClosed(Contact.CabA) ? Cab.A : 0) | (isClosed(Contact.CabB) ? Cab.B : 0);
    if (contacts > Cab.B) {
      failSystem(Reason.BothCabsOccupied);
      return;
    }
    const isNonLeading = contacts != Cab.None && isClosed(Contact.NonLeading);
    const isNewCab = contacts != this.cab;
    if (!isNewCab && isNonLeading == (this.mode == Mode.NL)) return;
    // Supervision must not end with the train still running.
    if (this.isTrainRun && !odometer.isStandstill) {
      if (isNewCab) brake.toStandstill(Reason.CabClosed);
      return;
    }
    this.cab = contacts;
    if (contacts == Cab.None) {
      this.endService(Mode.SL, Reason.CabClosed);
    } else {
      position.face(contacts);
      this.endService(isNonLeading ? Mode.NL : Mode.SB, isNewCab ? Reason.CabOpened : Reason.NonLeading);
    }
  }

  guardMovement(): void {
    if (reactions.isEmergencyBraking) guard.restart();
    if (this.mode == Mode.SB && guard.movedMm() > settings.movementMm) brake.toStandstill(Reason.MovedInStandBy);
    if (this.isTrainRun && guard.rolledBackMm() > settings.movementMm) brake.toStandstill(Reason.RollBack);
  }
}

export const modes = changetype<Modes>(memory.data(offsetof<Modes>(), 4));
