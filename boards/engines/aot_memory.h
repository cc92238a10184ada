/* Bounds-checked loads and stores for the translated module, in place of wasm2c's 64-bit ones.
 *
 * Base and size are constants. An access with a small static offset checks only its base address, against one limit for
 * all of them, and the memory is longer than that limit by the largest such offset. So the compiler needs one
 * comparison for all fields of a record and none for a constant address, and still nothing reaches past the array. */
#pragma once
#include <stdint.h>
#include <string.h>

#include "wasm-rt.h"

#define AOT_MARGIN_BYTES 256u
/* A multiple of 256 below 64 KiB fits into a Thumb comparison. */
#define AOT_BASE_LIMIT ((MODULE_STATE_BYTES + 255u) / 256u * 256u)
#define AOT_MEMORY_BYTES (AOT_BASE_LIMIT + AOT_MARGIN_BYTES)

extern uint8_t aot_memory[AOT_MEMORY_BYTES];

#define AOT_INLINE static inline __attribute__((always_inline))

AOT_INLINE uint8_t *aot_checked(uint32_t base, uint32_t offset, uint32_t size_bytes) {
  const uint64_t reach = (uint64_t)offset + size_bytes;
  const bool is_inside = reach <= AOT_MARGIN_BYTES
                             ? base < AOT_BASE_LIMIT
                             : reach <= AOT_MEMORY_BYTES && base <= AOT_MEMORY_BYTES - (uint32_t)reach;
  if (__builtin_expect(!is_inside, 0)) wasm_rt_trap(WASM_RT_TRAP_OOB);
  return aot_memory + base + offset;
}

#define AOT_LOAD(name, Stored, Result)                                  \
  AOT_INLINE Result aot_##name(uint32_t base, uint32_t offset) {        \
    Stored value;                                                       \
    memcpy(&value, aot_checked(base, offset, sizeof value), sizeof value); \
    return (Result)value;                                               \
  }

#define AOT_STORE(name, Stored, Given)                                     \
  AOT_INLINE void aot_##name(uint32_t base, uint32_t offset, Given given) { \
    const Stored value = (Stored)given;                                    \
    memcpy(aot_checked(base, offset, sizeof value), &value, sizeof value); \
  }

AOT_LOAD(i32_load, uint32_t, uint32_t)
AOT_LOAD(i32_load8_s, int8_t, uint32_t)
AOT_LOAD(i32_load8_u, uint8_t, uint32_t)
AOT_LOAD(i32_load16_s, int16_t, uint32_t)
AOT_LOAD(i32_load16_u, uint16_t, uint32_t)
AOT_LOAD(i64_load, uint64_t, uint64_t)
AOT_LOAD(i64_load8_s, int8_t, uint64_t)
AOT_LOAD(i64_load8_u, uint8_t, uint64_t)
AOT_LOAD(i64_load16_s, int16_t, uint64_t)
AOT_LOAD(i64_load16_u, uint16_t, uint64_t)
AOT_LOAD(i64_load32_s, int32_t, uint64_t)
AOT_LOAD(i64_load32_u, uint32_t, uint64_t)
AOT_STORE(i32_store, uint32_t, uint32_t)
AOT_STORE(i32_store8, uint8_t, uint32_t)
AOT_STORE(i32_store16, uint16_t, uint32_t)
AOT_STORE(i64_store, uint64_t, uint64_t)
AOT_STORE(i64_store8, uint8_t, uint64_t)
AOT_STORE(i64_store16, uint16_t, uint64_t)
AOT_STORE(i64_store32, uint32_t, uint64_t)
