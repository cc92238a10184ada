// The alphabet of a shaped telegram and the four conditions that it must meet (SUBSET-036 4.3.2.5).
import { LONG_BITS, SHORT_BITS, VALID_WORDS } from '../../generated/air-gap.js';

export const WORD_BITS = 11;
const WORD_MASK = 0x7ff;

/** 1 for each valid 11-bit word. */
export const IS_VALID = Uint8Array.from({ length: 2048 }, (_, word) => {
  const lower = Math.min(word, WORD_MASK - word);
  return ((VALID_WORDS[lower >> 5] ?? 0) >>> (lower & 31)) & 1;
});

/** The word for each 10-bit block. */
export const ALPHABET = Uint16Array.from([...IS_VALID.keys()].filter((word) => IS_VALID[word]));

/** A telegram as its 93 or 31 words, in the order in which they are sent. */
export type Words = Uint16Array;

/** The word that begins at any bit of the endlessly repeated telegram. */
function wordAt(words: Words, bit: number): number {
  const index = Math.floor(bit / WORD_BITS);
  const pair = ((words[index % words.length] ?? 0) << WORD_BITS) | (words[(index + 1) % words.length] ?? 0);
  return (pair >> (WORD_BITS - (bit % WORD_BITS))) & WORD_MASK;
}

/** Whether reading `offset` bits out of step gives more than `limit` valid words in a row, within `count` words. */
export function hasLongRun(words: Words, offset: number, limit: number, count = words.length + limit): boolean {
  // Such a run includes the last word of any window that it begins in, so an invalid word there skips the window.
  for (let first = 0, index = limit; first + limit < count;) {
    if (!IS_VALID[wordAt(words, index * WORD_BITS + offset)]) {
      first = index + 1;
      index = first + limit;
    } else if (index-- === first) {
      return true;
    }
  }
  return false;
}

const OFFSETS = [...Array(WORD_BITS).keys()];
const isLong = (words: Words): boolean => words.length * WORD_BITS === LONG_BITS;

export const NEAR_OFFSETS = [1, WORD_BITS - 1];
const FAR_OFFSETS = OFFSETS.slice(2, -1);
export const NEAR_RUN_LIMIT = 2;

function meetsOffSynch(words: Words): boolean {
  const farLimit = isLong(words) ? 10 : 6;
  return !NEAR_OFFSETS.some((offset) => hasLongRun(words, offset, NEAR_RUN_LIMIT)) &&
    !FAR_OFFSETS.some((offset) => hasLongRun(words, offset, farLimit));
}

function meetsAperiodicity(words: Words): boolean {
  if (!isLong(words)) return true;
  const twoWordsAt = (bit: number): number => (wordAt(words, bit) << WORD_BITS) | wordAt(words, bit + WORD_BITS);
  for (let bit = 0; bit < LONG_BITS; bit += WORD_BITS) {
    const here = twoWordsAt(bit);
    for (let slip = -3; slip <= 3; slip++) {
      // Clearing the lowest set bit once or twice leaves something only if two or three bits differ.
      let differences = here ^ twoWordsAt(bit + SHORT_BITS + slip);
      differences &= differences - 1;
      if (slip === 0) differences &= differences - 1;
      if (differences === 0) return false;
    }
  }
  return true;
}

/** Every second bit. Where the samples begin does not matter, since the result is read at every alignment. */
function underSampled(words: Words): Words {
  const evenBits = (word: number): number =>
    (word & 1) | ((word >> 1) & 2) | ((word >> 2) & 4) | ((word >> 3) & 8) | ((word >> 4) & 16) | ((word >> 5) & 32);
  const { length } = words;
  const sampled = new Uint16Array(length);
  for (let index = 0; index < length; index++) {
    const second = words[(2 * index + 1) % length] ?? 0;
    sampled[index] = (evenBits(words[(2 * index) % length] ?? 0) << 5) | evenBits(second >> 1);
  }
  return sampled;
}

function meetsUnderSampling(words: Words): boolean {
  let sampled = words;
  for (let factor = 2; factor <= 16; factor *= 2) {
    sampled = underSampled(sampled);
    for (const offset of OFFSETS) if (hasLongRun(sampled, offset, 30)) return false;
  }
  return true;
}

const CONDITIONS = Object.entries({
  alphabet: (words: Words) => words.every((word) => IS_VALID[word]),
  'off-synch': meetsOffSynch,
  aperiodicity: meetsAperiodicity,
  'under-sampling': meetsUnderSampling,
});

export function meetsAllConditions(words: Words): boolean {
  return CONDITIONS.every(([, isMet]) => isMet(words));
}

export function failedConditions(words: Words): string[] {
  return CONDITIONS.filter(([, isMet]) => !isMet(words)).map(([name]) => name);
}

export function wordsOf(shaped: string): Words {
  return Uint16Array.from(shaped.match(/.{11}/g) ?? [], (word) => parseInt(word, 2));
}
