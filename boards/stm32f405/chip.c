/* What only the real chip has: a flash controller, input pins and a cycle counter. emulator.c stands in for it. */
#include <string.h>

#include "link.h"
#include "stm32f405.h"
#include "unit.h"

#define SR_BUSY BIT(16)
#define SR_ERRORS 0xf2u
#define CR_PROGRAM BIT(0)
#define CR_ERASE_SECTOR BIT(1)
/* Needs a supply of at least 2.7 V. */
#define CR_BY_WORDS BIT(9)
#define CR_START BIT(16)
#define CR_LOCK BIT(31)
#define ACR_DCEN BIT(10)
#define ACR_DCRST BIT(12)
#define DEMCR_TRCENA BIT(24)

static uint32_t cost_start;

void variant_start(void) {
  DEMCR |= DEMCR_TRCENA;
  DWT_CTRL |= 1u;
}

/* The chip does not sleep: a byte that arrives just before would wait for the next tick. */
void variant_idle(void) {}

uint16_t hal_read_port(uint32_t port) {
  return (uint16_t)GPIO_IDR(port);
}

bool hal_link_read(uint8_t *byte) {
  return usart_link_read(byte);
}

uint32_t hal_serial_write(SerialLine line, const uint8_t *bytes, uint32_t length_bytes) {
  return usart_write(line, bytes, length_bytes);
}

uint8_t hal_cost_unit(void) {
  return COST_UNIT_CYCLES;
}

void hal_cost_begin(void) {
  cost_start = DWT_CYCCNT;
}

uint32_t hal_cost_end(void) {
  return DWT_CYCCNT - cost_start;
}

static void begin_operation(uint32_t operation) {
  if (FLASH_CR & CR_LOCK) {
    FLASH_KEYR = 0x45670123u;
    FLASH_KEYR = 0xcdef89abu;
  }
  FLASH_SR = SR_ERRORS;
  FLASH_CR = CR_BY_WORDS | operation;
}

/* The watchdog bounds this wait. */
static void wait_until_done(void) {
  __asm__ volatile("dsb" ::: "memory");
  while (FLASH_SR & SR_BUSY) {}
}

static bool end_operation(void) {
  FLASH_CR = CR_LOCK;
  /* The data cache may still hold the old content, and can only be reset while it is off. */
  FLASH_ACR &= ~ACR_DCEN;
  FLASH_ACR |= ACR_DCRST;
  FLASH_ACR &= ~ACR_DCRST;
  FLASH_ACR |= ACR_DCEN;
  return (FLASH_SR & SR_ERRORS) == 0;
}

void flash_read(uint32_t address, void *bytes, uint32_t length_bytes) {
  memcpy(bytes, (const void *)(uintptr_t)address, length_bytes);
}

const uint8_t *flash_in_memory(uint32_t address, uint32_t length_bytes) {
  (void)length_bytes;
  return (const uint8_t *)(uintptr_t)address;
}

bool flash_program(uint32_t address, const void *bytes, uint32_t length_bytes) {
  begin_operation(CR_PROGRAM);
  for (uint32_t at = 0; at < length_bytes; at += 4) {
    uint32_t word;
    memcpy(&word, (const uint8_t *)bytes + at, sizeof word);
    REGISTER(address + at) = word;
    wait_until_done();
  }
  return end_operation() && memcmp((const void *)(uintptr_t)address, bytes, length_bytes) == 0;
}

bool flash_erase(FlashSector sector) {
  static const uint32_t SECTOR_ADDRESSES[] = FLASH_SECTOR_ADDRESSES;
  for (uint32_t number = 0; number < sizeof SECTOR_ADDRESSES / sizeof SECTOR_ADDRESSES[0]; number++) {
    if (SECTOR_ADDRESSES[number] != sector.address) continue;
    unit_pause();
    begin_operation(CR_ERASE_SECTOR | number << 3);
    FLASH_CR |= CR_START;
    wait_until_done();
    return end_operation();
  }
  return false;
}
