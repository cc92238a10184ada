// The truth about what the active antenna has passed: which group, where it lay, and whether it could be read.
import { Cab } from '../generated/frames.js';
import { inverted, unpackBits, type Bits, type UserBits } from '../protocol/telegram/bits.js';
import type { Packet } from '../protocol/telegram/packet.js';
import { unpackTelegram, type Telegram } from '../protocol/telegram/telegram.js';
import type { Transmission } from '../simulator/world.js';

type Balise = NonNullable<Transmission['balise']>;

const SAME_PLACE_M = 0.001;

/** No two stretches of a telegram that are this long are alike. */
const ANCHOR_BITS = 100;

/** The length of the stretch around `from` in which the stream follows a telegram that is sent round and round. */
function unchangedBits(stream: Bits, from: number, shaped: Bits): number {
  const phase = (shaped + shaped).indexOf(stream.slice(from, from + ANCHOR_BITS));
  if (phase < 0) return 0;
  const follows = (index: number): boolean => stream[index] === shaped.at((phase + index - from) % shaped.length);
  let [first, end] = [from, from];
  while (follows(first - 1)) first--;
  while (follows(end)) end++;
  return end - first;
}

/** One whole period of the telegram arrived unchanged, from any bit on and in either polarity. */
export function arrivedWhole({ sent: { shaped }, received: { bits, bitCount } }: Transmission): boolean {
  const stream = unpackBits(bits, bitCount);
  const polarities = [shaped, inverted(shaped)];
  // Any whole period holds one of these anchors.
  for (let from = 0; from + ANCHOR_BITS <= stream.length; from += shaped.length - ANCHOR_BITS) {
    if (polarities.some((sent) => unchangedBits(stream, from, sent) >= shaped.length)) return true;
  }
  return false;
}

const unpacked = new WeakMap<UserBits, Telegram>();

/** A loop sends the same bits again and again, and they are unpacked once. */
function unpack(userBits: UserBits): Telegram {
  const telegram = unpacked.get(userBits) ?? unpackTelegram(userBits);
  unpacked.set(userBits, telegram);
  return telegram;
}

export class LoopHearing {
  /** Of the loop that truly lies here. Its telegram may say another. */
  readonly id: number;

  constructor(private readonly transmission: Transmission, readonly isWhole: boolean) {
    this.id = transmission.id;
  }

  /** What was sent, whether or not it arrived whole. */
  get telegram(): Telegram {
    return unpack(this.transmission.user);
  }
}

/** How the antenna met one balise. */
interface Meeting {
  isWhole: boolean;
  timeS: number;
  heading: 1 | -1;
  /** Since when the unit has been in its present mode; Infinity if that is none in which it reads balises. */
  listeningSinceS: number;
}

export class GroupPassage {
  /** Where its first balise truly lies. */
  originM = NaN;
  isForeign = false;
  /** Further from its planned place than the tolerance, or with its balises in the wrong order. */
  isMisplaced = false;
  /** Its balises came one after another, in the order that belongs to the train's true heading. */
  isInOrder = true;
  /** The unit was running, and in one mode, from its first balise to its last. */
  isHeard = true;
  readonly beganS: number;
  /** When the antenna met its latest balise. */
  endedS = NaN;
  /** 1 if the train truly moved up as it met the group, and -1 if down. */
  readonly heading: 1 | -1;
  private readonly metPlaces = new Set<number>();
  private readonly whole = new Map<number, UserBits>();

  /** `facing` is 1 if the antenna is that of cab A. */
  constructor(readonly id: number, readonly first: Balise, readonly facing: 1 | -1, { timeS, heading }: Meeting) {
    this.beganS = timeS;
    this.heading = heading;
  }

  /** Every balise gave a whole telegram. */
  get isWhole(): boolean {
    return this.whole.size === this.first.count;
  }

  /** The antenna has been over every balise, readable or not. */
  get isOver(): boolean {
    return this.metPlaces.size === this.first.count;
  }

  get isSound(): boolean {
    return this.isWhole && !this.isForeign && !this.isMisplaced;
  }

  /** The unit has all of the group's data, and knows which way it passed, wherever the group may lie. */
  get isRead(): boolean {
    return this.isWhole && !this.isForeign && this.isHeard && this.isInOrder && this.first.count > 1;
  }

  get isForwards(): boolean {
    return this.heading === this.facing;
  }

  /** Those that arrived whole. */
  get telegrams(): Telegram[] {
    return [...this.whole.values()].map(unpack);
  }

  /** Of those telegrams, the packets that hold for one direction. A group's nominal direction is up. */
  packetsFor(heading: number): Packet[] {
    const otherDirection = heading === 1 ? 0 : 1;
    return this.telegrams.flatMap(({ packets }) => packets.filter(({ Q_DIR }) => Q_DIR !== otherDirection));
  }

  add({ place, count, atM, offM, isForeign }: Balise, user: UserBits, meeting: Meeting, toleranceM: number): void {
    if (place === 0) this.originM = atM;
    const duePlace = this.heading === 1 ? this.metPlaces.size : count - 1 - this.metPlaces.size;
    this.isInOrder &&= place === duePlace && meeting.heading === this.heading;
    this.isHeard &&= meeting.listeningSinceS <= this.beganS;
    this.endedS = meeting.timeS;
    this.metPlaces.add(place);
    if (meeting.isWhole) this.whole.set(place, user);
    this.isForeign ||= isForeign;
    this.isMisplaced ||= Math.abs(offM) > toleranceM + SAME_PLACE_M || Math.abs(offM - this.first.offM) > SAME_PLACE_M;
  }
}

export class Passages {
  /** The latest over each group. */
  private readonly byId = new Map<number, GroupPassage>();
  latest: GroupPassage | undefined;

  constructor(private readonly toleranceM: number) {}

  over(id: number): GroupPassage | undefined {
    return this.byId.get(id);
  }

  note({ id, antenna, user }: Transmission, balise: Balise, meeting: Meeting): GroupPassage {
    const { latest } = this;
    const facing = antenna === Cab.A ? 1 : -1;
    // What one antenna began to read, the other does not finish.
    const goesOn = latest?.id === id && latest.facing === facing && !latest.isOver;
    const passage = goesOn ? latest : new GroupPassage(id, balise, facing, meeting);
    this.latest = passage;
    passage.add(balise, user, meeting, this.toleranceM);
    this.byId.set(id, passage);
    return passage;
  }
}
