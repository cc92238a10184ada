/* USART1 is the link, USART2 listens to the balise reader, and USART3 talks to the display. All are 8N1. */
#include "inputs.h"
#include "link.h"
#include "stm32f405.h"

#define APB2ENR_USART1 BIT(4)
#define APB1ENR_USART2 BIT(17)
#define APB1ENR_USART3 BIT(18)
#define SR_OVERRUN BIT(3)
#define SR_RXNE BIT(5)
#define SR_TXE BIT(7)
#define CR1_RECEIVE (BIT(2) | BIT(5))
#define CR1_SEND BIT(3)
#define CR1_ENABLE BIT(13)

/* Holds a whole `write` request, which may arrive during a step. What does not fit is lost, and the host repeats it. */
#define RING_BYTES 1024u

static volatile struct {
  uint32_t written, read;
  uint8_t bytes[RING_BYTES];
} ring;

static void start_usart(uint32_t usart, uint32_t bus_hz, uint32_t baud, uint32_t directions) {
  USART_BRR(usart) = (bus_hz + baud / 2) / baud;
  USART_CR1(usart) = CR1_ENABLE | directions;
}

void serial_start(void) {
  RCC_APB2ENR |= APB2ENR_USART1;
  RCC_APB1ENR |= APB1ENR_USART2 | APB1ENR_USART3;
  pin_connect_to_usart(PIN_LINK_TX);
  pin_connect_to_usart(PIN_LINK_RX);
  pin_connect_to_usart(PIN_READER_RX);
  pin_connect_to_usart(PIN_DISPLAY_TX);
  enable_interrupt(IRQ_USART1);
  enable_interrupt(IRQ_USART2);
  start_usart(USART1, APB2_HZ, LINK_BAUD, CR1_RECEIVE | CR1_SEND);
  start_usart(USART2, APB1_HZ, READER_BAUD, CR1_RECEIVE);
  start_usart(USART3, APB1_HZ, DISPLAY_BAUD, CR1_SEND);
}

/* Reading the status and then the data also clears an overrun. The packet's check finds the gap. Without either flag
 * the data is left alone, or a byte that arrives between the two reads would be lost. */
static bool take_byte(uint32_t usart, uint8_t *byte) {
  const uint32_t status = USART_SR(usart);
  if (status & (SR_RXNE | SR_OVERRUN)) *byte = (uint8_t)USART_DR(usart);
  return (status & SR_RXNE) != 0;
}

void on_link_byte(void) {
  uint8_t byte = 0;
  if (!take_byte(USART1, &byte) || ring.written - ring.read == RING_BYTES) return;
  ring.bytes[ring.written % RING_BYTES] = byte;
  ring.written++;
}

void on_reader_byte(void) {
  uint8_t byte = 0;
  if (take_byte(USART2, &byte)) inputs_on_reader_byte(byte);
}

bool usart_link_read(uint8_t *byte) {
  if (ring.read == ring.written) return false;
  *byte = ring.bytes[ring.read % RING_BYTES];
  ring.read++;
  return true;
}

uint32_t usart_write(SerialLine line, const uint8_t *bytes, uint32_t length_bytes) {
  const uint32_t usart = line == SERIAL_LINK ? USART1 : USART3;
  uint32_t sent_bytes = 0;
  while (sent_bytes < length_bytes && (USART_SR(usart) & SR_TXE)) USART_DR(usart) = bytes[sent_bytes++];
  return sent_bytes;
}
