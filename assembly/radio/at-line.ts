// One line from the modem, and a cursor over its fields (3GPP TS 27.007, 4.1).
import { DigitString, MAX_VALUE_DIGITS, isDigit } from './digits';

const CAPACITY = 176;
/** A string is cut off here, so that the fields after it still fit. */
const STRING_END = CAPACITY - 24;
const BYTES = memory.data(CAPACITY);
const CARRIAGE_RETURN = 0x0d;
const LINE_FEED = 0x0a;
const SPACE = 0x20;
const QUOTE = 0x22;
const PLUS = 0x2b;
const COMMA = 0x2c;
const TILDE = 0x7e;
const HASH = 0x23;
const QUESTION_MARK = 0x3f;

/** In place of a number that is left out or too long. */
export const ABSENT = -1;

/** `ABSENT` if it is no hexadecimal digit. */
function hexValue(character: i32): i32 {
  if (isDigit(character)) return character & 15;
  const letter = (character | 0x20) - 0x61;
  return <u32>letter < 6 ? letter + 10 : ABSENT;
}

@unmanaged
export class AtLine {
  private length: i32;
  private at: i32;
  private isGarbled: bool;
  private isComplete: bool;
  private isInString: bool;
  /** A line was dropped. `CallLists` clears this before each list, to learn whether the list is complete. */
  wasDropped: bool;

  /** True when a line is complete. One that is too long or holds noise outside a string is dropped whole. */
  add(byte: i32): bool {
    if (this.isComplete) {
      this.length = 0;
      this.at = 0;
      this.isGarbled = false;
      this.isInString = false;
    }
    this.isComplete = byte == CARRIAGE_RETURN || byte == LINE_FEED;
    if (this.isComplete && this.isGarbled) this.wasDropped = true;
    if (this.isComplete) return this.length > 0 && !this.isGarbled;
    if (byte == QUOTE) this.isInString = !this.isInString;
    else if (this.isInString && this.length >= STRING_END) return false;
    else if (this.isInString && (byte < SPACE || byte > TILDE)) byte = QUESTION_MARK;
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

  get isAtString(): bool {
    while (this.peek() == SPACE) this.at++;
    return this.peek() == QUOTE;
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

  /** So many hexadecimal digits as a number, from `ahead` of the cursor. Negative if they are none. */
  private peekHex(ahead: i32, width: i32): i32 {
    let value = 0;
    for (let index = 0; index < width; index++) value = (value << 4) | hexValue(this.peek(ahead + index));
    return value;
  }

  hexPair(): i32 {
    const value = this.peekHex(0, 2);
    if (value >= 0) this.at += 2;
    return max(value, ABSENT);
  }

  /**
   * Turns the string at the cursor into text if it is hexadecimal digits, `width` for each character. Some modems send
   * that whatever character set they name, so it is told by its content: ASCII that begins like a number or a request.
   */
  decode(width: i32): bool {
    this.skipDecoration();
    let count = 0;
    for (; this.peekHex(count * width, width) >= 0; count++) {
      const character = this.peekHex(count * width, width);
      if (count < 2 && !isDigit(character) && character != HASH && character != PLUS) return false;
    }
    const end = this.at + count * width;
    if (count < 2 || (this.peek(count * width) != QUOTE && end < min(this.length, STRING_END - width))) return false;
    for (let index = 0; index < count * width; index++) {
      store<u8>(BYTES + <usize>(this.at + index), index < count ? this.peekHex(index * width, width) : SPACE);
    }
    return true;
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
