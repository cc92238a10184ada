/* The messages that follow the fixed part of a frame. */
#pragma once
#include <stddef.h>
#include <string.h>

#include "frames.h"
#include "sealed.h"

static inline uint32_t message_bytes(uint32_t payload_bytes) {
  return (uint32_t)sizeof(MessageHeader) + padded(payload_bytes);
}

/* Writes a header and zeroed room for the payload at `*length_bytes`, which it advances. Returns the payload. */
static inline void *append_message(void *block, uint32_t *length_bytes, uint8_t type, uint8_t channel,
                                   uint32_t payload_bytes) {
  uint8_t *start = (uint8_t *)block + *length_bytes;
  const MessageHeader header = {.type = type, .channel = channel, .length_bytes = (uint16_t)payload_bytes};
  memcpy(start, &header, sizeof header);
  memset(start + sizeof header, 0, padded(payload_bytes));
  *length_bytes += message_bytes(payload_bytes);
  return start + sizeof header;
}

/* The message after `previous`, or the first if that is NULL; NULL after the last. Its payload follows it. */
static inline const MessageHeader *next_output_message(const OutputFrame *frame, const MessageHeader *previous) {
  const uint8_t *start = (const uint8_t *)frame;
  const uint32_t at = previous ? (uint32_t)((const uint8_t *)previous - start) + message_bytes(previous->length_bytes)
                               : (uint32_t)sizeof(OutputFrame);
  if (at + sizeof(MessageHeader) > frame->length_bytes) return NULL;
  const MessageHeader *message = (const void *)(start + at);
  return at + message_bytes(message->length_bytes) <= frame->length_bytes ? message : NULL;
}
