// Linking (8.10, 18.5.2), and the reset of the confidence interval at a balise group (18.5.3).
import { Reason } from '../../generated/events';
import { NO_GROUP } from '../../generated/frames';
import { BaliseGroup } from '../../odometry/balise-group';
import { farther } from '../../odometry/compact';
import { Link, announceGroup, expectedLink, links, missedLink } from '../../odometry/linking';
import { Place, position } from '../../odometry/position';
import { reactions } from '../../supervision/reactions';
import { restrictions } from '../../supervision/restrictions';
import { area } from './area';
import { faults } from './faults';
import { loops } from './loops';
import { ANY_GROUP, LinkReaction, PayloadType, message } from './track-message';

/** What may be done with a balise group. Each allows all that those before it do. */
export const enum Verdict {
  /** Faulty, or forbidden by the linking: none of it is used. */
  Refused,
  /** Passed backwards, or while the vehicle does not lead: only what every mode notes is taken from it. */
  Noted,
  /** Not for ZBMS, dark, or passed in SH or under the emergency brake: its restrictions count, but no line data. */
  Restricting,
  /** Believed, at the place where the odometer puts it. */
  Unlinked,
  /** Found in its window, so that its announced place is exact. */
  Linked,
}

/** Where the group being evaluated lies. */
export const origin = changetype<Place>(memory.data(offsetof<Place>(), 8));

/** A linked group where another one was announced, whose absence would stop the train. */
function takesAnothersPlace(group: BaliseGroup): bool {
  const expected = expectedLink();
  if (expected == null || expected.reaction == LinkReaction.None || !group.isLinked) return false;
  // SUBSET-026, 3.4.4.4.2.1: one of several groups must show by itself that it is passed in the announced direction.
  const isAnyGroupExpected = (expected.group & ANY_GROUP) == ANY_GROUP;
  return !(isAnyGroupExpected && message.has(PayloadType.Repositioning) && group.direction == expected.direction);
}

@unmanaged
class Linking {
  /** A group whose failed link stopped the train. It is not believed if it turns up later. */
  private lostGroup: i32;

  forget(): void {
    links.clear();
    this.forgetLostGroup();
  }

  forgetLostGroup(): void {
    this.lostGroup = NO_GROUP;
  }

  /** The link is used up, whatever its reaction. */
  fail(link: Link, reason: i32, group: i32): void {
    faults.report(reason, group);
    area.noteLostGroup();
    if (link.reaction == LinkReaction.EmergencyBrake) {
      reactions.applyEmergencyBrake(reason, group);
      this.lostGroup = link.group;
    }
    links.clear();
  }

  watchWindow(): void {
    const link = missedLink(0);
    if (link != null) this.fail(link, Reason.GroupMissed, link.group);
  }

  /** 18.5.2, for a sound group of a train run. `link` is its announcement, if it is the expected one. */
  judge(group: BaliseGroup, link: Link | null): Verdict {
    if (link == null) return this.judgeUnannounced(group);
    const fault = link.faultOf(group.direction, origin);
    if (fault == Reason.None) return Verdict.Linked;
    this.fail(link, fault, group.id);
    // Read the wrong way round, a group gives the line data of the other direction.
    return link.reaction == LinkReaction.None && fault != Reason.GroupWrongDirection
      ? Verdict.Unlinked : Verdict.Refused;
  }

  private judgeUnannounced(group: BaliseGroup): Verdict {
    if (group.id != this.lostGroup && !takesAnothersPlace(group)) return Verdict.Unlinked;
    faults.report(group.id == this.lostGroup ? Reason.GroupOutsideWindow : Reason.GroupUnexpected, group.id);
    area.noteLostGroup();
    return Verdict.Refused;
  }

  /** 18.5.3: a linked group in its window resets the odometric error. */
  referToLink(group: BaliseGroup, link: Link): void {
    this.refer(group, link.locationMm, link.toleranceMm);
  }

  /** The new reference lies where the odometer puts it, so what was placed before becomes as uncertain as that is. */
  referToEstimate(group: BaliseGroup): void {
    restrictions.widen(origin.maxMm - origin.estimatedMm, origin.estimatedMm - origin.minMm);
    loops.forgetPlaces();
    this.refer(group, origin.estimatedMm, message.toleranceMm);
  }

  private refer(group: BaliseGroup, locationMm: i64, toleranceMm: i32): void {
    origin.setExactly(locationMm);
    position.refer(group.id, group.fix, locationMm, toleranceMm + group.fixDoubtMm);
    restrictions.touch();
    links.clear();
  }

  /** Takes the announcement in `message`, if it has one. */
  expectNext(): void {
    const doubtMm =
      farther(origin.maxMm - origin.estimatedMm, origin.estimatedMm - origin.minMm) + message.linkToleranceMm;
    // A wider window would be of no use.
    if (!message.hasLink || doubtMm > <i64>u16.MAX_VALUE) return;
    links.clear();
    const locationMm = origin.estimatedMm + message.linkMm;
    announceGroup(message.linkGroup, locationMm, <i32>doubtMm, message.linkDirection, message.linkReaction);
  }
}

export const linking = changetype<Linking>(memory.data(offsetof<Linking>(), 4));
