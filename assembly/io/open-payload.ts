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

/** Row i is what a byte of value i at the top of the remainder leaves behind. */
const STEPS = memory.data(256 * sizeof<u32>(), 4);

function shifted(remainder: u32, bitCount: i32): u32 {
  for (; bitCount > 0; bitCount--) remainder = (remainder << 1) ^ (POLYNOMIAL & <u32>(<i32>remainder >> 31));
  return remainder;
}

for (let row: u32 = 0; row < 256; row++) store<u32>(row * 4, shifted(row << 24, 8), STEPS);

function afterByte(remainder: u32): u32 {
  return (remainder << 8) ^ load<u32>((remainder >> 24) * 4, STEPS);
}

function checkOf(bits: BitReader): i32 {
  let remainder = INITIAL;
  while (bits.remainingBits > CHECK_BITS) {
    remainder ^= <u32>inline.always(bits.read(CHECK_BITS)) << 8;
    remainder = afterByte(afterByte(afterByte(remainder)));
  }
  const count = bits.remainingBits;
  return <i32>(shifted(remainder ^ (<u32>bits.read(count) << <u32>(32 - count)), count) >> 8);
}

/** After `openPayload`: 1 for the first tag, 2 for the next, and so on. */
export let payloadVersion = 0;

/** `packet` stands after NID_XUSER. Returns the payload's check, or -1 if the payload is foreign. */
export function openPayload(packet: BitReader, firstTag: i32, latestVersion: i32 = 1): i32 {
  if (packet.remainingBits < TAG_BITS + CHECK_BITS) return -1;
  payload.openPart(packet, packet.remainingBits - CHECK_BITS);
  copy<BitReader>(scan, payload);
  const check = packet.read(CHECK_BITS);
  payloadVersion = payload.read(TAG_BITS) - firstTag + 1;
  return payloadVersion >= 1 && payloadVersion <= latestVersion && checkOf(scan) == check ? check : -1;
}
