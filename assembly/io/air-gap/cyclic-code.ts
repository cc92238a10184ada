// Parity and synchronisation of one telegram format (SUBSET-036 4.3.4, steps 2 and 4), in one division by f·g.
import { bitsAt } from './stream';

const F_DEGREE = 10;
const CHECK_BITS = 85;
/** Polynomials take three words, the highest first. Remainders are kept at the top of those 96 bits. */
const POLYNOMIAL_BYTES = 12;
const SPARE_BITS: u32 = 96 - CHECK_BITS;
/** One row for each value of four bits: a table by bytes would cost 6 KiB for both formats. */
const ROWS_BYTES = 16 * POLYNOMIAL_BYTES;
/** The search for the start multiplies by x^10 in one step, with a table for each half of the ten bits. */
const HALF_BITS = F_DEGREE / 2;
const HALF_TABLE_BYTES = (1 << HALF_BITS) * 2;
export const REMAINDER_TABLE_BYTES = ROWS_BYTES + 2 * HALF_TABLE_BYTES;

export const PARITY_FAILED = -1;
export const SYNC_FAILED = -2;

/** Adds `term`·x^shift to `sum`, for a shift of 1 to 31. What leaves the 96 bits is dropped. */
function addShifted(sum: usize, term: usize, shift: u32): void {
  let carry: u32 = 0;
  for (let offset = POLYNOMIAL_BYTES - 4; offset >= 0; offset -= 4) {
    const word = load<u32>(term + offset);
    store<u32>(sum + offset, load<u32>(sum + offset) ^ (word << shift) ^ carry);
    carry = word >> (32 - shift);
  }
}

const remainder = memory.data(POLYNOMIAL_BYTES, 4);

@unmanaged
export class CyclicCode {
  lengthBits: i32;
  private f: u32;
  private g: usize;

  /** Fills the table, which follows the record in memory: row i is i·x^85 mod f·g. */
  static over(storage: usize, lengthBits: i32, f: u32, g: usize): CyclicCode {
    const code = changetype<CyclicCode>(storage);
    code.lengthBits = lengthBits;
    code.f = f;
    code.g = g;
    for (let multiple: u32 = 1; multiple < 16; multiple++) code.addRow(multiple);
    for (let half: u32 = 1; half < <u32>1 << HALF_BITS; half++) code.addStrides(half);
    return code;
  }

  private row(index: u32): usize {
    return changetype<usize>(this) + offsetof<CyclicCode>() + <usize>index * POLYNOMIAL_BYTES;
  }

  /** A multiple of f·g is filed under its bits from x^85 up, and the rest of it is the remainder of those bits. */
  private addRow(multiple: u32): void {
    let factor: u32 = 0;
    for (let bit: u32 = 0; bit < 4; bit++) factor ^= (this.f << bit) * ((multiple >> bit) & 1);
    let topBits: u32 = 0;
    memory.fill(remainder, 0, POLYNOMIAL_BYTES);
    for (let bit: u32 = 0; bit < <u32>F_DEGREE + 4; bit++) {
      if (((factor >> bit) & 1) == 0) continue;
      addShifted(remainder, this.g, SPARE_BITS + bit);
      topBits ^= load<u32>(this.g) >> (32 - SPARE_BITS - bit);
    }
    memory.copy(this.row(topBits), remainder, POLYNOMIAL_BYTES);
  }

  private addStrides(half: u32): void {
    let power = half;
    for (let bit = 1; bit <= F_DEGREE + HALF_BITS; bit++) {
      power = (power << 1) ^ (this.f * (power >> (F_DEGREE - 1)));
      if (bit == F_DEGREE) store<u16>(this.row(0) + half * 2, power, ROWS_BYTES);
    }
    store<u16>(this.row(0) + half * 2, power, ROWS_BYTES + HALF_TABLE_BYTES);
  }

  /** Leaves window·x^85 mod f·g in `remainder`. */
  private divide(stream: usize, windowBit: i32): void {
    const headBits = this.lengthBits & 31;
    const endBit = windowBit + this.lengthBits;
    let high = bitsAt(stream, windowBit) >> <u32>(32 - headBits);
    let middle: u32 = 0;
    let low: u32 = 0;
    const rows = this.row(0);
    for (let bit = windowBit + headBits; bit <= endBit; bit += 32) {
      let nibbles = 8;
      do {
        const row = rows + <usize>(high >> 28) * POLYNOMIAL_BYTES;
        high = ((high << 4) | (middle >> 28)) ^ load<u32>(row);
        middle = ((middle << 4) | (low >> 28)) ^ load<u32>(row, 4);
        low = (low << 4) ^ load<u32>(row, 8);
      } while (--nibbles != 0);
      if (bit < endBit) high ^= inline.always(bitsAt(stream, bit));
    }
    store<u32>(remainder, high);
    store<u32>(remainder, middle, 4);
    store<u32>(remainder, low, 8);
  }

  /**
   * Where in the window the telegram starts, or which test failed. A window that begins s bits into a telegram leaves
   * the remainder g·(x^(s+85) mod f), and x^n is 1.
   */
  findStart(stream: usize, windowBit: i32): i32 {
    this.divide(stream, windowBit);
    let power: u32 = 0;
    for (let bit = F_DEGREE - 1; bit >= 0; bit--) {
      if (((load<u32>(remainder) >> <u32>(32 - F_DEGREE + bit)) & 1) == 0) continue;
      addShifted(remainder, this.g, SPARE_BITS + <u32>bit);
      power |= 1 << bit;
    }
    if ((load<u32>(remainder) | load<u32>(remainder, 4) | load<u32>(remainder, 8)) != 0) return PARITY_FAILED;
    if (power == 0) return SYNC_FAILED;
    const rows = this.row(0);
    const lengthBits = this.lengthBits;
    // Each step multiplies by x^10. The powers x^0 to x^9 are those with a single bit, and some step must land on one.
    for (let steps = 0; steps < lengthBits; steps += F_DEGREE) {
      if ((power & (power - 1)) == 0) return (steps - <i32>ctz(power) + CHECK_BITS) % lengthBits;
      power = load<u16>(rows + (power & ((1 << HALF_BITS) - 1)) * 2, ROWS_BYTES) ^
        load<u16>(rows + (power >> HALF_BITS) * 2, ROWS_BYTES + HALF_TABLE_BYTES);
    }
    return SYNC_FAILED;
  }
}
