// Reads a board's board.yaml. See docs/boards.md.
import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../base/errors.js';
import { packagePath } from '../../files/paths.js';
import {
  CONTACT_WORDS, JURIDICAL_WORDS, KEY_WORDS, LAMP_WORDS, OUTPUT_WORDS, SOUND_WORDS,
} from '../../generated/frames.js';
import { readDocument } from '../../input/load.js';
import { checked } from '../../input/model.js';

const DEFAULT_BOARD = 'stm32f405';
export type EngineName = 'aot' | 'wamr';

/** The groups of pins that stand for bits of a frame, each with the names of its bits. */
export const SIGNAL_WORDS = {
  contacts: CONTACT_WORDS,
  keys_a: KEY_WORDS,
  keys_b: KEY_WORDS,
  outputs: OUTPUT_WORDS,
  lamps: LAMP_WORDS,
  sounds: SOUND_WORDS,
  juridical: JURIDICAL_WORDS,
} as const;
export const SIGNAL_GROUPS = Object.keys(SIGNAL_WORDS) as (keyof typeof SIGNAL_WORDS)[];

const count = z.int().positive();
const address = z.int().min(0).max(2 ** 32 - 1);
const sector = z.int().min(0);
const sectorPair = z.tuple([sector, sector]);
const sectorRun = z.array(sector).min(1)
  .refine((run) => run.every((number, index) => number === (run[0] ?? 0) + index), 'the sectors must adjoin');
const pin = z.string().regex(/^P[A-H](\d|1[0-5])$/, 'must be a pin from PA0 to PH15');
const pinPair = z.tuple([pin, pin]);
const signals = (words: Readonly<Record<number, string>>): z.ZodType<Partial<Record<string, string>>> =>
  z.strictObject(Object.fromEntries(Object.values(words).map((word) => [word, pin.optional()])));
const ram = z.strictObject({ address, kib: count });

const engine = z.strictObject({
  code: sectorRun,
  module: sectorPair.optional(),
  log: sectorRun.min(2),
  budget: z.strictObject({ flash_kib: count, ram_kib: count }),
  shortest_cycle_ms: z.int().min(10).max(100),
});

const schema = z.strictObject({
  format_version: z.literal(1),
  compiler: z.strictObject({ prefix: z.string(), flags: z.array(z.string()) }),
  sources: z.array(z.string()),
  chip_sources: z.array(z.string()),
  linker_script: z.string(),
  constants: z.record(z.string().regex(/^[A-Z][A-Z0-9_]*$/), z.int().min(0)),
  flash: z.strictObject({
    address, sectors_kib: z.array(count), boot: sectorRun, configuration: sectorPair, state: sectorPair,
  }),
  ram: z.array(ram).min(1).max(2),
  stack_kib: count,
  engines: z.strictObject({ aot: engine.optional(), wamr: engine.optional() }),
  emulator: z.strictObject({ machine: z.string(), sources: z.array(z.string()), ram_addresses: z.array(address) })
    .optional(),
  boot_loader: z.strictObject({ usb_id: z.string().regex(/^[0-9a-f]{4}:[0-9a-f]{4}$/) }).optional(),
  pins: z.strictObject({
    bench_strap: pin,
    serial: z.record(z.string().regex(/^[a-z][a-z0-9_]*$/), pin),
    wheels: z.array(pinPair).length(2),
    magnets: z.array(pinPair).length(6),
    contacts: signals(CONTACT_WORDS),
    keys_a: signals(KEY_WORDS),
    keys_b: signals(KEY_WORDS),
    outputs: signals(OUTPUT_WORDS),
    lamps: signals(LAMP_WORDS),
    sounds: signals(SOUND_WORDS),
    juridical: signals(JURIDICAL_WORDS),
  }),
});

type BoardFile = z.infer<typeof schema>;
export type EngineDescription = z.infer<typeof engine>;
export type BoardDescription = BoardFile & { name: string; folder: string };

const repeated = <T>(values: T[]): T | undefined => values.find((value, index) => values.indexOf(value) !== index);

export function pinOf(name: string): { port: number; number: number } {
  return { port: name.charCodeAt(1) - 'A'.charCodeAt(0), number: Number(name.slice(2)) };
}

function findPinFault({ pins }: BoardFile): string | undefined {
  const named = [pins.serial, ...SIGNAL_GROUPS.map((group) => pins[group])].flatMap((group) => Object.values(group));
  const twice = repeated([pins.bench_strap, ...pins.wheels.flat(), ...pins.magnets.flat(), ...named]);
  if (twice) return `pins: ${twice} is used twice`;
  // Pins of one number share an interrupt line, whatever their port.
  const watched = [...pins.wheels.map(([trackA]) => trackA), ...pins.magnets.flat()];
  const line = repeated(watched.map((name) => pinOf(name).number));
  if (line !== undefined) return `pins: two wheel or magnet pins have the number ${line}, and would share an interrupt`;
  return pins.outputs['emergency-released'] ? undefined : 'pins.outputs: emergency-released needs a pin';
}

function findSectorFault({ flash, engines }: BoardFile): string | undefined {
  for (const [name, { code, module, log }] of Object.entries(engines)) {
    const used = [...flash.boot, ...flash.configuration, ...flash.state, ...code, ...(module ?? []), ...log];
    const missing = used.find((number) => number >= flash.sectors_kib.length);
    if (missing !== undefined) return `engines.${name}: the flash has no sector ${missing}`;
    if (repeated(used) !== undefined) return `engines.${name}: sector ${repeated(used)} is used twice`;
    if (new Set(log.map((number) => flash.sectors_kib[number])).size > 1) return `engines.${name}.log: sizes differ`;
    if ((name === 'wamr') !== (module !== undefined)) return `engines.${name}: wamr, and only wamr, has module sectors`;
  }
  return undefined;
}

function parseBoard(path: string): BoardFile {
  const board = checked(readDocument(path), schema);
  const fault = findPinFault(board) ?? findSectorFault(board);
  if (fault) throw new InputError(`${path}: ${fault}`);
  return board;
}

/** `board` is the name of a folder under boards/, or the path of a folder elsewhere. */
export function readBoard(board: string = DEFAULT_BOARD): BoardDescription {
  const folder = [...(/^[\w-]+$/.test(board) ? [packagePath(`boards/${board}`)] : []), resolve(board)]
    .find((candidate) => existsSync(join(candidate, 'board.yaml')));
  if (!folder) throw new InputError(`unknown board "${board}"; name ${DEFAULT_BOARD} or a folder with a board.yaml`);
  return { ...parseBoard(join(folder, 'board.yaml')), name: basename(folder), folder };
}

export function engineOf(board: BoardDescription, name: EngineName): EngineDescription {
  const description = board.engines[name];
  if (!description) throw new InputError(`the board ${board.name} has no engine "${name}"`);
  return description;
}

export const addressText = (value: number): string => `0x${value.toString(16).padStart(8, '0')}`;

export interface FlashSpan { address: number; sizeBytes: number }

/** Where adjoining sectors lie. */
export function spanOf({ flash }: BoardDescription, sectors: readonly number[]): FlashSpan {
  const bytesOf = (sizesKib: number[]): number => 1024 * sizesKib.reduce((sum, kib) => sum + kib, 0);
  const first = sectors[0] ?? 0;
  return {
    address: flash.address + bytesOf(flash.sectors_kib.slice(0, first)),
    sizeBytes: bytesOf(flash.sectors_kib.slice(first, first + sectors.length)),
  };
}
