/* A board on the desktop. */
#include "desk.h"

#include "engine.h"
#include "flash_ram.h"
#include "hal.h"
#include "inputs.h"
#include "messages.h"
#include "shell.h"
#include "unit.h"

Desk desk;

static const Signal BRAKE = {{2, 0}, OUTPUT_EMERGENCY_RELEASED};

const Board board = {
    .name = "desk",
    .image_id = 7,
    .shortest_cycle_us = 10000,
    .configuration_slots = {{0, 1024}, {1024, 1024}},
    .module_slots = {{2048, 1024}, {3072, 1024}},
    .state_sectors = {{4096, 512}, {4608, 1024}},
    .log = {8192, 4096, 2},
    .bench_strap = {0, 15},
    .wheels = {{{0, 0}, {0, 1}}, {{0, 2}, {0, 3}}},
    .magnets = {{{1, 0}, {1, 1}}, {{1, 2}, {1, 3}}, {{1, 4}, {1, 5}},
                {{1, 6}, {1, 7}}, {{1, 8}, {1, 9}}, {{1, 10}, {1, 11}}},
    .outputs = {&BRAKE, 1},
};

static const uint8_t *link_bytes;
static uint32_t link_left_bytes, reader_sequence, calendar_s;
static uint32_t reply_words[sizeof desk.reply / 4];
static PacketReceiver replies = PACKET_RECEIVER(reply_words);
static uint32_t output[OUTPUT_CAPACITY_BYTES / 4];

uint32_t hal_time_us(void) { return desk.time_us; }
bool hal_is_clock_accurate(void) { return true; }
uint32_t hal_calendar_s(void) { return calendar_s; }
void hal_set_calendar(uint32_t clock_s) { calendar_s = clock_s; }
uint16_t hal_read_port(uint32_t port) { return desk.ports[port]; }
uint32_t hal_lock(void) { return 0; }
void hal_unlock(uint32_t before) { (void)before; }
void hal_watchdog_feed(void) {}
void hal_watchdog_stretch(void) { CHECK(!desk_is_brake_released()); }
uint8_t hal_cost_unit(void) { return COST_UNIT_CYCLES; }
void hal_cost_begin(void) {}
uint32_t hal_cost_end(void) { return 0; }
uint32_t hal_stack_peak_bytes(void) { return 0; }

void hal_write_port(uint32_t port, uint16_t mask, uint16_t levels) {
  desk.ports[port] = (uint16_t)((desk.ports[port] & ~mask) | (levels & mask));
}

bool hal_link_read(uint8_t *byte) {
  if (link_left_bytes == 0) return false;
  link_left_bytes--;
  *byte = *link_bytes++;
  return true;
}

uint32_t hal_serial_write(SerialLine line, const uint8_t *bytes, uint32_t length_bytes) {
  if (line != SERIAL_LINK) return length_bytes;
  /* One byte at a time, as a USART takes them. */
  const LinkHeader *reply = packet_receive(&replies, bytes[0]);
  if (reply) {
    memcpy(desk.reply, reply, reply->length_bytes);
    desk.reply_count++;
  }
  return 1;
}

bool engine_load(const StoredContent *module) {
  desk.module_crc = module ? module->crc : 0;
  desk.configuration_crc = 0;
  return true;
}

void *engine_input(void) { return desk.input; }
const void *engine_output(void) { return output; }
EngineFacts engine_facts(void) { return (EngineFacts){.kind = ENGINE_WAMR}; }

bool engine_step(void) {
  const InputFrame *input = (const void *)desk.input;
  const MessageHeader *first = (const void *)(input + 1);
  const bool has_configuration = input->length_bytes > sizeof *input && first->length_bytes <= 2048;
  if ((input->flags & INPUT_FLAG_POWER_ON) && has_configuration) {
    desk.configuration_crc = crc32_add(0, (const uint8_t *)(first + 1), first->length_bytes);
    desk.power_on_count++;
  }
  desk_wait(desk.step_us, false);
  *(OutputFrame *)output = (OutputFrame){.version = FRAME_VERSION, .length_bytes = sizeof(OutputFrame),
                                         .sequence = input->sequence, .outputs = OUTPUT_EMERGENCY_RELEASED};
  OutputFrame *frame = (void *)output;
  if (desk.is_state_changing) {
    MessageHeader *message = (void *)(frame + 1);
    *message = (MessageHeader){.type = OUTPUT_MESSAGE_PERSISTENT_STATE, .channel = desk.urgency, .length_bytes = 4};
    memcpy(message + 1, &input->sequence, 4);
    frame->length_bytes += sizeof *message + 4;
  }
  seal(output, frame->length_bytes);
  return true;
}

uint32_t desk_encode(uint8_t *wire, uint8_t type, uint32_t sequence, const void *payload, uint32_t payload_bytes) {
  uint32_t words[PACKET_WORDS(INPUT_CAPACITY_BYTES)] = {0};
  LinkHeader *packet = (void *)words;
  if (payload) memcpy(packet + 1, payload, payload_bytes);
  packet_seal(packet, type, sequence, padded(payload_bytes));
  PacketSender sender;
  uint32_t wire_bytes = 0;
  for (packet_send(&sender, packet); packet_is_sending(&sender);) {
    uint32_t part_bytes;
    const uint8_t *part = packet_pending(&sender, &part_bytes);
    memcpy(wire + wire_bytes, part, part_bytes);
    wire_bytes += part_bytes;
    packet_advance(&sender, part_bytes);
  }
  return wire_bytes;
}

void desk_send_as_reader(uint8_t type, const void *payload, uint32_t payload_bytes) {
  uint8_t wire[2048];
  const uint32_t wire_bytes = desk_encode(wire, type, ++reader_sequence, payload, payload_bytes);
  for (uint32_t at = 0; at < wire_bytes; at++) inputs_on_reader_byte(wire[at]);
}

void desk_send(const uint8_t *bytes, uint32_t length_bytes) {
  link_bytes = bytes;
  link_left_bytes = length_bytes;
  while (shell_poll()) {}
}

void desk_wait(uint32_t duration_us, bool is_loop_running) {
  const uint32_t TICK_US = 5000;
  for (uint32_t waited_us = 0; waited_us < duration_us; waited_us += TICK_US) {
    desk.time_us += TICK_US;
    const bool is_alive_due = !inputs_is_reader_heard() || desk.time_us % (16 * TICK_US) < TICK_US;
    if (is_alive_due) desk_send_as_reader(PACKET_ALIVE, NULL, 0);
    if (shell_on_tick()) unit_abandon_step();
    if (is_loop_running) desk_send(NULL, 0);
  }
}

void desk_power_up(bool is_live) {
  flash_ram_attach(desk.flash, 0, sizeof desk.flash);
  memset(desk.ports, 0, sizeof desk.ports);
  desk.ports[board.bench_strap.port] = (uint16_t)(is_live << board.bench_strap.number);
  /* The clock wraps during every test. */
  desk.time_us = UINT32_MAX - 1020000;
  desk.power_on_count = 0;
  desk.step_us = 0;
  shell_start();
  if (is_live) desk_wait(1000000, true);
}

void desk_set_pin(Pin pin, bool is_high) {
  hal_write_port(pin.port, (uint16_t)(1 << pin.number), is_high ? UINT16_MAX : 0);
  inputs_on_edge();
}

bool desk_is_brake_released(void) {
  return is_high(BRAKE.pin);
}
