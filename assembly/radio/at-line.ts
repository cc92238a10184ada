// One line from the modem, and a cursor over its fields (3GPP TS 27.007, 4.1).
import { DigitString, MAX_VALUE_DIGITS, isDigit } from './digits';

const CAPACITY = 160;
const BYTES = memory.data(CAPACITY);
const CARRIAGE_RETURN = 0x0d;
const LINE_FEED = 0x0a;
const SPACE = 0x20;
const QUOTE = 0x22;
const PLUS = 0x2b;
const COMMA = 0x2c;
const TILDE = 0x7e;

/** In place of a number that is left out or too long. */
export const ABSENT = -1;

@unmanaged
export class AtLine {
  private length: i32;
  private at: i32;
  private isGarbled: bool;
  private isComplete: bool;
  /** A line was dropped. `CallLists` clears this before each list, to learn whether the list is complete. */
  wasDropped: bool;

  /** True when a line is complete. One that is too long or holds noise is dropped whole. */
  add(byte: i32): bool {
    if (this.isComplete) {
      this.length = 0;
      this.at = 0;
      this.isGarbled = false;
    }
    this.isComplete = byte == CARRIAGE_RETURN || byte == LINE_FEED;
    if (this.isComplete && this.isGarbled) this.wasDropped = true;
    if (this.isComplete) return this.length > 0 && !this.isGarbled;
    if (byte < SPACE || byte > TILDE || this.length == CAPACITY) this.isGarbled = true;
    else store<u8>(BYTES + <usize>(this.length++), byte);
    return false;
  }

  /** 0 beyond the end. */
  private peek(ahead: i32 = 0): i32 {
    return this.at + ahead < this.length ? load<u8>(BYTES + <usize>(this.at + ahead)) : 0;
  }

  private skipDecoration(): void {
    while (this.peek() == SPACE || this.peek() == QUOTE || this.peek() == PLUS) this.at++;
  }

  /** Moves past the text if it comes next. */
  take(text: string): bool {
    for (let index = 0; index < text.length; index++) {
      if (this.peek(index) != text.charCodeAt(index)) return false;
    }
    this.at += text.length;
    return true;
  }

  /** Like `take`, for the start of a field. */
  takeWord(text: string): bool {
    this.skipDecoration();
    return this.take(text);
  }

  is(text: string): bool {
    return this.length == text.length && this.take(text);
  }

  number(): i32 {
    this.skipDecoration();
    let value = 0;
    let count = 0;
    for (; isDigit(this.peek()); this.at++) {
      if (++count <= MAX_VALUE_DIGITS) value = value * 10 + (this.peek() & 15);
    }
    return count == 0 || count > MAX_VALUE_DIGITS ? ABSENT : value;
  }

  digits(into: DigitString): void {
    this.skipDecoration();
    into.clear();
    for (; isDigit(this.peek()); this.at++) into.add(this.peek());
  }

  /** Reads GSM's swapped digits, in which 21 43 F5 stands for 12345. */
  swappedDigits(into: DigitString, pairCount: i32): void {
    into.clear();
    for (let index = 0; index < 2 * pairCount && isDigit(this.peek(index ^ 1)); index++) into.add(this.peek(index ^ 1));
  }

  /** Two digits as a number. */
  pair(): i32 {
    if (!isDigit(this.peek()) || !isDigit(this.peek(1))) return ABSENT;
    this.at += 2;
    return (this.peek(-2) & 15) * 10 + (this.peek(-1) & 15);
  }

  /** Moves on by so many fields. A comma within quotes separates nothing. */
  skipFields(count: i32 = 1): AtLine {
    const from = this.at;
    let isQuoted = false;
    for (this.at = 0; this.at < this.length && count > 0; this.at++) {
      if (this.peek() == QUOTE) isQuoted = !isQuoted;
      else if (this.peek() == COMMA && !isQuoted && this.at >= from) count--;
    }
    return this;
  }

  rewind(): AtLine {
    this.at = 0;
    return this;
  }

  nextNumber(): i32 {
    return this.skipFields().number();
  }

  /** The first number in free text. */
  findNumber(): i32 {
    while (this.at < this.length && !isDigit(this.peek())) this.at++;
    return this.number();
  }
}

export const line = changetype<AtLine>(memory.data(offsetof<AtLine>()));
