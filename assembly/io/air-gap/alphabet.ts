// The 10-to-11-bit substitution (SUBSET-036 annex B2), backwards: a word stands for its rank among the valid words.
import { VALID_WORDS } from '../../generated/air-gap';

export const INVALID_WORD = -1;
const ENTRY_COUNT = 32;

/** For each entry of `VALID_WORDS`, the rank of the last valid word before it. */
const RANKS = memory.data(ENTRY_COUNT * 4, 4);

function countRanks(): void {
  let rank = -1;
  for (let offset = 0; offset < ENTRY_COUNT * 4; offset += 4) {
    store<i32>(RANKS + offset, rank);
    rank += popcnt(load<i32>(VALID_WORDS + offset));
  }
}

countRanks();

/**
 * The 10-bit block for the word in the top 11 bits, or `INVALID_WORD`. Inverting a word inverts its block, so the table
 * holds only the lower half of the words.
 */
export function blockOf(bits: u32): i32 {
  const complement = <u32>(<i32>bits >> 31);
  const lower = (bits ^ complement) >> 21;
  const offset = <usize>(lower >> 5) * 4;
  // A shift counts modulo 32, so this brings the word's own bit to the top and drops those of higher words.
  const upToWord = load<u32>(offset + VALID_WORDS) << ~lower;
  if (<i32>upToWord >= 0) return INVALID_WORD;
  return <i32>((load<u32>(offset, RANKS) + popcnt(upToWord)) ^ (complement >> 22));
}
