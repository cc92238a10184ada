// Packet 5, and whether an announced group is where it should be (SUBSET-026 3.4.4, 3.16.2.3, 3.16.2.7).
import { Reason } from '../../../generated/events';
import { Passing } from '../../../io/telegram';
import { groups } from '../../../odometry/group-reader';
import { Link, announceGroup, links } from '../../../odometry/linking';
import { Place, position } from '../../../odometry/position';
import { FAR_MM } from '../../../supervision/kinematics';
import { modes } from '../../../unit/mode-machine';
import {
  bits, entriesLeft, incoming, origin, readBelow, readDistanceMm, readGroup, readScale,
} from '../language/incoming';
import { WITH_AUTHORITY } from '../train/onboard';
import { findPassedGroup, passedGroups } from './passed-groups';

/** A balise can be heard this far beyond its middle. */
const CONTACT_MM = 1300;
/** NID_BG of a group that is announced only as one with repositioning. */
const UNKNOWN_GROUP = 16_383;

/** On an announced group, in the order of the checks. */
export const enum Verdict {
  OutsideWindow,
  WrongDirection,
  /** In the right place, but its message is faulty. */
  Inconsistent,
  /** Sound and in its window, so that its announced place is exact. */
  Linked,
}

/** `fault` is what is wrong with the group's message. */
export function judgeAnnounced(link: Link, direction: Passing, antenna: Place, fault: Reason): Verdict {
  if (!link.isInWindow(antenna)) return Verdict.OutsideWindow;
  if (link.faultOf(direction, antenna) == Reason.GroupWrongDirection) return Verdict.WrongDirection;
  return fault == Reason.None ? Verdict.Linked : Verdict.Inconsistent;
}

/** A group that is still being read is judged when it is complete. */
function isLeftBehind(link: Link): bool {
  return !groups.isReading && link.isMissedAt(position.antennaMinMm - CONTACT_MM);
}

@unmanaged
class Linking {
  /** The window and direction of the last repositioning, in which a second such group is a fault (3.16.2.7.2). */
  repositioningEndMm: i64;
  repositioningDirection: Passing;
  /** The passed group whose place an announcement has last corrected. */
  placedGroup: i32;
  private wasLastMissed: bool;

  forget(): void {
    links.clear();
    this.wasLastMissed = false;
    this.repositioningEndMm = -FAR_MM;
  }

  get isInUse(): bool {
    return links.count > 0 && modes.isIn(WITH_AUTHORITY);
  }

  /** Packet 5. An RBC may announce groups that the train has passed since its report; they correct the position. */
  read(): void {
    readScale();
    if (incoming.isApplying) while (links.count > 0 && !this.isKept(links.last.locationMm)) links.count--;
    let locationMm = origin.estimatedMm;
    for (let left = -1; left != 0; left = entriesLeft(left)) {
      locationMm += readDistanceMm();
      const group = readGroup();
      const direction = bits.read(1);
      const reaction = readBelow(2, 3);
      const toleranceMm = bits.read(6) * 1000;
      if (!incoming.isApplying || this.placePassed(group, locationMm, toleranceMm) || links.isFull) continue;
      const link = announceGroup(group, locationMm, toleranceMm, direction, reaction);
      // A group that the train left behind before this announcement is not expected, or each new one would trip it.
      if (incoming.isLate && isLeftBehind(link)) links.count--;
    }
  }

  /** Infill replaces only the announcements beyond its main signal. */
  private isKept(locationMm: i64): bool {
    return incoming.isInfill && locationMm <= origin.estimatedMm;
  }

  /** True if a late message announces a group that the train has passed. Its place is then taken as the reference. */
  private placePassed(group: i32, locationMm: i64, toleranceMm: i32): bool {
    const index = incoming.isLate ? findPassedGroup(group) : -1;
    if (index < 0 || passedGroups.at(index).locationMm <= origin.estimatedMm) return false;
    const passed = passedGroups.at(index);
    passed.locationMm = locationMm;
    passed.doubtMm = toleranceMm;
    passed.anchor();
    this.placedGroup = group;
    links.clear();
    return true;
  }

  /** Its window reaches back to the group before it (3.4.4.4.4). */
  expectsRepositioningAt(antenna: Place): bool {
    const link = links.at(0);
    return (link.group & UNKNOWN_GROUP) == UNKNOWN_GROUP && !link.isMissedAt(antenna.minMm);
  }

  /** The expected group of unknown identity lies here, and the later ones count from it. */
  reposition(locationMm: i64): void {
    const link = links.at(0);
    const byMm = locationMm - link.locationMm;
    const endMm = link.locationMm + link.toleranceMm;
    this.repositioningDirection = link.direction;
    this.advance(false);
    this.repositioningEndMm = endMm;
    for (let index = 0; index < links.count; index++) links.at(index).locationMm += byMm;
  }

  get isExpectedMissed(): bool {
    return this.isInUse && isLeftBehind(links.at(0));
  }

  /** Takes the expected group off the list. Returns true if it is the second in a row to be missed (3.16.2.7.1). */
  advance(isMissed: bool): bool {
    const isSecond = isMissed && this.wasLastMissed;
    this.wasLastMissed = isMissed && !isSecond;
    if (!isMissed) this.repositioningEndMm = -FAR_MM;
    links.remove(0);
    return isSecond;
  }
}

export const linking = changetype<Linking>(memory.data(offsetof<Linking>()));
