// The open layout of an information point's telegrams. The real ones are not public; to read them, replace this file.
// docs/italy.md lists the fields. Distances count in metres from the point's first balise, in the direction of travel.
import { LimitKind, SignalKind, StopKind } from '../../generated/italy';
import { BaliseGroup } from '../../odometry/balise-group';
import { BitReader } from '../../io/bits';
import { TABLE_HEAD_BYTES, Table } from '../../io/memory';
import { OUTSIDE_DATA_PACKET, openPayload, payload, payloadVersion } from '../../io/open-payload';
import { packets } from '../../io/packets';
import { isSsc, settings } from './settings';

const USER = 511;
const FIRST_TAG = 0x17a;
const LATEST_VERSION = 2;
const enum Part { Point, Slopes, Limits }
const ALL_PARTS = 7;
const RANK_P = 3;
const LONG_OVERLAP = 1023;
const LINK_CAPACITY = 3;
const ROW_CAPACITY = 31;

@unmanaged
export class NextPoint {
  distanceMm: i32;
  group: i32;
  kind: SignalKind;
}

@unmanaged
export class Slope {
  lengthMm: i32;
  permille: i16;
  isRack: bool;
}

@unmanaged
export class Limit {
  distanceMm: i32;
  lengthMm: i32;
  /** For this train's rank. */
  speedMmS: i32;
  kind: u8;
  includesLength: bool;
}

export const nextPoints = Table.over<NextPoint>(
  memory.data(TABLE_HEAD_BYTES + LINK_CAPACITY * offsetof<NextPoint>(), 4), LINK_CAPACITY);
export const slopes = Table.over<Slope>(
  memory.data(TABLE_HEAD_BYTES + ROW_CAPACITY * offsetof<Slope>(), 4),
  ROW_CAPACITY,
);
export const limits = Table.over<Limit>(
  memory.data(TABLE_HEAD_BYTES + ROW_CAPACITY * offsetof<Limit>(), 4),
  ROW_CAPACITY,
);

/** One speed, or one for each rank. SCMT takes the train's (4.1), and SSC the highest except that of rank P (5.1). */
function readSpeedMmS(bits: BitReader): i32 {
  const hasRanks = bits.readFlag();
  let halfKmh = bits.read(10);
  for (let rank = 1; hasRanks && rank <= RANK_P; rank++) {
    const ofRank = bits.read(10);
    if (isSsc() ? rank != RANK_P && ofRank > halfKmh : rank == settings.rank) halfKmh = ofRank;
  }
  // Rounded down.
  return halfKmh * 1250 / 9;
}

@unmanaged
class PointMessage {
  kind: SignalKind;
  /** `PointFlag` */
  flags: i32;
  stopKind: StopKind;
  stopMm: i32;
  /** From the stop to its danger point; negative if the release speed alone keeps a train from there. */
  overlapMm: i32;
  /** The slopes begin this far before the point. */
  behindMm: i32;
  /** The group has a packet with our user number, whatever its layout. */
  isAddressed: bool;

  /** False unless the group has each part once, intact, for the direction in which it was passed. */
  read(group: BaliseGroup): bool {
    let parts = 0;
    this.isAddressed = false;
    packets.openGroup(group, group.direction);
    while (packets.next()) {
      if (packets.id != OUTSIDE_DATA_PACKET || packets.bits.read(9) != USER) continue;
      this.isAddressed = true;
      if (openPayload(packets.bits, FIRST_TAG, LATEST_VERSION) < 0) return false;
      const part = payload.read(2);
      if (parts & (1 << part) || !this.readPart(part, group.id) || payload.hasOverrun || payload.remainingBits != 0) {
        return false;
      }
      parts |= 1 << part;
    }
    return parts == ALL_PARTS;
  }

  private readPart(part: Part, groupId: i32): bool {
    if (part == Part.Point) return this.readPoint(payload, groupId);
    if (part == Part.Slopes) return this.readSlopes(payload);
    return part == Part.Limits && this.readLimits(payload);
  }

  private readPoint(bits: BitReader, groupId: i32): bool {
    this.kind = bits.read(4);
    this.flags = bits.read(4);
    this.stopKind = bits.read(2);
    this.stopMm = bits.read(15) * 1000;
    const overlapM = bits.read(10);
    this.overlapMm = overlapM == LONG_OVERLAP ? -1 : overlapM * 1000;
    nextPoints.clear();
    for (let count = bits.read(2); count > 0; count--) {
      const next = nextPoints.extend();
      next.distanceMm = bits.read(15) * 1000;
      next.group = (groupId & ~0x3fff) | bits.read(14);
      next.kind = bits.read(4);
      if (next.kind > SignalKind.BufferStop) return false;
    }
    return this.kind <= SignalKind.BufferStop;
  }

  private readSlopes(bits: BitReader): bool {
    this.behindMm = bits.read(13) * 1000;
    slopes.clear();
    for (let count = bits.read(5); count > 0; count--) {
      const slope = slopes.extend();
      slope.lengthMm = bits.read(15) * 1000;
      slope.permille = <i16>bits.readSigned(10);
      slope.isRack = bits.readFlag();
    }
    return slopes.count > 0;
  }

  private readLimits(bits: BitReader): bool {
    limits.clear();
    for (let count = bits.read(5); count > 0; count--) {
      const limit = limits.extend();
      limit.kind = <u8>bits.read(3);
      limit.includesLength = !bits.readFlag();
      limit.distanceMm = bits.readSigned(16) * 1000;
      limit.lengthMm = bits.read(16) * 1000;
      limit.speedMmS = readSpeedMmS(bits);
      if (<i32>limit.kind > (payloadVersion == 1 ? LimitKind.OnSight : LimitKind.BankingEnds)) return false;
    }
    return true;
  }
}

export const message = changetype<PointMessage>(memory.data(offsetof<PointMessage>()));
