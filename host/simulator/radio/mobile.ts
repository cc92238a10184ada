// The train's mobile station in the simulated network: its calls, and the lines by which it reports them.
import { Dialects } from './dialect.js';
import type { GroupCall, Network, Party, Words } from './network.js';

export const SUBSCRIBER = '3138000456';
/** Makes a subscriber's number for each party that rings. */
const CALLERS_PREFIX = '3139';
/** Causes of 3GPP TS 24.008. */
const NORMAL_CLEARING = '16 normal call clearing';
const TEMPORARY_FAILURE = '41 temporary failure';
const RING_S = 3;
const ANSWERED_AFTER_S = 2;

export interface OneToOne {
  number: string;
  priority: number;
  isOwn: boolean;
  /** When it rings again, or when the other party answers. */
  dueS: number;
  isThrough: boolean;
}

/** A number as the network presents it: the digits of each pair are swapped, and F fills an odd length. */
function presented(number: string): string {
  const pairs = number.padEnd(number.length + (number.length % 2), 'F').replace(/(.)(.)/g, '$2$1');
  return `0005${(pairs.length / 2).toString(16).padStart(2, '0')}${pairs}`;
}

export class Mobile implements Party {
  readonly isController = false;
  /** Undefined without coverage. */
  area: number | undefined;
  group: GroupCall | undefined;
  /** The last group call that it joined by itself. Only its list tells the radio of that one. */
  unrung: GroupCall | undefined;
  call: OneToOne | undefined;
  incoming: OneToOne | undefined;
  cause = '0 no cause';
  /** Every group call that it has rung for or made. */
  readonly known = new Set<GroupCall>();
  /** The network offers no group calls, as a public one does. */
  isRoaming = false;
  readonly dialects: Dialects;
  hear: (words: Words) => void = () => undefined;
  private readonly announced = new Set<GroupCall>();
  private isChannelBusy = false;
  private ringsGroupsAtS = 0;

  /** `report` sends an unsolicited line if the named setting is on. */
  constructor(readonly network: Network, private readonly report: (line: string, setting?: string) => void) {
    this.dialects = new Dialects(network.plan.modem_dialects ?? []);
  }

  get isIdle(): boolean {
    return !this.group && !this.call;
  }

  join(call: GroupCall): void {
    this.group = call;
    call.members.add(this);
    this.announced.add(call);
    this.known.add(call);
    this.isChannelBusy = false;
  }

  leaveGroup(): void {
    this.group?.leave(this);
    this.group = undefined;
  }

  dial(number: string, priority: number, nowS: number): void {
    this.call = { number, priority, isOwn: true, dueS: nowS + ANSWERED_AFTER_S, isThrough: false };
  }

  ring(number: string, priority: number): void {
    if (this.area === undefined) return;
    this.incoming = { number, priority, isOwn: false, dueS: 0, isThrough: false };
    const content = presented(this.dialects.has('country-code') ? this.network.plan.country_code + number : number);
    const head = this.dialects.has('whole-element') ? `7E${(content.length / 2).toString(16).padStart(2, '0')}` : '';
    this.report(`+CUUS1U: 1,"${head}${content}"`, 'CUUS1');
  }

  answer(): void {
    this.call = this.incoming && { ...this.incoming, isThrough: true };
    this.incoming = undefined;
  }

  hangUp(): void {
    this.call = undefined;
    this.cause = NORMAL_CLEARING;
  }

  private lose(cause: string): void {
    if (cause === NORMAL_CLEARING || !this.dialects.has('stale-cause')) this.cause = cause;
    this.report('NO CARRIER');
  }

  /** The other party hangs up. */
  endCall(cause = NORMAL_CLEARING): void {
    if (this.call ?? this.incoming) this.lose(cause);
    if (this.call) this.call = undefined;
    else this.incoming = undefined;
  }

  moveTo(area: number | undefined): void {
    if (area === this.area) return;
    const hadCoverage = this.area !== undefined;
    this.area = area;
    this.announced.clear();
    if (this.group) this.lose(TEMPORARY_FAILURE);
    this.leaveGroup();
    while (area === undefined && (this.call ?? this.incoming)) this.endCall(TEMPORARY_FAILURE);
    if (hadCoverage !== (area !== undefined)) this.report(`+CREG: ${this.networkStatus}`, 'CREG');
  }

  roam(isRoaming: boolean): void {
    if (isRoaming === this.isRoaming) return;
    this.isRoaming = isRoaming;
    this.announced.clear();
    if (this.group) this.lose(TEMPORARY_FAILURE);
    this.leaveGroup();
    this.report(`+CREG: ${this.networkStatus}`, 'CREG');
  }

  /** Searching, roaming, or at home. */
  get networkStatus(): number {
    if (this.area === undefined) return 2;
    return this.isRoaming ? 5 : 1;
  }

  private joinsByItself(call: GroupCall): boolean {
    const { dialects } = this;
    return dialects.has('joins-by-itself') && !dialects.lacks('+CALCC') && this.isIdle &&
      this.network.isEmergency(call);
  }

  private joinWithoutRinging(call: GroupCall): void {
    this.join(call);
    this.unrung = call;
  }

  private followGroups(): void {
    if (this.group?.isOpen === false) {
      this.leaveGroup();
      this.lose(NORMAL_CLEARING);
    }
    for (const call of this.network.calls) {
      if (call.area !== this.area || this.isRoaming || call === this.group || this.announced.has(call)) continue;
      this.announced.add(call);
      this.known.add(call);
      if (this.joinsByItself(call)) this.joinWithoutRinging(call);
      else this.report(`+CRING: VGC ${String(call.area).padStart(5, '0')},${call.group},0,${call.priority}`, 'CRC');
    }
    const isBusy = this.group?.talker !== undefined;
    if (this.group && isBusy !== this.isChannelBusy) this.report(`+CAULEV: ${Number(isBusy)}`, 'CAULEV');
    this.isChannelBusy = isBusy;
  }

  update(nowS: number): void {
    // A modem that cannot list its calls goes on ringing for them.
    if (this.dialects.lacks('+CALCC') && nowS >= this.ringsGroupsAtS) {
      this.ringsGroupsAtS = nowS + RING_S;
      this.announced.clear();
    }
    this.followGroups();
    if (this.call && nowS >= this.call.dueS) this.call.isThrough = true;
    const { incoming } = this;
    if (!incoming || nowS < incoming.dueS) return;
    incoming.dueS = nowS + RING_S;
    const subscriber = `${CALLERS_PREFIX}${incoming.number.slice(-10)}`;
    if (this.call) {
      this.report(`+CCWA: "${subscriber}",129,1,,,,,${incoming.priority}`, 'CCWA');
    } else {
      const type = this.group && this.dialects.has('bare-ring') ? '' : 'VOICE';
      this.report(`+CRING: ${type},${incoming.priority}`, 'CRC');
      this.report(`+CLIP: "${subscriber}",129${this.dialects.name(',,')}`, 'CLIP');
    }
  }
}
