// The movement authority and the track description that a route allows from a reference, for balises, loops and RBCs.
import { InputError } from '../../../base/errors.js';
import type { Fields } from '../../../protocol/telegram/layout.js';
import type { Packet } from '../../../protocol/telegram/packet.js';
import { packetBits } from '../../../protocol/telegram/telegram.js';
import type { Signal } from '../../../railway/line.js';
import {
  ON_SIGHT_KMH, firstIndex, spansWithin, type Route, type RouteSignal, type Span,
} from '../../../railway/route.js';
import { fitSlopes } from '../../../simulator/trackside/profiles.js';
import { lastBaliseM } from '../../../simulator/trackside/sites.js';
import { reachM } from '../../../simulator/trackside/stopping.js';
import { isAtStop, type Overruns } from './overruns.js';
import { NO_TIMEOUT, packet, profile, racks, scaled, speedCode } from './packets.js';
import type { Plan } from './plan.js';
import { SpeedProfile, along, overlaps } from './speed-profile.js';
import { Zones } from './zones.js';

const SHORTEST_REACH_M = 1500;
const LONGEST_REACH_M = 20_000;
const LONGEST_OVERLAP_M = 5000;
const DRIVER_LEAD_S = 12;
/** A reference this near a signal is the signal's own group. */
const AT_SIGNAL_M = 15;
/** From a reference this near an auxiliary signal, OS is ordered at once: a train may be creeping up to the signal. */
const ON_SIGHT_AT_ONCE_M = 100;
const TIMED_M = 500;
const MODE_OFFER_M = 300;
const MOST_RACKS = 4;
const MOST_MODE_AREAS = 3;
/** Entries of each profile to try, until everything fits. */
const PROFILE_SIZES = [28, 20, 14, 10, 7, 5, 3, 2, 1];
const RELEASE_CODES = { calculated: 126, national: 127 };
const MODE_CODES = { OS: 0, SH: 1, LS: 2 };

export interface ModeArea extends Span { mode: keyof typeof MODE_CODES; kmh?: number | undefined }

export interface Wish {
  /** Along the route. */
  referenceM: number;
  /** The signal at stop that ends the authority, if one lies within reach. */
  stop: RouteSignal | undefined;
  medium: 'balise' | 'loop' | 'radio';
  /** Further packets that must find room. */
  others: readonly Packet[];
  /** The room of each telegram. */
  roomBits: readonly number[];
}

/** The largest packets first, each into the first telegram with room. */
export function distribute(
  packets: readonly Packet[], roomBits: readonly number[], version: number,
): Packet[][] | undefined {
  const telegrams = roomBits.map((freeBits) => ({ freeBits, packets: [] as Packet[] }));
  const sized = packets.map((one) => ({ one, bits: packetBits(one, version) })).sort((a, b) => b.bits - a.bits);
  for (const { one, bits } of sized) {
    const telegram = telegrams.find(({ freeBits }) => freeBits >= bits);
    if (!telegram) return undefined;
    telegram.freeBits -= bits;
    telegram.packets.push(one);
  }
  return telegrams.map((telegram) => telegram.packets);
}

export class Interlocking {
  readonly speeds: SpeedProfile;
  readonly zones: Zones;

  constructor(private readonly plan: Plan, readonly route: Route, readonly overruns: Overruns) {
    this.speeds = new SpeedProfile(plan, route);
    this.zones = new Zones(plan, route);
  }

  isAtStop(signal: Signal): boolean {
    return isAtStop(this.plan.world, signal);
  }

  /** The first signal at stop from a place on. */
  stopFrom(alongM: number, withinM = LONGEST_REACH_M): RouteSignal | undefined {
    const { signals } = this.route;
    for (let index = firstIndex(signals, ({ atM }) => atM >= alongM); index < signals.length; index++) {
      const candidate = signals[index] as RouteSignal;
      if (candidate.atM > alongM + withinM) break;
      if (this.isAtStop(candidate.signal)) return candidate;
    }
    return undefined;
  }

  /**
   * A mode area just beyond the border from level 0 is extended back to it. Otherwise the train would have to stop
   * before the driver could be asked to acknowledge the mode.
   */
  private fromBorder(area: ModeArea): ModeArea {
    const border = this.plan.unfittedSpans(this.route).findLast(({ toM }) => toM <= area.fromM);
    return border && area.fromM - border.toM < MODE_OFFER_M ? { ...area, fromM: border.toM } : area;
  }

  modeAreas(range: Span): ModeArea[] {
    const { route, plan: { line, world } } = this;
    const first = Math.max(0, firstIndex(route.signals, ({ atM }) => atM > range.fromM) - 1);
    const onSight = route.signals.slice(first, firstIndex(route.signals, ({ atM }) => atM >= range.toM))
      .flatMap(({ signal, atM }, offset) => (world.aspectOf(signal) !== 'auxiliary' ? [] : [{
        fromM: atM - range.fromM < ON_SIGHT_AT_ONCE_M ? range.fromM : Math.floor(atM),
        toM: Math.ceil(route.signals[first + offset + 1]?.atM ?? route.endM), mode: 'OS' as const, kmh: ON_SIGHT_KMH,
      }]));
    const given = along(route, line.etcs.mode_areas.filter(({ direction }) => direction === route.direction));
    return [...onSight, ...given].map((area) => this.fromBorder(area)).filter(overlaps(range))
      .sort((a, b) => a.fromM - b.fromM);
  }

  /** As far as the train needs at its top speed, and no further than the lists of one message go. */
  private horizonM(referenceM: number): number {
    const { world: { consist }, line } = this.plan;
    const fromM = referenceM + 2 * line.linking.spacing_m;
    const factor = consist.vehicle.etcs.train_data.brake_percent === undefined ? 1.3 : 3;
    const brakingM = reachM(this.route, consist, fromM, consist.maxSpeedKmh, DRIVER_LEAD_S, LONGEST_REACH_M);
    const lengthM = Math.min(Math.max(fromM - referenceM + factor * brakingM, SHORTEST_REACH_M), LONGEST_REACH_M);
    const range = { fromM: referenceM, toM: referenceM + lengthM };
    const beyond = [
      spansWithin(this.route.racks, range.fromM, range.toM)[MOST_RACKS],
      this.modeAreas(range)[MOST_MODE_AREAS],
      this.zones.firstBeyondRoom(range),
    ];
    return Math.floor(Math.min(range.toM, ...beyond.map((span) => span?.fromM ?? Infinity)));
  }

  private authority({ referenceM, medium }: Wish, endM: number, stop?: RouteSignal): { packet: Packet; toM: number } {
    const lengthM = Math.max(0, endM - referenceM);
    const given = stop?.signal.etcs;
    const beyondM = stop ? Math.floor(stop.dangerPointM) - referenceM - lengthM : 0;
    const dangerM = Math.max(0, Math.min(beyondM, LONGEST_OVERLAP_M));
    // CCS-011: a loop holds the train before a signal at stop.
    const isHeld = !stop || (medium === 'loop' && stop.atM - referenceM < AT_SIGNAL_M);
    const release = isHeld ? 0 : (given?.release_kmh ?? 'calculated');
    const releaseCode = typeof release === 'number' ? Math.floor(release / 5) : RELEASE_CODES[release];
    const timedM = Math.min(lengthM, TIMED_M);
    const hasTimer = given?.section_timeout_s !== undefined && lengthM > TIMED_M;
    const fields: Fields = {
      V_EMA: 0,
      T_EMA: NO_TIMEOUT,
      sections: hasTimer ? [{ L_SECTION: lengthM - timedM, Q_SECTIONTIMER: 0 }] : [],
      L_ENDSECTION: hasTimer ? timedM : lengthM,
      Q_SECTIONTIMER: Number(hasTimer),
      ...(hasTimer && { T_SECTIONTIMER: given.section_timeout_s, D_SECTIONTIMERSTOPLOC: 0 }),
      Q_ENDTIMER: Number(given?.end_timeout_s !== undefined),
      ...(given?.end_timeout_s !== undefined && { T_ENDTIMER: given.end_timeout_s, D_ENDTIMERSTARTLOC: timedM }),
      Q_DANGERPOINT: 1,
      D_DP: dangerM,
      V_RELEASEDP: releaseCode,
      Q_OVERLAP: Number(given?.overlap !== undefined),
      ...(given?.overlap && {
        D_STARTOL: timedM, T_OL: given.overlap.timeout_s, D_OL: given.overlap.length_m, V_RELEASEOL: releaseCode,
      }),
    };
    const [id, main] = medium === 'radio' ? [15, {}] : [12, { V_MAIN: speedCode(600) }];
    const toM = referenceM + lengthM + Math.max(dangerM, given?.overlap?.length_m ?? 0) + 1;
    return { packet: scaled(id, this.route, { ...main, ...fields }), toM };
  }

  private gradients(range: Span, most: number): Packet {
    const slopes = fitSlopes(this.route, range, 1, { most, longestM: range.toM - range.fromM });
    const entries = [...slopes, { fromM: range.toM, permille: 255 }].map(({ fromM, permille }, index) => ({
      D_GRADIENT: fromM - (slopes[index - 1]?.fromM ?? fromM), Q_GDIR: permille >= 0 ? 1 : 0, G_A: Math.abs(permille),
    }));
    return scaled(21, this.route, profile('sections', entries.slice(0, 32)));
  }

  /**
   * Packet 141, with the steepest descent under a train whose front is at the reference. A first gradient profile
   * begins there, and so does not cover the rest of the train.
   */
  defaultGradient(referenceM: number): Packet {
    const behind = spansWithin(this.route.slopes, referenceM - this.plan.world.consist.lengthM - 20, referenceM + 1);
    const lowest = Math.min(0, ...behind.filter(({ isRack }) => !isRack).map(({ permille }) => Math.floor(permille)));
    return packet(141, this.route, { Q_GDIR: 0, G_TSR: Math.abs(lowest) });
  }

  private areas(range: Span, endM: number): Packet[] {
    const { route, plan: { line, version } } = this;
    const from = ({ fromM }: Span): number => Math.max(Math.floor(fromM), range.fromM);
    const modes = this.modeAreas({ fromM: range.fromM, toM: endM }).map((area, index, all) => ({
      D_MAMODE: from(area) - from(all[index - 1] ?? range), M_MAMODE: MODE_CODES[area.mode],
      V_MAMODE: area.kmh === undefined ? 127 : speedCode(area.kmh), L_MAMODE: Math.min(area.toM - from(area), 32_766),
      L_ACKMAMODE: MODE_OFFER_M, ...(version >> 4 === 2 && { Q_MAMODE: 1 }),
    }));
    const rackSpans = spansWithin(route.racks, range.fromM, range.toM)
      .map((rack) => ({ fromM: from(rack) - range.fromM, toM: Math.min(Math.ceil(rack.toM) - range.fromM, 32_767) }));
    const ownWay = line.etcs.reversing_areas.filter(({ direction }) => direction === route.direction);
    const reversing = along(route, ownWay).filter(overlaps(range)).slice(0, 1).flatMap((area) => [
      scaled(138, route, {
        D_STARTREVERSE: from(area) - range.fromM, L_REVERSEAREA: Math.min(area.toM - from(area), 32_767),
      }),
      scaled(139, route, { D_REVERSE: area.distance_m, V_REVERSE: speedCode(area.kmh) }),
    ]);
    return [
      ...(modes.length > 0 ? [scaled(80, route, profile('sections', modes))] : []),
      ...(rackSpans.length > 0 ? [racks(route, rackSpans)] : []),
      ...reversing,
    ];
  }

  /** In level 1 the train must reach the signal's last balise, which lies beyond it if another signal shares it. */
  private endAt({ signal, atM, dangerPointM }: RouteSignal, { medium }: Wish): number {
    const group = this.plan.groupOf(signal);
    const lastM = medium === 'radio' ? atM : this.route.sign === 1 ? lastBaliseM(group) : -group.atM;
    return Math.floor(Math.max(atM, Math.min(lastM, dangerPointM)));
  }

  /** The packets of each telegram. Profiles are merged to the safe side until they fit. */
  grant(wish: Wish): Packet[][] {
    const horizonM = this.horizonM(wish.referenceM);
    const stop = wish.stop && wish.stop.atM <= horizonM ? wish.stop : undefined;
    const endM = stop ? this.endAt(stop, wish) : horizonM;
    const { packet: authority, toM } = this.authority(wish, endM, stop);
    const range = { fromM: wish.referenceM, toM };
    // A loop has no room for the zones, so each group tells of them beyond a signal at stop as well.
    const zones = wish.medium === 'loop' ? []
      : this.zones.packets({ fromM: wish.referenceM, toM: horizonM }, wish.medium === 'radio');
    const fixed = [...wish.others, authority, ...this.areas(range, endM), ...zones];
    // The signal may clear to running on sight when it is too late to slow down for that.
    const beyond = stop ? [{ fromM: Math.floor(stop.atM), toM, kmh: ON_SIGHT_KMH, includesLength: false }] : [];
    const further = [...beyond, ...this.speeds.underTrain(wish.referenceM)];
    for (const most of PROFILE_SIZES) {
      const temporaryCount = wish.medium === 'loop' || most < 10 ? 0 : 3;
      const profiles = [this.gradients(range, most), ...this.speeds.packets(range, most, temporaryCount, further)];
      const telegrams = distribute([...fixed, ...profiles], wish.roomBits, this.plan.version);
      if (telegrams) return telegrams;
    }
    const atM = this.route.sign * wish.referenceM;
    throw new InputError(`the data that ETCS must send at ${atM} m do not fit into its telegrams`);
  }
}
