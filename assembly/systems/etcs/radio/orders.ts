// What the supervising RBC orders: authorities, emergency stops, SR and shunting (SUBSET-026 3.10, 5.4, 5.6, 5.11).
import { EtcsReason, Level } from '../../../generated/etcs';
import { EventKind } from '../../../generated/events';
import { Mode, NO_GROUP } from '../../../generated/frames';
import { record } from '../../../io/events';
import { position } from '../../../odometry/position';
import { mission } from '../mission';
import { modes } from '../modes';
import { onboard } from '../onboard';
import { authority, terms } from '../track/authority';
import { shuntingGroups, staffResponsibleGroups } from '../track/group-list';
import { incoming } from '../track/incoming';
import { levels } from '../track/levels';
import { linking } from '../track/linking';
import { message, reference } from '../track/message';
import { Packet, received } from '../track/packet-readers';
import { passedGroups } from '../track/passed-groups';
import { FromRbc, ToRbc } from './codes';
import { head } from './head';
import { reports } from './reports';
import { putPosition } from './send';
import { Session } from './session';
import { hasRoomToSend, writer } from './writer';

/** Q_EMERGENCYSTOP of version 2. */
const enum StopAnswer { Moved, Kept, Unconditional, Rejected }

function answerStop(session: Session, answer: StopAnswer): void {
  if (answer != StopAnswer.Rejected) authority.emergencyStops |= 1 << head.value;
  if (!session.isConnected || !hasRoomToSend()) return;
  const oldAnswer = answer == StopAnswer.Rejected ? 1 : answer & StopAnswer.Unconditional;
  writer.begin(session, ToRbc.StopAcknowledged).put(head.value, 4).put(incoming.major == 2 ? answer : oldAnswer, 2);
  putPosition(session);
  writer.send(session);
}

/** 3.10.2.2 */
function stopIfNotPassed(session: Session): void {
  const stopMm = reference.estimatedMm + head.distanceMm;
  let answer = StopAnswer.Rejected;
  if (message.hasReference && head.isForTrain && authority.isHeld && position.frontMinMm <= stopMm) {
    answer = stopMm < terms.endMm || terms.endMmS > 0 ? StopAnswer.Moved : StopAnswer.Kept;
    authority.shortenTo(stopMm);
  }
  record(EventKind.Radio, EtcsReason.ConditionalStop, answer);
  answerStop(session, answer);
}

/** Distances from an older group are exact only if the position counts from that group too. */
function placeReference(): void {
  message.hasReference = head.groupIndex >= 0;
  if (!message.hasReference) return reference.setExactly(position.frontMm);
  const group = passedGroups.at(head.groupIndex);
  const isOlder = group.id != position.referenceGroup;
  if (isOlder && onboard.level == Level.L2 && !linking.isInUse && head.isAuthority) group.anchor();
  reference.setExactly(group.locationMm + head.shiftMm);
}

/**
 * Route data wait until the RBC has the train's data, and after a trip until it has seen the trip end (4.8.3, 4.8.4).
 */
function isUntimely(session: Session): bool {
  const isTripOpen = onboard.mode == Mode.PT && !modes.isTripExitRecognised;
  return (head.isAuthority || head.type == FromRbc.StaffResponsible) && (session.awaitsTrainDataAnswer || isTripOpen);
}

function authoriseStaffResponsible(): void {
  if (!message.has(Packet.StaffResponsibleGroups)) staffResponsibleGroups.forget();
  reports.noteAuthority();
  modes.authoriseStaffResponsible(head.distanceMm);
}

function obeyInLevel2(session: Session): void {
  switch (head.type) {
    case FromRbc.StaffResponsible: return authoriseStaffResponsible();
    case FromRbc.TripExitRecognised: return modes.recogniseTripExit();
    case FromRbc.ConditionalStop: return stopIfNotPassed(session);
    case FromRbc.ShuntingAuthorised: return mission.answerShunting(true);
    case FromRbc.ShuntingRefused: return mission.answerShunting(false);
    case FromRbc.TrainRejected: return session.terminate();
    case FromRbc.UnconditionalStop:
      onboard.orderTrip(EtcsReason.EmergencyStop);
      return answerStop(session, StopAnswer.Unconditional);
    case FromRbc.StopRevoked:
      authority.emergencyStops &= ~(1 << head.value);
      return record(EventKind.Radio, EtcsReason.StopRevoked, head.value);
    default:
  }
}

/** For the message that `head` has just read. */
export function obey(session: Session): void {
  if (isUntimely(session)) return;
  placeReference();
  received.group = NO_GROUP;
  if (head.type == FromRbc.ShuntingAuthorised && mission.wantsShunting) shuntingGroups.forget();
  if (head.type == FromRbc.CoordinatesAssigned && message.hasReference) {
    passedGroups.at(head.groupIndex).direction = head.value;
  }
  message.apply();
  if (onboard.level == Level.L2) obeyInLevel2(session);
  else if (levels.announced == Level.L2 && head.type != FromRbc.General) message.isEarly = true;
}
