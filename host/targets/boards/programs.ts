// Runs the programs that build, emulate and write images.
import { execFile } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { InputError } from '../../base/errors.js';

const DEBIAN_PACKAGES: Readonly<Record<string, string>> = {
  'arm-none-eabi-gcc': 'gcc-arm-none-eabi libnewlib-arm-none-eabi',
  'qemu-system-arm': 'qemu-system-arm',
  wasm2c: 'wabt',
  stm32flash: 'stm32flash',
  'dfu-util': 'dfu-util',
};

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** A name is looked up on PATH; a path stands for itself. */
export function findProgram(name: string): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return (name.includes('/') ? [name] : folders.map((folder) => join(folder, name))).map((path) => resolve(path))
    .find(isExecutable);
}

export function requireProgram(name: string): string {
  const path = findProgram(name);
  if (path) return path;
  const packages = DEBIAN_PACKAGES[name];
  throw new InputError(`${name} is not on PATH${packages ? `; on Debian: apt install ${packages}` : ''}`);
}

/** Returns what the program printed on standard output. */
export function runProgram(name: string, args: readonly string[], folder?: string): Promise<string> {
  const path = requireProgram(name);
  return new Promise((done, reject) => {
    execFile(path, args, { cwd: folder, maxBuffer: 1 << 26 }, (cause, stdout, stderr) => {
      if (cause) reject(new InputError(`${name} failed:\n${stderr.trim() || cause.message}`, { cause }));
      else done(stdout);
    });
  });
}
