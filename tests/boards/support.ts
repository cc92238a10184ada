// The probe firmware, a driver for bench runs, and emulated boards whose output pins can be watched from outside.
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { packagePath } from '../../host/files/paths.js';
import { InputFlag, InputMessage, OutputFrame } from '../../host/generated/frames.js';
import { Packet } from '../../host/generated/link.js';
import { parseVehicle } from '../../host/input/load.js';
import { InputWriter } from '../../host/protocol/frames/input.js';
import { encodePacket } from '../../host/protocol/link/packets.js';
import { systemNamed } from '../../host/systems/index.js';
import { pinOf, readBoard } from '../../host/targets/boards/description.js';
import { Emulator } from '../../host/targets/boards/emulator.js';
import { buildImage } from '../../host/targets/boards/image.js';
import { openSerialLine } from '../../host/targets/link/serial.js';
import { openSerialBoard } from '../../host/targets/outside.js';
import { compile } from '../../tools/firmware/compile.js';
import { scratch } from '../support/cli.js';
import { lacksPrograms } from '../support/needs.js';

export const BOARD = readBoard();
export const NODE_WASI = packagePath('tests/boards/node-wasi.js');

export const lacksEmulator = (tests: string) => lacksPrograms(tests, 'arm-none-eabi-gcc', 'wasm2c', 'qemu-system-arm');

/** No package carries WAMR, so its tests exist only where the variable names one. */
export function hasWamr(variable: 'IWASM' | 'WAMR_PREFIX', tests: string) {
  if (!process.env[variable]) process.stderr.write(`left out: ${tests} under a real WAMR; set ${variable}\n`);
  return Boolean(process.env[variable]);
}

const probes = new Map<number, Promise<string>>();

async function compileProbe(mark: number) {
  const budget = { moduleBytes: 32_768, stateBytes: 16_384 };
  const { release } = await compile({ entry: 'tests/firmware/probe-entry.ts', budget, constants: { MARK: mark } });
  const path = packagePath(`build/tests/probe-${mark}.wasm`);
  mkdirSync(packagePath('build/tests'), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, release);
  renameSync(`${path}.${process.pid}`, path);
  return path;
}

/** The path of tests/firmware/probe-entry.ts as a module. It shows `mark` as its reference group. */
export function probeModule(mark = 1) {
  if (!probes.has(mark)) probes.set(mark, compileProbe(mark));
  return probes.get(mark)!;
}

export const vehicleWith = (keys = {}) => ({
  name: 'Railcar', length_m: 40, max_speed_kmh: 80, antenna_to_front_m: 3,
  brake_models: [{
    name: 'normal',
    emergency: { build_up_s: 1.5, deceleration_ms2: 1.2 },
    service: { build_up_s: 2, deceleration_ms2: 0.9 },
  }],
  ...keys,
});

export const configurationWith = (keys = {}) => systemNamed('zbms').configuration(parseVehicle(vehicleWith(keys)));

/** Steps a target with frames that are in order and on time. */
export class Bench {
  readonly writer;
  readonly output;

  constructor(readonly target) {
    this.writer = new InputWriter(target.input);
    this.output = OutputFrame.over(target.output);
  }

  powerOn(configuration = configurationWith()) {
    this.writer.send(InputMessage.Configuration, 0, configuration);
    return this.step({ flags: InputFlag.PowerOn });
  }

  async step({ flags = 0, keys = 0, count = 0, spoil = () => {} } = {}) {
    const { frame, wheels } = this.writer;
    frame.flags = flags;
    frame.sequence++;
    frame.timeUs += 20_000;
    frame.setKeys(0, keys);
    wheels[0].count = count;
    const lengthBytes = this.writer.finish();
    spoil(frame);
    await this.target.step(lengthBytes);
    return this.output;
  }
}

/** QEMU logs each write to the GPIO ports that it does not model. That shows the pins without asking the image. */
export function pinWatch() {
  const log = scratch()('qemu.log');
  const isHigh = (name: string) => {
    const { port, number } = pinOf(name);
    const writes = new RegExp(`^GPIO${'ABCDEFGH'[port]}: .* write .*offset 0x0*18, value (0x[0-9a-f]+)\\)`, 'gm');
    const last = [...readFileSync(log, 'utf8').matchAll(writes)].map(([, value]) => Number(value))
      .findLast((value) => value & (0x10001 << number));
    return last !== undefined && (last & (1 << number)) !== 0;
  };
  const energised = (group = 'outputs') =>
    Object.keys(BOARD.pins[group]).filter((word) => isHigh(BOARD.pins[group][word]));
  return { qemuArguments: ['-d', 'unimp', '-D', log], energised };
}

export const RELEASED = ['emergency-released', 'service-released', 'traction-allowed'];

/** An emulator with its serial lines on pseudo-terminals, for one test. Its time waits for a busy machine. */
export async function boardOnPorts({ module = undefined, engine = 'aot', ...options } = {}) {
  const image = await buildImage({ module: module ?? await probeModule(), engine, isEmulated: true });
  const { emulator, ports } = await Emulator.onPorts(image, { isPaced: true, ...options });
  onTestFinished(() => emulator.stop());
  return { emulator, ports, on: `serial:${ports.link}` };
}

/** Blocks this process, as a busy machine does. */
export function stall(ms: number) {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
}

export async function connect({ ports }) {
  const board = await openSerialBoard(ports.link);
  onTestFinished(() => board.close());
  return board;
}

export async function until(condition, what = String(condition)) {
  for (let waitedMs = 0; waitedMs < 30_000; waitedMs += 25) {
    const result = await condition();
    if (result) return result;
    await sleep(25);
  }
  throw new Error(`waited in vain for ${what}`);
}

/** A balise reader that is alive, without which a live board does not start. */
export async function startReader(path) {
  const line = await openSerialLine(path);
  line.listen(() => {}, () => {});
  const reader = {
    sequence: 0,
    send: (type, payload = new Uint8Array()) => line.write(encodePacket(type, ++reader.sequence, payload)),
    timer: setInterval(() => reader.send(Packet.Alive), 50),
  };
  onTestFinished(() => { clearInterval(reader.timer); return line.close(); });
  return reader;
}
