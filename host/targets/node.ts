// Runs a firmware module in this process.
import { existsSync, readFileSync } from 'node:fs';
import * as loader from '@assemblyscript/loader';
import { InputError } from '../errors.js';
import { INPUT_CAPACITY_BYTES, OUTPUT_CAPACITY_BYTES } from '../generated/frames.js';
import { packagePath } from '../paths.js';
import { UnitFailure, type Target } from './target.js';

type FirmwareExports = {
  memory: WebAssembly.Memory;
  inputFrame(): number;
  outputFrame(): number;
  step(): number;
  inspectCurve?(curve: number): number;
};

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

export class NodeTarget implements Target {
  readonly input: Uint8Array;
  readonly output: Uint8Array;
  readonly memory: WebAssembly.Memory;
  protected readonly exports: WebAssembly.Exports;
  private readonly firmware: FirmwareExports;

  constructor(product: string | WebAssembly.Module) {
    const module = typeof product === 'string' ? compileModule(product) : product;
    // The instance's own exports: the loader's wrappers only serve managed objects, which the firmware has none of.
    this.exports = loader.instantiateSync(module).instance.exports;
    this.firmware = this.exports as FirmwareExports;
    if (!('step' in this.exports)) {
      throw new InputError(`${typeof product === 'string' ? product : 'the module'} is not the firmware of a unit`);
    }
    this.memory = this.firmware.memory;
    this.input = new Uint8Array(this.memory.buffer, this.firmware.inputFrame(), INPUT_CAPACITY_BYTES);
    this.output = new Uint8Array(this.memory.buffer, this.firmware.outputFrame(), OUTPUT_CAPACITY_BYTES);
  }

  step(): undefined {
    try {
      this.firmware.step();
    } catch (cause) {
      throw new UnitFailure(`the firmware trapped: ${(cause as Error).message}`, { cause });
    }
  }

  /** The speed of a `Curve` at the train's present place in mm/s, or -1 where none is supervised. */
  inspectCurve(curve: number): number {
    return this.firmware.inspectCurve?.(curve) ?? -1;
  }

  close(): Promise<void> {
    return Promise.resolve();
  }
}
