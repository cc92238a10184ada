// The operating modes and the changes between them (9.1, 18.1, 18.3, 18.4).
import { failSystem } from '../../cycle';
import { EventKind, Reason } from '../../generated/events';
import { Cab, Contact, Mode } from '../../generated/frames';
import { ZbmsReason } from '../../generated/zbms';
import { record } from '../../io/events';
import { isClosed } from '../../io/input';
import { odometer } from '../../odometry/odometer';
import { position } from '../../odometry/position';
import { profile } from '../../supervision/profile';
import { reactions } from '../../supervision/reactions';
import { authority } from './authority';
import { loops } from './loops';
import { movement } from './movement';
import { point } from './point';
import { ReducedCause, reduced } from './reduced';
import { settings } from './settings';
import { Area } from './track-message';
import { trainData } from './train-data';

function occupiedCab(): Cab {
  if (isClosed(Contact.CabA)) return Cab.A;
  return isClosed(Contact.CabB) ? Cab.B : Cab.None;
}

@unmanaged
class Modes {
  mode: Mode;
  /** The cab whose display is active. */
  cab: Cab;
  /** From the driver's choice or the last balise group. */
  area: Area;

  /** The leading vehicle of a train, under supervision (9.1.1). */
  get isTrainRun(): bool {
    return this.mode == Mode.FS || this.mode == Mode.SR || this.mode == Mode.UN;
  }

  /** Only a leading vehicle brakes (18.8). */
  get isLeading(): bool {
    return this.isTrainRun || this.mode == Mode.SH || this.mode == Mode.SB;
  }

  enter(mode: Mode, reason: i32): void {
    if (mode == this.mode) return;
    const wasTrainRun = this.isTrainRun;
    this.mode = mode;
    record(EventKind.Mode, reason);
    if (wasTrainRun && this.isTrainRun) return;
    authority.drop();
    profile.clear(settings.unknownGradientPpm);
    loops.forgetPlaces();
    point.forget();
    movement.restart();
  }

  /** 18.1.3, 18.9: without line data, the area decides. */
  beginTrainRun(cause: ReducedCause, reason: i32): void {
    reduced.begin(cause);
    this.enter(this.area > Area.Continuous ? Mode.UN : Mode.SR, reason);
  }

  /** 18.4: after a balise group, at once and by itself. */
  followTrack(hasNewLineData: bool, area: Area): void {
    if (area > Area.Continuous) {
      if (this.mode == Mode.FS && !hasNewLineData) authority.drop();
      this.enter(Mode.UN, ZbmsReason.PointSupervision);
    } else if (hasNewLineData) {
      this.area = Area.Continuous;
      this.enter(Mode.FS, Reason.TrackData);
    } else if (area == Area.Continuous && this.mode == Mode.UN) {
      reduced.begin(ReducedCause.NoLineData);
      this.enter(Mode.SR, ZbmsReason.ContinuousSupervision);
    }
  }

  loseLineData(reason: i32): void {
    authority.drop();
    if (this.mode == Mode.UN) return;
    reduced.begin(ReducedCause.NoLineData);
    this.enter(Mode.SR, reason);
  }

  /** 7.7: the emergency brake at once. It is recorded even if the brake is already applied. */
  trip(reason: i32, detail: i32): void {
    if (reactions.isEmergencyBraking) record(EventKind.Track, reason, detail);
    reactions.applyEmergencyBrake(reason, detail);
    this.loseLineData(reason);
  }

  /** 8.3: in point supervision, line data simply run out. */
  endAuthority(): void {
    if (this.mode == Mode.UN) authority.drop();
    else this.trip(Reason.AuthorityOverrun, 0);
  }

  /** 18.1.2, 9.1.2, 9.1.3 */
  followCabs(): void {
    if (isClosed(Contact.CabA) && isClosed(Contact.CabB)) {
      failSystem(Reason.BothCabsOccupied);
      return;
    }
    const cab = occupiedCab();
    if (this.cab != Cab.None && cab != this.cab) this.closeCab();
    else if (this.cab == Cab.None && cab != Cab.None) this.openCab(cab);
    else if (this.cab != Cab.None) this.followNonLeading();
  }

  private closeCab(): void {
    // Supervision must not end with the train still running.
    if (this.isLeading && !odometer.isStandstill) {
      reactions.applyEmergencyBrake(Reason.CabClosed);
      return;
    }
    this.cab = Cab.None;
    trainData.invalidate();
    this.enter(Mode.SL, Reason.CabClosed);
  }

  private openCab(cab: Cab): void {
    this.cab = cab;
    position.face(cab);
    this.enter(isClosed(Contact.NonLeading) ? Mode.NL : Mode.SB, Reason.CabOpened);
  }

  private followNonLeading(): void {
    const isNonLeading = isClosed(Contact.NonLeading);
    if (isNonLeading == (this.mode == Mode.NL) || (isNonLeading && !odometer.isStandstill)) return;
    trainData.invalidate();
    this.enter(isNonLeading ? Mode.NL : Mode.SB, Reason.NonLeading);
  }
}

export const modes = changetype<Modes>(memory.data(offsetof<Modes>(), 4));
