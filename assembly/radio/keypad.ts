// The radio's keys. Those of a cab that is not occupied have no effect.
import { EventKind, Reason } from '../generated/events';
import { Cab, InputMessage } from '../generated/frames';
import { CallKind, DIGITS_BYTES, Digits, RadioKey, RadioReason } from '../generated/radio';
import { record } from '../io/events';
import { firstMessage, nextMessage } from '../io/input';
import { GROUP_SERVICE, current, next, offered } from './call';
import { calls } from './calls';
import { DigitString, isDigit } from './digits';
import { UNKNOWN_AREA, emergency } from './emergency';
import { dropNetworkPrefix } from './numbers';
import { isControllerOnLine, orders } from './orders';
import { registrar } from './registrar';
import { service } from './service';
import { settings } from './settings';
import { talk } from './talk';

export const entry = changetype<DigitString>(memory.data(DIGITS_BYTES));

function callGroup(group: i32): bool {
  offered.setGroup(GROUP_SERVICE, group, UNKNOWN_AREA, settings.trainGroupPriority);
  offered.isOwn = true;
  return calls.request(offered);
}

function callParty(number: Digits): bool {
  offered.setOneToOne(settings.callPriority);
  offered.isOwn = true;
  offered.hasFunctionalNumber = true;
  offered.number.set(number);
  dropNetworkPrefix(offered.number);
  return calls.request(offered);
}

/**
 * The radio cannot understand the controller, so the driver presses a key when told that the emergency is over. The key
 * is refused unless the controller is on the line and no emergency call goes on.
 */
function endEmergency(): bool {
  if (!isControllerOnLine() || current.kind == CallKind.Emergency ||
    (next.kind == CallKind.Emergency && !next.isRepeated)) {
    return false;
  }
  emergency.end();
  return true;
}

function unless(isAccepted: bool, refusal: RadioReason): i32 {
  return isAccepted ? Reason.None : refusal;
}

/** For the keys that act on the digits typed. Returns why the key is refused, if it is. */
function pressWithEntry(key: i32, isAtRest: bool): i32 {
  switch (key) {
    case RadioKey.Call: return unless(entry.isEmpty ? calls.answer() : callParty(entry), RadioReason.CallRefused);
    case RadioKey.Register: return unless(service.enter(entry, isAtRest), RadioReason.NumberRefused);
    case RadioKey.Order: return unless(orders.begin(entry, false, isAtRest), RadioReason.OrderRefused);
    case RadioKey.RestartOrder: return unless(orders.begin(entry, true, isAtRest), RadioReason.OrderRefused);
    case RadioKey.ControlNumber: return unless(orders.complete(entry), RadioReason.OrderRefused);
    default: return Reason.None;
  }
}

/** Returns why the key is refused, if it is. */
function press(key: i32, isAtRest: bool): i32 {
  switch (key) {
    case RadioKey.Emergency: calls.makeEmergencyCall(); break;
    case RadioKey.Group: return unless(callGroup(settings.trainGroup), RadioReason.CallRefused);
    case RadioKey.Controller: return unless(callParty(settings.controllerNumber), RadioReason.CallRefused);
    case RadioKey.HangUp: return unless(calls.hangUp(), RadioReason.CallRefused);
    case RadioKey.Talk: talk.press(current.isGroup); break;
    case RadioKey.Listen: talk.letGo(); break;
    case RadioKey.TakeOver: return unless(registrar.takeOver(), RadioReason.NumberRefused);
    case RadioKey.EndService: return unless(service.end(isAtRest), RadioReason.NumberRefused);
    case RadioKey.EmergencyEnded: return unless(endEmergency(), RadioReason.EmergencyNotEnded);
    case RadioKey.StopOrder: emergency.orderStop(); break;
    case RadioKey.ReadBack: return unless(orders.readBack(), RadioReason.OrderRefused);
    default: {
      const refusal = pressWithEntry(key, isAtRest);
      entry.clear();
      return refusal;
    }
  }
  return Reason.None;
}

function readKey(key: i32, isAtRest: bool): void {
  if (isDigit(key)) {
    entry.add(key);
    return;
  }
  const refusal = press(key, isAtRest);
  if (refusal != Reason.None) record(EventKind.OperatingError, refusal, key);
}

export function readKeypad(cab: Cab, isAtRest: bool): void {
  if (cab == Cab.None) {
    talk.letGo();
    return;
  }
  let message = firstMessage(InputMessage.RadioKeys);
  while (message != null) {
    const keyCount = message.channel == cab ? message.lengthBytes : 0;
    for (let index = 0; index < keyCount; index++) readKey(load<u8>(message.payload + <usize>index), isAtRest);
    message = nextMessage(message);
  }
}
