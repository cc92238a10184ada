// What the supervising RBC orders: authorities, emergency stops, SR and shunting (SUBSET-026 3.10, 5.4, 5.6, 5.11).
import { EtcsReason, Level } from '../../../generated/etcs';
import { EventKind, Reason } from '../../../generated/events';
import { Mode, NO_GROUP } from '../../../generated/frames';
import { record } from '../../../io/events';
import { odometer } from '../../../odometry/odometer';
import { position } from '../../../odometry/position';
import { modes } from '../../../unit/mode-machine';
import { FromRbc, ToRbc } from '../language/codes';
import { incoming } from '../language/incoming';
import { mission } from '../mission/mission';
import { modeTerms } from '../mission/mode-terms';
import { requestMode } from '../mission/modes';
import { Request } from '../mission/requests';
import { reports } from '../radio/reports';
import { Session } from '../radio/session';
import { authority, terms } from '../track/authority';
import { shuntingGroups, staffResponsibleGroups } from '../track/group-list';
import { levels } from '../track/levels';
import { linking } from '../track/linking';
import { passedGroups } from '../track/passed-groups';
import { onboard } from '../train/onboard';
import { message, reference } from './message';
import { Packet, received } from './packet-readers';
import { head } from './rbc-message';
import { putPosition } from './rbc-send';
import { hasRoomToSend, writer } from './rbc-writer';

/** Q_EMERGENCYSTOP of version 2. */
const enum StopAnswer { Moved, Kept, Unconditional, Rejected }

function answerStop(session: Session, answer: StopAnswer): void {
  if (answer != StopAnswer.Rejected) authority.noteEmergencyStop(head.value);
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

/** The RBC may count from an older group. Its distances are then exact only if the position counts from there too. */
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
  const isTripOpen = modes.current == Mode.PT && !modeTerms.isTripExitRecognised;
  return (head.isAuthority || head.type == FromRbc.StaffResponsible) && (session.awaitsTrainDataAnswer || isTripOpen);
}

function authoriseStaffResponsible(): void {
  if (!message.has(Packet.StaffResponsibleGroups)) staffResponsibleGroups.forget();
  reports.noteAuthority();
  modeTerms.authoriseStaffResponsible(head.distanceMm);
}

function answerShunting(isGranted: bool): void {
  if (!mission.wantsShunting) return;
  mission.noteShuntingAnswer();
  if (isGranted && odometer.isStandstill) requestMode(Request.ShuntingGranted, Reason.Shunting);
  else onboard.refuse(EtcsReason.ShuntingRefused);
}

function obeyInLevel2(session: Session): void {
  switch (head.type) {
    case FromRbc.StaffResponsible: return authoriseStaffResponsible();
    case FromRbc.TripExitRecognised: return modeTerms.recogniseTripExit();
    case FromRbc.ConditionalStop: return stopIfNotPassed(session);
    case FromRbc.ShuntingAuthorised: return answerShunting(true);
    case FromRbc.ShuntingRefused: return answerShunting(false);
    case FromRbc.TrainRejected: return session.terminate();
    case FromRbc.UnconditionalStop:
      onboard.orderTrip(EtcsReason.EmergencyStop);
      return answerStop(session, StopAnswer.Unconditional);
    case FromRbc.StopRevoked:
      authority.revokeEmergencyStop(head.value);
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
