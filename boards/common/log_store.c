/* The diagnostic memory. Age is running time as the records prove it, since the calendar clock may jump. */
#include "log_store.h"

#include "log.h"
#include "sealed.h"

#define SLOT_BYTES ((uint32_t)sizeof(LogRecord))
/* 36 hours take 217 marks. The rest allow for marks torn by a power cut. */
#define SHARE_SLOTS 256u
#define RESERVE_SLOTS (SHARE_COUNT * SHARE_SLOTS)

_Static_assert(LOG_KEEP_MS / LOG_FULL_MARK_MS < SHARE_SLOTS, "a full store must be able to prove that it has expired");

static uint32_t sector_slots(const LogStore *store) {
  return store->region.sector_bytes / SLOT_BYTES - 1;
}

/* `place` counts from the oldest sector. */
static FlashSector sector_at(const LogStore *store, uint32_t place) {
  return flash_sector_of(&store->region, (store->oldest_sector + place) % store->region.sector_count);
}

static uint32_t slot_address(const LogStore *store, uint32_t slot) {
  return sector_at(store, slot / sector_slots(store)).address + (1 + slot % sector_slots(store)) * SLOT_BYTES;
}

static bool read_record(const LogStore *store, uint32_t slot, LogRecord *record) {
  flash_read(slot_address(store, slot), record, SLOT_BYTES);
  return record->version == LOG_VERSION && is_sealed(record, SLOT_BYTES);
}

/* 0 for a sector that is not in use. */
static uint32_t generation_of(FlashSector sector) {
  LogSectorHeader header;
  flash_read(sector.address, &header, sizeof header);
  return header.version == LOG_SECTOR_VERSION && is_sealed(&header, sizeof header) ? header.generation : 0;
}

/* Returns the number of sectors from the oldest to the newest. */
static uint32_t find_sectors(LogStore *store) {
  uint32_t newest_generation = 0;
  store->oldest_generation = 1;
  for (uint32_t index = 0; index < store->region.sector_count; index++) {
    const uint32_t generation = generation_of(flash_sector_of(&store->region, index));
    if (generation == 0) continue;
    if (newest_generation == 0 || generation < store->oldest_generation) {
      store->oldest_sector = index;
      store->oldest_generation = generation;
    }
    if (generation > newest_generation) newest_generation = generation;
  }
  const uint32_t count = newest_generation + 1 - store->oldest_generation;
  return count < store->region.sector_count ? count : store->region.sector_count;
}

/* A torn record keeps its slot, since flash cannot be written twice. */
static uint32_t find_end(const LogStore *store, uint32_t sector_count) {
  if (sector_count == 0) return 0;
  const uint32_t first = (sector_count - 1) * sector_slots(store);
  uint32_t end = first + sector_slots(store);
  while (end > first && flash_is_erased(slot_address(store, end - 1), SLOT_BYTES)) end--;
  return end;
}

/* The least time that has passed between two records. A lower uptime means a new power-on, or a wrap. */
static uint32_t running_ms(uint32_t earlier_uptime_ms, uint32_t later_uptime_ms) {
  return later_uptime_ms >= earlier_uptime_ms ? later_uptime_ms - earlier_uptime_ms : later_uptime_ms;
}

/* True if the records in the later sectors span 36 hours. */
static bool has_oldest_expired(const LogStore *store) {
  uint64_t span_ms = 0;
  bool has_earlier = false;
  uint32_t earlier_uptime_ms = 0;
  LogRecord record;
  for (uint32_t slot = sector_slots(store); slot < store->used_slots && span_ms < LOG_KEEP_MS; slot++) {
    if (!read_record(store, slot, &record)) continue;
    if (has_earlier) span_ms += running_ms(earlier_uptime_ms, record.uptime_ms);
    has_earlier = true;
    earlier_uptime_ms = record.uptime_ms;
  }
  return span_ms >= LOG_KEEP_MS;
}

/* Nothing can be erased while the unit runs, so half of the ring is made free now if its age allows. */
static void erase_expired(LogStore *store) {
  const uint32_t half_slots = store->region.sector_count * sector_slots(store) / 2;
  while (store->used_slots > half_slots && has_oldest_expired(store) && flash_erase(sector_at(store, 0))) {
    store->oldest_sector = (store->oldest_sector + 1) % store->region.sector_count;
    store->oldest_generation++;
    store->used_slots -= sector_slots(store);
  }
}

/* Clears what a cut erase or a torn header has left in the sectors from `place` on. */
static void erase_unused(LogStore *store, uint32_t place) {
  for (; place < store->region.sector_count; place++) {
    const FlashSector sector = sector_at(store, place);
    if (!flash_is_erased(sector.address, sector.size_bytes) && !flash_erase(sector)) break;
  }
  store->usable_slots = place * sector_slots(store);
}

/* SHARE_COUNT for a routine record. */
static LogShare share_of(const LogRecord *record) {
  switch (record->kind) {
    case EVENT_KIND_EMERGENCY_BRAKE: return SHARE_EMERGENCY_BRAKE;
    case EVENT_KIND_FAULT: return SHARE_FAULT;
    case EVENT_KIND_MODE: return SHARE_MODE;
    default: return record->reason == REASON_LOG_FULL ? SHARE_FULL_MARK : SHARE_COUNT;
  }
}

static bool is_in_reserve(const LogStore *store, uint32_t slot) {
  return slot + RESERVE_SLOTS >= store->usable_slots;
}

static void count_shares(LogStore *store) {
  LogRecord record;
  for (uint32_t slot = 0; slot < store->used_slots; slot++) {
    /* The record before the reserve gives the first mark a time to count from. */
    if (!is_in_reserve(store, slot + 1) || !read_record(store, slot, &record)) continue;
    store->last_uptime_ms = record.uptime_ms;
    if (is_in_reserve(store, slot) && share_of(&record) != SHARE_COUNT) store->share_used[share_of(&record)]++;
  }
}

void log_store_open(LogStore *store, const FlashRegion *region) {
  *store = (LogStore){.region = *region};
  const uint32_t sector_count = find_sectors(store);
  const uint32_t generation_before = store->oldest_generation;
  store->used_slots = find_end(store, sector_count);
  erase_expired(store);
  erase_unused(store, sector_count - (store->oldest_generation - generation_before));
  count_shares(store);
}

static bool has_reserve_for(const LogStore *store, const LogRecord *record) {
  const LogShare share = share_of(record);
  if (share == SHARE_COUNT || store->share_used[share] >= SHARE_SLOTS) return false;
  /* Whatever else is lost, the marks must get through, or the store would stay full for good. */
  const uint32_t marks = store->share_used[SHARE_FULL_MARK];
  if (share != SHARE_FULL_MARK) return store->used_slots + SHARE_SLOTS < store->usable_slots + marks;
  return marks == 0 || running_ms(store->last_uptime_ms, record->uptime_ms) >= LOG_FULL_MARK_MS;
}

/* Writes the header if the next slot is the first of its sector. */
static bool enter_sector(LogStore *store) {
  if (store->used_slots % sector_slots(store) != 0) return true;
  const uint32_t place = store->used_slots / sector_slots(store);
  const FlashSector sector = sector_at(store, place);
  if (generation_of(sector) != 0) return true;
  LogSectorHeader header = {.version = LOG_SECTOR_VERSION, .generation = store->oldest_generation + place};
  seal(&header, sizeof header);
  return flash_program(sector.address, &header, sizeof header);
}

bool log_store_append(LogStore *store, const LogRecord *record) {
  if (store->used_slots >= store->usable_slots) return false;
  const bool takes_reserve = is_in_reserve(store, store->used_slots);
  if (takes_reserve && !has_reserve_for(store, record)) return false;
  store->has_flash_failed =
      !enter_sector(store) || !flash_program(slot_address(store, store->used_slots++), record, SLOT_BYTES);
  if (store->has_flash_failed) return false;
  if (takes_reserve) store->share_used[share_of(record)]++;
  store->last_uptime_ms = record->uptime_ms;
  return true;
}

bool log_store_is_full(const LogStore *store) {
  return store->has_flash_failed || is_in_reserve(store, store->used_slots);
}
