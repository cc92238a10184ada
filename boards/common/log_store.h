/* The diagnostic memory (ZBMS 18.17): a ring of flash sectors that keeps each record for 36 hours. See docs/log.md. */
#pragma once
#include "events.h"
#include "flash.h"

/* The last free slots are shared out equally, so that no storm of one kind can take them all. */
typedef enum { SHARE_EMERGENCY_BRAKE, SHARE_FAULT, SHARE_MODE, SHARE_FULL_MARK, SHARE_COUNT } LogShare;

typedef struct {
  FlashRegion region;
  /* Slots are counted from the start of this sector, without the headers. */
  uint32_t oldest_sector;
  uint32_t oldest_generation;
  uint32_t used_slots;
  /* Less than the whole ring if a sector could not be erased. */
  uint32_t usable_slots;
  uint32_t share_used[SHARE_COUNT];
  uint32_t last_uptime_ms;
  bool has_flash_failed;
} LogStore;

/* Finds the end of the log and erases what has expired, so call it only before a power-on frame. The region has two
 * sectors or more. */
void log_store_open(LogStore *store, const FlashRegion *region);

/* Takes a sealed record and never erases. False if the record was refused or could not be written. */
bool log_store_append(LogStore *store, const LogRecord *record);

/* Routine records are being refused; the input flag `log-full`. */
bool log_store_is_full(const LogStore *store);
