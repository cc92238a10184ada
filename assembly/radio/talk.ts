// Push-to-talk in a group call (RFI annex 3, III.4).
import { EventKind } from '../generated/events';
import { RadioReason } from '../generated/radio';
import { clock } from '../io/clock';
import { record } from '../io/events';
import { Command, Outcome, command } from './at-command';

const TONE_MS = 300;
const RETRY_MS = 500;

@unmanaged
export class Talk {
  private toneUntilMs: i64;
  private retryAtMs: i64;
  private isKeyDown: bool;
  /** Each press asks once: a key that is held does not get the channel when it becomes free. */
  private wantsChannel: bool;
  isTalking: bool;
  isChannelBusy: bool;

  get isToneOn(): bool {
    return clock.nowMs < this.toneUntilMs;
  }

  press(isInGroupCall: bool): void {
    if (!this.isKeyDown) this.wantsChannel = isInGroupCall && !this.isTalking;
    this.isKeyDown = true;
  }

  letGo(): void {
    this.isKeyDown = false;
    this.wantsChannel = false;
  }

  /** Whoever makes a call has the channel first. */
  beginCall(isOwn: bool): void {
    if (isOwn) this.grant();
  }

  endCall(): void {
    this.isTalking = false;
    this.isChannelBusy = false;
    this.wantsChannel = false;
  }

  private grant(): void {
    this.isTalking = true;
    if (this.isKeyDown) this.toneUntilMs = clock.nowMs + TONE_MS;
  }

  composeStop(): void {
    command.begin(Command.StopTalking, '+CAPTT=0');
  }

  compose(): bool {
    if (this.isTalking && !this.isKeyDown && clock.nowMs >= this.retryAtMs) this.composeStop();
    else if (this.wantsChannel) command.begin(Command.Talk, '+CAPTT=2');
    else return false;
    this.wantsChannel = false;
    return true;
  }

  conclude(purpose: Command, outcome: i32): void {
    if (purpose == Command.StopTalking) {
      // A refusal means that the modem does not hold the channel. After silence it may, and would block everyone.
      this.isTalking = this.isTalking && outcome == Outcome.TimeOut;
      this.retryAtMs = this.isTalking ? clock.nowMs + RETRY_MS : 0;
    } else if (outcome == Outcome.Ok) {
      this.grant();
    } else {
      record(EventKind.Radio, RadioReason.ChannelBusy);
    }
  }
}

export const talk = changetype<Talk>(memory.data(offsetof<Talk>(), 8));
