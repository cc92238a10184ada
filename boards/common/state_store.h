/* The firmware's persistent state: a journal over two sectors, so that storing it never needs an erase. */
#pragma once
#include "flash.h"
#include "storage.h"

typedef struct {
  const FlashSector *sectors;
  uint32_t sector;
  uint32_t next_offset;
  bool is_other_erased;
  /* Of generation 0 if nothing is stored. */
  StateEntry latest;
} StateStore;

/* Finds the latest state and makes room. Afterwards the reserve is free, which is as large as the smaller sector, and
 * at least half of the rest. */
bool state_store_open(StateStore *store, const FlashSector sectors[2]);

/* False if the state was not stored, or if there is no room for the one after it. */
bool state_store_put(StateStore *store, const void *state, uint32_t length_bytes);

/* The same for a dispensable change. It is left out once only the reserve is free, which is no failure. */
bool state_store_offer(StateStore *store, const void *state, uint32_t length_bytes);
