// Decides which call the radio is in, and gives the commands that get it there (RFI annex 3, II.5, III.1 and IV.1).
import { EventKind } from '../generated/events';
import { CallKind, RadioReason } from '../generated/radio';
import { clock } from '../io/clock';
import { record } from '../io/events';
import { zero } from '../io/memory';
import { Command, Outcome, command } from './at-command';
import { CALL_BYTES, Call, GROUP_SERVICE, current, left, next, offered, ringing } from './call';
import { caller } from './caller';
import { closingCause } from './closing-cause';
import { coverage } from './coverage';
import { UNKNOWN_AREA, emergency } from './emergency';
import { orders } from './orders';
import { settings } from './settings';
import { talk } from './talk';

const RETRY_MS = 1000;
const ALARM_MS = 5000;
/** The modem repeats its ring more often than this. */
const RING_MS = 8000;
/** `+CME ERROR`: there is such a group call already. */
const CALL_EXISTS = 156;
const NOT_NOW = 162;

/** The steps that free a modem from a call of any kind, from the last to the first. */
const enum Clearing { Done, HangUp, LeaveGroup, StopTalking }

/** The call that the pending command is about. `next` may be replaced by a more urgent one meanwhile. */
const attempt = changetype<Call>(memory.data(CALL_BYTES, 4));

@unmanaged
export class Calls {
  private retryAtMs: i64;
  private redialsAtMs: i64;
  private ringsUntilMs: i64;
  private alarmUntilMs: i64;
  private wantsRelease: bool;
  private wantsReject: bool;
  private hasEmergencyFailed: bool;
  /** Without the lists, a call that the radio does not know of may be what keeps another out. */
  private clearing: Clearing;
  private wasCleared: bool;
  /** The modem refuses `+CALCC` or `+CLCC`, which are optional, so only its own reports tell of those calls. */
  lacksGroupList: bool;
  lacksCallList: bool;

  forget(): void {
    zero<Calls>(this);
    current.clear();
    next.clear();
    ringing.clear();
    left.clear();
    caller.forget();
  }

  get isAlarming(): bool {
    return clock.nowMs < this.alarmUntilMs;
  }

  get isCurrentUnlisted(): bool {
    return current.isGroup ? this.lacksGroupList : this.lacksCallList;
  }

  /** Makes it the next call if it outranks all others. An emergency call that keeps failing locks out no other. */
  request(call: Call): bool {
    if (!(call.outranks(next) || next.isRepeated) || !(this.wantsRelease || call.outranks(current))) return false;
    next.set(call);
    this.retryAtMs = 0;
    return true;
  }

  /** An earlier emergency call may just have been closed, so it counts only once a list has shown it again. */
  makeEmergencyCall(): void {
    emergency.noteOwnCall();
    if (current.kind == CallKind.Emergency && this.lacksGroupList) this.end(RadioReason.CallEnded);
    this.hasEmergencyFailed = false;
    this.redialsAtMs = 0;
  }

  /** III.6: it is tried until it gets through or the controller ends the emergency, but not over a call with him. */
  private pursueEmergencyCall(): void {
    if (!emergency.isCalling) {
      if (next.isRepeated) next.clear();
      return;
    }
    const isWithController = this.hasEmergencyFailed && (current.isWithController || next.isWithController);
    if (clock.nowMs < this.redialsAtMs || isWithController) return;
    offered.setGroup(GROUP_SERVICE, settings.emergencyGroup, UNKNOWN_AREA, 0);
    offered.isOwn = true;
    offered.isRepeated = this.hasEmergencyFailed;
    if (next.kind != CallKind.Emergency) this.request(offered);
  }

  /** Group calls are answered automatically. */
  offerGroup(): void {
    if (offered.kind == CallKind.Emergency) emergency.note(offered.area);
    if (offered.isSameGroup(current) || offered.isSameGroup(left)) return;
    // The call that the driver is trying to make is there already.
    if (next.isOwn && next.isGroup && next.group == offered.group) next.clear();
    if (this.request(offered) && offered.kind == CallKind.Emergency) this.alarmUntilMs = clock.nowMs + ALARM_MS;
  }

  /** A call from one party is answered without the driver only in place of a call that it outranks. */
  offerOneToOne(): void {
    this.ringsUntilMs = clock.nowMs + RING_MS;
    offered.nameAs(ringing);
    ringing.set(offered);
    caller.noteRing();
    if (current.exists) this.request(ringing);
  }

  answer(): bool {
    return ringing.exists && this.request(ringing);
  }

  /** False if there is nothing to end. Only the controller ends an emergency call (III.6). */
  hangUp(): bool {
    if (next.isOwn && next.kind != CallKind.Emergency) next.clear();
    else if (current.kind == CallKind.Emergency) return false;
    else if (current.exists) this.wantsRelease = true;
    else if (ringing.exists) this.wantsReject = true;
    else return false;
    if (this.wantsRelease && current.isGroup) left.set(current);
    return true;
  }

  end(reason: RadioReason): void {
    if (current.exists) record(EventKind.Radio, reason);
    current.clear();
    talk.endCall();
    orders.abandon();
    this.wantsRelease = false;
  }

  private composeNext(): void {
    attempt.set(next);
    if (!next.isOwn && next.isGroup) {
      command.begin(Command.Accept, '+CAJOIN=').number(next.service).text(',').number(next.group).text(',')
        .number(<i32>next.area, 5);
    } else if (!next.isOwn) {
      command.begin(Command.Accept, current.exists ? '+CHLD=1' : 'A');
    } else {
      command.begin(Command.Dial, next.isGroup ? 'D*17*75' : 'D*75').number(next.priority).text('#');
      if (next.isGroup) command.number(next.group);
      else command.digits(next.number);
      command.text(';');
    }
  }

  private composeRelease(): void {
    // A group call can be left only by a listener.
    if (talk.isTalking) talk.composeStop();
    else command.begin(Command.Release, current.isGroup ? '+CAHLD' : '+CHUP');
  }

  freeModem(): void {
    this.clearing = Clearing.StopTalking;
  }

  private composeClearing(): void {
    const step = this.clearing--;
    if (step == Clearing.StopTalking) command.begin(Command.Leave, '+CAPTT=0');
    else command.begin(Command.Leave, step == Clearing.LeaveGroup ? '+CAHLD' : '+CHUP');
  }

  compose(): bool {
    if (ringing.exists && clock.nowMs >= this.ringsUntilMs) ringing.clear();
    this.pursueEmergencyCall();
    if (clock.nowMs < this.retryAtMs) return false;
    if (this.clearing != Clearing.Done) {
      this.composeClearing();
      return true;
    }
    // One command ends a call with one party and takes the one that waits.
    const swaps = current.kind == CallKind.OneToOne && next.kind == CallKind.OneToOne && !next.isOwn;
    if (current.exists && !swaps && (next.exists || this.wantsRelease)) this.composeRelease();
    else if (next.exists) this.composeNext();
    else if (this.wantsReject) command.begin(Command.Reject, '+CHLD=0');
    else return false;
    return true;
  }

  private begin(): void {
    this.end(RadioReason.CallPreEmpted);
    current.set(attempt);
    if (attempt.kind == CallKind.Emergency) {
      emergency.noteThrough();
      closingCause.askDuringCall();
    }
    if (attempt.isGroup) {
      talk.beginCall(attempt.isOwn);
      const reason = attempt.kind == CallKind.Emergency ? RadioReason.EmergencyCallJoined : RadioReason.GroupCallJoined;
      record(EventKind.Radio, reason, max(<i32>attempt.area, 0));
    } else if (!attempt.isOwn) {
      // The caller's number may have come only after the ring that was acted on.
      current.nameAs(ringing);
      ringing.clear();
      this.connect();
    } else if (this.lacksCallList) {
      this.connect();
    }
  }

  /** The modem is in the offered call already. */
  adopt(): void {
    attempt.set(offered);
    if (offered.kind == CallKind.Emergency && !emergency.isCalling) this.alarmUntilMs = clock.nowMs + ALARM_MS;
    if (next.isGroup && next.group == offered.group) next.clear();
    this.begin();
  }

  connect(): void {
    current.isThrough = true;
    record(EventKind.Radio, RadioReason.CallBegan, current.priority);
  }

  private noteEmergencyFailed(outcome: i32): void {
    this.hasEmergencyFailed = true;
    this.redialsAtMs = clock.nowMs + RETRY_MS;
    if (!this.lacksGroupList || !attempt.isOwn) return;
    // A modem that gives no code may be in a group call too. Hanging up would cut off a controller who rings.
    if (outcome != CALL_EXISTS && !ringing.exists) this.freeModem();
    if (outcome != CALL_EXISTS || emergency.area == UNKNOWN_AREA) return;
    offered.setGroup(GROUP_SERVICE, settings.emergencyGroup, emergency.area, 0);
    this.request(offered);
  }

  private concludeAttempt(purpose: Command, outcome: i32): void {
    const isEmergency = attempt.kind == CallKind.Emergency;
    if (isEmergency) coverage.conclude(purpose, outcome);
    this.wasCleared = outcome == NOT_NOW && !this.wasCleared && (this.lacksGroupList || this.lacksCallList);
    if (this.wasCleared) return this.freeModem();
    // The driver has hung up while it was being dialled.
    const isUnwanted = !next.exists && !isEmergency;
    const isSuperseded = (next.exists && next.outranks(attempt)) ||
      (isEmergency && outcome != Outcome.Ok && !next.isGroup);
    if (!isSuperseded) next.clear();
    if (outcome == Outcome.Ok) {
      this.begin();
      this.wantsRelease = isUnwanted;
      return;
    }
    // Others' group calls are offered again by the list.
    if (outcome != CALL_EXISTS && !attempt.isRepeated) record(EventKind.Radio, RadioReason.CallFailed, max(outcome, 0));
    if (isEmergency && emergency.isCalling) this.noteEmergencyFailed(outcome);
  }

  conclude(purpose: Command, outcome: i32): void {
    if (purpose == Command.Dial || purpose == Command.Accept) {
      this.concludeAttempt(purpose, outcome);
    } else if (purpose == Command.Reject) {
      this.wantsReject = false;
      ringing.clear();
    } else if (outcome != Outcome.Ok && (outcome == Outcome.TimeOut || !this.isCurrentUnlisted)) {
      this.retryAtMs = clock.nowMs + RETRY_MS;
    } else if (purpose == Command.Release) {
      this.end(next.exists && !this.wantsRelease ? RadioReason.CallPreEmpted : RadioReason.CallEnded);
    }
  }
}

export const calls = changetype<Calls>(memory.data(offsetof<Calls>(), 8));
