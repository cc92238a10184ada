/* MurmurHash3 of all but a block's first two words, seeded with the first and stored in the second; and CRC-32. */
#include "sealed.h"

#include <string.h>

#define CHECK_OFFSET 4u
#define BODY_OFFSET 8u

static uint32_t word_at(const uint8_t *bytes) {
  uint32_t word;
  memcpy(&word, bytes, sizeof word);
  return word;
}

static uint32_t rotated(uint32_t word, uint32_t bits) {
  return (word << bits) | (word >> (32u - bits));
}

static uint32_t check_of(const uint8_t *block, uint32_t length_bytes) {
  uint32_t hash = word_at(block);
  for (uint32_t at = BODY_OFFSET; at < length_bytes; at += 4) {
    hash ^= rotated(word_at(block + at) * 0xcc9e2d51u, 15) * 0x1b873593u;
    hash = rotated(hash, 13) * 5u + 0xe6546b64u;
  }
  hash ^= length_bytes - BODY_OFFSET;
  hash = (hash ^ (hash >> 16)) * 0x85ebca6bu;
  hash = (hash ^ (hash >> 13)) * 0xc2b2ae35u;
  return hash ^ (hash >> 16);
}

void seal(void *block, uint32_t length_bytes) {
  const uint32_t check = check_of(block, length_bytes);
  memcpy((uint8_t *)block + CHECK_OFFSET, &check, sizeof check);
}

bool is_sealed(const void *block, uint32_t length_bytes) {
  return length_bytes >= BODY_OFFSET && length_bytes % 4 == 0 &&
         word_at((const uint8_t *)block + CHECK_OFFSET) == check_of(block, length_bytes);
}

uint32_t crc32_add(uint32_t crc, const uint8_t *bytes, uint32_t length_bytes) {
  crc = ~crc;
  for (uint32_t at = 0; at < length_bytes; at++) {
    crc ^= bytes[at];
    for (int bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ ((crc & 1u) ? 0xedb88320u : 0u);
  }
  return ~crc;
}
