// Loads the vitest files and the as-pect specs as tests that run in this process, on the modules with mutants.
import childProcess from 'node:child_process';
import { register, syncBuiltinESMExports } from 'node:module';
import { pathToFileURL } from 'node:url';
import { TestContext } from '@as-pect/core';
import { instantiateSync } from '@assemblyscript/loader';
import { writeIfChanged } from '../files.js';
import type { Product } from '../firmware/products.js';
import { collect, type Test } from './harness.js';
import type { Modules } from './modules.js';

/** Another process would not see the selector, so a test that starts one is left out. */
export class NeedsProcess extends Error {}

function refuseProcesses(): void {
  const refuse = (): never => {
    throw new NeedsProcess('it starts a process');
  };
  Object.assign(childProcess, { spawn: refuse, spawnSync: refuse, execFile: refuse, execFileSync: refuse });
  syncBuiltinESMExports();
}

/** The tests of a spec share their memory, so the spec counts as one test. */
async function loadSpec(file: string, modules: Modules): Promise<Test> {
  const module = new WebAssembly.Module(Uint8Array.from(await modules.spec(file)));
  function run(): Promise<void> {
    const failed: string[] = [];
    const context = new TestContext({
      reporter: {
        stdout: null,
        stderr: null,
        onEnter() {},
        onFinish() {},
        onExit(_, node) {
          if (!node.pass) failed.push(node.name);
        },
      },
    });
    context.run(instantiateSync(module, context.createImports()));
    return context.pass ? Promise.resolve() : Promise.reject(new Error(failed.join(', ')));
  }
  return { file, name: 'all', run };
}

/** Makes the host take these products, with mutants, from `folder`. */
export async function provideProducts(products: [string, Product][], modules: Modules, folder: string): Promise<void> {
  for (const [name, product] of products) writeIfChanged(`${folder}/${name}.wasm`, await modules.product(product));
  process.env.ZBMS_MODULES = folder;
}

export async function loadTests(files: string[], modules: Modules): Promise<Test[]> {
  register('./redirect.js', import.meta.url);
  refuseProcesses();
  const tests: Test[] = [];
  for (const file of files) {
    if (file.endsWith('.spec.ts')) tests.push(await loadSpec(file, modules));
    else tests.push(...await collect(file, pathToFileURL(file).href, (product) => modules.product(product)));
  }
  return tests;
}
