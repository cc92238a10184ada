// Every speed limit that is tied to a place. The most restrictive speed profile is the lowest of them at each place:
// those under the train give the ceiling, and those ahead are the targets.
import { EventKind, Reason } from '../generated/events';
import { record } from '../io/events';
import { TABLE_HEAD_BYTES, Table, copy } from '../io/memory';
import { farther, nearer } from '../odometry/compact';
import { FAR_MM } from './kinematics';
import { SpeedLimit } from './speed-limit';
import { train } from './train';

export const RESTRICTION_CAPACITY: i32 = isDefined(RESTRICTION_ROWS) ? RESTRICTION_ROWS : 40;

/** Where a restriction came from, so that it can be replaced or revoked. Systems number their own from `FirstOwn`. */
export const enum Source { Line, Temporary, Authority, Slope, Merged, FirstOwn }
/** A temporary restriction stays this long after it, for a train that sets back or turns. ETCS deletes it then. */
const KEPT_BEHIND_MM: i64 = isDefined(EMERGENCY_BASED_CURVES) ? 0 : 500_000;
/** Added to the source of a restriction that was told for the other direction. It stays once the train has left it. */
export const TURNED: u8 = 0x80;

@unmanaged
export class Restriction extends SpeedLimit {
  fromMm: i64;
  toMm: i64;
  /** Of a stop: the emergency curve aims this far beyond `fromMm`, at the danger point. */
  overlapMm: i32;
  id: u8;
  source: u8;
  /** It holds until the rear of the train has passed `toMm`, not the front. */
  includesLength: bool;
  /** The curves aim at standstill. The limit is then the approach or release speed, below which they do not apply. */
  isStop: bool;

  /** Where the front is when the restriction ends. */
  get endMm(): i64 {
    return this.includesLength ? this.toMm + train.lengthMm : this.toMm;
  }
}

export const restrictionRows = Table.over<Restriction>(
  memory.data(TABLE_HEAD_BYTES + RESTRICTION_CAPACITY * offsetof<Restriction>(), 8), RESTRICTION_CAPACITY);

@unmanaged
class Restrictions {
  /** The rear has been here: a longer train does not revive what ended before it (ZBMS 18.1.4). */
  private clearedToMm: i64;
  /** The ceiling must be found anew when the front reaches the next start of a restriction, or the next end of one. */
  private nextStartMm: i64;
  private nextEndMm: i64;

  clear(): void {
    restrictionRows.clear();
    this.forgetRear();
  }

  /** For a train that may have gone back over track that it had left. */
  forgetRear(): void {
    this.clearedToMm = -FAR_MM;
    this.touch();
  }

  /** Call after changing a row, or the position by more than running does. */
  touch(): void {
    this.nextStartMm = -FAR_MM;
  }

  add(source: i32, fromMm: i64, toMm: i64, limit: SpeedLimit, includesLength: bool): Restriction {
    if (restrictionRows.isFull) this.makeRoom();
    const row = restrictionRows.append();
    copy<SpeedLimit>(row, limit);
    row.source = <u8>source;
    row.fromMm = fromMm;
    row.toMm = toMm;
    row.includesLength = includesLength;
    this.touch();
    return row;
  }

  addStop(source: i32, atMm: i64, overlapMm: i32, approach: SpeedLimit): Restriction {
    const row = this.add(source, atMm, FAR_MM, approach, false);
    row.overlapMm = overlapMm;
    row.isStop = true;
    return row;
  }

  /** The two newest restrictions that have an end become one that covers both, and can no longer be revoked. */
  private makeRoom(): void {
    const removed = this.lastWithEndBefore(RESTRICTION_CAPACITY);
    const gone = restrictionRows.at(removed);
    const kept = restrictionRows.at(this.lastWithEndBefore(removed));
    kept.lowerTo(gone);
    kept.fromMm = nearer(kept.fromMm, gone.fromMm);
    kept.toMm = farther(kept.toMm, gone.toMm);
    kept.includesLength = kept.includesLength || gone.includesLength;
    if (kept.source != Source.Merged) record(EventKind.Fault, Reason.TableFull);
    kept.source = <u8>Source.Merged;
    restrictionRows.remove(removed);
  }

  private lastWithEndBefore(end: i32): i32 {
    let index = end - 1;
    while (restrictionRows.at(index).toMm >= FAR_MM) index--;
    return index;
  }

  /** Removes a source's restrictions from `fromMm` on, and cuts short those that reach past it. */
  removeFrom(source: i32, fromMm: i64 = -FAR_MM): void {
    for (let index = restrictionRows.count - 1; index >= 0; index--) {
      const row = restrictionRows.at(index);
      if (row.source != source) continue;
      if (row.fromMm >= fromMm) restrictionRows.remove(index);
      else row.toMm = nearer(row.toMm, fromMm);
    }
    this.touch();
  }

  /** A source uses an identity only once. */
  revoke(source: i32, id: i32): void {
    const first = changetype<usize>(restrictionRows.within(0));
    const end = changetype<usize>(restrictionRows.within(restrictionRows.count));
    // A group can order dozens, so this loop is kept bare.
    for (let at = first; at < end; at += offsetof<Restriction>()) {
      if (changetype<Restriction>(at).id != id || changetype<Restriction>(at).source != source) continue;
      restrictionRows.remove(<i32>((at - first) / offsetof<Restriction>()));
      this.touch();
      return;
    }
  }

  /** For a new reference that is only roughly placed against the old one: everything begins earlier and ends later. */
  widen(earlierMm: i64, laterMm: i64): void {
    for (let index = 0; index < restrictionRows.count; index++) {
      const row = restrictionRows.at(index);
      row.fromMm -= earlierMm;
      if (row.toMm < FAR_MM) row.toMm += laterMm;
    }
    this.clearedToMm = farther(this.clearedToMm - earlierMm, -FAR_MM);
    this.touch();
  }

  noteRearAt(rearMm: i64): void {
    this.clearedToMm = max(this.clearedToMm, rearMm);
  }

  isOutdatedAt(frontMinMm: i64, frontMaxMm: i64): bool {
    return frontMaxMm >= this.nextStartMm || frontMinMm >= this.nextEndMm;
  }

  /** A limit begins at the upper end of the confidence interval and ends at the lower one (ZBMS 18.5.3). */
  findCeiling(frontMinMm: i64, frontMaxMm: i64, ceiling: SpeedLimit): void {
    ceiling.lift();
    this.nextStartMm = FAR_MM;
    this.nextEndMm = FAR_MM;
    for (let index = restrictionRows.count - 1; index >= 0; index--) {
      const row = restrictionRows.at(index);
      if (row.endMm <= frontMinMm || row.toMm <= this.clearedToMm) {
        const isKept = <i32>row.source == Source.Temporary && row.endMm + KEPT_BEHIND_MM > frontMinMm;
        if (row.source < TURNED && !isKept) restrictionRows.remove(index);
      } else if (row.fromMm > frontMaxMm) {
        this.nextStartMm = min(this.nextStartMm, row.fromMm);
      } else {
        ceiling.lowerTo(row);
        this.nextEndMm = min(this.nextEndMm, row.endMm);
      }
    }
  }

  /** Restrictions from here on were still ahead of the train at the last `findCeiling`. */
  get aheadFromMm(): i64 {
    return this.nextStartMm;
  }
}

export const restrictions = changetype<Restrictions>(memory.data(offsetof<Restrictions>(), 8));
