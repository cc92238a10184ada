/* The main loop that every board runs around the firmware. */
#pragma once
#include <stdbool.h>
#include <stdint.h>

void shell_start(void);

/* One round of the main loop. False if the processor may sleep until the next interrupt. */
bool shell_poll(void);

/* From the timer interrupt, every millisecond. If true, the interrupt must return into `unit_abandon_step`. */
bool shell_on_tick(void);

/* Drops the outputs, reads the stores anew and makes a fresh instance of the firmware. May take seconds. */
void shell_restart(void);

/* Fixed at start-up by a strap, so nothing on the link can take a live board off its own inputs. */
bool shell_is_live(void);

bool shell_is_at_rest(void);

/* The `Failure` to report. */
uint8_t shell_failure(void);
