/* Drives the log store from tests/log/store.test.ts. Usage: store-rig IMAGE SECTOR_BYTES SECTOR_COUNT, then on standard
 * input, one a line:
 *   open
 *   put COUNT KIND REASON STEP_MS CLOCK_S   prints how many were stored and whether the store is full
 *   sweep-put COUNT                         cuts the power at each byte of so many records
 *   sweep-open                              cuts the power at each byte of an open
 * A sweep prints its number of cuts and leaves the flash as it was. Each record's detail is its serial number. */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "flash_ram.h"
#include "log_store.h"
#include "sealed.h"

#define ADDRESS 0x08080000u
#define CAPACITY_BYTES (512u * 1024u)

static uint8_t cells[CAPACITY_BYTES], before[CAPACITY_BYTES];
static uint32_t size_bytes, uptime_ms;
static int32_t serial;
static FlashRegion region = {.address = ADDRESS};
static LogStore store;

static void power_on(void) {
  log_store_open(&store, &region);
  uptime_ms = 0;
}

static bool put(uint32_t kind, uint32_t reason, uint32_t step_ms, uint32_t clock_s) {
  LogRecord record = {.version = LOG_VERSION, .kind = (uint8_t)kind, .reason = (uint16_t)reason, .clock_s = clock_s};
  record.uptime_ms = uptime_ms += step_ms;
  record.detail = serial + 1;
  seal(&record, sizeof record);
  const bool is_stored = log_store_append(&store, &record);
  serial += is_stored;
  return is_stored;
}

/* Reads the cells without the store's help: how many intact records have a serial number in this range? */
static int32_t count_kept(int32_t first, int32_t last) {
  int32_t count = 0;
  for (uint32_t at = 0; at < size_bytes; at += sizeof(LogRecord)) {
    LogRecord record;
    memcpy(&record, cells + at, sizeof record);
    count += record.detail >= first && record.detail <= last && is_sealed(&record, sizeof record);
  }
  return count;
}

static int32_t oldest_kept(void) {
  return serial + 1 - count_kept(1, serial);
}

/* After a cut the store must hold all that it had confirmed from `first` on, and go on working. */
static void check_recovery(int32_t first) {
  flash_ram_cut_after(FLASH_RAM_NO_CUT);
  power_on();
  const int32_t confirmed = serial;
  assert(count_kept(first, confirmed) == confirmed + 1 - first);
  /* The record under the cut may be whole after all. */
  serial++;
  assert(put(EVENT_KIND_TRACK, 0, 1, 0) && put(EVENT_KIND_TRACK, 0, 1, 0));
  power_on();
  assert(put(EVENT_KIND_TRACK, 0, 1, 0));
  assert(count_kept(first, confirmed) == confirmed + 1 - first && count_kept(confirmed + 2, serial) == 3);
}

static void open_and_put(uint32_t count) {
  power_on();
  while (count-- > 0 && put(EVENT_KIND_TRACK, 0, 1, 0)) continue;
}

static void sweep(uint32_t count) {
  const int32_t serial_before = serial;
  memcpy(before, cells, size_bytes);
  open_and_put(count);
  const int32_t first = oldest_kept();
  for (uint32_t cut = 0;; cut++) {
    memcpy(cells, before, size_bytes);
    serial = serial_before;
    flash_ram_cut_after(cut);
    open_and_put(count);
    if (!flash_ram_is_cut()) {
      printf("%u\n", cut);
      break;
    }
    check_recovery(first);
  }
  flash_ram_cut_after(FLASH_RAM_NO_CUT);
  memcpy(cells, before, size_bytes);
  serial = serial_before;
}

static void obey(const char *line) {
  uint32_t count, kind, reason, step_ms, clock_s;
  if (strcmp(line, "open\n") == 0) {
    power_on();
  } else if (strcmp(line, "sweep-open\n") == 0) {
    sweep(0);
  } else if (sscanf(line, "sweep-put %u", &count) == 1) {
    sweep(count);
  } else {
    assert(sscanf(line, "put %u %u %u %u %u", &count, &kind, &reason, &step_ms, &clock_s) == 5);
    uint32_t stored = 0;
    while (count-- > 0) stored += put(kind, reason, step_ms, clock_s);
    printf("%u %d\n", stored, log_store_is_full(&store));
  }
}

int main(int count, char **arguments) {
  assert(count == 4);
  region.sector_bytes = (uint32_t)atoi(arguments[2]);
  region.sector_count = (uint32_t)atoi(arguments[3]);
  size_bytes = region.sector_bytes * region.sector_count;
  assert(size_bytes <= CAPACITY_BYTES);
  memset(cells, FLASH_ERASED_BYTE, size_bytes);
  flash_ram_attach(cells, ADDRESS, size_bytes);
  for (char line[80]; fgets(line, sizeof line, stdin);) obey(line);
  FILE *image = fopen(arguments[1], "wb");
  return !(image && fwrite(cells, size_bytes, 1, image) == 1 && fclose(image) == 0);
}
