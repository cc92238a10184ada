/* A first-fit heap. Each block of RAM is a row of chunks, and free neighbours merge when a search passes them. */
#include "heap.h"

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#define MAX_BLOCKS 4u
#define UNIT_BYTES 8u

/* Stands four bytes before a multiple of eight, which aligns what follows it. WAMR holds several chunks for each
 * function, so a longer header would cost kilobytes. */
typedef struct {
  uint32_t units : 31;
  uint32_t is_used : 1;
} Chunk;

static struct {
  Chunk *start, *end;
} blocks[MAX_BLOCKS];
static uint32_t block_count, used_units, peak_units;

static Chunk *after(Chunk *chunk, uint32_t units) {
  return chunk + units * (UNIT_BYTES / sizeof(Chunk));
}

static void set(Chunk *chunk, uint32_t units, bool is_used) {
  *chunk = (Chunk){units & 0x7fffffffu, is_used};
}

void heap_add(void *start, void *end) {
  const uintptr_t first = ((uintptr_t)start + sizeof(Chunk) + UNIT_BYTES - 1) / UNIT_BYTES;
  const uintptr_t last = (uintptr_t)end / UNIT_BYTES;
  if (block_count == MAX_BLOCKS || last <= first) return;
  Chunk *chunk = (Chunk *)(first * UNIT_BYTES) - 1;
  set(chunk, (uint32_t)(last - first), false);
  blocks[block_count].start = chunk;
  blocks[block_count++].end = after(chunk, chunk->units);
}

static Chunk *find(Chunk *start, const Chunk *end, uint32_t units) {
  for (Chunk *chunk = start; chunk < end; chunk = after(chunk, chunk->units)) {
    if (chunk->is_used) continue;
    for (Chunk *next = after(chunk, chunk->units); next < end && !next->is_used; next = after(next, next->units)) {
      set(chunk, (uint32_t)chunk->units + next->units, false);
    }
    if (chunk->units >= units) return chunk;
  }
  return NULL;
}

void *heap_allocate(unsigned size_bytes) {
  const uint32_t units = (uint32_t)(((uint64_t)size_bytes + sizeof(Chunk) + UNIT_BYTES - 1) / UNIT_BYTES);
  for (uint32_t block = 0; block < block_count; block++) {
    Chunk *chunk = find(blocks[block].start, blocks[block].end, units);
    if (!chunk) continue;
    if (chunk->units > units) set(after(chunk, units), chunk->units - units, false);
    set(chunk, units, true);
    used_units += units;
    if (used_units > peak_units) peak_units = used_units;
    return chunk + 1;
  }
  return NULL;
}

void heap_free(void *memory) {
  if (!memory) return;
  Chunk *chunk = (Chunk *)memory - 1;
  chunk->is_used = false;
  used_units -= chunk->units;
}

void *heap_reallocate(void *memory, unsigned size_bytes) {
  if (!memory) return heap_allocate(size_bytes);
  const size_t held_bytes = ((const Chunk *)memory - 1)->units * UNIT_BYTES - sizeof(Chunk);
  if (size_bytes <= held_bytes) return memory;
  void *larger = heap_allocate(size_bytes);
  if (!larger) return NULL;
  memcpy(larger, memory, held_bytes);
  heap_free(memory);
  return larger;
}

uint32_t heap_peak_bytes(void) {
  return peak_units * UNIT_BYTES;
}
