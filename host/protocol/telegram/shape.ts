// The Eurobalise encoder (SUBSET-036 4.3.2): from user bits to a telegram that meets all four conditions.
import { InputError } from '../../base/errors.js';
import { LONG_F, LONG_G, SCRAMBLER_SEED_FACTOR, SHORT_F, SHORT_G } from '../../generated/air-gap.js';
import { FORMATS, bitsOf, type Format, type ShapedBits, type UserBits } from './bits.js';
import {
  ALPHABET, IS_VALID, NEAR_OFFSETS, NEAR_RUN_LIMIT, WORD_BITS, hasLongRun, meetsAllConditions, type Words,
} from './conditions.js';

const SCRAMBLER_POLYNOMIAL = 0xea000001;
const CONTROL_BITS = 0b001;
const CHECK_BITS = 85;
/** The last eight words hold three of the extra shaping bits and the check bits. They are handled as four pairs. */
const CHECK_PAIRS = 4;
const PAIR_BITS = 2 * WORD_BITS;
const CACHED_TELEGRAMS = 4096;

export interface Encoding extends ShapedBits { scramblingBits: number; extraShapingBits: number }

/** The check words are linear in the bits before them, so they are sums of these rows of `CHECK_PAIRS` numbers. */
interface CheckTables { constant: Int32Array; byBit: Int32Array; byExtraBits: Int32Array }

function pairsOf(polynomial: bigint): number[] {
  return [3, 2, 1, 0].map((pair) => Number(BigInt.asUintN(PAIR_BITS, polynomial >> BigInt(pair * PAIR_BITS))));
}

function buildCheckTables(f: number, gWords: readonly number[], lengthBits: number): CheckTables {
  const g = gWords.reduce((high, word) => (high << 32n) | BigInt(word), 0n);
  const times = (factor: number, term: (bit: number) => bigint): bigint =>
    [...Array(WORD_BITS).keys()].reduce((sum, bit) => ((factor >> bit) & 1 ? sum ^ term(bit) : sum), 0n);
  const product = times(f, (bit) => g << BigInt(bit));
  const remainders = [1n];
  while (remainders.length < lengthBits) {
    const next = (remainders.at(-1) ?? 0n) << 1n;
    remainders.push(next >> BigInt(CHECK_BITS) ? next ^ product : next);
  }
  const withCheck = (bit: number): bigint => (1n << BigInt(CHECK_BITS + bit)) ^ (remainders[CHECK_BITS + bit] ?? 0n);
  return {
    constant: Int32Array.from(pairsOf(g)),
    byBit: Int32Array.from(remainders.flatMap(pairsOf)),
    byExtraBits: Int32Array.from([...Array(1024).keys()].flatMap((extra) => pairsOf(times(extra, withCheck)))),
  };
}

const checkTables: Partial<Record<Format, CheckTables>> = {};

function checkTablesOf(format: Format): CheckTables {
  const [f, g] = format === 'long' ? [LONG_F, LONG_G] : [SHORT_F, SHORT_G];
  return (checkTables[format] ??= buildCheckTables(f, g, FORMATS[format].shapedBits));
}

/** The first block is replaced by the sum of all, so that a change anywhere alters the whole telegram. */
function blocksOf(user: string): number[] {
  const blocks: number[] = [];
  for (let bit = 0, block = 0; bit < user.length; bit++) {
    block = ((block << 1) | (user.charCodeAt(bit) & 1)) & 0x3ff;
    if (bit % 10 === 9) blocks.push(block);
  }
  return blocks.with(0, blocks.reduce((sum, block) => sum + block) & 0x3ff);
}

/** Ten steps of the scrambler, for each sum of a block and the top ten bits of the state. */
const SCRAMBLED_WORDS = new Uint16Array(1024);
const SCRAMBLER_FEEDBACK = Int32Array.from({ length: 1024 }, (_, sum) => {
  let state = sum << 22;
  let scrambled = 0;
  for (let step = 0; step < 10; step++) {
    const output = state >>> 31;
    state = (state << 1) ^ (-output & SCRAMBLER_POLYNOMIAL);
    scrambled = (scrambled << 1) | output;
  }
  SCRAMBLED_WORDS[sum] = ALPHABET[scrambled] ?? 0;
  return state;
});

function scrambleInto(words: Words, blocks: readonly number[], scramblingBits: number): void {
  let state = Math.imul(SCRAMBLER_SEED_FACTOR, scramblingBits);
  for (let index = 0; index < blocks.length; index++) {
    const sum = (blocks[index] ?? 0) ^ (state >>> 22);
    state = (state << 10) ^ (SCRAMBLER_FEEDBACK[sum] ?? 0);
    words[index] = SCRAMBLED_WORDS[sum] ?? 0;
  }
}

/** The check words for extra shaping bits of zero. */
function checkBase(words: Words, { constant, byBit }: CheckTables): Int32Array {
  let [a = 0, b = 0, c = 0, d = 0] = constant;
  for (let index = 0; index < words.length - 2 * CHECK_PAIRS; index++) {
    const lowestPower = (words.length - 1 - index) * WORD_BITS;
    for (let rest = words[index] ?? 0; rest !== 0; rest &= rest - 1) {
      const row = (lowestPower + 31 - Math.clz32(rest & -rest)) * CHECK_PAIRS;
      a ^= byBit[row] ?? 0;
      b ^= byBit[row + 1] ?? 0;
      c ^= byBit[row + 2] ?? 0;
      d ^= byBit[row + 3] ?? 0;
    }
  }
  return Int32Array.of(a, b, c, d);
}

/** Writes the check words, and gives up at the first that is not valid. */
function writeCheck(words: Words, base: Int32Array, { byExtraBits }: CheckTables, extraBits: number): boolean {
  for (let pair = 0; pair < CHECK_PAIRS; pair++) {
    const value = (base[pair] ?? 0) ^ (byExtraBits[extraBits * CHECK_PAIRS + pair] ?? 0);
    const at = words.length - 2 * (CHECK_PAIRS - pair);
    if (!IS_VALID[(words[at] = value >> WORD_BITS)] || !IS_VALID[(words[at + 1] = value & 0x7ff)]) return false;
  }
  return true;
}

/** The next extra shaping bits from `from` on that complete a conforming telegram in `words`, or -1. */
function findExtraBits(words: Words, base: Int32Array, tables: CheckTables, scrambling: number, from: number): number {
  const sharedWord = words.length - 2 * CHECK_PAIRS - 1;
  for (let extraBits = from; extraBits < 1024; extraBits++) {
    // Eight values in a row share this word.
    if (!IS_VALID[(words[sharedWord] = ((scrambling & 0xf) << 7) | (extraBits >> 3))]) extraBits |= 7;
    else if (writeCheck(words, base, tables, extraBits) && meetsAllConditions(words)) return extraBits;
  }
  return -1;
}

/** Every conforming telegram for these user bits, by rising scrambling bits and then extra shaping bits. */
export function* encodings({ format, user }: UserBits): Generator<Encoding> {
  const tables = checkTablesOf(format);
  const blocks = blocksOf(user);
  const words = new Uint16Array(FORMATS[format].shapedBits / WORD_BITS);
  for (let scramblingBits = 0; scramblingBits < 4096; scramblingBits++) {
    if (!IS_VALID[(words[blocks.length] = (CONTROL_BITS << 8) | (scramblingBits >> 4))]) continue;
    scrambleInto(words, blocks, scramblingBits);
    // No choice of extra shaping bits can mend a fault within the data words.
    if (NEAR_OFFSETS.some((offset) => hasLongRun(words, offset, NEAR_RUN_LIMIT, blocks.length))) continue;
    words[blocks.length + 1] = (scramblingBits & 0xf) << 7;
    const base = checkBase(words, tables);
    let extraShapingBits = -1;
    while ((extraShapingBits = findExtraBits(words, base, tables, scramblingBits, extraShapingBits + 1)) >= 0) {
      const shaped = words.reduce((bits, word) => bits + bitsOf(word, WORD_BITS), '');
      yield { format, shaped, scramblingBits, extraShapingBits };
    }
  }
}

const cache = new Map<string, Encoding>();

/** The first conforming telegram. */
export function shape(userBits: UserBits): Encoding {
  const cached = cache.get(userBits.user);
  if (cached) return cached;
  const [encoding] = encodings(userBits);
  if (!encoding) throw new InputError('no conforming telegram carries these user bits; change one of the fill bits');
  if (cache.size >= CACHED_TELEGRAMS) cache.clear();
  cache.set(userBits.user, encoding);
  return encoding;
}
