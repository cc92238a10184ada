// The frame around an open payload of packet 44: a tag first and a CRC-24 last, so that a payload in someone else's
// layout is refused and never misread.
import { BitReader } from './bits';
import { copy } from './memory';

export const OUTSIDE_DATA_PACKET = 44;

const TAG_BITS = 12;
const CHECK_BITS = 24;
// The CRC-24 of RFC 4880, kept in the top bits of a word.
const POLYNOMIAL: u32 = 0x864cfb00;
const INITIAL: u32 = 0xb704ce00;

const scan = changetype<BitReader>(memory.data(offsetof<BitReader>(), 4));
/** After `openPayload`: what lies between tag and check. */
export const payload = changetype<BitReader>(memory.data(offsetof<BitReader>(), 4));

function checkOf(bits: BitReader): i32 {
  let remainder = INITIAL;
  while (bits.remainingBits > 0) {
    const count = min(bits.remainingBits, CHECK_BITS);
    remainder ^= <u32>bits.read(count) << <u32>(32 - count);
    for (let bit = count; bit > 0; bit--) remainder = (remainder << 1) ^ (POLYNOMIAL & <u32>(<i32>remainder >> 31));
  }
  return <i32>(remainder >> 8);
}

/** `packet` stands after NID_XUSER. Returns the payload's check, or -1 if the payload is foreign. */
export function openPayload(packet: BitReader, tag: i32): i32 {
  if (packet.remainingBits < TAG_BITS + CHECK_BITS) return -1;
  payload.openPart(packet, packet.remainingBits - CHECK_BITS);
  copy<BitReader>(scan, payload);
  const check = packet.read(CHECK_BITS);
  return payload.read(TAG_BITS) == tag && checkOf(scan) == check ? check : -1;
}
