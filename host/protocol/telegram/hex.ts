// Hex as people paste it, and what its length says about it.
import { InputError } from '../../base/errors.js';
import { FORMATS, bitsOfHex, type ShapedBits, type UserBits } from './bits.js';

/** Spaces, line breaks, commas, colons and `0x` before any group of digits are dropped. `source` names it in errors. */
export function parseTelegramHex(text: string, source: string): UserBits | ShapedBits {
  const blanked = text.replace(/\b0x|[,:]/gi, (separator) => ' '.repeat(separator.length));
  const stray = /[^0-9a-f\s]/iu.exec(blanked);
  if (stray) {
    const lines = blanked.slice(0, stray.index).split(/\r\n?|\n/);
    const column = (lines.at(-1)?.length ?? 0) + 1;
    throw new InputError(`${source}:${lines.length}: "${stray[0]}" in column ${column} is not a hex digit`);
  }
  const digits = blanked.replace(/\s/g, '');
  const holds = (bitCount: number): boolean =>
    digits.length === Math.ceil(bitCount / 4) || digits.length === 2 * Math.ceil(bitCount / 8);
  for (const format of ['long', 'short'] as const) {
    const { shapedBits, userBits } = FORMATS[format];
    if (holds(shapedBits)) return { format, shaped: bitsOfHex(digits, shapedBits) };
    if (holds(userBits)) return { format, user: bitsOfHex(digits, userBits) };
  }
  throw new InputError(`${source}: has ${digits.length} hex digits; ` +
    'a telegram has 256 (long) or 86 (short), and its user bits have 208 or 54');
}
