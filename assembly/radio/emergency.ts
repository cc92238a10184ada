// What an emergency asks of the train, for as long as it lasts (RFI annex 3, III.5 to III.7).
// It outlives the call, the area and the power supply.
import { EventKind } from '../generated/events';
import {
  EMERGENCY_LIMIT_KMH, NO_RADIO_LIMIT, RADIO_STATE_BYTES, RadioReason, RadioState, StopState,
} from '../generated/radio';
import { record } from '../io/events';

/** The area of the driver's own call until the modem has told it. */
export const UNKNOWN_AREA: u32 = u32.MAX_VALUE;

/** In `isLimited`. */
const CALLING = 2;

@unmanaged
export class Emergency extends RadioState {
  /** The driver's own call has not got through yet. */
  get isCalling(): bool {
    return this.isLimited == CALLING;
  }

  get limitKmh(): i32 {
    if (this.stop >= StopState.Ordered) return 0;
    return this.isLimited ? EMERGENCY_LIMIT_KMH : NO_RADIO_LIMIT;
  }

  /** There is an emergency call in this area. */
  note(area: u32): void {
    if (!this.isLimited) record(EventKind.Radio, RadioReason.EmergencyCall);
    else if (this.area != area && this.area != UNKNOWN_AREA) this.hasSeveral = 1;
    this.isLimited = max(this.isLimited, 1);
    this.area = area;
  }

  noteOwnCall(): void {
    record(EventKind.Radio, RadioReason.EmergencyCallMade);
    if (!this.isLimited) this.note(UNKNOWN_AREA);
    if (this.stop == StopState.None) this.stop = StopState.OwnCall;
    this.isLimited = CALLING;
  }

  noteThrough(): void {
    if (this.isCalling) this.isLimited = 1;
  }

  /** The controller has closed the call of one area. That says nothing of an emergency in another. */
  noteClosed(area: u32): void {
    if (!this.hasSeveral && this.area == area) this.end();
  }

  end(): void {
    if (!this.isLimited) return;
    this.hasSeveral = 0;
    // The controller cannot have meant a call that has not reached him, unless there is no other.
    if (this.isCalling && this.area != UNKNOWN_AREA) {
      this.area = UNKNOWN_AREA;
      return;
    }
    this.isLimited = 0;
    this.area = 0;
    if (this.stop == StopState.OwnCall) this.stop = StopState.None;
    record(EventKind.Radio, RadioReason.EmergencyEnded);
  }

  orderStop(): void {
    if (this.stop >= StopState.Ordered) return;
    this.stop = StopState.Ordered;
    record(EventKind.Radio, RadioReason.StopOrdered);
  }

  noteStandstill(): void {
    if (this.stop == StopState.None || this.stop == StopState.Held) return;
    this.stop = StopState.Held;
    record(EventKind.Radio, RadioReason.RestartNotAuthorised);
  }

  authoriseRestart(controlNumber: i32): void {
    this.stop = StopState.None;
    record(EventKind.Radio, RadioReason.RestartAuthorised, controlNumber);
  }
}

export const emergency = changetype<Emergency>(memory.data(RADIO_STATE_BYTES, 8));
