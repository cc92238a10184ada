// The messages of an RBC: their checks, the transition buffer, and what each one orders (SUBSET-026 3.16.3, 4.8.5,
// 8.7).
import { EtcsReason, Level, RBC_LINK_BYTES, RBC_MESSAGE_BYTES, RbcLink } from '../../../generated/etcs';
import { EventKind } from '../../../generated/events';
import { InputMessage, Mode } from '../../../generated/frames';
import { record } from '../../../io/events';
import { firstMessage, nextMessage } from '../../../io/input';
import { Message } from '../../../io/messages';
import { modes } from '../../../unit/mode-machine';
import { FromRbc, ToRbc } from '../language/codes';
import { Handling, messageHandling } from '../language/handling';
import { incoming } from '../language/incoming';
import { quality } from '../radio/quality';
import { Due, Phase, Role, Session, sinceMs } from '../radio/session';
import { MODEMS, sessionOn, sessions } from '../radio/sessions';
import { transitionBuffer } from '../radio/transition-buffer';
import { levels } from '../track/levels';
import { onboard } from '../train/onboard';
import { supportsVersion } from '../train/settings';
import { message } from './message';
import { Packet } from './packet-readers';
import { head } from './rbc-message';
import { obey } from './rbc-orders';
import { hasRoomToSend, writer } from './rbc-writer';
import { stopForUnsupported } from './track-faults';

/** M_ERROR */
const enum RadioError { Message = 3, Sequence = 4 }

function refuse(session: Session, error: RadioError): void {
  record(EventKind.Fault, EtcsReason.RbcMessageRefused, session.rbc);
  sessions.reportError(error);
}

function agreeOnVersion(session: Session, version: i32): void {
  if (supportsVersion(version)) {
    session.establish(version);
    session.due |= modes.current == Mode.SB ? Due.StartOfMission : Due.PositionReport;
  } else {
    record(EventKind.Fault, EtcsReason.RbcVersionUnsupported, session.rbc);
    session.due = Due.Incompatible;
  }
}

/** True for the messages that concern the session alone. */
function manageSession(session: Session): bool {
  if (session.phase == Phase.Initiating) {
    if (head.type == FromRbc.Version) agreeOnVersion(session, head.value);
  } else if (session.phase == Phase.Terminating) {
    if (head.type == FromRbc.TerminationAcknowledged) session.close();
  } else if (head.type == FromRbc.TrainDataAcknowledged) {
    if (<u32>head.value == session.trainDataStamp) session.awaitsTrainDataAnswer = false;
  } else {
    return false;
  }
  return true;
}

function receive(session: Session, payload: usize, lengthBytes: i32): void {
  if (lengthBytes > RBC_MESSAGE_BYTES || !head.read(session, payload, lengthBytes)) {
    return refuse(session, RadioError.Message);
  }
  if (session.hasReceived && <i32>(head.stamp - session.receivedStamp) <= 0) {
    return refuse(session, RadioError.Sequence);
  }
  session.hasReceived = true;
  session.receivedStamp = head.stamp;
  quality.noteDelay(session.rbc, sinceMs(incoming.sentMs));
  if (session.role == Role.Supervising) sessions.noteContact(incoming.sentMs);
  if (head.wantsAcknowledgement && hasRoomToSend()) {
    writer.begin(session, ToRbc.Acknowledgement).put(head.stamp, 32).send(session);
  }
  const handling = messageHandling(head.type);
  if (handling == Handling.Unsupported) stopForUnsupported(head.type);
  if (handling != Handling.Obeyed || manageSession(session)) return;
  const isSupervising = session.role == Role.Supervising;
  if (isSupervising) obey(session);
  else message.applyOnly(Packet.Session);
  const isForLater = isSupervising ? message.isEarly : session.role == Role.Accepting && head.hasContent;
  if (isForLater) transitionBuffer.keep(session, payload, lengthBytes, head.isAuthority);
}

/** What was kept counts once its RBC supervises the train in level 2, and is dropped if that is no longer to come. */
function releaseTransitionBuffer(): void {
  const session = transitionBuffer.sender;
  if (session == null) return;
  const isDue = onboard.level == Level.L2 && session.role == Role.Supervising;
  const isToCome = onboard.level == Level.L2 ? session.role == Role.Accepting : levels.announced == Level.L2;
  if (session.phase == Phase.Established && isToCome) return;
  for (let index = 0; isDue && session.phase == Phase.Established && index < transitionBuffer.count; index++) {
    if (head.read(session, transitionBuffer.payload(index), transitionBuffer.lengthBytes(index))) obey(session);
  }
  transitionBuffer.forget();
}

export function readRadio(): void {
  let link: Message | null = firstMessage(InputMessage.RbcLink);
  while (link != null) {
    const isSound = link.channel < MODEMS && link.lengthBytes >= RBC_LINK_BYTES;
    if (isSound) sessionOn(link.channel).noteLink(changetype<RbcLink>(link.payload).state);
    link = nextMessage(link);
  }
  releaseTransitionBuffer();
  let next: Message | null = firstMessage(InputMessage.RbcMessage);
  while (next != null) {
    const session = sessionOn(next.channel);
    if (next.channel < MODEMS && session.isConnected) receive(session, next.payload, next.lengthBytes);
    next = nextMessage(next);
  }
}
