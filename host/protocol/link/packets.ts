// Packets on a serial line: sealed, escaped as in SLIP, and found again after any noise. See docs/link.md.
import { LINK_VERSION, LinkHeader } from '../../generated/link.js';
import { isSealed, seal } from '../frames/sealed.js';

export interface LinkPacket {
  version: number;
  type: number;
  sequence: number;
  /** With its padding. */
  payload: Uint8Array;
}

const END = 0xc0;
const ESCAPE = 0xdb;
const ESCAPED_END = 0xdc;
const ESCAPED_ESCAPE = 0xdd;
const LARGEST_PACKET_BYTES = 4096;

/** The bytes to put on the wire. */
export function encodePacket(type: number, sequence: number, payload: Uint8Array): Uint8Array {
  const packet = new Uint8Array(LinkHeader.BYTES + Math.ceil(payload.length / 4) * 4);
  const header = LinkHeader.over(packet);
  header.version = LINK_VERSION;
  header.type = type;
  header.lengthBytes = packet.length;
  header.sequence = sequence;
  packet.set(payload, LinkHeader.BYTES);
  seal(header.view, packet.length);
  const wire = [END];
  for (const byte of packet) {
    if (byte === END || byte === ESCAPE) wire.push(ESCAPE, byte === END ? ESCAPED_END : ESCAPED_ESCAPE);
    else wire.push(byte);
  }
  wire.push(END);
  return Uint8Array.from(wire);
}

export class PacketDecoder {
  private readonly bytes = new Uint8Array(LARGEST_PACKET_BYTES);
  private readonly header = LinkHeader.over(this.bytes);
  private lengthBytes = 0;
  private isEscaped = false;
  private isSpoilt = false;

  /** Returns the intact packets that these bytes complete. */
  push(wire: Uint8Array): LinkPacket[] {
    const packets: LinkPacket[] = [];
    for (const byte of wire) {
      if (byte === END) this.finish(packets);
      else if (this.isEscaped) this.unescape(byte);
      else if (byte === ESCAPE) this.isEscaped = true;
      else this.keep(byte);
    }
    return packets;
  }

  private unescape(byte: number): void {
    this.isEscaped = false;
    if (byte !== ESCAPED_END && byte !== ESCAPED_ESCAPE) this.isSpoilt = true;
    this.keep(byte === ESCAPED_END ? END : ESCAPE);
  }

  private keep(byte: number): void {
    if (this.lengthBytes === this.bytes.length) this.isSpoilt = true;
    else this.bytes[this.lengthBytes++] = byte;
  }

  private finish(packets: LinkPacket[]): void {
    const { header, lengthBytes } = this;
    const isWhole = !this.isSpoilt && !this.isEscaped && lengthBytes >= LinkHeader.BYTES;
    if (isWhole && header.lengthBytes === lengthBytes && isSealed(header.view, lengthBytes)) {
      const { version, type, sequence } = header;
      packets.push({ version, type, sequence, payload: this.bytes.slice(LinkHeader.BYTES, lengthBytes) });
    }
    this.lengthBytes = 0;
    this.isEscaped = false;
    this.isSpoilt = false;
  }
}
