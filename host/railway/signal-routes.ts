// The routes of an interlocking, each from a signal to the next, and few paths that together take in all of them.
import { InputError } from '../base/errors.js';
import { signOf, type Direction } from './fields.js';
import { flatLine } from './flat-line.js';
import type { Line, Signal } from './line.js';
import { MAIN } from './network-keys.js';
import { sectionAt, type Section, type Track } from './network.js';
import { mainPath, networkOf, pathOver, type Path } from './path.js';

const MOST_ROUTES = 20_000;

export interface SignalRoute {
  direction: Direction;
  /** None where it begins at an end of the network. */
  from: Signal | undefined;
  /** A signal or a buffer stop. None where it leaves the network. */
  to: Signal | undefined;
  /** By position. */
  sections: Section[];
}

function routesIn(line: Line, direction: Direction): SignalRoute[] {
  const { tracks, sections } = networkOf(line);
  const sign = signOf(direction);
  const standing = sections.map((): Signal[] => []);
  for (const signal of line.signals.toSorted((a, b) => sign * (a.at_m - b.at_m))) {
    if (signal.direction !== direction) continue;
    standing[sectionAt(tracks.get(signal.track ?? MAIN) as Track, signal.at_m, direction).index]?.push(signal);
  }
  const signalsOn = ({ index }: Section): Signal[] => standing[index] ?? [];
  const open = sections.flatMap((section) => {
    const isEnd = section.next[direction === 'up' ? 'down' : 'up'].length === 0;
    const signals = signalsOn(section);
    return [...(isEnd ? [undefined] : []), ...signals.filter(({ buffer_stop }) => !buffer_stop)]
      .map((from) => ({ from, to: signals[from ? signals.indexOf(from) + 1 : 0], way: [section] }));
  });
  const routes: SignalRoute[] = [];
  for (let partial = open.pop(); partial; partial = open.pop()) {
    const { from, to, way } = partial;
    const onward = to ? [] : (way.at(-1) as Section).next[direction];
    for (const section of onward) open.push({ from, to: signalsOn(section)[0], way: [...way, section] });
    if (onward.length === 0) routes.push({ direction, from, to, sections: sign === 1 ? way : way.toReversed() });
    if (routes.length > MOST_ROUTES) {
      throw new InputError(`there are over ${MOST_ROUTES} routes ${direction}; put signals between the points`);
    }
  }
  return routes.reverse();
}

export const signalRoutes = (line: Line): SignalRoute[] => [...routesIn(line, 'up'), ...routesIn(line, 'down')];

function leadsTo(lower: Section, upper: Section): boolean {
  const reached = new Set([lower]);
  for (const section of reached) for (const next of section.next.up) if (next.fromM <= upper.fromM) reached.add(next);
  return reached.has(upper);
}

/** Adds sections to a chain of them, by position, if one path can run over all. */
function extend(chain: Section[], sections: readonly Section[]): boolean {
  const fromM = sections[0]?.fromM ?? Infinity;
  const kept = Math.max(0, chain.findLastIndex(({ toM }) => toM <= fromM));
  const tail = [...new Set([...chain.slice(kept), ...sections])].sort((a, b) => a.fromM - b.fromM);
  if (!tail.every((section, index) => index === 0 || leadsTo(tail[index - 1] as Section, section))) return false;
  chain.splice(kept, Infinity, ...tail);
  return true;
}

/**
 * Shares out routes, or anything else that lies on sections, among few paths: on a line of passing loops, two, and one
 * more for each dead end. The first path has all points straight, and may get nothing.
 */
export function coveringPaths<T extends { sections: readonly Section[] }>(
  line: Line, items: readonly T[],
): { path: Path; items: T[] }[] {
  const main = mainPath(line);
  const onMain = new Set(main.sections);
  const isStraight = ({ sections }: T): boolean => sections.every((section) => onMain.has(section));
  const others: { chain: Section[]; items: T[] }[] = [];
  const startM = ({ sections }: T): number => sections[0]?.fromM ?? 0;
  for (const item of items.filter((one) => !isStraight(one)).sort((a, b) => startM(a) - startM(b))) {
    const share = others.find(({ chain }) => extend(chain, item.sections));
    if (share) share.items.push(item);
    else others.push({ chain: [...item.sections], items: [item] });
  }
  return [
    { path: main, items: items.filter(isStraight) },
    ...others.map(({ chain, items: own }) => ({ path: pathOver(line, chain), items: own })),
  ];
}

/** The flat lines of paths that together take in every route. */
export function coveringLines(line: Line): Line[] {
  return line.tracks?.length ? coveringPaths(line, signalRoutes(line)).map(({ path }) => flatLine(path)) : [line];
}
