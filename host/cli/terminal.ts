// Text for the terminal.
import { plain } from '../base/text.js';

export function printError({ message }: Error): void {
  console.error(`zbms: ${message.split('\n').map(plain).join('\n      ')}`);
}

/** One line of JSON that is safe to show: it reads back as the same value. */
export function jsonLine(value: unknown): string {
  return plain(JSON.stringify(value));
}
