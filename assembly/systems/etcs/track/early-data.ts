// The route data of the last three balise groups that came before level 1 was reached (SUBSET-026 4.8.5).
import { BitReader } from '../../../io/bits';
import { TABLE_HEAD_BYTES, Table, copy, zero } from '../../../io/memory';
import { Place } from '../../../odometry/position';
import { incoming } from '../language/incoming';

const CAPACITY = 3;
/** More than the packets of eight long telegrams take. If the sets need more, the oldest gives way. */
const POOL_BYTES = 1200;
/** Each packet is its number and its count of bits in 16 bits each, and then those bits. */
const HEAD_BYTES = 4;
/** A bit reader looks ahead by up to four bytes. */
const POOL = memory.data(POOL_BYTES + 4, 4);

/** One group's packets, and where they count from. */
@unmanaged
export class EarlySet extends Place {
  sentMs: i64;
  version: i32;
  group: i32;
  lengthBytes: i32;
  authorityCount: i32;
}

/** Their packets lie in the pool in the same order. */
export const earlySets = Table.over<EarlySet>(
  memory.data(TABLE_HEAD_BYTES + CAPACITY * offsetof<EarlySet>(), 8), CAPACITY);

function packetBytes(bitCount: i32): i32 {
  return HEAD_BYTES + ((bitCount + 15) >> 4) * 2;
}

@unmanaged
class EarlyData {
  private usedBytes: i32;

  forget(): void {
    zero<EarlyData>(this);
    earlySets.clear();
  }

  get hasAuthority(): bool {
    for (let index = 0; index < earlySets.count; index++) if (earlySets.at(index).authorityCount > 0) return true;
    return false;
  }

  dropOldest(): void {
    const lengthBytes = earlySets.at(0).lengthBytes;
    this.usedBytes -= lengthBytes;
    memory.copy(POOL, POOL + <usize>lengthBytes, this.usedBytes);
    earlySets.remove(0);
  }

  /** For the message that is being applied. */
  beginSet(group: i32, reference: Place): void {
    if (earlySets.isFull) this.dropOldest();
    const set = earlySets.append();
    copy<Place>(set, reference);
    set.sentMs = incoming.sentMs;
    set.version = incoming.version;
    set.group = group;
  }

  /** Reads `body` to its end. */
  keep(id: i32, body: BitReader, isAuthority: bool): void {
    const lengthBytes = packetBytes(body.remainingBits);
    while (this.usedBytes + lengthBytes > POOL_BYTES) this.dropOldest();
    let address = POOL + <usize>this.usedBytes;
    store<u16>(address, id);
    store<u16>(address, body.remainingBits, 2);
    for (address += HEAD_BYTES; body.remainingBits > 0; address += 2) {
      const count = min(body.remainingBits, 16);
      store<u16>(address, bswap<u16>(<u16>(body.read(count) << (16 - count))));
    }
    this.usedBytes += lengthBytes;
    earlySets.last.lengthBytes += lengthBytes;
    earlySets.last.authorityCount += <i32>isAuthority;
  }

  idAt(offsetBytes: i32): i32 {
    return <i32>load<u16>(POOL + <usize>offsetBytes);
  }

  /** Opens the packet at that offset, and returns the offset of the next. */
  open(offsetBytes: i32, body: BitReader): i32 {
    const bitCount = <i32>load<u16>(POOL + <usize>offsetBytes, 2);
    body.open(POOL + <usize>(offsetBytes + HEAD_BYTES), 0, bitCount);
    return offsetBytes + packetBytes(bitCount);
  }

  widen(earlierMm: i64, laterMm: i64): void {
    for (let index = 0; index < earlySets.count; index++) {
      earlySets.at(index).minMm -= earlierMm;
      earlySets.at(index).maxMm += laterMm;
    }
  }
}

export const earlyData = changetype<EarlyData>(memory.data(offsetof<EarlyData>()));
