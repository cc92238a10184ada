// WAMR's need of RAM depends on the library and the module, so the build measures it on the emulator.
import { InputError } from '../../base/errors.js';
import { Failure } from '../../generated/link.js';
import { Board } from '../link/board.js';
import { Emulator } from './emulator.js';
import { buildImage, withinBudget, type Image, type ImageOptions } from './image.js';
import { findProgram } from './programs.js';

async function measureEngineRam(options: ImageOptions): Promise<number> {
  const image = await buildImage({ ...options, isEmulated: true });
  const board = new Board(Emulator.onPipe(image).line);
  const { failure, engineRamBytes } = await board.status().finally(() => board.close());
  if (failure !== Failure.Module) return engineRamBytes;
  throw new InputError(`${options.module}: this WAMR library cannot load it within ${image.board.name}'s RAM; ` +
    'docs/boards.md says what the library must have, and --engine aot needs far less');
}

/** The image for a real chip, with all that its engine needs counted against the RAM budget. */
export async function buildForChip(options: ImageOptions): Promise<Image> {
  const image = await buildImage(options);
  if (image.engine !== 'wamr') return image;
  if (!image.board.emulator || !findProgram('qemu-system-arm')) {
    console.error('zbms: note: without the emulator, the RAM that WAMR takes for this module is not checked');
    return image;
  }
  return withinBudget({ ...image, ramBytes: image.ramBytes + await measureEngineRam(options) });
}
