/* Sets up the pins that board.yaml names. Inputs are pulled down, so a broken wire reads as an open contact. */
#include "inputs.h"
#include "stm32f405.h"

enum { MODE_INPUT, MODE_OUTPUT, MODE_ALTERNATE };
enum { PULL_NONE, PULL_UP, PULL_DOWN };

#define ALTERNATE_USART 7u
#define APB2ENR_SYSCFG BIT(14)

static void set_field(volatile uint32_t *reg, uint32_t index, uint32_t width, uint32_t value) {
  const uint32_t shift = index * width;
  *reg = (*reg & ~((BIT(width) - 1u) << shift)) | (value << shift);
}

static void set_up(Pin pin, uint32_t mode, uint32_t pull) {
  RCC_AHB1ENR |= BIT(pin.port);
  (void)RCC_AHB1ENR;
  if (mode == MODE_OUTPUT) hal_write_port(pin.port, (uint16_t)BIT(pin.number), 0);
  if (mode == MODE_ALTERNATE) set_field(&GPIO_AFR(pin.port, pin.number / 8u), pin.number % 8u, 4, ALTERNATE_USART);
  set_field(&GPIO_PUPDR(pin.port), pin.number, 2, pull);
  set_field(&GPIO_MODER(pin.port), pin.number, 2, mode);
}

static void set_up_group(const SignalGroup *group, uint32_t mode, uint32_t pull) {
  for (uint32_t index = 0; index < group->count; index++) set_up(group->signals[index].pin, mode, pull);
}

void pins_start(void) {
  set_up_group(&board.outputs, MODE_OUTPUT, PULL_NONE);
  set_up_group(&board.lamps, MODE_OUTPUT, PULL_NONE);
  set_up_group(&board.sounds, MODE_OUTPUT, PULL_NONE);
  set_up_group(&board.juridical, MODE_OUTPUT, PULL_NONE);
  set_up_group(&board.contacts, MODE_INPUT, PULL_DOWN);
  set_up_group(&board.keys_a, MODE_INPUT, PULL_DOWN);
  set_up_group(&board.keys_b, MODE_INPUT, PULL_DOWN);
  /* Pulled up: without the strap the board is live. */
  set_up(board.bench_strap, MODE_INPUT, PULL_UP);
}

void pin_connect_to_usart(Pin pin) {
  set_up(pin, MODE_ALTERNATE, PULL_UP);
}

static void watch(Pin pin) {
  set_up(pin, MODE_INPUT, PULL_DOWN);
  set_field(&SYSCFG_EXTICR(pin.number / 4u), pin.number % 4u, 4, pin.port);
  EXTI_RTSR |= BIT(pin.number);
  EXTI_FTSR |= BIT(pin.number);
  EXTI_IMR |= BIT(pin.number);
  enable_interrupt(pin.number < 5 ? (uint32_t)IRQ_EXTI0 + pin.number : pin.number < 10 ? IRQ_EXTI9_5 : IRQ_EXTI15_10);
}

void pins_watch_edges(void) {
  RCC_APB2ENR |= APB2ENR_SYSCFG;
  for (uint32_t wheel = 0; wheel < sizeof board.wheels / sizeof board.wheels[0]; wheel++) {
    set_up(board.wheels[wheel][1], MODE_INPUT, PULL_DOWN);
    watch(board.wheels[wheel][0]);
  }
  for (uint32_t receiver = 0; receiver < sizeof board.magnets / sizeof board.magnets[0]; receiver++) {
    watch(board.magnets[receiver][0]);
    watch(board.magnets[receiver][1]);
  }
}

void on_pin_edge(void) {
  /* Cleared before the pins are read, so an edge in between interrupts again. */
  EXTI_PR = UINT16_MAX;
  inputs_on_edge();
}

void hal_write_port(uint32_t port, uint16_t mask, uint16_t levels) {
  GPIO_BSRR(port) = (uint32_t)(mask & levels) | (uint32_t)(mask & ~levels) << 16;
}
