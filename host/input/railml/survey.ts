// What a railML file says, in terms that versions 2 and 3 share: pieces of track, their links, and what lies on them.
import type { XmlElement } from '../../files/xml.js';

/** Relative to a piece of track, whose metres count from its near end to its far end. */
export type Way = 'along' | 'against';
export const WAYS: readonly Way[] = ['along', 'against'];

/** It holds for trains running `way`, also on the pieces that follow, until its profile changes again. */
export interface SpeedChange {
  atM: number;
  way: Way;
  profile: string | symbol;
  /** Undefined ends the profile. */
  kmh: number | undefined;
}

/** Uphill along the piece is positive. One that `holdsOn` also holds on what follows, up to the next slope. */
interface Slope { fromM: number; toM: number; permille: number; holdsOn: boolean }

/** The railway's kilometre just before and just after a place, going along the piece. */
interface Post { atM: number; beforeKm: number; afterKm: number }

/** Track without points inside it. */
export interface Piece {
  id: string;
  name: string;
  /** The names and ids by which a user may ask for it. */
  aliases: string[];
  line: number;
  lengthM: number;
  isMain: boolean;
  speeds: SpeedChange[];
  slopes: Slope[];
  posts: Post[];
}

export interface End { piece: Piece; isFar: boolean }

/** A train can pass between these two ends. */
export interface Link {
  ends: [End, End];
  /** It is the diverging leg of points. */
  diverges: boolean;
  kmh?: number | undefined;
  clearanceM?: number | undefined;
}

export interface Spot { piece: Piece; atM: number }
export interface Item extends Spot { id: string; name: string | undefined; line: number }

export interface SignalItem extends Item {
  way: Way;
  isDistant: boolean;
  kind: 'entry' | 'exit' | 'block' | undefined;
}

interface Platform {
  station: string;
  from: Spot;
  to: Spot;
  line: number;
}

interface RouteItem {
  name: string;
  /** The ids of two signals or buffer stops. */
  entry: string | undefined;
  exit: string | undefined;
  kmh: number | undefined;
  /** Where its overlap ends: places, or distances beyond the exit. */
  dangerPoints: (Spot | number)[];
}

export interface Survey {
  name: string | undefined;
  pieces: Piece[];
  links: Link[];
  signals: SignalItem[];
  bufferStops: Item[];
  balises: Item[];
  levelCrossings: Item[];
  /** A station without a platform has one of no length. */
  platforms: Platform[];
  routes: RouteItem[];
}

export const emptySurvey = (name: string | undefined): Survey => ({
  name, pieces: [], links: [], signals: [], bufferStops: [], balises: [], levelCrossings: [], platforms: [], routes: [],
});

export const idOf = ({ name, attributes, line }: XmlElement): string => attributes.id ?? `${name} of line ${line}`;

export const itemAt = (spot: Spot, element: XmlElement, name: string | undefined): Item =>
  ({ ...spot, id: idOf(element), name: name?.trim() || undefined, line: element.line });

export function pieceOf(element: XmlElement, name: string | undefined, lengthM: number): Piece {
  const id = idOf(element);
  const aliases = name?.trim() ? [id, name.trim()] : [id];
  return {
    id, name: aliases.at(-1) as string, aliases, line: element.line, lengthM, isMain: true,
    speeds: [], slopes: [], posts: [],
  };
}

const SIGNAL_KINDS = new Map<string | undefined, SignalItem['kind']>([
  ['home', 'entry'], ['entry', 'entry'], ['exit', 'exit'], ['blocking', 'block'], ['block', 'block'],
]);
export const kindOfSignal = (role: string | undefined): SignalItem['kind'] => SIGNAL_KINDS.get(role);

/** A limit on a stretch of one piece. */
export function addLimit(piece: Piece, fromM: number, toM: number, kmh: number, ways: readonly Way[]): void {
  const profile = Symbol();
  for (const way of toM > fromM ? ways : []) {
    const [startM, endM] = way === 'along' ? [fromM, toM] : [toM, fromM];
    piece.speeds.push({ atM: startM, way, profile, kmh }, { atM: endM, way, profile, kmh: undefined });
  }
}

/** The least of those that are given. */
export function least(values: readonly (number | undefined)[]): number | undefined {
  return values.reduce((a, b) => (a === undefined || (b !== undefined && b < a) ? b : a), undefined);
}

export function grouped<Key, T>(items: readonly T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return groups;
}
