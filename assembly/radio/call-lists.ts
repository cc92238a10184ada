// Asks the modem again and again which calls there are. So if the line that announces an emergency call is lost, the
// call is still found within seconds.
import { CallKind, RadioReason } from '../generated/radio';
import { clock } from '../io/clock';
import { Command, Outcome, command } from './at-command';
import { ABSENT, line } from './at-line';
import { current, left, offered, ringing } from './call';
import { calls } from './calls';
import { closingCause } from './closing-cause';
import { coverage } from './coverage';
import { UNKNOWN_AREA, emergency } from './emergency';

const GROUPS_MS = 2000;
const CALLS_MS = 1000;
const NEVER_MS = i64.MAX_VALUE;
/** The state of a call in `+CLCC` and `+CALCC`. */
const ACTIVE = 0;
const ALERTING = 3;
/** In `+CPAS`. */
const READY = 0;
const RINGING = 3;
const IN_CALL = 4;

@unmanaged
export class CallLists {
  private groupsAtMs: i64;
  private callsAtMs: i64;
  private isCurrentListed: bool;
  private isLeftListed: bool;
  /** Without `NO CARRIER`, the cause that the modem gives may be that of an earlier call. */
  private wasReleased: bool;
  private mustAskActivity: bool;
  /** The driver had made his emergency call before this list was asked for. */
  private wasCalling: bool;

  askNow(): void {
    this.groupsAtMs = 0;
    this.callsAtMs = 0;
  }

  /** `NO CARRIER` does not say which call it means. Without a list it is taken for the one that rings, if any does. */
  noteRelease(): void {
    this.wasReleased = current.exists;
    if (current.exists && calls.isCurrentUnlisted && !ringing.exists) this.noteEnded();
    this.askNow();
  }

  private noteEnded(): void {
    if (current.kind == CallKind.Emergency && this.wasReleased) closingCause.askAfterCall(current.area);
    this.wasReleased = false;
    calls.end(RadioReason.CallEnded);
  }

  /** `+CPAS: <pas>`, which stands in for a list that the modem refuses. */
  readActivity(): void {
    const activity = line.number();
    if (activity == READY ? current.exists : activity == RINGING && current.kind == CallKind.OneToOne) this.noteEnded();
    // A call from before the power-on. A group call is announced again once it has been left.
    else if (activity == IN_CALL && !current.exists) calls.freeModem();
  }

  compose(): bool {
    if (this.mustAskActivity) {
      this.mustAskActivity = false;
      command.begin(Command.AskActivity, '+CPAS');
      return true;
    }
    if (clock.nowMs >= this.groupsAtMs) {
      this.groupsAtMs = clock.nowMs + GROUPS_MS;
      command.begin(Command.ListGroups, '+CALCC=0');
    } else if (clock.nowMs >= this.callsAtMs) {
      this.callsAtMs = clock.nowMs + CALLS_MS;
      command.begin(Command.ListCalls, '+CLCC');
    } else {
      return false;
    }
    this.isCurrentListed = false;
    this.isLeftListed = false;
    this.wasCalling = emergency.isCalling;
    line.wasDropped = false;
    return true;
  }

  /** `+CALCC: <GId>,<GCA>,<service>,<stat>,<dir>,<ack>[,<priority>]`. False if it holds no call. */
  readGroup(): bool {
    const group = line.number();
    const area = line.nextNumber();
    const service = line.nextNumber();
    const state = line.nextNumber();
    if (group == ABSENT || area == ABSENT || service == ABSENT) return false;
    offered.setGroup(service, group, area, line.skipFields(3).number());
    if (state == ACTIVE && current.area == UNKNOWN_AREA && current.group == group) current.area = area;
    if (state == ACTIVE && offered.isSameGroup(current)) this.isCurrentListed = true;
    if (offered.isSameGroup(left) || (left.area == UNKNOWN_AREA && left.group == group)) {
      left.area = area;
      this.isLeftListed = true;
    }
    // A call that the modem is in without the radio knowing, as after a lost answer or a restart of the unit.
    if (state == ACTIVE && !current.exists) {
      calls.adopt();
      this.isCurrentListed = true;
    }
    return true;
  }

  /** `+CLCC: <id>,<dir>,<stat>,...`; the states after `ALERTING` are those of calls that ring. */
  readCall(): void {
    const state = line.skipFields(2).number();
    if (state == ABSENT || state > ALERTING || current.isGroup) return;
    if (!current.exists) {
      offered.setOneToOne(ABSENT);
      calls.adopt();
    }
    this.isCurrentListed = true;
    if (state == ACTIVE && !current.isThrough) calls.connect();
  }

  conclude(purpose: Command, outcome: i32): void {
    const listsGroups = purpose == Command.ListGroups;
    if (listsGroups) coverage.conclude(purpose, outcome);
    // A list that lacks a line does not show that a call has ended.
    if (outcome == Outcome.TimeOut || line.wasDropped) return;
    const isRefused = outcome != Outcome.Ok;
    if (listsGroups && isRefused && !calls.lacksGroupList) this.mustAskActivity = true;
    if (listsGroups) calls.lacksGroupList = isRefused;
    else calls.lacksCallList = isRefused;
    if (listsGroups && !isRefused && !this.isLeftListed) left.clear();
    if (!listsGroups && current.kind != CallKind.OneToOne && this.callsAtMs != 0) this.callsAtMs = NEVER_MS;
    if (!current.exists || current.isGroup != listsGroups) return;
    if (this.isCurrentListed && this.wasCalling && current.kind == CallKind.Emergency) emergency.noteThrough();
    if (isRefused) {
      this.mustAskActivity = true;
    } else if (!this.isCurrentListed) {
      this.noteEnded();
    } else if (this.wasReleased && this.groupsAtMs != 0) {
      // It was another call's. A `NO CARRIER` that came during this list is kept until the next, which will show it.
      this.wasReleased = false;
      if (current.kind == CallKind.Emergency) closingCause.askDuringCall();
    }
  }
}

export const callLists = changetype<CallLists>(memory.data(offsetof<CallLists>(), 8));
