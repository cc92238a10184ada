// Mode and level, which every part of the unit reads. Only modes.ts changes the mode; the others order a trip here.
import { Level } from '../../generated/etcs';
import { EventKind, Reason } from '../../generated/events';
import { Mode } from '../../generated/frames';
import { record } from '../../io/events';

/** Sets of modes, for `isIn`. */
export const WITH_AUTHORITY = (1 << Mode.FS) | (1 << Mode.OS) | (1 << Mode.LS);
export const RUNNING = WITH_AUTHORITY | (1 << Mode.SR) | (1 << Mode.UN);
export const TRIPPED = (1 << Mode.TR) | (1 << Mode.PT);
export const REMOTE = (1 << Mode.SL) | (1 << Mode.NL);

/** The time that the driver has to acknowledge a mode or a level (SUBSET-026 A.3.1). */
export const ACKNOWLEDGE_MS = 5000;

@unmanaged
class Onboard {
  mode: Mode;
  level: Level;
  /** The first reason for a trip in this cycle. */
  tripReason: i32;
  tripDetail: i32;
  /** What the display gives as the cause of a brake or a refusal. */
  shownReason: i32;

  isIn(modes: i32): bool {
    return ((1 << this.mode) & modes) != 0;
  }

  orderTrip(reason: i32, detail: i32 = 0): void {
    if (this.tripReason != Reason.None) return;
    this.tripReason = reason;
    this.tripDetail = detail;
  }

  refuse(reason: i32, detail: i32 = 0): void {
    this.shownReason = reason;
    record(EventKind.OperatingError, reason, detail);
  }
}

export const onboard = changetype<Onboard>(memory.data(offsetof<Onboard>()));
