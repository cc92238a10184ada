// The balises on the track, for any system: they answer the train's antennas, and suffer the scenario's faults.
import { Cab } from '../../generated/frames.js';
import type { UserBits } from '../../protocol/telegram/bits.js';
import { packTelegram, unpackTelegram } from '../../protocol/telegram/telegram.js';
import type { ScenarioEvent } from '../../railway/scenario.js';
import { Crossings } from '../crossings.js';
import type { Landmark } from '../system.js';
import type { World } from '../world.js';
import { sendOverAirGap } from './air-gap.js';

export const BALISE_SPACING_M = 3;

export interface PlannedGroup {
  /** NID_C × 16384 + NID_BG */
  id: number;
  /** Where the first balise should lie. The others follow upwards. */
  atM: number;
  count: number;
  laidOffByM?: number;
  /** What each balise sends now, by N_PIG. */
  telegrams(): readonly UserBits[];
}

interface Balise<Group> { atM: number; group: Group; place: number; isMissing: boolean; isForeign: boolean }

/** The same telegram with the payload of every packet 44 in a layout that is not ours. */
function madeForeign(userBits: UserBits, world: World): UserBits {
  const { format, header, packets } = unpackTelegram(userBits);
  return packTelegram({
    format,
    header,
    packets: packets.map((packet) => (packet.NID_PACKET !== 44 ? packet : {
      NID_PACKET: 44,
      Q_DIR: packet.Q_DIR,
      NID_XUSER: packet.NID_XUSER,
      DATA: Array.from({ length: Number(packet.L_PACKET) - 32 }, () => world.random.word() & 1).join(''),
    })),
  });
}

export class BaliseField<Group extends PlannedGroup = PlannedGroup> {
  /** Called when the antenna of the cab that the driver faces from passes a balise that answers. */
  onRead: ((group: Group, place: number) => void) | undefined;
  /** Those on the train's path. */
  groups: readonly Group[] = [];
  private balises: Balise<Group>[] = [];
  private underA: Crossings<Balise<Group>>;
  private underB: Crossings<Balise<Group>>;
  private byGroup = new Map<Group, Balise<Group>[]>();
  /** Of groups that were on an earlier path, by identity and planned place. Their faults stay with them. */
  private readonly earlier = new Map<string, Balise<Group>[]>();

  constructor(private readonly world: World, groups: readonly Group[]) {
    this.follow(groups);
    [this.underA, this.underB] = this.lay();
  }

  /** The points have moved, and these groups are on the path now. */
  follow(groups: readonly Group[]): void {
    const keyOf = ({ id, atM }: Group): string => `${id} ${atM}`;
    for (const [group, balises] of this.byGroup) this.earlier.set(keyOf(group), balises);
    this.groups = groups;
    this.byGroup = new Map(groups.map((group) => [group, Array.from({ length: group.count }, (_, place) => ({
      atM: group.atM + (group.laidOffByM ?? 0) + place * BALISE_SPACING_M, place, isMissing: false, isForeign: false,
      ...this.earlier.get(keyOf(group))?.[place],
      group,
    }))]));
    this.balises = [...this.byGroup.values()].flat();
    [this.underA, this.underB] = this.lay();
  }

  get landmarks(): Landmark[] {
    return this.groups.map(({ id, atM }) => ({ kind: 'balise-group', atM, label: `${id >> 14}-${id & 0x3fff}` }));
  }

  /** Where the first balise of a group truly lies, after any fault. */
  truePositionM(group: Group): number {
    return this.byGroup.get(group)?.[0]?.atM ?? NaN;
  }

  /** Moves each group by the distance that `offsetM` gives for it. */
  displace(offsetM: (group: Group) => number): void {
    for (const balise of this.balises) balise.atM += offsetM(balise.group);
    [this.underA, this.underB] = this.lay();
  }

  private lay(): [Crossings<Balise<Group>>, Crossings<Balise<Group>>] {
    const { train, movedM } = this.world;
    this.balises.sort((a, b) => a.atM - b.atM);
    const from = (antennaM: number): Crossings<Balise<Group>> => new Crossings(this.balises, antennaM - movedM);
    return [from(train.antennaAM), from(train.antennaBM)];
  }

  /** The balises of the groups that the leading antenna has not reached yet, nearest first. */
  private groupsAhead(): Balise<Group>[][] {
    const { train, movedM } = this.world;
    const antennaM = (train.facing === 1 ? train.antennaAM : train.antennaBM) - movedM;
    const distanceM = (balises: Balise<Group>[]): number =>
      Math.min(...balises.map(({ atM }) => (atM - antennaM) * train.facing));
    return [...this.byGroup.values()].filter((balises) => distanceM(balises) > 0)
      .sort((a, b) => distanceM(a) - distanceM(b));
  }

  handle({ fault, balise = 1, by_m: byM = 0 }: ScenarioEvent): void {
    if (!fault?.startsWith('next-balise')) return;
    const [next = [], following = []] = this.groupsAhead();
    const move = (balises: Balise<Group>[], distanceM: number): void =>
      balises.forEach((one) => (one.atM += distanceM));
    const [first, second] = next;
    if (fault === 'next-balise-group-missing') next.forEach((one) => (one.isMissing = true));
    if (fault === 'next-balise-missing') {
      next.slice(Math.min(balise, next.length) - 1, balise).forEach((one) => (one.isMissing = true));
    }
    if (fault === 'next-balise-group-foreign') next.forEach((one) => (one.isForeign = true));
    if (fault === 'next-balise-group-displaced') move(next, byM * this.world.train.facing);
    if (fault === 'next-balises-swapped' && first && second) [first.atM, second.atM] = [second.atM, first.atM];
    if (fault === 'next-balise-groups-swapped' && first && following[0]) {
      const apartM = following[0].atM - first.atM;
      move(next, apartM);
      move(following, -apartM);
    }
    [this.underA, this.underB] = this.lay();
  }

  private answer(crossings: Crossings<Balise<Group>>, antenna: number, antennaM: number): void {
    const { world } = this;
    for (let balise = crossings.passed(antennaM); balise; balise = crossings.passed(antennaM)) {
      const userBits = balise.isMissing ? undefined : balise.group.telegrams()[balise.place];
      if (!userBits) continue;
      const { group, place, atM, isForeign } = balise;
      sendOverAirGap(world, world.passingTimeUs(antennaM, atM), {
        id: group.id,
        antenna,
        user: isForeign ? madeForeign(userBits, world) : userBits,
        balise: { place, count: group.count, atM, offM: atM - group.atM - place * BALISE_SPACING_M, isForeign },
      });
      if ((antenna === Cab.A) === (world.train.facing === 1)) this.onRead?.(group, place);
    }
  }

  transmit(): void {
    const { train, movedM } = this.world;
    if (movedM === 0) return;
    this.answer(this.underA, Cab.A, train.antennaAM);
    this.answer(this.underB, Cab.B, train.antennaBM);
  }
}
