// The messages that reached the unit in this cycle by balise, loop and radio, and whether it had to accept them (4.8).
import { EtcsFlag, Level } from '../../../../generated/etcs.js';
import { InputMessage, Mode } from '../../../../generated/frames.js';
import { IDLE, type Idle, type Watcher } from '../../../../judge/duty.js';
import type { GroupPassage, LoopHearing } from '../../../../judge/passages.js';
import type { Witness } from '../../../../judge/witness.js';
import type { Message } from '../../../../protocol/frames/messages.js';
import { LayoutMismatch } from '../../../../protocol/telegram/decode-fields.js';
import type { Fields } from '../../../../protocol/telegram/layout.js';
import type { Packet } from '../../../../protocol/telegram/packet.js';
import type { Telegram } from '../../../../protocol/telegram/telegram.js';
import type { RunEvent } from '../../../../simulator/world.js';
import type { Plan } from '../../trackside/plan.js';
import { unpackMessage, type RadioMessage } from '../../trackside/radio-messages.js';
import type { Desk } from './desk.js';
import { AUTHORITY_MODES, metres } from './terms.js';

const FITS_ALL = 255;
const FITS_NONE = 254;

export interface Letter {
  /** A modem's number for the radio. */
  source: 'balise' | 'loop' | number;
  /** Those of the head of a radio message or a loop's telegram. */
  fields: Fields;
  /** Those for the train's direction. */
  packets: readonly Packet[];
  /** Where its distances count from, along the route and as planned. */
  originM: number;
  /** The unit must have taken it as a message. Otherwise it may have. */
  isBinding: boolean;
  /** It must also have taken the authority and the track description in it. */
  describesTrack: boolean;
  passage?: GroupPassage;
}

export const packetIn = ({ packets }: Letter, ...ids: number[]): Packet | undefined =>
  packets.find(({ NID_PACKET }) => ids.includes(NID_PACKET));

/** 3.16.2.4.7. */
export function isConsistent({ isWhole, isInOrder, telegrams }: GroupPassage): boolean {
  const counters = new Set(telegrams.map(({ header }) => header.M_MCOUNT).filter((count) => count !== FITS_ALL));
  return isWhole && isInOrder && counters.size <= 1 && !counters.has(FITS_NONE);
}

const NO_LETTERS: readonly Letter[] = [];

export class Inbox implements Watcher {
  letters = NO_LETTERS;
  /** The unit has begun to count from a misplaced group in this cycle, so all that it holds may be shifted. */
  isMisled = false;
  /** When anything last came from an RBC. */
  contactS = 0;
  private arrived: (() => Letter)[] = [];
  private readonly stamps = [-1, -1];
  /** The groups that the unit has counted from since it last knew where it was. */
  private readonly references = new Set<number>();
  /** The virtual balise covers that the unit was told of, as NID_C and NID_VBCMK. */
  private readonly covers = new Set<string>();
  private lastLoop: Telegram | undefined;
  private refusedCycle = 0;

  constructor(private readonly witness: Witness, private readonly plan: Plan, private readonly desk: Desk) {}

  placeOf(id: number): number {
    return this.witness.world.train.facing * (this.plan.withId(id)?.atM ?? NaN);
  }

  private ownWay(packets: readonly Packet[]): Packet[] {
    return packets.filter(({ Q_DIR }) => Q_DIR !== (this.witness.world.train.facing === 1 ? 0 : 1));
  }

  private takesTrack(level: number): boolean {
    const { desk, witness: { mode, cycle } } = this;
    return desk.level === level && AUTHORITY_MODES.includes(mode) && this.refusedCycle !== cycle &&
      (desk.display.flags & EtcsFlag.EmergencyStop) === 0;
  }

  private fromGroup(passage: GroupPassage): Letter {
    const { id, isInOrder, isMisplaced } = passage;
    const isTaken = this.witness.world.output.referenceGroup === id;
    const isBinding = isTaken && isConsistent(passage) && passage.isForwards && !isMisplaced;
    this.isMisled ||= isTaken && (isMisplaced || !isInOrder);
    // The judge does not follow sections, so after repositioning it can place nothing until it is told anew.
    this.isMisled ||= isTaken && passage.packetsFor(passage.facing).some(({ NID_PACKET }) => NID_PACKET === 16);
    if (isBinding) this.references.add(id);
    else this.references.delete(id);
    const packets = passage.packetsFor(isInOrder ? passage.heading : passage.facing);
    for (const { NID_C, NID_VBCMK, Q_VBCO } of packets.filter(({ NID_PACKET }) => NID_PACKET === 6 && isTaken)) {
      this.covers[Q_VBCO ? 'add' : 'delete'](`${Number(NID_C)} ${Number(NID_VBCMK)}`);
    }
    const describesTrack = isBinding && this.takesTrack(Level.L1);
    return { source: 'balise', fields: {}, packets, originM: this.placeOf(id), isBinding, describesTrack, passage };
  }

  onGroup(passage: GroupPassage): void {
    const isCovered = passage.telegrams.some(({ header, packets: [first] }) =>
      first?.NID_PACKET !== 6 && this.covers.has(`${Number(header.NID_C)} ${Number(first?.NID_VBCMK)}`));
    if (!passage.isWhole || isCovered) return;
    this.lastLoop = undefined;
    this.arrived.push(() => this.fromGroup(passage));
  }

  /** Infill counts from the group ahead that its packet 136 names. */
  onLoop({ telegram }: LoopHearing): void {
    if (telegram === this.lastLoop) return;
    this.lastLoop = telegram;
    const packets = this.ownWay(telegram.packets);
    const group = packets.find(({ NID_PACKET }) => NID_PACKET === 136)?.NID_BG;
    const originM = this.placeOf((Number(telegram.header.NID_C) << 14) + Number(group));
    const fields = telegram.header;
    const letter: Letter = { source: 'loop', fields, packets, originM, isBinding: false, describesTrack: false };
    this.arrived.push(() => letter);
  }

  private fromRadio(modem: number, { fields, packets }: RadioMessage): Letter {
    const isNew = Number(fields.T_TRAIN) > (this.stamps[modem] ?? Infinity);
    this.stamps[modem] = Math.max(this.stamps[modem] ?? 0, Number(fields.T_TRAIN));
    // During a handover the unit holds back what the accepting RBC says (4.8.5).
    const isBinding = isNew && this.desk.display.sessions === 1 && this.desk.level === Level.L2 &&
      this.refusedCycle !== this.witness.cycle;
    const isPlaced = this.references.has(Number(fields.NID_LRBG));
    const originM = this.placeOf(Number(fields.NID_LRBG)) + (fields.D_REF ? metres(fields, fields.D_REF) : 0);
    this.isMisled ||= !isPlaced && packets.some(({ NID_PACKET }) => NID_PACKET === 15);
    const describesTrack = isBinding && isPlaced && this.takesTrack(Level.L2);
    return { source: modem, fields, packets: this.ownWay(packets), originM, isBinding, describesTrack };
  }

  knows(group: unknown): boolean {
    return this.references.has(Number(group));
  }

  onInputMessage({ type, channel, payload }: Message): void {
    if (type !== InputMessage.RbcMessage) return;
    try {
      const message = unpackMessage(payload, this.plan.version);
      this.contactS = this.witness.world.timeS;
      this.arrived.push(() => this.fromRadio(channel, message));
    } catch (error) {
      if (!(error instanceof LayoutMismatch)) throw error;
    }
  }

  onUnitEvent({ reason }: RunEvent): void {
    if (reason === 'authority-refused') this.refusedCycle = this.witness.cycle;
  }

  onMode(mode: number): void {
    if (mode === Mode.NP) this.stamps.fill(-1);
    if (mode === Mode.NP || mode === Mode.SB) this.references.clear();
  }

  check(): Idle {
    [this.letters, this.isMisled] = [NO_LETTERS, false];
    if (this.arrived.length === 0) return IDLE;
    [this.letters, this.arrived] = [this.arrived.map((open) => open()), []];
  }
}
