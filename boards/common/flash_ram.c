/* Flash memory held in RAM. */
#include "flash_ram.h"

#include <assert.h>
#include <string.h>

#define HALF_OF_THE_BITS 0x5au

static struct {
  uint8_t *bytes;
  uint32_t address;
  uint32_t size_bytes;
  uint32_t bytes_until_cut;
  bool is_cut;
} ram;

void flash_ram_attach(uint8_t *bytes, uint32_t address, uint32_t size_bytes) {
  ram.bytes = bytes;
  ram.address = address;
  ram.size_bytes = size_bytes;
  flash_ram_cut_after(FLASH_RAM_NO_CUT);
}

void flash_ram_cut_after(uint32_t byte_count) {
  ram.bytes_until_cut = byte_count;
  ram.is_cut = false;
}

bool flash_ram_is_cut(void) {
  return ram.is_cut;
}

static uint8_t *cells_at(uint32_t address, uint32_t length_bytes) {
  const uint32_t offset = address - ram.address;
  assert(offset <= ram.size_bytes && length_bytes <= ram.size_bytes - offset);
  return ram.bytes + offset;
}

static void change(uint8_t *cell, uint8_t value) {
  if (ram.is_cut) return;
  ram.is_cut = ram.bytes_until_cut == 0;
  if (ram.bytes_until_cut != FLASH_RAM_NO_CUT) ram.bytes_until_cut--;
  *cell = ram.is_cut ? (uint8_t)((*cell & ~HALF_OF_THE_BITS) | (value & HALF_OF_THE_BITS)) : value;
}

void flash_read(uint32_t address, void *bytes, uint32_t length_bytes) {
  memcpy(bytes, cells_at(address, length_bytes), length_bytes);
}

bool flash_program(uint32_t address, const void *bytes, uint32_t length_bytes) {
  assert(address % 4 == 0 && length_bytes % 4 == 0);
  uint8_t *cells = cells_at(address, length_bytes);
  const uint8_t *values = bytes;
  for (uint32_t at = 0; at < length_bytes; at++) change(&cells[at], cells[at] & values[at]);
  return !ram.is_cut;
}

bool flash_erase(FlashSector sector) {
  uint8_t *cells = cells_at(sector.address, sector.size_bytes);
  for (uint32_t at = 0; at < sector.size_bytes; at++) change(&cells[at], FLASH_ERASED_BYTE);
  return !ram.is_cut;
}
