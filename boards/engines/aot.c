/* The ahead-of-time engine: the module as wasm2c translates it, and the little runtime that this needs.
 * The build supplies translated.c, MODULE_STATE_BYTES and wabt's wasm-rt.h. */
#include <setjmp.h>
#include <stddef.h>

#include "aot_memory.h"
#include "engine.h"
#include "frames.h"
#include "link.h"
#include "translated.h"

/* The translation names the instance and the memory directly, so that each of their addresses is a constant. */
static Z_firmware_instance_t the_instance;
_Alignas(8) uint8_t aot_memory[AOT_MEMORY_BYTES];

#include "translated.c"

static jmp_buf trapped;
static uint32_t input_offset, output_offset;

void wasm_rt_trap(wasm_rt_trap_t trap) {
  (void)trap;
  longjmp(trapped, 1);
}

bool wasm_rt_is_initialized(void) {
  return true;
}

/* Only indirect calls compare types, and the firmware has none. */
uint32_t wasm_rt_register_func_type(uint32_t params, uint32_t results, ...) {
  (void)params;
  (void)results;
  return 0;
}

void wasm_rt_allocate_memory(wasm_rt_memory_t *memory, uint32_t initial_pages, uint32_t max_pages) {
  memset(aot_memory, 0, sizeof aot_memory);
  *memory = (wasm_rt_memory_t){aot_memory, initial_pages, max_pages, sizeof aot_memory};
}

static bool holds(uint32_t offset, uint32_t length_bytes) {
  return offset % 4 == 0 && (uint64_t)offset + length_bytes <= sizeof aot_memory;
}

bool engine_load(const StoredContent *module) {
  if (module) return false;
  if (setjmp(trapped)) return false;
  Z_firmware_init_module();
  Z_firmware_instantiate(&the_instance);
  input_offset = Z_firmwareZ_inputFrame(&the_instance);
  output_offset = Z_firmwareZ_outputFrame(&the_instance);
  return holds(input_offset, INPUT_CAPACITY_BYTES) && holds(output_offset, OUTPUT_CAPACITY_BYTES);
}

void *engine_input(void) {
  return aot_memory + input_offset;
}

const void *engine_output(void) {
  return aot_memory + output_offset;
}

bool engine_step(void) {
  if (setjmp(trapped)) return false;
  (void)Z_firmwareZ_step(&the_instance);
  return true;
}

EngineFacts engine_facts(void) {
  return (EngineFacts){.kind = ENGINE_AOT, .ram_peak_bytes = sizeof aot_memory + sizeof the_instance};
}
