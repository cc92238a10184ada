// ZBMS signals whose overlap leaves no approach speed, so that a train that has stopped there could never leave.
// A planner gives such a signal a loop, or else a longer overlap.
import { consistOf } from '../../railway/consist.js';
import type { Route, RouteSignal } from '../../railway/route.js';
import type { Scenario } from '../../railway/scenario.js';
import { coveringLines } from '../../railway/signal-routes.js';
import type { Draft } from '../shared/generator/draft.js';
import { hasLoop } from './trackside/orders.js';
import { Plan } from './trackside/plan.js';
import { stopAt } from './trackside/signals.js';
import { neededZoneM } from './trackside/stop-board.js';

const LONGER_OVERLAP_M = 10;
const USEFUL_APPROACH_KMH = 3;
const MOST_ROUNDS = 20;
/** The group of a signal, or of the border of a point section, lies within this distance of it. */
const GROUP_CLEAR_M = 30;

interface DeadEnd {
  name: string;
  /** Zero where a loop will do. */
  missingOverlapM: number;
}

/** A loop releases only under continuous supervision (8.3), and only a train that has come to rest in its zone. */
function suitsLoop(plan: Plan, route: Route, index: number): boolean {
  const routeSignal = route.signals[index] as RouteSignal;
  const { atM, signal } = routeSignal;
  const zoneM = neededZoneM(plan, route, routeSignal);
  const fromM = atM - zoneM - GROUP_CLEAR_M;
  const isContinuous = plan.line.point_sections.every(({ from_m, to_m }) => {
    const endsM = [route.sign * from_m, route.sign * to_m];
    return Math.min(...endsM) > atM + GROUP_CLEAR_M || Math.max(...endsM) < fromM;
  });
  return isContinuous && zoneM <= signal.release_zone_m && (route.signals[index - 1]?.atM ?? -Infinity) < fromM;
}

function missingOverlapM(plan: Plan, route: Route, signal: RouteSignal): number {
  let longerM = LONGER_OVERLAP_M;
  const approachKmh = (): number =>
    stopAt(plan, route, { ...signal, dangerPointM: signal.dangerPointM + longerM }).approachKmh;
  while (approachKmh() < USEFUL_APPROACH_KMH && longerM < plan.line.length_m) longerM += LONGER_OVERLAP_M;
  return longerM;
}

function deadEndsOn(plan: Plan): DeadEnd[] {
  return Object.values(plan.routes).flatMap((route) => route.signals.flatMap((signal, index) => {
    const { name } = signal.signal;
    if (signal.signal.buffer_stop || stopAt(plan, route, signal).approachKmh > 0) return [];
    if (!suitsLoop(plan, route, index)) return [{ name, missingOverlapM: missingOverlapM(plan, route, signal) }];
    return hasLoop(signal) ? [] : [{ name, missingOverlapM: 0 }];
  }));
}

export function deadEnds({ line, vehicle, train_data: trainData }: Scenario): DeadEnd[] {
  const consist = consistOf(vehicle, trainData);
  return coveringLines(line).flatMap((flat) => deadEndsOn(new Plan(flat, consist)));
}

/** Either remedy moves balise groups, which can make a dead end of another signal. Some have no remedy. */
export function mendDeadEnds(draft: Draft, roundsLeft = MOST_ROUNDS): void {
  const ends = deadEnds(draft.parsed);
  for (const signal of draft.signals) {
    const own = ends.filter(({ name }) => name === signal.name).map((end) => end.missingOverlapM);
    const longerM = own.length > 0 ? Math.max(...own) : undefined;
    const sign = signal.direction === 'up' ? 1 : -1;
    if (longerM === 0) signal.release = 'loop';
    else if (longerM) signal.danger_point_m = draft.rounded((signal.danger_point_m ?? signal.at_m) + sign * longerM);
  }
  if (ends.length > 0 && roundsLeft > 0) mendDeadEnds(draft, roundsLeft - 1);
}
