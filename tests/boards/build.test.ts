// The board build: descriptions, budgets, warnings and static analysis.
import { spawnSync } from 'node:child_process';
import { appendFileSync, cpSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { packagePath } from '../../host/files/paths.js';
import { SIGNAL_GROUPS, readBoard } from '../../host/targets/boards/description.js';
import { specialise } from '../../host/targets/boards/engines.js';
import { descriptionHeader } from '../../host/targets/boards/generate.js';
import { buildImage, includeFlags } from '../../host/targets/boards/image.js';
import { scratch, zbms } from '../support/cli.js';
import { lacksPrograms } from '../support/needs.js';
import { BOARD, probeModule } from './support.js';

function boardWith(from: string | RegExp, to: string) {
  const folder = scratch()('other');
  cpSync(BOARD.folder, folder, { recursive: true });
  const text = readFileSync(`${folder}/board.yaml`, 'utf8');
  expect(text).toMatch(from);
  writeFileSync(`${folder}/board.yaml`, text.replace(from, to));
  return folder;
}

describe('a board description', () => {
  it.each([
    ['fault: PB6', 'fault: PC0', /PC0 is used twice/],
    ['[PE0, PE1]', '[PA12, PE1]', /number 12, and would share an interrupt/],
    ['fault: PB6', 'fault: PB16', /board.yaml:\d+: pins.lamps.fault: must be a pin/],
    ['fault: PB6', 'falt: PB6', /board.yaml:\d+: pins.lamps: unknown key "falt"/],
    ['    emergency-released: PC0\n', '', /emergency-released needs a pin/],
    ['state: [3, 4]', 'state: [3, 5]', /sector 5 is used twice/],
    ['state: [3, 4]', 'state: [3, 12]', /no sector 12/],
    ['code: [5, 6, 7]', 'code: [5, 7]', /must adjoin/],
    ['    module: [7, 8]\n', '', /wamr, and only wamr, has module sectors/],
  ])('is refused with "%s" changed to "%s"', (from, to, message) => {
    expect(() => readBoard(boardWith(from, to))).toThrow(message);
  });

  it('has each of its pins in the manual', () => {
    const { pins } = BOARD;
    const manual = readFileSync(packagePath('docs/boards.md'), 'utf8');
    const named = SIGNAL_GROUPS.flatMap((group) => Object.entries(pins[group]))
      .map(([word, pin]) => `${pin} \`${word}\``);
    const others = [pins.bench_strap, ...Object.values(pins.serial), ...pins.wheels.flat(), ...pins.magnets.flat()];
    expect([...named, ...others].filter((text) => !new RegExp(`${text}(?!\\d)`).test(manual))).toEqual([]);
  });
});

it('points the translation\'s memory accesses at the constant-size checks', () => {
  const code = specialise(`Z_firmwareZ_step(instance);
    w2c_i0 = i64_load8_s(&instance->w2c_memory, (u64)(w2c_i0) + 300u);
    i32_store(&instance->w2c_memory, (u64)(w2c_i1), instance->w2c_g0);`);
  expect(code).toContain('w2c_i0 = aot_i64_load8_s(w2c_i0, 300u);');
  expect(code).toContain('aot_i32_store(w2c_i1, 0u, the_instance.w2c_g0);');
  expect(() => specialise('w2c_firmware_step(')).toThrow(/wabt 1.0.32/);
});

describe.skipIf(lacksPrograms('the board build tests', 'arm-none-eabi-gcc', 'wasm2c'))('zbms board build', () => {
  it('makes an image for the real chip within its budgets', () => {
    const file = scratch();
    const { status, stdout, stderr } = zbms('board', 'build', '--out', file(), '--json');
    expect([status, stderr]).toEqual([0, '']);
    expect(readdirSync(file()).sort()).toEqual(['boot.bin', 'code.bin', 'image.elf']);
    const [boot, code] = [readFileSync(file('boot.bin')), readFileSync(file('code.bin'))];
    expect(JSON.parse(stdout).flash_bytes).toBe(boot.length + code.length);
    // The first stack pointer, and a Thumb address within the code.
    expect(boot.readUInt32LE(0)).toBe(0x20000000 + BOARD.stack_kib * 1024);
    expect(boot.readUInt32LE(4) % 2).toBe(1);
    expect(boot.readUInt32LE(4) - 0x08020000).toBeLessThan(code.length);
    // A semihosting call would stop a chip that has no debugger.
    const listing = spawnSync('arm-none-eabi-objdump', ['-d', file('image.elf')], { maxBuffer: 1 << 28 }).stdout;
    expect([listing.includes('<on_reset>'), listing.includes('bkpt\t0x00ab')]).toEqual([true, false]);
  });

  it.each([
    [/flash_kib: \d+/, 'flash_kib: 16', /needs \d+ bytes of flash, over other's budget of 16 KiB/],
    [/ram_kib: \d+/, 'ram_kib: 16', /needs \d+ bytes of RAM, over other's budget of 16 KiB/],
    ['kib: 128 }', 'kib: 16 }', /region `RAM' overflowed/],
  ])('fails with %s changed to "%s"', async (from, to, message) => {
    await expect(buildImage({ module: await probeModule(), board: boardWith(from, to) })).rejects.toThrow(message);
  });

  it('fails on a compiler warning, also when it had the board in its cache', async () => {
    const board = boardWith('', '');
    await buildImage({ module: await probeModule(), board });
    appendFileSync(`${board}/pins.c`, 'static int unused;\n');
    await expect(buildImage({ module: await probeModule(), board })).rejects.toThrow(/-Werror=unused-variable/);
  });

  it('says what it lacks', async () => {
    onTestFinished(() => { vi.unstubAllEnvs(); });
    const module = await probeModule();
    await expect(buildImage({ module: packagePath('build/zbms.wasi.wasm') })).rejects.toThrow(/it imports wasi/);
    await expect(buildImage({ module, board: 'pdp11' })).rejects.toThrow(/unknown board "pdp11"/);
    vi.stubEnv('WAMR_PREFIX', '');
    await expect(buildImage({ module, engine: 'wamr' })).rejects.toThrow(/needs WAMR_PREFIX/);
    vi.stubEnv('ZBMS_CACHE', `${module}/cache`);
    await expect(buildImage({ module })).rejects.toThrow(/set ZBMS_CACHE/);
  });
});

describe.skipIf(lacksPrograms('the static analysis of the C', 'cppcheck'))('cppcheck', () => {
  it('finds nothing in any C file of the boards', () => {
    const file = scratch({ 'description.h': descriptionHeader(BOARD, false) });
    const { status, stdout, stderr } = spawnSync('cppcheck', [
      '--enable=warning,style,performance,portability', '--error-exitcode=1', '--platform=arm32-wchar_t4', '--std=c11',
      '-DMODULE_STATE_BYTES=24576u', `-I${file()}`, ...includeFlags(), packagePath('boards'),
    ], { encoding: 'utf8' });
    expect(stderr).toBe('');
    expect(stdout).toContain('engines/wamr.c');
    expect(status).toBe(0);
  });
});
