// Writes fields as bits by a layout, and says exactly what is wrong with fields that do not fit it.
import { closest } from 'fastest-levenshtein';
import { InputError } from '../../base/errors.js';
import { bitsOf, type Bits } from './bits.js';
import { Keys, Latest, type Fields, type Item, type Layout, type Variable } from './layout.js';

/** The keys and list indices that lead to a value. */
export type FieldPath = readonly (string | number)[];

export class FieldError extends InputError {
  constructor(readonly path: FieldPath, cause: string) {
    const place = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`)).join('').slice(1);
    super(`${place || 'the document'} ${cause}`);
  }
}

export function checkFields(value: unknown, path: FieldPath): asserts value is Fields {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) {
    throw new FieldError(path, value === undefined ? 'is missing' : 'must be a mapping of names to values');
  }
}

export function checkKeys(fields: object, known: readonly string[], path: FieldPath): void {
  const [stray] = Object.entries(fields).find(([key, value]) => value !== undefined && !known.includes(key)) ?? [];
  if (stray === undefined) return;
  const unused = known.filter((key) => !(key in fields));
  const hint = unused.length > 0 ? `; did you mean ${closest(stray.slice(0, 100), unused)}?` : '';
  throw new FieldError([...path, stray], `does not belong here${hint}`);
}

export function checkedBits(value: unknown, path: FieldPath): Bits {
  if (typeof value === 'string' && /^[01]*$/.test(value)) return value;
  throw new FieldError(path, 'must be a quoted string of 0 and 1');
}

/** Lengths, counts and checks may be left out. One that is given must be right. */
export function checkDerived(given: unknown, actual: number, path: FieldPath): void {
  if (given === undefined || given === actual) return;
  throw new FieldError(path, `must be ${actual}; leave it out to have it computed`);
}

/** One mapping of fields that is being written. */
interface Level { fields: Fields; keys: Keys; path: FieldPath }

class FieldWriter {
  bits: Bits = '';
  private readonly latest = new Latest();

  writeLevel(layout: Layout, fields: unknown, path: FieldPath): void {
    checkFields(fields, path);
    const level = { fields, keys: new Keys(), path };
    this.write(layout, level);
    const { taken } = level.keys;
    for (const key in fields) if (!taken.includes(key) && fields[key] !== undefined) checkKeys(fields, taken, path);
  }

  private write(layout: Layout, level: Level): void {
    for (const item of layout) this.writeItem(item, level);
  }

  private writeItem(item: Item, level: Level): void {
    const { fields, keys, path } = level;
    if (item.kind === 'variable') {
      const key = keys.next(item.name);
      this.writeVariable(item, fields[key], path, key);
    } else if (item.kind === 'when') {
      if (item.holds(this.latest.get(item.name) ?? 0)) this.write(item.body, level);
    } else if (item.kind === 'repeat') {
      this.writeList(item.name, item.counter, item.body, level);
    } else if (item.kind === 'computed') {
      const other = item.others.find((value) => value === level.fields[item.variable.name]);
      this.writeDerived(item.variable, other ?? item.compute(this.bits), level);
    } else {
      this.writePayload(item.layouts[this.latest.get(item.selector) ?? NaN], level);
    }
  }

  private writeVariable({ name, width, isSigned }: Variable, value: unknown, path: FieldPath, key: string): void {
    const refuse = (cause: string): FieldError =>
      new FieldError([...path, key], value === undefined ? 'is missing' : `must be ${cause}`);
    if (width > 32) {
      const digits = Math.ceil(width / 4);
      if (typeof value !== 'string' || !new RegExp(`^[0-9a-f]{${digits}}$`, 'i').test(value)) {
        throw refuse(`a quoted string of ${digits} hex digits`);
      }
      this.bits += BigInt(`0x${value}`).toString(2).padStart(width, '0').slice(-width);
      return;
    }
    const lowest = isSigned ? -(2 ** (width - 1)) : 0;
    const highest = lowest + 2 ** width - 1;
    if (typeof value !== 'number' || !Number.isInteger(value) || value < lowest || value > highest) {
      throw refuse(`a whole number from ${lowest} to ${highest}${typeof value === 'number' ? `, not ${value}` : ''}`);
    }
    this.latest.set(name, value);
    this.bits += bitsOf(value, width);
  }

  private writeDerived(variable: Variable, value: number, { fields, keys, path }: Level): void {
    const key = keys.next(variable.name);
    checkDerived(fields[key], value, [...path, key]);
    this.writeVariable(variable, value, path, key);
  }

  private writeList(name: string, counter: Variable, body: Layout, level: Level): void {
    const key = level.keys.next(name);
    const entries: unknown = level.fields[key] ?? [];
    const most = 2 ** counter.width - 1;
    if (!Array.isArray(entries) || entries.length > most) {
      throw new FieldError([...level.path, key], `must be a list of at most ${most} entries`);
    }
    this.writeDerived(counter, entries.length, level);
    entries.forEach((entry, index) => this.writeLevel(body, entry, [...level.path, key, index]));
  }

  private writePayload(layout: Layout | undefined, level: Level): void {
    if (layout && level.fields.DATA === undefined) {
      const writer = new FieldWriter();
      writer.write(layout, level);
      this.bits += writer.bits;
    } else {
      this.bits += checkedBits(level.fields[level.keys.next('DATA')] ?? '', [...level.path, 'DATA']);
    }
  }
}

/** `path` says where the fields stand in their document, for errors. */
export function encodeFields(layout: Layout, fields: unknown, path: FieldPath = []): Bits {
  const writer = new FieldWriter();
  writer.writeLevel(layout, fields, path);
  return writer.bits;
}
