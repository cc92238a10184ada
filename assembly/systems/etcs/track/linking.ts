// Packet 5, and what happens when an announced group is not where it should be (SUBSET-026 3.4.4, 3.16.2.3, 3.16.2.7).
import { EtcsReason } from '../../../generated/etcs';
import { EventKind, Reason } from '../../../generated/events';
import { groups } from '../../../odometry/group-reader';
import { record } from '../../../io/events';
import { Link, links } from '../../../odometry/linking';
import { position } from '../../../odometry/position';
import { Demand, brakes } from '../brakes';
import { WITH_AUTHORITY, onboard } from '../onboard';
import { sessions } from '../radio/sessions';
import {
  Sender, bits, entriesLeft, incoming, origin, readBelow, readDistanceMm, readGroup, readScale,
} from './incoming';
import { Reaction } from './national-values';
import { findPassedGroup, passedGroups } from './passed-groups';

/** A balise can be heard this far beyond its middle. */
const CONTACT_MM = 1300;

/** M_ERROR */
export const enum TrackError { Linking = 0, LinkedMessage = 1, UnlinkedMessage = 2 }

/** CCS-026: every fault is recorded and reported to the RBC, whatever the reaction. */
export function reactToFault(reaction: Reaction, reason: i32, group: i32, error: TrackError): void {
  record(EventKind.Fault, reason, group);
  sessions.reportError(error);
  if (reaction == Reaction.Trip) onboard.orderTrip(reason, group);
  if (reaction == Reaction.ServiceBrake) brakes.demandService(Demand.TrackFault, true, reason, group);
}

/** A group that is still being read is judged when it is complete. */
function isLeftBehind(link: Link): bool {
  return !groups.isReading && link.isMissedAt(position.antennaMinMm - CONTACT_MM);
}

@unmanaged
class Linking {
  private missedInRow: i32;

  forget(): void {
    links.clear();
    this.missedInRow = 0;
  }

  get isInUse(): bool {
    return links.count > 0 && onboard.isIn(WITH_AUTHORITY);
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
      const link = links.append();
      link.locationMm = locationMm;
      link.group = group;
      link.direction = <u8>direction;
      link.reaction = <u8>reaction;
      link.toleranceMm = <u16>toleranceMm;
      // A group that the train left behind before this announcement is not expected, or each new one would trip it.
      if (incoming.sender == Sender.Rbc && isLeftBehind(link)) links.count--;
    }
  }

  private isKept(locationMm: i64): bool {
    return incoming.isInfill && locationMm <= origin.estimatedMm;
  }

  private placePassed(group: i32, locationMm: i64, toleranceMm: i32): bool {
    const index = incoming.sender == Sender.Rbc ? findPassedGroup(group) : -1;
    if (index < 0 || passedGroups.at(index).locationMm <= origin.estimatedMm) return false;
    const passed = passedGroups.at(index);
    passed.locationMm = locationMm;
    passed.doubtMm = toleranceMm;
    passed.anchor();
    links.clear();
    return true;
  }

  /** Takes the expected group off the list, with its reaction. */
  fail(reason: i32, error: TrackError = TrackError.Linking): void {
    const link = links.at(0);
    reactToFault(link.reaction, reason, link.group, error);
    this.missedInRow = reason == Reason.GroupMissed ? this.missedInRow + 1 : 0;
    if (this.missedInRow == 2) brakes.demandService(Demand.TrackFault, true, EtcsReason.TwoGroupsMissed, link.group);
    this.missedInRow &= 1;
    links.remove(0);
  }

  succeed(): void {
    this.missedInRow = 0;
    links.remove(0);
  }

  update(): void {
    while (this.isInUse && isLeftBehind(links.at(0))) this.fail(Reason.GroupMissed);
  }
}

export const linking = changetype<Linking>(memory.data(offsetof<Linking>()));
