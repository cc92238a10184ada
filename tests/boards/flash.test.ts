// `zbms flash` against emulated boards on pseudo-terminals.
import { execFile } from 'node:child_process';
import { chmodSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { packagePath } from '../../host/files/paths.js';
import { Content, Failure, Packet, TransferBegin } from '../../host/generated/link.js';
import { BoardTarget } from '../../host/targets/board.js';
import { spanOf } from '../../host/targets/boards/description.js';
import { Emulator } from '../../host/targets/boards/emulator.js';
import { buildImage } from '../../host/targets/boards/image.js';
import { Board } from '../../host/targets/link/board.js';
import { Link } from '../../host/targets/link/link.js';
import { scratch, zbms } from '../support/cli.js';
import {
  BOARD, Bench, boardOnPorts, configurationWith, connect, hasWamr, lacksEmulator, probeModule, vehicleWith,
} from './support.js';

const isLacking = lacksEmulator('the tests of zbms flash');
const hex = (bytes) => crc32(bytes).toString(16).padStart(8, '0');
const vehicleFile = (keys = {}) => scratch({ 'vehicle.json': JSON.stringify(vehicleWith(keys)) })('vehicle.json');

async function pipedBoard({ folder = undefined, module = undefined, ...options } = {}) {
  const image = await buildImage({ module: module ?? await probeModule(), isEmulated: true, ...options });
  const board = new Board(Emulator.onPipe(image, { folder }).line);
  onTestFinished(() => board.close());
  return board;
}

describe('zbms flash without a board', () => {
  it('lists the ports', () => {
    const { status, stdout } = zbms('flash', '--list', '--json');
    expect(status).toBe(0);
    expect(JSON.parse(stdout).ports).toBeInstanceOf(Array);
  });

  it.each([
    [(file) => ['--on', `serial:${file('absent')}`], /absent: there is no such serial port/],
    [(file) => ['--on', `serial:${file('text')}`], /text: this is not a serial port/],
    [() => ['--on', 'serial:'], /needs a port/],
    [() => ['--on', 'node'], /"node" is not a board/],
    [(file) => ['--vehicle', file('text')], /name the board with --on/],
    [(file) => ['--on', `serial:${file('absent')}`, '--module', file('text')], /text: .* not WebAssembly/],
    [() => ['--on', 'usb', '--image', '--set-clock'], /boot loader/],
  ])('names the cause of bad input (%#)', (argumentsOf, message) => {
    const { status, stderr } = zbms('flash', ...argumentsOf(scratch({ text: 'text' })));
    expect(stderr).toMatch(message);
    expect(status).toBe(2);
  });
});

describe.skipIf(isLacking)('zbms flash', () => {
  it('loads a configuration with progress, sets the clock, and says when a port is busy or silent', async () => {
    const started = await boardOnPorts({ module: packagePath('build/zbms.wasm') });
    // Meanwhile, since it takes six seconds. Nothing ever answers on the reader's line.
    const silentArguments = [packagePath('bin/zbms.js'), 'flash', '--on', `serial:${started.ports.reader}`];
    const silent = promisify(execFile)(process.execPath, silentArguments).catch((failure) => failure);
    const flash = (...args) => zbms('flash', '--on', started.on, ...args);
    const { status, stdout, stderr } = flash('--vehicle', vehicleFile({ cycle_ms: 50 }), '--set-clock', '--json');
    expect(stderr).toMatch(/100 % of \d+ bytes\nconfiguration: verified.*\n$/);
    expect(status).toBe(0);
    const report = JSON.parse(stdout);
    expect(report).toMatchObject({
      board: 'stm32f405', engine: 'aot', cycle_ms: 50, configuration_crc: hex(configurationWith({ cycle_ms: 50 })),
      module_crc: hex(readFileSync(packagePath('build/zbms.wasm'))), outputs: [],
    });
    expect(Math.abs(Date.parse(report.clock) - Date.now())).toBeLessThan(60_000);

    expect(flash('--module', await probeModule()).stderr).toMatch(/compiled into this board's image/);
    expect(flash('--vehicle', vehicleFile({ radio: {} })).stderr).toMatch(/runs another module than \S+zbms-radio/);
    await connect(started);
    expect(flash()).toMatchObject({ status: 2, stderr: expect.stringMatching(/port is busy/) });
    const silence = /no answer from a board within 6 s; check that it is powered/;
    expect(await silent).toMatchObject({ code: 2, stderr: expect.stringMatching(silence) });
  });

  it('refuses a cycle that is too short for the board, and so does the board', async () => {
    const folder = scratch()('slow');
    cpSync(BOARD.folder, folder, { recursive: true });
    const description = readFileSync(`${folder}/board.yaml`, 'utf8');
    writeFileSync(`${folder}/board.yaml`, description.replace(/shortest_cycle_ms: \d+/, 'shortest_cycle_ms: 40'));
    const image = await buildImage({ module: await probeModule(), board: folder, isEmulated: true });
    const { emulator, ports } = await Emulator.onPorts(image);
    onTestFinished(() => emulator.stop());
    const vehicle = vehicleFile({ cycle_ms: 39 });
    const { status, stderr } = zbms('flash', '--on', `serial:${ports.link}`, '--vehicle', vehicle);
    expect(stderr).toMatch(/cycle_ms is 39, but this board needs at least 40/);
    expect(status).toBe(2);
    const board = await connect({ ports });
    await expect(board.load(Content.Configuration, configurationWith({ cycle_ms: 39 }))).rejects.toThrow(/shorter/);
    await board.load(Content.Configuration, configurationWith({ cycle_ms: 40 }));
    expect((await board.status()).cycleUs).toBe(40_000);
  });
});

describe.skipIf(isLacking)('a transfer', () => {
  const [OLD, NEW] = [configurationWith({ cycle_ms: 30 }), configurationWith({ cycle_ms: 60 })];

  it('is refused while the vehicle of a bench run moves', async () => {
    const board = await pipedBoard();
    const bench = new Bench(await BoardTarget.open(board));
    await bench.powerOn();
    await bench.step({ count: 3 });
    await expect(board.load(Content.Configuration, NEW)).rejects.toThrow(/not at rest/);
    await expect(board.setClock(1)).rejects.toThrow(/not at rest/);
    await bench.step({ count: 3 });
    await board.load(Content.Configuration, NEW);
  });

  it('leaves the old configuration if the new one is unusable, or power fails after any chunk', async () => {
    const folder = scratch()();
    let board = await pipedBoard({ folder });
    await board.load(Content.Configuration, OLD);
    await expect(board.load(Content.Configuration, NEW.with(50, NEW[50] ^ 1))).rejects.toThrow(/trial run/);
    await expect(board.load(Content.Configuration, new Uint8Array(2052))).rejects.toThrow(/larger than/);
    for (let cutAt = 256; cutAt < NEW.length + 256; cutAt += 256) {
      const cut = (doneBytes) => { if (doneBytes >= Math.min(cutAt, NEW.length)) throw new Error('cut'); };
      await expect(board.load(Content.Configuration, NEW, cut)).rejects.toThrow('cut');
      await board.close();
      board = await pipedBoard({ folder });
      expect((await board.status()).configurationCrc).toBe(crc32(OLD));
    }
    await board.load(Content.Configuration, NEW);
    expect((await board.status()).configurationCrc).toBe(crc32(NEW));
  });

  it('is refused if it is malformed, out of order or not what was announced', async () => {
    const link = new Link((await pipedBoard()).line);
    const begin = Object.assign(new TransferBegin(), { content: Content.Configuration, lengthBytes: 8, crc: 1 });
    const chunk = (offset, lengthBytes) => Uint8Array.of(offset, 0, 0, 0, ...new Uint8Array(lengthBytes));
    await expect(link.request(30)).rejects.toThrow(/does not understand/);
    await expect(link.request(Packet.Write, chunk(0, 4))).rejects.toThrow(/does not continue/);
    await link.request(Packet.Begin, begin.bytes);
    await expect(link.request(Packet.Write, chunk(4, 4))).rejects.toThrow(/does not continue/);
    await expect(link.request(Packet.Write, chunk(0, 12))).rejects.toThrow(/larger than/);
    await expect(link.request(Packet.Commit)).rejects.toThrow(/does not continue/);
    await link.request(Packet.Write, chunk(0, 8));
    await expect(link.request(Packet.Commit)).rejects.toThrow(/does not match its CRC/);
  });
});

describe.skipIf(isLacking)('the log region', () => {
  it('is read as it lies in flash, and nothing beside it', async () => {
    const { address, sizeBytes } = spanOf(BOARD, BOARD.engines.aot.log);
    const folder = scratch();
    const board = await pipedBoard({ folder: folder() });
    await board.status();
    const flash = readFileSync(folder('flash.bin')).map((_, index) => (index * 7) % 251);
    // Erased stretches that end a part, fill one and lie within one.
    const start = address - BOARD.flash.address;
    flash.fill(0xff, start + 1021, start + 2060).fill(0xff, start + 2100, start + 2200);
    writeFileSync(folder('flash.bin'), flash, { flag: 'r+' });
    const { bytes, sectorBytes } = await board.readLog();
    expect(sectorBytes).toBe(128 * 1024);
    expect(Buffer.compare(bytes, flash.subarray(start, start + sizeBytes))).toBe(0);
    for (const [offset, length] of [[sizeBytes - 4, 8], [2 ** 32 - 4, 8], [0, 1028]]) {
      await expect(board.readLogPart(offset, length)).rejects.toThrow(/does not understand/);
    }
  });
});

describe.skipIf(isLacking)('zbms flash --image', () => {
  /** Stand-ins that note their arguments, since the real programs need a chip. */
  function standIns(exitStatus: number) {
    const script = `#!/bin/sh\necho "$(basename "$0") $*" >> "$(dirname "$0")/calls"\nexit ${exitStatus}\n`;
    const file = scratch({ stm32flash: script, 'dfu-util': script });
    for (const name of ['stm32flash', 'dfu-util']) chmodSync(file(name), 0o755);
    vi.stubEnv('PATH', `${file()}:${process.env.PATH}`);
    onTestFinished(() => { vi.unstubAllEnvs(); });
    return () => readFileSync(file('calls'), 'utf8').trim().split('\n');
  }

  it('spoils the vector table, writes the code and then the new table, and leaves the storage between', async () => {
    const { on, ports } = await boardOnPorts();
    const calls = standIns(0);
    const module = await probeModule();
    for (const way of [on, 'usb']) expect(zbms('flash', '--image', '--module', module, '--on', way).status).toBe(0);
    expect(calls()).toEqual([
      `^stm32flash -b 115200 -w \\S+/blank.bin -v -S 0x08000000:16 ${ports.link}$`,
      `^stm32flash -b 115200 -w \\S+/code.bin -v -S 0x08020000:\\d+ ${ports.link}$`,
      `^stm32flash -b 115200 -w \\S+/boot.bin -v -S 0x08000000:392 ${ports.link}$`,
      '^dfu-util -d 0483:df11 -a 0 -s 0x08000000 -D \\S+/blank.bin$',
      '^dfu-util -d 0483:df11 -a 0 -s 0x08020000 -D \\S+/code.bin$',
      '^dfu-util -d 0483:df11 -a 0 -s 0x08000000 -D \\S+/boot.bin$',
    ].map((pattern) => expect.stringMatching(pattern)));
  });

  it('names a missing program before it builds anything', () => {
    vi.stubEnv('PATH', '');
    onTestFinished(() => { vi.unstubAllEnvs(); });
    expect(zbms('flash', '--image', '--on', 'usb'))
      .toMatchObject({ status: 2, stderr: expect.stringMatching(/apt install dfu-util/) });
  });

  it('stops at the first part that fails', async () => {
    const calls = standIns(1);
    const { status, stderr } = zbms('flash', '--image', '--module', await probeModule(), '--on', 'usb');
    expect(stderr).toMatch(/dfu-util could not write the image/);
    expect([status, calls().length]).toEqual([2, 1]);
  });
});

if (hasWamr('WAMR_PREFIX', 'the tests of loading a module')) {
  describe('a new module on a WAMR board', () => {
    const markOf = async (board) => (await new Bench(await BoardTarget.open(board)).powerOn()).referenceGroup;

    it('is loaded by zbms flash and then runs', async () => {
      const started = await boardOnPorts({ engine: 'wamr' });
      const module = await probeModule(2);
      const vehicle = vehicleFile({ cycle_ms: 100 });
      const { stdout } = zbms('flash', '--on', started.on, '--module', module, '--vehicle', vehicle, '--json');
      expect(JSON.parse(stdout))
        .toMatchObject({ engine: expect.stringMatching(/^wamr \d/), module_crc: hex(readFileSync(module)) });
      expect(await markOf(await connect(started))).toBe(2);
    });

    it('replaces the old one only if it is whole and runs, outlasts power, and yields to a new image', async () => {
      const folder = scratch();
      const start = (module = undefined) => pipedBoard({ engine: 'wamr', folder: folder(), module });
      const bytes = readFileSync(await probeModule(2));
      let board = await start();
      await expect(board.load(Content.Module, bytes.subarray(0, 900))).rejects.toThrow(/trial run/);
      const withoutStep = readFileSync(packagePath('build/receiver.wasm'));
      await expect(board.load(Content.Module, withoutStep)).rejects.toThrow(/trial run/);
      await expect(board.load(Content.Module, bytes, () => { throw new Error('cut'); })).rejects.toThrow('cut');
      expect(await markOf(board)).toBe(1);
      await board.load(Content.Module, bytes);
      await board.close();
      expect(await markOf(board = await start())).toBe(2);
      await board.close();

      const flash = readFileSync(folder('flash.bin'));
      flash[flash.indexOf(bytes) + 700] ^= 1;
      writeFileSync(folder('flash.bin'), flash);
      expect((await (board = await start()).status()).failure).toBe(Failure.Module);
      await board.close();
      expect(await markOf(await start(await probeModule(3)))).toBe(3);
    });
  });
}
