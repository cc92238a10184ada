// `zbms board build` and `zbms board emulate`.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../base/errors.js';
import { plain } from '../base/text.js';
import { writeResultFile } from '../files/results.js';
import { addressText, engineOf, type EngineName } from '../targets/boards/description.js';
import { Emulator } from '../targets/boards/emulator.js';
import { buildForChip } from '../targets/boards/fit.js';
import { buildImage, type Image, type ImageOptions } from '../targets/boards/image.js';
import { requireProgram } from '../targets/boards/programs.js';
import { modulePath } from '../targets/node.js';
import { jsonLine } from './terminal.js';

export interface ImageFlags { product: string; module?: string; engine: EngineName; board: string }

export function imageOptions({ product, module, engine, board }: ImageFlags): ImageOptions {
  return { module: module ?? modulePath(product), engine, board };
}

function copyImage(image: Image, folder: string): Image {
  const copy = (path: string): string => {
    writeResultFile(join(folder, basename(path)), readFileSync(path));
    return join(folder, basename(path));
  };
  const parts = image.parts.map((part) => ({ ...part, path: copy(part.path) }));
  return { ...image, elfPath: copy(image.elfPath), parts };
}

export async function build(flags: ImageFlags & { out?: string; json?: boolean }): Promise<number> {
  const built = await buildForChip(imageOptions(flags));
  const { board, engine, elfPath, parts, flashBytes, ramBytes } = flags.out ? copyImage(built, flags.out) : built;
  const { budget } = engineOf(board, engine);
  if (flags.json) {
    const sizes = { flash_bytes: flashBytes, ram_bytes: ramBytes };
    console.log(jsonLine({ board: board.name, engine, elf: elfPath, parts, ...sizes }));
    return 0;
  }
  console.log([
    `${board.name}, engine ${engine}`,
    `flash  ${flashBytes} of ${budget.flash_kib * 1024} bytes`,
    `RAM    ${ramBytes} of ${budget.ram_kib * 1024} bytes`,
    elfPath,
    ...parts.map(({ path, address }) => `${path} at ${addressText(address)}`),
  ].map(plain).join('\n'));
  return 0;
}

export async function emulate(flags: ImageFlags & { keep?: string; live?: boolean }): Promise<number> {
  requireProgram('qemu-system-arm');
  const image = await buildImage({ ...imageOptions(flags), isEmulated: true });
  const highPins = flags.live ? [image.board.pins.bench_strap] : [];
  const { emulator, ports } = await Emulator.onPorts(image, { folder: flags.keep, highPins });
  const interrupted = new Promise<undefined>((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => resolve(undefined));
  });
  console.log(`link     serial:${ports.link}\nreader   ${ports.reader}\ndisplay  ${ports.display}`);
  const cause = await Promise.race([interrupted, emulator.ended]);
  await emulator.stop();
  if (cause) throw new InputError(cause);
  return 0;
}
