// The dialogue with the modem: each line goes to the part that it concerns, and the most urgent command goes out.
import { InputMessage } from '../generated/frames';
import { clock } from '../io/clock';
import { firstMessage, nextMessage } from '../io/input';
import { outputRoomBytes } from '../io/output';
import { COMMAND_CAPACITY, Command, Outcome, command } from './at-command';
import { ABSENT, line } from './at-line';
import { BROADCAST_SERVICE, GROUP_SERVICE, offered, ringing } from './call';
import { callLists } from './call-lists';
import { caller } from './caller';
import { calls } from './calls';
import { readCharacterSet } from './character-set';
import { closingCause } from './closing-cause';
import { coverage } from './coverage';
import { modem } from './modem';
import { dropCountryCode, dropNetworkPrefix } from './numbers';
import { registrar } from './registrar';
import { talk } from './talk';

const CCWA_PRIORITY_FIELD = 7;
/** The first field of `+CUUS1U` for a call's set-up. Higher values belong to the end of a call. */
const SETUP_MESSAGE = 1;

function conclude(outcome: i32): void {
  const purpose = command.pending;
  if (purpose == Command.None) return;
  command.pending = Command.None;
  modem.conclude(purpose, outcome);
  switch (purpose) {
    case Command.SetUp: registrar.presentAgain(); break;
    case Command.Probe: coverage.conclude(purpose, outcome); break;
    case Command.FollowMe: registrar.conclude(outcome); break;
    case Command.ListGroups:
    case Command.ListCalls: callLists.conclude(purpose, outcome); break;
    case Command.Talk:
    case Command.StopTalking: talk.conclude(purpose, outcome); break;
    case Command.Dial:
    case Command.Accept:
    case Command.Release:
    case Command.Reject:
      calls.conclude(purpose, outcome);
      callLists.askNow();
      break;
    default:
  }
}

function readFinalResult(): bool {
  const isConnecting = command.pending == Command.Dial || command.pending == Command.Accept;
  if (line.is('OK')) {
    conclude(Outcome.Ok);
  } else if (line.is('ERROR')) {
    conclude(Outcome.Error);
  } else if (line.take('+CME ERROR:')) {
    const code = line.number();
    conclude(code == ABSENT ? Outcome.Error : code);
  } else if (line.is('NO CARRIER') || line.is('BUSY') || line.is('NO ANSWER') || line.is('NO DIALTONE')) {
    if (isConnecting) conclude(Outcome.Error);
    callLists.noteRelease();
    // A call that still waits rings again. The next caller must not inherit the number of this one.
    ringing.clear();
  } else {
    return false;
  }
  return true;
}

/** `VGC <GCA>,<GId>,<ack>[,<priority>]`, or `VBC` likewise. */
function readGroupRing(service: i32): void {
  const area = line.number();
  const group = line.nextNumber();
  if (area == ABSENT || group == ABSENT) return;
  offered.setGroup(service, group, area, line.skipFields(2).number());
  calls.offerGroup();
}

function readRing(): void {
  if (line.takeWord('VGC')) {
    readGroupRing(GROUP_SERVICE);
  } else if (line.takeWord('VBC')) {
    readGroupRing(BROADCAST_SERVICE);
  } else if (line.takeWord(',')) {
    // Some modems leave the type out during a group call.
    offered.setOneToOne(line.number());
    calls.offerOneToOne();
  } else if (line.takeWord('VOICE')) {
    offered.setOneToOne(line.nextNumber());
    calls.offerOneToOne();
  }
}

/** The element may keep its identifier 7E and its length. Then come protocol 0, tag 5, a length and the digits. */
function readFunctional(): void {
  if (line.takeWord('7E') || line.take('7e')) line.hexPair();
  if (!line.take('0005')) return;
  line.swappedDigits(offered.number, line.hexPair());
  dropCountryCode(offered.number);
  dropNetworkPrefix(offered.number);
  caller.noteFunctional(offered.number);
}

function readSubscriber(): void {
  line.decode(4);
  line.digits(offered.number);
  dropNetworkPrefix(offered.number);
  caller.noteSubscriber(offered.number);
}

function readCaller(): bool {
  if (line.take('+CLIP:')) {
    readSubscriber();
  } else if (line.take('+CUUS1U:')) {
    const isSetUp = line.number() <= SETUP_MESSAGE;
    line.skipFields();
    if (isSetUp) readFunctional();
  } else if (line.take('+CCWA:')) {
    offered.setOneToOne(line.skipFields(CCWA_PRIORITY_FIELD).number());
    calls.offerOneToOne();
    line.rewind().take('+CCWA:');
    readSubscriber();
  } else {
    return false;
  }
  return true;
}

/** Anything else, such as an echo or a maker's own line, is ignored. An empty cab takes no call. */
function readLine(isCabOccupied: bool): void {
  if (readFinalResult()) return;
  if (line.take('+CREG:')) modem.readNetwork();
  else if (line.take('+CUSD:')) registrar.readAnswer();
  else if (line.take('+CEER:')) closingCause.read();
  else if (line.take('+CSCS:')) readCharacterSet();
  else if (line.take('+CPAS:')) callLists.readActivity();
  else if (line.take('+CLCC:')) callLists.readCall();
  else if (line.take('+CAULEV:')) talk.isChannelBusy = line.number() != 0;
  else if (line.is('RING')) modem.setUpAgain();
  else if (!isCabOccupied || readCaller()) return;
  else if (line.take('+CRING:')) readRing();
  else if (line.take('+CALCC:') && callLists.readGroup()) calls.offerGroup();
}

export function listenToModem(isCabOccupied: bool): void {
  let message = firstMessage(InputMessage.Modem);
  while (message != null) {
    for (let index = 0; index < message.lengthBytes; index++) {
      if (line.add(load<u8>(message.payload + <usize>index))) readLine(isCabOccupied);
    }
    message = nextMessage(message);
  }
  if (clock.nowMs >= command.deadlineMs) conclude(Outcome.TimeOut);
  coverage.watch(modem.hasFailed);
}

export function commandModem(): void {
  if (!modem.isFree || outputRoomBytes() < COMMAND_CAPACITY) return;
  const isComposed = modem.composeSetUp() || closingCause.compose() || calls.compose() || talk.compose() ||
    modem.composeWatch() || coverage.compose() || callLists.compose() || (coverage.hasNetwork && registrar.compose());
  if (isComposed) command.send();
}
