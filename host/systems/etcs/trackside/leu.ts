// What each balise group and loop sends, for the direction that the train faces and the present aspects.
import { InputError } from '../../../base/errors.js';
import { bitsOf, type UserBits } from '../../../protocol/telegram/bits.js';
import type { Packet } from '../../../protocol/telegram/packet.js';
import {
  BALISE_ROOM_BITS, LOOP_ROOM_BITS, packBaliseTelegram, packLoopTelegram, packetBits,
} from '../../../protocol/telegram/telegram.js';
import type { Signal } from '../../../railway/line.js';
import type { Route, RouteSignal } from '../../../railway/route.js';
import { isMarker } from './covers.js';
import { distribute, type Interlocking } from './interlocking.js';
import { NOW, NO_TIMEOUT, levelOrder, linking, nationalValues, packet, rbcFields, scaled, text } from './packets.js';
import type { Group, Plan } from './plan.js';

export const ANNOUNCEMENT_M = 2000;
/** Level 1 begins with the authority of the border's group, so the announced place lies beyond that group. */
const BEYOND_GROUP_M = 40;
const ZUB_SIGNUM_USER = 2;
const TRIP_ORDER = {
  V_MAIN: 0, V_EMA: 0, T_EMA: NO_TIMEOUT, L_ENDSECTION: 0, Q_SECTIONTIMER: 0, Q_ENDTIMER: 0, Q_DANGERPOINT: 0,
  Q_OVERLAP: 0,
};

export interface Loop { number: number; signal: RouteSignal; group: Group; fromM: number }

const hasLoop = ({ release }: Signal): boolean => release === 'loop' || release === 'loop-after-stop';

export class Leu {
  readonly loops: Loop[];
  private readonly route: Route;

  constructor(private readonly plan: Plan, private readonly interlocking: Interlocking) {
    const route = (this.route = interlocking.route);
    const looped = route.signals.filter(({ signal, atM }) => hasLoop(signal) && plan.levelAt(route, atM) === 1);
    this.loops = looped.map((signal) => ({
      number: plan.loopNumber(signal.signal), signal, group: plan.groupOf(signal.signal),
      fromM: signal.atM - signal.signal.release_zone_m,
    }));
  }

  private ownSignals(group: Group): Signal[] {
    return group.signals.filter(({ direction }) => direction === this.route.direction);
  }

  showsStop(group: Group): boolean {
    return this.ownSignals(group).some((signal) => this.interlocking.isAtStop(signal));
  }

  /** The next signal at stop beyond a group and its own signals. */
  private stopBeyond(group: Group): RouteSignal | undefined {
    const { sign } = this.route;
    const ownM = this.ownSignals(group).map(({ at_m: atM }) => sign * atM + 1e-6);
    return this.interlocking.stopFrom(ownM.length > 0 ? Math.max(...ownM) : sign * group.atM);
  }

  private levelPackets(group: Group): Packet[] {
    const { plan, route } = this;
    const { train } = plan.world;
    const hereM = route.sign * group.atM;
    const level = plan.levelAt(route, hereM);
    const next = plan.nextBorder(route, hereM);
    const ahead = next && next.atM - hereM <= ANNOUNCEMENT_M ? next : undefined;
    const rbcM = level === 2 ? hereM : ahead?.level === 2 ? ahead.atM : undefined;
    const packets = rbcM === undefined ? []
      : [packet(42, route, { Q_RBC: 1, ...rbcFields(plan.line.country, plan.rbcAt(route, rbcM)) })];
    if (plan.borders(route).some((border) => border.group === group)) {
      return [...packets, levelOrder(route, level, NOW)];
    }
    if (!ahead) return packets;
    const antennaM = Math.abs(train.frontM - (train.facing === 1 ? train.antennaAM : train.antennaBM));
    const beyondM = ahead.level === 1 ? Math.ceil(antennaM) + BEYOND_GROUP_M : 0;
    return [...packets, levelOrder(route, ahead.level, ahead.atM - hereM + beyondM)];
  }

  /** The loop that the train meets before the next group, or is on. */
  announcedLoop(group: Group): Loop | undefined {
    const { sign } = this.route;
    const nextM = sign * (this.plan.groupsAfter(group, this.route, 1)[0]?.atM ?? group.atM);
    return this.loops.find((loop) => sign * loop.group.atM > sign * group.atM && loop.fromM <= nextM + 10);
  }

  private loopMarker(group: Group): Packet[] {
    const { route } = this;
    const hereM = route.sign * group.atM;
    const loop = this.announcedLoop(group);
    if (!loop) return [];
    const startM = Math.max(hereM, Math.floor(loop.fromM));
    return [scaled(134, route, {
      NID_LOOP: loop.number, D_LOOP: startM - hereM, L_LOOP: Math.max(0, Math.floor(loop.signal.atM - startM)),
      Q_LOOPDIR: route.sign === 1 ? 1 : 0, Q_SSCODE: 0,
    })];
  }

  /** ZUB's real payload is not public: the one here only says whether the signal is at stop. */
  private signalPackets(group: Group, isAtStop: boolean, level: number): Packet[] {
    const { route } = this;
    const signals = this.ownSignals(group);
    if (signals.length === 0) return [];
    const packets = [packet(44, route, { NID_XUSER: ZUB_SIGNUM_USER, DATA: bitsOf(Number(isAtStop), 8) })];
    if (isAtStop && signals.some((signal) => signal.stop_if_shunting)) {
      packets.push(packet(132, route, { Q_ASPECT: 0 }));
    }
    if (isAtStop && level === 2) packets.push(packet(137, route, { Q_SRSTOP: 0 }));
    if (isAtStop && level === 1) packets.push(scaled(12, route, TRIP_ORDER));
    return packets;
  }

  /** The marker of a cover opens each telegram. */
  private givenPackets(packets: Packet[], roomBits: number[]): Packet[][] | undefined {
    const { version } = this.plan;
    const markers = packets.filter(isMarker);
    const markerBits = markers.reduce((bits, marker) => bits + packetBits(marker, version), 0);
    return distribute(packets.filter((one) => !isMarker(one)), roomBits.map((bits) => bits - markerBits), version)
      ?.map((own) => [...markers, ...own]);
  }

  private groupPackets(group: Group): Packet[][] | undefined {
    const { plan, route, interlocking } = this;
    const roomBits = Array<number>(group.count).fill(BALISE_ROOM_BITS);
    const texts = group.texts.filter(({ direction }) => direction === route.direction)
      .map((one) => text(route, plan.version, one));
    if (group.packets) return this.givenPackets([...group.packets, ...texts], roomBits);
    const referenceM = route.sign * group.atM;
    const level = plan.levelAt(route, referenceM);
    const isAtStop = this.showsStop(group);
    const others = [
      ...nationalValues(plan, route), ...this.levelPackets(group), ...this.signalPackets(group, isAtStop, level),
      ...texts,
    ];
    const isInOverlap = referenceM > (interlocking.overruns.current?.atM ?? Infinity);
    if (level !== 1 || isAtStop || isInOverlap) return distribute(others, roomBits, plan.version);
    others.push(...linking(plan, route, group), ...this.loopMarker(group), interlocking.defaultGradient(referenceM));
    return interlocking.grant({ referenceM, stop: this.stopBeyond(group), medium: 'balise', others, roomBits });
  }

  groupTelegrams(group: Group): UserBits[] {
    const telegrams = this.groupPackets(group);
    if (!telegrams) {
      throw new InputError(`the packets of the balise group at ${group.atM} m do not fit into its telegrams`);
    }
    const { id, count } = group;
    const header = { M_VERSION: this.plan.version, NID_C: id >> 14, NID_BG: id & 0x3fff, N_TOTAL: count - 1 };
    // The counter tells a unit that the signal has fallen between two balises.
    const M_MCOUNT = Number(this.showsStop(group));
    return telegrams.map((packets, N_PIG) => packBaliseTelegram({ ...header, M_MCOUNT, N_PIG }, packets));
  }

  /** For a loop of the line file, which sends only what that gives. */
  givenLoopTelegram(NID_LOOP: number, packets: readonly Packet[]): UserBits {
    const { version, line } = this.plan;
    if (!distribute(packets, [LOOP_ROOM_BITS], version)) {
      throw new InputError(`the packets of loop ${NID_LOOP} do not fit into its telegram`);
    }
    return packLoopTelegram({ M_VERSION: version, NID_C: line.country, NID_LOOP }, [...packets]);
  }

  loopTelegram({ number, signal, group }: Loop, isFaulty: boolean): UserBits {
    const { plan, route, interlocking } = this;
    const header = { M_VERSION: plan.version, NID_C: plan.line.country, NID_LOOP: number };
    const reference = packet(136, route, { Q_NEWCOUNTRY: 0, NID_BG: group.id & 0x3fff });
    // CCS-011: a faulty loop sends the restrictive data.
    const marks = isFaulty ? [packet(254, route), reference] : [reference];
    const [packets = []] = interlocking.grant({
      referenceM: route.sign * group.atM,
      stop: isFaulty || interlocking.isAtStop(signal.signal) ? signal : this.stopBeyond(group),
      medium: 'loop',
      others: [],
      roomBits: [marks.reduce((bits, mark) => bits - packetBits(mark, plan.version), LOOP_ROOM_BITS)],
    });
    return packLoopTelegram(header, [...marks, ...packets]);
  }
}
