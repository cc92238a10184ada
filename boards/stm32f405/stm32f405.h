/* What the files of this board share. The build supplies description.h from board.yaml. */
#pragma once
#include "description.h"
#include "hal.h"
#include "registers.h"

#define CORE_MHZ 168u
#define APB1_HZ 42000000u
#define APB2_HZ 84000000u

void clock_start(void);
void clock_on_tick(void);
/* Starts the current millisecond anew without losing time, so that the ticks in a step always fall alike. */
void clock_align(void);
/* Wraps. */
uint32_t clock_core_ticks(void);
/* Gives up after a while, so that a dead oscillator or an emulator's stub does not hang the start-up. */
bool wait_for(const volatile uint32_t *reg, uint32_t mask, uint32_t value);

void watchdog_start(void);
/* True once, after such a reset. */
bool watchdog_has_reset_chip(void);

void calendar_start(void);
void calendar_on_tick(void);

void pins_start(void);
void pins_watch_edges(void);
void pin_connect_to_usart(Pin pin);
void on_pin_edge(void);

void serial_start(void);
void on_link_byte(void);
void on_reader_byte(void);
bool usart_link_read(uint8_t *byte);
uint32_t usart_write(SerialLine line, const uint8_t *bytes, uint32_t length_bytes);

/* From chip.c or emulator.c, which also hold the flash driver and what else QEMU does not model. */
void variant_start(void);
void variant_idle(void);
