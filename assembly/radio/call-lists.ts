// Asks the modem again and again which calls there are. So if the line that announces an emergency call is lost, the
// call is still found within seconds.
import { CallKind, RadioReason } from '../generated/radio';
import { clock } from '../io/clock';
import { Command, Outcome, command } from './at-command';
import { ABSENT, line } from './at-line';
import { current, left, offered } from './call';
import { calls } from './calls';
import { UNKNOWN_AREA, emergency } from './emergency';
import { settings } from './settings';

const GROUPS_MS = 2000;
const CALLS_MS = 1000;
const NEVER_MS = i64.MAX_VALUE;
/** The state of a call in `+CLCC` and `+CALCC`. */
const ACTIVE = 0;
const ALERTING = 3;

@unmanaged
export class CallLists {
  private groupsAtMs: i64;
  private callsAtMs: i64;
  /** Of the emergency call that has just ended. */
  private endedArea: u32;
  private isCurrentListed: bool;
  private isLeftListed: bool;
  /** Without `NO CARRIER`, the cause that the modem gives may be that of an earlier call. */
  private wasReleased: bool;
  private mustAskCause: bool;

  askNow(): void {
    this.groupsAtMs = 0;
    this.callsAtMs = 0;
  }

  /** `NO CARRIER` does not say which call it means. */
  noteRelease(): void {
    this.wasReleased = current.exists;
    this.askNow();
  }

  /** Asks why the emergency call ended. This must go out first: the modem keeps only the cause of its latest call. */
  composeCause(): bool {
    if (!this.mustAskCause) return false;
    this.mustAskCause = false;
    command.begin(Command.AskCause, '+CEER');
    return true;
  }

  compose(): bool {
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

  /** Only the cause tells whether the controller closed the call or the train left its area (RFI annex 3, III.6). */
  readCause(): void {
    const isClosed = settings.closedCause != 0 && line.findNumber() == settings.closedCause;
    if (isClosed && command.pending == Command.AskCause) emergency.noteClosed(this.endedArea);
  }

  conclude(purpose: Command, outcome: i32): void {
    // A list that lacks a line does not show that a call has ended.
    if (outcome != Outcome.Ok || line.wasDropped) return;
    const listsGroups = purpose == Command.ListGroups;
    if (listsGroups && !this.isLeftListed) left.clear();
    if (!listsGroups && current.kind != CallKind.OneToOne && this.callsAtMs != 0) this.callsAtMs = NEVER_MS;
    if (current.exists && current.isGroup != listsGroups) return;
    if (!this.isCurrentListed) {
      this.mustAskCause = current.kind == CallKind.Emergency && this.wasReleased;
      this.endedArea = current.area;
      calls.end(RadioReason.CallEnded);
    }
    // A `NO CARRIER` that came during this list is kept until the next list, which will show its effect.
    if (!this.isCurrentListed || this.groupsAtMs != 0) this.wasReleased = false;
  }
}

export const callLists = changetype<CallLists>(memory.data(offsetof<CallLists>(), 8));
