// Bench operation on the emulator: whatever goes wrong drops the brake outputs, and a power-on frame recovers.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import binaryen from 'binaryen';
import { describe, expect, it, onTestFinished } from 'vitest';
import { InputFrame, Key, Mode } from '../../host/generated/frames.js';
import { Failure, LINK_LOST_MS } from '../../host/generated/link.js';
import { UnitFailure } from '../../host/simulator/target.js';
import { BoardTarget } from '../../host/targets/board.js';
import { Emulator } from '../../host/targets/boards/emulator.js';
import { buildImage } from '../../host/targets/boards/image.js';
import { readModule } from '../../host/targets/boards/module.js';
import { Board } from '../../host/targets/link/board.js';
import { scratch } from '../support/cli.js';
import {
  BOARD, Bench, RELEASED, boardOnPorts, configurationWith, connect, hasWamr, lacksEmulator, pinWatch, probeModule,
  until,
} from './support.js';

const ENGINES = ['aot', ...(hasWamr('WAMR_PREFIX', 'the bench tests') ? ['wamr'] : [])];
const isLacking = lacksEmulator('the bench tests');

async function startBench(engine, module = undefined) {
  const pins = pinWatch();
  const image = await buildImage({ module: module ?? await probeModule(), engine, isEmulated: true });
  const { line } = Emulator.onPipe(image, { qemuArguments: [...pins.qemuArguments, '-no-reboot'] });
  const target = await BoardTarget.open(new Board(line));
  onTestFinished(() => target.close());
  const bench = new Bench(target);
  expect(pins.energised()).toEqual([]);
  await bench.powerOn();
  expect(pins.energised()).toEqual(RELEASED);
  return { bench, target, pins };
}

describe.skipIf(isLacking).each(ENGINES)('the %s engine on the emulator', (engine) => {
  it.each([
    ['a trap', { keys: Key.Test }, Failure.Trap, /trapped/],
    ['a read past the memory', { keys: Key.Release, count: 0x10000 }, Failure.Trap, /trapped/],
    ['a read whose address wraps', { keys: Key.Release, count: 0xfffffffc }, Failure.Trap, /trapped/],
    ['a step that never ends', { keys: Key.Reset }, Failure.Overrun, /overran/],
    ['a corrupt output frame', { keys: Key.Down }, Failure.Output, /corrupt output frame/],
  ])('drops the brake outputs after %s, until the next power-on', async (_, frame, failure, message) => {
    const { bench, target, pins } = await startBench(engine);
    for (let round = 0; round < 2; round++) {
      await expect(bench.step(frame)).rejects.toThrow(message);
      expect(pins.energised()).toEqual([]);
      expect(pins.energised('lamps')).toEqual(['fault']);
      await expect(bench.step()).rejects.toThrow(UnitFailure);
      expect(await target.board.status()).toMatchObject({ failure, outputs: 0 });
      expect((await bench.powerOn()).mode).toBe(Mode.SR);
      expect(pins.energised()).toEqual(RELEASED);
    }
    expect((await target.board.status()).engineRamBytes).toBeLessThan(target.meter.engineRamBytes + 512);
  });

  it('drops the brake outputs for a corrupt configuration in the power-on frame', async () => {
    const { bench, pins } = await startBench(engine);
    const configuration = configurationWith();
    configuration[40] ^= 1;
    expect((await bench.powerOn(configuration)).mode).toBe(Mode.SF);
    expect(pins.energised()).toEqual([]);
  });

  it('lets the firmware read the last word of its state, and little beyond it', async () => {
    const { bench } = await startBench(engine);
    const { stateBytes } = readModule(await probeModule());
    expect((await bench.step({ keys: Key.Release, count: stateBytes - 12 })).mode).toBe(Mode.SR);
    await expect(bench.step({ keys: Key.Release, count: stateBytes + 4096 })).rejects.toThrow(/trapped/);
  });

  it('counts the instructions of a step, the same each time', async () => {
    const { bench, target } = await startBench(engine);
    const costOf = async (count) => {
      await bench.step({ keys: Key.Up, count });
      return target.meter.cost;
    };
    const [base, more, most] = [await costOf(100), await costOf(200), await costOf(300)];
    expect(target.meter.unit).toBe('instructions');
    // A loop of fixed length costs a whole number of instructions a round.
    const perRound = Math.round((more - base) / 100);
    expect(perRound).toBeGreaterThanOrEqual(3);
    expect(Math.abs(most - base - 200 * perRound)).toBeLessThanOrEqual(2);
    // Across many timer interrupts, which add a little.
    const long = await costOf(50_100);
    expect((long - base) / (50_000 * perRound)).toBeCloseTo(1, 2);
    expect(Math.abs(await costOf(50_100) - long)).toBeLessThanOrEqual(2);
    expect(target.meter.stackPeakBytes).toBeGreaterThan(100);
    expect(target.meter.stackPeakBytes).toBeLessThan(BOARD.stack_kib * 1024 * 3 / 4);
  });
});

/** The probe, which first calls itself as deep as the first wheel's count says. The firmware's build allows no such. */
async function recursiveProbe() {
  const module = binaryen.readBinary(readFileSync(await probeModule()));
  const { i32, local } = module;
  const call = (name, ...values) => module.call(name, values, binaryen.i32);
  const exported = (name) => binaryen.getExportInfo(module.getExport(name)).value;
  const deeper = i32.load8_u(0, 1, call('dive', i32.sub(local.get(0, binaryen.i32), i32.const(1))));
  const dive = module.if(local.get(0, binaryen.i32), deeper, i32.const(0));
  module.addFunction('dive', binaryen.i32, binaryen.i32, [], dive);
  const depth = i32.load(InputFrame.OFFSETS.wheels, 4, call(exported('inputFrame')));
  const body = [i32.store8(0, 1, i32.const(0), call('dive', depth)), call(exported('step'))];
  module.addFunction('deepStep', binaryen.none, binaryen.i32, [], module.block(null, body, binaryen.i32));
  module.removeExport('step');
  module.addFunctionExport('deepStep', 'step');
  return scratch({ 'recursive.wasm': module.emitBinary() })('recursive.wasm');
}

it.skipIf(isLacking)('drops the brake outputs when the processor\'s stack overflows', async () => {
  const { bench, pins } = await startBench('aot', await recursiveProbe());
  expect((await bench.step({ count: 10 })).mode).toBe(Mode.SR);
  await expect(bench.step({ count: 100_000 })).rejects.toThrow(UnitFailure);
  expect([pins.energised(), pins.energised('lamps')]).toEqual([[], ['fault']]);
});

describe.skipIf(isLacking)('a bench run over a serial port', () => {
  it('drops the brake outputs when the link is lost, and needs a power-on to go on', async () => {
    const pins = pinWatch();
    const board = await connect(await boardOnPorts(pins));
    const bench = new Bench(await BoardTarget.open(board));
    await bench.powerOn();
    for (let step = 0; step < 15; step++) {
      await sleep(LINK_LOST_MS / 10);
      await bench.step();
    }
    expect(pins.energised()).toEqual(RELEASED);
    // Asking for the status is not driving.
    await until(async () => (await board.status()).failure === Failure.LinkLost);
    expect(pins.energised()).toEqual([]);
    await expect(bench.step()).rejects.toThrow(/link was lost/);
    await bench.powerOn();
    expect(pins.energised()).toEqual(RELEASED);
  });

  it('runs each frame exactly once over a line that garbles, loses and adds bytes', async () => {
    const line = (await connect(await boardOnPorts())).line;
    let [sent, received] = [0, 0];
    const garble = (bytes) => bytes.map((byte, index) => (index === 9 ? byte ^ 0x10 : byte));
    const faults = new Map([
      [20, garble],
      [30, (bytes) => bytes.subarray(0, 17)],
      [40, (bytes) => Uint8Array.of(...Buffer.from('noise\xdb\xc0\xdb', 'latin1'), ...bytes)],
      [50, (bytes) => Uint8Array.of(...bytes, ...bytes)],
    ]);
    const board = new Board({
      ...line,
      write: (bytes) => line.write(faults.get(++sent)?.(bytes) ?? bytes),
      // The whole reply to the 60th request is lost, so the board gets a frame that it has already run.
      listen: (onBytes, onEnd) => line.listen((bytes) => (sent === 60 ? received++ : onBytes(bytes)), onEnd),
    });
    const bench = new Bench(await BoardTarget.open(board));
    await bench.powerOn();
    for (let step = 0; step < 70; step++) expect((await bench.step()).mode).toBe(Mode.SR);
    expect(received).toBeGreaterThan(0);
    expect((await board.status()).stepCount).toBe(71);
  });

  it('fails the unit when the board disappears', async () => {
    const started = await boardOnPorts();
    const bench = new Bench(await BoardTarget.open(await connect(started)));
    await bench.powerOn();
    await started.emulator.stop();
    await expect(bench.step()).rejects.toThrow(UnitFailure);
  });
});
