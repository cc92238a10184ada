/* The main loop. */
#include "shell.h"

#include "bench.h"
#include "hal.h"
#include "inputs.h"
#include "live.h"
#include "outputs.h"
#include "requests.h"
#include "stored.h"
#include "transfer.h"
#include "unit.h"

static bool is_live;

void shell_start(void) {
  is_live = is_high(board.bench_strap);
  inputs_start(is_live);
  requests_start();
  shell_restart();
}

void shell_restart(void) {
  unit_pause();
  transfer_forget();
  stored_open();
  if (is_live) live_restart();
  else (void)unit_restart();
}

bool shell_poll(void) {
  hal_watchdog_feed();
  if (is_live) live_poll();
  const bool is_link_busy = requests_poll();
  return display_poll() || is_link_busy;
}

bool shell_on_tick(void) {
  const uint32_t now_us = hal_time_us();
  inputs_on_tick(now_us);
  return unit_on_tick(now_us);
}

bool shell_is_live(void) {
  return is_live;
}

bool shell_is_at_rest(void) {
  if (!inputs_are_wheels_still()) return false;
  /* A stopped firmware measures nothing, and a bench run is over once it has failed or lost its link. */
  if (unit_failure() != FAILURE_NONE) return true;
  return unit_last_step()->output.speed_mm_s == 0 && !bench_is_moving();
}

uint8_t shell_failure(void) {
  const bool awaits_reader = is_live && !live_is_powered() && unit_failure() == FAILURE_NONE;
  return awaits_reader ? FAILURE_READER : unit_failure();
}
