/* Two slots in flash; see docs/layouts/storage.md. */
#include "slots.h"

#include "sealed.h"
#include "storage.h"

static uint32_t content_address(const Slots *slots, uint32_t slot) {
  return slots->sectors[slot].address + (uint32_t)sizeof(SlotHeader);
}

bool is_content_intact(const StoredContent *content) {
  uint8_t part[256];
  uint32_t crc = 0;
  for (uint32_t done = 0; done < content->length_bytes; done += sizeof part) {
    const uint32_t left_bytes = content->length_bytes - done;
    const uint32_t part_bytes = left_bytes < sizeof part ? left_bytes : (uint32_t)sizeof part;
    flash_read(content->address + done, part, part_bytes);
    crc = crc32_add(crc, part, part_bytes);
  }
  return crc == content->crc;
}

static void consider(Slots *slots, uint32_t slot) {
  SlotHeader header;
  flash_read(slots->sectors[slot].address, &header, sizeof header);
  if (!is_sealed(&header, sizeof header) || header.version != STORAGE_VERSION || header.owner != slots->owner) return;
  if (header.generation <= slots->generation) return;
  slots->generation = header.generation;
  slots->spare = 1 - slot;
  slots->content = (StoredContent){content_address(slots, slot), header.length_bytes, header.crc};
  const bool is_intact = header.length_bytes <= slots_capacity_bytes(slots) && is_content_intact(&slots->content);
  slots->state = is_intact ? SLOTS_INTACT : SLOTS_CORRUPT;
}

void slots_open(Slots *slots, const FlashSector sectors[2], uint32_t owner) {
  *slots = (Slots){.sectors = sectors, .owner = owner, .state = SLOTS_EMPTY};
  if (slots_capacity_bytes(slots) == 0) return;
  consider(slots, 0);
  consider(slots, 1);
}

uint32_t slots_capacity_bytes(const Slots *slots) {
  const uint32_t first = slots->sectors[0].size_bytes, second = slots->sectors[1].size_bytes;
  const uint32_t smaller = first < second ? first : second;
  return smaller > sizeof(SlotHeader) ? smaller - (uint32_t)sizeof(SlotHeader) : 0;
}

uint32_t slots_spare_address(const Slots *slots) {
  return content_address(slots, slots->spare);
}

bool slots_is_spare_erased(const Slots *slots) {
  return flash_is_erased(slots->sectors[slots->spare].address, slots->sectors[slots->spare].size_bytes);
}

bool slots_erase_spare(const Slots *slots) {
  return slots_is_spare_erased(slots) || (flash_erase(slots->sectors[slots->spare]) && slots_is_spare_erased(slots));
}

bool slots_switch(Slots *slots, const StoredContent *content) {
  SlotHeader header = {0};
  header.version = STORAGE_VERSION;
  header.generation = slots->generation + 1;
  header.owner = slots->owner;
  header.length_bytes = content->length_bytes;
  header.crc = content->crc;
  seal(&header, sizeof header);
  (void)flash_program(slots->sectors[slots->spare].address, &header, sizeof header);
  /* What counts is what the next start-up would find, whatever the driver said. */
  slots_open(slots, slots->sectors, slots->owner);
  return slots->state == SLOTS_INTACT && slots->generation == header.generation;
}
