// A unit that runs each frame twice: in the release module, and in the same source built with guards.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { INPUT_CAPACITY_BYTES, OUTPUT_CAPACITY_BYTES, OutputFrame } from '../../host/generated/frames.js';
import { Curve } from '../../host/generated/supervision.js';
import { isOutputIntact } from '../../host/protocol/frames/output.js';
import { writeIfChanged } from '../files.js';
import { readProducts } from '../firmware/products.js';

/** Rounds of all loops in one step, beyond which it counts as hung. */
const FUEL = 5_000_000;
const CURVES = Object.values(Curve);

type Exports = {
  memory: WebAssembly.Memory;
  __data_end: WebAssembly.Global;
  fuel?: WebAssembly.Global;
  inputFrame(): number;
  outputFrame(): number;
  step(): number;
  inspectCurve(curve: number): number;
};

interface ModuleState { memory: Uint8Array; globals: unknown[] }
export type UnitState = readonly [ModuleState, ModuleState];

export const GUARD_IMPORTS = {
  guard: {
    stray(address: number, bytes: number): never {
      throw new Error(`an access to ${bytes} bytes at ${address} strays from its block`);
    },
    hang(): never {
      throw new Error('the step does not end');
    },
  },
};

class Instance {
  private readonly exports: Exports;
  private readonly memory: Uint8Array;
  private readonly input: Uint8Array;
  private readonly output: Uint8Array;
  private readonly globals: WebAssembly.Global[];

  /** `stale` fills the input behind each frame. */
  constructor(module: WebAssembly.Module, private readonly stale: number) {
    const { exports } = new WebAssembly.Instance(module, GUARD_IMPORTS);
    this.exports = exports as Exports;
    const { memory: { buffer }, __data_end: end, inputFrame, outputFrame } = this.exports;
    this.memory = new Uint8Array(buffer, 0, end.value as number);
    this.input = new Uint8Array(buffer, inputFrame(), INPUT_CAPACITY_BYTES);
    this.output = new Uint8Array(buffer, outputFrame(), OUTPUT_CAPACITY_BYTES);
    this.globals = Object.keys(exports).filter((name) => /^global\d/.test(name))
      .map((name) => exports[name] as WebAssembly.Global);
  }

  step(frame: Uint8Array): Uint8Array {
    this.input.fill(this.stale, frame.length).set(frame);
    if (this.exports.fuel) this.exports.fuel.value = FUEL;
    return this.output.subarray(0, this.exports.step());
  }

  get curves(): number[] {
    return CURVES.map((curve) => this.exports.inspectCurve(curve));
  }

  save(): ModuleState {
    return { memory: this.memory.slice(), globals: this.globals.map((global): unknown => global.value) };
  }

  restore({ memory, globals }: ModuleState): void {
    this.memory.set(memory);
    this.globals.forEach((global, index) => { global.value = globals[index]; });
  }
}

/** Kept in build/tests until the product's sources change, since compiling takes longer than a short run. */
async function modulesOf(product: string): Promise<[WebAssembly.Module, WebAssembly.Module]> {
  const [release, guarded, stamp] = ['release.wasm', 'guarded.wasm', 'stamp']
    .map((name) => `build/tests/fuzz/${product}-${name}`) as [string, string, string];
  const { sources } = JSON.parse(readFileSync(`build/stamps/${product}.json`, 'utf8')) as { sources: string[] };
  const hash = [`build/${product}.wasm`, 'tools/fuzz/guard.ts', ...sources]
    .reduce((sum, path) => sum.update(readFileSync(path)), createHash('sha256')).digest('hex');
  if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== hash) {
    const { compileGuarded, withExportedGlobals } = await import('./guard.js');
    const description = readProducts()[product];
    if (!description) throw new Error(`there is no product ${product}`);
    writeIfChanged(release, withExportedGlobals(readFileSync(`build/${product}.wasm`)));
    writeIfChanged(guarded, await compileGuarded(description));
    writeIfChanged(stamp, hash);
  }
  return [new WebAssembly.Module(readFileSync(release)), new WebAssembly.Module(readFileSync(guarded))];
}

export class Unit {
  /** Of a module that has never run. */
  readonly pristine: UnitState;

  private constructor(private readonly release: Instance, private readonly guarded: Instance) {
    this.pristine = this.save();
  }

  static async of(product: string): Promise<Unit> {
    const [release, guarded] = await modulesOf(product);
    return new Unit(new Instance(release, 0), new Instance(guarded, 0x5a));
  }

  /** The output frame, good until the next step. The two builds lie differently in memory, and must still agree. */
  step(frame: Uint8Array): Uint8Array {
    const checked = this.guarded.step(frame);
    const output = this.release.step(frame);
    if (Buffer.compare(checked, output) !== 0) throw new Error('the output depends on bytes outside frame and state');
    if (!isOutputIntact(OutputFrame.over(output))) throw new Error('the output frame is corrupt');
    return output;
  }

  get curves(): number[] {
    return this.guarded.curves;
  }

  save(): UnitState {
    return [this.release.save(), this.guarded.save()];
  }

  restore([release, guarded]: UnitState): void {
    this.release.restore(release);
    this.guarded.restore(guarded);
  }
}
