// Runs a compiled firmware module in this process, in Node or in a browser.
import * as loader from '@assemblyscript/loader';
import { InputError } from '../base/errors.js';
import { INPUT_CAPACITY_BYTES, OUTPUT_CAPACITY_BYTES } from '../generated/frames.js';
import { UnitFailure, type Target } from '../simulator/target.js';

type FirmwareExports = {
  memory: WebAssembly.Memory;
  inputFrame(): number;
  outputFrame(): number;
  step(): number;
  inspectCurve?(curve: number): number;
};

export class ModuleTarget implements Target {
  readonly input: Uint8Array;
  readonly output: Uint8Array;
  readonly memory: WebAssembly.Memory;
  protected readonly exports: WebAssembly.Exports;
  private readonly firmware: FirmwareExports;

  constructor(module: WebAssembly.Module, name = 'the module') {
    // The instance's own exports: the loader's wrappers only serve managed objects, which the firmware has none of.
    this.exports = loader.instantiateSync(module).instance.exports;
    this.firmware = this.exports as FirmwareExports;
    if (!('step' in this.exports)) throw new InputError(`${name} is not the firmware of a unit`);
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
