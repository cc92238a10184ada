// After a lost point or a trip: the running on sight, the procedure to restart (4.5 and 5.7, a to i), and the DGN lamp.
import { EventKind } from '../../generated/events';
import { Cab, Juridical, Lamp } from '../../generated/frames';
import { ItalyReason, SignalKind } from '../../generated/italy';
import { clock } from '../../io/clock';
import { record } from '../../io/events';
import { zero } from '../../io/memory';
import { output } from '../../io/output';
import { position } from '../../odometry/position';
import { isSsc } from './settings';

/** The text "PI-a" as four bytes, the first character lowest. */
const FIRST_TEXT: u32 = 0x612d4950;

/**
 * The letter of the procedure, with 0 for a. Annex 5 has no letter for a permissive signal, which is shown as a, and so
 * the cases b to e of annex 4 are its a to d.
 */
function letterOf(kind: SignalKind): i32 {
  return isSsc() && kind <= SignalKind.LetterA ? max(kind - 1, 0) : kind;
}

@unmanaged
class Restart {
  private kind: SignalKind;
  /** The cab that must run on sight up to a main signal, in this service or a later one. */
  onSightCab: Cab;
  isRequired: bool;
  private isBrakeHeld: bool;

  get isOnSight(): bool {
    return this.onSightCab == position.cab;
  }

  /** As in the persistent state. */
  get keptKind(): i32 {
    return this.isRequired && this.onSightCab != Cab.None ? this.kind + 1 : 0;
  }

  restore(onSightCab: Cab, keptKind: i32): void {
    zero<Restart>(this);
    this.onSightCab = onSightCab;
    this.isRequired = keptKind != 0;
    this.kind = keptKind - 1;
  }

  /** The procedure stays for as long as its running on sight does. */
  endService(): void {
    this.isBrakeHeld = false;
    if (this.onSightCab == Cab.None) this.isRequired = false;
  }

  beginOnSight(): void {
    this.onSightCab = position.cab;
  }

  endOnSight(): void {
    this.onSightCab = Cab.None;
  }

  /** 4.5 b: a code ends the running on sight. */
  get endsWithCode(): bool {
    return this.isRequired && this.kind == SignalKind.AbsoluteBlock && !this.isBrakeHeld;
  }

  require(kind: SignalKind): void {
    // The annexes have no case for level crossings and buffer stops. They count as case b, which needs an order.
    const listed = kind > SignalKind.Distant ? SignalKind.AbsoluteBlock : kind;
    // The procedure of a main signal is not replaced by the milder one of a distant signal.
    if (!this.isRequired || listed != SignalKind.Distant) this.kind = listed;
    this.isRequired = true;
    this.isBrakeHeld = true;
    record(EventKind.Track, (isSsc() ? ItalyReason.SscRestartA : ItalyReason.ScmtRestartA) + letterOf(this.kind));
  }

  noteRearmed(): void {
    this.isBrakeHeld = false;
  }

  /** Call while `isRequired`, which lasts until the brake is re-armed and the running on sight is over. */
  writeOutputs(isOnSight: bool): void {
    if (!isOnSight && !this.isBrakeHeld) this.isRequired = false;
    if (!this.isRequired) return;
    store<u32>(output.textAddress, FIRST_TEXT + (<u32>letterOf(this.kind) << 24));
    if (!this.isBrakeHeld) return;
    output.juridical |= Juridical.TracksideFault;
    if (!isSsc()) output.lamps |= Lamp.Fault;
    else if (clock.isFlashOn) output.lamps |= Lamp.Diagnostic;
  }
}

export const restart = changetype<Restart>(memory.data(offsetof<Restart>()));
