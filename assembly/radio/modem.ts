// The modem's health: setting it up, watching it and its network, and starting again when it fails or restarts.
import { EventKind } from '../generated/events';
import { RadioReason } from '../generated/radio';
import { clock } from '../io/clock';
import { record } from '../io/events';
import { Command, Outcome, command } from './at-command';
import { ABSENT, line } from './at-line';
import { forgetCharacterSet } from './character-set';
import { coverage } from './coverage';

/** The modem must accept this many steps of `setUpText`. Without the others only a lamp or a number is missing. */
const REQUIRED_STEPS = 4;
const SET_UP_STEPS = 11;
const FAILURES_TO_FAULT = 3;
/** An answer that comes late falls into this pause, and is not taken for that of the next command. */
const PAUSE_MS = 500;
const WATCH_MS = 5000;

function setUpText(step: i32): string {
  switch (step) {
    case 0: return 'E0V1';
    case 1: return '+CMEE=1';
    case 2: return '+CRC=1';
    case 3: return '+CREG=1';
    case 4: return '+CLIP=1';
    case 5: return '+CCWA=1';
    case 6: return '+CAULEV=1';
    case 7: return '+CUUS1=1,1';
    case 8: return '+CSCS="IRA"';
    case 9: return '+CSCS?';
    default: return '+CUSD=1';
  }
}

@unmanaged
export class Modem {
  private pausedUntilMs: i64;
  private watchAtMs: i64;
  private step: i32;
  private failureCount: i32;
  hasFailed: bool;

  get isReady(): bool {
    return this.step == SET_UP_STEPS;
  }

  get isFree(): bool {
    return command.pending == Command.None && clock.nowMs >= this.pausedUntilMs;
  }

  composeSetUp(): bool {
    if (this.step == 0) forgetCharacterSet();
    if (!this.isReady) command.begin(Command.SetUp, setUpText(this.step));
    return !this.isReady;
  }

  composeWatch(): bool {
    if (clock.nowMs < this.watchAtMs) return false;
    this.watchAtMs = clock.nowMs + WATCH_MS;
    command.begin(Command.AskNetwork, '+CREG?');
    return true;
  }

  /** For a modem that has restarted and lost its settings. */
  setUpAgain(): void {
    if (this.isReady) this.step = 0;
  }

  /** `+CREG: <stat>[,<lac>,<ci>]` by itself, or with `<n>,` before that when asked. Area and cell are strings. */
  readNetwork(): void {
    const first = line.number();
    const second = line.skipFields().isAtString ? ABSENT : line.number();
    if (second != ABSENT && first == 0) this.setUpAgain();
    coverage.noteStatus(second == ABSENT ? first : second);
  }

  /** Gets the outcome of every command. */
  conclude(purpose: Command, outcome: i32): void {
    const isRequired = purpose == Command.AskNetwork || (purpose == Command.SetUp && this.step < REQUIRED_STEPS);
    if (outcome == Outcome.TimeOut || (isRequired && outcome != Outcome.Ok)) {
      this.noteFailure();
      return;
    }
    if (outcome == Outcome.Ok) this.failureCount = 0;
    if (purpose != Command.SetUp || ++this.step < SET_UP_STEPS) return;
    this.hasFailed = false;
    this.watchAtMs = 0;
    record(EventKind.Radio, RadioReason.ModemReady);
  }

  private noteFailure(): void {
    this.pausedUntilMs = clock.nowMs + PAUSE_MS;
    this.watchAtMs = 0;
    if (++this.failureCount < FAILURES_TO_FAULT) return;
    if (!this.hasFailed) record(EventKind.Fault, RadioReason.ModemFailed);
    this.hasFailed = true;
    coverage.forgetNetwork();
    this.failureCount = 0;
    this.step = 0;
  }
}

export const modem = changetype<Modem>(memory.data(offsetof<Modem>(), 8));
