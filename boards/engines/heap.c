/* A first-fit heap. Each block of RAM is a row of chunks, and free neighbours merge when a search passes them. */
#include "heap.h"

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#define MAX_BLOCKS 4u

/* Sizes count in these headers, which keeps everything aligned to eight. */
typedef struct {
  uint32_t units;
  uint32_t is_used;
} Chunk;

static struct {
  Chunk *start, *end;
} blocks[MAX_BLOCKS];
static uint32_t block_count, used_units, peak_units;

void heap_add(void *start, void *end) {
  const uintptr_t first = ((uintptr_t)start + sizeof(Chunk) - 1) / sizeof(Chunk);
  const uintptr_t last = (uintptr_t)end / sizeof(Chunk);
  if (block_count == MAX_BLOCKS || last <= first) return;
  Chunk *chunk = (Chunk *)(first * sizeof(Chunk));
  *chunk = (Chunk){(uint32_t)(last - first), false};
  blocks[block_count].start = chunk;
  blocks[block_count++].end = chunk + chunk->units;
}

static Chunk *find(Chunk *start, const Chunk *end, uint32_t units) {
  for (Chunk *chunk = start; chunk < end; chunk += chunk->units) {
    if (chunk->is_used) continue;
    while (chunk + chunk->units < end && !chunk[chunk->units].is_used) chunk->units += chunk[chunk->units].units;
    if (chunk->units >= units) return chunk;
  }
  return NULL;
}

void *heap_allocate(unsigned size_bytes) {
  const uint32_t units = (uint32_t)(1 + ((uint64_t)size_bytes + sizeof(Chunk) - 1) / sizeof(Chunk));
  for (uint32_t block = 0; block < block_count; block++) {
    Chunk *chunk = find(blocks[block].start, blocks[block].end, units);
    if (!chunk) continue;
    if (chunk->units > units) chunk[units] = (Chunk){chunk->units - units, false};
    *chunk = (Chunk){units, true};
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
  const size_t held_bytes = (((const Chunk *)memory - 1)->units - 1) * sizeof(Chunk);
  if (size_bytes <= held_bytes) return memory;
  void *larger = heap_allocate(size_bytes);
  if (!larger) return NULL;
  memcpy(larger, memory, held_bytes);
  heap_free(memory);
  return larger;
}

uint32_t heap_peak_bytes(void) {
  return peak_units * (uint32_t)sizeof(Chunk);
}
