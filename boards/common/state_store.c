/* The journal of the persistent state; see docs/layouts/storage.md. */
#include "state_store.h"

#include <string.h>

#include "sealed.h"

#define ENTRY_BYTES ((uint32_t)sizeof(StateEntry))

static bool is_valid(const StateEntry *entry) {
  return entry->version == STORAGE_VERSION && entry->length_bytes <= STATE_CAPACITY_BYTES &&
         is_sealed(entry, ENTRY_BYTES);
}

/* Returns the offset after the last place that is not erased; one that a power cut tore cannot be used again. */
static uint32_t scan(StateStore *store, uint32_t index) {
  const FlashSector sector = store->sectors[index];
  uint32_t used_bytes = 0;
  for (uint32_t offset = 0; offset + ENTRY_BYTES <= sector.size_bytes; offset += ENTRY_BYTES) {
    if (flash_is_erased(sector.address + offset, ENTRY_BYTES)) continue;
    used_bytes = offset + ENTRY_BYTES;
    StateEntry entry;
    flash_read(sector.address + offset, &entry, ENTRY_BYTES);
    if (!is_valid(&entry) || entry.generation <= store->latest.generation) continue;
    store->latest = entry;
    store->sector = index;
  }
  return used_bytes;
}

bool state_store_open(StateStore *store, const FlashSector sectors[2]) {
  *store = (StateStore){.sectors = sectors};
  uint32_t used_bytes[2];
  for (uint32_t index = 0; index < 2; index++) used_bytes[index] = scan(store, index);
  store->next_offset = used_bytes[store->sector];
  const uint32_t other = 1 - store->sector;
  store->is_other_erased = used_bytes[other] == 0 || flash_erase(sectors[other]);
  return store->is_other_erased;
}

static bool find_room(StateStore *store) {
  if (store->next_offset + ENTRY_BYTES <= store->sectors[store->sector].size_bytes) return true;
  if (!store->is_other_erased) return false;
  store->sector = 1 - store->sector;
  store->next_offset = 0;
  store->is_other_erased = false;
  return true;
}

bool state_store_put(StateStore *store, const void *state, uint32_t length_bytes) {
  if (length_bytes > STATE_CAPACITY_BYTES) return false;
  const StateEntry *latest = &store->latest;
  if (latest->length_bytes == length_bytes && memcmp(latest->state, state, length_bytes) == 0) return true;
  if (!find_room(store)) return false;

  StateEntry entry = {0};
  entry.version = STORAGE_VERSION;
  entry.length_bytes = (uint16_t)length_bytes;
  entry.generation = latest->generation + 1;
  memcpy(entry.state, state, length_bytes);
  seal(&entry, ENTRY_BYTES);
  const uint32_t address = store->sectors[store->sector].address + store->next_offset;
  store->next_offset += ENTRY_BYTES;
  if (!flash_program(address, &entry, ENTRY_BYTES)) return false;
  store->latest = entry;
  return find_room(store);
}
