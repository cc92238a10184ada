// Input that a unit must refuse. Its twin gets nothing instead, or, where the refusal has a reaction, the same fault
// without any content. Both must draw the same random numbers.
import type { Random } from '../../host/base/random.js';
import { RBC_MESSAGE_BYTES } from '../../host/generated/etcs.js';
import { Cab, InputFrame, InputMessage, Mode } from '../../host/generated/frames.js';
import { airGapPayload } from '../../host/protocol/frames/input.js';
import type { Message } from '../../host/protocol/frames/messages.js';
import { noise } from '../../host/protocol/telegram/air-gap.js';
import { packBits, type Bits } from '../../host/protocol/telegram/bits.js';
import type { Fields } from '../../host/protocol/telegram/layout.js';
import { BALISE_ROOM_BITS } from '../../host/protocol/telegram/telegram.js';
import { RADIO_PACKET_BITS, WITH_PACKETS, makerFor, wildMessage } from './happenings.js';
import { fromModem, wildLine } from './modem.js';
import type { PacketMaker } from './packets.js';
import type { Ride } from './ride.js';
import { fromRbc, groupOf, loopOf, spread } from './track.js';
import { damaged, times } from './wild.js';

export type Refusal = (ride: Ride, random: Random, isTwin: boolean) => void;

/** Packet 254 says that the equipment has failed, so it counts in a refused message too. */
const DEFAULT_INFORMATION = 254;
const KNOWN_TYPES: readonly number[] = Object.values(InputMessage);
const UNREAD_TYPES = [
  InputMessage.Configuration, InputMessage.PersistentState,
  ...times(256, (type) => type).filter((type) => !KNOWN_TYPES.includes(type) && type % 32 < 2),
];

function contentOf({ journey }: Ride, maker: PacketMaker, mostBits: number): Bits[] {
  // A foreign payload would be refused under another name than the twin's fault.
  maker.keepsChecks = true;
  return maker.message(journey.family, mostBits, [DEFAULT_INFORMATION]);
}

/** The poison comes last more often than not, when all the rest has been read. */
function poisoned(random: Random, parts: readonly Bits[], poison: Bits, isTwin: boolean): Bits[] {
  const place = random.chance(0.6) ? parts.length : random.integer(0, parts.length);
  return parts.map((part) => (isTwin ? '' : part)).toSpliced(place, 0, poison);
}

export const poisonedGroup: Refusal = (ride, random, isTwin) => {
  const maker = makerFor(ride, random);
  const parts = spread(contentOf(ride, maker, BALISE_ROOM_BITS), 7);
  const Q_LINK = random.integer(0, 1);
  const telegrams = poisoned(random, parts, maker.poison(ride.journey.family), isTwin);
  ride.cycle(groupOf(ride, random, maker.groupId(), telegrams, () => ({ Q_LINK })));
};

/** Sound telegrams that do not make up a group: their counters differ, or the middle one is missing or unreadable. */
export const brokenGroup: Refusal = (ride, random, isTwin) => {
  const maker = makerFor(ride, random);
  const [first = '', ...others] = spread(contentOf(ride, maker, BALISE_ROOM_BITS), 6);
  const parts = [first, '', ...others, ''].map((part) => (isTwin ? '' : part));
  const fault = random.pick(['counter', 'missing', 'unreadable']);
  const unreadable = airGapPayload(ride.input.frame.timeUs, packBits(noise(random, 1200)), 1200);
  const header = (place: number): Fields => ({ M_MCOUNT: fault === 'counter' ? place : 7 });
  const group = groupOf(ride, random, maker.groupId(), parts, header);
  ride.cycle(group.flatMap((balise, place) => {
    if (place !== 1 || fault === 'counter') return [balise];
    return fault === 'missing' ? [] : [{ ...balise, payload: unreadable }];
  }));
};

export const poisonedLoop: Refusal = (ride, random, isTwin) => {
  const maker = makerFor(ride, random);
  const poison = maker.poison(ride.journey.family);
  const roomBits = BALISE_ROOM_BITS - poison.length;
  const packets = poisoned(random, spread(contentOf(ride, maker, roomBits), 1, roomBits), poison, isTwin);
  ride.cycle([loopOf(ride, random, packets.join(''))]);
};

/** With a spare value, with a length other than the one that it states, or too long. */
export const poisonedRbcMessage: Refusal = (ride, random, isTwin) => {
  const maker = makerFor(ride, random);
  const content = spread(contentOf(ride, maker, RADIO_PACKET_BITS), 1, 3700);
  const isResized = random.chance(0.3);
  const packets = isResized ? content : poisoned(random, content, maker.poison('etcs'), false);
  const message = fromRbc(ride, maker, random.pick(WITH_PACKETS), packets);
  const change = isResized ? random.pick([-1, 1, RBC_MESSAGE_BYTES]) : 0;
  const payload = Buffer.concat([message.payload], message.payload.length + change);
  ride.cycle([0, 1].map((channel) => ({ ...message, channel, payload: isTwin ? new Uint8Array() : payload })));
};

/** A line with noise in it, or one that is too long. The radio notes that it has lost a line. */
export const garbledLine: Refusal = (ride, random, isTwin) => {
  const line = wildLine(random);
  // Within a string, such as a caller's name, any character is allowed.
  const at = random.integer(0, line.includes('"') ? line.indexOf('"') : line.length);
  const flaw = random.pick(['\0', '\x1f', '\x7f', '\xff', ' '.repeat(161)]);
  ride.cycle([fromModem(isTwin ? '\r\0\r' : `\r${line.slice(0, at)}${flaw}${line.slice(at)}\r`)]);
};

/** An unknown type, one that counts only at power-on, a telegram at no antenna, another loop, or a modem too many. */
export const strayMessage: Refusal = (ride, random, isTwin) => {
  const maker = makerFor(ride, random);
  const parts = spread(contentOf(ride, maker, BALISE_ROOM_BITS));
  const channel = random.pick([Cab.None, 3, 255]);
  const otherLoop = (packets: string): Message[] => [loopOf(ride, random, packets, ride.start.loopId ^ (0x155 << 14))];
  // That an unknown loop is there counts (ZBMS 7.7 a), so the twin hears it too, but without its content.
  if (random.chance(0.2)) return ride.cycle(otherLoop(isTwin ? '' : parts[0] ?? ''));
  const messages = random.pick<() => Message[]>([
    () => [wildMessage(random, UNREAD_TYPES)],
    () => groupOf(ride, random, maker.groupId(), parts).map((balise) => ({ ...balise, channel })),
    () => [{ ...loopOf(ride, random, parts[0] ?? ''), channel }],
    () => [{ ...fromRbc(ride, maker, random.pick(WITH_PACKETS), parts), channel: random.integer(2, 255) }],
  ])();
  ride.cycle(isTwin ? [] : messages);
};

/** The twin gets the frame with a wrong check alone. The sequence is echoed whatever it is, so it is left whole. */
export const corruptFrame: Refusal = (ride, random, isTwin) => {
  const { sequence } = ride.input.frame;
  ride.cycle(times(random.integer(0, 2), () => wildMessage(random)), (frame) => {
    const corrupt = new Uint8Array(frame.length);
    corrupt.set(damaged(random, frame).subarray(0, frame.length));
    InputFrame.over(corrupt).sequence = sequence;
    if (!isTwin && Buffer.compare(corrupt, frame) !== 0) return corrupt;
    InputFrame.over(frame).check ^= 1;
    return frame;
  });
  if (ride.output?.mode !== Mode.SF || ride.output.outputs !== 0) throw new Error('a corrupt frame did not brake');
};
