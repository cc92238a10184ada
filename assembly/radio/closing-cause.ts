// Only the cause tells whether the controller closed an emergency call or the train left its area (RFI annex 3, III.6).
// A modem may still give the cause of an earlier call, so it counts only if it was another one during this call.
import { Command, command } from './at-command';
import { ABSENT, line } from './at-line';
import { emergency } from './emergency';
import { settings } from './settings';

const enum Asking { Nothing, DuringCall, AfterCall }

@unmanaged
export class ClosingCause {
  private endedArea: u32;
  private due: Asking;
  private asked: Asking;
  private wasAnother: bool;

  /** When an emergency call begins, and when another call ends beside it. */
  askDuringCall(): void {
    this.wasAnother = false;
    if (settings.closedCause != 0) this.due = Asking.DuringCall;
  }

  askAfterCall(area: u32): void {
    this.endedArea = area;
    this.due = this.wasAnother ? Asking.AfterCall : Asking.Nothing;
    this.wasAnother = false;
  }

  /** This must go out first: the modem keeps only the cause of its latest call. */
  compose(): bool {
    if (this.due == Asking.Nothing) return false;
    this.asked = this.due;
    this.due = Asking.Nothing;
    command.begin(Command.AskCause, '+CEER');
    return true;
  }

  read(): void {
    if (command.pending != Command.AskCause) return;
    const cause = line.findNumber();
    if (this.asked == Asking.DuringCall) this.wasAnother = cause != settings.closedCause;
    else if (cause != ABSENT && cause == settings.closedCause) emergency.noteClosed(this.endedArea);
  }
}

export const closingCause = changetype<ClosingCause>(memory.data(offsetof<ClosingCause>(), 4));
