/* Tests of the portable C. The program runs the case that its argument names, and prints how many points it tried. */
#include "configuration.h"
#include "desk.h"
#include "flash_ram.h"
#include "heap.h"
#include "messages.h"
#include "shell.h"
#include "state_store.h"

#define CONTENT_BYTES 600u

typedef struct {
  uint8_t wire[2048];
  uint32_t wire_bytes;
  uint32_t crc;
} Transfer;

static uint8_t flash_before[DESK_FLASH_BYTES];

static uint32_t random_below(uint32_t limit) {
  static uint64_t state = 1;
  state = state * 6364136223846793005u + 1442695040888963407u;
  return (uint32_t)(state >> 33) % limit;
}

static void add_request(Transfer *transfer, uint8_t type, const void *payload, uint32_t payload_bytes) {
  static uint32_t sequence;
  transfer->wire_bytes += desk_encode(transfer->wire + transfer->wire_bytes, type, ++sequence, payload, payload_bytes);
}

/* Random content that opens like a configuration. */
static Transfer transfer_of(uint8_t kind) {
  uint8_t content[CONTENT_BYTES];
  for (uint32_t at = 0; at < sizeof content; at++) content[at] = (uint8_t)random_below(256);
  const struct { MessageHeader section; uint32_t cycle_us; } vehicle = {{SECTION_VEHICLE, 0, 4}, DESK_CYCLE_US};
  memcpy(content + sizeof(ConfigurationHeader), &vehicle, sizeof vehicle);
  Transfer transfer = {.crc = crc32_add(0, content, sizeof content)};
  add_request(&transfer, PACKET_BEGIN, &(TransferBegin){kind, sizeof content, transfer.crc}, sizeof(TransferBegin));
  for (uint32_t at = 0; at < sizeof content; at += 200) {
    struct { TransferChunk head; uint8_t bytes[200]; } chunk = {.head = {at}};
    memcpy(chunk.bytes, content + at, sizeof chunk.bytes);
    add_request(&transfer, PACKET_WRITE, &chunk, sizeof chunk);
  }
  add_request(&transfer, PACKET_COMMIT, NULL, 0);
  return transfer;
}

static uint32_t running_crc(uint8_t kind) {
  desk_wait(2 * DESK_CYCLE_US, true);
  CHECK(desk_is_brake_released());
  return kind == CONTENT_MODULE ? desk.module_crc : desk.configuration_crc;
}

static uint32_t load(uint8_t kind) {
  const Transfer transfer = transfer_of(kind);
  desk_send(transfer.wire, transfer.wire_bytes);
  CHECK(running_crc(kind) == transfer.crc);
  return transfer.crc;
}

/* Returns the CRC of the content of that kind which the board then runs. */
static uint32_t commission(uint8_t kind) {
  memset(desk.flash, 0xff, sizeof desk.flash);
  desk_power_up(true);
  CHECK(shell_failure() == FAILURE_CONFIGURATION && !desk_is_brake_released());
  load(CONTENT_CONFIGURATION);
  const uint32_t crc = load(kind);
  memcpy(flash_before, desk.flash, sizeof flash_before);
  return crc;
}

static void start_over(void) {
  memcpy(desk.flash, flash_before, sizeof flash_before);
  desk_power_up(true);
}

static uint32_t link_cut(uint8_t kind) {
  const uint32_t old_crc = commission(kind);
  const Transfer transfer = transfer_of(kind);
  for (uint32_t cut = 0; cut < transfer.wire_bytes; cut++) {
    start_over();
    desk_send(transfer.wire, cut);
    CHECK(running_crc(kind) == old_crc && desk.power_on_count == 1);
    if (cut % 2) desk_power_up(true);
    CHECK(running_crc(kind) == old_crc);
    /* Noise spoils the cut packet, which the next one's opening byte could otherwise complete. */
    desk_send((const uint8_t *)"x", 1);
    load(kind);
  }
  return transfer.wire_bytes;
}

static uint32_t power_cut(uint8_t kind) {
  const uint32_t old_crc = commission(kind);
  const Transfer transfer = transfer_of(kind);
  bool has_switched = false;
  for (uint32_t cut = 0;; cut++) {
    start_over();
    flash_ram_cut_after(cut);
    desk_send(transfer.wire, transfer.wire_bytes);
    const bool was_cut = flash_ram_is_cut();
    desk_power_up(true);
    has_switched = has_switched || running_crc(kind) == transfer.crc;
    CHECK(running_crc(kind) == (has_switched ? transfer.crc : old_crc));
    CHECK(!has_switched || cut >= CONTENT_BYTES);
    load(kind);
    if (was_cut) continue;
    CHECK(has_switched);
    return cut;
  }
}

static uint32_t link_cut_configuration(void) { return link_cut(CONTENT_CONFIGURATION); }
static uint32_t link_cut_module(void) { return link_cut(CONTENT_MODULE); }
static uint32_t power_cut_configuration(void) { return power_cut(CONTENT_CONFIGURATION); }
static uint32_t power_cut_module(void) { return power_cut(CONTENT_MODULE); }

static uint32_t decay(void) {
  commission(CONTENT_CONFIGURATION);
  const uint32_t used_bytes = sizeof(SlotHeader) + CONTENT_BYTES;
  for (uint32_t at = 0; at < used_bytes; at++) {
    memcpy(desk.flash, flash_before, sizeof flash_before);
    desk.flash[board.configuration_slots[1].address + at] ^= (uint8_t)(1 << at % 8);
    desk_power_up(true);
    CHECK(shell_failure() == FAILURE_CONFIGURATION && !desk_is_brake_released());
  }
  return used_bytes;
}

static uint32_t garbled_request(void) {
  memset(desk.flash, 0xff, sizeof desk.flash);
  desk_power_up(false);
  uint8_t wire[64];
  const uint32_t wire_bytes = desk_encode(wire, PACKET_READ_LOG, 0xc0db, &(LogRange){0xc0, 8}, sizeof(LogRange));
  for (uint32_t bit = 0; bit < 8 * wire_bytes; bit++) {
    wire[bit / 8] ^= (uint8_t)(1 << bit % 8);
    desk_send(wire, wire_bytes);
    wire[bit / 8] ^= (uint8_t)(1 << bit % 8);
    desk_send(wire, wire_bytes);
    CHECK(desk.reply_count == bit + 1 && ((const LinkHeader *)desk.reply)->type == PACKET_DONE);
  }
  return 8 * wire_bytes;
}

static uint32_t stored_value(const StateStore *store) {
  uint32_t value;
  memcpy(&value, store->latest.state, sizeof value);
  return value;
}

/* Restarts often, so that the cut falls into every entry, change of sector and erase. */
static uint32_t state_cut(void) {
  for (uint32_t cut = 0;; cut++) {
    memset(desk.flash, 0xff, sizeof desk.flash);
    flash_ram_attach(desk.flash, 0, sizeof desk.flash);
    flash_ram_cut_after(cut);
    StateStore store;
    uint32_t kept = 0;
    for (uint32_t value = 1; value <= 40 && !flash_ram_is_cut(); value++) {
      if (value % 4 == 1 && !state_store_open(&store, board.state_sectors)) break;
      if (state_store_put(&store, &value, sizeof value)) kept = value;
    }
    if (!flash_ram_is_cut()) return CHECK(kept == 40), cut;
    flash_ram_cut_after(FLASH_RAM_NO_CUT);
    CHECK(state_store_open(&store, board.state_sectors));
    CHECK(stored_value(&store) == kept || stored_value(&store) == kept + 1);
    CHECK(state_store_put(&store, &(uint32_t){99}, 4) && state_store_open(&store, board.state_sectors));
    CHECK(stored_value(&store) == 99);
  }
}

static uint32_t state_full(void) {
  memset(desk.flash, 0xff, sizeof desk.flash);
  flash_ram_attach(desk.flash, 0, sizeof desk.flash);
  StateStore store;
  CHECK(state_store_open(&store, board.state_sectors));
  uint32_t value = 1;
  while (state_store_put(&store, &value, sizeof value)) value++;
  /* The put that reports the end has still been stored. */
  CHECK(state_store_open(&store, board.state_sectors) && stored_value(&store) == value);
  CHECK(state_store_put(&store, &(uint32_t){0}, 4));
  return value;
}

/* The desk's sectors hold 6 and 13 entries. After any history, a start leaves 6 for essential changes and half of the
 * other 13 for dispensable ones, and no flood of those takes the reserve or fails the board. */
static uint32_t state_reserve(void) {
  const uint32_t starts = 300;
  memset(desk.flash, 0xff, sizeof desk.flash);
  flash_ram_attach(desk.flash, 0, sizeof desk.flash);
  uint32_t value = 0, kept = 0;
  for (uint32_t start = 0; start < starts; start++) {
    StateStore store;
    CHECK(state_store_open(&store, board.state_sectors) && stored_value(&store) == kept);
    const uint32_t offers = random_below(25);
    for (uint32_t offer = 1; offer <= offers; offer++) {
      value++;
      CHECK(state_store_offer(&store, &value, sizeof value));
      CHECK(offer > 7 || stored_value(&store) == value);
      CHECK(offer <= 13 || stored_value(&store) != value);
    }
    const uint32_t puts = random_below(7);
    for (uint32_t put = 1; put <= puts; put++) {
      value++;
      CHECK(state_store_put(&store, &value, sizeof value) || put == 6);
      CHECK(stored_value(&store) == value);
    }
    kept = stored_value(&store);
  }
  return starts;
}

/* A start with both sectors nearly full erases the small one, copies the state there and erases the large one. */
static uint32_t state_compaction_cut(void) {
  for (uint32_t cut = 0;; cut++) {
    memset(desk.flash, 0xff, sizeof desk.flash);
    flash_ram_attach(desk.flash, 0, sizeof desk.flash);
    StateStore store;
    CHECK(state_store_open(&store, board.state_sectors));
    for (uint32_t value = 1; value <= 17; value++) CHECK(state_store_put(&store, &value, sizeof value));
    flash_ram_cut_after(cut);
    (void)state_store_open(&store, board.state_sectors);
    const bool was_cut = flash_ram_is_cut();
    flash_ram_cut_after(FLASH_RAM_NO_CUT);
    CHECK(state_store_open(&store, board.state_sectors) && stored_value(&store) == 17);
    /* With room enough, a start neither writes nor erases. */
    flash_ram_cut_after(0);
    CHECK(state_store_open(&store, board.state_sectors) && !flash_ram_is_cut());
    if (!was_cut) return cut;
  }
}

static uint32_t wheel_walk(void) {
  commission(CONTENT_CONFIGURATION);
  int32_t quarters = 4000;
  const uint32_t moves = 5000;
  for (uint32_t move = 0; move < moves; move++) {
    quarters += random_below(5) < (move < moves / 2 ? 3 : 1) ? 1 : -1;
    desk_set_pin(board.wheels[1][0], quarters % 4 == 1 || quarters % 4 == 2);
    desk_set_pin(board.wheels[1][1], quarters % 4 >= 2);
    desk_wait(DESK_CYCLE_US, true);
    const InputFrame *frame = (const void *)desk.input;
    CHECK((int32_t)frame->wheels[1].count == (quarters + 3) / 4 - 1000 && frame->wheels[0].count == 0);
  }
  CHECK(!shell_is_at_rest());
  desk_wait(1000000, true);
  CHECK(shell_is_at_rest());
  return moves;
}

static void expect_failure(uint8_t failure) {
  CHECK(shell_failure() == failure && !desk_is_brake_released());
  desk.step_us = 0;
  desk_wait(5 * DESK_CYCLE_US, true);
  CHECK(!desk_is_brake_released());
  start_over();
  CHECK(desk_is_brake_released());
}

static uint32_t guards(void) {
  commission(CONTENT_CONFIGURATION);
  desk.step_us = DESK_CYCLE_US - 5000;
  desk_wait(5 * DESK_CYCLE_US, true);
  CHECK(desk_is_brake_released());
  desk.step_us = DESK_CYCLE_US;
  desk_wait(DESK_CYCLE_US, true);
  expect_failure(FAILURE_OVERRUN);

  desk_wait(DESK_CYCLE_US * 5 / 2, false);
  expect_failure(FAILURE_OVERRUN);

  struct { ReaderPassage head; uint8_t bits[READER_MAX_BITS / 8]; } passage = {.head = {0, READER_MAX_BITS, CAB_A}};
  for (int count = 0; count < 3; count++) {
    CHECK(desk_is_brake_released());
    desk_send_as_reader(PACKET_BALISE, &passage, sizeof passage);
  }
  expect_failure(FAILURE_INPUT_OVERFLOW);

  desk_send_as_reader(PACKET_BALISE, &passage, sizeof passage - 4);
  expect_failure(FAILURE_READER);
  return 4;
}

static uint32_t state_flood(void) {
  const uint32_t cycles = 100;
  commission(CONTENT_CONFIGURATION);
  desk.is_state_changing = true;
  desk.urgency = URGENCY_DISPENSABLE;
  desk_wait(cycles * DESK_CYCLE_US, true);
  desk.urgency = URGENCY_ESSENTIAL;
  desk_wait(4 * DESK_CYCLE_US, true);
  CHECK(desk_is_brake_released());
  desk_wait(4 * DESK_CYCLE_US, true);
  desk.is_state_changing = false;
  expect_failure(FAILURE_STORAGE);
  return cycles;
}

static uint32_t heap_churn(void) {
  static uint64_t first[500], second[1000];
  heap_add(first, first + 500);
  heap_add(second, second + 1000);
  struct { uint8_t *bytes; uint32_t size; } held[40] = {0};
  const uint32_t rounds = 20000;
  for (uint32_t round = 0; round < rounds; round++) {
    const uint32_t index = random_below(40), size = random_below(700);
    uint8_t *moved = round % 3 ? heap_reallocate(held[index].bytes, size) : NULL;
    CHECK((uintptr_t)moved % 8 == 0);
    const uint8_t *now = moved ? moved : held[index].bytes;
    for (uint32_t at = 0; at < held[index].size && at < size; at++) CHECK(now[at] == index);
    if (moved) memset(moved, (int)index, size);
    else heap_free(held[index].bytes);
    held[index].bytes = moved;
    held[index].size = moved ? size : 0;
  }
  for (uint32_t index = 0; index < 40; index++) heap_free(held[index].bytes);
  CHECK(!heap_allocate(UINT32_MAX) && !heap_allocate(sizeof second));
  CHECK(heap_allocate(sizeof second - 12) && heap_allocate(sizeof first - 12) && !heap_allocate(1));
  return rounds;
}

int main(int count, char **arguments) {
#define CASE(name) {#name, name}
  static const struct { const char *name; uint32_t (*run)(void); } CASES[] = {
      CASE(link_cut_configuration), CASE(link_cut_module), CASE(power_cut_configuration), CASE(power_cut_module),
      CASE(decay), CASE(garbled_request), CASE(state_cut), CASE(state_full), CASE(wheel_walk), CASE(guards),
      CASE(state_reserve), CASE(state_compaction_cut), CASE(state_flood), CASE(heap_churn)};
  for (size_t index = 0; count == 2 && index < sizeof CASES / sizeof CASES[0]; index++) {
    if (strcmp(CASES[index].name, arguments[1]) == 0) return printf("%u\n", CASES[index].run()) < 0;
  }
  return 2;
}
