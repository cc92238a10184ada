// What has been read, before it is checked: a tree in which each value knows where it was written.
import { InputError } from '../base/errors.js';
import type { XmlElement } from '../files/xml.js';

export const MAX_DEPTH = 32;
export const MAX_VALUES = 2_000_000;

/** What a table may hold. */
export interface TableShape {
  /** The key that names it. */
  name: string;
  keys: readonly string[];
  /** Those of `keys` whose cells say nothing about the decimal mark. */
  textKeys: readonly string[];
}

/** Reads the files that a document names. */
export interface Files {
  document(name: string): Tree;
  table(name: string, shape: TableShape): List;
}

/** A file, or a value in memory. */
export interface Origin {
  name: string;
  /** Left out where there is no file system. */
  files?: Files;
  /** Another tool's file, whose reader answers for its positions. */
  isImport?: boolean;
}

export interface Place {
  origin: Origin;
  line?: number;
  /** The key as it was written, where the value has moved to another: `at_km` for a value now under `at_m`. */
  writtenKey?: string;
}

/** Becomes a notice. */
export interface Remark {
  place: Place;
  severity: 'note' | 'warning';
  text: string;
  atM?: number;
}

export interface Scalar extends Place {
  kind: 'scalar';
  value: unknown;
  /** As it was written, so that a name such as 007 survives. */
  text: string;
  /** What the table around it shows its decimal mark to be. */
  decimalMark?: '.' | ',' | 'unknown';
  /** Once it has been read as a position: how it was written. The value is in metres either way. */
  position?: 'm' | 'km';
}
export interface List extends Place {
  kind: 'list';
  items: Tree[];
  remarks?: Remark[];
}
export interface Mapping extends Place {
  kind: 'mapping';
  entries: Map<string, Tree>;
  remarks?: Remark[];
  /** An XML file is a mapping without entries. */
  xml?: XmlElement;
}
export type Tree = Scalar | List | Mapping;

export const placeText = ({ origin, line }: Place): string =>
  line === undefined ? origin.name : `${origin.name}:${line}`;

export function refuseAt(place: Place, cause: string): never {
  throw new InputError(`${placeText(place)}: ${cause}`);
}

export const scalarAt = ({ origin, line }: Place, value: unknown): Scalar => ({
  kind: 'scalar',
  origin,
  line,
  value,
  text: String(value),
});
export const listAt = ({ origin, line }: Place, items: Tree[]): List => ({ kind: 'list', origin, line, items });
export const mappingAt = ({ origin, line }: Place, entries: Iterable<[string, Tree]>): Mapping => ({
  kind: 'mapping',
  origin,
  line,
  entries: new Map(entries),
});

export const isEmpty = (tree: Tree): boolean =>
  tree.kind === 'scalar' && (tree.value === null || tree.value === undefined);

export function child(tree: Tree | undefined, key: PropertyKey): Tree | undefined {
  if (tree?.kind === 'list') return typeof key === 'number' ? tree.items[key] : undefined;
  const found = tree?.kind === 'mapping' ? tree.entries.get(String(key)) : undefined;
  return found && isEmpty(found) ? undefined : found;
}

export function plainValue(tree: Tree): unknown {
  if (tree.kind === 'scalar') return tree.value;
  if (tree.kind === 'list') return tree.items.map(plainValue);
  return Object.fromEntries(Array.from(tree.entries, ([key, value]) => [key, plainValue(value)]));
}

export function treeOf(root: unknown, origin: Origin): Tree {
  const place = { origin };
  let count = 0;
  const convert = (value: unknown, depth: number): Tree => {
    if (depth > MAX_DEPTH) refuseAt(place, `is nested deeper than the limit of ${MAX_DEPTH} levels`);
    if (++count > MAX_VALUES) refuseAt(place, `has more than the limit of ${MAX_VALUES} values`);
    if (typeof value !== 'object' || value === null) return scalarAt(place, value);
    if (Array.isArray(value))
      return listAt(
        place,
        Array.from(value, (item) => convert(item, depth + 1)),
      );
    return mappingAt(
      place,
      Object.entries(value).map(([key, item]) => [key, convert(item, depth + 1)]),
    );
  };
  return convert(root, 0);
}

/** Reads the file that a value names. A file that cannot be read is reported where it is named. */
export function follow<T>(reference: Scalar, read: (files: Files, name: string) => T): T {
  const name = reference.text.trim().replaceAll('\\', '/');
  const files = reference.origin.files ?? refuseAt(reference, `names the file ${name}, but no file can be read here`);
  try {
    return read(files, name);
  } catch (error) {
    if (error instanceof InputError && error.cause !== undefined) refuseAt(reference, error.message);
    throw error;
  }
}
