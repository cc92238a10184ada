/* Calendar time for log records. The real-time clock only counts: a backup register holds what to add to it.
 * Without its 32,768 Hz crystal the tick counts instead, and the time is lost with the power. */
#include "stm32f405.h"

#define APB1ENR_PWR BIT(28)
#define PWR_CR_DBP BIT(8)
#define BDCR_LSEON BIT(0)
#define BDCR_LSERDY BIT(1)
#define BDCR_RTC_ON_LSE (BIT(8) | BIT(15))
#define RTC_CR_BYPSHAD BIT(5)
#define US_PER_S 1000000u

static volatile uint32_t uptime_s;
static uint32_t second_start_us;
static uint32_t uptime_offset_s;

void calendar_start(void) {
  RCC_APB1ENR |= APB1ENR_PWR;
  (void)RCC_APB1ENR;
  PWR_CR |= PWR_CR_DBP;
  (void)wait_for(&PWR_CR, PWR_CR_DBP, PWR_CR_DBP);
  RCC_BDCR |= BDCR_LSEON | BDCR_RTC_ON_LSE;
  /* Read the counters themselves; their shadows are stale for a while after a reset. */
  RTC_WPR = 0xca;
  RTC_WPR = 0x53;
  RTC_CR |= RTC_CR_BYPSHAD;
  RTC_WPR = 0xff;
}

void calendar_on_tick(void) {
  if (!has_passed(second_start_us + US_PER_S, hal_time_us())) return;
  second_start_us += US_PER_S;
  uptime_s++;
}

static uint32_t decimal(uint32_t digits, uint32_t shift, uint32_t mask) {
  const uint32_t two = (digits >> shift) & mask;
  return (two >> 4) * 10u + (two & 15u);
}

/* Since the clock's own start, 1 January of its year 0, which is a leap year. */
static uint32_t counted_s(void) {
  static const uint16_t DAYS_BEFORE_MONTH[12] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};
  uint32_t time = RTC_TR, date = RTC_DR;
  if (RTC_TR != time) {
    time = RTC_TR;
    date = RTC_DR;
  }
  const uint32_t year = decimal(date, 16, 0xff);
  const uint32_t month = (decimal(date, 8, 0x1f) - 1u) % 12u;
  const uint32_t leap_days = (year + 3u) / 4u + (year % 4u == 0 && month >= 2 ? 1u : 0u);
  const uint32_t days = year * 365u + leap_days + DAYS_BEFORE_MONTH[month] + decimal(date, 0, 0x3f) - 1u;
  return ((days * 24u + decimal(time, 16, 0x3f)) * 60u + decimal(time, 8, 0x7f)) * 60u + decimal(time, 0, 0x7f);
}

uint32_t hal_calendar_s(void) {
  return (RCC_BDCR & BDCR_LSERDY) ? RTC_BKP0R + counted_s() : uptime_offset_s + uptime_s;
}

void hal_set_calendar(uint32_t clock_s) {
  uptime_offset_s = clock_s - uptime_s;
  RTC_BKP0R = clock_s - counted_s();
}
