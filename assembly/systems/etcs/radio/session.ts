// One communication session with an RBC, over one modem: set-up, loss and termination (SUBSET-026 3.5).
import { EtcsReason, LinkState, RBC_CALL_BYTES, RbcCall } from '../../../generated/etcs';
import { EventKind } from '../../../generated/events';
import { OutputMessage } from '../../../generated/frames';
import { clock } from '../../../io/clock';
import { record } from '../../../io/events';
import { zero } from '../../../io/memory';
import { appendMessage, outputRoomBytes } from '../../../io/output';
import { NEVER_MS } from '../language/incoming';
import { quality } from './quality';

/** A.3.1 */
const ANSWER_MS = 15_000;
const REPEATS = 3;
const KEPT_MS = 300_000;
const CALL_MS = 45_000;
const REDIAL_MS = 2000;

export const enum Phase { Idle, Initiating, Established, Terminating }
export const enum Role { Supervising, Accepting, Former }
const enum Line { Down, Calling, Up }

/** Messages that wait to be sent, as bits in the order of sending. */
export const enum Due {
  Initiation = 1, Incompatible = 2, Established = 4, StartOfMission = 8, TrainData = 16, PositionReport = 32,
  ShuntingRequest = 64, AuthorityRequest = 128, EndOfMission = 256, Termination = 512,
}

export function sinceMs(thenMs: i64): i32 {
  return <i32>min<i64>(clock.nowMs - thenMs, i32.MAX_VALUE);
}

@unmanaged
export class Session {
  /** When the line last changed its state. */
  private lineMs: i64;
  /** When the message that waits for its answer was sent. */
  private askedMs: i64;
  private lostMs: i64;
  private interruptedMs: i64;
  private line: Line;
  private failedCalls: i32;
  private repeats: i32;
  private mustHangUp: bool;
  modem: i32;
  rbc: i32;
  numberHigh: u32;
  numberLow: u32;
  phase: Phase;
  role: Role;
  /** M_VERSION of the RBC. */
  version: i32;
  due: i32;
  /** T_TRAIN of the last message in each direction, and of the train data. */
  receivedStamp: u32;
  sentStamp: u32;
  trainDataStamp: u32;
  /** The edition of the train data that was last sent. */
  trainDataEdition: i32;
  hasReceived: bool;
  awaitsTrainDataAnswer: bool;

  powerOn(modem: i32): void {
    zero<Session>(this);
    this.modem = modem;
  }

  get isConnected(): bool {
    return this.line == Line.Up;
  }

  get isOpen(): bool {
    return this.phase == Phase.Initiating || this.phase == Phase.Established;
  }

  open(rbc: i32, numberHigh: u32, numberLow: u32, role: Role): void {
    this.close();
    this.rbc = rbc;
    this.numberHigh = numberHigh;
    this.numberLow = numberLow;
    this.role = role;
    this.phase = Phase.Initiating;
    this.lineMs = clock.nowMs - REDIAL_MS;
  }

  /** Ends the session without telling the RBC. */
  close(): void {
    if (this.phase >= Phase.Established) record(EventKind.Radio, EtcsReason.SessionEnded, this.rbc);
    const mustHangUp = this.mustHangUp || this.line != Line.Down;
    this.powerOn(this.modem);
    this.mustHangUp = mustHangUp;
    this.lostMs = this.interruptedMs = this.askedMs = NEVER_MS;
  }

  terminate(): void {
    if (this.phase == Phase.Terminating) return;
    if (this.phase != Phase.Established || !this.isConnected) return this.close();
    this.phase = Phase.Terminating;
    this.role = Role.Former;
    this.repeats = 0;
    this.ask(Due.Termination);
  }

  establish(version: i32): void {
    this.phase = Phase.Established;
    this.version = version;
    this.askedMs = NEVER_MS;
    this.due |= Due.Established;
    record(EventKind.Radio, EtcsReason.SessionEstablished, this.rbc);
  }

  private ask(due: Due): void {
    this.due |= due;
    this.askedMs = clock.nowMs;
  }

  private endInterruption(): void {
    if (this.interruptedMs != NEVER_MS) quality.noteInterruption(this.rbc, sinceMs(this.interruptedMs));
    this.interruptedMs = NEVER_MS;
  }

  private setLine(line: Line): void {
    this.line = line;
    this.lineMs = clock.nowMs;
  }

  private connect(): void {
    quality.noteSetUp(this.rbc, sinceMs(this.lineMs));
    this.setLine(Line.Up);
    this.lostMs = NEVER_MS;
    this.failedCalls = this.repeats = 0;
    if (this.phase == Phase.Initiating) this.ask(Due.Initiation);
    // CR 500: train data that were not acknowledged go again (3.18.3.4.2).
    else this.due |= Due.PositionReport | (this.awaitsTrainDataAnswer ? Due.TrainData : 0);
  }

  private failCall(): void {
    quality.noteFailedCall();
    if (this.failedCalls++ < REPEATS) record(EventKind.Fault, EtcsReason.CallFailed, this.rbc);
    this.setLine(Line.Down);
  }

  private lose(): void {
    record(EventKind.Fault, EtcsReason.ConnectionLost, this.rbc);
    quality.noteLoss(this.rbc);
    this.endInterruption();
    this.setLine(Line.Down);
    this.lostMs = clock.nowMs;
    this.askedMs = NEVER_MS;
    if (this.phase == Phase.Terminating) this.close();
  }

  noteLink(state: LinkState): void {
    if (this.line == Line.Calling && state == LinkState.Connected) this.connect();
    else if (this.line == Line.Calling && state == LinkState.Failed) this.failCall();
    else if (this.line != Line.Up) return;
    else if (state == LinkState.Lost) this.lose();
    else if (state == LinkState.Interrupted) this.interruptedMs = min(this.interruptedMs, clock.nowMs);
    else if (state == LinkState.Resumed) this.endInterruption();
  }

  private dial(connects: bool): bool {
    if (outputRoomBytes() < RBC_CALL_BYTES) return false;
    const call = changetype<RbcCall>(appendMessage(OutputMessage.RbcCall, this.modem, RBC_CALL_BYTES));
    call.rbc = this.rbc;
    store<u32>(call.numberAddress, this.numberHigh);
    store<u32>(call.numberAddress, this.numberLow, 4);
    call.connects = <i32>connects;
    return true;
  }

  /** The unit calls for as long as the session is wanted; one that was established is kept for five minutes. */
  update(): void {
    if (this.mustHangUp && this.dial(false)) this.mustHangUp = false;
    if (this.phase == Phase.Idle || this.mustHangUp) return;
    if (clock.nowMs - this.lostMs > KEPT_MS) return this.open(this.rbc, this.numberHigh, this.numberLow, this.role);
    if (this.line == Line.Down && sinceMs(this.lineMs) >= REDIAL_MS && this.dial(true)) {
      quality.noteCall();
      this.setLine(Line.Calling);
    } else if (this.line == Line.Calling && sinceMs(this.lineMs) > CALL_MS) {
      this.failCall();
      this.mustHangUp = true;
    } else if (clock.nowMs - this.askedMs > ANSWER_MS) {
      this.repeat();
    }
  }

  private repeat(): void {
    const isTerminating = this.phase == Phase.Terminating;
    if (this.repeats++ < REPEATS) this.ask(isTerminating ? Due.Termination : Due.Initiation);
    else if (isTerminating) this.close();
    else this.open(this.rbc, this.numberHigh, this.numberLow, this.role);
  }
}
