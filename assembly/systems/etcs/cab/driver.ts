// The driver's requests and keys, and train data from the display or the train interface (SUBSET-026 4.7; CCS-019).
import {
  Acknowledgement, ETCS_REQUEST_BYTES, ETCS_TRAIN_DATA_BYTES, EtcsAction, EtcsOption, EtcsReason, EtcsRequest, Language,
  Level, Prompt,
} from '../../../generated/etcs';
import { EventKind, Reason } from '../../../generated/events';
import { Cab, Contact, InputMessage, Key, Mode } from '../../../generated/frames';
import { record } from '../../../io/events';
import { firstMessage, isClosed, keys, nextMessage } from '../../../io/input';
import { Message } from '../../../io/messages';
import { odometer } from '../../../odometry/odometer';
import { position } from '../../../odometry/position';
import { cabs } from '../../../unit/cabs';
import { SB, SH, SR, TRAIN_RUN, modes } from '../../../unit/mode-machine';
import { kmhToMmS } from '../curves/margins';
import { mission } from '../mission/mission';
import { requestStaffResponsible } from '../mission/mode-rules';
import { modeTerms } from '../mission/mode-terms';
import { requestMode } from '../mission/modes';
import { Request } from '../mission/requests';
import { Role } from '../radio/session';
import { SHORT_NUMBER, sessions } from '../radio/sessions';
import { authority } from '../track/authority';
import { isOffered, levels } from '../track/levels';
import { overriding } from '../track/override';
import { reversing } from '../track/reversing';
import { adhesion } from '../train/adhesion';
import { Demand, brakes } from '../train/brakes';
import { national } from '../train/national-values';
import { ATTENDED, WITH_AUTHORITY, onboard } from '../train/onboard';
import { hasOption } from '../train/settings';
import { trainData } from '../train/train-data';
import { wording } from '../train/wording';
import { acknowledge, pendingAcknowledgement } from './acknowledgements';
import { desk } from './desk';
import { display } from './display';

const HIGHEST_NUMBER = 99_999_999;
/** A.3.11 */
const HIGHEST_KMH = 600;
const FURTHEST_M = 100_000;
const FROM_TRAIN_INTERFACE = 1;

function mayEnterData(): bool {
  return odometer.isStandstill && modes.isIn(ATTENDED);
}

function isValueInRange(action: EtcsAction, value: i32): bool {
  if (action == EtcsAction.DriverId || action == EtcsAction.RunningNumber) return value >= 1 && value <= HIGHEST_NUMBER;
  if (action == EtcsAction.Orientation) return value == Cab.A || value == Cab.B;
  if (action == EtcsAction.Language) return <u32>value <= <u32>Language.It;
  if (action == EtcsAction.StaffSpeed) return value >= 5 && value <= HIGHEST_KMH;
  if (action == EtcsAction.StaffDistance) return value >= 0 && value <= FURTHEST_M;
  if (action == EtcsAction.Adhesion) return <u32>value <= 1;
  return action != EtcsAction.Rbc || <u32>value < 1 << 24;
}

function chooseOrientation(cab: Cab): bool {
  if (!hasOption(EtcsOption.SingleCab) || modes.current != Mode.SB || !odometer.isStandstill) return false;
  if (cab != position.cab) desk.face(cab);
  mission.answer(Prompt.Orientation);
  return true;
}

function enterDriverId(id: i32): bool {
  if (id == 0 || !(odometer.isStandstill || national.allowsDriverIdWhileRunning)) return false;
  mission.setDriverId(id);
  return true;
}

function chooseLevel(level: Level): bool {
  if (!mayEnterData() || (modes.current == Mode.PT && mission.isAnswered(Prompt.Level))) return false;
  levels.change(level);
  modeTerms.withdrawOffer();
  mission.answer(Prompt.Level);
  return true;
}

function enterRunningNumber(value: i32): bool {
  if (value != 0) mission.setRunningNumber(value);
  return value != 0;
}

/** 5.8.2 */
function chooseOverride(): bool {
  const isReady = modes.current == Mode.SH || (modes.isIn(ATTENDED) && mission.isComplete);
  const isSlow = odometer.isStandstill || odometer.speedMmS < national.overrideEntryMmS;
  const mustStart = modes.current == Mode.SB ? onboard.level != Level.L2
    : modes.current == Mode.PT && onboard.level == Level.L0;
  if (!isReady || !isSlow || mustStart) return false;
  overriding.begin();
  authority.forgetEmergencyStops();
  record(EventKind.Driver, EtcsReason.Override);
  requestStaffResponsible(Request.Override, EtcsReason.Override, national.staffResponsibleMm);
  return true;
}

function toggleShunting(): bool {
  if (!odometer.isStandstill) return false;
  if (modes.current == Mode.SH) requestMode(Request.ShuntingEnds, Reason.Shunting);
  else if (!modes.isIn(ATTENDED) || !mission.isIdentified) return false;
  else if (onboard.level == Level.L2) return mission.askRbcForShunting();
  else requestMode(Request.ShuntingChosen, Reason.Shunting);
  return true;
}

function chooseNonLeading(): bool {
  const mayChange = modes.isIn(WITH_AUTHORITY | SR | SB | SH);
  if (!odometer.isStandstill || !mayChange || !mission.isIdentified) return false;
  if (isClosed(Contact.NonLeading)) requestMode(Request.NonLeadingChosen, Reason.NonLeading);
  else onboard.refuse(EtcsReason.NonLeadingNotPermitted);
  return true;
}

/** 3.18.4.6.2.1 */
function chooseAdhesion(isSlippery: bool): bool {
  if (!national.allowsDriverAdhesion || !modes.isIn(TRAIN_RUN | SB) || !trainData.isValid) return false;
  adhesion.choose(isSlippery);
  record(EventKind.Driver, EtcsReason.Adhesion, <i32>isSlippery);
  return true;
}

/** 4.4.11.1.5 */
function enterStaffLimit(action: EtcsAction, value: i32): bool {
  if (modes.current != Mode.SR || !odometer.isStandstill) return false;
  if (action == EtcsAction.StaffSpeed) modeTerms.limitByArea(kmhToMmS(value));
  else modeTerms.limitStaffResponsible(value * 1000);
  record(EventKind.Driver, EtcsReason.StaffLimit, value);
  return true;
}

function confirm(): bool {
  switch (mission.prompt) {
    case Prompt.Orientation: return chooseOrientation(position.cab);
    case Prompt.DriverId: return enterDriverId(mission.driverId);
    case Prompt.Level: return chooseLevel(onboard.level);
    case Prompt.RunningNumber: return enterRunningNumber(mission.runningNumber);
    case Prompt.Start: return start();
    case Prompt.TrainData:
      if (mayEnterData() && trainData.confirm()) authority.shortenTo(position.frontMm);
      return mayEnterData();
    default: return false;
  }
}

function start(): bool {
  if (mission.prompt != Prompt.Start || !odometer.isStandstill) return false;
  mission.start();
  return true;
}

/** False if it is not possible now. */
function perform(action: EtcsAction, value: i32): bool {
  switch (action) {
    case EtcsAction.Confirm: return confirm();
    case EtcsAction.Acknowledge: return acknowledge();
    case EtcsAction.DriverId: return enterDriverId(value);
    case EtcsAction.Level: return chooseLevel(value);
    case EtcsAction.RunningNumber: return enterRunningNumber(value);
    case EtcsAction.Start: return start();
    case EtcsAction.Shunting: return toggleShunting();
    case EtcsAction.NonLeading: return chooseNonLeading();
    case EtcsAction.Override: return chooseOverride();
    case EtcsAction.Orientation: return chooseOrientation(value);
    case EtcsAction.StaffSpeed:
    case EtcsAction.StaffDistance: return enterStaffLimit(action, value);
    case EtcsAction.Adhesion: return chooseAdhesion(value != 0);
    case EtcsAction.Language:
      wording.choose(value);
      return true;
    case EtcsAction.Rbc:
      if (mayEnterData()) sessions.call(value, SHORT_NUMBER, SHORT_NUMBER, Role.Supervising);
      return mayEnterData();
    case EtcsAction.Reverse:
      if (!reversing.isPossible) return false;
      requestMode(Request.Reversing, EtcsReason.DriverRequest);
      return true;
    default: return false;
  }
}

function request(action: EtcsAction, value: i32 = 0): void {
  display.refreshNow();
  if (!brakes.isBraking) onboard.show(Reason.None);
  if (!isValueInRange(action, value)) onboard.refuse(EtcsReason.ValueOutOfRange);
  else if (action == EtcsAction.Level && !isOffered(value)) onboard.refuse(EtcsReason.LevelNotAvailable, value);
  else if (!perform(action, value)) onboard.refuse(EtcsReason.NotPossibleNow, action);
}

function readKeys(): void {
  keys.read(cabs.active);
  if (keys.pressed == 0) return;
  if (keys.pressed == Key.Enter) request(EtcsAction.Confirm);
  if (keys.pressed == Key.Shunting) request(EtcsAction.Shunting);
  if (keys.pressed == Key.Release) request(EtcsAction.Override);
  const key = pendingAcknowledgement() <= Acknowledgement.Brake ? Key.Reset : Key.Acknowledge;
  if (keys.pressed == key) request(EtcsAction.Acknowledge);
}

function takeTrainData(payload: usize, isFromTrain: bool): void {
  display.refreshNow();
  if (!brakes.isBraking) onboard.show(Reason.None);
  const isAllowed = isFromTrain ? hasOption(EtcsOption.TrainInterface) : cabs.active != Cab.None && mayEnterData();
  if (isAllowed) trainData.propose(payload, isFromTrain);
  else onboard.refuse(EtcsReason.NotPossibleNow);
}

export function readDriver(): void {
  let data: Message | null = firstMessage(InputMessage.EtcsTrainData);
  while (data != null) {
    if (data.lengthBytes >= ETCS_TRAIN_DATA_BYTES) takeTrainData(data.payload, data.channel == FROM_TRAIN_INTERFACE);
    data = nextMessage(data);
  }
  let next: Message | null = firstMessage(InputMessage.EtcsRequest);
  while (next != null) {
    const asked = changetype<EtcsRequest>(next.payload);
    if (next.lengthBytes >= ETCS_REQUEST_BYTES && cabs.active != Cab.None) request(<i32>asked.action, asked.value);
    next = nextMessage(next);
  }
  readKeys();
  // 5.17: a train whose data have changed stops until the driver has confirmed them.
  const mustStop = trainData.isChangedByTrain && modes.isIn(TRAIN_RUN);
  brakes.demandService(Demand.TrainData, mustStop, EtcsReason.TrainDataChanged);
}
