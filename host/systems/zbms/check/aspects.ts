// The aspects of signals that make a balise group or a loop send different telegrams.
import type { Aspect, Signal } from '../../../railway/line.js';
import { firstIndex, type Route, type RouteSignal } from '../../../railway/route.js';
import { Leu } from '../trackside/leu.js';
import type { AspectOf } from '../trackside/line-data.js';
import { hasLoop } from '../trackside/orders.js';
import type { Group } from '../trackside/groups.js';
import type { Plan } from '../trackside/plan.js';

export interface AspectCase { name: string; aspectOf: AspectOf }

export const ALL_CLEAR: AspectCase = { name: 'all proceed', aspectOf: () => 'proceed' };

function onlyOne(signal: Signal, aspect: Aspect): AspectCase {
  return { name: `${signal.name}: ${aspect}`, aspectOf: (other) => (other === signal ? aspect : 'proceed') };
}

const RESTRICTIVE = ['stop', 'auxiliary', 'dark'] as const;

/** All signals clear, then each other aspect of each signal alone. From afar, a dark signal is one at stop. */
function casesOf(own: readonly Signal[], ahead: readonly Signal[]): AspectCase[] {
  return [
    ALL_CLEAR,
    ...own.flatMap((signal) => RESTRICTIVE.map((aspect) => onlyOne(signal, aspect))),
    ...ahead.filter((signal) => !own.includes(signal))
      .flatMap((signal) => [onlyOne(signal, 'stop'), onlyOne(signal, 'auxiliary')]),
  ];
}

function signalsBetween({ signals }: Route, fromM: number, toM: number): Signal[] {
  const beyond = (placeM: number): number => firstIndex(signals, ({ atM }) => atM > placeM);
  return signals.slice(beyond(fromM), beyond(toM)).map(({ signal }) => signal);
}

export function groupCases(plan: Plan, group: Group): AspectCase[] {
  const leu = new Leu(plan, ALL_CLEAR.aspectOf);
  return casesOf(group.signals, Object.values(plan.routes).flatMap((route) => {
    const passing = plan.passingOf(group, route.direction);
    return signalsBetween(route, passing.entryM, leu.horizonM(route, passing));
  }));
}

export interface Loop { route: Route; routeSignal: RouteSignal; cases: AspectCase[] }

export function loopsOf(plan: Plan): Loop[] {
  return Object.values(plan.routes).flatMap((route) => route.signals.filter(hasLoop).map((routeSignal) => {
    const { signal, atM } = routeSignal;
    const ahead = signalsBetween(route, atM, plan.horizonM(route, atM, atM + 50));
    return { route, routeSignal, cases: casesOf([signal], ahead) };
  }));
}
