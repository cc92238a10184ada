/* What a board gives the portable code. In return its interrupts call `shell_on_tick`, `inputs_on_edge` and
 * `inputs_on_reader_byte`, all at one priority. */
#pragma once
#include "board.h"

typedef enum { SERIAL_LINK, SERIAL_DISPLAY } SerialLine;

/* Free-running; wraps. */
uint32_t hal_time_us(void);
bool hal_is_clock_accurate(void);
uint32_t hal_calendar_s(void);
void hal_set_calendar(uint32_t clock_s);

uint16_t hal_read_port(uint32_t port);
/* Changes only the pins in `mask`, all at once. */
void hal_write_port(uint32_t port, uint16_t mask, uint16_t levels);

/* Neither waits: the first is false if nothing has arrived, and the second returns how many bytes it took. */
bool hal_link_read(uint8_t *byte);
uint32_t hal_serial_write(SerialLine line, const uint8_t *bytes, uint32_t length_bytes);

/* Holds interrupts back. Pairs may nest: give `hal_unlock` what `hal_lock` returned. */
uint32_t hal_lock(void);
void hal_unlock(uint32_t before);

void hal_watchdog_feed(void);
/* Allows several seconds until the next feed. Call it only with the outputs off. */
void hal_watchdog_stretch(void);

/* A `CostUnit`. */
uint8_t hal_cost_unit(void);
void hal_cost_begin(void);
uint32_t hal_cost_end(void);
uint32_t hal_stack_peak_bytes(void);

static inline bool is_high(Pin pin) {
  return ((hal_read_port(pin.port) >> pin.number) & 1) != 0;
}

/* Right across the wrap of the clock, for times less than 35 minutes apart. */
static inline bool has_passed(uint32_t deadline_us, uint32_t now_us) {
  return now_us - deadline_us < 0x80000000u;
}
