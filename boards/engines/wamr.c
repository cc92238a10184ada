/* The WAMR engine, through the public embedding API of a library that the user provides. */
#include <stddef.h>
#include <string.h>

#include "engine.h"
#include "frames.h"
#include "heap.h"
#include "link.h"
#include "wasm_export.h"

/* Holds the interpreter's frames. The ZBMS module's first step needs about half of it; running out is a trap. */
#define INTERPRETER_STACK_BYTES 8192u

/* From the linker script: the RAM that the image leaves free, in two blocks. */
extern uint8_t free_ram_start[], free_ram_end[], free_ram2_start[], free_ram2_end[];
/* From the build. */
extern const uint8_t built_in_module[];
extern const uint32_t built_in_module_bytes;

static struct {
  bool is_started;
  uint8_t *bytes;
  wasm_module_t module;
  wasm_module_inst_t instance;
  wasm_exec_env_t environment;
  wasm_function_inst_t step;
  void *input, *output;
} wamr;

static bool start_runtime(void) {
  heap_add(free_ram2_start, free_ram2_end);
  heap_add(free_ram_start, free_ram_end);
  RuntimeInitArgs arguments;
  memset(&arguments, 0, sizeof arguments);
  arguments.mem_alloc_type = Alloc_With_Allocator;
  arguments.mem_alloc_option.allocator.malloc_func = (void *)heap_allocate;
  arguments.mem_alloc_option.allocator.realloc_func = (void *)heap_reallocate;
  arguments.mem_alloc_option.allocator.free_func = (void *)heap_free;
  return wasm_runtime_full_init(&arguments);
}

static void unload(void) {
  if (wamr.environment) wasm_runtime_destroy_exec_env(wamr.environment);
  if (wamr.instance) wasm_runtime_deinstantiate(wamr.instance);
  if (wamr.module) wasm_runtime_unload(wamr.module);
  heap_free(wamr.bytes);
  wamr.bytes = NULL;
  wamr.environment = NULL;
  wamr.instance = NULL;
  wamr.module = NULL;
}

static wasm_module_t load(uint8_t *bytes, uint32_t length_bytes) {
  static char name[] = "firmware";
  const LoadArgs arguments = {.name = name, .wasm_binary_freeable = true};
  char error[64];
  return wasm_runtime_load_ex(bytes, length_bytes, &arguments, error, sizeof error);
}

/* WAMR's API asks for writable bytes, since the classic interpreter patches them and then runs them. The fast one only
 * reads them. To learn which this library does, it gets a sample with the things that a loader would patch. */
static bool does_loader_only_read(void) {
  static const uint8_t SAMPLE[] = {
    0x00, 'a', 's', 'm', 1, 0, 0, 0,
    0x01, 4, 1, 0x60, 0, 0,                 /* (type (func)) */
    0x03, 2, 1, 0,                          /* one function of that type */
    0x06, 6, 1, 0x7e, 1, 0x42, 0, 0x0b,     /* (global (mut i64) (i64.const 0)) */
    0x07, 5, 1, 1, 'f', 0, 0,               /* (export "f" (func 0)) */
    0x0a, 23, 1, 21, 1, 1, 0x7e,            /* the function's code, with (local i64) */
    0x02, 0,                                /* block (type 0) */
    0x23, 0, 0x20, 0, 0x41, 0, 0x1b,        /* global.get 0, local.get 0, i32.const 0, select */
    0x22, 0, 0x24, 0,                       /* local.tee 0, global.set 0 */
    0x42, 0, 0x1a, 0x0b, 0x0b,              /* i64.const 0, drop, end, end */
  };
  uint8_t bytes[sizeof SAMPLE];
  memcpy(bytes, SAMPLE, sizeof bytes);
  wasm_module_t module = load(bytes, sizeof bytes);
  if (!module) return false;
  const bool has_own_code = wasm_runtime_is_underlying_binary_freeable(module);
  wasm_runtime_unload(module);
  return has_own_code && memcmp(bytes, SAMPLE, sizeof bytes) == 0;
}

/* For a board that does not define it. */
__attribute__((weak)) const uint8_t *flash_in_memory(uint32_t address, uint32_t length_bytes) {
  (void)address;
  (void)length_bytes;
  return NULL;
}

static wasm_module_t load_from_copy(const StoredContent *stored, uint32_t length_bytes) {
  uint8_t *copy = heap_allocate(length_bytes);
  if (!copy) return NULL;
  if (stored) flash_read(stored->address, copy, length_bytes);
  else memcpy(copy, built_in_module, length_bytes);
  wasm_module_t module = load(copy, length_bytes);
  if (module && !wasm_runtime_is_underlying_binary_freeable(module)) wamr.bytes = copy;
  else heap_free(copy);
  return module;
}

/* Straight from flash where that is possible, since a copy beside the translated code would be the peak of RAM. */
static bool compile(const StoredContent *stored) {
  const uint32_t length_bytes = stored ? stored->length_bytes : built_in_module_bytes;
  const uint8_t *in_flash = stored ? flash_in_memory(stored->address, length_bytes) : built_in_module;
  if (in_flash && does_loader_only_read()) wamr.module = load((uint8_t *)(uintptr_t)in_flash, length_bytes);
  else wamr.module = load_from_copy(stored, length_bytes);
  return wamr.module != NULL;
}

/* NULL unless the export takes nothing and gives one value. */
static wasm_function_inst_t find_function(const char *name) {
  wasm_function_inst_t function = wasm_runtime_lookup_function(wamr.instance, name);
  const bool fits = function && wasm_func_get_param_count(function, wamr.instance) == 0 &&
                    wasm_func_get_result_count(function, wamr.instance) == 1;
  return fits ? function : NULL;
}

static void *find_frame(const char *name, uint32_t capacity_bytes) {
  wasm_function_inst_t function = find_function(name);
  uint32_t result[4] = {0};
  if (!function || !wasm_runtime_call_wasm(wamr.environment, function, 0, result)) return NULL;
  if (result[0] % 4 != 0 || !wasm_runtime_validate_app_addr(wamr.instance, result[0], capacity_bytes)) return NULL;
  return wasm_runtime_addr_app_to_native(wamr.instance, result[0]);
}

static bool instantiate(void) {
  char error[64];
  wamr.instance = wasm_runtime_instantiate(wamr.module, INTERPRETER_STACK_BYTES, 0, error, sizeof error);
  if (!wamr.instance) return false;
  wamr.environment = wasm_runtime_create_exec_env(wamr.instance, INTERPRETER_STACK_BYTES);
  if (!wamr.environment) return false;
  wamr.step = find_function("step");
  wamr.input = find_frame("inputFrame", INPUT_CAPACITY_BYTES);
  wamr.output = find_frame("outputFrame", OUTPUT_CAPACITY_BYTES);
  return wamr.step && wamr.input && wamr.output;
}

bool engine_load(const StoredContent *module) {
  if (!wamr.is_started) wamr.is_started = start_runtime();
  unload();
  return wamr.is_started && compile(module) && instantiate();
}

void *engine_input(void) {
  return wamr.input;
}

const void *engine_output(void) {
  return wamr.output;
}

bool engine_step(void) {
  uint32_t result[4];
  return wasm_runtime_call_wasm(wamr.environment, wamr.step, 0, result);
}

EngineFacts engine_facts(void) {
  uint32_t major, minor, patch;
  wasm_runtime_get_version(&major, &minor, &patch);
  return (EngineFacts){ENGINE_WAMR, {(uint8_t)major, (uint8_t)minor, (uint8_t)patch}, heap_peak_bytes()};
}
