/* NOR flash as the stores see it: an erase sets a whole sector to 0xFF, and programming only clears bits.
 * One implementation is linked in: the chip's, the emulator's file, or flash_ram.c. */
#pragma once
#include <stdbool.h>
#include <stdint.h>

#define FLASH_ERASED_BYTE 0xffu

typedef struct {
  uint32_t address;
  uint32_t size_bytes;
} FlashSector;

/* Adjoining sectors of one size. */
typedef struct {
  uint32_t address;
  uint32_t sector_bytes;
  uint32_t sector_count;
} FlashRegion;

void flash_read(uint32_t address, void *bytes, uint32_t length_bytes);

/* Optional. Where the processor can read these bytes directly until they are erased, or NULL. It spares WAMR a copy. */
const uint8_t *flash_in_memory(uint32_t address, uint32_t length_bytes);

/* Address and length are multiples of four. An STM32F4 stalls for 16 to 100 microseconds a word. A power cut can leave
 * any of the words partly written. */
bool flash_program(uint32_t address, const void *bytes, uint32_t length_bytes);

/* An STM32F4 stalls for up to two seconds, interrupts included, so its driver de-energises the outputs first. In live
 * operation, erase only before a power-on frame. A power cut can leave the sector with any content. */
bool flash_erase(FlashSector sector);

static inline FlashSector flash_sector_of(const FlashRegion *region, uint32_t index) {
  return (FlashSector){region->address + index * region->sector_bytes, region->sector_bytes};
}

/* Address and length are multiples of four. */
static inline bool flash_is_erased(uint32_t address, uint32_t length_bytes) {
  uint32_t words[32];
  for (uint32_t done = 0; done < length_bytes; done += sizeof words) {
    const uint32_t part_bytes = length_bytes - done < sizeof words ? length_bytes - done : (uint32_t)sizeof words;
    flash_read(address + done, words, part_bytes);
    for (uint32_t word = 0; word < part_bytes / 4; word++) {
      if (words[word] != UINT32_MAX) return false;
    }
  }
  return true;
}
