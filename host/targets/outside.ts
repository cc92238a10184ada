// Opens the targets that run outside this process. Loaded only when one is asked for.
import { crc32 } from 'node:zlib';
import { InputError } from '../base/errors.js';
import { plain } from '../base/text.js';
import type { BoardStatus } from '../generated/link.js';
import type { Target } from '../simulator/target.js';
import { BoardTarget } from './board.js';
import type { EngineName } from './boards/description.js';
import { Emulator } from './boards/emulator.js';
import { buildImage } from './boards/image.js';
import { readModule } from './boards/module.js';
import { requireProgram } from './boards/programs.js';
import { Board } from './link/board.js';
import { WasiTarget, findIwasm, wasiVariantOf } from './wasi.js';

const EMULATORS = new Map<string, EngineName>([['emulator', 'aot'], ['emulator:wamr', 'wamr']]);

/** The port of `serial:PORT`. */
export function portOf(name: string): string | undefined {
  return name.startsWith('serial:') ? name.slice('serial:'.length) : undefined;
}

export async function openSerialBoard(port: string): Promise<Board> {
  const { openSerialLine } = await import('./link/serial.js');
  return new Board(await openSerialLine(port));
}

async function openEmulatedBoard(engine: EngineName, module: string): Promise<Board> {
  requireProgram('qemu-system-arm');
  return new Board(Emulator.onPipe(await buildImage({ module, engine, isEmulated: true })).line);
}

/** A board on a port, or a fresh emulator with the module that `module` names. */
export async function openBoard(name: string, module: () => string): Promise<Board> {
  const [port, engine] = [portOf(name), EMULATORS.get(name)];
  if (engine) return openEmulatedBoard(engine, module());
  if (port === undefined) throw new InputError(`"${name}" is not a board; use serial:PORT, emulator or emulator:wamr`);
  return openSerialBoard(port);
}

export function noteOtherModule(board: Board, { moduleCrc }: BoardStatus, module: string): void {
  if (moduleCrc === crc32(readModule(module).bytes)) return;
  console.error(plain(`zbms: note: the board on ${board.line.name} runs another module than ${module}`));
}

async function openSerialTarget(port: string, module: string): Promise<Target> {
  // Before the port is open, so that a bad file leaves nothing to close.
  readModule(module);
  const target = await BoardTarget.open(await openSerialBoard(port));
  noteOtherModule(target.board, target.statusAtStart, module);
  return target;
}

/** Any target but `node`, for any module file with the firmware's exports. */
export async function openOutsideTarget(name: string, module: string): Promise<Target> {
  if (name === 'wamr') return new WasiTarget(findIwasm(), await wasiVariantOf(module));
  const engine = EMULATORS.get(name);
  if (engine) return BoardTarget.open(await openEmulatedBoard(engine, module));
  const port = portOf(name);
  if (port !== undefined) return openSerialTarget(port, module);
  throw new InputError(`unknown target "${name}"; use node, wamr, emulator, emulator:wamr or serial:PORT`);
}
