// Builds a board's image for a module and an engine, and holds it to the board's budgets.
import { existsSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { InputError } from '../../base/errors.js';
import { packagePath } from '../../files/paths.js';
import { cached, fingerprint, type Ingredient } from './cache.js';
import { engineOf, readBoard, spanOf, type BoardDescription, type EngineName } from './description.js';
import { enginePart, type EnginePart } from './engines.js';
import { descriptionHeader, descriptionSource, memoryMap } from './generate.js';
import { readModule, type FirmwareModule } from './module.js';
import { runProgram } from './programs.js';

export interface ImageOptions {
  /** Path of any module with the firmware's exports. */
  module: string;
  board?: string;
  engine?: EngineName;
  isEmulated?: boolean;
}

export interface Image {
  board: BoardDescription;
  engine: EngineName;
  elfPath: string;
  /** What to write to flash, the vector table last. The storage between the parts is left alone. */
  parts: { path: string; address: number }[];
  /** A vector table from which nothing starts. It stands in while the code is being replaced. */
  blank: { path: string; address: number };
  flashBytes: number;
  /** Static data and stack. WAMR's share is known only once it has run; see fit.ts. */
  ramBytes: number;
}

const WARNINGS = [
  '-Wall', '-Wextra', '-Wshadow', '-Wconversion', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Werror',
];
// Packets and frames are records laid over arrays of words, so strict aliasing must be off.
const COMPILE_FLAGS = [
  '-std=gnu11', '-O2', '-fno-strict-aliasing', '-ffunction-sections', '-fdata-sections', ...WARNINGS,
];
/** The stack pointer and the first three exceptions. */
const BLANK_BYTES = 16;
const LINK_FLAGS = ['-nostartfiles', '--specs=nosys.specs', '-Wl,--gc-sections,--defsym=end=0,-Map=image.map'];

const filesIn = (folder: string, pattern: RegExp): string[] =>
  readdirSync(folder).filter((name) => pattern.test(name)).sort().map((name) => join(folder, name));
const textIn = (folder: string, pattern = /\.[ch]$/): string[] =>
  filesIn(folder, pattern).map((path) => readFileSync(path, 'utf8'));

/** The portable C that every image holds. */
export const commonSources = (): string[] => filesIn(packagePath('boards/common'), /(?<!^flash_ram)\.c$/);
export const includeFlags = (): string[] => ['common', 'generated'].map((name) => `-I${packagePath(`boards/${name}`)}`);

class Toolchain {
  private constructor(private readonly board: BoardDescription, readonly ingredients: Ingredient[]) {}

  static async of(board: BoardDescription): Promise<Toolchain> {
    if (!existsSync(packagePath('boards/generated'))) {
      throw new InputError('boards/generated is missing; run "npm run build"');
    }
    const version = await runProgram(`${board.compiler.prefix}gcc`, ['--version']);
    const headers = ['common', 'generated'].flatMap((name) => textIn(packagePath(`boards/${name}`), /\.h$/));
    return new Toolchain(board, [version, ...board.compiler.flags, ...COMPILE_FLAGS, ...LINK_FLAGS, ...headers]);
  }

  run(tool: string, args: string[], folder: string): Promise<string> {
    return runProgram(`${this.board.compiler.prefix}${tool}`, args, folder);
  }

  gcc(args: string[], folder: string): Promise<string> {
    return this.run('gcc', [...this.board.compiler.flags, ...COMPILE_FLAGS, '-I.', ...includeFlags(), ...args], folder);
  }

  async compileToObject(args: string[], folder: string): Promise<void> {
    await this.gcc([...args, '-r', '-nostdlib', '-o', 'part.o'], folder);
  }
}

/** Everything that does not depend on the module. */
function compileShell(tools: Toolchain, board: BoardDescription, isEmulated: boolean): Promise<string> {
  const variant = isEmulated ? board.emulator?.sources : board.chip_sources;
  if (!variant) throw new InputError(`the board ${board.name} has no emulator`);
  const sources = [...commonSources(), ...[...board.sources, ...variant].map((name) => join(board.folder, name))];
  const missing = [...sources, join(board.folder, board.linker_script)].find((path) => !existsSync(path));
  if (missing) throw new InputError(`${missing} is missing, though board.yaml names it`);
  const header = descriptionHeader(board, isEmulated);
  const texts = [header, ...sources.map((path) => readFileSync(path)), ...textIn(board.folder, /\.h$/)];
  return cached('shell', [...tools.ingredients, ...texts], (folder) => {
    writeFileSync(join(folder, 'description.h'), header);
    return tools.compileToObject(sources, folder);
  });
}

function compileEngine(tools: Toolchain, part: EnginePart, module: FirmwareModule): Promise<string> {
  const engines = packagePath('boards/engines');
  const ingredients = [...tools.ingredients, ...textIn(engines), ...part.flags, ...part.ingredients, module.bytes];
  return cached('engine', ingredients, async (folder) => {
    const generated = await part.prepare(folder);
    const sources = part.sources.map((name) => join(engines, name));
    await tools.compileToObject([...part.flags, ...sources, ...generated], folder);
  });
}

async function link(tools: Toolchain, files: Record<string, string>, inputs: string[], folder: string): Promise<void> {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  await tools.gcc([...LINK_FLAGS, '-L.', '-Timage.ld', 'description.c', ...inputs, '-lm', '-o', 'image.elf'], folder);
  await tools.run('objcopy', ['-O', 'binary', '--only-section=.boot', 'image.elf', 'boot.bin'], folder);
  await tools.run('objcopy', ['-O', 'binary', '--remove-section=.boot', 'image.elf', 'code.bin'], folder);
  writeFileSync(join(folder, 'sizes.txt'), await tools.run('size', ['image.elf'], folder));
}

export function withinBudget(image: Image): Image {
  const { board, engine, flashBytes, ramBytes } = image;
  const { flash_kib, ram_kib } = engineOf(board, engine).budget;
  for (const [what, bytes, kib] of [['flash', flashBytes, flash_kib], ['RAM', ramBytes, ram_kib]] as const) {
    if (bytes <= kib * 1024) continue;
    const budget = `${board.name}'s budget of ${kib} KiB`;
    throw new InputError(`the ${engine} image needs ${bytes} bytes of ${what}, over ${budget}`);
  }
  return image;
}

function describeImage(board: BoardDescription, engine: EngineName, folder: string): Image {
  const { code } = engineOf(board, engine);
  const bootAddress = spanOf(board, board.flash.boot).address;
  const blank = { path: join(folder, 'blank.bin'), address: bootAddress };
  const parts = [
    { path: join(folder, 'code.bin'), address: spanOf(board, code).address },
    { path: join(folder, 'boot.bin'), address: bootAddress },
  ];
  const [, data = 0, bss = 0] = readFileSync(join(folder, 'sizes.txt'), 'utf8').match(/\d+/g)?.map(Number) ?? [];
  const flashBytes = parts.reduce((sum, { path }) => sum + statSync(path).size, 0);
  const elfPath = join(folder, 'image.elf');
  return withinBudget({ board, engine, elfPath, parts, blank, flashBytes, ramBytes: data + bss });
}

/** Takes from the cache whatever has not changed. */
export async function buildImage(options: ImageOptions): Promise<Image> {
  const { engine = 'aot', isEmulated = false } = options;
  const board = readBoard(options.board);
  const layout = engineOf(board, engine);
  const module = readModule(options.module);
  const part = enginePart(engine, module);
  const tools = await Toolchain.of(board);
  const folders = await Promise.all([compileShell(tools, board, isEmulated), compileEngine(tools, part, module)]);
  // The folders' names end in the hash of their content, which is the same on every machine.
  const imageId = crc32(fingerprint(folders.map((folder) => folder.slice(-20))));
  const files = {
    'description.c': descriptionSource(board, layout, { imageId, moduleCrc: crc32(module.bytes) }),
    'blank.bin': '\0'.repeat(BLANK_BYTES),
    'memory.ld': memoryMap(board, layout, isEmulated),
    'image.ld': readFileSync(join(board.folder, board.linker_script), 'utf8'),
  };
  const inputs = [...folders.map((folder) => join(folder, 'part.o')), ...part.libraries];
  const ingredients = [...inputs, ...Object.values(files)];
  const folder = await cached('image', ingredients, (draft) => link(tools, files, inputs, draft));
  return describeImage(board, engine, folder);
}
