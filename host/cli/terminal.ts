// Text for the terminal.
import { plain } from '../base/text.js';
import type { Notice } from '../input/notices.js';

export function printError({ message }: Error): void {
  console.error(`zbms: ${message.split('\n').map(plain).join('\n      ')}`);
}

/** Several scenarios may share a line, so each notice is printed only once. */
export function noticePrinter(): (notice: Notice) => void {
  const printed = new Set<string>();
  return ({ severity, message }) => {
    if (!printed.has(message)) console.error(`zbms: ${severity}: ${plain(message)}`);
    printed.add(message);
  };
}

/** One line of JSON that is safe to show: it reads back as the same value. */
export function jsonLine(value: unknown): string {
  return plain(JSON.stringify(value));
}

/** Shows how far a long job has got. A terminal's line is rewritten; a log gets a new one now and then. */
export function progressLines(): (line: string, isLast: boolean, isFirst?: boolean) => void {
  const { isTTY } = process.stderr;
  let shownMs = performance.now();
  return (line, isLast, isFirst = false) => {
    if (performance.now() - shownMs < (isTTY ? 250 : 30_000) && !isLast && !isFirst) return;
    shownMs = performance.now();
    process.stderr.write(isTTY ? `\r${line}\x1b[K${isLast ? '\n' : ''}` : `${line}\n`);
  };
}
