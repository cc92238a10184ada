/* Receives a configuration or a module into its spare slot, verifies it, and only then switches to it.
 * Each function returns a `Refusal`, or ACCEPTED. */
#pragma once
#include "link.h"

#define ACCEPTED 0u

uint8_t transfer_begin(const TransferBegin *begin);
uint8_t transfer_write(uint32_t offset_bytes, const void *bytes, uint32_t length_bytes);
uint8_t transfer_commit(void);

void transfer_forget(void);
