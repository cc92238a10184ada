// The bits of the radio messages in both directions (SUBSET-026 8.6, 8.7), and of the train's packets (7.4.3).
import { bitsOf, packBits, unpackBits } from '../../../protocol/telegram/bits.js';
import { FieldReader, LayoutMismatch } from '../../../protocol/telegram/decode-fields.js';
import { encodeFields } from '../../../protocol/telegram/encode-fields.js';
import { layout, repeat, unlessZero, when, type Fields, type Layout } from '../../../protocol/telegram/layout.js';
import {
  decodePacket, encodePacket, inVersion, packetType as type, type Packet, type PacketFamily,
} from '../../../protocol/telegram/packet.js';
import { TRACK_TO_TRAIN } from '../../../protocol/telegram/track-packets.js';

/** NID_MESSAGE */
export const ToTrain = {
  StaffResponsible: 2, Authority: 3, TripExitRecognised: 6, TrainDataAcknowledged: 8, ConditionalStop: 15,
  UnconditionalStop: 16, StopRevoked: 18, General: 24, ShuntingRefused: 27, ShuntingAuthorised: 28, Version: 32,
  ShiftedAuthority: 33, TerminationAcknowledged: 39, TrainRejected: 40, TrainAccepted: 41, CoordinatesAssigned: 45,
} as const;
export const FromTrain = {
  TrainData: 129, ShuntingRequest: 130, AuthorityRequest: 132, PositionReport: 136, Acknowledgement: 146,
  StopAcknowledged: 147, EndOfMission: 150, NoCompatibleVersion: 154, Initiation: 155, Termination: 156,
  StartOfMission: 157, Established: 159,
} as const;

export interface RadioMessage { fields: Fields; packets: Packet[] }

const PLACE = layout(
  'D_LRBG/15 Q_DIRLRBG/2 Q_DLRBG/2 L_DOUBTOVER/15 L_DOUBTUNDER/15 Q_LENGTH/2',
  when('Q_LENGTH', [1, 2], 'L_TRAININT/15'),
  'V_TRAIN/7 Q_DIRTRAIN/2 M_MODE/4 M_LEVEL/3',
  when('M_LEVEL', 1, 'NID_NTC/8'),
);
const TRAIN = 'NC_TRAIN/15 L_TRAIN/12 V_MAXTRAIN/7 M_LOADINGGAUGE/8';
const NATIONAL_SYSTEMS = repeat('systems', 'NID_NTC/8');

const TRAIN_TO_TRACK: PacketFamily = {
  head: layout('NID_PACKET/8'),
  types: [
    type(0, 'position report', 'Q_SCALE/2 NID_LRBG/24', PLACE),
    type(1, 'position report on two groups', 'Q_SCALE/2 NID_LRBG/24 NID_PRVLRBG/24', PLACE),
    type(4, 'error report', 'M_ERROR/8'),
    ...inVersion(1, type(11, 'train data', 'NID_OPERATIONAL/32', TRAIN, 'M_AXLELOAD/7 M_AIRTIGHT/2',
      repeat('tractions', 'M_TRACTION/8'), NATIONAL_SYSTEMS)),
    ...inVersion(2,
      type(2, 'supported versions', 'M_VERSION/7', repeat('versions', 'M_VERSION/7')),
      type(5, 'train running number', 'NID_OPERATIONAL/32'),
      type(11, 'train data', 'NC_CDTRAIN/4', TRAIN, 'M_AXLELOADCAT/7 M_AIRTIGHT/2 N_AXLE/10',
        repeat('tractions', 'M_VOLTAGE/4', unlessZero('M_VOLTAGE', 'NID_CTRACTION/10')), NATIONAL_SYSTEMS)),
  ],
};

const ANSWERED = 'T_TRAIN/32';
const VARIABLES: Readonly<Record<number, string>> = {
  2: 'Q_SCALE/2 D_SR/15', 8: ANSWERED, 15: 'NID_EM/4 Q_SCALE/2 D_REF/s16 Q_DIR/2 D_EMERGENCYSTOP/15', 16: 'NID_EM/4',
  18: 'NID_EM/4', 27: ANSWERED, 28: ANSWERED, 32: 'M_VERSION/7', 33: 'Q_SCALE/2 D_REF/s16', 45: 'Q_ORIENTATION/1',
  132: 'Q_MARQSTREASON/5', 146: ANSWERED, 147: 'NID_EM/4 Q_EMERGENCYSTOP/2', 157: 'Q_STATUS/2',
};
const OLD_VARIABLES: Readonly<Record<number, string>> = {
  15: 'NID_EM/4 Q_SCALE/2 Q_DIR/2 D_EMERGENCYSTOP/15', 132: 'Q_TRACKDEL/1',
};

const isToTrain = (id: number): boolean => id < 128;
const familyOf = (id: number): PacketFamily => (isToTrain(id) ? TRACK_TO_TRAIN : TRAIN_TO_TRACK);

/** What stands before the packets. */
export function layoutOf(id: number, version: number): Layout {
  const variables = (version >> 4 === 1 ? OLD_VARIABLES[id] : undefined) ?? VARIABLES[id];
  const head = `NID_MESSAGE/8 L_MESSAGE/10 T_TRAIN/32 ${isToTrain(id) ? 'M_ACK/1 NID_LRBG/24' : 'NID_ENGINE/24'}`;
  return variables ? layout(head, variables) : layout(head);
}

/** L_MESSAGE is filled in. */
export function packMessage({ fields, packets }: RadioMessage, version: number): Uint8Array {
  const id = Number(fields.NID_MESSAGE);
  const bits = encodeFields(layoutOf(id, version), { ...fields, L_MESSAGE: 0 }) +
    packets.map((packet) => encodePacket(familyOf(id), packet, version)).join('');
  return packBits(bits.slice(0, 8) + bitsOf(Math.ceil(bits.length / 8), 10) + bits.slice(18));
}

/** Throws `LayoutMismatch`. */
export function unpackMessage(bytes: Uint8Array, version: number): RadioMessage {
  const id = bytes[0] ?? 0;
  const reader = new FieldReader(unpackBits(bytes));
  const fields = reader.read(layoutOf(id, version));
  if (fields.L_MESSAGE !== bytes.length) {
    throw new LayoutMismatch(`message ${id} has ${bytes.length} bytes, not its L_MESSAGE`);
  }
  const packets: Packet[] = [];
  for (let { rest } = reader; rest.length >= 8;) {
    const { packet, bitCount, notes } = decodePacket(familyOf(id), rest, version);
    // The payload of a packet 44 is another application's business.
    if (notes.length > 0 && packet.NID_PACKET !== 44) {
      throw new LayoutMismatch(`packet ${packet.NID_PACKET} of message ${id}: ${notes.join(', ')}`);
    }
    packets.push(packet);
    rest = rest.slice(bitCount);
  }
  return { fields, packets };
}
