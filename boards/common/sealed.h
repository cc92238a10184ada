/* The check of frames, packets and stored records (docs/layouts/frames.md), and the CRC of transferred content. */
#pragma once
#include <stdbool.h>
#include <stdint.h>

/* `length_bytes` is a multiple of four and at least eight. */
void seal(void *block, uint32_t length_bytes);

bool is_sealed(const void *block, uint32_t length_bytes);

/* CRC-32 as in zlib. Start with 0. */
uint32_t crc32_add(uint32_t crc, const uint8_t *bytes, uint32_t length_bytes);

static inline uint32_t padded(uint32_t length_bytes) {
  return (length_bytes + 3u) & ~3u;
}
