// Push-to-talk in a group call (RFI annex 3, III.4).
import { EventKind } from '../generated/events';
import { RadioReason } from '../generated/radio';
import { clock } from '../io/clock';
import { record } from '../io/events';
import { Command, Outcome, command } from './at-command';

const TONE_MS = 300;
const RETRY_MS = 500;
/** Whoever makes a call speaks first, and has this long to press the key. */
const FIRST_WORD_MS = 10_000;

@unmanaged
export class Talk {
  private toneUntilMs: i64;
  /** The channel is not given up before this time. */
  private keptUntilMs: i64;
  private isKeyDown: bool;
  /** Each press asks once: a key that is held does not get the channel when it becomes free. */
  private wantsChannel: bool;
  isTalking: bool;
  isChannelBusy: bool;

  get isToneOn(): bool {
    return clock.nowMs < this.toneUntilMs;
  }

  press(isInGroupCall: bool): void {
    if (this.isKeyDown) return;
    this.isKeyDown = true;
    this.wantsChannel = isInGroupCall && !this.isTalking;
    if (this.isTalking) this.grant();
  }

  letGo(): void {
    this.isKeyDown = false;
    this.wantsChannel = false;
  }

  beginCall(isOwn: bool): void {
    if (!isOwn) return;
    this.keptUntilMs = clock.nowMs + FIRST_WORD_MS;
    this.grant();
  }

  endCall(): void {
    this.isTalking = false;
    this.keptUntilMs = 0;
    this.isChannelBusy = false;
    this.wantsChannel = false;
  }

  private grant(): void {
    this.isTalking = true;
    if (!this.isKeyDown) return;
    this.toneUntilMs = clock.nowMs + TONE_MS;
    this.keptUntilMs = 0;
  }

  composeStop(): void {
    command.begin(Command.StopTalking, '+CAPTT=0');
  }

  compose(): bool {
    if (this.isTalking && !this.isKeyDown && clock.nowMs >= this.keptUntilMs) this.composeStop();
    else if (this.wantsChannel) command.begin(Command.Talk, '+CAPTT=2');
    else return false;
    this.wantsChannel = false;
    return true;
  }

  conclude(purpose: Command, outcome: i32): void {
    if (purpose == Command.StopTalking) {
      // A refusal means that the modem does not hold the channel. After silence it may, and would block everyone.
      this.isTalking = this.isTalking && outcome == Outcome.TimeOut;
      this.keptUntilMs = this.isTalking ? clock.nowMs + RETRY_MS : 0;
    } else if (outcome == Outcome.Ok) {
      this.grant();
    } else {
      record(EventKind.Radio, RadioReason.ChannelBusy);
    }
  }
}

export const talk = changetype<Talk>(memory.data(offsetof<Talk>(), 8));
