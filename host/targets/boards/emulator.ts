// Runs a board's image under QEMU. boards/stm32f405/emulator.c is the other side of the two files made here.
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../base/errors.js';
import type { Line } from '../link/link.js';
import { pinOf, spanOf } from './description.js';
import type { Image } from './image.js';
import { requireProgram } from './programs.js';

export interface EmulatorOptions {
  /** Holds flash.bin, and so keeps the board's storage from one start to the next. Left out, nothing is kept. */
  folder?: string;
  /** Input pins that are high at start-up; see `setHighPins`. */
  highPins?: readonly string[];
  /** On ports: the board's time runs only for 100 ms after each byte that it gets, and so waits for a slow host. */
  isPaced?: boolean;
  qemuArguments?: readonly string[];
}

/** Pseudo-terminals that stand for the board's serial lines. */
export interface EmulatedPorts { link: string; reader: string; display: string }

const PORT_COUNT = 8;
// Nothing is lost in a pipe; this only ends the wait for an image that hangs.
const PIPE_PATIENCE_MS = 30_000;

export class Emulator {
  readonly folder: string;
  /** Resolves with the cause once QEMU has ended. */
  readonly ended: Promise<string>;
  private readonly qemu: ChildProcessWithoutNullStreams;

  private constructor(image: Image, options: EmulatorOptions, link: 'pipe' | 'usart' | 'paced') {
    const program = requireProgram('qemu-system-arm');
    this.folder = options.folder ?? mkdtempSync(join(tmpdir(), 'zbms-emulator-'));
    this.prepareFiles(image, options);
    const serial = link === 'pipe' ? [] : ['-serial', 'pty', '-serial', 'pty', '-serial', 'pty'];
    this.qemu = spawn(program, [
      '-machine', image.board.emulator?.machine ?? '', '-nodefaults', '-display', 'none', '-kernel', image.elfPath,
      '-icount', 'shift=3', '-semihosting-config', `enable=on,target=native,arg=${link}`,
      ...serial, ...(options.qemuArguments ?? []),
    ], { cwd: this.folder });
    const cleanUp = (): void => {
      this.qemu.kill('SIGKILL');
      if (options.folder === undefined) rmSync(this.folder, { recursive: true, force: true });
    };
    process.once('exit', cleanUp);
    let complaint = '';
    this.qemu.stderr.on('data', (text: Buffer) => { complaint ||= `: ${text.toString().split('\n')[0]}`; });
    // A write to an emulator that has ended fails; `ended` reports that.
    this.qemu.stdin.on('error', () => undefined);
    this.qemu.on('error', (error) => { complaint = `: ${error.message}`; });
    this.ended = new Promise((resolve) => this.qemu.on('close', () => {
      process.off('exit', cleanUp);
      cleanUp();
      resolve(`the emulator stopped${complaint}`);
    }));
  }

  /** The quick way: the link is QEMU's standard input and output, and time stands still between requests. */
  static onPipe(image: Image, options: EmulatorOptions = {}): { emulator: Emulator; line: Line } {
    const emulator = new Emulator(image, options, 'pipe');
    const { stdin, stdout } = emulator.qemu;
    const line: Line = {
      name: 'emulator',
      patienceMs: PIPE_PATIENCE_MS,
      write: (bytes) => stdin.write(bytes),
      listen(onBytes, onEnd) {
        stdout.on('data', onBytes);
        void emulator.ended.then(onEnd);
      },
      close: () => emulator.stop(),
    };
    return { emulator, line };
  }

  /** Like a real board: its USARTs are serial ports, and its time runs. */
  static onPorts(image: Image, options: EmulatorOptions = {}): Promise<{ emulator: Emulator; ports: EmulatedPorts }> {
    const emulator = new Emulator(image, options, options.isPaced ? 'paced' : 'usart');
    return new Promise((resolve, reject) => {
      let printed = '';
      emulator.qemu.stdout.on('data', (text: Buffer) => {
        printed += text.toString();
        const [link, reader, display] = [...printed.matchAll(/redirected to (\S+) /g)].map(([, path]) => path);
        if (link && reader && display) resolve({ emulator, ports: { link, reader, display } });
      });
      void emulator.ended.then((cause) => reject(new InputError(cause)));
    });
  }

  /** Names as in board.yaml; all other input pins are low. On ports, the board looks about once a millisecond. */
  setHighPins(names: readonly string[]): void {
    const ports = new Uint16Array(PORT_COUNT);
    for (const { port, number } of names.map(pinOf)) ports[port] = (ports[port] ?? 0) | (1 << number);
    const path = join(this.folder, 'pins.bin');
    // In place, so that the board never reads an empty file.
    writeFileSync(path, ports, { flag: existsSync(path) ? 'r+' : 'w' });
  }

  /** As abrupt as a power cut. */
  async stop(): Promise<void> {
    this.qemu.kill('SIGKILL');
    await this.ended;
  }

  private prepareFiles({ board }: Image, options: EmulatorOptions): void {
    const flashPath = join(this.folder, 'flash.bin');
    const { sizeBytes } = spanOf(board, [...board.flash.sectors_kib.keys()]);
    try {
      mkdirSync(this.folder, { recursive: true });
      if (!existsSync(flashPath)) writeFileSync(flashPath, Buffer.alloc(sizeBytes, 0xff));
      this.setHighPins(options.highPins ?? []);
    } catch (cause) {
      throw new InputError(`${this.folder}: cannot be written: ${(cause as Error).message}`, { cause });
    }
  }
}
