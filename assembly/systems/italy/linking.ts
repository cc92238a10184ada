// Checks an information point against the points that were announced (4.5, 5.7).
import { Reason } from '../../generated/events';
import { ItalyReason } from '../../generated/italy';
import { BaliseGroup } from '../../odometry/balise-group';
import { Link, links } from '../../odometry/linking';
import { wasEnteredMidway } from '../../odometry/partial-groups';
import { Place, position } from '../../odometry/position';
import { message } from './point-message';

export const enum Verdict {
  /** Announced, and found in its window, so that its announced place is exact. */
  Linked,
  /** Sound, and nothing else is expected: it lies where the odometer puts it. */
  Unlinked,
  /** Announced and sound, but outside its window. */
  Misplaced,
  /** Announced, but faulty. */
  Unreadable,
  /** Sound, but other points were announced. */
  Unexpected,
  /** A group of another system, or one for the other direction. */
  Foreign,
  /** Faulty, and either only partly passed or perhaps an announced point, which will then be missed. */
  Doubtful,
  /** Faulty, and no announcement says which signal it belongs to. */
  Unidentified,
}

/** `link` is the group's announcement, if it has one, and `fault` what was wrong in reading it into `message`. */
export function judgePoint(group: BaliseGroup, place: Place, link: Link | null, fault: i32): Verdict {
  if (link != null) {
    if (fault != Reason.None) return Verdict.Unreadable;
    return link.isInWindow(place) ? Verdict.Linked : Verdict.Misplaced;
  }
  const isAnotherExpected = links.count > 0;
  if (fault == Reason.None) {
    // A train that has rolled back passes its last point again.
    return isAnotherExpected && group.id != position.referenceGroup ? Verdict.Unexpected : Verdict.Unlinked;
  }
  if (fault == ItalyReason.PointForeign && !message.isAddressed) return Verdict.Foreign;
  return isAnotherExpected || wasEnteredMidway(group, place) ? Verdict.Doubtful : Verdict.Unidentified;
}
