// Operating errors, which show for three seconds (18.16.2), and faults that the driver must acknowledge (18.16.3).
import { EventKind, Reason } from '../../generated/events';
import { Cab, InputFlag, Juridical, Lamp, Sound } from '../../generated/frames';
import { ZbmsReason } from '../../generated/zbms';
import { clock } from '../../io/clock';
import { record } from '../../io/events';
import { input } from '../../io/input';
import { zero } from '../../io/memory';
import { output } from '../../io/output';
import { odometer } from '../../odometry/odometer';
import { cabs } from '../../unit/cabs';

const ERROR_SHOWN_MS = 3000;
const FIRST_OPERATING_ERROR = 300;
const FIRST_OWN_REASON = 100;
const WAITING_CAPACITY: u64 = 8;

@unmanaged
class Faults {
  private errorEndsMs: i64;
  /** The codes that wait for Enter, a byte each, the oldest lowest. Further ones are only recorded. */
  private waiting: u64;
  private errorCode: i32;
  private hasShownSensor: bool;
  private wasLogFull: bool;
  private isTracksideFault: bool;

  forget(): void {
    zero<Faults>(this);
  }

  get needsAcknowledgement(): bool {
    return this.waiting != 0;
  }

  /** The number after `E` on the display, or zero. */
  get shownCode(): i32 {
    return clock.nowMs < this.errorEndsMs ? this.errorCode : <i32>(this.waiting & 0xff);
  }

  refuseKey(reason: ZbmsReason): void {
    this.errorCode = reason - FIRST_OPERATING_ERROR;
    this.errorEndsMs = clock.nowMs + ERROR_SHOWN_MS;
    record(EventKind.OperatingError, reason);
  }

  /** A fault of the trackside. With nobody in the cab it is only recorded. */
  report(reason: i32, detail: i32): void {
    record(EventKind.Fault, reason, detail);
    this.isTracksideFault = true;
    if (cabs.active != Cab.None) this.show(reason);
  }

  private show(reason: i32): void {
    const code = <u64>(reason < FIRST_OWN_REASON ? reason + FIRST_OWN_REASON : reason);
    for (let place: u64 = 0; place < WAITING_CAPACITY; place++) {
      const other = (this.waiting >> (place * 8)) & 0xff;
      if (other == 0) this.waiting |= code << (place * 8);
      if (other == 0 || other == code) return;
    }
  }

  acknowledge(): void {
    this.waiting >>= 8;
    record(EventKind.Driver, ZbmsReason.Acknowledged);
  }

  /** Faults of the unit that leave its basic functions intact. */
  watchUnit(): void {
    if (odometer.hasFailedSensor && !this.hasShownSensor) this.show(Reason.SensorFailed);
    this.hasShownSensor = odometer.hasFailedSensor;
    const isLogFull = (input.flags & InputFlag.LogFull) != 0;
    if (isLogFull && !this.wasLogFull) this.show(Reason.LogFull);
    this.wasLogFull = isLogFull;
  }

  writeOutputs(): void {
    if (this.isTracksideFault) output.juridical |= Juridical.TracksideFault;
    if (!this.needsAcknowledgement) this.isTracksideFault = false;
    if (this.needsAcknowledgement) {
      output.lamps |= Lamp.Fault | Lamp.Enter;
      output.sounds |= Sound.Buzzer;
    }
    if (clock.nowMs < this.errorEndsMs) output.lamps |= Lamp.Fault;
  }
}

export const faults = changetype<Faults>(memory.data(offsetof<Faults>(), 8));
