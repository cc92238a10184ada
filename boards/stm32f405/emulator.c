/* Stands in for chip.c under QEMU, which models no flash controller, input pins or cycle counter. Through semihosting,
 * the flash is the file flash.bin and the input pins are pins.bin, both in the emulator's working folder. */
#include <string.h>

#include "inputs.h"
#include "link.h"
#include "stm32f405.h"
#include "unit.h"

enum { SYS_OPEN = 1, SYS_WRITE = 5, SYS_READ = 6, SYS_SEEK = 10, SYS_GET_CMDLINE = 0x15, SYS_EXIT = 0x18 };
enum { OPEN_READ = 1, OPEN_UPDATE = 3, OPEN_WRITE = 5 };

#define APPLICATION_EXIT 0x20026u
/* With -icount shift=3 an instruction takes 8 ns, in which SysTick counts 168/125 times. */
#define INSTRUCTIONS_PER_US 125u
#define BLOCK_BYTES 1024u
#define PACE_US 100000u
#define CSR_ENABLE BIT(0)
#define USART_INTERRUPTS (BIT(IRQ_USART1 % 32) | BIT(IRQ_USART2 % 32))

static uint32_t flash_file, pins_file;
static uint16_t ports[MAX_PORTS];
static uint32_t cost_start, cost_of_measuring;

/* With the argument `pipe`, the link is the emulator's standard input and output, which move whole packets at a time
 * where its USART moves bytes. The board's time stands still while it waits there. */
static struct {
  bool is_used;
  uint32_t input_file, output_file;
  uint32_t read, filled;
  uint8_t bytes[256];
} piped;

/* With the argument `paced`, the board's time stands still from `PACE_US` after the last byte that it received until
 * the next. A host that is held up then never looks like a silent reader or a lost link. */
static struct {
  bool is_used;
  uint32_t heard_us;
} paced;

static uint32_t semihost(uint32_t operation, uintptr_t argument) {
  register uint32_t result __asm__("r0") = operation;
  register uintptr_t block __asm__("r1") = argument;
  __asm__ volatile("bkpt 0xab" : "+r"(result) : "r"(block) : "memory");
  return result;
}

static uint32_t call_host(uint32_t operation, uintptr_t first, uintptr_t second, uintptr_t third) {
  uintptr_t block[] = {first, second, third};
  return semihost(operation, (uintptr_t)block);
}

static uint32_t open_file(const char *name, uint32_t mode) {
  return call_host(SYS_OPEN, (uintptr_t)name, mode, strlen(name));
}

/* Returns how many bytes were moved. */
static uint32_t move(uint32_t operation, uint32_t file, const void *bytes, uint32_t length_bytes) {
  return length_bytes - call_host(operation, file, (uintptr_t)bytes, length_bytes);
}

static bool move_at(uint32_t operation, uint32_t file, uint32_t offset, const void *bytes, uint32_t length_bytes) {
  return call_host(SYS_SEEK, file, offset, 0) == 0 && move(operation, file, bytes, length_bytes) == length_bytes;
}

static void read_pins(void) {
  (void)move_at(SYS_READ, pins_file, 0, ports, sizeof ports);
}

void variant_start(void) {
  flash_file = open_file("flash.bin", OPEN_UPDATE);
  pins_file = open_file("pins.bin", OPEN_READ);
  read_pins();
  char argument[8] = "";
  (void)call_host(SYS_GET_CMDLINE, (uintptr_t)argument, sizeof argument, 0);
  piped.is_used = strcmp(argument, "pipe") == 0;
  paced.is_used = strcmp(argument, "paced") == 0;
  piped.input_file = open_file(":tt", OPEN_READ);
  piped.output_file = open_file(":tt", OPEN_WRITE);
  hal_cost_begin();
  cost_of_measuring = hal_cost_end();
}

void variant_idle(void) {
  if (piped.is_used) {
    piped.read = 0;
    piped.filled = move(SYS_READ, piped.input_file, piped.bytes, sizeof piped.bytes);
    if (piped.filled == 0) (void)semihost(SYS_EXIT, APPLICATION_EXIT);
    return;
  }
  const uint32_t before = hal_lock();
  read_pins();
  inputs_on_edge();
  const bool stands_still = paced.is_used && has_passed(paced.heard_us + PACE_US, hal_time_us());
  if (stands_still) SYST_CSR &= ~CSR_ENABLE;
  /* An interrupt that is held back still ends the wait. */
  __asm__ volatile("wfi");
  if (stands_still) SYST_CSR |= CSR_ENABLE;
  if (NVIC_ISPR(IRQ_USART1 / 32) & USART_INTERRUPTS) paced.heard_us = hal_time_us();
  hal_unlock(before);
}

uint16_t hal_read_port(uint32_t port) {
  return ports[port];
}

bool hal_link_read(uint8_t *byte) {
  if (piped.read < piped.filled) *byte = piped.bytes[piped.read++];
  else if (usart_link_read(byte)) paced.heard_us = hal_time_us();
  else return false;
  return true;
}

uint32_t hal_serial_write(SerialLine line, const uint8_t *bytes, uint32_t length_bytes) {
  if (!piped.is_used) return usart_write(line, bytes, length_bytes);
  return line == SERIAL_LINK ? move(SYS_WRITE, piped.output_file, bytes, length_bytes) : length_bytes;
}

uint8_t hal_cost_unit(void) {
  return COST_UNIT_INSTRUCTIONS;
}

__attribute__((noinline)) void hal_cost_begin(void) {
  clock_align();
  cost_start = clock_core_ticks();
}

__attribute__((noinline)) uint32_t hal_cost_end(void) {
  const uint64_t ticks = clock_core_ticks() - cost_start;
  return (uint32_t)((ticks * INSTRUCTIONS_PER_US + CORE_MHZ / 2) / CORE_MHZ) - cost_of_measuring;
}

void flash_read(uint32_t address, void *bytes, uint32_t length_bytes) {
  if (!move_at(SYS_READ, flash_file, address - FLASH_ADDRESS, bytes, length_bytes)) memset(bytes, 0, length_bytes);
}

/* Semihosting writes as a debugger does, so it can fill QEMU's flash, which the processor itself can only read. */
const uint8_t *flash_in_memory(uint32_t address, uint32_t length_bytes) {
  const uint8_t *bytes = (const uint8_t *)(uintptr_t)address;
  return move_at(SYS_READ, flash_file, address - FLASH_ADDRESS, bytes, length_bytes) ? bytes : NULL;
}

bool flash_program(uint32_t address, const void *bytes, uint32_t length_bytes) {
  for (uint32_t at = 0; at < length_bytes; at += 4) {
    uint32_t cells = 0, word;
    flash_read(address + at, &cells, sizeof cells);
    memcpy(&word, (const uint8_t *)bytes + at, sizeof word);
    cells &= word;
    if (!move_at(SYS_WRITE, flash_file, address + at - FLASH_ADDRESS, &cells, sizeof cells)) return false;
    if (cells != word) return false;
  }
  return true;
}

bool flash_erase(FlashSector sector) {
  unit_pause();
  uint8_t erased[BLOCK_BYTES];
  memset(erased, FLASH_ERASED_BYTE, sizeof erased);
  for (uint32_t at = 0; at < sector.size_bytes; at += sizeof erased) {
    if (!move_at(SYS_WRITE, flash_file, sector.address + at - FLASH_ADDRESS, erased, sizeof erased)) return false;
  }
  return true;
}
