// Decodes the nine RSC codes from the pulse rates on the two carriers of the track current.
import { CODE_PULSE_BYTES, CodePulse, InputMessage } from '../../generated/frames';
import { RscCode } from '../../generated/italy';
import { clock } from '../../io/clock';
import { firstMessage, hasMessages, input, nextMessage } from '../../io/input';
import { zero } from '../../io/memory';

const MINUTE_US = 60_000_000;
/** Longer than the slowest rate's period with its tolerance. */
const SILENCE_US = 1_000_000;
/** The carriers settle one after the other at a change of code, so their combination must last this long. */
const STEADY_US = 1_000_000;
/** Pulses that make no code for this long are no code. */
const GARBLED_US = 6_000_000;
const UNSETTLED = -1;

function isNear(intervalUs: i32, rate: i32): bool {
  return abs(intervalUs - MINUTE_US / rate) <= MINUTE_US / rate / 10;
}

/** Pulses a minute, each within a tenth. */
function rateOf(intervalUs: i32): i32 {
  if (isNear(intervalUs, 75)) return 75;
  if (isNear(intervalUs, 120)) return 120;
  if (isNear(intervalUs, 180)) return 180;
  return isNear(intervalUs, 270) ? 270 : UNSETTLED;
}

@unmanaged
class Carrier {
  /** Of the last two intervals; 0 while silent, or `UNSETTLED`. */
  rate: i32;
  private lastRate: i32;
  private pulseUs: u32;

  pulse(timeUs: u32): void {
    const rate = this.rate == 0 ? UNSETTLED : rateOf(<i32>min<u32>(timeUs - this.pulseUs, SILENCE_US));
    this.rate = rate == this.lastRate ? rate : UNSETTLED;
    this.lastRate = rate;
    this.pulseUs = timeUs;
  }

  age(): void {
    if (input.timeUs - this.pulseUs > <u32>SILENCE_US) this.rate = 0;
  }
}

const base = changetype<Carrier>(memory.data(offsetof<Carrier>()));
const second = changetype<Carrier>(memory.data(offsetof<Carrier>()));

function readPulses(): void {
  for (let message = firstMessage(InputMessage.CodePulse); message != null; message = nextMessage(message!)) {
    if (message.lengthBytes < CODE_PULSE_BYTES || message.channel > 1) continue;
    (message.channel == 0 ? base : second).pulse(changetype<CodePulse>(message.payload).timeUs);
  }
}

/** An `RscCode`, or `UNSETTLED`. */
function codeOf(baseRate: i32, secondRate: i32): i32 {
  const stars = secondRate == 0 ? 0 : secondRate == 75 ? 1 : secondRate == 120 ? 2 : 3;
  if (baseRate == 270 && stars <= 2) return RscCode.Code270 + stars;
  if (baseRate == 180 && stars <= 1) return RscCode.Code180 + stars;
  if (baseRate == 120 && stars <= 2) return RscCode.Code120 + stars;
  if (baseRate == 75 && stars == 0) return RscCode.Code75;
  return baseRate == 0 && stars == 0 ? RscCode.Absent : UNSETTLED;
}

@unmanaged
class CodeDecoder {
  code: RscCode;
  private candidate: i32;
  private candidateUs: i32;
  private unconfirmedUs: i32;

  forget(): void {
    zero<CodeDecoder>(this);
    zero<Carrier>(base);
    zero<Carrier>(second);
  }

  update(): void {
    if (hasMessages()) readPulses();
    base.age();
    second.age();
    const candidate = codeOf(base.rate, second.rate);
    this.candidateUs = candidate == this.candidate ? min(this.candidateUs + clock.elapsedUs, STEADY_US) : 0;
    this.candidate = candidate;
    const isConfirmed = candidate != UNSETTLED && this.candidateUs == STEADY_US;
    this.unconfirmedUs = isConfirmed ? 0 : min(this.unconfirmedUs + clock.elapsedUs, GARBLED_US);
    if (isConfirmed) this.code = candidate;
    else if (this.unconfirmedUs == GARBLED_US) this.code = RscCode.Absent;
  }
}

export const decoder = changetype<CodeDecoder>(memory.data(offsetof<CodeDecoder>()));
