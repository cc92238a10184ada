// The messages and packets that go to an RBC (SUBSET-026 7.4.3, 8.6).
import { Baseline } from '../../../generated/etcs';
import { Mode, NO_GROUP } from '../../../generated/frames';
import { Passing } from '../../../io/telegram';
import { odometer } from '../../../odometry/odometer';
import { position } from '../../../odometry/position';
import { NL, SL, modes } from '../../../unit/mode-machine';
import { ToRbc, modeCode } from '../language/codes';
import { HIGHEST_SPEED_CODE, NO_DISTANCE } from '../language/incoming';
import { mission, trainRunningNumber } from '../mission/mission';
import { RequestReason, reports } from '../radio/reports';
import { Due, Phase, Session } from '../radio/session';
import { MODEMS, NO_ERROR, sessionOn, sessions } from '../radio/sessions';
import { findPassedGroup, passedGroups } from '../track/passed-groups';
import { FREIGHT_P_BIT, cantCodeOf, cantOfLabelMm } from '../train/categories';
import { onboard } from '../train/onboard';
import { settings } from '../train/settings';
import { inForce, trainData } from '../train/train-data';
import { hasRoomToSend, writer } from './rbc-writer';

const UNKNOWN_AXLES = 1023;
const VERSION_2_1 = 33;

function isVersion2(session: Session): bool {
  return session.version >> 4 == 2;
}

function putDistance(distanceMm: i64, unitMm: i32, isKnown: bool): void {
  writer.put(isKnown ? <i32>min<i64>(distanceMm, NO_DISTANCE * unitMm) / unitMm : NO_DISTANCE, 15);
}

function turned(direction: Passing, isTurned: bool): Passing {
  return isTurned && direction != Passing.Unknown ? direction ^ 1 : direction;
}

/** Packet 0, or packet 1 only after a single balise whose direction nobody has told (CR 458). */
export function putPosition(session: Session): void {
  const index = findPassedGroup(position.referenceGroup);
  const isKnown = index >= 0;
  let direction = isKnown ? passedGroups.at(index).direction : Passing.Unknown;
  const needsTwoGroups = isKnown && direction == Passing.Unknown;
  const offsetMm = position.frontMm - position.referenceMm;
  const unitMm = max(abs(offsetMm), position.frontMaxMm - position.frontMinMm) < 32_000_000 ? 1000 : 10_000;
  writer.beginPacket(<i32>needsTwoGroups).put(unitMm == 1000 ? 1 : 2, 2).put(position.referenceGroup, 24);
  if (needsTwoGroups) {
    // For such a balise, nominal means the direction from the group before it.
    writer.put(index > 0 ? passedGroups.at(index - 1).id : NO_GROUP, 24);
    if (index > 0) direction = turned(Passing.Nominal, passedGroups.at(index - 1).locationMm > position.referenceMm);
  }
  putDistance(abs(offsetMm), unitMm, isKnown);
  writer.put(direction, 2).put(turned(direction, offsetMm < 0), 2);
  // Two units are added: one for rounding the doubt down, and one for rounding the distance.
  putDistance(position.frontMm - position.frontMinMm + 2 * unitMm, unitMm, isKnown);
  putDistance(position.frontMaxMm - position.frontMm + 2 * unitMm, unitMm, isKnown);
  const mode = modes.current == Mode.LS && !isVersion2(session) ? Mode.FS : modes.current;
  const speedCode = min((odometer.speedMmS * 9) / 12_500, HIGHEST_SPEED_CODE);
  writer.put(0, 2).put(speedCode, 7).put(turned(direction, position.isMovingBackwards), 2);
  writer.put(modeCode(mode), 4).put(onboard.level, 3).endPacket();
}

/** NID_OPERATIONAL: its digits from the left, filled with F. */
function runningNumberDigits(): u32 {
  let digits: u32 = u32.MAX_VALUE;
  for (let rest = trainRunningNumber(); rest > 0; rest /= 10) digits = (digits >> 4) | (<u32>(rest % 10) << 28);
  return digits;
}

/** Packet 11. */
function putTrainData(session: Session): void {
  writer.beginPacket(11);
  const cantCode = cantCodeOf(cantOfLabelMm(inForce.label));
  if (isVersion2(session)) writer.put(cantCode, 4).put((inForce.ncTrain >> FREIGHT_P_BIT) & 7, 15);
  else writer.put(runningNumberDigits(), 32).put(inForce.ncTrain, 15);
  writer.put(inForce.lengthM, 12).put(inForce.maxSpeedKmh / 5, 7).put(0, 8);
  writer.put(isVersion2(session) ? inForce.axleLoadCategory : inForce.axleLoadHalfT, 7).put(0, 2);
  if (isVersion2(session)) writer.put(UNKNOWN_AXLES, 10);
  writer.put(0, 5).put(0, 5).endPacket();
}

function writeTrainData(session: Session): void {
  writer.begin(session, ToRbc.TrainData);
  putPosition(session);
  putTrainData(session);
  session.trainDataStamp = session.sentStamp;
  session.awaitsTrainDataAnswer = true;
}

/** With packet 4 for an error, and in version 2 with packet 5. */
function putReport(session: Session): void {
  putPosition(session);
  if (sessions.error != NO_ERROR) writer.beginPacket(4).put(sessions.error, 8).endPacket();
  if (isVersion2(session) && trainRunningNumber() != 0) {
    writer.beginPacket(5).put(runningNumberDigits(), 32).endPacket();
  }
  sessions.error = NO_ERROR;
}

function writeEstablished(session: Session): void {
  writer.begin(session, ToRbc.Established);
  if (session.version != VERSION_2_1 || settings.baseline != Baseline.Srs360) return;
  writer.beginPacket(2).put(VERSION_2_1, 7).put(3, 5).put(32, 7).put(17, 7).put(16, 7).endPacket();
}

function writeAuthorityRequest(session: Session): void {
  writer.begin(session, ToRbc.AuthorityRequest);
  if (isVersion2(session)) writer.put(reports.requestReasons, 5);
  else writer.put(<i32>((reports.requestReasons & RequestReason.DescriptionDeleted) != 0), 1);
  putPosition(session);
}

function write(session: Session, due: Due): void {
  if (due == Due.Established) return writeEstablished(session);
  if (due == Due.TrainData) return writeTrainData(session);
  if (due == Due.AuthorityRequest) return writeAuthorityRequest(session);
  if (due == Due.StartOfMission) {
    // Q_STATUS: valid or unknown.
    writer.begin(session, ToRbc.StartOfMission).put(position.referenceGroup == NO_GROUP ? 2 : 1, 2);
    putReport(session);
  } else if (due == Due.PositionReport) {
    writer.begin(session, ToRbc.PositionReport);
    putReport(session);
  } else if (due == Due.ShuntingRequest || due == Due.EndOfMission) {
    writer.begin(session, due == Due.EndOfMission ? ToRbc.EndOfMission : ToRbc.ShuntingRequest);
    putPosition(session);
  } else if (due == Due.Initiation) {
    writer.begin(session, ToRbc.Initiation);
  } else {
    writer.begin(session, due == Due.Termination ? ToRbc.Termination : ToRbc.NoCompatibleVersion);
  }
}

/** CR 500: every entry or change of train data goes to each RBC. In version 1 they include the running number. */
function offerTrainData(session: Session): void {
  const edition = trainData.edition + (isVersion2(session) ? 0 : mission.runningNumberEdition);
  if (session.phase != Phase.Established || edition == session.trainDataEdition) return;
  if (!trainData.isValid || trainRunningNumber() == 0 || modes.isIn(SL | NL)) return;
  session.trainDataEdition = edition;
  session.due |= Due.TrainData;
}

/** One message a session and cycle. */
export function sendDueMessages(): void {
  for (let modem = 0; modem < MODEMS; modem++) {
    const session = sessionOn(modem);
    if (!session.isConnected) continue;
    offerTrainData(session);
    if (session.due == 0 || !hasRoomToSend()) continue;
    const due = session.due & -session.due;
    session.due ^= due;
    write(session, due);
    writer.send(session);
    if (due == Due.Incompatible) session.close();
  }
}
