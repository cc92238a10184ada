/* The host's requests; see docs/link.md. Each handler returns a `Refusal`, or ACCEPTED. */
#include "requests.h"

#include <string.h>

#include "bench.h"
#include "engine.h"
#include "hal.h"
#include "outputs.h"
#include "packets.h"
#include "sealed.h"
#include "shell.h"
#include "stored.h"
#include "transfer.h"
#include "unit.h"

/* So that a flood on the link cannot hold up a cycle. */
#define BYTES_PER_POLL 512u

static uint32_t request_words[PACKET_WORDS(INPUT_CAPACITY_BYTES)];
static PacketReceiver receiver = PACKET_RECEIVER(request_words);

static struct {
  PacketSender sender;
  bool is_kept;
  uint32_t request_check;
  uint32_t payload_bytes;
  uint32_t words[PACKET_WORDS(sizeof(StepCost) + OUTPUT_CAPACITY_BYTES)];
} reply;

_Static_assert(LINK_READ_BYTES <= OUTPUT_CAPACITY_BYTES, "a part of the log must fit into a reply");

static void *add_to_reply(uint32_t length_bytes) {
  uint8_t *room = (uint8_t *)reply.words + sizeof(LinkHeader) + reply.payload_bytes;
  reply.payload_bytes += padded(length_bytes);
  return memset(room, 0, padded(length_bytes));
}

static uint8_t tell_status(void) {
  BoardStatus *status = add_to_reply(sizeof *status);
  const EngineFacts engine = engine_facts();
  const StoredContent *configuration = stored_configuration();
  strncpy((char *)status->name, board.name, sizeof status->name - 1);
  memcpy(status->engine_version, engine.version, sizeof status->engine_version);
  status->engine = engine.kind;
  status->operation = shell_is_live() ? OPERATION_LIVE : OPERATION_BENCH;
  status->failure = shell_failure();
  status->cost_unit = hal_cost_unit();
  status->is_at_rest = shell_is_at_rest();
  status->outputs = outputs_driven();
  status->mode = unit_last_step()->output.mode;
  status->step_count = unit_last_step()->step_count;
  status->cycle_us = configuration_cycle_us(configuration);
  status->shortest_cycle_us = board.shortest_cycle_us;
  status->configuration_crc = configuration ? configuration->crc : 0;
  status->module_crc = module_slots.state == SLOTS_EMPTY ? board.built_in_module_crc : module_slots.content.crc;
  status->engine_ram_bytes = engine.ram_peak_bytes;
  status->log_bytes = board.log.sector_bytes * board.log.sector_count;
  status->log_sector_bytes = board.log.sector_bytes;
  status->clock_s = hal_calendar_s();
  return ACCEPTED;
}

static uint8_t step(const InputFrame *frame, uint32_t length_bytes) {
  if (shell_is_live()) return REFUSAL_LIVE;
  const OutputFrame *output = bench_step(frame, length_bytes);
  if (!output) return REFUSAL_FAILED;
  StepCost *cost = add_to_reply(sizeof *cost);
  cost->cost = unit_last_step()->cost;
  cost->stack_peak_bytes = hal_stack_peak_bytes();
  memcpy(add_to_reply(output->length_bytes), output, output->length_bytes);
  return ACCEPTED;
}

static uint8_t read_log(const LogRange *range) {
  const uint32_t log_bytes = board.log.sector_bytes * board.log.sector_count;
  if (range->length_bytes > LINK_READ_BYTES || range->length_bytes % 4 != 0) return REFUSAL_MALFORMED;
  if ((uint64_t)range->offset_bytes + range->length_bytes > log_bytes) return REFUSAL_MALFORMED;
  flash_read(board.log.address + range->offset_bytes, add_to_reply(range->length_bytes), range->length_bytes);
  /* Most of a log is usually erased, and sending all of it takes twelve seconds. */
  const uint32_t *words = reply.words + sizeof(LinkHeader) / 4;
  while (reply.payload_bytes > 0 && words[reply.payload_bytes / 4 - 1] == UINT32_MAX) reply.payload_bytes -= 4;
  return ACCEPTED;
}

static uint8_t set_clock(const ClockSetting *setting) {
  if (!shell_is_at_rest()) return REFUSAL_MOVING;
  hal_set_calendar(setting->clock_s);
  return ACCEPTED;
}

static uint8_t write_chunk(const TransferChunk *chunk, uint32_t length_bytes) {
  return transfer_write(chunk->offset_bytes, chunk + 1, length_bytes - (uint32_t)sizeof *chunk);
}

static uint8_t carry_out(uint8_t type, const void *payload, uint32_t bytes) {
  switch (type) {
    case PACKET_STATUS: return tell_status();
    case PACKET_STEP: return bytes >= sizeof(InputFrame) ? step(payload, bytes) : REFUSAL_MALFORMED;
    case PACKET_BEGIN: return bytes == sizeof(TransferBegin) ? transfer_begin(payload) : REFUSAL_MALFORMED;
    case PACKET_WRITE: return bytes > sizeof(TransferChunk) ? write_chunk(payload, bytes) : REFUSAL_MALFORMED;
    case PACKET_COMMIT: return transfer_commit();
    case PACKET_READ_LOG: return bytes == sizeof(LogRange) ? read_log(payload) : REFUSAL_MALFORMED;
    case PACKET_SET_CLOCK: return bytes == sizeof(ClockSetting) ? set_clock(payload) : REFUSAL_MALFORMED;
    default: return REFUSAL_MALFORMED;
  }
}

static void serve(const LinkHeader *request) {
  /* A line that echoes would otherwise have the board answer its own replies for ever. */
  if (request->type >= PACKET_DONE) return;
  LinkHeader *packet = (void *)reply.words;
  /* The host repeats a request whose reply it missed. That gets the same reply and is not carried out again. */
  const bool is_repeat =
      reply.is_kept && request->sequence == packet->sequence && request->check == reply.request_check;
  if (!is_repeat) {
    reply.payload_bytes = 0;
    const uint8_t refusal = request->version == LINK_VERSION
                                ? carry_out(request->type, packet_payload(request), packet_payload_bytes(request))
                                : REFUSAL_MALFORMED;
    if (refusal != ACCEPTED) {
      LinkRefusal *cause = add_to_reply(sizeof *cause);
      *cause = (LinkRefusal){refusal, shell_failure()};
    }
    packet_seal(packet, refusal == ACCEPTED ? PACKET_DONE : PACKET_REFUSED, request->sequence, reply.payload_bytes);
    reply.request_check = request->check;
    reply.is_kept = true;
  }
  packet_send(&reply.sender, packet);
}

void requests_start(void) {
  receiver = (PacketReceiver)PACKET_RECEIVER(request_words);
  memset(&reply, 0, sizeof reply);
}

bool requests_poll(void) {
  if (packet_is_sending(&reply.sender)) {
    uint32_t length_bytes;
    const uint8_t *bytes = packet_pending(&reply.sender, &length_bytes);
    packet_advance(&reply.sender, hal_serial_write(SERIAL_LINK, bytes, length_bytes));
    return true;
  }
  for (uint32_t count = 0; count < BYTES_PER_POLL; count++) {
    uint8_t byte;
    if (!hal_link_read(&byte)) return false;
    const LinkHeader *request = packet_receive(&receiver, byte);
    if (!request) continue;
    serve(request);
    break;
  }
  return true;
}
