// The one command that the modem is working on: its text, its purpose and its deadline.
import { OutputMessage } from '../generated/frames';
import { DIGITS_BYTES, Digits } from '../generated/radio';
import { clock } from '../io/clock';
import { appendMessage } from '../io/output';
import { hexDigitsPerCharacter } from './character-set';
import { DigitString } from './digits';
import { settings } from './settings';

/** The longest command is a forced erasure, with three numbers, in four digits a character. */
export const COMMAND_CAPACITY = 280;
const BYTES = memory.data(COMMAND_CAPACITY);
const scratch = changetype<DigitString>(memory.data(DIGITS_BYTES));
const NETWORK_PATIENCE = 3;
const QUOTE = 0x22;
const ZERO = 0x30;
const LETTER_A = 0x41;

/** The commands from `Dial` on need an answer from the network, and so get more time. */
export const enum Command {
  None, SetUp, AskNetwork, Probe, AskCause, AskActivity, ListGroups, ListCalls, Present, Leave, Release, Reject,
  StopTalking,
  Dial, Accept, Talk, FollowMe,
}

/** The outcome of a command is one of these, or the code of a `+CME ERROR`. */
export const enum Outcome { Ok = -1, Error = -2, TimeOut = -3 }

@unmanaged
export class AtCommand {
  deadlineMs: i64;
  pending: Command;
  private length: i32;
  private isEncoding: bool;

  begin(purpose: Command, text: string): AtCommand {
    this.pending = purpose;
    this.length = 0;
    this.isEncoding = false;
    return this.text('AT').text(text);
  }

  private put(byte: i32): void {
    assert(this.length < COMMAND_CAPACITY);
    store<u8>(BYTES + <usize>(this.length++), byte);
  }

  hex(value: i32, width: i32): AtCommand {
    for (let shift = 4 * (width - 1); shift >= 0; shift -= 4) {
      const digit = (value >> shift) & 15;
      this.put(digit + (digit < 10 ? ZERO : LETTER_A - 10));
    }
    return this;
  }

  character(code: i32): AtCommand {
    if (this.isEncoding && hexDigitsPerCharacter != 0) return this.hex(code, hexDigitsPerCharacter);
    this.put(code);
    return this;
  }

  /** Opens or closes a string in the modem's character set. */
  quote(): AtCommand {
    this.put(QUOTE);
    this.isEncoding = !this.isEncoding;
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
