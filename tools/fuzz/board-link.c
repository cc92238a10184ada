/* Plays a script from standard input to the boards' portable C, for board-link.ts. Each order is a letter, a length of
 * two bytes and that many bytes. After each, a line tells the reply, if there was one, and what the board is like. */
#include "desk.h"
#include "hal.h"
#include "inputs.h"
#include "messages.h"
#include "sealed.h"
#include "shell.h"

static void carry_out(int letter, const uint8_t *bytes, uint32_t length_bytes) {
  if (letter == 'L') desk_send(bytes, length_bytes);
  if (letter == 'W') desk_wait(length_bytes * DESK_CYCLE_US, true);
  if (letter == 'P') desk_power_up(length_bytes > 0);
  if (letter == 'B') desk_send_as_reader(PACKET_BALISE, bytes, length_bytes);
  if (letter == 'O') desk_send_as_reader(PACKET_LOOP, bytes, length_bytes);
  if (letter == 'M') desk_set_pin(board.wheels[0][0], !(hal_read_port(0) & 1));
  for (uint32_t at = 0; letter == 'R' && at < length_bytes; at++) inputs_on_reader_byte(bytes[at]);
  /* The first two bytes are the address. */
  for (uint32_t at = 2; letter == 'F' && at < length_bytes; at++) {
    desk.flash[(bytes[0] + 256u * bytes[1] + at - 2) % DESK_FLASH_BYTES] = bytes[at];
  }
}

__attribute__((no_sanitize("address", "undefined"), optimize("O2")))
static uint32_t hash_of(const void *bytes, uint32_t length_bytes) {
  uint32_t hash = 0;
  for (uint32_t at = 0; at < length_bytes; at++) hash = hash * 31 + ((const uint8_t *)bytes)[at];
  return hash;
}

int main(void) {
  memset(desk.flash, 0xff, sizeof desk.flash);
  for (int letter = getchar(); letter != EOF; letter = getchar()) {
    uint32_t length_bytes = (uint32_t)getchar();
    length_bytes += 256u * (uint32_t)getchar();
    /* Of the exact size, so that the sanitizer sees a read past its end. */
    uint8_t *bytes = malloc(length_bytes);
    CHECK(fread(bytes, 1, length_bytes, stdin) == length_bytes);
    const uint32_t replies_before = desk.reply_count;
    carry_out(letter, bytes, length_bytes);
    free(bytes);
    const LinkHeader *reply = (const void *)desk.reply;
    const bool has_reply = desk.reply_count != replies_before;
    printf("%u %u %x | flash %x, input %x, clock %u, failure %u, released %u\n", has_reply ? reply->type : 0,
           has_reply && reply->type == PACKET_REFUSED ? *(const uint8_t *)(reply + 1) : 0,
           has_reply ? hash_of(reply, reply->length_bytes) : 0, hash_of(desk.flash, sizeof desk.flash),
           hash_of(desk.input, sizeof desk.input), hal_calendar_s(), shell_failure(), desk_is_brake_released());
  }
  return 0;
}
