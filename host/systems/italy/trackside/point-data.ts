// What an information point tells a train, given the aspects of the signals ahead.
import { LimitKind, SignalKind, StopKind } from '../../../generated/italy.js';
import type { Aspect, Signal } from '../../../railway/line.js';
import {
  aspectLimit, firstIndex, spansWithin, type Limit, type RouteSignal, type Slope, type Span,
} from '../../../railway/route.js';
import { fitSlopes } from '../../../simulator/trackside/profiles.js';
import { reachM } from '../../../simulator/trackside/stopping.js';
import type { Plan, Point } from './plan.js';

const LONGEST_M = 30_000;
const ANNOUNCED_POINTS = 3;
const PASSED_SIGNALS = 3;
/** How many slopes and limits fit into a point's two telegrams. A limit with a speed for each rank counts as 1.625. */
const SLOPE_ROOM = 18;
const LIMIT_ROOM = 14.5;
const RANKS = [0, 1, 2, 3];

export interface PointLimit extends Span {
  /** A `LimitKind`. */
  kind: number;
  /** One speed, or one for each rank. */
  kmh: readonly number[];
  includesLength: boolean;
}

export interface PointData {
  point: Point;
  aspect: Aspect;
  next: Point[];
  /** `kind` is a `StopKind`. */
  stop: { signal: RouteSignal; kind: number; isOverlapShort: boolean } | undefined;
  slopes: Slope[];
  limits: PointLimit[];
}

export const isAtStop = (aspect: Aspect): boolean => aspect === 'stop' || aspect === 'dark';

const ofKind = (kind: number, { fromM, toM, kmh, includesLength }: Limit): PointLimit =>
  ({ kind, fromM, toM, kmh: [kmh], includesLength });

/** The speed that the unit makes of a limit. */
function supervisedKmh({ kind, kmh }: PointLimit, { system, consist: { vehicle } }: Plan): number {
  const first = kmh[0] as number;
  if (system === 'ssc') return kind === LimitKind.Line ? Math.max(...kmh.slice(0, 3)) : vehicle.italy.diverging_kmh;
  return kind === LimitKind.WrongLine ? vehicle.italy.wrong_line_kmh : (kmh[vehicle.train_category - 1] ?? first);
}

function placeLimits(plan: Plan, range: Span): PointLimit[] {
  const { route, line, consist: { vehicle } } = plan;
  const rackCategory = (vehicle.rack?.speed_category ?? 1) - 1;
  const lineSpeeds = [
    ...spansWithin(route.speedLimits, range.fromM, range.toM).map((limit) => ({
      ...ofKind(LimitKind.Line, limit),
      kmh: limit.categoryKmh.length > 0 ? RANKS.map((rank) => limit.categoryKmh[rank] ?? limit.kmh) : [limit.kmh],
    })),
    ...spansWithin(route.racks, range.fromM, range.toM).map((rack) =>
      ofKind(LimitKind.Line, { ...rack, kmh: rack.categoryKmh[rackCategory] as number, includesLength: true })),
  ];
  if (plan.system === 'ssc') return lineSpeeds;
  const others = [
    ...route.temporaryLimits.map((limit) => ofKind(LimitKind.SlowZone, limit)),
    ...line.italy.reductions.filter(({ direction }) => direction === 'both' || direction === route.direction)
      .map((row) => ofKind(LimitKind.Reduction, { ...plan.along(row), kmh: row.kmh, includesLength: true })),
  ];
  return [...lineSpeeds, ...others.filter(({ fromM, toM }) => toM > range.fromM && fromM < range.toM)];
}

function signalLimits(plan: Plan, signal: RouteSignal, aspect: Aspect): PointLimit[] {
  const { route } = plan;
  const limit = aspectLimit(route, firstIndex(route.signals, ({ atM }) => atM >= signal.atM), aspect);
  const limits = limit ? [ofKind(aspect === 'auxiliary' ? LimitKind.OnSight : LimitKind.Route, limit)] : [];
  if (!signal.signal.italy?.wrong_line || plan.system === 'ssc') return limits;
  // The speed on entering from the wrong line is the unit's own, so the track sets none.
  const entry = { fromM: signal.atM, toM: signal.atM + signal.signal.route_length_m, kmh: 400, includesLength: true };
  return [...limits, ofKind(LimitKind.WrongLine, entry)];
}

/** A train that reads its first point beyond a signal has not been told of that signal's route. */
function passedLimits(plan: Plan, point: Point, range: Span, aspectOf: (signal: Signal) => Aspect): PointLimit[] {
  const { signals } = plan.route;
  const next = firstIndex(signals, (signal) => signal === point.signal || signal.atM > point.originM);
  return signals.slice(Math.max(0, next - PASSED_SIGNALS), next)
    .flatMap((signal) => signalLimits(plan, signal, aspectOf(signal.signal)))
    .filter(({ toM }) => toM > range.fromM)
    .map((limit) => ({ ...limit, kind: LimitKind.Line, kmh: [supervisedKmh(limit, plan)] }));
}

/** The limits that find no room, which are the farthest, become one. */
function fitLimits(plan: Plan, all: PointLimit[], room: number): PointLimit[] {
  const limits = all.sort((a, b) => (a.fromM === b.fromM ? 0 : a.fromM - b.fromM));
  let used = 0;
  const totals = limits.map(({ kmh }) => (used += kmh.length > 1 ? 1.625 : 1));
  if (used <= room) return limits;
  const rest = limits.splice(totals.findIndex((total) => total > room - 1));
  return [...limits, ofKind(LimitKind.Line, {
    fromM: Math.min(...rest.map(({ fromM }) => fromM)),
    toM: Math.max(...rest.map(({ toM }) => toM)),
    kmh: Math.min(...rest.map((limit) => supervisedKmh(limit, plan))),
    includesLength: true,
  })];
}

function stopKindOf(plan: Plan, point: Point, signal: RouteSignal): number {
  if (point.kind === SignalKind.BufferStop) return StopKind.BufferStop;
  return plan.overlaps.isReleaseReduced(signal) ? StopKind.ReducedRelease : StopKind.Signal;
}

export function pointData(plan: Plan, point: Point, aspectOf: (signal: Signal) => Aspect): PointData {
  const { route, consist, points } = plan;
  // Far enough to brake from the top speed even if the next point is lost.
  const laterM = 2 * plan.line.italy.point_spacing_m;
  const aheadM = laterM + reachM(route, consist, point.originM + laterM, consist.maxSpeedKmh, 5, LONGEST_M - laterM);
  const range = { fromM: point.originM - Math.ceil(consist.lengthM + 20), toM: point.originM + Math.ceil(aheadM) };
  const limits = [...placeLimits(plan, range), ...passedLimits(plan, point, range, aspectOf)];
  let stop: PointData['stop'];
  for (let index = point.index; !stop && (points[index]?.originM ?? Infinity) < range.toM; index++) {
    const { signal } = points[index] as Point;
    if (!signal) continue;
    const aspect = aspectOf(signal.signal);
    if (isAtStop(aspect) && index > point.index) {
      const kind = stopKindOf(plan, points[index] as Point, signal);
      stop = { signal, kind, isOverlapShort: plan.overlaps.isShort(signal) };
    }
    limits.push(...signalLimits(plan, signal, aspect));
  }
  const following = points.slice(point.index, point.index + ANNOUNCED_POINTS + 1);
  const lineEnd = following.findIndex(({ endsLine }) => endsLine);
  // Told ahead, so that the limit ends even if that point is lost.
  const bankingEnds = following.slice(1).filter(({ endsBanking }) => endsBanking && plan.system === 'scmt').slice(0, 1)
    .map(({ originM }) =>
      ofKind(LimitKind.BankingEnds, { fromM: originM, toM: originM, kmh: 0, includesLength: false }));
  const slopesToM = Math.min(range.toM, Math.ceil((stop?.signal.dangerPointM ?? Infinity) + laterM));
  return {
    point,
    aspect: point.signal ? aspectOf(point.signal.signal) : 'proceed',
    next: following.slice(1, lineEnd < 0 ? undefined : lineEnd + 1),
    stop,
    slopes: fitSlopes(route, { ...range, toM: slopesToM }, 1, { most: SLOPE_ROOM, longestM: 32_767 })
      .slice(0, SLOPE_ROOM),
    limits: [
      ...fitLimits(plan, limits.map((limit) => ({
        ...limit, fromM: Math.max(limit.fromM, range.fromM), toM: Math.min(limit.toM, point.originM + 60_000),
      })), LIMIT_ROOM - bankingEnds.length),
      ...bankingEnds,
    ],
  };
}
