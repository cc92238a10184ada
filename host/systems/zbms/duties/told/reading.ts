// What a balise group said to the train, read from the bits that reached its antenna (docs/packet-44.md).
import type { GroupPassage } from '../../../../judge/passages.js';
import type { Witness } from '../../../../judge/witness.js';
import type { Fields } from '../../../../protocol/telegram/layout.js';
import type { Packet } from '../../../../protocol/telegram/packet.js';
import { PAYLOAD_TYPES, ZBMS_USER } from '../../model/packet44.js';

export const ASPECT = { stop: 1, proceed: 2, warning: 3 };
export const FAULT_TELEGRAM = 254;
/** 18.5.2 lets the unit refuse such a group. Whether it then brakes is the business of the duty `linking`. */
const REFUSALS = ['group-outside-window', 'group-unexpected', 'group-wrong-direction'];

/** The packets of one group or loop for one direction. */
export class Said {
  private readonly own: readonly Packet[];

  constructor(readonly packets: readonly Packet[]) {
    this.own = packets.filter(({ NID_PACKET, NID_XUSER }) => NID_PACKET === 44 && NID_XUSER === ZBMS_USER);
  }

  /** NaN if it is absent. Of several packets 44, one gives the value and the others leave it at zero. */
  number(name: string): number {
    const giving = this.own.filter((packet) => name in packet);
    return Number((giving.find((packet) => packet[name]) ?? giving[0])?.[name]);
  }

  kmh(name: string): number {
    return this.number(name) / 2;
  }

  list(name: string): readonly Fields[] {
    return this.own.map((packet) => packet[name]).filter((rows) => typeof rows === 'object').flat();
  }

  is(type: keyof typeof PAYLOAD_TYPES): boolean {
    return this.number('M_TYPE') === PAYLOAD_TYPES[type];
  }

  /** 13.2: a signal that is dark sends the fault telegram, and counts as one at stop. */
  get isStop(): boolean {
    const isFaulty = this.own.length > 0 && this.packets.some(({ NID_PACKET }) => NID_PACKET === FAULT_TELEGRAM);
    return isFaulty || this.number('M_ASPECT') === ASPECT.stop;
  }

  get hasAuthority(): boolean {
    return this.number('Q_AUTHORITY') === 1;
  }
}

export class Reading extends Said {
  /** The unit must use it: it has read it whole, where the group should lie. */
  readonly isBinding: boolean;
  /** The unit may have used it or not, perhaps for the wrong place or direction. What it knows is then in doubt. */
  readonly isConfusing: boolean;
  /** Where its distances count from, along the route in which the train moved. */
  readonly originM: number;

  constructor({ world: { events, timeS } }: Witness, passage: GroupPassage) {
    super(passage.packetsFor(passage.heading));
    const isRefused = events.slice(-8).some(({ reason, time_s }) => REFUSALS.includes(reason) && time_s > timeS - 1e-3);
    this.isBinding = passage.isRead && !passage.isMisplaced && !isRefused;
    this.isConfusing = !this.isBinding && passage.isWhole && !passage.isForeign;
    this.originM = passage.heading * passage.originM;
  }
}

const readings = new WeakMap<GroupPassage, Reading>();

/** Of a passage that is over. */
export function readingOf(witness: Witness, passage: GroupPassage): Reading {
  const reading = readings.get(passage) ?? new Reading(witness, passage);
  readings.set(passage, reading);
  return reading;
}
