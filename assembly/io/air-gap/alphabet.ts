// The 10-to-11-bit substitution (SUBSET-036 annex B2), backwards: a word stands for its rank among the valid words.
import { VALID_WORDS } from '../../generated/air-gap';

export const INVALID_WORD = -1;
const ENTRY_COUNT = 32;

/** For each entry of `VALID_WORDS`, the number of valid words before it. */
const RANKS = memory.data(ENTRY_COUNT * 4, 4);

function countRanks(): void {
  let rank: u32 = 0;
  for (let offset = 0; offset < ENTRY_COUNT * 4; offset += 4) {
    store<u32>(RANKS + offset, rank);
    rank += popcnt(load<u32>(VALID_WORDS + offset));
  }
}

countRanks();

/** The 10-bit block of an 11-bit word, or `INVALID_WORD`. The complement of a word stands for that of its block. */
export function blockOf(word: u32): i32 {
  const complement: u32 = word >= 1024 ? 0x3ff : 0;
  const lower = (word ^ complement) & 0x3ff;
  const offset = <usize>(lower >> 5) * 4;
  const upToWord = load<u32>(VALID_WORDS + offset) << (31 - (lower & 31));
  if (<i32>upToWord >= 0) return INVALID_WORD;
  return <i32>((load<u32>(RANKS + offset) + popcnt(upToWord) - 1) ^ complement);
}
