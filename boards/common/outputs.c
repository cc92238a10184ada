/* The output pins and the display line. */
#include "outputs.h"

#include <string.h>

#include "hal.h"
#include "packets.h"

typedef struct {
  uint16_t mask[MAX_PORTS];
  uint16_t levels[MAX_PORTS];
} Ports;

static volatile uint16_t driven;

static struct {
  PacketSender sender;
  uint32_t sequence;
  uint32_t packet[PACKET_WORDS(OUTPUT_CAPACITY_BYTES)];
} display;

static void gather(Ports *ports, const SignalGroup *group, uint32_t bits) {
  for (uint32_t index = 0; index < group->count; index++) {
    const Signal *signal = &group->signals[index];
    const uint16_t pin = (uint16_t)(1u << signal->pin.number);
    ports->mask[signal->pin.port] |= pin;
    if (bits & signal->bit) ports->levels[signal->pin.port] |= pin;
  }
}

void outputs_drive(const OutputFrame *frame) {
  Ports ports = {0};
  gather(&ports, &board.outputs, frame->outputs);
  gather(&ports, &board.lamps, frame->lamps);
  gather(&ports, &board.sounds, frame->sounds);
  gather(&ports, &board.juridical, frame->juridical);
  for (uint32_t port = 0; port < MAX_PORTS; port++) {
    if (ports.mask[port]) hal_write_port(port, ports.mask[port], ports.levels[port]);
  }
  driven = frame->outputs;
}

void outputs_drop(void) {
  static const OutputFrame stopped = {.lamps = LAMP_FAULT};
  outputs_drive(&stopped);
}

uint16_t outputs_driven(void) {
  return driven;
}

void display_send(const OutputFrame *frame) {
  if (packet_is_sending(&display.sender)) return;
  LinkHeader *packet = (void *)display.packet;
  memcpy(packet + 1, frame, frame->length_bytes);
  packet_seal(packet, PACKET_DISPLAY, ++display.sequence, frame->length_bytes);
  packet_send(&display.sender, packet);
}

bool display_poll(void) {
  if (!packet_is_sending(&display.sender)) return false;
  uint32_t length_bytes;
  const uint8_t *bytes = packet_pending(&display.sender, &length_bytes);
  packet_advance(&display.sender, hal_serial_write(SERIAL_DISPLAY, bytes, length_bytes));
  return true;
}
