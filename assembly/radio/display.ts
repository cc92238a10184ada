// The radio's panel and sounds.
import { OutputMessage, Sound } from '../generated/frames';
import { CallKind, RADIO_DISPLAY_BYTES, RadioDisplay, RadioLamp } from '../generated/radio';
import { appendMessage, output, outputRoomBytes } from '../io/output';
import { current, next, ringing } from './call';
import { calls } from './calls';
import { coverage } from './coverage';
import { DigitString } from './digits';
import { UNKNOWN_AREA, emergency } from './emergency';
import { entry } from './keypad';
import { modem } from './modem';
import { orders } from './orders';
import { registrar } from './registrar';
import { ownNumber } from './service';
import { talk } from './talk';

const DRAFT = memory.data(RADIO_DISPLAY_BYTES, 4);
const SENT = memory.data(RADIO_DISPLAY_BYTES, 4);

/** Gives the display that was last sent an impossible content, so that the next one differs and is sent. */
export function forgetDisplay(): void {
  memory.fill(SENT, 0xff, RADIO_DISPLAY_BYTES);
}

function lamps(): i32 {
  let lit = 0;
  if (coverage.hasNetwork && !coverage.isDenied) lit |= RadioLamp.Network;
  if (modem.hasFailed || coverage.isDenied) lit |= RadioLamp.ModemFault;
  if (coverage.isUseless) lit |= RadioLamp.NoEmergencyCalls;
  if (ringing.exists) lit |= RadioLamp.Ringing;
  if (next.isOwn || emergency.isCalling || (current.exists && !current.isThrough)) lit |= RadioLamp.Calling;
  if (current.isGroup) lit |= RadioLamp.Loudspeaker;
  if (talk.isTalking) lit |= RadioLamp.Talking;
  else if (current.isGroup && !talk.isChannelBusy) lit |= RadioLamp.ChannelFree;
  return lit;
}

function draft(display: RadioDisplay): void {
  display.lamps = lamps();
  display.registration = registrar.state;
  display.call = current.kind;
  display.priority = current.priority;
  display.order = orders.step;
  display.limitKmh = emergency.limitKmh;
  display.area = current.area == UNKNOWN_AREA ? 0 : current.area;
  DigitString.of(display.ownNumber).set(ownNumber);
  // A group call names nobody (RFI annex 3, III.2).
  DigitString.of(display.otherNumber).set(current.exists ? current.number : ringing.number);
  DigitString.of(display.entry).set(entry);
}

function hasChanged(): bool {
  for (let offset: usize = 0; offset < <usize>RADIO_DISPLAY_BYTES; offset += 4) {
    if (load<u32>(DRAFT + offset) != load<u32>(SENT + offset)) return true;
  }
  return false;
}

export function showRadio(): void {
  if (calls.isAlarming) output.sounds |= Sound.EmergencyCall;
  if (ringing.exists && current.kind != CallKind.Emergency) output.sounds |= Sound.RadioRing;
  if (talk.isToneOn) output.sounds |= Sound.TalkPermitted;
  draft(changetype<RadioDisplay>(DRAFT));
  if (!hasChanged() || outputRoomBytes() < RADIO_DISPLAY_BYTES) return;
  memory.copy(SENT, DRAFT, RADIO_DISPLAY_BYTES);
  memory.copy(appendMessage(OutputMessage.RadioDisplay, 0, RADIO_DISPLAY_BYTES), DRAFT, RADIO_DISPLAY_BYTES);
}
