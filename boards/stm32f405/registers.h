/* The registers of the STM32F405 and its Cortex-M4 that the image uses, under their names in ST's RM0090 and PM0214. */
#pragma once
#include <stdint.h>

/* A test puts a model of the chip here. */
#ifndef REGISTER
#define REGISTER(address) (*(volatile uint32_t *)(address))
#endif
#define BIT(number) (1u << (number))

#define RCC_CR REGISTER(0x40023800u)
#define RCC_PLLCFGR REGISTER(0x40023804u)
#define RCC_CFGR REGISTER(0x40023808u)
#define RCC_AHB1ENR REGISTER(0x40023830u)
#define RCC_APB1ENR REGISTER(0x40023840u)
#define RCC_APB2ENR REGISTER(0x40023844u)
#define RCC_BDCR REGISTER(0x40023870u)
#define RCC_CSR REGISTER(0x40023874u)

#define FLASH_ACR REGISTER(0x40023c00u)
#define FLASH_KEYR REGISTER(0x40023c04u)
#define FLASH_SR REGISTER(0x40023c0cu)
#define FLASH_CR REGISTER(0x40023c10u)

#define PWR_CR REGISTER(0x40007000u)

#define RTC_TR REGISTER(0x40002800u)
#define RTC_DR REGISTER(0x40002804u)
#define RTC_CR REGISTER(0x40002808u)
#define RTC_WPR REGISTER(0x40002824u)
#define RTC_BKP0R REGISTER(0x40002850u)

#define IWDG_KR REGISTER(0x40003000u)
#define IWDG_PR REGISTER(0x40003004u)
#define IWDG_RLR REGISTER(0x40003008u)
#define IWDG_SR REGISTER(0x4000300cu)

#define GPIO(port, offset) REGISTER(0x40020000u + 0x400u * (port) + (offset))
#define GPIO_MODER(port) GPIO(port, 0x00u)
#define GPIO_PUPDR(port) GPIO(port, 0x0cu)
#define GPIO_IDR(port) GPIO(port, 0x10u)
#define GPIO_BSRR(port) GPIO(port, 0x18u)
#define GPIO_AFR(port, half) GPIO(port, 0x20u + 4u * (half))

#define SYSCFG_EXTICR(quarter) REGISTER(0x40013808u + 4u * (quarter))
#define EXTI_IMR REGISTER(0x40013c00u)
#define EXTI_RTSR REGISTER(0x40013c08u)
#define EXTI_FTSR REGISTER(0x40013c0cu)
#define EXTI_PR REGISTER(0x40013c14u)

#define USART1 0x40011000u
#define USART2 0x40004400u
#define USART3 0x40004800u
#define USART_SR(usart) REGISTER((usart) + 0x00u)
#define USART_DR(usart) REGISTER((usart) + 0x04u)
#define USART_BRR(usart) REGISTER((usart) + 0x08u)
#define USART_CR1(usart) REGISTER((usart) + 0x0cu)

#define SYST_CSR REGISTER(0xe000e010u)
#define SYST_RVR REGISTER(0xe000e014u)
#define SYST_CVR REGISTER(0xe000e018u)
#define NVIC_ISER(word) REGISTER(0xe000e100u + 4u * (word))
#define NVIC_ISPR(word) REGISTER(0xe000e200u + 4u * (word))
#define SCB_ICSR REGISTER(0xe000ed04u)
#define SCB_VTOR REGISTER(0xe000ed08u)
#define SCB_AIRCR REGISTER(0xe000ed0cu)
#define DEMCR REGISTER(0xe000edfcu)
#define DWT_CTRL REGISTER(0xe0001000u)
#define DWT_CYCCNT REGISTER(0xe0001004u)

enum { IRQ_EXTI0 = 6, IRQ_EXTI9_5 = 23, IRQ_USART1 = 37, IRQ_USART2 = 38, IRQ_EXTI15_10 = 40, IRQ_COUNT = 82 };

static inline void enable_interrupt(uint32_t irq) {
  NVIC_ISER(irq / 32u) = BIT(irq % 32u);
}
