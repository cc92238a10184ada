// The host's side of the link.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Packet } from '../../host/generated/link.js';
import { seal } from '../../host/protocol/frames/sealed.js';
import { PacketDecoder, encodePacket } from '../../host/protocol/link/packets.js';
import { Board } from '../../host/targets/link/board.js';

const awkwardBytes = (maxLength: number) =>
  fc.array(fc.oneof(fc.constantFrom(0xc0, 0xdb, 0xdc, 0xdd), fc.nat(255)), { maxLength, size: 'max' })
    .map((bytes) => Uint8Array.from(bytes));

it('escapes as RFC 1055 says', () => {
  const wire = [...encodePacket(2, 0xc0db, Uint8Array.of(0xdc))];
  expect(wire.slice(0, 5)).toEqual([0xc0, 1, 2, 16, 0]);
  expect(wire.slice(-11)).toEqual([0xdb, 0xdd, 0xdb, 0xdc, 0, 0, 0xdc, 0, 0, 0, 0xc0]);
});

it('finds every packet after any noise, however the bytes are split', () => {
  fc.assert(fc.property(awkwardBytes(60), awkwardBytes(300), fc.nat(400), (noise, payload, split) => {
    const decoder = new PacketDecoder();
    const wire = Uint8Array.of(...noise, ...encodePacket(64, 7, payload));
    const packets = [wire.subarray(0, split), wire.subarray(split)].flatMap((part) => decoder.push(part));
    expect(packets.map((packet) => packet.payload.subarray(0, payload.length))).toEqual([payload]);
  }));
});

it('drops a packet with any bit flipped, and one that never ends', () => {
  const wire = encodePacket(64, 7, Uint8Array.of(1, 2, 0xc0, 4));
  for (let bit = 0; bit < wire.length * 8; bit++) {
    expect(new PacketDecoder().push(wire.with(bit >> 3, wire[bit >> 3] ^ (1 << (bit & 7))))).toEqual([]);
  }
  expect(new PacketDecoder().push(Buffer.concat([Buffer.alloc(100_000, 1), wire]))).toHaveLength(1);
});

function boardThatAnswers(answer) {
  let deliver;
  return new Board({
    name: 'port',
    patienceMs: 600,
    listen: (onBytes) => { deliver = onBytes; },
    write: (wire) => queueMicrotask(() => deliver(answer(new PacketDecoder().push(wire)[0], wire))),
  });
}

function inVersion2({ sequence }) {
  const packet = new Uint8Array(new Uint32Array([0x000c4002, 0, sequence]).buffer);
  seal(new DataView(packet.buffer), packet.length);
  const escapes = { 0xc0: [0xdb, 0xdc], 0xdb: [0xdb, 0xdd] };
  return Uint8Array.of(...[...packet].flatMap((byte) => escapes[byte] ?? byte), 0xc0);
}

it.each([
  ['an echo', (_, wire) => wire, /no answer/],
  ['another reply', ({ sequence }) => encodePacket(Packet.Done, sequence + 1, new Uint8Array(200)), /no answer/],
  ['a short reply', ({ sequence }) => encodePacket(Packet.Done, sequence, new Uint8Array(4)), /too short/],
  ['an unknown refusal', ({ sequence }) => encodePacket(Packet.Refused, sequence, Uint8Array.of(250)), /does not know/],
  ['a later version', inVersion2, /speaks link version 2, not 1/],
])('does not take %s for a status', async (_, answer, message) => {
  await expect(boardThatAnswers(answer).status()).rejects.toThrow(message);
});
