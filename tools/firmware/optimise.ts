// The binaryen step: optimises a module and refuses one that breaks a rule of the firmware.
import binaryen from 'binaryen';
import { FEATURES } from '../../host/targets/boards/binaryen.js';
import { fixStartValues } from './constants.js';
import { forInterpreter } from './interpreter.js';
import type { Product } from './products.js';
import { rewritten } from './terms.js';

export interface Optimised {
  release: Uint8Array;
  /**
   * With function names, before functions are merged into their only caller, and before any rewriting of ours. It
   * serves profiling, and the tests compare `release` with it.
   */
  named: Uint8Array;
  stateBytes: number;
}

type Rules = Pick<Product, 'budget' | 'imports'>;

/** The text of every function's body, by name. */
function bodies(module: binaryen.Module): Map<string, string> {
  const functions = Array.from({ length: module.getNumFunctions() }, (_, index) =>
    binaryen.getFunctionInfo(module.getFunctionByIndex(index)));
  return new Map(functions.filter(({ body }) => body).map(({ name, body }) => [name, binaryen.emitText(body)]));
}

function findRecursion(code: Map<string, string>): string | undefined {
  const cleared = new Set<string>();
  function visit(name: string, callers: string[]): string | undefined {
    if (callers.includes(name)) return [...callers.slice(callers.indexOf(name)), name].join(' -> ');
    if (cleared.has(name)) return undefined;
    for (const [, quoted, plain] of (code.get(name) ?? '').matchAll(/\((?:return_)?call \$(?:"([^"]+)"|([^\s)]+))/g)) {
      const cycle = visit(quoted ?? plain ?? '', [...callers, name]);
      if (cycle) return cycle;
    }
    cleared.add(name);
    return undefined;
  }
  return [...code.keys()].map((name) => visit(name, [])).find(Boolean);
}

function breaches(module: binaryen.Module, { release, stateBytes }: Optimised, rules: Rules): string[] {
  const code = bodies(module);
  const using = (instruction: string): string[] =>
    [...code].filter(([, text]) => text.includes(`(${instruction}`)).map(([name]) => `${instruction} in ${name}`);
  const imports = WebAssembly.Module.imports(new WebAssembly.Module(Uint8Array.from(release)))
    .map(({ module: from, name }) => `${from}.${name}`)
    .filter((name) => !rules.imports?.includes(name));
  const recursion = findRecursion(code);
  const { moduleBytes, stateBytes: stateBudget } = rules.budget;
  return [
    ...imports.map((name) => `import of ${name}`),
    ...using('memory.grow'),
    // An indirect call could hide recursion.
    ...using('call_indirect'),
    ...(recursion ? [`recursion: ${recursion}`] : []),
    ...(release.length > moduleBytes ? [`module of ${release.length} bytes, over its budget of ${moduleBytes}`] : []),
    ...(stateBytes > stateBudget ? [`state of ${stateBytes} bytes, over its budget of ${stateBudget}`] : []),
  ];
}

/** Reads and removes what assembly/products/state-end.ts exports. */
function takeStateEnd(module: binaryen.Module): number {
  const text = module.emitText();
  const end = /\(global \$~lib\/memory\/__data_end i32 \(i32\.const (\d+)\)\)/.exec(text)?.[1];
  if (end === undefined) throw new Error('the module does not say where its state ends');
  module.removeExport('stateEnd');
  return Math.ceil(Number(end) / 16) * 16;
}

/** WAMR shrinks the 64 KiB page to what is used when it finds these two globals and no `memory.grow`. */
function exportMemoryEnd(module: binaryen.Module, stateBytes: number): void {
  for (const name of ['__data_end', '__heap_base']) {
    module.addGlobal(name, binaryen.i32, false, module.i32.const(stateBytes));
    module.addGlobalExport(name, name);
  }
}

/** Rarely run code calls the small functions of a `compact.ts`, which would take more room in place. */
function keepCompact(module: binaryen.Module): binaryen.Module {
  binaryen.setPassArgument('no-inline', '*/compact/*');
  module.runPasses(['no-inline']);
  return module;
}

function read(binary: Uint8Array): binaryen.Module {
  const module = binaryen.readBinary(binary);
  module.setFeatures(FEATURES);
  return keepCompact(module);
}

/**
 * Inlining trades bytes for calls, which are dear in an interpreter. Odometry and supervision compute in every cycle,
 * so their functions are inlined up to a larger size than the others. Sizes count binaryen's expressions.
 */
function inlineSmallFunctions(binary: Uint8Array): Omit<Optimised, 'release'> {
  const [usualSize, hotSize] = [14, 20];
  const module = read(binary);
  const stateBytes = takeStateEnd(module);
  // So small a function only tests a flag and calls another.
  binaryen.setAlwaysInlineMaxSize(4);
  binaryen.setOneCallerInlineMaxSize(0);
  binaryen.setFlexibleInlineMaxSize(usualSize);
  module.optimize();
  // These marks are not written to the binary.
  for (const folder of ['systems', 'io', 'unit']) {
    binaryen.setPassArgument('no-inline', `assembly/${folder}/*`);
    module.runPasses(['no-inline']);
  }
  binaryen.setFlexibleInlineMaxSize(hotSize);
  module.optimize();
  binaryen.setFlexibleInlineMaxSize(usualSize);
  const named = module.emitBinary();
  module.dispose();
  return { named, stateBytes };
}

export function optimise(binary: Uint8Array, rules: Rules): Optimised {
  binaryen.setDebugInfo(true);
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setZeroFilledMemory(true);
  const { named, stateBytes } = inlineSmallFunctions(binary);
  const compiled = read(named);
  binaryen.setOneCallerInlineMaxSize(-1);
  compiled.optimize();
  const merged = keepCompact(rewritten(compiled, fixStartValues));
  merged.optimize();
  merged.optimize();
  exportMemoryEnd(merged, stateBytes);
  binaryen.setDebugInfo(false);
  const finished = forInterpreter(merged);
  const result = { release: finished.emitBinary(), named, stateBytes };
  const found = breaches(finished, result, rules);
  finished.dispose();
  if (found.length > 0) throw new Error(`the module breaks the firmware's rules:\n  ${found.join('\n  ')}`);
  return result;
}
