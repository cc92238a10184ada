/* The board's own inputs: wheel pulses, magnets, the balise reader, contacts and keys. */
#pragma once
#include <stdbool.h>

#include "frames.h"

/* In bench operation only the wheels are watched, to tell whether the vehicle is at rest. */
void inputs_start(bool is_live);

/* Drops waiting messages and waits for the reader anew. */
void inputs_forget(void);

/* From interrupts: after a change of any wheel or magnet pin, for each byte of the reader, and every millisecond. */
void inputs_on_edge(void);
void inputs_on_reader_byte(uint8_t byte);
void inputs_on_tick(uint32_t now_us);

bool inputs_is_reader_heard(void);

/* Neither sensor has changed for a second. */
bool inputs_are_wheels_still(void);

/* Sets times, wheels, contacts and keys, and appends the waiting messages if they fit. Returns the new length. */
uint32_t inputs_fill(InputFrame *frame, uint32_t length_bytes);
