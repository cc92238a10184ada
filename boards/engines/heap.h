/* A first-fit heap over several blocks of RAM. WAMR's own pool must be in one piece, and a chip's RAM often is not.
 * It is used while a module loads, never during a step. */
#pragma once
#include <stdint.h>

/* Blocks are tried in the order in which they are added. */
void heap_add(void *start, void *end);

void *heap_allocate(unsigned size_bytes);
void *heap_reallocate(void *memory, unsigned size_bytes);
void heap_free(void *memory);

uint32_t heap_peak_bytes(void);
