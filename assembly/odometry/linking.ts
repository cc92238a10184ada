// The balise groups that were announced, and the window in which each is expected (ZBMS 18.5.2).
import { TABLE_HEAD_BYTES, Table } from '../io/memory';
import { Place } from './position';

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

  isMissedAt(antennaMinMm: i64): bool {
    return antennaMinMm > this.locationMm + this.toleranceMm;
  }
}

/** In the order of the track. A group leaves the list once it is found or missed, and each announcement replaces it. */
export const links = Table.over<Link>(memory.data(TABLE_HEAD_BYTES + CAPACITY * offsetof<Link>(), 8), CAPACITY);

/** The group's place in the list, or -1. */
export function findLink(group: i32): i32 {
  for (let index = 0; index < links.count; index++) {
    if (links.at(index).group == group) return index;
  }
  return -1;
}
