// Writes a whole image through the boot loader in the chip's ROM, with stm32flash or dfu-util.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { InputError } from '../../base/errors.js';
import { addressText } from './description.js';
import type { Image } from './image.js';
import { requireProgram } from './programs.js';

export interface BootLoaderCommand { program: string; args: string[] }

export const bootLoaderProgram = (port: string | undefined): string => (port === undefined ? 'dfu-util' : 'stm32flash');

/**
 * Each command erases only the sectors of its part, so the configuration, the state and the log stay. The old vector
 * table goes first: after a cut it would otherwise lead into the middle of the new code.
 */
export function bootLoaderCommands(image: Image, port: string | undefined): BootLoaderCommand[] {
  const usbId = image.board.boot_loader?.usb_id;
  if (!usbId) throw new InputError(`the board ${image.board.name} names no boot loader`);
  const program = bootLoaderProgram(port);
  return [image.blank, ...image.parts].map(({ path, address }) => {
    const start = addressText(address);
    if (port === undefined) return { program, args: ['-d', usbId, '-a', '0', '-s', start, '-D', path] };
    const range = `${start}:${statSync(path).size}`;
    return { program, args: ['-b', '115200', '-w', path, '-v', '-S', range, port] };
  });
}

/** The programs show their own progress, on standard error. */
export function runBootLoader(commands: readonly BootLoaderCommand[]): void {
  for (const { program, args } of commands) {
    const { status } = spawnSync(requireProgram(program), args, { stdio: ['ignore', process.stderr, process.stderr] });
    if (status === 0) continue;
    throw new InputError(`${program} could not write the image; reset the board with BOOT0 high and try again`);
  }
}
