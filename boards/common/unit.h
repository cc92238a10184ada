/* The firmware under guard. Only a step that ends in time with an intact frame drives the outputs, for a while. */
#pragma once
#include "frames.h"
#include "slots.h"

/* The first `Failure` since the last restart. No step runs while there is one. */
uint8_t unit_failure(void);

/* Drops the outputs and latches the failure. Safe to call from an interrupt. */
void unit_fail(uint8_t failure);

/* Drops the outputs ahead of work that takes longer than a cycle. */
void unit_pause(void);

/* Clears the failure and makes a fresh instance of the module in use. False if that fails again. */
bool unit_restart(void);

/* Runs the frame in `engine_input()` for at most `limit_us` and drives the outputs. They drop with `lapse` as the
 * failure unless another step ends within `hold_us` of this one's start. NULL after a failure. */
const OutputFrame *unit_step(uint32_t limit_us, uint32_t hold_us, uint8_t lapse);

/* Tries a power-on with the outputs off; `module` NULL is the one in use. Returns NULL if no intact frame results.
 * `unit_restart` must follow. */
const OutputFrame *unit_try(const StoredContent *module, const StoredContent *configuration);

typedef struct {
  uint32_t step_count;
  uint32_t cost;
  /* The fixed part only. */
  OutputFrame output;
} LastStep;

const LastStep *unit_last_step(void);

/* From the timer interrupt. If true, the interrupt must return into `unit_abandon_step`. */
bool unit_on_tick(uint32_t now_us);
_Noreturn void unit_abandon_step(void);
