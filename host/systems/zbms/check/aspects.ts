// The aspects of signals that make a balise group or a loop send different telegrams.
import type { Aspect, Signal } from '../../../railway/line.js';
import { firstIndex, type Route, type RouteSignal, type Span } from '../../../railway/route.js';
import { differsWithin, turned, type Way } from '../../shared/check/ways.js';
import { Leu } from '../trackside/leu.js';
import type { AspectOf } from '../trackside/line-data.js';
import { hasLoop } from '../trackside/orders.js';
import type { Group } from '../trackside/groups.js';
import type { Plan } from '../trackside/plan.js';

/** No authority is longer. */
const LONGEST_RANGE_M = 32_000;

export interface PlannedWay { way: Way; plan: Plan }
export interface AspectCase { name: string; aspectOf: AspectOf }

const clear: AspectOf = (signal) => (signal.buffer_stop ? 'stop' : 'proceed');

export const ALL_CLEAR: AspectCase = { name: 'all proceed', aspectOf: clear };

function onlyOne(signal: Signal, aspect: Aspect): AspectCase {
  return { name: `${signal.name}: ${aspect}`, aspectOf: (other) => (other === signal ? aspect : clear(other)) };
}

const RESTRICTIVE = ['stop', 'auxiliary', 'dark'] as const;

/** All signals clear, then each other aspect of each signal alone. From afar, a dark signal is one at stop. */
function casesOf(own: readonly Signal[], ahead: readonly Signal[]): AspectCase[] {
  return [
    ALL_CLEAR,
    ...own.filter((signal) => !signal.buffer_stop)
      .flatMap((signal) => RESTRICTIVE.map((aspect) => onlyOne(signal, aspect))),
    ...ahead.filter((signal) => !signal.buffer_stop && !own.includes(signal))
      .flatMap((signal) => [onlyOne(signal, 'stop'), onlyOne(signal, 'auxiliary')]),
  ];
}

function signalsBetween({ signals }: Route, fromM: number, toM: number): Signal[] {
  const beyond = (placeM: number): number => firstIndex(signals, ({ atM }) => atM > placeM);
  return signals.slice(beyond(fromM), beyond(toM)).map(({ signal }) => signal);
}

/** The track whose state a group's telegrams tell of, in both directions, as positions on the line. */
function rangeOf(plan: Plan, group: Group): Span {
  const leu = new Leu(plan, ALL_CLEAR.aspectOf);
  const horizonM = (route: Route): number => leu.horizonM(route, plan.passingOf(group, route.direction));
  return { fromM: -horizonM(plan.routes.down), toM: horizonM(plan.routes.up) };
}

/** Those whose telegrams can differ from the main way's; on that one, all. */
export function groupsOn({ plan, way }: PlannedWay): { group: Group; range: Span; cases: AspectCase[] }[] {
  return plan.groups.flatMap((group) => {
    const isNear = differsWithin(way, { fromM: group.atM - LONGEST_RANGE_M, toM: group.atM + LONGEST_RANGE_M });
    const range = isNear ? rangeOf(plan, group) : undefined;
    if (!range || !differsWithin(way, range)) return [];
    const ahead = Object.values(plan.routes).flatMap((route) =>
      signalsBetween(route, plan.passingOf(group, route.direction).entryM, turned(route, range).toM));
    return [{ group, range, cases: casesOf(group.signals, ahead) }];
  });
}

interface Loop { route: Route; routeSignal: RouteSignal; range: Span; cases: AspectCase[] }

export function loopsOn({ plan, way }: PlannedWay): Loop[] {
  return Object.values(plan.routes).flatMap((route) => route.signals.filter(hasLoop).flatMap((routeSignal) => {
    const { signal, atM } = routeSignal;
    const toM = plan.horizonM(route, atM, atM + 50);
    const range = turned(route, { fromM: atM - 1, toM });
    if (!differsWithin(way, range)) return [];
    return [{ route, routeSignal, range, cases: casesOf([signal], signalsBetween(route, atM, toM)) }];
  }));
}
