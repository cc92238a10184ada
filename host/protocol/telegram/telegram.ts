// The user bits of a balise or loop telegram: a header, packets, packet 255 and fill (SUBSET-026, chapter 8).
import { FORMATS, type Bits, type Format, type UserBits } from './bits.js';
import { FieldReader, LayoutMismatch } from './decode-fields.js';
import { FieldError, encodeFields } from './encode-fields.js';
import { layout, type Fields } from './layout.js';
import { decodePacket, encodePacket, type Packet } from './packet.js';
import { END_OF_INFORMATION, TRACK_TO_TRAIN } from './track-packets.js';

const COMMON_HEADER = 'Q_UPDOWN/1 M_VERSION/7 Q_MEDIA/1';
const BALISE_HEADER = layout(COMMON_HEADER, 'N_PIG/3 N_TOTAL/3 M_DUP/2 M_MCOUNT/8 NID_C/10 NID_BG/14 Q_LINK/1');
const LOOP_HEADER = layout(COMMON_HEADER, 'NID_C/10 NID_LOOP/14');
const VERSION_2_0 = 32;

/** What a header leaves out: a single linked balise of version 2.0 whose telegram fits any other. */
const BALISE_DEFAULTS = {
  Q_UPDOWN: 1, M_VERSION: VERSION_2_0, Q_MEDIA: 0, N_PIG: 0, N_TOTAL: 0, M_DUP: 0, M_MCOUNT: 255, Q_LINK: 1,
};
const LOOP_DEFAULTS = { Q_UPDOWN: 1, M_VERSION: VERSION_2_0, Q_MEDIA: 1 };

export type BaliseHeader = Partial<typeof BALISE_DEFAULTS> & { NID_C: number; NID_BG: number };
export type LoopHeader = Partial<typeof LOOP_DEFAULTS> & { NID_C: number; NID_LOOP: number };

/** The room for packets in a long telegram, after the header and packet 255. */
export const BALISE_ROOM_BITS = FORMATS.long.userBits - 50 - 8;
export const LOOP_ROOM_BITS = FORMATS.long.userBits - 33 - 8;

export interface Telegram {
  /** By default short, if the packets fit. */
  format?: Format | undefined;
  header: Fields;
  packets: readonly Packet[];
  /** All that follows the packets, where that is not packet 255 and ones. */
  rest?: Bits | undefined;
}

export function packetBits(packet: Packet, version = VERSION_2_0): number {
  return encodePacket(TRACK_TO_TRAIN, packet, version).length;
}

/** A header with NID_LOOP is that of a loop. */
export function packTelegram({ format: wanted, header, packets, rest }: Telegram): UserBits {
  const isLoop = 'NID_LOOP' in header;
  const fields = Object.assign({}, isLoop ? LOOP_DEFAULTS : BALISE_DEFAULTS, header);
  let bits = encodeFields(isLoop ? LOOP_HEADER : BALISE_HEADER, fields, ['header']);
  packets.forEach((packet, index) => {
    bits += encodePacket(TRACK_TO_TRAIN, packet, fields.M_VERSION, ['packets', index]);
    if (packet.NID_PACKET === END_OF_INFORMATION && index < packets.length - 1) {
      throw new FieldError(['packets', index], 'is packet 255, after which no packet is read');
    }
  });
  bits += rest ?? (packets.at(-1)?.NID_PACKET === END_OF_INFORMATION ? '' : END_OF_INFORMATION.toString(2));
  const format = wanted ?? (bits.length <= FORMATS.short.userBits ? 'short' : 'long');
  const { userBits } = FORMATS[format];
  if (bits.length > userBits) {
    throw new FieldError(['packets'], `need ${bits.length} bits with the header; a ${format} telegram has ${userBits}`);
  }
  return { format, user: bits.padEnd(userBits, '1') };
}

export function packBaliseTelegram(header: BaliseHeader, packets: readonly Packet[], format?: Format): UserBits {
  return packTelegram({ format, header, packets });
}

export function packLoopTelegram(header: LoopHeader, packets: readonly Packet[], format?: Format): UserBits {
  return packTelegram({ format, header, packets });
}

const isKnownVersion = (version: unknown): boolean => [1, 2].includes(Number(version) >> 4);

function readHeader(user: Bits): { header: Fields; rest: Bits } {
  const { M_VERSION, Q_MEDIA } = new FieldReader(user).read(LOOP_HEADER);
  const reader = new FieldReader(user);
  return { header: reader.read(Q_MEDIA && isKnownVersion(M_VERSION) ? LOOP_HEADER : BALISE_HEADER), rest: reader.rest };
}

/** Never fails: what cannot be read is kept as bits and explained in `notes`, so `packTelegram` restores every bit. */
export function unpackTelegram({ format, user }: UserBits): Telegram & { notes: string[] } {
  const { header, rest: afterHeader } = readHeader(user);
  const version = Number(header.M_VERSION);
  const notes = isKnownVersion(version) ? [] : [`M_VERSION ${version} is not a version 1 or 2; a unit refuses it`];
  const packets: Packet[] = [];
  let rest = afterHeader;
  try {
    while (packets.at(-1)?.NID_PACKET !== END_OF_INFORMATION) {
      const { packet, bitCount, notes: remarks } = decodePacket(TRACK_TO_TRAIN, rest, version);
      packets.push(packet);
      notes.push(...remarks.map((remark) => `packet ${packet.NID_PACKET}: ${remark}`));
      rest = rest.slice(bitCount);
    }
  } catch (error) {
    if (!(error instanceof LayoutMismatch)) throw error;
    notes.push(`no packets can be read from bit ${user.length - rest.length} on: ${error.message}`);
    return { format, header, packets, rest, notes };
  }
  return { format, header, packets, rest: rest.includes('0') ? rest : undefined, notes };
}
