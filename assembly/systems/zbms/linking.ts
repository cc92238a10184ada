// Linking (8.10, 18.5.2), and the reset of the confidence interval at a balise group (18.5.3).
import { Reason } from '../../generated/events';
import { BaliseGroup, Passing } from '../../io/balise-group';
import { Link, links } from '../../odometry/linking';
import { Place, position } from '../../odometry/position';
import { reactions } from '../../supervision/reactions';
import { restrictions } from '../../supervision/restrictions';
import { authority } from './authority';
import { faults } from './faults';
import { loops } from './loops';
import { ANY_GROUP, LinkReaction, PayloadType, message } from './track-message';

/** Where the group being evaluated lies. */
export const origin = changetype<Place>(memory.data(offsetof<Place>(), 8));

export function expectedLink(): Link | null {
  return links.count > 0 ? links.at(0) : null;
}

function isForAnyGroup(link: Link): bool {
  return (link.group & ANY_GROUP) == ANY_GROUP;
}

/** The link is used up either way. */
export function failLink(link: Link, reason: i32, group: i32): void {
  faults.report(reason, group);
  if (link.reaction == LinkReaction.EmergencyBrake) {
    reactions.applyEmergencyBrake(reason, group);
    authority.lostGroup = link.group;
  }
  links.clear();
}

/** Why the linking forbids to use a group, if it does. */
export function linkingFault(group: BaliseGroup, link: Link | null): Reason {
  if (link != null) {
    if (group.direction != Passing.Unknown && group.direction != link.direction) return Reason.GroupWrongDirection;
    return link.isInWindow(origin) ? Reason.None : Reason.GroupOutsideWindow;
  }
  if (authority.lostGroup != 0 && group.id == authority.lostGroup) return Reason.GroupOutsideWindow;
  const expected = expectedLink();
  if (!group.isLinked || expected == null || expected.reaction == LinkReaction.None) return Reason.None;
  // SUBSET-026, 3.4.4.4.2.1: it must show by itself that it is passed in the announced direction.
  const repositions =
    isForAnyGroup(expected) && message.has(PayloadType.Repositioning) && group.direction == expected.direction;
  return repositions ? Reason.None : Reason.GroupUnexpected;
}

/** 18.5.3: a linked group in its window resets the odometric error. Returns true if `origin` is now exact. */
export function relocate(group: BaliseGroup, link: Link | null, bringsLineData: bool): bool {
  if (link != null) {
    origin.setExactly(link.locationMm);
    position.refer(group.id, group.fix, link.locationMm, link.toleranceMm + group.fixDoubtMm);
    restrictions.touch();
    links.clear();
    return true;
  }
  origin.widen(message.toleranceMm);
  if (authority.isValid && !bringsLineData) return false;
  restrictions.widen(origin.maxMm - origin.estimatedMm, origin.estimatedMm - origin.minMm);
  loops.forgetPlaces();
  links.clear();
  origin.setExactly(origin.estimatedMm);
  position.refer(group.id, group.fix, origin.estimatedMm, message.toleranceMm + group.fixDoubtMm);
  return true;
}

export function storeLink(): void {
  if (!message.hasLink) return;
  const doubtMm = max(origin.maxMm - origin.estimatedMm, origin.estimatedMm - origin.minMm) + message.linkToleranceMm;
  // Too roughly placed to be of any use.
  if (doubtMm > <i64>u16.MAX_VALUE) return;
  links.clear();
  const link = links.append();
  link.locationMm = origin.estimatedMm + message.linkMm;
  link.group = message.linkGroup;
  link.toleranceMm = <u16>doubtMm;
  link.direction = <u8>message.linkDirection;
  link.reaction = <u8>message.linkReaction;
}
