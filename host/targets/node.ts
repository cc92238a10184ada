// Finds the built modules, and runs them in Node.
import { existsSync, readFileSync } from 'node:fs';
import { InputError } from '../base/errors.js';
import { packagePath } from '../files/paths.js';
import { ModuleTarget } from './module.js';

const compiled = new Map<string, WebAssembly.Module>();

/** The module of a product such as `zbms`. `ZBMS_MODULES` names another folder than build/ to take it from. */
export function modulePath(product: string): string {
  const folder = process.env.ZBMS_MODULES;
  const path = folder ? `${folder}/${product}.wasm` : packagePath(`build/${product}.wasm`);
  if (!existsSync(path)) throw new InputError(`${path} is missing; run "npm run build"`);
  return path;
}

export function compileModule(product: string): WebAssembly.Module {
  const path = modulePath(product);
  const module = compiled.get(path) ?? new WebAssembly.Module(readFileSync(path));
  compiled.set(path, module);
  return module;
}

export class NodeTarget extends ModuleTarget {
  constructor(product: string | WebAssembly.Module) {
    if (typeof product === 'string') super(compileModule(product), product);
    else super(product);
  }
}
