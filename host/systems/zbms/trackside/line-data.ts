// The line data that a group or loop gives (ZBMS 8.4.1): the authority, and the profiles fitted to the room there is.
import type { Fields } from '../../../protocol/telegram/layout.js';
import type { Aspect, Signal } from '../../../railway/line.js';
import {
  aspectLimit, firstIndex, longestRouteM, spansWithin, type Limit, type Route, type RouteSignal, type Span,
} from '../../../railway/route.js';
import { fitSlopes, fitSpeeds, forAllCategories, type SpeedSpan } from '../../../simulator/trackside/profiles.js';
import { MAX_SPEED_KMH } from '../model/keys.js';
import { SIGNAL_RANGE_M } from './groups.js';
import type { Plan } from './plan.js';
import { stopAt, type Stop } from './signals.js';
import { WorkSites } from './work-sites.js';

const CATEGORIES = 4;
const TOP_KMH = Array.from({ length: CATEGORIES }, () => MAX_SPEED_KMH);
export const MOST = { speeds: 15, racks: 3, crossings: 3, gradients: 31 };
const LONGEST = { authorityM: 32_000, speedM: 8191, gradientM: 2047, behindM: 4095, rackM: 32_767 };
const RELEASE_CODES = { 'manual': 1, 'loop': 2, 'infill': 2, 'loop-after-stop': 3 };
/** Beyond the rear of the train, for the confidence interval. */
const BEHIND_MARGIN_M = 20;

export type AspectOf = (signal: Signal) => Aspect;
export const isAtStop = (aspect: Aspect): boolean => aspect === 'stop' || aspect === 'dark';

/** In steps of 0.5 km/h, rounded down. */
export const speedCode = (kmh: number): number => Math.floor(kmh * 2 + 1e-9);

export interface Scope {
  route: Route;
  /** Distances count from here. */
  originM: number;
  /** The first signal that the data cover. */
  firstSignal: number;
  horizonM: number;
  /** For a loop, whose data always continue others. */
  omitsBehind?: boolean;
}

export class LineData {
  readonly originM: number;
  readonly range: Span;
  readonly endM: number;
  readonly stop: (Stop & { signal: Signal }) | undefined;
  /** The line goes on beyond the file's end, and the train may leave it at speed. */
  readonly leavesLine: boolean;
  /** The telegram had no room for all the track that the train needs to run freely. */
  readonly isCutShort: boolean;
  readonly workSites: WorkSites;
  /** For version 2 of the payload. The speed profile has this limit too. */
  readonly auxiliary: Fields | undefined;
  /** As last fitted. */
  speeds: SpeedSpan[] = [];
  private readonly limits: SpeedSpan[];
  private readonly gradientsEndM: number;

  constructor(private readonly plan: Plan, private readonly scope: Scope, aspectOf: AspectOf) {
    const { route, originM, firstSignal, omitsBehind } = scope;
    const behindM = omitsBehind ? 0 : Math.min(LONGEST.behindM, Math.ceil(plan.consist.lengthM) + BEHIND_MARGIN_M);
    const fromM = originM - behindM;
    const horizonM = Math.floor(Math.min(scope.horizonM, originM + LONGEST.authorityM, this.firstUnsaidM(fromM)));
    const signals = route.signals.slice(firstSignal, firstIndex(route.signals, ({ atM }) => atM > horizonM));
    const stopSignal = signals.find(({ signal }) => isAtStop(aspectOf(signal)));
    this.stop = stopSignal && { signal: stopSignal.signal, ...stopAt(plan, route, stopSignal) };
    this.endM = Math.max(originM, this.stop?.endM ?? horizonM);
    this.originM = originM;
    this.isCutShort = horizonM < scope.horizonM;
    this.leavesLine = !stopSignal && !this.isCutShort && horizonM > route.endM + 50;
    // The gradients do not depend on any aspect, so a signal that changes under the train cannot split a message.
    const overlapEndsM = signals.map(({ atM, dangerPointM }) => Math.ceil(Math.min(dangerPointM, atM + 600)));
    this.gradientsEndM = Math.max(horizonM, ...overlapEndsM);
    // The emergency curve ends only at the danger point, so the limits in the overlap count too.
    const safeEndM = this.stop ? this.stop.endM + this.stop.overlapM : this.endM;
    this.range = { fromM, toM: Math.max(safeEndM, originM + 1) };
    this.workSites = new WorkSites(plan, route, originM, this.range);
    const packets = omitsBehind ? [] : this.workSites.whole;
    const withoutRoom = [
      ...this.workSites.inForce.filter((limit) => !packets.includes(limit)),
      ...this.faultyCrossings().slice(MOST.crossings),
    ];
    this.auxiliary = this.firstAuxiliary(aspectOf);
    this.limits = [
      ...spansWithin(route.speedLimits, fromM, this.range.toM)
        .map((limit) => ({ ...limit, kmh: TOP_KMH.map((_, category) => limit.categoryKmh[category] ?? limit.kmh) })),
      ...[...withoutRoom, ...this.aspectLimits(aspectOf)].map((limit) => forAllCategories(limit, CATEGORIES)),
    ].map((limit) => ({ ...limit, kmh: limit.kmh.map((kmh) => speedCode(kmh) / 2) }));
  }

  /** 9.2.2: the aspect goes out behind the train, so the unit itself must keep this speed up to the next signal. */
  private firstAuxiliary(aspectOf: AspectOf): Fields | undefined {
    const { route, originM } = this.scope;
    const index = route.signals.findIndex(({ signal, atM }) =>
      atM >= originM - SIGNAL_RANGE_M && atM < this.range.toM && aspectOf(signal) === 'auxiliary');
    const limit = index < 0 ? undefined : aspectLimit(route, index, 'auxiliary');
    if (!limit) return undefined;
    const fromM = Math.max(originM, Math.floor(limit.fromM));
    return {
      Q_AUXILIARY: 1,
      D_AUXILIARY: fromM - originM,
      L_AUXILIARY: Math.max(0, Math.min(Math.ceil(limit.toM) - fromM, LONGEST.authorityM)),
      V_AUXILIARY: speedCode(limit.kmh),
    };
  }

  /** The authority must not reach a rack that the telegram has no room for. */
  private firstUnsaidM(fromM: number): number {
    const { route, originM } = this.scope;
    const rack = route.racks[firstIndex(route.racks, ({ toM }) => toM > fromM) + MOST.racks];
    return Math.max(originM, rack?.fromM ?? Infinity);
  }

  private aspectLimits(aspectOf: AspectOf): Limit[] {
    const { signals } = this.scope.route;
    const fromM = this.range.fromM - longestRouteM(this.scope.route);
    const first = Math.max(0, firstIndex(signals, ({ atM }) => atM > fromM) - 1);
    return signals.slice(first, firstIndex(signals, ({ atM }) => atM >= this.range.toM))
      .flatMap(({ signal, atM }: RouteSignal, offset) => {
        const isStillOnSight = atM < this.originM && this.plan.onSightBeyond.has(signal.name);
        return aspectLimit(this.scope.route, first + offset, isStillOnSight ? 'auxiliary' : aspectOf(signal)) ?? [];
      });
  }

  faultyCrossings(): Limit[] {
    const { route: { sign }, originM } = this.scope;
    return [...this.plan.faultyCrossings]
      .map(({ at_m, length_m, kmh }) => {
        const fromM = Math.min(sign * at_m, sign * (at_m + length_m));
        const toM = Math.ceil(fromM + length_m);
        return { fromM: Math.max(originM, Math.floor(fromM)), toM, kmh, includesLength: false };
      })
      .filter(({ fromM, toM }) => toM > originM && fromM < this.range.toM).sort((a, b) => a.fromM - b.fromM);
  }

  private endFields(): Fields {
    const { stop } = this;
    if (!stop) return { Q_SIGNAL: 0, V_TARGET: this.leavesLine ? speedCode(MAX_SPEED_KMH) : 0 };
    const { release, release_zone_m: zoneM } = stop.signal;
    return {
      Q_SIGNAL: 1,
      L_OVERLAP: Math.max(0, stop.endM + stop.overlapM - this.endM),
      V_APPROACH: speedCode(stop.approachKmh),
      M_RELEASE: release ? RELEASE_CODES[release] : 0,
      L_RELEASE: release && Math.floor(zoneM),
      V_RELEASE: release === 'manual' ? speedCode(stop.releaseKmh) : undefined,
    };
  }

  authorityFields(mostSpeeds: number): Fields {
    const { route, originM } = this.scope;
    this.speeds = fitSpeeds(this.limits, this.range, TOP_KMH, { most: mostSpeeds, longestM: LONGEST.speedM });
    return {
      Q_AUTHORITY: 1,
      L_AUTHORITY: this.endM - originM,
      ...this.endFields(),
      D_SPEEDSBEHIND: originM - this.range.fromM,
      speeds: this.speeds.map(({ fromM, toM, kmh, includesLength }) => {
        const [first, second, third, fourth] = kmh.map(speedCode);
        const differs = kmh.some((other) => other !== kmh[0]);
        return {
          L_SPEED: toM - fromM, Q_FRONT: includesLength ? 0 : 1, Q_CATEGORIES: Number(differs), V_SPEED: first,
          ...(differs && { V_SPEED2: second, V_SPEED3: third, V_SPEED4: fourth }),
        };
      }),
      racks: spansWithin(route.racks, this.range.fromM, this.gradientsEndM).slice(0, MOST.racks).map((rack) => {
        const fromM = Math.max(Math.floor(rack.fromM), this.range.fromM);
        const [V_RACK1, V_RACK2, V_RACK3] = rack.categoryKmh.map(speedCode);
        const L_RACK = Math.min(Math.ceil(rack.toM) - fromM, LONGEST.rackM);
        return { D_RACK: fromM - originM, L_RACK, V_RACK1, V_RACK2, V_RACK3 };
      }),
      crossings: this.faultyCrossings().slice(0, MOST.crossings)
        .map(({ fromM, toM, kmh }) =>
          ({ D_CROSSING: fromM - originM, L_CROSSING: toM - fromM, V_CROSSING: speedCode(kmh) })),
    };
  }

  /** May hold more than `most` entries if they cannot be merged. */
  gradientFields(most: number): Fields & { gradients: Fields[] } {
    const { route, originM } = this.scope;
    const range = { fromM: this.range.fromM, toM: Math.max(this.gradientsEndM, originM + 1) };
    const isCoarse = spansWithin(route.slopes, range.fromM, range.toM).some(({ permille }) => Math.abs(permille) > 255);
    const unitPermille = isCoarse ? 1 : 0.5;
    return {
      Q_GRADIENTS: 1,
      D_GRADIENTSBEHIND: originM - range.fromM,
      Q_COARSE: Number(isCoarse),
      gradients: fitSlopes(route, range, unitPermille, { most, longestM: LONGEST.gradientM })
        .map(({ fromM, toM, permille }) => ({ L_GRADIENT: toM - fromM, G_GRADIENT: permille / unitPermille + 0 })),
    };
  }
}
