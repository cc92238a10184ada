// Is the driver present and awake (4.1)? The pedal is held down, and lifted for a moment now and then.
import { EventKind } from '../../generated/events';
import { Contact, Key, Lamp, Sound } from '../../generated/frames';
import { ItalyReason } from '../../generated/italy';
import { clock } from '../../io/clock';
import { record } from '../../io/events';
import { isClosed, keys } from '../../io/input';
import { zero } from '../../io/memory';
import { output } from '../../io/output';
import { odometer } from '../../odometry/odometer';
import { brake } from './brake';
import { settings } from './settings';

@unmanaged
class Vigilance {
  /** Since the pedal went down. */
  private heldUs: i32;
  /** For how long it has been lifted or overdue. */
  private idleUs: i32;
  isAlarm: bool;

  forget(): void {
    zero<Vigilance>(this);
  }

  supervise(): void {
    const isActive = odometer.speedMmS > settings.vigilanceFromMmS && !isClosed(Contact.VigilanceFailed);
    if (!isActive || keys.pressed & Key.Vigilance) {
      this.forget();
      return;
    }
    if (keys.held & Key.Vigilance && this.heldUs < settings.vigilanceHeldMs * 1000) {
      this.heldUs += clock.elapsedUs;
      return;
    }
    const alarmUs = settings.vigilanceLiftedMs * 1000;
    const brakeUs = alarmUs + settings.vigilanceAlarmMs * 1000;
    this.idleUs = min(this.idleUs + clock.elapsedUs, brakeUs);
    if (this.idleUs >= alarmUs && !this.isAlarm) {
      this.isAlarm = true;
      record(EventKind.Warning, ItalyReason.Vigilance);
    }
    if (this.idleUs == brakeUs) brake.untilRearmed(ItalyReason.Vigilance);
  }

  writeOutputs(): void {
    if (!this.isAlarm) return;
    output.lamps |= Lamp.Vigilance;
    output.sounds |= Sound.Vigilance;
  }
}

export const vigilance = changetype<Vigilance>(memory.data(offsetof<Vigilance>()));
