// The reactions to a balise group that is faulty, misplaced or missing (SUBSET-026 3.16.2), and to unknown data.
import { EtcsReason } from '../../../generated/etcs';
import { EventKind, Reason } from '../../../generated/events';
import { record } from '../../../io/events';
import { links } from '../../../odometry/linking';
import { incoming } from '../language/incoming';
import { sessions } from '../radio/sessions';
import { linking } from '../track/linking';
import { Demand, brakes } from '../train/brakes';
import { Reaction } from '../train/national-values';
import { onboard } from '../train/onboard';
import { isNewerVersion } from '../train/settings';

/** M_ERROR */
export const enum TrackError { Linking = 0, LinkedMessage = 1, UnlinkedMessage = 2 }

/** CCS-026: every fault is recorded and reported to the RBC, whatever the reaction. */
export function reactToFault(reaction: Reaction, reason: i32, group: i32, error: TrackError): void {
  record(EventKind.Fault, reason, group);
  sessions.reportError(error);
  if (reaction == Reaction.Trip) onboard.orderTrip(reason, group);
  if (reaction == Reaction.ServiceBrake) brakes.demandService(Demand.TrackFault, true, reason, group);
}

/** Gives up the expected group, with the reaction that was announced for it. The wrong direction always trips. */
export function failLink(reason: i32, error: TrackError = TrackError.Linking): void {
  const link = links.at(0);
  const group = link.group;
  reactToFault(reason == Reason.GroupWrongDirection ? Reaction.Trip : link.reaction, reason, group, error);
  const isSecondMissed = linking.advance(reason == Reason.GroupMissed);
  if (isSecondMissed) brakes.demandService(Demand.TrackFault, true, EtcsReason.TwoGroupsMissed, group);
}

/** The unit cannot tell what the track wanted of it, so the train stops and its authority ends there. */
export function stopForUnsupported(id: i32): void {
  record(EventKind.Fault, EtcsReason.Unsupported, id);
  brakes.demandService(Demand.TrackFault, true, EtcsReason.Unsupported, id);
}

/** 3.16.1.1.1, 3.17.3.11 */
export function meetSpareNumber(id: i32): void {
  if (isNewerVersion(incoming.version)) record(EventKind.Track, EtcsReason.NewerData, id);
  else incoming.expect(false);
}
