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

class NeedsProcess extends Error {}

/**
 * Another process would not see the selector, so a test that starts one is left out. A board refuses the module for its
 * imports even before that.
 */
export const needsProcess = (error: Error): boolean =>
  error instanceof NeedsProcess || error.message.includes('it imports mutation.');

function refuseProcesses(): void {
  const refuse = (): never => {
    throw new NeedsProcess('it starts a process');
  };
  Object.assign(childProcess, { spawn: refuse, spawnSync: refuse, execFile: refuse, execFileSync: refuse });
  syncBuiltinESMExports();
}

type SpecNode = TestContext['rootNode'];

/** Runs the groups whose names match in a new instance, and returns the spec's tree and what failed. */
function runSpec(module: WebAssembly.Module, groupRegex: RegExp): { root: SpecNode; failed: string[] } {
  const failed: string[] = [];
  const onExit = (_: TestContext, node: SpecNode): void => {
    if (!node.pass && node.parent) failed.push(`${node.name}: ${node.actual?.stringify() ?? node.message}`);
  };
  const reporter = { stdout: null, stderr: null, onEnter() {}, onFinish() {}, onExit };
  const context = new TestContext({ groupRegex, reporter });
  context.run(instantiateSync(module, context.createImports()));
  return { root: context.rootNode, failed: [...failed, ...context.errors.map(({ message }) => message)] };
}

const groupNames = (node: SpecNode): string[] => [node.name, ...node.childGroups.flatMap(groupNames)];

/** The tests of a spec share their memory, so each outermost group counts as one test. */
async function loadSpec(file: string, modules: Modules): Promise<Test[]> {
  const module = new WebAssembly.Module(Uint8Array.from(await modules.spec(file)));
  const { root, failed: [cause] } = runSpec(module, /(?:)/);
  if (root.childGroups.length === 0) throw new Error(`${file}: ${cause ?? 'it has no group of tests'}`);
  return root.childGroups.map((group) => {
    const names = groupNames(group).map((name) => name.replace(/[^\w ]/g, '.'));
    const groupRegex = new RegExp(`^(${names.join('|')})$`);
    async function run(): Promise<void> {
      const { failed } = runSpec(module, groupRegex);
      if (failed.length > 0) throw new Error(failed.join('; '));
    }
    return { file, name: group.name, run };
  });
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
    if (file.endsWith('.spec.ts')) tests.push(...await loadSpec(file, modules));
    else tests.push(...await collect(file, pathToFileURL(file).href, (product) => modules.product(product)));
  }
  return tests;
}
