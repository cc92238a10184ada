// A board's description as C and as a linker's memory map.
import {
  SIGNAL_GROUPS, SIGNAL_WORDS, pinOf, spanOf, type BoardDescription, type EngineDescription,
} from './description.js';

const hex = (value: number): string => `0x${value.toString(16)}`;
const braces = (values: readonly (string | number)[]): string => `{${values.join(', ')}}`;
const pinText = (name: string): string => braces(Object.values(pinOf(name)));

/** description.h, for the board's own sources. */
export function descriptionHeader(board: BoardDescription, isEmulated: boolean): string {
  const sectorAddresses = board.flash.sectors_kib.map((_, sector) => hex(spanOf(board, [sector]).address));
  return [
    '#pragma once',
    `#define BOARD_IS_EMULATED ${Number(isEmulated)}`,
    `#define FLASH_ADDRESS ${hex(board.flash.address)}u`,
    `#define FLASH_SECTOR_ADDRESSES ${braces(sectorAddresses)}`,
    ...Object.entries(board.constants).map(([name, value]) => `#define ${name} ${value}u`),
    ...Object.entries(board.pins.serial)
      .map(([name, pin]) => `#define PIN_${name.toUpperCase()} ((Pin)${pinText(pin)})`),
    '',
  ].join('\n');
}

function signalGroup(pins: Partial<Record<string, string>>, words: Readonly<Record<number, string>>): string {
  const signals = Object.entries(words)
    .flatMap(([bit, word]) => (pins[word] ? [braces([pinText(pins[word]), bit])] : []));
  return signals.length === 0 ? '{0, 0}' : braces([`(const Signal[])${braces(signals)}`, signals.length]);
}

export interface ImageIdentity { imageId: number; moduleCrc: number }

/** description.c: the `Board` of boards/common/board.h. */
export function descriptionSource(board: BoardDescription, engine: EngineDescription, identity: ImageIdentity): string {
  const { flash, pins } = board;
  const sector = (number: number): string => braces(Object.values(spanOf(board, [number])).map(hex));
  const firstLogSector = spanOf(board, engine.log.slice(0, 1));
  const fields = {
    name: `"${board.name.replace(/[^\w-]/g, '_')}"`,
    image_id: hex(identity.imageId),
    built_in_module_crc: hex(identity.moduleCrc),
    shortest_cycle_us: engine.shortest_cycle_ms * 1000,
    configuration_slots: braces(flash.configuration.map(sector)),
    module_slots: braces(engine.module?.map(sector) ?? ['{0, 0}']),
    state_sectors: braces(flash.state.map(sector)),
    log: braces([hex(firstLogSector.address), firstLogSector.sizeBytes, engine.log.length]),
    bench_strap: pinText(pins.bench_strap),
    wheels: braces(pins.wheels.map((pair) => braces(pair.map(pinText)))),
    magnets: braces(pins.magnets.map((pair) => braces(pair.map(pinText)))),
    ...Object.fromEntries(SIGNAL_GROUPS.map((group) => [group, signalGroup(pins[group], SIGNAL_WORDS[group])])),
  };
  const lines = Object.entries(fields).map(([name, value]) => `  .${name} = ${value},`);
  return ['#include "board.h"', 'const Board board = {', ...lines, '};', ''].join('\n');
}

/** memory.ld. The emulator's RAM may lie elsewhere, but never has another size. */
export function memoryMap(board: BoardDescription, engine: EngineDescription, isEmulated: boolean): string {
  const region = (name: string, address: number, sizeBytes: number): string =>
    `  ${name} : ORIGIN = ${hex(address)}, LENGTH = ${sizeBytes}`;
  const flash = (name: string, sectors: number[]): string =>
    region(name, spanOf(board, sectors).address, spanOf(board, sectors).sizeBytes);
  const ram = (name: string, index: number): string => {
    const { address = 0, kib = 0 } = board.ram[index] ?? {};
    return region(name, (isEmulated ? board.emulator?.ram_addresses[index] : undefined) ?? address, kib * 1024);
  };
  const regions = [flash('BOOT', board.flash.boot), flash('CODE', engine.code), ram('RAM', 0), ram('RAM2', 1)];
  return ['MEMORY {', ...regions, '}', `STACK_BYTES = ${board.stack_kib * 1024};`, ''].join('\n');
}
