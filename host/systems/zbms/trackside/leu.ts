// The lineside electronic units (ZBMS 13.2): they pick each group's and each loop's telegrams by the signals' aspects.
import { InputError } from '../../../base/errors.js';
import type { UserBits } from '../../../protocol/telegram/bits.js';
import type { Fields } from '../../../protocol/telegram/layout.js';
import type { Packet } from '../../../protocol/telegram/packet.js';
import {
  BALISE_ROOM_BITS, LOOP_ROOM_BITS, packBaliseTelegram, packLoopTelegram, packetBits,
} from '../../../protocol/telegram/telegram.js';
import type { Route, RouteSignal } from '../../../railway/route.js';
import { PAYLOAD_TYPES, TAGS, ZBMS_USER } from '../model/packet44.js';
import { LineData, MOST, isAtStop, type AspectOf } from './line-data.js';
import { ASPECT_CODES, MOST_SWITCHES, Orders } from './orders.js';
import type { Group } from './groups.js';
import type { Passing, Plan } from './plan.js';
import { stopAt } from './signals.js';

const BOTH_DIRECTIONS = 2;
const GRADIENT_ENTRY_BITS = 21;
const GRADIENT_HEAD_BITS = 18;
/** Speeds are merged only as far as it takes to leave room for this many gradients. */
const FAIR_GRADIENTS = 8;
/** At this many speeds, the gradients give way instead. */
const FAIR_SPEEDS = 3;
/** What a slow train needs beyond a group in order to pass it unbraked, however far it has run since the last. */
const CREEP_ROOM_M = 100;

/** The telegrams cannot hold what the line asks of them. */
export class DoesNotFit extends InputError {
  constructor(readonly atM: number, what: string) {
    super(`${what} at ${atM} m does not fit its telegrams; give it more balises, or list a further group`);
  }
}

type PayloadName = keyof typeof PAYLOAD_TYPES;
const totalBits = (packets: readonly Packet[]): number => packets.reduce((sum, packet) => sum + packetBits(packet), 0);

function packet44(type: PayloadName, direction: number, toleranceM: number, fields: Fields): Packet {
  const hasAspect = type === 'basic' || type === 'infill';
  return {
    NID_PACKET: 44, Q_DIR: direction, NID_XUSER: ZBMS_USER, M_TYPE: PAYLOAD_TYPES[type], Q_LOCACC: toleranceM,
    ...(hasAspect && { M_ASPECT: ASPECT_CODES.none }),
    ...(type === 'basic' && { Q_ORDERS: 0 }),
    ...((hasAspect || type === 'repositioning') && { Q_AUTHORITY: 0, Q_GRADIENTS: 0 }),
    Q_LINKING: 0,
    ...fields,
  };
}

/** Version 1 says all else, and units of every release read it. */
function inVersion2(additions: Fields | undefined): Fields {
  if (additions === undefined || Object.keys(additions).length === 0) return {};
  return { M_TAG: TAGS.version2, M_SIGNALKIND: 0, Q_RACKFALLSBOTHWAYS: 0, Q_AUXILIARY: 0, ...additions };
}

/** Packets for one or two telegrams with these rooms, or nothing if they cannot be made to fit. */
function fitLineData(
  data: LineData, make: (fields: Fields) => Packet, fixed: Fields, rooms: number[],
): Packet[][] | undefined {
  const [firstRoom = 0, secondRoom] = rooms;
  const gradientsIn = (roomBits: number): Fields | undefined => {
    const most = Math.min(MOST.gradients, Math.floor((roomBits - GRADIENT_HEAD_BITS) / GRADIENT_ENTRY_BITS));
    const fields = data.gradientFields(most);
    return fields.gradients.length <= most ? fields : undefined;
  };
  for (let most = MOST.speeds; most >= 1; most = Math.min(most, data.speeds.length) - 1) {
    const main = { ...fixed, ...data.authorityFields(most) };
    const mainPacket = make(main);
    const spareBits = data.speeds.length > MOST.speeds ? -1 : firstRoom - packetBits(mainPacket);
    if (spareBits < 0) continue;
    if (secondRoom !== undefined) {
      const gradients = gradientsIn(secondRoom - packetBits(make({})));
      return gradients && [[mainPacket], [make(gradients)]];
    }
    const isFair = data.speeds.length <= FAIR_SPEEDS ||
      spareBits >= GRADIENT_HEAD_BITS + FAIR_GRADIENTS * GRADIENT_ENTRY_BITS;
    const gradients = isFair ? gradientsIn(spareBits) : undefined;
    if (gradients) return [[make({ ...main, ...gradients })]];
  }
  return undefined;
}

export interface Programme { packets: Packet[][]; data: LineData | undefined }

export class Leu {
  constructor(protected readonly plan: Plan, protected readonly aspectOf: AspectOf) {}

  horizonM(route: Route, passing: Passing): number {
    const { plan } = this;
    const next = plan.nextPassing(route, passing, (other) => plan.typeOf(route, other) === 'basic');
    const untilM = Math.max(passing.exitM, next?.exitM ?? route.endM);
    // A train that misses the next group must be able to reach the one after it.
    const spareM = plan.line.balises ? 0 : plan.line.linking.spacing_m + CREEP_ROOM_M;
    // Where a missing group does not brake the train, it runs on to that one at line speed.
    const freeM = Math.max(30, plan.line.linking.reaction === 'none' ? spareM : 0);
    return Math.max(plan.horizonM(route, passing.entryM, untilM + freeM), Math.ceil(untilM + spareM));
  }

  private lineData(route: Route, passing: Passing, orders: Orders): LineData | undefined {
    const scope = {
      route,
      originM: passing.originM,
      firstSignal: orders.nextSignal,
      horizonM: this.horizonM(route, passing),
    };
    const isContinuous = orders.equipment === 'continuous';
    if (!isContinuous && !this.plan.isLinked(passing.group)) return undefined;
    const data = new LineData(this.plan, scope, this.aspectOf);
    // 8.3: the group that ends continuous supervision still gives the curve to a signal at stop.
    return isContinuous || data.stop ? data : undefined;
  }

  /** What a group says to trains in one direction, in as many telegrams as there are `rooms`, or fewer. */
  programme(route: Route, group: Group, rooms: number[]): Programme {
    const { plan, aspectOf } = this;
    const passing = plan.passingOf(group, route.direction);
    const type = plan.typeOf(route, passing);
    if (type === 'none') return { packets: [], data: undefined };
    const direction = route.sign === 1 ? 1 : 0;
    const orders = new Orders(plan, route, passing);
    const make = (fields: Fields): Packet => packet44(type, direction, plan.toleranceM(group), fields);
    if (type === 'basic' && orders.switches().length > MOST_SWITCHES)
      throw new DoesNotFit(group.atM, 'the switching of the group');
    const aspect = type === 'basic' ? orders.aspectCode(aspectOf) : ASPECT_CODES.none;
    const fixed = {
      ...(type === 'basic' && { M_ASPECT: aspect, ...orders.orderFields(this.horizonM(route, passing), aspectOf) }),
      ...(type !== 'odometry' && type !== 'infill' && orders.loopFields()),
      ...orders.linkFields(),
    };
    const beyond = type === 'odometry' || type === 'loop' ? undefined : this.lineData(route, passing, orders);
    const data = aspect === ASPECT_CODES.stop ? undefined : beyond;
    // 13.2: a dark signal's group adds the fault telegram to what it says at stop.
    const isDark = orders.ownSignals.some(({ signal }) => aspectOf(signal) === 'dark');
    const [firstRoom = 0, ...otherRooms] = rooms;
    const fit = (isWhole: boolean): Packet[][] | undefined => {
      const additions = { ...(type === 'basic' && orders.additions(aspectOf)), ...data?.auxiliary };
      const fields = { ...fixed, ...(isWhole && inVersion2(additions)) };
      const fault = isDark ? [{ NID_PACKET: 254, Q_DIR: direction }] : [];
      // A train that passes a signal at stop in SH must know of the work sites beyond it.
      const others = (isWhole ? beyond : data)?.workSites.packets(direction, isWhole) ?? [];
      const roomBits = firstRoom - totalBits([...fault, ...others]);
      const fitted = data ? fitLineData(data, make, fields, [roomBits, ...otherRooms]) : [[make(fields)]];
      const [first, ...rest] = fitted ?? [];
      return first && totalBits(first) <= roomBits ? [[...fault, ...first, ...others], ...rest] : undefined;
    };
    const packets = fit(true) ?? fit(false);
    if (!packets) throw new DoesNotFit(group.atM, 'the balise group');
    return { packets, data };
  }

  /** The lower half of a group's balises is for trains going up. A single balise serves both directions. */
  groupTelegrams(group: Group): { telegrams: UserBits[]; up: LineData | undefined; down: LineData | undefined } {
    const { plan } = this;
    const contents = Array.from({ length: group.count }, (): Packet[] => []);
    contents.at(-1)?.push(...((group.entry?.packets ?? []) as Packet[]));
    const half = Math.ceil(group.count / 2);
    const fill = (route: Route, balises: Packet[][], share: number): LineData | undefined => {
      const rooms = balises.map((packets) => Math.floor((BALISE_ROOM_BITS - totalBits(packets)) * share));
      const { packets, data } = this.programme(route, group, rooms);
      packets.forEach((own, index) => balises[index]?.unshift(...own));
      return data;
    };
    const up = fill(plan.routes.up, contents.slice(0, half), group.count === 1 ? 0.5 : 1);
    const down = fill(plan.routes.down, contents.slice(group.count === 1 ? 0 : half), 1);
    const header = {
      NID_C: group.id >> 14,
      NID_BG: group.id % 16_384,
      N_TOTAL: group.count - 1,
      Q_LINK: Number(plan.isLinked(group)),
    };
    return { telegrams: contents.map((packets, N_PIG) => packBaliseTelegram({ N_PIG, ...header }, packets)), up, down };
  }

  /** 13.4: the loop gives the authority for the track beyond its signal. */
  loopTelegram(route: Route, routeSignal: RouteSignal): { telegram: UserBits; data: LineData | undefined } {
    const { plan, aspectOf } = this;
    const header = { NID_C: plan.line.country, NID_LOOP: plan.loopNumber(routeSignal.signal) };
    const aspect = aspectOf(routeSignal.signal);
    if (aspect === 'dark')
      return { telegram: packLoopTelegram(header, [{ NID_PACKET: 254, Q_DIR: BOTH_DIRECTIONS }]), data: undefined };
    const originM = stopAt(plan, route, routeSignal).endM;
    const horizonM = plan.horizonM(route, originM, originM + 50);
    const data = new LineData(
      plan,
      { route, originM, firstSignal: route.signals.indexOf(routeSignal), horizonM, omitsBehind: true },
      aspectOf,
    );
    const make = (fields: Fields): Packet => packet44('infill', BOTH_DIRECTIONS, plan.line.linking.tolerance_m, fields);
    const fit = (additions?: Fields): Packet[] | undefined => {
      const fields = { M_ASPECT: ASPECT_CODES[isAtStop(aspect) ? 'stop' : 'proceed'], ...inVersion2(additions) };
      return fitLineData(data, make, fields, [LOOP_ROOM_BITS])?.[0];
    };
    const packets = fit(data.auxiliary) ?? fit();
    if (!packets) throw new DoesNotFit(routeSignal.signal.at_m, 'the loop of the signal');
    return { telegram: packLoopTelegram(header, packets), data };
  }
}
