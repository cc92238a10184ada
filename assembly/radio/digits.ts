// Telephone numbers. They are kept as digits, since leading zeros count.
import { DIGITS_BYTES, Digits, MAX_DIGITS } from '../generated/radio';

const ZERO = 0x30;
/** Nine digits always fit into 31 bits. */
export const MAX_VALUE_DIGITS = 9;

export function isDigit(character: i32): bool {
  return <u32>(character - ZERO) < 10;
}

@unmanaged
export class DigitString extends Digits {
  static of(digits: Digits): DigitString {
    return changetype<DigitString>(digits);
  }

  get isEmpty(): bool {
    return this.count == 0;
  }

  clear(): void {
    memory.fill(changetype<usize>(this), 0, DIGITS_BYTES);
  }

  set(other: Digits): void {
    memory.copy(changetype<usize>(this), changetype<usize>(other), DIGITS_BYTES);
  }

  /** Digits beyond the capacity are left out, which the display shows. */
  add(character: i32): void {
    if (this.count == MAX_DIGITS) return;
    this.setDigits(this.count, character);
    this.count++;
  }

  /** Pads with leading zeros to `width`. */
  addValue(value: i32, width: i32): void {
    let power = 1;
    for (let places = 1; places < width || value / power >= 10; places++) power *= 10;
    for (; power > 0; power /= 10) this.add(ZERO + (value / power) % 10);
  }

  /** Of at most `MAX_VALUE_DIGITS` digits. */
  valueOf(from: i32, to: i32): i32 {
    let value = 0;
    for (let index = from; index < to; index++) value = value * 10 + this.digits(index) - ZERO;
    return value;
  }

  dropFirst(count: i32): void {
    for (let index = 0; index < this.count; index++) {
      this.setDigits(index, index + count < this.count ? this.digits(index + count) : 0);
    }
    this.count -= count;
  }

  startsWith(prefix: Digits): bool {
    if (prefix.count > this.count) return false;
    for (let index = 0; index < prefix.count; index++) {
      if (this.digits(index) != prefix.digits(index)) return false;
    }
    return true;
  }

  /** Runs in every cycle, so it compares three 64-bit words. That works because unused digits are always zero. */
  equals(other: Digits): bool {
    const a = changetype<usize>(this), b = changetype<usize>(other);
    return load<u64>(a) == load<u64>(b) && load<u64>(a, 8) == load<u64>(b, 8) && load<u64>(a, 16) == load<u64>(b, 16);
  }
}
