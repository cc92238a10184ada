// What each engine adds to an image: the module in its form, and what to compile and link with it.
import { existsSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../base/errors.js';
import type { Ingredient } from './cache.js';
import type { EngineName } from './description.js';
import type { FirmwareModule } from './module.js';
import { requireProgram, runProgram } from './programs.js';

export interface EnginePart {
  /** Under boards/engines. */
  sources: string[];
  flags: string[];
  libraries: string[];
  /** What else the result depends on. */
  ingredients: Ingredient[];
  /** Writes the generated files into the build folder, and returns those that are to be compiled. */
  prepare(folder: string): Promise<string[]>;
}

const MEMORY_ACCESS = /\b(i(?:32|64)_(?:load|store)\w*)\(&instance->w2c_memory, \(u64\)\((\w+)\)(?: \+ (\d+)u?)?/g;

/**
 * Points wasm2c's loads and stores at boards/engines/aot_memory.h, and its instance at the only one there is. Whatever
 * the pattern misses keeps wasm2c's own bounds check, which is only slower.
 */
export function specialise(translation: string): string {
  if (!translation.includes('Z_firmwareZ_step(')) {
    throw new InputError('this wasm2c names things differently from wabt 1.0.32, which the ahead-of-time engine needs');
  }
  const code = translation
    .replace(MEMORY_ACCESS, (_, name: string, base: string, offset = '0') => `aot_${name}(${base}, ${offset}u`)
    .replaceAll('instance->', 'the_instance.');
  // The warnings of the project's own C do not apply to generated code.
  return `#pragma GCC system_header\n${code}`;
}

function aheadOfTime(module: FirmwareModule): EnginePart {
  const wasm2c = realpathSync(requireProgram('wasm2c'));
  const headerPath = join(dirname(wasm2c), '../include/wasm-rt.h');
  if (!existsSync(headerPath)) throw new InputError(`${headerPath} is missing; it belongs to wabt, as ${wasm2c} does`);
  const header = readFileSync(headerPath, 'utf8');
  return {
    sources: ['aot.c'],
    // The firmware's build refuses recursion, so the depth needs no counting. NDEBUG removes only wasm2c's two
    // checks of the start-up order, which would link in printf; the firmware's own assertions are traps and stay.
    flags: [`-DMODULE_STATE_BYTES=${module.stateBytes}u`, '-DWASM_RT_USE_STACK_DEPTH_COUNT=0', '-DNDEBUG'],
    libraries: [],
    ingredients: [header, specialise.toString(), MEMORY_ACCESS.source],
    async prepare(folder) {
      writeFileSync(join(folder, 'module.wasm'), module.bytes);
      writeFileSync(join(folder, 'wasm-rt.h'), `#pragma GCC system_header\n${header}`);
      await runProgram('wasm2c', ['module.wasm', '--module-name=firmware', '-o', 'translated.c'], folder);
      const path = join(folder, 'translated.c');
      writeFileSync(path, specialise(readFileSync(path, 'utf8')));
      return [];
    },
  };
}

function findWamr(): { include: string; library: string } {
  const advice = 'a folder with include/wasm_export.h and lib/libiwasm.a for the board; see docs/boards.md';
  const prefix = process.env.WAMR_PREFIX;
  if (!prefix) throw new InputError(`the engine wamr needs WAMR_PREFIX, ${advice}`);
  const include = resolve(prefix, 'include');
  const library = ['libiwasm.a', 'libvmlib.a'].map((name) => resolve(prefix, 'lib', name)).find(existsSync);
  if (!library || !existsSync(join(include, 'wasm_export.h'))) {
    throw new InputError(`WAMR_PREFIX=${prefix} is not ${advice}`);
  }
  return { include, library };
}

function interpreted(module: FirmwareModule): EnginePart {
  const { include, library } = findWamr();
  return {
    sources: ['wamr.c', 'heap.c'],
    flags: ['-isystem', include],
    libraries: [library],
    ingredients: [readFileSync(library)],
    prepare(folder) {
      writeFileSync(join(folder, 'module.c'), [
        '#include <stdint.h>',
        `const uint8_t built_in_module[] = {${module.bytes.join(',')}};`,
        'const uint32_t built_in_module_bytes = sizeof built_in_module;',
        '',
      ].join('\n'));
      return Promise.resolve(['module.c']);
    },
  };
}

export function enginePart(engine: EngineName, module: FirmwareModule): EnginePart {
  return engine === 'aot' ? aheadOfTime(module) : interpreted(module);
}
