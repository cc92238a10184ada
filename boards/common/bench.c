/* Bench operation. Time is the host's here, so the guard allows the longest cycle that any configuration may have. */
#include "bench.h"

#include <string.h>

#include "engine.h"
#include "link.h"
#include "unit.h"

#define US_PER_MS 1000u

static WheelReading wheels[2];
static bool is_moving;

const OutputFrame *bench_step(const InputFrame *frame, uint32_t length_bytes) {
  const bool is_power_on = (frame->flags & INPUT_FLAG_POWER_ON) != 0;
  if (unit_failure() != FAILURE_NONE && !(is_power_on && unit_restart())) return NULL;
  is_moving = !is_power_on && (frame->wheels[0].count != wheels[0].count || frame->wheels[1].count != wheels[1].count);
  memcpy(wheels, frame->wheels, sizeof wheels);
  memcpy(engine_input(), frame, length_bytes);
  return unit_step(BENCH_STEP_LIMIT_MS * US_PER_MS, LINK_LOST_MS * US_PER_MS, FAILURE_LINK_LOST);
}

bool bench_is_moving(void) {
  return is_moving;
}
