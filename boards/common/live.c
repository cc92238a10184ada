/* Live operation. */
#include "live.h"

#include "engine.h"
#include "hal.h"
#include "inputs.h"
#include "link.h"
#include "log_store.h"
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
  LogStore log;
  /* As the firmware counts it. */
  uint64_t uptime_us;
  uint32_t frame_time_us;
  bool is_failure_logged;
} live;

void live_restart(void) {
  unit_pause();
  live.is_powered = false;
  live.uptime_us = 0;
  live.cycle_us = configuration_cycle_us(stored_configuration());
  const bool has_storage = state_store_open(&live.state, board.state_sectors);
  log_store_open(&live.log, &board.log);
  live.is_failure_logged = false;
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
    if (message->type == OUTPUT_MESSAGE_LOG_RECORD && message->length_bytes == sizeof(LogRecord)) {
      /* The firmware learns of a refusal from the flag in its next frame. */
      (void)log_store_append(&live.log, (const LogRecord *)(message + 1));
    }
    if (message->type != OUTPUT_MESSAGE_PERSISTENT_STATE) continue;
    const bool is_sound = message->channel == URGENCY_DISPENSABLE
                              ? state_store_offer(&live.state, message + 1, message->length_bytes)
                              : state_store_put(&live.state, message + 1, message->length_bytes);
    if (!is_sound) unit_fail(FAILURE_STORAGE);
  }
}

/* A stopped firmware cannot record why it was stopped, or never started. */
static void log_failure(void) {
  const OutputFrame *last = &unit_last_step()->output;
  LogRecord record = {
      .version = LOG_VERSION, .kind = EVENT_KIND_FAULT, .reason = REASON_TRAP, .detail = unit_failure(),
      .clock_s = hal_calendar_s(), .uptime_ms = (uint32_t)(live.uptime_us / 1000), .mode = MODE_SF,
      .system = last->system, .reference_group = last->system ? last->reference_group : NO_GROUP,
      .front_m = last->front_mm / 1000, .speed_cm_s = (uint16_t)(last->speed_mm_s / 10),
  };
  seal(&record, sizeof record);
  (void)log_store_append(&live.log, &record);
  live.is_failure_logged = true;
}

static void run_cycle(void) {
  InputFrame *frame = engine_input();
  const uint32_t length_bytes = inputs_fill(frame, begin_frame(frame));
  frame->length_bytes = (uint16_t)length_bytes;
  frame->sequence = live.sequence++;
  if (log_store_is_full(&live.log)) frame->flags |= INPUT_FLAG_LOG_FULL;
  if (live.is_powered) live.uptime_us += frame->time_us - live.frame_time_us;
  live.frame_time_us = frame->time_us;
  seal(frame, length_bytes);
  live.due_us = (live.is_powered ? live.due_us : frame->time_us) + live.cycle_us;
  live.is_powered = true;
  /* The next frame is late after one and a half periods, and its step may take one more. */
  const OutputFrame *output = unit_step(live.cycle_us, live.cycle_us * 5 / 2, FAILURE_OVERRUN);
  if (output) keep_messages(output);
}

void live_poll(void) {
  if (unit_failure() != FAILURE_NONE) {
    if (!live.is_failure_logged) log_failure();
    return;
  }
  if (live.is_powered ? has_passed(live.due_us, hal_time_us()) : inputs_is_reader_heard()) run_cycle();
}
