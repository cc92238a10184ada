/* The core clock, the millisecond tick and the watchdog. */
#include "stm32f405.h"

#define TICK_US 1000u
#define CORE_TICKS_PER_TICK (CORE_MHZ * TICK_US)
#define HSI_MHZ 16u

/* Some tens of milliseconds on the chip. The emulator's stubs never answer, so waiting for them is of no use. */
#define WAIT_ROUNDS (BOARD_IS_EMULATED ? 4u : 200000u)

#define CR_HSEON BIT(16)
#define CR_HSERDY BIT(17)
#define CR_CSSON BIT(19)
#define CR_PLLON BIT(24)
#define CR_PLLRDY BIT(25)
#define PLLCFGR_RESERVED BIT(29)
#define PLLCFGR_FROM_HSE BIT(22)
/* From 2 MHz: times 168, halved for the core and divided by 7 for USB. */
#define PLLCFGR_168_MHZ ((168u << 6) | (7u << 24))
#define CFGR_APB1_BY_4 (5u << 10)
#define CFGR_APB2_BY_2 (4u << 13)
#define CFGR_USE_PLL 2u
#define CFGR_SWS (3u << 2)
#define ACR_5_WAIT_STATES_CACHED (5u | BIT(8) | BIT(9) | BIT(10))
#define CSR_TICK_ON_CORE_CLOCK 7u
#define ICSR_PENDSTCLR BIT(25)
#define ICSR_PENDSTSET BIT(26)

#define IWDG_START 0xccccu
#define IWDG_UNLOCK 0x5555u
#define IWDG_RELOAD 0xaaaau
#define IWDG_SR_UPDATING 3u
#define RCC_CSR_RMVF BIT(24)
#define RCC_CSR_IWDGRSTF BIT(29)
/* One count is 4 ms at the oscillator's nominal 32 kHz, which may be anything from 17 to 47 kHz. */
#define IWDG_BY_128 5u
#define WATCHDOG_COUNTS 64u
#define STRETCHED_COUNTS 4095u

_Static_assert(CRYSTAL_MHZ % 2 == 0 && CRYSTAL_MHZ >= 4 && CRYSTAL_MHZ <= 26,
               "CRYSTAL_MHZ must be an even number from 4 to 26, since the PLL takes 2 MHz");

static volatile uint32_t tick_start_us;
static bool is_accurate;
static bool is_stretched;

bool wait_for(const volatile uint32_t *reg, uint32_t mask, uint32_t value) {
  for (uint32_t round = 0; round < WAIT_ROUNDS; round++) {
    if ((*reg & mask) == value) return true;
  }
  return false;
}

/* Without the crystal the internal oscillator keeps the link alive, but is too coarse to measure speed by. */
void clock_start(void) {
  RCC_CR |= CR_HSEON;
  const bool has_crystal = wait_for(&RCC_CR, CR_HSERDY, CR_HSERDY);
  RCC_PLLCFGR = PLLCFGR_RESERVED | PLLCFGR_168_MHZ | (has_crystal ? PLLCFGR_FROM_HSE | CRYSTAL_MHZ / 2 : HSI_MHZ / 2);
  /* The clock security system raises a non-maskable interrupt if the crystal stops later. */
  RCC_CR |= CR_PLLON | (has_crystal ? CR_CSSON : 0);
  (void)wait_for(&RCC_CR, CR_PLLRDY, CR_PLLRDY);
  FLASH_ACR = ACR_5_WAIT_STATES_CACHED;
  (void)wait_for(&FLASH_ACR, ACR_5_WAIT_STATES_CACHED, ACR_5_WAIT_STATES_CACHED);
  RCC_CFGR = CFGR_APB1_BY_4 | CFGR_APB2_BY_2;
  RCC_CFGR |= CFGR_USE_PLL;
  const bool is_on_pll = wait_for(&RCC_CFGR, CFGR_SWS, CFGR_USE_PLL << 2);
  is_accurate = BOARD_IS_EMULATED || (has_crystal && is_on_pll);

  SYST_RVR = CORE_TICKS_PER_TICK - 1;
  SYST_CVR = 0;
  SYST_CSR = CSR_TICK_ON_CORE_CLOCK;
}

bool hal_is_clock_accurate(void) {
  return is_accurate;
}

void clock_on_tick(void) {
  tick_start_us += TICK_US;
}

/* The counter runs down, and its interrupt comes as it reaches zero. */
static uint32_t core_ticks_into_tick(void) {
  return (CORE_TICKS_PER_TICK - SYST_CVR) % CORE_TICKS_PER_TICK;
}

/* Core ticks since `*start_us`, with a tick whose interrupt is still waiting. */
static uint32_t read_clock(uint32_t *start_us) {
  const uint32_t before = hal_lock();
  uint32_t ticks = core_ticks_into_tick();
  if (SCB_ICSR & ICSR_PENDSTSET) ticks = CORE_TICKS_PER_TICK + core_ticks_into_tick();
  *start_us = tick_start_us;
  hal_unlock(before);
  return ticks;
}

uint32_t hal_time_us(void) {
  uint32_t start_us;
  const uint32_t ticks = read_clock(&start_us);
  return start_us + ticks / CORE_MHZ;
}

uint32_t clock_core_ticks(void) {
  uint32_t start_us;
  const uint32_t ticks = read_clock(&start_us);
  return start_us * CORE_MHZ + ticks;
}

void clock_align(void) {
  const uint32_t before = hal_lock();
  tick_start_us = hal_time_us();
  SYST_CVR = 0;
  SCB_ICSR = ICSR_PENDSTCLR;
  hal_unlock(before);
}

/* The new values take up to six counts to reach the watchdog, far longer than `wait_for` waits. A reload before then
 * would take the old time, and an erase would end in a reset. */
static void set_watchdog(uint32_t counts) {
  IWDG_KR = IWDG_RELOAD;
  IWDG_KR = IWDG_UNLOCK;
  IWDG_PR = IWDG_BY_128;
  IWDG_RLR = counts;
  while (IWDG_SR & IWDG_SR_UPDATING) {}
  IWDG_KR = IWDG_RELOAD;
  is_stretched = counts == STRETCHED_COUNTS;
}

bool watchdog_has_reset_chip(void) {
  const bool has_reset = (RCC_CSR & RCC_CSR_IWDGRSTF) != 0;
  RCC_CSR |= RCC_CSR_RMVF;
  return has_reset;
}

void watchdog_start(void) {
  IWDG_KR = IWDG_START;
  set_watchdog(STRETCHED_COUNTS);
}

void hal_watchdog_stretch(void) {
  if (is_stretched) IWDG_KR = IWDG_RELOAD;
  else set_watchdog(STRETCHED_COUNTS);
}

void hal_watchdog_feed(void) {
  if (is_stretched) set_watchdog(WATCHDOG_COUNTS);
  else IWDG_KR = IWDG_RELOAD;
}
