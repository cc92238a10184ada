/* The configuration and the module that the board keeps in flash. */
#pragma once
#include "frames.h"
#include "slots.h"

extern Slots configuration_slots;
extern Slots module_slots;

/* Verifies both and erases their spare slots, so that the next transfer need not stop the firmware to do that. */
void stored_open(void);

/* NULL unless there is an intact one. */
const StoredContent *stored_configuration(void);

/* The cycle period that a configuration names; 0 if it names none or is NULL. */
uint32_t configuration_cycle_us(const StoredContent *configuration);

/* Starts a power-on frame with this configuration, which may be NULL. Returns the frame's length so far. */
uint32_t begin_power_on_frame(InputFrame *frame, const StoredContent *configuration);
