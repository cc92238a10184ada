// The truth about what the active antenna has passed: which group, where it lay, and whether it could be read.
import { inverted, unpackBits } from '../protocol/telegram/bits.js';
import type { Transmission } from '../simulator/world.js';

type Balise = NonNullable<Transmission['balise']>;

const SAME_PLACE_M = 0.001;

/** One whole period of the telegram arrived unchanged, from any bit on and in either polarity. */
export function arrivedWhole({ sent: { shaped }, received: { bits, bitCount } }: Transmission): boolean {
  const stream = unpackBits(bits, bitCount);
  const cycles = [shaped + shaped, inverted(shaped + shaped)];
  for (let from = 0; from + shaped.length <= stream.length; from++) {
    const period = stream.slice(from, from + shaped.length);
    if (cycles.some((cycle) => cycle.includes(period))) return true;
  }
  return false;
}

export class GroupPassage {
  /** Where its first balise truly lies. */
  originM = NaN;
  isForeign = false;
  /** Further from its planned place than the tolerance, or with its balises in the wrong order. */
  isMisplaced = false;
  private readonly metPlaces = new Set<number>();
  private readonly wholePlaces = new Set<number>();

  constructor(readonly id: number, readonly beganS: number, readonly first: Balise) {}

  /** Every balise gave a whole telegram. */
  get isWhole(): boolean {
    return this.wholePlaces.size === this.first.count;
  }

  /** The antenna has been over every balise, readable or not. */
  get isOver(): boolean {
    return this.metPlaces.size === this.first.count;
  }

  get isSound(): boolean {
    return this.isWhole && !this.isForeign && !this.isMisplaced;
  }

  add({ place, atM, offM, isForeign }: Balise, isWhole: boolean, toleranceM: number): void {
    if (place === 0) this.originM = atM;
    this.metPlaces.add(place);
    if (isWhole) this.wholePlaces.add(place);
    this.isForeign ||= isForeign;
    this.isMisplaced ||= Math.abs(offM) > toleranceM + SAME_PLACE_M || Math.abs(offM - this.first.offM) > SAME_PLACE_M;
  }
}

export class Passages {
  /** The latest over each group. */
  private readonly byId = new Map<number, GroupPassage>();
  /** What one antenna began to read, the other does not finish. */
  private latest: { antenna: number; passage: GroupPassage } | undefined;

  constructor(private readonly toleranceM: number) {}

  over(id: number): GroupPassage | undefined {
    return this.byId.get(id);
  }

  note(id: number, antenna: number, balise: Balise, isWhole: boolean, nowS: number): GroupPassage {
    const latest = this.latest?.antenna === antenna ? this.latest.passage : undefined;
    const passage = latest?.id === id && !latest.isOver ? latest : new GroupPassage(id, nowS, balise);
    this.latest = { antenna, passage };
    passage.add(balise, isWhole, this.toleranceM);
    this.byId.set(id, passage);
    return passage;
  }
}
