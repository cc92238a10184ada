// The one command that the modem is working on: its text, its purpose and its deadline.
import { OutputMessage } from '../generated/frames';
import { DIGITS_BYTES, Digits } from '../generated/radio';
import { clock } from '../io/clock';
import { appendMessage } from '../io/output';
import { DigitString } from './digits';
import { settings } from './settings';

/** The longest command is a forced erasure, with three numbers. */
export const COMMAND_CAPACITY = 100;
const BYTES = memory.data(COMMAND_CAPACITY);
const scratch = changetype<DigitString>(memory.data(DIGITS_BYTES));
const NETWORK_PATIENCE = 3;

/** The commands from `Dial` on need an answer from the network, and so get more time. */
export const enum Command {
  None, SetUp, AskNetwork, AskCause, ListGroups, ListCalls, Present, Release, Reject, StopTalking,
  Dial, Accept, Talk, FollowMe,
}

/** The outcome of a command is one of these, or the code of a `+CME ERROR`. */
export const enum Outcome { Ok = -1, Error = -2, TimeOut = -3 }

@unmanaged
export class AtCommand {
  deadlineMs: i64;
  pending: Command;
  private length: i32;

  begin(purpose: Command, text: string): AtCommand {
    this.pending = purpose;
    this.length = 0;
    return this.text('AT').text(text);
  }

  character(code: i32): AtCommand {
    assert(this.length < COMMAND_CAPACITY);
    store<u8>(BYTES + <usize>(this.length++), code);
    return this;
  }

  text(text: string): AtCommand {
    for (let index = 0; index < text.length; index++) this.character(text.charCodeAt(index));
    return this;
  }

  digits(digits: Digits): AtCommand {
    for (let index = 0; index < digits.count; index++) this.character(digits.digits(index));
    return this;
  }

  number(value: i32, width: i32 = 1): AtCommand {
    scratch.clear();
    scratch.addValue(value, width);
    return this.digits(scratch);
  }

  /** Sends the command that has been composed. */
  send(): void {
    this.text('\r');
    memory.copy(appendMessage(OutputMessage.Modem, 0, this.length), BYTES, this.length);
    this.deadlineMs = clock.nowMs + settings.answerMs * (this.pending >= Command.Dial ? NETWORK_PATIENCE : 1);
  }
}

export const command = changetype<AtCommand>(memory.data(offsetof<AtCommand>(), 8));
