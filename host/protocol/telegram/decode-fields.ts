// Reads bits into fields by a layout.
import type { Bits } from './bits.js';
import { Keys, Latest, type Fields, type Item, type Layout, type Variable } from './layout.js';

/** The bits do not follow the layout. */
export class LayoutMismatch extends Error {
  override name = 'LayoutMismatch';
}

export class FieldReader {
  position = 0;
  /** Why a payload with a known layout was left as `DATA`. */
  readonly notes: string[] = [];
  private readonly latest = new Latest();

  constructor(private readonly bits: Bits) {}

  get rest(): Bits {
    return this.bits.slice(this.position);
  }

  read(layout: Layout, fields: Fields = {}, keys = new Keys()): Fields {
    for (const item of layout) this.readItem(item, fields, keys);
    return fields;
  }

  /** Like `read`, but the layout must use up the bits. */
  readAll(layout: Layout, fields?: Fields, keys?: Keys): Fields {
    const result = this.read(layout, fields, keys);
    if (this.rest) throw new LayoutMismatch(`${this.rest.length} bits are left over`);
    return result;
  }

  private readVariable({ name, width, isSigned }: Variable): number | string {
    const bits = this.bits.slice(this.position, this.position + width);
    if (bits.length < width) throw new LayoutMismatch(`the bits end within ${name}`);
    this.position += width;
    if (width > 32) return BigInt(`0b${bits}`).toString(16).toUpperCase().padStart(Math.ceil(width / 4), '0');
    const value = parseInt(bits, 2) - (isSigned && bits.startsWith('1') ? 2 ** width : 0);
    this.latest.set(name, value);
    return value;
  }

  private readItem(item: Item, fields: Fields, keys: Keys): void {
    if (item.kind === 'variable') {
      fields[keys.next(item.name)] = this.readVariable(item);
    } else if (item.kind === 'when') {
      if (item.holds(this.latest.get(item.name) ?? 0)) this.read(item.body, fields, keys);
    } else if (item.kind === 'repeat') {
      const length = Number(this.readVariable(item.counter));
      fields[keys.next(item.counter.name)] = length;
      fields[keys.next(item.name)] = Array.from({ length }, () => this.read(item.body));
    } else if (item.kind === 'computed') {
      const expected = item.compute(this.bits.slice(0, this.position));
      const { name } = item.variable;
      const value = Number(this.readVariable(item.variable));
      if (value !== expected && !item.others.includes(value)) throw new LayoutMismatch(`${name} is not ${expected}`);
      fields[keys.next(name)] = value;
    } else {
      Object.assign(fields, this.readPayload(item.layouts[this.latest.get(item.selector) ?? NaN], keys));
    }
  }

  private readPayload(layout: Layout | undefined, keys: Keys): Fields {
    const DATA = this.rest;
    this.position = this.bits.length;
    try {
      return layout ? new FieldReader(DATA).readAll(layout, {}, keys) : { DATA };
    } catch (error) {
      if (!(error instanceof LayoutMismatch)) throw error;
      this.notes.push(`the payload is foreign or damaged: ${error.message}`);
      return { DATA };
    }
  }
}
