// What every part of the unit shares beside the mode: the level, the order to trip, and the reason on the display.
import { EtcsReason, Level } from '../../../generated/etcs';
import { EventKind, Reason } from '../../../generated/events';
import { record } from '../../../io/events';
import { FS, LS, OS, PT, SB, TRAIN_RUN } from '../../../unit/mode-machine';

/** Sets of modes, for `modes.isIn`. */
export const WITH_AUTHORITY = FS | OS | LS;
/** The modes in which a driver enters data and chooses another mode. */
export const ATTENDED = TRAIN_RUN | SB | PT;

/** The time that the driver has to acknowledge a mode or a level (SUBSET-026 A.3.1). */
export const ACKNOWLEDGE_MS = 5000;

@unmanaged
class Onboard {
  level: Level;
  /** The first reason for a trip in this cycle. */
  tripReason: i32;
  tripDetail: i32;
  /** What the display gives as the cause of a brake or a refusal. */
  shownReason: i32;

  powerOn(): void {
    this.level = Level.L1;
  }

  restoreLevel(level: Level): void {
    this.level = level;
  }

  enterLevel(level: Level): void {
    if (level != this.level) record(EventKind.Track, EtcsReason.LevelTransition, level);
    this.level = level;
  }

  /** The train is tripped once all of this cycle's messages are read. */
  orderTrip(reason: i32, detail: i32 = 0): void {
    if (this.tripReason != Reason.None) return;
    this.tripReason = reason;
    this.tripDetail = detail;
  }

  forgetTrip(): void {
    this.tripReason = Reason.None;
  }

  /** `Reason.None` clears it. */
  show(reason: i32): void {
    this.shownReason = reason;
  }

  refuse(reason: i32, detail: i32 = 0): void {
    this.shownReason = reason;
    record(EventKind.OperatingError, reason, detail);
  }
}

export const onboard = changetype<Onboard>(memory.data(offsetof<Onboard>()));
