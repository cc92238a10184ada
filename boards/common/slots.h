/* Two slots in flash, one in use and one spare. Whenever power fails, the old content or the new is whole. */
#pragma once
#include "flash.h"

typedef struct {
  uint32_t address;
  uint32_t length_bytes;
  uint32_t crc;
} StoredContent;

typedef enum { SLOTS_EMPTY, SLOTS_INTACT, SLOTS_CORRUPT } SlotsState;

typedef struct {
  const FlashSector *sectors;
  uint32_t owner;
  SlotsState state;
  uint32_t spare;
  uint32_t generation;
  /* Only if the state is SLOTS_INTACT. */
  StoredContent content;
} Slots;

/* Finds and verifies the slot in use. Slots of another owner count as spare. Corrupt content never falls back on older
 * content, which may belong to another vehicle. */
void slots_open(Slots *slots, const FlashSector sectors[2], uint32_t owner);

uint32_t slots_capacity_bytes(const Slots *slots);

/* Where new content is to be programmed. */
uint32_t slots_spare_address(const Slots *slots);

bool slots_is_spare_erased(const Slots *slots);
bool slots_erase_spare(const Slots *slots);

bool is_content_intact(const StoredContent *content);

/* Puts the content of the spare slot into use. The old slot becomes the spare and is left to be erased. */
bool slots_switch(Slots *slots, const StoredContent *content);
