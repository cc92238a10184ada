// Bit strings, most significant bit first, and the two formats of a Eurobalise telegram.
import {
  LONG_BITS, LONG_EXTRA_BITS, LONG_USER_BITS, SHORT_BITS, SHORT_EXTRA_BITS, SHORT_USER_BITS,
} from '../../generated/air-gap.js';

/** One character `0` or `1` for each bit. */
export type Bits = string;

export type Format = 'long' | 'short';

/** The 830 or 210 bits that a telegram carries. */
export interface UserBits { format: Format; user: Bits }

/** The 1023 or 341 bits that a balise sends. */
export interface ShapedBits { format: Format; shaped: Bits }

export const FORMATS = {
  long: { shapedBits: LONG_BITS, userBits: LONG_USER_BITS, extraBits: LONG_EXTRA_BITS },
  short: { shapedBits: SHORT_BITS, userBits: SHORT_USER_BITS, extraBits: SHORT_EXTRA_BITS },
} as const;

const TABLE_BITS = 11;
/** By width, then by value. Telegrams are mostly narrow fields, and `toString(2)` is slow. */
const NARROW_BITS: Bits[][] = [['']];
for (let width = 1; width <= TABLE_BITS; width++) {
  NARROW_BITS.push((NARROW_BITS[width - 1] as Bits[]).flatMap((bits) => [`${bits}0`, `${bits}1`]));
}

/** A negative value is written in two's complement. */
export function bitsOf(value: number, width: number): Bits {
  const unsigned = value < 0 ? value + 2 ** width : value;
  return NARROW_BITS[width]?.[unsigned] ?? unsigned.toString(2).padStart(width, '0');
}

/** The last byte is filled with zeros. */
export function packBits(bits: Bits): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(bits.length / 8));
  for (let index = 0; index < bytes.length; index++) {
    let byte = 0;
    for (let bit = index * 8; bit < index * 8 + 8; bit++) byte = (byte << 1) | (bits.charCodeAt(bit) & 1);
    bytes[index] = byte;
  }
  return bytes;
}

const BITS_OF_BYTE = Array.from({ length: 256 }, (_, byte) => bitsOf(byte, 8));

export function unpackBits(bytes: Uint8Array, bitCount = bytes.length * 8): Bits {
  let bits = '';
  for (const byte of bytes) bits += BITS_OF_BYTE[byte] ?? '';
  return bits.slice(0, bitCount);
}

export function hexOf(bits: Bits): string {
  return Array.from(packBits(bits), (byte) => byte.toString(16).padStart(2, '0')).join('').toUpperCase();
}

export function bitsOfHex(digits: string, bitCount = digits.length * 4): Bits {
  const bytes = Uint8Array.from(digits.match(/..?/g) ?? [], (pair) => parseInt(pair.padEnd(2, '0'), 16));
  return unpackBits(bytes, bitCount);
}

export function inverted(bits: Bits): Bits {
  return unpackBits(packBits(bits).map((byte) => ~byte), bits.length);
}

/** `length` bits of the endless repetition of `bits`, from bit `start` on. */
export function repeated(bits: Bits, start: number, length: number): Bits {
  return bits.repeat(Math.ceil((start + length) / bits.length)).slice(start, start + length);
}
