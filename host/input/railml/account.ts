// What an import assumed, left out or doubts, gathered by kind so that a large file gives a short account.
import { InputError } from '../../base/errors.js';
import type { XmlElement } from '../../files/xml.js';

const MOST_NAMED = 4;
const LONGEST_NAME = 60;
const NUMBER = /^[+-]?(\d+[.,]?\d*|\.\d+)(e[+-]?\d+)?$/i;

export const MOVED_ONTO_TRACK = 'these lie beyond their track, and were moved to its end';

export interface Statement { severity: 'note' | 'warning'; text: string; line?: number }

export function some(names: readonly string[]): string {
  const shown = names.slice(0, MOST_NAMED).map((name) => `"${name.slice(0, LONGEST_NAME)}"`).join(', ');
  return names.length > MOST_NAMED ? `${shown} and ${names.length - MOST_NAMED} more` : shown;
}

export class Account {
  private readonly said = new Map<string, Statement & { names: Set<string> }>();
  private readonly unread = new Map<string, number>();

  constructor(private readonly fileName: string) {}

  get statements(): Statement[] {
    const counts = [...this.unread].slice(0, 10 * MOST_NAMED).map(([kind, count]) => `${count} ${kind}`);
    return [
      ...[...this.said.values()].map(({ names, text, ...rest }) =>
        ({ ...rest, text: names.size > 0 ? `${text}: ${some([...names])}` : text })),
      ...(counts.length > 0 ? [{ severity: 'note', text: `left out: ${counts.join(', ')}` } as const] : []),
    ];
  }

  assume(what: string, name?: string): void {
    this.say({ severity: 'note', text: `assumed: ${what}` }, name);
  }

  leaveOut(what: string, name?: string): void {
    this.say({ severity: 'note', text: `left out: ${what}` }, name);
  }

  /** For what is only counted. */
  passOver(kind: string): void {
    this.unread.set(kind, (this.unread.get(kind) ?? 0) + 1);
  }

  /** For data without which no check of the line can be trusted. */
  warn(what: string, name: string, line: number): void {
    this.say({ severity: 'warning', text: what, line }, name);
  }

  refuse(line: number, cause: string): never {
    throw new InputError(`${this.fileName}:${line}: ${cause}`);
  }

  /** The first of these attributes that the element has. */
  number(element: XmlElement | undefined, ...names: string[]): number | undefined {
    const name = names.find((one) => element?.attributes[one]?.trim());
    const text = name && element?.attributes[name]?.trim();
    if (!element || !text) return undefined;
    const value = text.length <= LONGEST_NAME && NUMBER.test(text) ? Number(text.replace(',', '.')) : NaN;
    if (Math.abs(value) < 1e9) return value;
    return this.refuse(element.line, `${element.name}: ${name} must be a number below 10^9, not ${some([text])}`);
  }

  /** Tools write 0 for a speed that they do not know. */
  speed(element: XmlElement | undefined, ...names: string[]): number | undefined {
    const kmh = this.number(element, ...names);
    return kmh !== undefined && kmh > 0 ? kmh : undefined;
  }

  private say(statement: Statement, name: string | undefined): void {
    const entry = this.said.get(statement.text) ?? { ...statement, names: new Set() };
    this.said.set(statement.text, entry);
    if (name !== undefined) entry.names.add(name);
  }
}
