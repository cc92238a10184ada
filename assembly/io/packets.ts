// Hands out the packets of a balise group or loop that hold for one direction. A refused message has none.
import { BitReader } from './bits';
import { GroupMessage } from './group-message';
import { LoopTelegram } from './loop';
import { BOTH_DIRECTIONS, PACKET_CHAIN_BYTES, PacketChain, Passing } from './telegram';

const chain = changetype<PacketChain>(memory.data(PACKET_CHAIN_BYTES, 4));
const body = changetype<BitReader>(memory.data(offsetof<BitReader>(), 4));

/** Millimetres in a unit of distance, or 0 for the spare value of Q_SCALE. */
export function scaleMm(qScale: i32): i32 {
  return qScale == 0 ? 100 : qScale == 1 ? 1000 : qScale == 2 ? 10_000 : 0;
}

@unmanaged
class Packets {
  private group: GroupMessage;
  private placesLeft: i32;
  private direction: Passing;
  private isInTelegram: bool;

  /** NID_PACKET */
  get id(): i32 {
    return chain.id;
  }

  get qDir(): i32 {
    return chain.qDir;
  }

  /** Confined to the packet, from the field after L_PACKET. What is left unread is skipped. */
  get bits(): BitReader {
    return body;
  }

  /** Telegrams come in the order of N_PIG. With an unknown direction only packets for both directions are given. */
  openGroup(group: GroupMessage, direction: Passing): void {
    this.group = group;
    this.placesLeft = group.usedPlaces;
    this.direction = direction;
    this.isInTelegram = false;
  }

  openLoop(loop: LoopTelegram, direction: Passing): void {
    this.placesLeft = 0;
    this.direction = direction;
    this.isInTelegram = !loop.isMalformed;
    chain.open(loop.telegram);
  }

  next(): bool {
    while (this.isInTelegram || this.placesLeft != 0) {
      if (!this.isInTelegram) {
        chain.open(this.group.balise(ctz(this.placesLeft)).telegram);
        this.placesLeft &= this.placesLeft - 1;
      }
      this.isInTelegram = chain.next(body);
      if (this.isInTelegram && (chain.qDir == BOTH_DIRECTIONS || chain.qDir == this.direction)) return true;
    }
    return false;
  }
}

export const packets = changetype<Packets>(memory.data(offsetof<Packets>(), 4));
