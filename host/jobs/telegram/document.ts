// A telegram as the YAML or JSON that `zbms telegram decode` prints and `encode` reads.
import { Document, isMap, isSeq } from 'yaml';
// The systems bring their layouts of packet 44.
import '../../systems/index.js';
import { parseDocument } from '../../input/document.js';
import { readNumber } from '../../input/scalars.js';
import { child, isEmpty, refuseAt, type Tree } from '../../input/tree.js';
import { hexOf, type Format, type ShapedBits, type UserBits } from '../../protocol/telegram/bits.js';
import { FieldError, checkFields, checkKeys, checkedBits } from '../../protocol/telegram/encode-fields.js';
import { parseTelegramHex } from '../../protocol/telegram/hex.js';
import type { Fields } from '../../protocol/telegram/layout.js';
import { findPacketType, type Packet } from '../../protocol/telegram/packet.js';
import { packTelegram, unpackTelegram } from '../../protocol/telegram/telegram.js';
import { TRACK_TO_TRAIN } from '../../protocol/telegram/track-packets.js';

const KEYS = ['format', 'inverted', 'user_hex', 'shaped_hex', 'header', 'packets', 'rest', 'notes'];
/** Keys whose values are strings of digits, never numbers, even without quotes. */
const DIGIT_KEYS = ['user_hex', 'shaped_hex', 'rest', 'DATA', 'NID_RADIO'];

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
    if (typeof hex !== 'string') throw new FieldError([shapedHex ? 'shaped_hex' : 'user_hex'], 'must be hex digits');
    return parseTelegramHex(hex, source);
  }
  if (format !== undefined && format !== 'long' && format !== 'short') {
    throw new FieldError(['format'], 'must be long or short');
  }
  checkFields(header, ['header']);
  if (!Array.isArray(packets)) throw new FieldError(['packets'], 'must be a list');
  return packTelegram({ format, header, packets, rest: rest === undefined ? rest : checkedBits(rest, ['rest']) });
}

/** Numbers may stand in quotes and the format in any letter case. A key without a value counts as left out. */
function valueOf(tree: Tree, key = ''): unknown {
  if (tree.kind === 'list') return tree.items.map((item) => valueOf(item));
  if (tree.kind === 'mapping') {
    const given = [...tree.entries].filter(([, item]) => !isEmpty(item));
    return Object.fromEntries(given.map(([name, item]) => [name, valueOf(item, name)]));
  }
  if (key === 'format') return tree.text.trim().toLowerCase();
  if (DIGIT_KEYS.some((name) => key.startsWith(name))) return tree.text.trim();
  const number = readNumber(tree);
  return typeof number === 'number' ? number : tree.value;
}

/** Where a document has fields as well as hex, the fields count: they are what people edit. */
export function parseTelegramDocument(text: string, source: string): UserBits | ShapedBits {
  const tree = parseDocument(text, { name: source });
  try {
    return bitsOfDocument(valueOf(tree), source);
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    // The place of the value, or of the nearest one around it if it is missing.
    return refuseAt(error.path.reduce((around: Tree, key) => child(around, key) ?? around, tree), error.message);
  }
}
