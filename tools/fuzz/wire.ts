// Bytes on a serial line that hold no intact packet.
import type { Random } from '../../host/base/random.js';
import { encodePacket } from '../../host/protocol/link/packets.js';
import { damaged, wildBytes, wildInteger, wildWord } from './wild.js';

const END = 0xc0;
const SLIP_BYTES = [END, 0xdb, 0xdc, 0xdd];

/** Rich in the bytes that SLIP treats specially. */
export const awkwardBytes = (random: Random, length: number): Uint8Array =>
  wildBytes(random, length).map((byte) => (random.chance(0.1) ? random.pick(SLIP_BYTES) : byte));

/** Noise, more bytes than any packet has, or a damaged packet of one of these types. */
export function wireNoise(random: Random, types: readonly number[]): Uint8Array {
  if (random.chance(0.1)) return new Uint8Array(random.integer(3000, 5000)).fill(random.pick([0, 1, 0xdb]));
  if (random.chance(0.3)) return awkwardBytes(random, wildInteger(random, 0, 200));
  const payload = awkwardBytes(random, wildInteger(random, 0, 100));
  const inside = Buffer.from(encodePacket(random.pick(types), wildWord(random), payload).subarray(1, -1));
  const spoilt = Buffer.from(damaged(random, inside));
  // Bytes that were added before a packet, and end with END, leave it whole.
  return spoilt.includes(inside) ? wireNoise(random, types) : Uint8Array.of(END, ...spoilt, END);
}
