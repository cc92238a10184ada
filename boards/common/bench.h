/* Bench operation: the host sends each input frame and waits for the output frame. */
#pragma once
#include <stdbool.h>

#include "frames.h"

/* NULL after a failure, which lasts until the next power-on frame. */
const OutputFrame *bench_step(const InputFrame *frame, uint32_t length_bytes);

/* The wheels of the last two frames differ. */
bool bench_is_moving(void);
