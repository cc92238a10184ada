/* The board's own inputs. Interrupts write this state; the main loop touches it only under `hal_lock`. */
#include "inputs.h"

#include "hal.h"
#include "messages.h"
#include "packets.h"
#include "unit.h"

#define STILL_AFTER_US 1000000u
#define READER_SILENCE_US (READER_SILENCE_MS * 1000u)
#define INBOX_BYTES 1536u
#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])

static uint32_t reader_packet[PACKET_WORDS(sizeof(ReaderPassage) + READER_MAX_BITS / 8)];
static PacketReceiver reader = PACKET_RECEIVER(reader_packet);

static struct {
  bool is_live;
  WheelReading wheels[COUNT_OF(board.wheels)];
  bool was_track_a_high[COUNT_OF(board.wheels)];
  bool was_magnet_high[COUNT_OF(board.magnets)][2];
  uint32_t moved_us;
  volatile bool are_wheels_still;
  volatile bool is_reader_heard;
  uint32_t reader_sequence;
  uint32_t reader_heard_us;
  uint32_t inbox_bytes;
  uint32_t inbox[INBOX_BYTES / 4];
} inputs;

void inputs_start(bool is_live) {
  const uint32_t before = hal_lock();
  memset(&inputs, 0, sizeof inputs);
  inputs.is_live = is_live;
  inputs.moved_us = hal_time_us();
  /* A live board may have started on a moving vehicle, so it has to watch first. */
  inputs.are_wheels_still = !is_live;
  for (uint32_t wheel = 0; wheel < COUNT_OF(board.wheels); wheel++) {
    inputs.was_track_a_high[wheel] = is_high(board.wheels[wheel][0]);
  }
  hal_unlock(before);
}

void inputs_forget(void) {
  const uint32_t before = hal_lock();
  inputs.inbox_bytes = 0;
  inputs.is_reader_heard = false;
  hal_unlock(before);
}

/* NULL, and a failure, if the message does not fit: a lost balise or magnet must never go unnoticed. */
static void *post(uint8_t type, uint8_t channel, uint32_t payload_bytes) {
  if (inputs.inbox_bytes + message_bytes(payload_bytes) <= INBOX_BYTES) {
    return append_message(inputs.inbox, &inputs.inbox_bytes, type, channel, payload_bytes);
  }
  unit_fail(FAILURE_INPUT_OVERFLOW);
  return NULL;
}

/* Counts the one edge of track A at which B is low: up as A rises and down as it falls. A wheel that rocks on that edge
 * therefore gains nothing. */
static void sample_wheel(uint32_t wheel, uint32_t now_us) {
  const bool is_a_high = is_high(board.wheels[wheel][0]);
  if (is_a_high == inputs.was_track_a_high[wheel]) return;
  inputs.was_track_a_high[wheel] = is_a_high;
  inputs.moved_us = now_us;
  inputs.are_wheels_still = false;
  if (is_high(board.wheels[wheel][1])) return;
  inputs.wheels[wheel].count += is_a_high ? 1u : UINT32_MAX;
  inputs.wheels[wheel].edge_us = now_us;
}

static void sample_magnet(uint8_t receiver, uint8_t side, uint32_t now_us) {
  const bool is_over_magnet = is_high(board.magnets[receiver][side]);
  const bool has_risen = is_over_magnet && !inputs.was_magnet_high[receiver][side];
  inputs.was_magnet_high[receiver][side] = is_over_magnet;
  MagnetPassage *passage = has_risen ? post(INPUT_MESSAGE_MAGNET, 0, sizeof(MagnetPassage)) : NULL;
  if (!passage) return;
  passage->time_us = now_us;
  passage->receiver = receiver;
  passage->pole = side == 0 ? POLE_NORTH : POLE_SOUTH;
}

void inputs_on_edge(void) {
  const uint32_t now_us = hal_time_us();
  for (uint32_t wheel = 0; wheel < COUNT_OF(board.wheels); wheel++) sample_wheel(wheel, now_us);
  if (!inputs.is_live) return;
  for (uint8_t receiver = 0; receiver < COUNT_OF(board.magnets); receiver++) {
    sample_magnet(receiver, 0, now_us);
    sample_magnet(receiver, 1, now_us);
  }
}

/* False if the packet is malformed. */
static bool take_passage(const LinkHeader *packet, uint32_t now_us) {
  if (packet_payload_bytes(packet) < sizeof(ReaderPassage)) return false;
  const ReaderPassage *passage = packet_payload(packet);
  const uint32_t bit_bytes = (passage->bit_count + 7u) / 8u;
  if (packet_payload_bytes(packet) != sizeof *passage + padded(bit_bytes)) return false;
  if (passage->antenna != CAB_A && passage->antenna != CAB_B) return false;
  const uint8_t type = packet->type == PACKET_BALISE ? INPUT_MESSAGE_BALISE : INPUT_MESSAGE_LOOP;
  AirGapBits *bits = post(type, passage->antenna, (uint32_t)sizeof(AirGapBits) + bit_bytes);
  if (bits) {
    bits->time_us = now_us - passage->age_us;
    bits->bit_count = passage->bit_count;
    memcpy(bits + 1, passage + 1, bit_bytes);
  }
  return true;
}

void inputs_on_reader_byte(uint8_t byte) {
  const LinkHeader *packet = inputs.is_live ? packet_receive(&reader, byte) : NULL;
  if (!packet || packet->version != LINK_VERSION) return;
  const uint32_t now_us = hal_time_us();
  const bool is_passage = packet->type == PACKET_BALISE || packet->type == PACKET_LOOP;
  const bool is_gap = inputs.is_reader_heard && packet->sequence != inputs.reader_sequence + 1;
  if (is_gap || (is_passage && !take_passage(packet, now_us))) unit_fail(FAILURE_READER);
  inputs.is_reader_heard = true;
  inputs.reader_sequence = packet->sequence;
  inputs.reader_heard_us = now_us;
}

void inputs_on_tick(uint32_t now_us) {
  if (has_passed(inputs.moved_us + STILL_AFTER_US, now_us)) inputs.are_wheels_still = true;
  if (inputs.is_reader_heard && has_passed(inputs.reader_heard_us + READER_SILENCE_US, now_us)) {
    inputs.is_reader_heard = false;
    unit_fail(FAILURE_READER);
  }
}

bool inputs_is_reader_heard(void) {
  return inputs.is_reader_heard;
}

bool inputs_are_wheels_still(void) {
  return inputs.are_wheels_still;
}

static uint32_t read_group(const SignalGroup *group) {
  uint32_t bits = 0;
  for (uint32_t index = 0; index < group->count; index++) {
    if (is_high(group->signals[index].pin)) bits |= group->signals[index].bit;
  }
  return bits;
}

uint32_t inputs_fill(InputFrame *frame, uint32_t length_bytes) {
  frame->clock_s = hal_calendar_s();
  frame->contacts = read_group(&board.contacts);
  frame->keys[0] = (uint16_t)read_group(&board.keys_a);
  frame->keys[1] = (uint16_t)read_group(&board.keys_b);
  /* Under one lock, so that nothing in the frame is later than its time. */
  const uint32_t before = hal_lock();
  frame->time_us = hal_time_us();
  memcpy(frame->wheels, inputs.wheels, sizeof frame->wheels);
  if (length_bytes + inputs.inbox_bytes <= INPUT_CAPACITY_BYTES) {
    memcpy((uint8_t *)frame + length_bytes, inputs.inbox, inputs.inbox_bytes);
    length_bytes += inputs.inbox_bytes;
    inputs.inbox_bytes = 0;
  }
  hal_unlock(before);
  return length_bytes;
}
