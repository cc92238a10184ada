// What the reader has to say about input that it did not refuse.

/** A `note` says how something was read. A `warning` is about data that is probably wrong. */
export interface Notice {
  severity: 'note' | 'warning';
  /** Begins with the file and line. */
  message: string;
  /** Where on the line, if it is about one place. */
  at_m?: number;
}

const known = new WeakMap<object, readonly Notice[]>();
const listeners: ((notice: Notice) => void)[] = [];

/** The notes and warnings about a scenario or line that has been loaded or parsed. */
export const noticesOf = (input: object): readonly Notice[] => known.get(input) ?? [];

/** The command line listens here, so that no command can forget to show them. */
export function onNotice(listener: (notice: Notice) => void): void {
  listeners.push(listener);
}

export function keepNotices(input: object, notices: readonly Notice[]): void {
  known.set(input, notices);
}

export function announce(notices: readonly Notice[]): void {
  for (const notice of notices) for (const listener of listeners) listener(notice);
}
