// The notation for the layouts of headers, packets and messages, and the form that their values take.
import type { Bits } from './bits.js';

/**
 * Values by variable name. A name that comes again at the same level gets `_2`, `_3` and so on. A repetition is a list
 * under its own name. A variable of more than 32 bits is a string of hex digits.
 */
export interface Fields { [name: string]: number | string | readonly Fields[] | undefined }

export interface Variable { kind: 'variable'; name: string; width: number; isSigned: boolean }

export type Item =
  | Variable
  | { kind: 'repeat'; name: string; counter: Variable; body: Layout }
  | { kind: 'when'; name: string; holds: (value: number) => boolean; body: Layout }
  | { kind: 'computed'; variable: Variable; compute: (before: Bits) => number; others: readonly number[] }
  | { kind: 'payload'; selector: string; layouts: Readonly<Record<number, Layout>> };

export type Layout = readonly Item[];

/** Variables as text, such as `NID_C/10 D_REF/s16` (`s` is two's complement), or a layout to embed. */
export type Part = string | Layout;

function variable(spelling: string): Variable {
  const [, name, sign, width] = /^(\w+)\/(s?)(\d+)$/.exec(spelling) ?? [];
  if (!name) throw new Error(`layout: "${spelling}" is not NAME/WIDTH`);
  return { kind: 'variable', name, width: Number(width), isSigned: sign === 's' };
}

export function layout(...parts: Part[]): Layout {
  const items = (part: Part): Layout => (typeof part === 'string' ? part.trim().split(/\s+/).map(variable) : part);
  return ([] as Item[]).concat(...parts.map(items));
}

/** A count and as many entries, which are listed under `name`. */
export function counted(counter: string, name: string, ...parts: Part[]): Layout {
  return [{ kind: 'repeat', name, counter: variable(counter), body: layout(...parts) }];
}

/** A list counted by N_ITER. */
export function repeat(name: string, ...parts: Part[]): Layout {
  return counted('N_ITER/5', name, ...parts);
}

/** The usual form of a profile: one entry in place, then a list of further ones. */
export function oneAndMore(name: string, ...parts: Part[]): Layout {
  return layout(...parts, repeat(name, ...parts));
}

/** Present if the latest variable of that name has one of the values. */
export function when(name: string, values: number | readonly number[], ...parts: Part[]): Layout {
  const wanted = [values].flat();
  return [{ kind: 'when', name, holds: (value) => wanted.includes(value), body: layout(...parts) }];
}

export function unlessZero(name: string, ...parts: Part[]): Layout {
  return [{ kind: 'when', name, holds: (value) => value !== 0, body: layout(...parts) }];
}

/** A one-bit qualifier, and what follows if it is set. */
export function flagged(name: string, ...parts: Part[]): Layout {
  return layout(`${name}/1`, when(name, 1, ...parts));
}

/**
 * A tag or check: filled in when encoding, verified when decoding. In a payload `before` starts with the payload.
 * `others` are further values that it may be given, such as the tags of later versions.
 */
export function computed(spelling: string, compute: (before: Bits) => number, others: readonly number[] = []): Layout {
  return [{ kind: 'computed', variable: variable(spelling), compute, others }];
}

/** The rest of the packet, in the layout for the value of `selector`. Bits that fit none are kept as `DATA`. */
export function payload(selector: string, layouts: Readonly<Record<number, Layout>> = {}): Layout {
  return [{ kind: 'payload', selector, layouts }];
}

/** The latest value of each variable. Many are noted and few asked for, so two lists are faster than a map. */
export class Latest {
  private readonly names: string[] = [];
  private readonly values: number[] = [];

  set(name: string, value: number): void {
    this.names.push(name);
    this.values.push(value);
  }

  get(name: string): number | undefined {
    const index = this.names.lastIndexOf(name);
    return index < 0 ? undefined : this.values[index];
  }
}

/** Gives each variable at one level its key in `Fields`. */
export class Keys {
  readonly taken: string[] = [];

  next(name: string): string {
    let key = name;
    for (let count = 2; this.taken.includes(key); count++) key = `${name}_${count}`;
    this.taken.push(key);
    return key;
  }
}
