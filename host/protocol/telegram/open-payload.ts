// The frame around an open payload of packet 44: a 12-bit tag first, and a CRC-24 of all before it last.
import type { Bits } from './bits.js';
import { computed, layout, type Layout, type Part } from './layout.js';

/** The CRC-24 of RFC 4880, over any number of bits. */
export function crc24(bits: Bits): number {
  let remainder = 0xb704ce;
  for (let index = 0; index < bits.length; index++) {
    const isOdd = (remainder >> 23) ^ (bits.charCodeAt(index) & 1);
    remainder = ((remainder << 1) & 0xffffff) ^ (isOdd ? 0x864cfb : 0);
  }
  return remainder;
}

/** There is a tag for each version of the layout. A payload that names none is encoded in the first. */
export function openPayload([first, ...later]: readonly [number, ...number[]], ...parts: Part[]): Layout {
  return layout(computed('M_TAG/12', () => first, later), ...parts, computed('M_CHECK/24', crc24));
}
