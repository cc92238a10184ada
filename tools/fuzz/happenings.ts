// What can happen to a unit in one step of a case.
import type { Random } from '../../host/base/random.js';
import { EtcsAction, EtcsRequest, EtcsTrainData, LinkState, SwissCategory } from '../../host/generated/etcs.js';
import {
  AirGapBits, CodePulse, Contact, INPUT_CAPACITY_BYTES, InputFrame, InputMessage, Key, MagnetPassage, MessageHeader,
} from '../../host/generated/frames.js';
import type { Message } from '../../host/protocol/frames/messages.js';
import { noise } from '../../host/protocol/telegram/air-gap.js';
import { BALISE_ROOM_BITS } from '../../host/protocol/telegram/telegram.js';
import { ToTrain } from '../../host/systems/etcs/trackside/radio-messages.js';
import { PacketMaker } from './packets.js';
import { wildRecord } from './records.js';
import type { Ride } from './ride.js';
import { fromRbc, groupOf, loopOf, spread } from './track.js';
import { times, wildBytes, wildInteger, wildWord } from './wild.js';

export type Happening = (ride: Ride, random: Random) => void;

export const WITH_PACKETS = [
  ToTrain.Authority, ToTrain.Authority, ToTrain.ShiftedAuthority, ToTrain.General, ToTrain.StaffResponsible,
  ToTrain.ShuntingAuthorised,
];
export const RADIO_PACKET_BITS = 2000;
const LONGEST_PAYLOAD_BYTES = INPUT_CAPACITY_BYTES - InputFrame.BYTES - MessageHeader.BYTES;

export const makerFor = ({ journey, start }: Ride, random: Random): PacketMaker =>
  new PacketMaker(random, journey.version, start);

export const driveOn: Happening = (ride, random) => {
  ride.accelerationMs2 = random.pick([0, 0, 0.5, -0.5, -1]);
  ride.wait(random.chance(0.1) ? random.integer(50, 200) : random.integer(1, 20));
};

export const pressKey: Happening = (ride, random) => {
  ride.input.frame.setKeys(ride.antenna - 1, random.pick([Key.Enter, Key.Enter, Key.Reset, ...Object.values(Key)]));
  ride.wait(2);
  ride.input.frame.setKeys(ride.antenna - 1, 0);
  ride.wait(1);
};

function wildGroup(ride: Ride, random: Random): Message[] {
  const maker = makerFor(ride, random);
  // Bits that are no packet break the chain of packets. A packet for ZUB and SIGNUM is handed on, not read.
  const extra = random.pick([
    () => noise(random, random.integer(1, 60)), () => maker.packet(44, BALISE_ROOM_BITS, { NID_XUSER: 2 }),
  ]);
  const parts = spread([...maker.message(ride.journey.family, BALISE_ROOM_BITS), random.chance(0.1) ? extra() : '']);
  if (parts.length === 1 && random.chance(0.8)) parts.push('');
  // At first the train is at the group that it expects. Further on only an unlinked one is likely to be believed.
  const isExpected = ride.sights.length === 0 && random.chance(0.9);
  const id = isExpected ? ride.start.groupId : maker.groupId();
  const Q_LINK = Number(isExpected || random.chance(0.3));
  const oddity = (): Record<string, number> => random.pick<Record<string, number>>([
    { N_PIG: random.integer(0, 7) }, { N_TOTAL: random.integer(0, 7) }, { M_DUP: random.integer(0, 3) },
    { M_MCOUNT: wildInteger(random, 0, 255) }, { M_VERSION: random.pick([0, 16, 17, 32, 33, 48]) }, { Q_UPDOWN: 0 },
  ]);
  const oddShare = random.chance(0.1) ? 0.5 : 0;
  const group = groupOf(ride, random, id, parts, () => ({ Q_LINK, ...(random.chance(oddShare) && oddity()) }));
  return random.chance(0.1) ? group.reverse() : group;
}

export const passGroup: Happening = (ride, random) => {
  const group = wildGroup(ride, random);
  if (random.chance(0.7)) ride.cycle(group);
  else for (const balise of group) ride.cycle([balise]);
  ride.wait(random.integer(0, 3));
};

export const hearLoop: Happening = (ride, random) => {
  const maker = makerFor(ride, random);
  const infill = ride.journey.family === 'etcs' ? [maker.packet(136, BALISE_ROOM_BITS)] : [];
  const packets = [...infill, ...maker.message(ride.journey.family, BALISE_ROOM_BITS - 50)];
  ride.cycle([loopOf(ride, random, spread(packets, 1).join(''))]);
};

export const hearRbc: Happening = (ride, random) => {
  const maker = makerFor(ride, random);
  const hasPackets = random.chance(0.6);
  const id = random.pick(hasPackets ? WITH_PACKETS : Object.values(ToTrain));
  const given: Record<string, number> = random.chance(0.03) ? { T_TRAIN: wildWord(random) } : {};
  if (random.chance(0.1)) given.NID_LRBG = maker.groupId();
  const message = fromRbc(ride, maker, id, hasPackets ? maker.message('etcs', RADIO_PACKET_BITS) : [], given);
  ride.cycle(random.pick([[0], [0], [1], [0, 1]]).map((channel) => ({ ...message, channel })));
};

function wildTrainData(random: Random): Uint8Array {
  const sound = Object.assign(new EtcsTrainData(), { lengthM: 200, maxSpeedKmh: 100, category: SwissCategory.A });
  return wildRecord(random, 'EtcsTrainData', sound.bytes, random.pick([0.3, 1]));
}

/** From the display or the train interface, and confirmed. */
export const enterTrainData: Happening = (ride, random) => {
  ride.cycle([{ type: InputMessage.EtcsTrainData, channel: random.integer(0, 1), payload: wildTrainData(random) }]);
  const { bytes } = Object.assign(new EtcsRequest(), { action: EtcsAction.Confirm });
  ride.cycle([{ type: InputMessage.EtcsRequest, channel: 0, payload: bytes }]);
};

/** A message of a known type with the length that it should have. */
function shapedMessage(ride: Ride, random: Random): Message {
  const timeUs = ride.input.frame.timeUs - (random.chance(0.7) ? random.integer(0, 20_000) : wildWord(random));
  const action = random.pick(Object.values(EtcsAction));
  const bitCount = wildInteger(random, 0, 4000);
  const bytesOf = <T extends { bytes: Uint8Array }>(record: T, fields: Partial<T>): Uint8Array =>
    Object.assign(record, fields).bytes;
  const [type, payload] = random.pick<() => [number, Uint8Array]>([
    () => [InputMessage.Magnet, bytesOf(new MagnetPassage(), {
      timeUs, receiver: wildInteger(random, 0, 6), pole: random.pick([0, 1, 1, 2, 2]),
    })],
    () => [InputMessage.CodePulse, bytesOf(new CodePulse(), { timeUs })],
    () => [InputMessage.EtcsRequest, bytesOf(new EtcsRequest(), { action, value: wildWord(random) })],
    () => [InputMessage.EtcsRequest, bytesOf(new EtcsRequest(), { action: random.integer(1, 2) })],
    () => [InputMessage.EtcsTrainData, wildTrainData(random)],
    () => [InputMessage.RbcLink, Uint8Array.of(random.pick([255, ...Object.values(LinkState)]))],
    () => [random.pick([InputMessage.Balise, InputMessage.Loop]), Buffer.concat([
      bytesOf(new AirGapBits(), { timeUs, bitCount: random.chance(0.8) ? bitCount : wildInteger(random, 0, 65_535) }),
      wildBytes(random, Math.ceil(bitCount / 8)),
    ])],
  ])();
  return { type, channel: random.pick([0, 1, 1, 2]), payload };
}

export function wildMessage(random: Random, types: readonly number[] = Object.values(InputMessage)): Message {
  const length = wildInteger(random, 0, random.chance(0.8) ? 20 : LONGEST_PAYLOAD_BYTES);
  return { type: random.pick(types), channel: random.pick([0, 1, 2, 255]), payload: wildBytes(random, length) };
}

/** Up to whole frames full of them, which also fills the output frame. */
export const getMessages: Happening = (ride, random) => {
  const any = (): Message[] => random.pick([
    () => [shapedMessage(ride, random)], () => [shapedMessage(ride, random)], () => [wildMessage(random)],
  ])();
  const some = random.chance(0.1) ? wildGroup(ride, random) : times(random.integer(1, 4), any).flat();
  ride.cycle(times(random.chance(0.1) ? Math.ceil(200 / some.length) : 1, () => some).flat());
};

export const throwSwitch: Happening = (ride, random) => {
  const { frame } = ride.input;
  frame.contacts ^= random.pick([Contact.CabA | Contact.CabB, ...Object.values(Contact)]);
  ride.wait(random.integer(1, 5));
};

/** One frame has nonsense in its fixed part, under a right check. */
export const senseNonsense: Happening = (ride, random) => {
  const { frame, wheels } = ride.input;
  const some = random.pick([[wheels[0]], [wheels[1]], wheels]);
  const jump = random.pick([1, -1]) * wildWord(random);
  random.pick([
    () => some.forEach((wheel) => { wheel.count += jump; }),
    () => some.forEach((wheel) => { wheel.edgeUs += jump; }),
    () => some.forEach((wheel) => Object.assign(wheel, { count: wheel.count + jump, edgeUs: frame.timeUs })),
    () => { ride.speedMs = Math.sign(jump) * wildInteger(random, 0, 3000); },
    () => { frame.timeUs += random.chance(0.8) ? random.integer(1 - ride.journey.cycleUs, 5000) : jump; },
    () => [0, 1].forEach((cab) => frame.setKeys(cab, random.word())),
    () => { frame[random.pick(['contacts', 'clockS', 'sequence', 'flags'] as const)] = jump; },
  ])();
  ride.wait(random.integer(1, 10));
};
