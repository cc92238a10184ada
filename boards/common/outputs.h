/* The output pins and the display line. */
#pragma once
#include <stdbool.h>

#include "frames.h"

void outputs_drive(const OutputFrame *frame);

/* De-energises everything but the fault lamp, so every brake applies. Safe to call from an interrupt. */
void outputs_drop(void);

/* The `Output` bits as they are driven now. */
uint16_t outputs_driven(void);

/* Skips the frame if the one before is still on the line. */
void display_send(const OutputFrame *frame);

/* True while there is more to send. */
bool display_poll(void);
