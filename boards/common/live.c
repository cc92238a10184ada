/* Live operation. */
#include "live.h"

#include "engine.h"
#include "hal.h"
#include "inputs.h"
#include "link.h"
#include "messages.h"
#include "state_store.h"
#include "stored.h"
#include "unit.h"

static struct {
  bool is_powered;
  uint32_t cycle_us;
  uint32_t due_us;
  uint32_t sequence;
  StateStore state;
} live;

void live_restart(void) {
  unit_pause();
  live.is_powered = false;
  live.cycle_us = configuration_cycle_us(stored_configuration());
  const bool has_storage = state_store_open(&live.state, board.state_sectors);
  inputs_forget();
  if (!unit_restart()) return;
  if (!hal_is_clock_accurate()) unit_fail(FAILURE_CLOCK);
  if (live.cycle_us < board.shortest_cycle_us) unit_fail(FAILURE_CONFIGURATION);
  if (!has_storage) unit_fail(FAILURE_STORAGE);
}

bool live_is_powered(void) {
  return live.is_powered;
}

/* Returns the frame's length so far. */
static uint32_t begin_frame(InputFrame *frame) {
  if (live.is_powered) {
    *frame = (InputFrame){.version = FRAME_VERSION};
    return sizeof *frame;
  }
  uint32_t length_bytes = begin_power_on_frame(frame, stored_configuration());
  const StateEntry *kept = &live.state.latest;
  if (kept->length_bytes > 0) {
    void *payload = append_message(frame, &length_bytes, INPUT_MESSAGE_PERSISTENT_STATE, 0, kept->length_bytes);
    memcpy(payload, kept->state, kept->length_bytes);
  }
  return length_bytes;
}

static void keep_messages(const OutputFrame *output) {
  for (const MessageHeader *message = next_output_message(output, NULL); message;
       message = next_output_message(output, message)) {
    if (message->type != OUTPUT_MESSAGE_PERSISTENT_STATE) continue;
    if (!state_store_put(&live.state, message + 1, message->length_bytes)) unit_fail(FAILURE_STORAGE);
  }
}

static void run_cycle(void) {
  InputFrame *frame = engine_input();
  const uint32_t length_bytes = inputs_fill(frame, begin_frame(frame));
  frame->length_bytes = (uint16_t)length_bytes;
  frame->sequence = live.sequence++;
  seal(frame, length_bytes);
  live.due_us = (live.is_powered ? live.due_us : frame->time_us) + live.cycle_us;
  live.is_powered = true;
  /* The next frame is late after one and a half periods, and its step may take one more. */
  const OutputFrame *output = unit_step(live.cycle_us, live.cycle_us * 5 / 2, FAILURE_OVERRUN);
  if (output) keep_messages(output);
}

void live_poll(void) {
  if (unit_failure() != FAILURE_NONE) return;
  if (live.is_powered ? has_passed(live.due_us, hal_time_us()) : inputs_is_reader_heard()) run_cycle();
}
