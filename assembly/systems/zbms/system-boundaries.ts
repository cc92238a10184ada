// Tells the vehicle control where a rack or another line voltage begins (7.6, 17.10.2). A group tells of both
// directions, so the last one is read again when the train changes ends or sets back.
import { EventKind, Reason } from '../../generated/events';
import { BoundaryKind, Mode, OutputMessage, SYSTEM_BOUNDARY_BYTES, SystemBoundary } from '../../generated/frames';
import { ZbmsReason } from '../../generated/zbms';
import { record } from '../../io/events';
import { zero } from '../../io/memory';
import { appendMessage, output } from '../../io/output';
import { packets } from '../../io/packets';
import { Passing } from '../../io/telegram';
import { BaliseGroup } from '../../odometry/balise-group';
import { apart } from '../../odometry/compact';
import { Place, position } from '../../odometry/position';
import { modes } from '../../unit/mode-machine';
import { area } from './area';
import { readMessage } from './reading';
import { ItemKind, items, message } from './track-message';
import { rearPlaceMm, turned } from './train-ends';

/** Leaves room for the cycle's log records, however many groups one frame brings. */
const LAST_OFFSET_BYTES = 384;
/** One 32nd is more than the 2 % that the wheels may be out by. */
const DOUBT_SHIFT = 5;

/** Sends the boundaries of `message`. The leading end is `passedMm` beyond its group, give or take `doubtMm`. */
function send(passedMm: i32, doubtMm: i32): void {
  const type = position.isMovingBackwards ? OutputMessage.SystemBoundaryBehind : OutputMessage.SystemBoundary;
  for (let index = 0; index < items.count; index++) {
    const item = items.at(index);
    if (item.kind != ItemKind.Boundary || output.lengthBytes > LAST_OFFSET_BYTES) continue;
    const boundary = changetype<SystemBoundary>(appendMessage(type, 0, SYSTEM_BOUNDARY_BYTES));
    boundary.distanceMm = item.distanceMm - passedMm - doubtMm - message.toleranceMm;
    boundary.kind = item.flag ? BoundaryKind.RackBegins : BoundaryKind.LineVoltage;
    boundary.voltage = item.value;
    record(EventKind.Track, ZbmsReason.SystemBoundary, boundary.distanceMm / 1000);
  }
}

@unmanaged
class Boundaries {
  /** Of the last group, as in train-ends.ts. */
  private groupMm: i64;
  /** The reader has one record for all groups, so its identity and balises show whether it still holds this one. */
  private group: BaliseGroup | null;
  private id: i32;
  private heardPlaces: i32;
  /** In which a train that runs forwards passes it. */
  private direction: Passing;
  private wasSettingBack: bool;

  forget(): void {
    zero<Boundaries>(this);
  }

  /** For the group in `message`, which lies at `origin`. */
  announce(group: BaliseGroup, origin: Place): void {
    this.group = group.direction == Passing.Unknown ? null : group;
    this.id = group.id;
    this.heardPlaces = group.heardPlaces;
    this.direction = group.direction ^ <i32>position.isMovingBackwards;
    this.groupMm = position.travelledMm - position.frontMm + origin.estimatedMm;
    // In any other mode, a train that goes backwards is being stopped or is led from elsewhere.
    if (!position.isMovingBackwards || modes.current == Mode.SH) send(this.passedMm, 0);
  }

  private get passedMm(): i32 {
    return <i32>(position.isMovingBackwards ? this.groupMm - rearPlaceMm() : position.travelledMm - this.groupMm);
  }

  turn(): void {
    this.groupMm = turned(this.groupMm);
    this.direction ^= 1;
    if (this.repeat()) area.checkBorder(this.groupMm, message.area);
  }

  /** Call in SH. */
  watchDirection(): void {
    if (position.isMovingBackwards && !this.wasSettingBack) this.repeat();
    this.wasSettingBack = position.isMovingBackwards;
  }

  /** Returns true if `message` now holds the last group, for the present direction. */
  private repeat(): bool {
    const group = this.group;
    if (group == null || group.id != this.id || group.heardPlaces != this.heardPlaces) return false;
    packets.openGroup(group, this.direction ^ <i32>position.isMovingBackwards);
    const runMm = <i32>apart(position.travelledMm, this.groupMm);
    if (readMessage(group.id) != Reason.None) return false;
    send(this.passedMm, runMm >> DOUBT_SHIFT);
    return true;
  }
}

export const boundaries = changetype<Boundaries>(memory.data(offsetof<Boundaries>(), 8));
