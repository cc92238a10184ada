// One received telegram: its user bits, and the chain of packets in them (SUBSET-026, chapters 7 and 8).
import { Reception, TelegramFormat } from '../generated/air-gap';
import { AIR_GAP_BITS_BYTES, AirGapBits } from '../generated/frames';
import { USER_BYTES, receiver } from './air-gap/receiver';
import { BitReader } from './bits';
import { Message } from './messages';

/** How a group or loop is passed. The first two are also the values of Q_DIR for that direction. */
export const enum Passing { Reverse = 0, Nominal = 1, Unknown = 2 }

export const enum Medium { Balise = 0, Loop = 1 }

export const BOTH_DIRECTIONS = 2;
const SPARE_DIRECTION = 3;
const COVER_MARKER = 0;
const DEFAULT_INFORMATION = 254;
const END_OF_INFORMATION = 255;
const LENGTH_BITS = 13;
const PACKET_HEAD_BITS = 23;
/** Packet 0, the virtual balise cover marker, has no L_PACKET. This is the length that it would state. */
const BARE_LENGTH_BITS = PACKET_HEAD_BITS + 6;
/** Q_UPDOWN, M_VERSION and Q_MEDIA, which both headers open with. */
const COMMON_HEADER_BITS = 9;

/** True for the system versions whose layouts are known: 1.y and 2.y. */
export function isKnownVersion(version: i32): bool {
  return version >> 4 == 1 || version >> 4 == 2;
}

/** Steps through the packets of one telegram. Its reader follows it in memory: reserve `PACKET_CHAIN_BYTES`. */
@unmanaged
export class PacketChain {
  /** Once `next` has returned false: the chain ended with packet 255. */
  isWhole: bool;
  private hasBareCoverMarker: bool;
  /** NID_PACKET */
  id: i32;
  qDir: i32;

  private get rest(): BitReader {
    return changetype<BitReader>(changetype<usize>(this) + offsetof<PacketChain>());
  }

  open(telegram: Telegram): void {
    this.rest.open(telegram.userBits, telegram.headerBits, telegram.bitCount);
    this.hasBareCoverMarker = telegram.version >> 4 == 2;
  }

  /** Confines `body` to what follows the next packet's L_PACKET. */
  next(body: BitReader): bool {
    const rest = this.rest;
    this.id = rest.read(8);
    this.isWhole = this.id == END_OF_INFORMATION;
    if (this.isWhole) return false;
    // Packet 0 of version 2 alone has neither a direction nor a length.
    const isBare = this.id == COVER_MARKER && this.hasBareCoverMarker;
    // Q_DIR and L_PACKET in one read, since a group can hold dozens of packets.
    const head = isBare ? (BOTH_DIRECTIONS << LENGTH_BITS) | BARE_LENGTH_BITS : rest.read(2 + LENGTH_BITS);
    this.qDir = head >> LENGTH_BITS;
    body.openPart(rest, (head & ((1 << LENGTH_BITS) - 1)) - PACKET_HEAD_BITS);
    return !rest.hasOverrun && this.qDir != SPARE_DIRECTION;
  }
}

export const PACKET_CHAIN_BYTES = <i32>offsetof<PacketChain>() + <i32>offsetof<BitReader>();

const chain = changetype<PacketChain>(memory.data(PACKET_CHAIN_BYTES, 4));
const reader = changetype<BitReader>(memory.data(offsetof<BitReader>(), 4));

/** The user bits follow the record in memory: reserve `TELEGRAM_BYTES`. */
@unmanaged
export class Telegram {
  bitCount: u16;
  headerBits: u8;
  /** M_VERSION */
  version: u8;
  /** Of a known version, meant for a train, from the right medium, and with a whole chain of packets. */
  isWellFormed: bool;
  /** Bit q is set if there is a packet 254 with Q_DIR = q. */
  defaultDirections: u8;

  get userBits(): usize {
    return changetype<usize>(this) + offsetof<Telegram>();
  }

  /** Decodes a `balise` or `loop` message. False if it holds no telegram. */
  receive(message: Message): bool {
    const bitCount = <i32>changetype<AirGapBits>(message.payload).bitCount;
    if (bitCount > (<i32>message.lengthBytes - AIR_GAP_BITS_BYTES) * 8) return false;
    const formats = TelegramFormat.Long | TelegramFormat.Short;
    const reception = receiver.receive(message.payload + AIR_GAP_BITS_BYTES, bitCount, formats, this.userBits);
    this.bitCount = <u16>receiver.userBitCount;
    return reception == Reception.Accepted;
  }

  /** Checks the structure. Returns a reader of the header's fields after Q_MEDIA, good until the next call. */
  inspect(medium: Medium, headerBits: i32): BitReader {
    reader.open(this.userBits, 0, headerBits);
    const isForTrain = reader.readFlag();
    this.version = <u8>reader.read(7);
    const isFromMedium = reader.read(1) == medium;
    this.headerBits = <u8>headerBits;
    this.defaultDirections = 0;
    this.isWellFormed = isForTrain && isFromMedium && isKnownVersion(this.version) && this.inspectPackets();
    reader.open(this.userBits, COMMON_HEADER_BITS, headerBits);
    return reader;
  }

  private inspectPackets(): bool {
    chain.open(this);
    while (chain.next(reader)) {
      if (chain.id == DEFAULT_INFORMATION) this.defaultDirections |= <u8>1 << <u8>chain.qDir;
    }
    return chain.isWhole;
  }
}

export const TELEGRAM_BYTES = <i32>offsetof<Telegram>() + USER_BYTES;
