/* Transfers into the spare slots. */
#include "transfer.h"

#include <stddef.h>

#include "board.h"
#include "configuration.h"
#include "sealed.h"
#include "shell.h"
#include "stored.h"
#include "unit.h"

static struct {
  /* NULL unless a transfer is under way. */
  Slots *slots;
  StoredContent content;
  uint32_t written_bytes;
} transfer;

void transfer_forget(void) {
  transfer.slots = NULL;
}

uint8_t transfer_begin(const TransferBegin *begin) {
  const bool is_module = begin->content == CONTENT_MODULE;
  if ((!is_module && begin->content != CONTENT_CONFIGURATION) || begin->length_bytes == 0) return REFUSAL_MALFORMED;
  Slots *slots = is_module ? &module_slots : &configuration_slots;
  if (is_module && slots_capacity_bytes(slots) == 0) return REFUSAL_FIXED_MODULE;
  if (begin->length_bytes > slots_capacity_bytes(slots)) return REFUSAL_TOO_LARGE;
  if (!is_module && begin->length_bytes > CONFIGURATION_CAPACITY_BYTES) return REFUSAL_TOO_LARGE;
  if (!shell_is_at_rest()) return REFUSAL_MOVING;
  transfer_forget();
  /* Only an unfinished transfer leaves the spare slot in need of an erase, which a restart does. */
  if (!slots_is_spare_erased(slots)) shell_restart();
  if (!slots_is_spare_erased(slots)) return REFUSAL_FLASH;
  transfer.slots = slots;
  transfer.content = (StoredContent){slots_spare_address(slots), begin->length_bytes, begin->crc};
  transfer.written_bytes = 0;
  return ACCEPTED;
}

uint8_t transfer_write(uint32_t offset_bytes, const void *bytes, uint32_t length_bytes) {
  if (!transfer.slots || offset_bytes != transfer.written_bytes) return REFUSAL_OUT_OF_ORDER;
  if (length_bytes > LINK_CHUNK_BYTES) return REFUSAL_MALFORMED;
  if (offset_bytes + length_bytes > padded(transfer.content.length_bytes)) return REFUSAL_TOO_LARGE;
  if (!shell_is_at_rest()) return REFUSAL_MOVING;
  if (!flash_program(transfer.content.address + offset_bytes, bytes, length_bytes)) {
    transfer_forget();
    return REFUSAL_FLASH;
  }
  transfer.written_bytes += length_bytes;
  return ACCEPTED;
}

/* The firmware is the judge of a configuration. A module need not accept the stored one: a new version of both could
 * otherwise never be loaded. */
static uint8_t verify(const Slots *slots, const StoredContent *content) {
  if (!is_content_intact(content)) return REFUSAL_CORRUPT;
  if (slots == &module_slots) return unit_try(content, stored_configuration()) ? ACCEPTED : REFUSAL_UNUSABLE;
  const OutputFrame *output = unit_try(NULL, content);
  if (!output || output->mode == MODE_SF) return REFUSAL_UNUSABLE;
  return configuration_cycle_us(content) < board.shortest_cycle_us ? REFUSAL_CYCLE_TOO_SHORT : ACCEPTED;
}

uint8_t transfer_commit(void) {
  if (!transfer.slots || transfer.written_bytes < transfer.content.length_bytes) return REFUSAL_OUT_OF_ORDER;
  if (!shell_is_at_rest()) return REFUSAL_MOVING;
  unit_pause();
  uint8_t refusal = verify(transfer.slots, &transfer.content);
  if (refusal == ACCEPTED && !slots_switch(transfer.slots, &transfer.content)) refusal = REFUSAL_FLASH;
  shell_restart();
  return refusal;
}
