// Reads output frames.
import { FRAME_VERSION, GLYPH_MEANINGS, OutputFrame } from '../../generated/frames.js';
import { readMessages, type Message } from './messages.js';
import { isSealed } from './sealed.js';

const NO_MESSAGES: readonly Message[] = [];

export function isOutputIntact(frame: OutputFrame): boolean {
  return frame.version === FRAME_VERSION && frame.lengthBytes >= OutputFrame.BYTES &&
    isSealed(frame.view, frame.lengthBytes, frame.base);
}

export function outputMessages(frame: OutputFrame): readonly Message[] {
  if (frame.lengthBytes <= OutputFrame.BYTES) return NO_MESSAGES;
  const bytes = new Uint8Array(frame.view.buffer, frame.view.byteOffset + frame.base, frame.lengthBytes);
  return readMessages(bytes, OutputFrame.BYTES, frame.lengthBytes);
}

/** The four-character display, with blanks where it is dark. */
export function displayText(frame: OutputFrame): string {
  return [0, 1, 2, 3].map((index) => frame.text(index))
    .map((code) => GLYPH_MEANINGS[code] ?? String.fromCharCode(code || 32)).join('');
}
