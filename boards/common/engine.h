/* Runs a firmware module. One of boards/engines is linked in. */
#pragma once
#include "slots.h"

/* Makes a fresh instance of a module in flash, or of the image's own if `module` is NULL. Also the way back after a
 * trap or an abandoned step. False if the module is unusable; there is no instance then. */
bool engine_load(const StoredContent *module);

/* Within the instance: INPUT_CAPACITY_BYTES and OUTPUT_CAPACITY_BYTES long, and aligned to four. */
void *engine_input(void);
const void *engine_output(void);

/* False after a trap. */
bool engine_step(void);

typedef struct {
  uint8_t kind;
  uint8_t version[3];
  uint32_t ram_peak_bytes;
} EngineFacts;

EngineFacts engine_facts(void);
