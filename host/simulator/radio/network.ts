// A simulated GSM-R network: group calls by area, and the register of functional numbers (RFI annex 3, II to IV).
import type { RadioOptions } from '../../railway/radio-keys.js';

/** What the driver must act on. The radio itself hears none of it. `emergency-closed` is said within that call. */
export type Words = 'emergency-ended' | 'emergency-closed' | 'stop' | 'written-order' | 'restart';

export interface Party {
  readonly isController: boolean;
  hear?(words: Words): void;
}

export class GroupCall {
  readonly members = new Set<Party>();
  /** Holds the one channel that all but the controllers share. */
  talker: Party | undefined;
  isOpen = true;

  constructor(readonly area: number, readonly group: number, readonly priority: number, readonly originator: Party) {}

  leave(party: Party): void {
    this.members.delete(party);
    this.releaseChannel(party);
  }

  requestChannel(party: Party): boolean {
    if (this.members.has(party)) this.talker ??= party;
    return this.talker === party;
  }

  releaseChannel(party: Party): void {
    if (this.talker === party) this.talker = undefined;
  }

  /** False if nobody can hear it. A controller needs no channel (III.4). */
  say(party: Party, words: Words): boolean {
    if (!this.members.has(party) || !(party.isController || this.talker === party)) return false;
    for (const member of this.members) if (member !== party) member.hear?.(words);
    return true;
  }
}

const UNKNOWN_NUMBER = '99';
const ERASED = '02';

export class Network {
  /** Those that are open. */
  calls: GroupCall[] = [];
  /** The subscriber number behind each functional number. */
  readonly holders = new Map<string, string>();
  /** Each is told of every call that is opened. */
  readonly consoles: ((call: GroupCall) => void)[] = [];

  constructor(readonly plan: RadioOptions) {}

  isEmergency(call: GroupCall): boolean {
    return call.group === this.plan.emergency_group;
  }

  find(area: number | undefined, group: number): GroupCall | undefined {
    return this.calls.find((call) => call.area === area && call.group === group);
  }

  /** Undefined if the area has that call already. Whoever opens a call speaks first. */
  open(area: number, group: number, priority: number, originator: Party): GroupCall | undefined {
    if (this.find(area, group)) return undefined;
    const call = new GroupCall(area, group, priority, originator);
    this.calls.push(call);
    if (!originator.isController) {
      call.members.add(originator);
      call.talker = originator;
    }
    for (const notify of this.consoles) notify(call);
    return call;
  }

  close(call: GroupCall): void {
    call.isOpen = false;
    call.members.clear();
    this.calls = this.calls.filter((other) => other !== call);
  }

  /** The answer to a follow-me request of 3GPP TS 23.094, or undefined if it is none. */
  followMe(subscriber: string, request: string): string | undefined {
    const [, operation, whole, displaced] = /^(\*\*|##|\*#)214\*(\d+)\*(?:88\*(\d+)|\*)\*#$/.exec(request) ?? [];
    const { country_code: country, outcomes } = this.plan;
    if (whole === undefined) return undefined;
    if (!whole.startsWith(country)) return UNKNOWN_NUMBER;
    const number = whole.slice(country.length);
    const holder = this.holders.get(number);
    const code = (outcome: number): string => String(outcome).padStart(2, '0');
    if (operation === '*#') return holder === undefined ? UNKNOWN_NUMBER : `${code(outcomes.holder)} ${holder}`;
    if (operation === '##') {
      if (holder !== (displaced ?? subscriber)) return UNKNOWN_NUMBER;
      this.holders.delete(number);
      return ERASED;
    }
    if ((holder ?? subscriber) !== subscriber) return code(outcomes.taken);
    this.holders.set(number, subscriber);
    return code(outcomes.registered);
  }
}
