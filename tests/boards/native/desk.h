/* A board on the desktop: the portable C with flash in RAM, a test's clock and pins, and a stand-in engine. */
#pragma once
#include <stdio.h>
#include <stdlib.h>

#include "board.h"
#include "frames.h"
#include "packets.h"

#define CHECK(condition) \
  ((condition) ? (void)0 : (fprintf(stderr, "%s:%d: failed: %s\n", __FILE__, __LINE__, #condition), exit(1)))

#define DESK_FLASH_BYTES 16384u
#define DESK_CYCLE_US 20000u

typedef struct {
  uint8_t flash[DESK_FLASH_BYTES];
  uint32_t time_us;
  uint16_t ports[MAX_PORTS];
  /* What the engine was last given. */
  uint32_t module_crc, configuration_crc, power_on_count;
  uint32_t input[INPUT_CAPACITY_BYTES / 4];
  /* How long each step takes. */
  uint32_t step_us;
  /* Each step then gives a new persistent state, of this urgency. */
  bool is_state_changing;
  uint8_t urgency;
  /* The last reply on the link. */
  uint32_t reply[PACKET_WORDS(sizeof(StepCost) + OUTPUT_CAPACITY_BYTES)];
  uint32_t reply_count;
} Desk;

extern Desk desk;

/* Starts the board on the flash as it is. A live one has then run for a second, so that it knows that it is at rest. */
void desk_power_up(bool is_live);

/* Lets time pass, with the reader alive. Without `is_loop_running`, only interrupts are served. */
void desk_wait(uint32_t duration_us, bool is_loop_running);

/* Gives bytes to the link, and runs the main loop until it has nothing more to do. */
void desk_send(const uint8_t *bytes, uint32_t length_bytes);

/* Escapes a packet into `wire`, and returns how many bytes that took. */
uint32_t desk_encode(uint8_t *wire, uint8_t type, uint32_t sequence, const void *payload, uint32_t payload_bytes);

void desk_send_as_reader(uint8_t type, const void *payload, uint32_t payload_bytes);

void desk_set_pin(Pin pin, bool is_high);
bool desk_is_brake_released(void);
