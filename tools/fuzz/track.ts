// Wraps packets as the messages of an input frame: a balise group, a loop, or a message from the RBC.
import type { Random } from '../../host/base/random.js';
import { RBC_MESSAGE_BYTES } from '../../host/generated/etcs.js';
import { InputMessage } from '../../host/generated/frames.js';
import { airGapPayload } from '../../host/protocol/frames/input.js';
import type { Message } from '../../host/protocol/frames/messages.js';
import { airGapStream } from '../../host/protocol/telegram/air-gap.js';
import { bitsOf, packBits, type Bits } from '../../host/protocol/telegram/bits.js';
import type { Fields } from '../../host/protocol/telegram/layout.js';
import { shape } from '../../host/protocol/telegram/shape.js';
import { BALISE_ROOM_BITS, packTelegram } from '../../host/protocol/telegram/telegram.js';
import { layoutOf } from '../../host/systems/etcs/trackside/radio-messages.js';
import type { PacketMaker } from './packets.js';
import type { Ride } from './ride.js';

const MOST_BALISES = 8;
const END_OF_INFORMATION = '11111111';

/** The packets in their order, in as few telegrams as hold them. What does not fit into `most` is dropped. */
export function spread(packets: readonly Bits[], most = MOST_BALISES, roomBits = BALISE_ROOM_BITS): Bits[] {
  const parts = [''];
  for (const packet of packets) {
    const last = parts.pop() ?? '';
    parts.push(...(last.length + packet.length > roomBits ? [last, packet] : [last + packet]));
  }
  return parts.slice(0, most);
}

function overAirGap(ride: Ride, random: Random, header: Fields, packets: Bits): Message {
  const fields = { M_VERSION: ride.journey.version, ...header };
  const telegram = shape(packTelegram({ header: fields, packets: [], rest: packets + END_OF_INFORMATION }));
  const { bits, bitCount } = airGapStream(telegram, random);
  const type = 'NID_LOOP' in header ? InputMessage.Loop : InputMessage.Balise;
  return { type, channel: ride.antenna, payload: airGapPayload(ride.input.frame.timeUs, bits, bitCount) };
}

/** `header` gives what differs from a sound group, for each place. */
export function groupOf(
  ride: Ride, random: Random, id: number, parts: readonly Bits[], header: (place: number) => Fields = () => ({}),
): Message[] {
  const common = { NID_C: (id >> 14) & 0x3ff, NID_BG: id & 0x3fff, N_TOTAL: parts.length - 1 };
  return parts.map((packets, N_PIG) => overAirGap(ride, random, { ...common, N_PIG, ...header(N_PIG) }, packets));
}

export function loopOf(ride: Ride, random: Random, packets: Bits, id = ride.start.loopId): Message {
  return overAirGap(ride, random, { NID_C: (id >> 14) & 0x3ff, NID_LOOP: id & 0x3fff }, packets);
}

/** In order, unless `given` has another T_TRAIN. Packets that do not fit are dropped. */
export function fromRbc(
  ride: Ride, maker: PacketMaker, id: number, packets: readonly Bits[], given: Record<string, number> = {},
): Message {
  const head = maker.fields(layoutOf(id, ride.journey.version), {
    NID_MESSAGE: id, T_TRAIN: Math.floor(ride.uptimeS * 100),
    NID_LRBG: ride.output?.referenceGroup ?? ride.start.groupId, ...given,
  });
  const bits = head + spread(packets, 1, RBC_MESSAGE_BYTES * 8 - head.length).join('');
  const payload = packBits(bits.slice(0, 8) + bitsOf(Math.ceil(bits.length / 8), 10) + bits.slice(18));
  return { type: InputMessage.RbcMessage, channel: 0, payload };
}
