// The balise groups that were announced, and whether each is found where it should be (ZBMS 18.5.2, SUBSET-026 3.4.4).
import { Reason } from '../generated/events';
import { TABLE_HEAD_BYTES, Table } from '../io/memory';
import { Passing } from '../io/telegram';
import { Place, position } from './position';

const CAPACITY: i32 = isDefined(LINK_ROWS) ? LINK_ROWS : 4;

@unmanaged
export class Link {
  locationMm: i64;
  group: i32;
  /** How far from `locationMm` the group may have been laid. */
  toleranceMm: u16;
  /** The `Passing` direction that was announced. */
  direction: u8;
  /** In the system's own terms. */
  reaction: u8;

  /** The window is the laying tolerance around the announced place; the confidence interval must reach into it. */
  isInWindow(antenna: Place): bool {
    return antenna.maxMm >= this.locationMm - this.toleranceMm && antenna.minMm <= this.locationMm + this.toleranceMm;
  }

  /** What is wrong with the announced group, if it is passed in this direction at this place. */
  faultOf(direction: Passing, antenna: Place): Reason {
    if (direction == (this.direction ^ 1)) return Reason.GroupWrongDirection;
    return this.isInWindow(antenna) ? Reason.None : Reason.GroupOutsideWindow;
  }

  isMissedAt(antennaMinMm: i64): bool {
    return antennaMinMm > this.locationMm + this.toleranceMm;
  }
}

/** In the order of the track. A group leaves the list once it is found or missed, and each announcement replaces it. */
export const links = Table.over<Link>(memory.data(TABLE_HEAD_BYTES + CAPACITY * offsetof<Link>(), 8), CAPACITY);

/** The caller decides beforehand what a full list means. */
export function announceGroup(group: i32, locationMm: i64, toleranceMm: i32, direction: Passing, reaction: i32): Link {
  const link = links.extend();
  link.locationMm = locationMm;
  link.group = group;
  link.toleranceMm = <u16>toleranceMm;
  link.direction = <u8>direction;
  link.reaction = <u8>reaction;
  return link;
}

/** The group that must come next. */
export function expectedLink(): Link | null {
  return links.count > 0 ? links.within(0) : null;
}

/** The expected group, once the antenna has certainly left its window by more than `allowanceMm`. */
export function missedLink(allowanceMm: i32): Link | null {
  const link = expectedLink();
  return link != null && link.isMissedAt(position.antennaMinMm - allowanceMm) ? link : null;
}

export const NOT_ANNOUNCED = -1;

/** The group's place in the list, or `NOT_ANNOUNCED`. */
export function findLink(group: i32): i32 {
  for (let index = 0; index < links.count; index++) {
    if (links.at(index).group == group) return index;
  }
  return NOT_ANNOUNCED;
}
