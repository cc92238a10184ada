// One packet in either direction: its head, its length and the layout that its number and the system version select.
import { bitsOf, type Bits } from './bits.js';
import { FieldReader, LayoutMismatch } from './decode-fields.js';
import { FieldError, checkDerived, checkFields, encodeFields, type FieldPath } from './encode-fields.js';
import { layout, payload, type Fields, type Layout, type Part } from './layout.js';

export interface Packet extends Fields { NID_PACKET: number }

export interface PacketType {
  id: number;
  name: string;
  /** The X of the system version X.Y, if the layout holds for only one. */
  major?: number;
  /** What follows L_PACKET, or NID_PACKET if the packet is bare. */
  body: Layout;
  /** It has neither Q_DIR nor L_PACKET. */
  isBare?: boolean;
}

export interface PacketFamily {
  /** What stands before L_PACKET. */
  head: Layout;
  types: readonly PacketType[];
}

const ID = layout('NID_PACKET/8');
const LENGTH_BITS = 13;
const LENGTH = layout(`L_PACKET/${LENGTH_BITS}`);
const RAW = payload('NID_PACKET');

export function packetType(id: number, name: string, ...parts: Part[]): PacketType {
  return { id, name, body: layout(...parts) };
}

export function inVersion(major: number, ...types: PacketType[]): PacketType[] {
  return types.map((type) => ({ ...type, major }));
}

/** `version` is M_VERSION. An unknown one is read with the layouts of the nearest known one. */
export function findPacketType(family: PacketFamily, id: unknown, version: number): PacketType | undefined {
  const major = version >> 4 >= 2 ? 2 : 1;
  return family.types.find((type) => type.id === id && (type.major ?? major) === major);
}

const widthOf = (head: Layout): number => head.reduce((sum, item) => sum + ('width' in item ? item.width : 0), 0);

/** A packet of unknown number, or one with nothing but `DATA` after its head, is written from those bits. */
export function encodePacket(family: PacketFamily, packet: unknown, version: number, path: FieldPath = []): Bits {
  checkFields(packet, path);
  const type = findPacketType(family, packet.NID_PACKET, version);
  if (type?.isBare) return encodeFields(layout(ID, type.body), packet, path);
  const { L_PACKET, ...fields } = packet;
  const isRaw = !type || (fields.DATA !== undefined && Object.keys(fields).length <= family.head.length + 1);
  const bits = encodeFields(layout(family.head, isRaw ? RAW : type.body), fields, path);
  const length = bits.length + LENGTH_BITS;
  if (length >= 2 ** LENGTH_BITS) throw new FieldError(path, `has ${length} bits, more than L_PACKET can count`);
  checkDerived(L_PACKET, length, [...path, 'L_PACKET']);
  const headBits = widthOf(family.head);
  return bits.slice(0, headBits) + bitsOf(length, LENGTH_BITS) + bits.slice(headBits);
}

export interface DecodedPacket { packet: Packet; bitCount: number; notes: string[] }

/** Reads the packet that `bits` begin with. Throws `LayoutMismatch` if its end cannot be found. */
export function decodePacket(family: PacketFamily, bits: Bits, version: number): DecodedPacket {
  const type = findPacketType(family, new FieldReader(bits).read(ID).NID_PACKET, version);
  const headLayout = type?.isBare ? layout(ID, type.body) : layout(family.head, LENGTH);
  const headReader = new FieldReader(bits);
  const head = headReader.read(headLayout) as Packet;
  if (type?.isBare) return { packet: head, bitCount: headReader.position, notes: [] };
  const bitCount = Number(head.L_PACKET);
  if (bitCount < headReader.position || bitCount > bits.length) {
    throw new LayoutMismatch(`packet ${head.NID_PACKET} has L_PACKET ${bitCount} where ${bits.length} bits are left`);
  }
  const reader = new FieldReader(bits.slice(0, bitCount));
  try {
    const packet = reader.readAll(layout(headLayout, type?.body ?? RAW)) as Packet;
    return { packet, bitCount, notes: reader.notes };
  } catch (error) {
    if (!(error instanceof LayoutMismatch)) throw error;
    const packet = { ...head, DATA: bits.slice(headReader.position, bitCount) };
    return { packet, bitCount, notes: [`it does not follow its layout: ${error.message}`] };
  }
}
