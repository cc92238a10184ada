// What the railway writes down for a driver of SCMT or SSC: further limits for the route book, and his other papers.
import { aspectLimit, type Limit, type RouteSignal, type Span } from '../../railway/route.js';
import { bufferBoard } from '../../simulator/trackside/buffer-board.js';
import type { World } from '../../simulator/world.js';
import { shownCode } from './display/code-lamps.js';
import type { Papers } from './driver/papers.js';
import type { Plan } from './trackside/plan.js';

const RANKS_OF_SSC = 3;
/** Twice the laying tolerance, and the odometer's error since the last point before a signal. */
const LAST_POINT_DOUBT_M = 6;

const spans = (plan: Plan, rows: readonly { from_m: number; to_m: number }[]): Span[] =>
  rows.map((row) => plan.along(row));

export function furtherLimits(plan: Plan): Limit[] {
  const { route, line, system, consist: { vehicle: { italy }, brakeModelIndex } } = plan;
  const over = (kmh: number, includesLength: boolean) => (span: Span): Limit => ({ ...span, kmh, includesLength });
  const common = [
    over(italy.brake_limit_kmh[brakeModelIndex] ?? Infinity, false)({ fromM: -Infinity, toM: Infinity }),
    ...spans(plan, line.italy.unequipped).map(over(italy.unfitted_kmh, false)),
  ];
  if (system === 'ssc') {
    const routes = route.signals.flatMap((_, index) => aspectLimit(route, index, 'proceed') ?? []);
    // SSC knows no rank P.
    const ranks = route.speedLimits.filter(({ categoryKmh }) => categoryKmh.length > RANKS_OF_SSC)
      .map((limit) => ({ ...limit, kmh: Math.max(...limit.categoryKmh.slice(0, RANKS_OF_SSC)) }));
    return [...common, ...ranks, ...routes.map(over(italy.diverging_kmh, true))];
  }
  const wrongLine = route.signals.filter(({ signal }) => signal.italy?.wrong_line)
    .map(({ atM, signal }) => ({ fromM: atM, toM: atM + signal.route_length_m }));
  const reductions = line.italy.reductions.filter(({ direction }) => ['both', route.direction].includes(direction))
    .map((row) => over(row.kmh, true)(plan.along(row)));
  return [...common, ...wrongLine.map(over(italy.wrong_line_kmh, true)), ...reductions];
}

/** `planNow` is that of the direction that the driver faces. */
export function papersFor({ scenario, consist }: World, planNow: () => Plan): Papers {
  const { line: { italy: line }, train_data: trainData, system } = scenario;
  const { italy } = consist.vehicle;
  const approachesKmh = new Map<RouteSignal, number>();
  return {
    isSsc: system === 'ssc',
    trainNumber: trainData.train_number,
    brakeModel: consist.brakeModelIndex + 1,
    isBanked: trainData.banked && system === 'scmt',
    onSightKmh: italy.on_sight_kmh,
    reducedReleaseKmh: italy.reduced_release_kmh,
    divergingKmh: italy.diverging_kmh,
    bankedKmh: italy.banked_kmh,
    pedalHeldS: italy.vigilance.held_s,
    codeKmh(lamps) {
      const code = shownCode(lamps);
      return code && italy.code_kmh[code];
    },
    approachKmh(index) {
      const { route, overlaps } = planNow();
      const signal = route.signals[index] as RouteSignal;
      if (!approachesKmh.has(signal)) approachesKmh.set(signal, overlaps.approachKmh(signal));
      return approachesKmh.get(signal) as number;
    },
    bufferBoard(index) {
      const { route } = planNow();
      return bufferBoard(route, consist, route.signals[index]?.atM ?? route.endM, LAST_POINT_DOUBT_M, 0);
    },
    coded: () => (system === 'scmt' ? spans(planNow(), line.coded) : []),
    unequipped: () => spans(planNow(), line.unequipped),
    bankingEndsM: () => line.banking_ends.filter(({ direction }) => direction === planNow().route.direction)
      .map(({ at_m }) => planNow().route.sign * at_m),
  };
}
