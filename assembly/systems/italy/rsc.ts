// Continuous repetition of the signals in the cab (4.1): switching on and off, the code and its acknowledgement.
import { EventKind } from '../../generated/events';
import { Contact, Lamp, Sound } from '../../generated/frames';
import { ItalyReason, RscCode } from '../../generated/italy';
import { clock } from '../../io/clock';
import { record } from '../../io/events';
import { isClosed } from '../../io/input';
import { zero } from '../../io/memory';
import { output } from '../../io/output';
import { UNLIMITED_MM_S } from '../../supervision/kinematics';
import { reactions } from '../../supervision/reactions';
import { brake } from './brake';
import { decoder } from './code-decoder';
import { codeLimit } from './code-limit';
import { Extent, exclusion } from './exclusion';
import { isSsc, settings } from './settings';

/** What the last information point said of the track. */
export const enum Coding { Unknown, Coded, Uncoded }

/** By `RscCode`. */
const CODE_LAMPS = memory.data<i32>([
  Lamp.CodeAbsent,
  Lamp.Code75,
  Lamp.Code120, Lamp.Code120 | Lamp.CodeStar, Lamp.Code120 | Lamp.CodeDoubleStar,
  Lamp.Code180, Lamp.Code180 | Lamp.CodeStar,
  Lamp.Code270, Lamp.Code270 | Lamp.CodeStar, Lamp.Code270 | Lamp.CodeDoubleStar,
]);

function isAvailable(): bool {
  return !isSsc() && !isClosed(Contact.RscFailed);
}

@unmanaged
class Rsc {
  /** Absent while RSC is off. */
  code: RscCode;
  private coding: Coding;
  private unacknowledgedUs: i32;
  private unswitchedUs: i32;
  private isOn: bool;
  private needsAcknowledgement: bool;
  /** 4.4: the train passes a signal by order. The code lags, so this lasts to the first change after the inclusion. */
  private passesByOrder: bool;
  /** In this cycle, code 75 gave way to a milder one. */
  hasOpened: bool;

  forget(): void {
    zero<Rsc>(this);
    decoder.forget();
    codeLimit.lift();
  }

  noteCoding(coding: Coding): void {
    this.coding = coding;
    this.passesByOrder = false;
  }

  get hasCode(): bool {
    return this.code != RscCode.Absent;
  }

  private get needsSwitching(): bool {
    return isAvailable() && this.coding == (this.isOn ? Coding.Uncoded : Coding.Coded);
  }

  /** False if the key is refused. Where SCMT knows the track, RSC can be switched only as the track asks. */
  toggle(): bool {
    if (!isAvailable() || (this.coding != Coding.Unknown && !this.needsSwitching)) return false;
    this.isOn = !this.isOn;
    record(EventKind.Driver, ItalyReason.RscSwitched, <i32>this.isOn);
    return true;
  }

  /** False if there is nothing to acknowledge. */
  acknowledge(): bool {
    if (!this.needsAcknowledgement) return false;
    this.needsAcknowledgement = false;
    record(EventKind.Driver, ItalyReason.CodeAcknowledged);
    return true;
  }

  supervise(): void {
    this.hasOpened = false;
    if (isAvailable()) decoder.update();
    else this.isOn = false;
    const code = this.isOn ? decoder.code : RscCode.Absent;
    if (exclusion.extent == Extent.Signal) this.passesByOrder = true;
    if (code != this.code) this.show(code);
    this.watchDriver();
  }

  private show(code: RscCode): void {
    const before = this.code;
    this.code = code;
    if (!this.isOn) return;
    record(EventKind.Track, ItalyReason.CodeChanged, code);
    this.hasOpened = before == RscCode.Code75 && code > before;
    // Code 180 follows 120** in the order of the signals, but has the lower limit.
    const isStricter = code < before || settings.codeMmS(code) < settings.codeMmS(before);
    // The first code after none must be acknowledged too, unless it says that the line is clear.
    if (isStricter || (before == RscCode.Absent && code < RscCode.Code270)) this.needsAcknowledgement = true;
    if (before == RscCode.Code75 && code == RscCode.Absent && this.coding != Coding.Uncoded && !this.passesByOrder) {
      brake.toStandstill(ItalyReason.CodeLostAtStop);
    }
    this.passesByOrder = false;
  }

  /** Under the emergency brake the driver's time does not run. */
  private watchDriver(): void {
    const stepUs = clock.elapsedUs;
    const runs = !reactions.isEmergencyBraking;
    this.unacknowledgedUs = runs && this.needsAcknowledgement ? this.unacknowledgedUs + stepUs : 0;
    this.unswitchedUs = runs && this.needsSwitching ? this.unswitchedUs + stepUs : 0;
    if (this.unacknowledgedUs >= settings.acknowledgeMs * 1000) brake.toStandstill(ItalyReason.CodeNotAcknowledged);
    if (this.unswitchedUs >= settings.rscSwitchMs * 1000) brake.toStandstill(ItalyReason.RscNotSwitched);
  }

  /** Call once a cycle. */
  limitMmS(): i32 {
    codeLimit.follow(this.isOn && this.coding != Coding.Uncoded ? settings.codeMmS(this.code) : UNLIMITED_MM_S);
    return codeLimit.speedMmS;
  }

  writeOutputs(): void {
    const needsSwitching = this.needsSwitching;
    if (needsSwitching ? clock.isFlashOn : this.isOn) output.lamps |= Lamp.Rsc;
    if (this.isOn) output.lamps |= load<u32>(CODE_LAMPS + <usize>this.code * 4);
    if (this.needsAcknowledgement) output.lamps |= Lamp.Warning;
    if (this.needsAcknowledgement || needsSwitching) output.sounds |= Sound.Code;
  }
}

export const rsc = changetype<Rsc>(memory.data(offsetof<Rsc>()));
