// Reads a text file as any editor writes it: UTF-8, UTF-16 with or without a byte-order mark, or Windows-1252.
import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import { InputError } from '../base/errors.js';

const MAX_TEXT_BYTES = 16 * 2 ** 20;
const CHUNK_BYTES = 2 ** 16;

/** The characters 0x80 to 0x9f. Some releases of Node 20 decode Windows-1252 as if it were ISO 8859-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** A file that two editors have saved mixes both encodings, so Latin letters and punctuation in UTF-8 are kept. */
const BEYOND_LATIN_1 = /[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\x88][\x80-\xbf]|[\x80-\x9f]/g;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file',
  EISDIR: 'is a folder, not a file',
  EACCES: 'permission denied',
};

/** Stops soon after the limit, since a pipe or a device does not tell its size. */
function readAtMost(path: string, maxBytes: number): Buffer {
  const file = openSync(path, 'r');
  try {
    const chunks: Buffer[] = [];
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    for (let total = 0; total <= maxBytes;) {
      const count = readSync(file, buffer);
      if (count === 0) break;
      chunks.push(Buffer.from(buffer.subarray(0, count)));
      total += count;
    }
    return Buffer.concat(chunks);
  } finally {
    closeSync(file);
  }
}

function utf16Of(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark: every format read here opens with an ASCII character, of which one byte is zero.
  if (bytes[1] === 0) return 'utf-16le';
  return bytes[0] === 0 ? 'utf-16be' : undefined;
}

export function decodeText(bytes: Buffer): string {
  const utf16 = utf16Of(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes);
  return bytes.toString('latin1').replace(/^\xef\xbb\xbf/, '')
    .replace(BEYOND_LATIN_1, (found) =>
      found.length > 1 ? Buffer.from(found, 'latin1').toString() : WINDOWS_1252.charAt(found.charCodeAt(0) - 0x80));
}

/** Why a file could not be opened or read, in a user's words. */
export function unreadable(path: string, cause: unknown): InputError {
  const { code = '', message } = cause as NodeJS.ErrnoException;
  return new InputError(`${path}: ${CAUSES[code] ?? `cannot be read: ${message}`}`, { cause });
}

export function readBytes(path: string, maxBytes: number): Buffer {
  let bytes: Buffer;
  try {
    bytes = readAtMost(path, maxBytes);
  } catch (cause) {
    throw unreadable(path, cause);
  }
  if (bytes.length > maxBytes) throw new InputError(`${path}: is larger than the limit of ${maxBytes / 2 ** 20} MiB`);
  return bytes;
}

/** The file's text without a byte-order mark. Line ends stay as they are. */
export const readText = (path: string, maxBytes = MAX_TEXT_BYTES): string => textOf(readBytes(path, maxBytes), path);

export function textOf(bytes: Buffer, path: string): string {
  const text = decodeText(bytes);
  if (text.includes('\0')) throw new InputError(`${path}: is not a text file`);
  return text;
}
