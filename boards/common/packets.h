/* Packets on a serial line: escaped as in SLIP, sealed, and found again after any noise. */
#pragma once
#include <stdbool.h>

#include "link.h"

#define PACKET_WORDS(payload_bytes) ((sizeof(LinkHeader) + (payload_bytes) + 3u) / 4u)

typedef struct {
  void *buffer;
  uint32_t capacity_bytes;
  uint32_t length_bytes;
  bool is_escaped;
  bool is_spoilt;
} PacketReceiver;

/* `buffer` is an array of words. */
#define PACKET_RECEIVER(words) {.buffer = (words), .capacity_bytes = sizeof(words)}

/* Returns the packet that this byte completes, if it is intact. It stays valid until the next byte. Its version is the
 * caller's to check. */
const LinkHeader *packet_receive(PacketReceiver *receiver, uint8_t byte);

static inline const void *packet_payload(const LinkHeader *packet) {
  return packet + 1;
}

static inline uint32_t packet_payload_bytes(const LinkHeader *packet) {
  return packet->length_bytes - (uint32_t)sizeof(LinkHeader);
}

/* Fills in the header of a packet whose payload is in place. `payload_bytes` is a multiple of four. */
void packet_seal(LinkHeader *packet, uint8_t type, uint32_t sequence, uint32_t payload_bytes);

typedef struct {
  const uint8_t *next;
  uint32_t left_bytes;
  uint32_t staged_from, staged_to;
  uint8_t staged[192];
} PacketSender;

/* The packet must stay unchanged while the sender is busy. */
void packet_send(PacketSender *sender, const LinkHeader *packet);

bool packet_is_sending(const PacketSender *sender);

/* The next escaped bytes. The line takes as many as it can, and `packet_advance` is told how many. */
const uint8_t *packet_pending(const PacketSender *sender, uint32_t *length_bytes);
void packet_advance(PacketSender *sender, uint32_t sent_bytes);
