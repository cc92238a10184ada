// The check shared by frames, the configuration and log records: MurmurHash3 of all but the first two words,
// seeded with the first and stored in the second. It takes a word a round, a quarter of a table-driven CRC's work.

const CHECK_OFFSET = 4;
const BODY_OFFSET = 8;

function checkOf(block: usize, lengthBytes: i32): u32 {
  let hash = load<u32>(block);
  const end = block + <usize>lengthBytes;
  let word = block + BODY_OFFSET;
  // With the test at its end, this hottest of all loops costs an interpreter one jump a round and not two.
  if (word < end) {
    do {
      hash ^= rotl<u32>(load<u32>(word) * 0xcc9e2d51, 15) * 0x1b873593;
      hash = rotl<u32>(hash, 13) * 5 + 0xe6546b64;
      word += 4;
    } while (word < end);
  }
  hash ^= <u32>(lengthBytes - BODY_OFFSET);
  hash = (hash ^ (hash >> 16)) * 0x85ebca6b;
  hash = (hash ^ (hash >> 13)) * 0xc2b2ae35;
  return hash ^ (hash >> 16);
}

/** `lengthBytes` is a multiple of four. */
export function seal(block: usize, lengthBytes: i32): void {
  store<u32>(block, checkOf(block, lengthBytes), CHECK_OFFSET);
}

export function isSealed(block: usize, lengthBytes: i32): bool {
  return (lengthBytes & 3) == 0 && load<u32>(block, CHECK_OFFSET) == checkOf(block, lengthBytes);
}
