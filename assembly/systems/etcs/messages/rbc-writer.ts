// Writes one message to an RBC, most significant bit first (SUBSET-026 8.4.4).
import { OutputMessage } from '../../../generated/frames';
import { clock } from '../../../io/clock';
import { appendMessage, outputRoomBytes } from '../../../io/output';
import { ToRbc } from '../language/codes';
import { Session } from '../radio/session';
import { settings } from '../train/settings';

/** The longest is the train data after a report on two groups. */
const CAPACITY_BYTES = 64;
const BYTES = memory.data(CAPACITY_BYTES);

/** T_TRAIN: steps of 10 ms, which wrap after 497 days. */
export function stampNow(): u32 {
  return <u32>(clock.nowMs / 10);
}

export function hasRoomToSend(): bool {
  return outputRoomBytes() >= CAPACITY_BYTES;
}

@unmanaged
class Writer {
  private positionBit: i32;
  private packetBit: i32;

  private putAt(fromBit: i32, value: u32, bitCount: i32): void {
    assert(fromBit + bitCount <= CAPACITY_BYTES * 8);
    for (let index = 0; index < bitCount; index++) {
      const bit = fromBit + index;
      const address = BYTES + <usize>(bit >> 3);
      const digit = (value >> u32(bitCount - 1 - index)) & 1;
      store<u8>(address, u32(load<u8>(address)) | (digit << u32(7 - (bit & 7))));
    }
  }

  put(value: u32, bitCount: i32): Writer {
    this.putAt(this.positionBit, value, bitCount);
    this.positionBit += bitCount;
    return this;
  }

  /** Each message of a session gets a later stamp than the one before. */
  begin(session: Session, type: ToRbc): Writer {
    memory.fill(BYTES, 0, CAPACITY_BYTES);
    this.positionBit = 0;
    const stamp = stampNow();
    session.sentStamp = session.sentStamp != 0 && <i32>(stamp - session.sentStamp) <= 0 ? session.sentStamp + 1 : stamp;
    return this.put(type, 8).put(0, 10).put(session.sentStamp, 32).put(settings.engine, 24);
  }

  beginPacket(id: i32): Writer {
    this.packetBit = this.positionBit;
    return this.put(id, 8).put(0, 13);
  }

  endPacket(): void {
    this.putAt(this.packetBit + 8, this.positionBit - this.packetBit, 13);
  }

  send(session: Session): void {
    const lengthBytes = (this.positionBit + 7) >> 3;
    this.putAt(8, lengthBytes, 10);
    memory.copy(appendMessage(OutputMessage.RbcMessage, session.modem, lengthBytes), BYTES, lengthBytes);
  }
}

export const writer = changetype<Writer>(memory.data(offsetof<Writer>()));
