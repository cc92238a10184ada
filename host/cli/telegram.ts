// `zbms telegram decode` and `zbms telegram encode`.
import { existsSync } from 'node:fs';
import { InputError } from '../base/errors.js';
import { readText } from '../files/text.js';
import { describeTelegram, isDocument, parseTelegramDocument, toYaml } from '../jobs/telegram/document.js';
import { unshape } from '../jobs/telegram/receiver.js';
import { FORMATS, hexOf, repeated, type ShapedBits, type UserBits } from '../protocol/telegram/bits.js';
import { parseTelegramHex } from '../protocol/telegram/hex.js';
import { shape } from '../protocol/telegram/shape.js';
import { jsonLine } from './terminal.js';

interface Options { json?: boolean }

const EXIT_REFUSED = 1;
const MAX_FILE_BYTES = 2 ** 18;

const REFUSALS: Readonly<Record<string, string>> = {
  parity: 'the check bits do not fit the other bits',
  sync: 'the bits are not a rotation of a telegram of this format',
  alphabet: 'an 11-bit word is not a valid one',
  'control-bits': 'the control bits name an unknown telegram format',
};

/** Hex with spaces may arrive as many arguments. */
function readTelegram(words: string[]): UserBits | ShapedBits {
  const argument = words.join(' ');
  const isFile = existsSync(argument) || (!isDocument(argument) && /[./\\]|^[g-z]+$/i.test(argument));
  const [text, source] = isFile ? [readText(argument, MAX_FILE_BYTES), argument] : [argument, 'command line'];
  return isDocument(text) ? parseTelegramDocument(text, source) : parseTelegramHex(text, source);
}

function refuse({ format, shaped }: ShapedBits, step: string, { json }: Options): number {
  const third = shaped.slice(0, FORMATS.short.shapedBits);
  const isShort = format === 'long' && shaped === repeated(third, 0, shaped.length) &&
    !unshape({ format: 'short', shaped: third }).refusal;
  const hint = isShort ? `; they are this short telegram three times over: ${hexOf(third)}` : '';
  if (json) console.log(jsonLine({ format, refused: step }));
  console.error(`zbms: ${format} telegram refused at the step "${step}": ${REFUSALS[step] ?? step}${hint}`);
  return EXIT_REFUSED;
}

function print(userBits: UserBits, isInverted: boolean | undefined, { json }: Options): number {
  const telegram = describeTelegram(userBits, isInverted);
  console.log(json ? jsonLine(telegram) : toYaml(telegram).trimEnd());
  return 0;
}

export function decode(words: string[], options: Options): number {
  const bits = readTelegram(words);
  if ('user' in bits) return print(bits, undefined, options);
  const received = unshape(bits);
  if (received.refusal !== undefined) return refuse(bits, received.refusal, options);
  return print(received, received.isInverted, options);
}

export function encode(words: string[], { json }: Options): number {
  const bits = readTelegram(words);
  if ('shaped' in bits) throw new InputError('these bits are already shaped; user bits have 208 or 54 hex digits');
  const hex = hexOf(shape(bits).shaped);
  console.log(json ? jsonLine({ format: bits.format, shaped_hex: hex }) : hex);
  return 0;
}
