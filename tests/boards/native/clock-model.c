/* The STM32F405's clock and watchdog code against a model of the registers that QEMU lacks. The model has the reset
 * values and delays of ST's RM0090, and each access lets the shortest time pass that it can take. */
#include <stdint.h>
#include <string.h>

static volatile uint32_t *register_at(uint32_t address);
#define REGISTER(address) (*register_at(address))
#include "clock.c"
#include "desk.h"

#define ACCESS_NS 12u
/* Six counts of the slowest oscillator. */
#define WATCHDOG_UPDATE_NS (6ull * 128 * 1000000000 / 17000)
#define UNWRITTEN UINT32_MAX

static struct {
  bool has_crystal;
  uint64_t now_ns, updated_ns;
  uint32_t cr, pllcfgr, cfgr, csr, acr, kr, pr, rlr, sr, other;
  bool is_unlocked;
  uint32_t divider, written_counts, counts, reloaded_counts;
} chip;

uint32_t hal_lock(void) { return 0; }
void hal_unlock(uint32_t before) { (void)before; }

/* Acts on what was written since the last access. */
static void advance(void) {
  chip.now_ns += ACCESS_NS;
  if (chip.has_crystal && (chip.cr & 1u << 16)) chip.cr |= 1u << 17;
  if (chip.cr & 1u << 24) chip.cr |= 1u << 25;
  if ((chip.cfgr & 3u) == 2u) CHECK((chip.acr & 7u) >= 5u);
  chip.cfgr = (chip.cfgr & ~12u) | (chip.cfgr & 3u) << 2;
  if (chip.csr & 1u << 24) chip.csr = 0;

  if (chip.pr != UNWRITTEN || chip.rlr != UNWRITTEN) {
    CHECK(chip.is_unlocked);
    chip.updated_ns = chip.now_ns + WATCHDOG_UPDATE_NS;
  }
  if (chip.pr != UNWRITTEN) chip.divider = 4u << chip.pr;
  if (chip.rlr != UNWRITTEN) chip.written_counts = chip.rlr;
  chip.sr = chip.now_ns < chip.updated_ns ? 3u : 0u;
  if (chip.sr == 0) chip.counts = chip.written_counts;
  if (chip.kr != UNWRITTEN) chip.is_unlocked = chip.kr == 0x5555u;
  if (chip.kr == 0xaaaau) chip.reloaded_counts = chip.counts;
  chip.kr = chip.pr = chip.rlr = UNWRITTEN;
}

static volatile uint32_t *register_at(uint32_t address) {
  advance();
  switch (address) {
    case 0x40023800u: return &chip.cr;
    case 0x40023804u: return &chip.pllcfgr;
    case 0x40023808u: return &chip.cfgr;
    case 0x40023874u: return &chip.csr;
    case 0x40023c00u: return &chip.acr;
    case 0x40003000u: return &chip.kr;
    case 0x40003004u: return &chip.pr;
    case 0x40003008u: return &chip.rlr;
    case 0x4000300cu: return &chip.sr;
    default: return &chip.other;
  }
}

static void reset(bool has_crystal) {
  memset(&chip, 0, sizeof chip);
  chip.has_crystal = has_crystal;
  chip.kr = chip.pr = chip.rlr = UNWRITTEN;
  chip.written_counts = 0xfff;
}

static void check_clock(bool has_crystal) {
  reset(has_crystal);
  clock_start();
  CHECK(hal_is_clock_accurate() == has_crystal && (chip.pllcfgr >> 22 & 1u) == has_crystal);
  const uint32_t input_mhz = (has_crystal ? CRYSTAL_MHZ : 16u) / (chip.pllcfgr & 63u);
  const uint32_t oscillator_mhz = input_mhz * (chip.pllcfgr >> 6 & 511u);
  const uint32_t core_hz = oscillator_mhz * 1000000u / (2u + 2u * (chip.pllcfgr >> 16 & 3u));
  CHECK(input_mhz == 2 && oscillator_mhz <= 432 && core_hz == 168000000u && (chip.cfgr & 12u) == 8u);
  CHECK(core_hz >> ((chip.cfgr >> 10 & 7u) - 3u) == APB1_HZ && APB1_HZ <= 42000000u);
  CHECK(core_hz >> ((chip.cfgr >> 13 & 7u) - 3u) == APB2_HZ && APB2_HZ <= 84000000u);
}

/* From the last reload. The oscillator runs at anything from 17 to 47 kHz. */
static uint32_t watchdog_ms(uint32_t oscillator_khz) {
  advance();
  return chip.reloaded_counts * chip.divider / oscillator_khz;
}

static void check_watchdog(void) {
  reset(true);
  chip.csr = 1u << 29;
  watchdog_start();
  CHECK(watchdog_has_reset_chip() && !watchdog_has_reset_chip());
  for (int round = 0; round < 2; round++) {
    /* An erase takes up to 2 s, and a step up to 100 ms. */
    CHECK(watchdog_ms(47) > 2000);
    hal_watchdog_feed();
    CHECK(watchdog_ms(47) > 150 && watchdog_ms(17) < 500);
    hal_watchdog_stretch();
  }
}

int main(void) {
  check_clock(true);
  check_clock(false);
  check_watchdog();
  return 0;
}
