// A telegram as the YAML or JSON that `zbms telegram decode` prints and `encode` reads.
import { Document, LineCounter, isMap, isNode, isSeq, parseDocument } from 'yaml';
import { InputError } from '../errors.js';
import { hexOf, type Format, type ShapedBits, type UserBits } from './bits.js';
import { FieldError, checkFields, checkKeys, checkedBits, type FieldPath } from './encode-fields.js';
import { parseTelegramHex } from './hex.js';
import type { Fields } from './layout.js';
import { findPacketType, type Packet } from './packet.js';
import { packTelegram, unpackTelegram } from './telegram.js';
import { TRACK_TO_TRAIN } from './track-packets.js';

const KEYS = ['format', 'inverted', 'user_hex', 'shaped_hex', 'header', 'packets', 'rest', 'notes'];

export interface TelegramDocument {
  format: Format;
  /** Only for shaped bits. */
  inverted: boolean | undefined;
  user_hex: string;
  header: Fields;
  packets: readonly Packet[];
  rest: string | undefined;
  notes: string[] | undefined;
}

export function describeTelegram(userBits: UserBits, inverted?: boolean): TelegramDocument {
  const { header, packets, rest, notes } = unpackTelegram(userBits);
  const { format, user } = userBits;
  return { format, inverted, user_hex: hexOf(user), header, packets, rest, notes: notes.length ? notes : undefined };
}

/** Each packet's name stands before it as a comment. */
export function toYaml(telegram: TelegramDocument): string {
  const document = new Document(telegram);
  const packets = document.get('packets');
  for (const node of isSeq(packets) ? packets.items : []) {
    if (!isMap(node)) continue;
    const type = findPacketType(TRACK_TO_TRAIN, node.get('NID_PACKET'), Number(telegram.header.M_VERSION));
    node.commentBefore = ` ${type?.name ?? 'unknown packet'}`;
  }
  return document.toString({ lineWidth: 0 });
}

export function isDocument(text: string): boolean {
  return /^\s*[{[]/.test(text) || /[g-z_]["']?[ \t]*:/i.test(text);
}

function bitsOfDocument(value: unknown, source: string): UserBits | ShapedBits {
  checkFields(value, []);
  checkKeys(value, KEYS, []);
  const { format, header, packets = [], rest, user_hex: userHex, shaped_hex: shapedHex } = value;
  const hex = shapedHex ?? userHex;
  if (header === undefined && value.packets === undefined && hex !== undefined) {
    if (typeof hex !== 'string') throw new FieldError([shapedHex ? 'shaped_hex' : 'user_hex'], 'must be in quotes');
    return parseTelegramHex(hex, source);
  }
  if (format !== undefined && format !== 'long' && format !== 'short') {
    throw new FieldError(['format'], 'must be long or short');
  }
  checkFields(header, ['header']);
  if (!Array.isArray(packets)) throw new FieldError(['packets'], 'must be a list');
  return packTelegram({ format, header, packets, rest: rest === undefined ? rest : checkedBits(rest, ['rest']) });
}

/** The line of the value, or of the nearest one around it if it is missing. */
function lineOf(document: Document, lines: LineCounter, path: FieldPath): number {
  const nodes = path.map((_, index) => document.getIn(path.slice(0, index + 1), true));
  return lines.linePos(nodes.findLast(isNode)?.range?.[0] ?? 0).line;
}

/** Where a document has fields as well as hex, the fields count: they are what people edit. */
export function parseTelegramDocument(text: string, source: string): UserBits | ShapedBits {
  const lineCounter = new LineCounter();
  const document = parseDocument(text.replace(/\r\n?/g, '\n'), { lineCounter, prettyErrors: false, logLevel: 'error' });
  const [fault] = document.errors;
  if (fault) throw new InputError(`${source}:${lineCounter.linePos(fault.pos[0]).line}: ${fault.message}`);
  let value: unknown;
  try {
    value = document.toJS();
  } catch (cause) {
    throw new InputError(`${source}: ${(cause as Error).message}`, { cause });
  }
  try {
    return bitsOfDocument(value, source);
  } catch (cause) {
    if (!(cause instanceof FieldError)) throw cause;
    throw new InputError(`${source}:${lineOf(document, lineCounter, cause.path)}: ${cause.message}`, { cause });
  }
}
