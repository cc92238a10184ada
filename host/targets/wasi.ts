// Runs a module's WASI variant under iwasm, with the frames on its standard input and output.
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../base/errors.js';
import { packagePath } from '../files/paths.js';
import {
  FRAME_VERSION, INPUT_CAPACITY_BYTES, InputFlag, InputFrame, OUTPUT_CAPACITY_BYTES, OutputFrame,
} from '../generated/frames.js';
import { UnitFailure, type Target } from '../simulator/target.js';
import { cached } from './boards/cache.js';
import { readModule } from './boards/module.js';
import { findProgram } from './boards/programs.js';
import { framedInput } from './remote.js';

const STEP_PATIENCE_MS = 20_000;
const COMPLAINT_BYTES = 400;

export function findIwasm(): string {
  const named = process.env.IWASM;
  const path = findProgram(named || 'iwasm');
  if (path) return path;
  if (named) throw new InputError(`IWASM=${named} is not a program`);
  throw new InputError('the target wamr needs iwasm on PATH, or its path in IWASM');
}

/** The build's own variant if it lies beside the module and is no older; else one made now. */
export async function wasiVariantOf(modulePath: string): Promise<string> {
  const module = readModule(modulePath);
  const beside = modulePath.replace(/(\.wasm)?$/, '.wasi.wasm');
  if ((statSync(beside, { throwIfNoEntry: false })?.mtimeMs ?? -1) >= statSync(modulePath).mtimeMs) return beside;
  const entry = readFileSync(packagePath('boards/wasi/entry.wat'));
  const folder = await cached('wasi', [module.bytes, entry], async (draft) => {
    const { addWasiEntry } = await import('./boards/wasi.js');
    writeFileSync(join(draft, 'module.wasm'), addWasiEntry(module));
  });
  return join(folder, 'module.wasm');
}

/** One process, which is one instance of the module: a trap ends it. */
class Runtime {
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly closed: Promise<void>;
  private received = Buffer.alloc(0);
  private complaint = '';
  private settle: ((outcome: Buffer | UnitFailure) => void) | undefined;
  failure: UnitFailure | undefined;

  constructor(program: string, modulePath: string) {
    this.child = spawn(program, [modulePath]);
    this.child.stdout.on('data', (bytes: Buffer) => this.receive(bytes));
    this.child.stderr.on('data', (text: Buffer) => {
      this.complaint = (this.complaint + text.toString()).slice(-COMPLAINT_BYTES);
    });
    // A write to a runtime that has ended fails; its end is reported below.
    this.child.stdin.on('error', () => undefined);
    this.child.on('error', (error) => { this.complaint = error.message; });
    this.closed = new Promise((resolve) => this.child.on('close', () => {
      // iwasm prints its errors on standard output.
      const said = (this.received.toString('utf8', 0, COMPLAINT_BYTES) + this.complaint).trim();
      this.failure = new UnitFailure(`the WebAssembly runtime stopped${said ? `: ${said}` : ''}`);
      this.settle?.(this.failure);
      resolve();
    }));
  }

  exchange(frame: Uint8Array): Promise<Buffer> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.complaint = `no output frame within ${STEP_PATIENCE_MS / 1000} s`;
        void this.stop();
      }, STEP_PATIENCE_MS);
      this.settle = (outcome) => {
        clearTimeout(timer);
        this.settle = undefined;
        if (outcome instanceof UnitFailure) reject(outcome);
        else resolve(outcome);
      };
      this.child.stdin.write(Uint8Array.from(frame));
    });
  }

  stop(): Promise<void> {
    this.child.kill('SIGKILL');
    return this.closed;
  }

  private receive(bytes: Buffer): void {
    this.received = Buffer.concat([this.received, bytes], Math.min(this.received.length + bytes.length, 1 << 16));
    if (this.received.length < OutputFrame.BYTES) return;
    const { version, lengthBytes } = OutputFrame.over(this.received);
    if (version !== FRAME_VERSION || lengthBytes > Math.min(this.received.length, OUTPUT_CAPACITY_BYTES)) return;
    const frame = this.received.subarray(0, lengthBytes);
    this.received = this.received.subarray(lengthBytes);
    this.settle?.(frame);
  }
}

export class WasiTarget implements Target {
  readonly input = new Uint8Array(INPUT_CAPACITY_BYTES);
  readonly output = new Uint8Array(OUTPUT_CAPACITY_BYTES);
  private runtime: Runtime;

  /** `program` is called like iwasm: with the path of a WASI module. */
  constructor(private readonly program: string, private readonly wasiPath: string) {
    this.runtime = new Runtime(program, wasiPath);
  }

  async step(): Promise<void> {
    const isPowerOn = (InputFrame.over(this.input).flags & InputFlag.PowerOn) !== 0;
    if (this.runtime.failure && isPowerOn) this.runtime = new Runtime(this.program, this.wasiPath);
    this.output.set(await this.runtime.exchange(framedInput(this.input)));
  }

  close(): Promise<void> {
    return this.runtime.stop();
  }
}
