// What all rows that are made from a railML file share: their place on a track, and a name of their own.
import { MAIN } from '../../railway/network-keys.js';
import type { Account } from './account.js';
import type { Edge, Graph } from './graph.js';
import type { Placing } from './placing.js';
import { grouped, type Spot, type Survey } from './survey.js';

export const LONGEST_NAME = 200;

export interface Setting {
  survey: Survey;
  graph: Graph;
  placing: Placing;
  account: Account;
  trackOf: ReadonlyMap<Edge, { name: string; fromM: number; toM: number }>;
}

/** A row of a line file, with the line of the railML file that it comes from. */
export interface Row { sourceLine: number; [key: string]: unknown }

export interface Placed { edge: Edge; track: string; atM: number }

/** Names that occur more than once get their id, and a number if that is not enough. */
export function distinctNames(
  items: readonly { id: string; name: string | undefined }[], taken: string[] = [],
): string[] {
  const wanted = items.map(({ id, name }) => (name ?? id).normalize('NFC').slice(0, LONGEST_NAME).trim() || 'unnamed');
  const counts = grouped([...taken, ...wanted], (name) => name);
  const uses = new Map([...counts.keys()].map((name) => [name, 1]));
  return wanted.map((name, index) => {
    if (counts.get(name)?.length === 1) return name;
    const withId = `${name} (${items[index]?.id.slice(0, LONGEST_NAME)})`;
    uses.set(withId, (uses.get(withId) ?? 0) + 1);
    return uses.get(withId) === 1 ? withId : `${withId} ${uses.get(withId)}`;
  });
}

/** Without those on tracks that were left out. */
export function placed<T extends Spot>(items: readonly T[], { graph, placing, trackOf }: Setting): (T & Placed)[] {
  return items.flatMap((item) => {
    const edge = graph.edges.get(item.piece);
    return edge ? [{ ...item, edge, track: trackOf.get(edge)?.name ?? MAIN, atM: placing.at(edge, item.atM) }] : [];
  });
}

export const onTrack = (track: string): { track?: string } => (track === MAIN ? {} : { track });
