/* The configuration and the module in flash. */
#include "stored.h"

#include "board.h"
#include "configuration.h"
#include "messages.h"

Slots configuration_slots;
Slots module_slots;

void stored_open(void) {
  slots_open(&configuration_slots, board.configuration_slots, 0);
  slots_open(&module_slots, board.module_slots, board.image_id);
  /* If an erase fails here, the next transfer tries again and reports it. */
  (void)slots_erase_spare(&configuration_slots);
  (void)slots_erase_spare(&module_slots);
}

const StoredContent *stored_configuration(void) {
  const bool is_usable = configuration_slots.state == SLOTS_INTACT &&
                         configuration_slots.content.length_bytes <= CONFIGURATION_CAPACITY_BYTES;
  return is_usable ? &configuration_slots.content : NULL;
}

uint32_t configuration_cycle_us(const StoredContent *configuration) {
  if (!configuration) return 0;
  MessageHeader section;
  uint32_t cycle_us;
  const uint32_t cycle_offset = sizeof section + offsetof(VehicleSettings, cycle_us);
  uint32_t at = sizeof(ConfigurationHeader);
  while (at + cycle_offset + sizeof cycle_us <= configuration->length_bytes) {
    flash_read(configuration->address + at, &section, sizeof section);
    if (section.type == SECTION_VEHICLE) {
      flash_read(configuration->address + at + cycle_offset, &cycle_us, sizeof cycle_us);
      return cycle_us;
    }
    at += message_bytes(section.length_bytes);
  }
  return 0;
}

uint32_t begin_power_on_frame(InputFrame *frame, const StoredContent *configuration) {
  uint32_t length_bytes = sizeof *frame;
  *frame = (InputFrame){.version = FRAME_VERSION, .flags = INPUT_FLAG_POWER_ON};
  if (configuration) {
    void *payload = append_message(frame, &length_bytes, INPUT_MESSAGE_CONFIGURATION, 0, configuration->length_bytes);
    flash_read(configuration->address, payload, configuration->length_bytes);
  }
  return length_bytes;
}
