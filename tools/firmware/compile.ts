// Compiles one firmware product with asc, then hands it to binaryen.
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import asc from 'assemblyscript/asc';
import { optimise, type Optimised } from './optimise.js';
import type { Product } from './products.js';

const PAGE_BYTES = 65_536;

export interface Compiled extends Optimised { sources: string[] }

export async function compile(product: Product): Promise<Compiled> {
  const sources: string[] = [];
  let binary: Uint8Array | undefined;
  const constants = Object.entries(product.constants ?? {}).flatMap(([name, value]) => ['--use', `${name}=${value}`]);
  const pages = String(Math.ceil(product.budget.stateBytes / PAGE_BYTES));
  const options = ['--config', 'asconfig.json', '--debug', '--initialMemory', pages, '--maximumMemory', pages];
  const { error, stderr } = await asc.main(
    [product.entry, 'assembly/products/state-end.ts', ...options, '-o', 'module.wasm', ...constants],
    {
      readFile(name, folder) {
        const path = resolve(folder, name);
        if (!existsSync(path)) return null;
        sources.push(name);
        return readFileSync(path, 'utf8');
      },
      writeFile(name, content) {
        if (name === 'module.wasm' && typeof content !== 'string') binary = content;
      },
    },
  );
  const diagnostics = stderr.toString();
  if (error || !binary || diagnostics.includes('WARNING')) throw new Error(`${product.entry}\n${diagnostics}`);
  return { ...optimise(binary, product), sources };
}
