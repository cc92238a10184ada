/* From reset to the main loop, the vector table, and what happens on a processor fault. */
#include <string.h>

#include "link.h"
#include "outputs.h"
#include "shell.h"
#include "stm32f405.h"
#include "unit.h"

#define STACK_PAINT 0xa5c3e187u
#define SYSTEM_RESET 0x05fa0004u
#define XPSR_THUMB BIT(24)
#define XPSR_STACK_ALIGNED BIT(9)

/* From image.ld. */
extern uint32_t stack_start[], stack_end[], data_start[], data_end[], data_image[], bss_start[], bss_end[];

/* Among the words that the processor pushes when it takes an interrupt. */
enum { PUSHED_PC = 6, PUSHED_XPSR = 7 };

_Noreturn void on_reset(void);
_Noreturn void on_fault(void);
void on_tick(uint32_t *pushed);

static size_t bytes_between(const uint32_t *start, const uint32_t *end) {
  return (uintptr_t)end - (uintptr_t)start;
}

/* The watchdog ends this wait, and the next start finds its mark. QEMU has none. */
void on_fault(void) {
  outputs_drop();
  if (BOARD_IS_EMULATED) SCB_AIRCR = SYSTEM_RESET;
  for (;;) {}
}

/* On a fresh stack: after an overflow the first push would lock the processor up with the brakes still released. */
__attribute__((naked)) static void enter_fault(void) {
  __asm__("movw r0, #:lower16:stack_end\n movt r0, #:upper16:stack_end\n mov sp, r0\n b on_fault");
}

void on_tick(uint32_t *pushed) {
  clock_on_tick();
  calendar_on_tick();
  if (!shell_on_tick()) return;
  /* The step may never end by itself. Its place in an IT block or a multiple load must not carry over. */
  pushed[PUSHED_PC] = (uint32_t)(uintptr_t)unit_abandon_step & ~1u;
  pushed[PUSHED_XPSR] = XPSR_THUMB | (pushed[PUSHED_XPSR] & XPSR_STACK_ALIGNED);
}

__attribute__((naked)) static void enter_tick(void) {
  __asm__("mov r0, sp\n b on_tick");
}

/* An interrupt without an entry is never enabled, and would end in a hard fault. */
__attribute__((section(".vectors"), used)) static const struct {
  uint32_t *stack;
  void (*exceptions[15])(void);
  void (*interrupts[IRQ_COUNT])(void);
} vectors = {
    .stack = stack_end,
    .exceptions = {on_reset, enter_fault, enter_fault, enter_fault, enter_fault, enter_fault, [14] = enter_tick},
    .interrupts = {[IRQ_EXTI0] = on_pin_edge, on_pin_edge, on_pin_edge, on_pin_edge, on_pin_edge,
                   [IRQ_EXTI9_5] = on_pin_edge, [IRQ_USART1] = on_link_byte, [IRQ_USART2] = on_reader_byte,
                   [IRQ_EXTI15_10] = on_pin_edge},
};

static void paint_stack(void) {
  const uint32_t *in_use = stack_start;
  __asm__ volatile("mov %0, sp" : "+r"(in_use));
  const size_t free_words = bytes_between(stack_start, in_use) / 4;
  for (size_t word = 0; word < free_words; word++) ((volatile uint32_t *)stack_start)[word] = STACK_PAINT;
}

uint32_t hal_stack_peak_bytes(void) {
  const uint32_t *deepest = stack_start;
  while (*deepest == STACK_PAINT) deepest++;
  return bytes_between(deepest, stack_end);
}

uint32_t hal_lock(void) {
  uint32_t before = 0;
  __asm__ volatile("mrs %0, primask\n cpsid i" : "=r"(before) : : "memory");
  return before;
}

void hal_unlock(uint32_t before) {
  __asm__ volatile("msr primask, %0" : : "r"(before) : "memory");
}

void on_reset(void) {
  memcpy(data_start, data_image, bytes_between(data_start, data_end));
  memset(bss_start, 0, bytes_between(bss_start, bss_end));
  paint_stack();
  /* The chip's boot loader starts an image with its own table still in place. */
  SCB_VTOR = (uint32_t)(uintptr_t)&vectors;
  pins_start();
  watchdog_start();
  clock_start();
  calendar_start();
  variant_start();
  serial_start();
  pins_watch_edges();
  shell_start();
  if (watchdog_has_reset_chip()) unit_fail(FAILURE_WATCHDOG);
  for (;;) {
    if (!shell_poll()) variant_idle();
  }
}
