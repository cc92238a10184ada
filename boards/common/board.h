/* What the portable code knows of a board. The build derives it from the board's board.yaml. */
#pragma once
#include "flash.h"

#define MAX_PORTS 8u

typedef struct {
  uint8_t port;
  uint8_t number;
} Pin;

/* A pin and the bit of a frame's field that it stands for. */
typedef struct {
  Pin pin;
  uint32_t bit;
} Signal;

typedef struct {
  const Signal *signals;
  uint32_t count;
} SignalGroup;

typedef struct {
  const char *name;
  /* Differs from image to image, so that a new image ignores a module that was loaded under the old one. */
  uint32_t image_id;
  uint32_t built_in_module_crc;
  uint32_t shortest_cycle_us;

  FlashSector configuration_slots[2];
  /* Of size zero where the module is compiled into the image. */
  FlashSector module_slots[2];
  FlashSector state_sectors[2];
  FlashRegion log;

  /* Low at start-up selects bench operation. */
  Pin bench_strap;
  /* Tracks A and B of each sensor. */
  Pin wheels[2][2];
  /* North and south of each receiver. */
  Pin magnets[6][2];
  SignalGroup contacts, keys_a, keys_b;
  SignalGroup outputs, lamps, sounds, juridical;
} Board;

extern const Board board;
