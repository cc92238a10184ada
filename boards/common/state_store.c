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

static uint32_t capacity_of(const StateStore *store, uint32_t index) {
  return store->sectors[index].size_bytes / ENTRY_BYTES;
}

static uint32_t free_entries(const StateStore *store) {
  const uint32_t in_other = store->is_other_erased ? capacity_of(store, 1 - store->sector) : 0;
  return capacity_of(store, store->sector) - store->next_offset / ENTRY_BYTES + in_other;
}

/* As many as the smaller sector holds are kept for essential changes. */
static uint32_t reserved_entries(const StateStore *store) {
  return capacity_of(store, 0) < capacity_of(store, 1) ? capacity_of(store, 0) : capacity_of(store, 1);
}

static void change_sector(StateStore *store) {
  store->sector = 1 - store->sector;
  store->next_offset = 0;
  store->is_other_erased = false;
}

static bool find_room(StateStore *store) {
  if (store->next_offset + ENTRY_BYTES <= store->sectors[store->sector].size_bytes) return true;
  if (!store->is_other_erased) return false;
  change_sector(store);
  return true;
}

static bool append(StateStore *store, const void *state, uint32_t length_bytes) {
  StateEntry entry = {0};
  entry.version = STORAGE_VERSION;
  entry.length_bytes = (uint16_t)length_bytes;
  entry.generation = store->latest.generation + 1;
  memcpy(entry.state, state, length_bytes);
  seal(&entry, ENTRY_BYTES);
  const uint32_t address = store->sectors[store->sector].address + store->next_offset;
  store->next_offset += ENTRY_BYTES;
  if (!flash_program(address, &entry, ENTRY_BYTES)) return false;
  store->latest = entry;
  return true;
}

static bool erase_other(StateStore *store) {
  store->is_other_erased = flash_erase(store->sectors[1 - store->sector]);
  return store->is_other_erased;
}

/* The latest state is whole in the erased sector before the old one is erased, so a power cut loses nothing. */
static bool compact(StateStore *store) {
  change_sector(store);
  return append(store, store->latest.state, store->latest.length_bytes) && erase_other(store);
}

bool state_store_open(StateStore *store, const FlashSector sectors[2]) {
  *store = (StateStore){.sectors = sectors};
  uint32_t used_bytes[2];
  for (uint32_t index = 0; index < 2; index++) used_bytes[index] = scan(store, index);
  store->next_offset = used_bytes[store->sector];
  store->is_other_erased = used_bytes[1 - store->sector] == 0;
  if (!store->is_other_erased && !erase_other(store)) return false;
  /* An erase takes time and wears the flash, so it waits until half of the room beyond the reserve is gone. */
  const uint32_t all_entries = capacity_of(store, 0) + capacity_of(store, 1);
  return 2 * free_entries(store) >= all_entries + reserved_entries(store) || compact(store);
}

bool state_store_put(StateStore *store, const void *state, uint32_t length_bytes) {
  if (length_bytes > STATE_CAPACITY_BYTES) return false;
  const StateEntry *latest = &store->latest;
  if (latest->length_bytes == length_bytes && memcmp(latest->state, state, length_bytes) == 0) return true;
  return find_room(store) && append(store, state, length_bytes) && find_room(store);
}

bool state_store_offer(StateStore *store, const void *state, uint32_t length_bytes) {
  return free_entries(store) <= reserved_entries(store) || state_store_put(store, state, length_bytes);
}
