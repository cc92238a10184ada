/* Packets on a serial line. */
#include "packets.h"

#include <stddef.h>

#include "sealed.h"

#define END 0xc0u
#define ESCAPE 0xdbu
#define ESCAPED_END 0xdcu
#define ESCAPED_ESCAPE 0xddu

static const LinkHeader *finish(PacketReceiver *receiver) {
  const LinkHeader *packet = receiver->buffer;
  const uint32_t length_bytes = receiver->length_bytes;
  const bool is_whole = !receiver->is_spoilt && !receiver->is_escaped && length_bytes >= sizeof(LinkHeader);
  receiver->length_bytes = 0;
  receiver->is_escaped = false;
  receiver->is_spoilt = false;
  return is_whole && packet->length_bytes == length_bytes && is_sealed(packet, length_bytes) ? packet : NULL;
}

const LinkHeader *packet_receive(PacketReceiver *receiver, uint8_t byte) {
  if (byte == END) return finish(receiver);
  if (receiver->is_escaped) {
    receiver->is_escaped = false;
    if (byte != ESCAPED_END && byte != ESCAPED_ESCAPE) receiver->is_spoilt = true;
    byte = byte == ESCAPED_END ? END : ESCAPE;
  } else if (byte == ESCAPE) {
    receiver->is_escaped = true;
    return NULL;
  }
  if (receiver->length_bytes == receiver->capacity_bytes) receiver->is_spoilt = true;
  else ((uint8_t *)receiver->buffer)[receiver->length_bytes++] = byte;
  return NULL;
}

void packet_seal(LinkHeader *packet, uint8_t type, uint32_t sequence, uint32_t payload_bytes) {
  packet->version = LINK_VERSION;
  packet->type = type;
  packet->length_bytes = (uint16_t)(sizeof(LinkHeader) + payload_bytes);
  packet->sequence = sequence;
  seal(packet, packet->length_bytes);
}

static void stage(PacketSender *sender, uint32_t at) {
  /* An escaped byte takes two places, and the closing END one more. */
  for (; sender->left_bytes > 0 && at + 3 <= sizeof sender->staged; sender->left_bytes--) {
    const uint8_t byte = *sender->next++;
    if (byte == END || byte == ESCAPE) {
      sender->staged[at++] = ESCAPE;
      sender->staged[at++] = byte == END ? ESCAPED_END : ESCAPED_ESCAPE;
    } else {
      sender->staged[at++] = byte;
    }
  }
  if (sender->left_bytes == 0) sender->staged[at++] = END;
  sender->staged_from = 0;
  sender->staged_to = at;
}

void packet_send(PacketSender *sender, const LinkHeader *packet) {
  sender->next = (const uint8_t *)packet;
  sender->left_bytes = packet->length_bytes;
  /* The opening END ends whatever noise the receiver has gathered. */
  sender->staged[0] = END;
  stage(sender, 1);
}

bool packet_is_sending(const PacketSender *sender) {
  return sender->staged_from < sender->staged_to;
}

const uint8_t *packet_pending(const PacketSender *sender, uint32_t *length_bytes) {
  *length_bytes = sender->staged_to - sender->staged_from;
  return sender->staged + sender->staged_from;
}

void packet_advance(PacketSender *sender, uint32_t sent_bytes) {
  sender->staged_from += sent_bytes;
  if (!packet_is_sending(sender) && sender->left_bytes > 0) stage(sender, 0);
}
