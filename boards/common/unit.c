/* The firmware under guard. */
#include "unit.h"

#include <setjmp.h>
#include <stddef.h>

#include "engine.h"
#include "hal.h"
#include "link.h"
#include "outputs.h"
#include "sealed.h"
#include "stored.h"

#define US_PER_MS 1000u

/* Shared with the timer interrupt. */
static volatile struct {
  uint8_t failure;
  bool is_stepping;
  uint32_t step_deadline_us;
  /* The failure that `hold_deadline_us` brings; none while the outputs are off anyway. */
  uint8_t lapse;
  uint32_t hold_deadline_us;
} guard;

static jmp_buf abandoned;
static LastStep last;

uint8_t unit_failure(void) {
  return guard.failure;
}

void unit_fail(uint8_t failure) {
  const uint32_t before = hal_lock();
  outputs_drop();
  guard.lapse = FAILURE_NONE;
  if (guard.failure == FAILURE_NONE) guard.failure = failure;
  hal_unlock(before);
}

void unit_pause(void) {
  unit_fail(FAILURE_NONE);
  hal_watchdog_stretch();
}

static bool load_module_in_use(void) {
  if (module_slots.state == SLOTS_CORRUPT) return false;
  return engine_load(module_slots.state == SLOTS_INTACT ? &module_slots.content : NULL);
}

bool unit_restart(void) {
  unit_pause();
  last.output = (OutputFrame){0};
  guard.failure = load_module_in_use() ? FAILURE_NONE : FAILURE_MODULE;
  return guard.failure == FAILURE_NONE;
}

bool unit_on_tick(uint32_t now_us) {
  if (guard.lapse != FAILURE_NONE && has_passed(guard.hold_deadline_us, now_us)) unit_fail(guard.lapse);
  if (!guard.is_stepping || !has_passed(guard.step_deadline_us, now_us)) return false;
  guard.is_stepping = false;
  unit_fail(FAILURE_OVERRUN);
  return true;
}

void unit_abandon_step(void) {
  longjmp(abandoned, 1);
}

static bool is_output_intact(const OutputFrame *output, uint32_t sequence) {
  return output->version == FRAME_VERSION && output->length_bytes >= sizeof *output &&
         output->length_bytes <= OUTPUT_CAPACITY_BYTES && is_sealed(output, output->length_bytes) &&
         output->sequence == sequence;
}

/* Returns what went wrong, if anything. */
static uint8_t run_step(uint32_t deadline_us) {
  if (setjmp(abandoned)) return FAILURE_OVERRUN;
  const uint32_t sequence = ((const InputFrame *)engine_input())->sequence;
  guard.step_deadline_us = deadline_us;
  guard.is_stepping = true;
  hal_cost_begin();
  const bool has_ended = engine_step();
  last.cost = hal_cost_end();
  guard.is_stepping = false;
  if (!has_ended) return FAILURE_TRAP;
  return is_output_intact(engine_output(), sequence) ? FAILURE_NONE : FAILURE_OUTPUT;
}

const OutputFrame *unit_step(uint32_t limit_us, uint32_t hold_us, uint8_t lapse) {
  if (guard.failure != FAILURE_NONE) return NULL;
  const uint32_t start_us = hal_time_us();
  const uint8_t failure = run_step(start_us + limit_us);
  if (failure != FAILURE_NONE) unit_fail(failure);
  last.step_count++;

  const OutputFrame *output = engine_output();
  /* An interrupt that drops the outputs must not come between this test and driving them. */
  const uint32_t before = hal_lock();
  const bool is_sound = guard.failure == FAILURE_NONE;
  if (is_sound) {
    outputs_drive(output);
    guard.lapse = lapse;
    guard.hold_deadline_us = start_us + hold_us;
  }
  hal_unlock(before);
  if (!is_sound) return NULL;
  last.output = *output;
  display_send(output);
  return output;
}

const OutputFrame *unit_try(const StoredContent *module, const StoredContent *configuration) {
  unit_pause();
  if (!(module ? engine_load(module) : load_module_in_use())) return NULL;
  InputFrame *frame = engine_input();
  frame->length_bytes = (uint16_t)begin_power_on_frame(frame, configuration);
  seal(frame, frame->length_bytes);
  return run_step(hal_time_us() + BENCH_STEP_LIMIT_MS * US_PER_MS) == FAILURE_NONE ? engine_output() : NULL;
}

const LastStep *unit_last_step(void) {
  return &last;
}
