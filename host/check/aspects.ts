// The aspects of signals that make a balise group send different telegrams.
import type { Aspect, Signal } from '../model/line.js';
import { firstIndex } from '../model/route.js';
import { Leu } from '../systems/zbms/leu.js';
import type { AspectOf } from '../systems/zbms/line-data.js';
import type { Group, Plan } from '../systems/zbms/plan.js';

export interface AspectCase { name: string; aspectOf: AspectOf }

export const ALL_CLEAR: AspectCase = { name: 'all proceed', aspectOf: () => 'proceed' };

export function onlyOne(signal: Signal, aspect: Aspect): AspectCase {
  return { name: `${signal.name}: ${aspect}`, aspectOf: (other) => (other === signal ? aspect : 'proceed') };
}

/** All signals clear, each aspect of the group's own signals, and each signal ahead as the first at stop. */
export function aspectCases(plan: Plan, group: Group): AspectCase[] {
  const ahead = Object.values(plan.routes).flatMap((route) => {
    const passing = plan.passingOf(group, route.direction);
    const horizonM = new Leu(plan, ALL_CLEAR.aspectOf).horizonM(route, passing);
    return route.signals.slice(firstIndex(route.signals, ({ atM }) => atM > passing.entryM), firstIndex(route.signals, ({ atM }) => atM > horizonM));
  }).map(({ signal }) => signal).filter((signal) => !group.signals.includes(signal));
  return [
    ALL_CLEAR,
    ...group.signals.flatMap((signal) => (['stop', 'auxiliary', 'dark'] as const).map((aspect) => onlyOne(signal, aspect))),
    ...ahead.map((signal) => onlyOne(signal, 'stop')),
  ];
}
