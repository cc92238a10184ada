// Tells the vehicle control where a rack or another line voltage begins (7.6, 17.10.2).
import { EventKind } from '../../generated/events';
import { BoundaryKind, OutputMessage, SYSTEM_BOUNDARY_BYTES, SystemBoundary } from '../../generated/frames';
import { ZbmsReason } from '../../generated/zbms';
import { record } from '../../io/events';
import { appendMessage, output } from '../../io/output';
import { Place, position } from '../../odometry/position';
import { ItemKind, items, message } from './track-message';

/** Leaves room for the cycle's log records, however many groups one frame brings. */
const LAST_OFFSET_BYTES = 384;

export function announceBoundaries(origin: Place): void {
  // Going backwards, the front that leads is the other one, whose place the unit does not know.
  if (position.isMovingBackwards) return;
  for (let index = 0; index < items.count; index++) {
    const item = items.at(index);
    if (item.kind != ItemKind.Boundary || output.lengthBytes > LAST_OFFSET_BYTES) continue;
    const boundary = changetype<SystemBoundary>(appendMessage(OutputMessage.SystemBoundary, 0, SYSTEM_BOUNDARY_BYTES));
    // The group has only just been passed, so doubt from before it does not count.
    boundary.distanceMm = item.distanceMm - <i32>(position.frontMm - origin.estimatedMm) - message.toleranceMm;
    boundary.kind = item.flag ? BoundaryKind.RackBegins : BoundaryKind.LineVoltage;
    boundary.voltage = item.value;
    record(EventKind.Track, ZbmsReason.SystemBoundary, boundary.distanceMm / 1000);
  }
}
