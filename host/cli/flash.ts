// `zbms flash`: lists ports, shows a board's status, loads a configuration or a module, or writes a whole image.
import { InputError } from '../base/errors.js';
import { formatTable, plain } from '../base/text.js';
import { Content, Engine, Failure, Refusal, type BoardStatus } from '../generated/link.js';
import { loadVehicle } from '../input/load.js';
import type { SystemName } from '../railway/additions.js';
import { systemFor, systemNamed } from '../systems/index.js';
import { bootLoaderCommands, bootLoaderProgram, runBootLoader } from '../targets/boards/boot-loader.js';
import { buildForChip } from '../targets/boards/fit.js';
import { readModule } from '../targets/boards/module.js';
import { requireProgram } from '../targets/boards/programs.js';
import type { Board } from '../targets/link/board.js';
import { RefusedError } from '../targets/link/link.js';
import { describeStatus } from '../targets/link/status.js';
import { modulePath } from '../targets/node.js';
import { noteOtherModule, openBoard, openSerialBoard, portOf } from '../targets/outside.js';
import { imageOptions, type ImageFlags } from './board.js';
import { showProgress } from './progress.js';
import { jsonLine } from './terminal.js';

interface Flags extends ImageFlags {
  on?: string;
  list?: boolean;
  vehicle?: string;
  system: SystemName;
  setClock?: boolean;
  image?: boolean;
  json?: boolean;
}

interface Load {
  content: number;
  what: string;
  file: string;
  bytes: Uint8Array;
  /** Of a configuration: its cycle, and the firmware that it is made for. */
  cycleMs?: number;
  product?: string;
}

async function listPorts({ json }: Flags): Promise<void> {
  const { listSerialPorts } = await import('../targets/link/serial.js');
  const ports = await listSerialPorts();
  const rows = ports.map(({ path, manufacturer, usb_id }) => [`serial:${path}`, manufacturer, usb_id]);
  if (json) console.log(jsonLine({ ports }));
  else console.log(rows.length === 0 ? 'no serial ports found' : formatTable(['--on', 'maker', 'USB id'], rows));
}

async function writeImage(on: string, flags: Flags): Promise<void> {
  if (flags.vehicle !== undefined || flags.setClock) {
    throw new InputError('--image talks to the boot loader; give --vehicle or --set-clock alone, after a reset');
  }
  const port = portOf(on);
  if (port === undefined && on !== 'usb') throw new InputError('--image needs --on serial:PORT or --on usb');
  // For a clear message if the port is missing or busy.
  if (port !== undefined) await (await openSerialBoard(port)).close();
  requireProgram(bootLoaderProgram(port));
  const image = await buildForChip(imageOptions(flags));
  runBootLoader(bootLoaderCommands(image, port));
  const advice = `wrote ${image.flashBytes} bytes; reset the board with BOOT0 low`;
  console.log(flags.json ? jsonLine({ flash_bytes: image.flashBytes }) : advice);
}

/** The module comes first, so that it is the one that judges the configuration. */
function readLoads({ module, vehicle: vehicleFile, system }: Flags): Load[] {
  const loads: Load[] = [];
  if (module !== undefined) {
    loads.push({ content: Content.Module, what: 'module', file: module, bytes: readModule(module).bytes });
  }
  if (vehicleFile === undefined) return loads;
  const vehicle = loadVehicle(vehicleFile);
  const firmware = systemFor({ system, vehicle, events: [] });
  return [...loads, {
    content: Content.Configuration, what: 'configuration', file: vehicleFile, bytes: firmware.configuration(vehicle),
    cycleMs: vehicle.cycle_ms, product: firmware.product,
  }];
}

function refuseShortCycle({ file, cycleMs }: Load, status: BoardStatus): void {
  const shortestMs = status.shortestCycleUs / 1000;
  if (cycleMs === undefined || cycleMs >= shortestMs) return;
  const engine = status.engine === Engine.Wamr ? 'WAMR' : 'the ahead-of-time engine';
  throw new InputError(`${file}: cycle_ms is ${cycleMs}, but this board needs at least ${shortestMs} with ${engine}`);
}

function whyUnusable({ product }: Load, failure: number): string {
  if (product === undefined) return 'it traps at power-on or does not fit into the board\'s RAM';
  if (failure === Failure.Module) return 'the board has no working module to try it with';
  return `it is made for this release's ${product}.wasm, so check --system and what the board runs`;
}

async function load(board: Board, each: Load): Promise<void> {
  const { content, what, file, bytes } = each;
  try {
    await board.load(content, bytes, showProgress(what));
  } catch (cause) {
    if (!(cause instanceof RefusedError)) throw cause;
    const advice = cause.refusal === Refusal.Unusable ? `; ${whyUnusable(each, cause.failure)}` : '';
    throw new InputError(`${cause.message}${advice}\nThe board keeps its old ${what}.`, { cause });
  }
  console.error(plain(`${what}: verified; the board now uses ${file}`));
}

async function serveBoard(on: string, flags: Flags): Promise<void> {
  const loads = readLoads(flags);
  const board = await openBoard(on, () => modulePath(loads.at(-1)?.product ?? systemNamed(flags.system).product));
  try {
    const before = await board.status();
    for (const each of loads) refuseShortCycle(each, before);
    for (const each of loads) await load(board, each);
    if (flags.setClock) await board.setClock(Math.round(Date.now() / 1000));
    const after = await board.status();
    // A module without the radio, for one, accepts a configuration with it and leaves it unused.
    const product = flags.module === undefined ? loads.at(-1)?.product : undefined;
    if (product !== undefined) noteOtherModule(board, after, modulePath(product));
    const status = describeStatus(after);
    const lines = Object.entries(status)
      .map(([key, value]) => plain(`${key.padEnd(18)} ${String(value ?? '') || 'none'}`));
    console.log(flags.json ? jsonLine(status) : lines.join('\n'));
  } finally {
    await board.close();
  }
}

export async function flash(flags: Flags): Promise<number> {
  const hasWork = flags.vehicle !== undefined || flags.module !== undefined || flags.image || flags.setClock;
  if (hasWork && flags.list) throw new InputError('--list only lists the ports; leave it out to load a board');
  if (hasWork && flags.on === undefined) {
    throw new InputError('name the board with --on serial:PORT; --list shows the ports');
  }
  if (flags.list || flags.on === undefined) await listPorts(flags);
  else if (flags.image) await writeImage(flags.on, flags);
  else await serveBoard(flags.on, flags);
  return 0;
}
