// Live operation on the emulator. The probe firmware echoes each input frame to the display line.
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it, onTestFinished } from 'vitest';
import {
  AirGapBits, Cab, Contact, InputFrame, InputMessage, Key, MagnetPassage, Mode, OutputFrame, Pole,
} from '../../host/generated/frames.js';
import { Content, Failure, Operation, Packet, READER_SILENCE_MS, ReaderPassage } from '../../host/generated/link.js';
import { readMessages } from '../../host/protocol/frames/messages.js';
import { outputMessages } from '../../host/protocol/frames/output.js';
import { PacketDecoder } from '../../host/protocol/link/packets.js';
import { BoardTarget } from '../../host/targets/board.js';
import { spanOf } from '../../host/targets/boards/description.js';
import { openSerialLine } from '../../host/targets/link/serial.js';
import { scratch } from '../support/cli.js';
import {
  BOARD, RELEASED, boardOnPorts, configurationWith, connect, lacksEmulator, pinWatch, stall, startReader, until,
} from './support.js';

const { pins: PINS } = BOARD;
const CONFIGURATION = configurationWith({ cycle_ms: 100 });
const ECHO = 200;

async function watchDisplay(path) {
  const line = await openSerialLine(path);
  onTestFinished(() => line.close());
  const decoder = new PacketDecoder();
  const shown = [];
  line.listen((bytes) => decoder.push(bytes).forEach(({ type, payload }) => {
    const output = OutputFrame.over(payload);
    const echo = outputMessages(output).find((message) => message.type === ECHO)?.payload;
    // The echo of a power-on frame is cut short.
    if (type !== Packet.Display || !echo || InputFrame.over(echo).lengthBytes !== echo.length) return;
    shown.push({ output, input: InputFrame.over(echo), messages: readMessages(echo, InputFrame.BYTES, echo.length) });
  }), () => {});
  return shown;
}

async function powerUp(folder) {
  const pins = pinWatch();
  const started = await boardOnPorts({ ...pins, folder, highPins: [PINS.bench_strap] });
  const setPins = (...names) => started.emulator.setHighPins([PINS.bench_strap, ...names]);
  const board = await connect(started);
  const reader = await startReader(started.ports.reader);
  const shown = await watchDisplay(started.ports.display);
  const failure = async () => (await board.status()).failure;
  return { ...started, board, reader, shown, pins, setPins, failure };
}

async function startLive(folder = scratch()()) {
  const live = await powerUp(folder);
  await until(async () => (await live.board.status()).isAtRest);
  expect(await live.board.status())
    .toMatchObject({ operation: Operation.Live, failure: Failure.Configuration, stepCount: 0 });
  expect(live.pins.energised()).toEqual([]);
  await live.board.load(Content.Configuration, CONFIGURATION);
  await until(() => live.shown.length > 2);
  expect(live.pins.energised()).toEqual(RELEASED);
  return live;
}

describe.skipIf(lacksEmulator('the tests of live operation'))('a live board', () => {
  it('fills its frames from its own timer, pins and reader, and takes none from the host', async () => {
    const { board, reader, shown, setPins, pins } = await startLive();
    stall(READER_SILENCE_MS * 1.5);
    const holds = async (...names) => {
      const count = shown.length;
      setPins(...names);
      await until(() => shown.length > count + 1);
      return shown.at(-1).input;
    };
    const { contacts, keys_a, keys_b } = PINS;
    const cabB = await holds(contacts['cab-b'], contacts['rack-regime'], keys_b.acknowledge, keys_a.shunting);
    expect([cabB.contacts, cabB.keys(0), cabB.keys(1)])
      .toEqual([Contact.CabB | Contact.RackRegime, Key.Shunting, Key.Acknowledge]);

    // One period of each sensor: track A leads on the first, and B on the second.
    const [[a0, b0], [a1, b1]] = PINS.wheels;
    for (const high of [[a0, b1], [a0, b0, a1, b1], [b0, a1]]) await holds(...high);
    const rolled = await holds();
    expect([rolled.wheels(0).count, rolled.wheels(1).count]).toEqual([1, 2 ** 32 - 1]);
    expect(rolled.timeUs - rolled.wheels(1).edgeUs).toBeLessThan(1_000_000);
    await expect(board.load(Content.Configuration, CONFIGURATION)).rejects.toThrow(/not at rest/);

    await holds(PINS.magnets[4][1]);
    const passage = Object.assign(new ReaderPassage(), { ageUs: 250_000, bitCount: 20, antenna: Cab.B });
    reader.send(Packet.Balise, Uint8Array.of(...passage.bytes, 0xc0, 0xdb, 0x50));
    const isBalise = ({ type }) => type === InputMessage.Balise;
    const frame = await until(() => shown.find(({ messages }) => messages.some(isBalise)));
    const [magnet, balise, ...more] = shown.flatMap(({ messages }) => messages);
    expect(more).toEqual([]);
    expect(MagnetPassage.over(magnet.payload)).toMatchObject({ receiver: 4, pole: Pole.South });
    expect([balise.channel, AirGapBits.over(balise.payload).bitCount, ...balise.payload.subarray(8)])
      .toEqual([Cab.B, 20, 0xc0, 0xdb, 0x50]);
    const ageUs = (frame.input.timeUs - AirGapBits.over(balise.payload).timeUs) >>> 0;
    expect(ageUs).toBeGreaterThanOrEqual(250_000);
    expect(ageUs).toBeLessThanOrEqual(400_000);

    const [first, last] = [shown[1].input, shown.at(-1).input];
    expect((last.timeUs - first.timeUs) / (last.sequence - first.sequence) / 100_000).toBeCloseTo(1, 1);

    await expect(board.step(new InputFrame().bytes)).rejects.toThrow(/live operation/);
    expect(await board.status()).toMatchObject({ failure: Failure.None, mode: Mode.SR });
    expect(pins.energised('lamps')).toEqual(['shunting']);
    await expect(BoardTarget.open(board)).rejects.toThrow(/bench strap/);
  });

  it('drops the brake outputs for a trap, an overrun, a lost reader packet and a silent reader', async () => {
    const live = await startLive();
    const causes = [
      [Failure.Trap, () => live.setPins(PINS.keys_a.test)],
      [Failure.Overrun, () => live.setPins(PINS.keys_a.reset)],
      [Failure.Reader, () => live.reader.sequence++],
      [Failure.Reader, () => clearInterval(live.reader.timer)],
    ];
    for (const [failure, cause] of causes) {
      await live.board.load(Content.Configuration, CONFIGURATION);
      await until(async () => await live.failure() === Failure.None);
      expect(live.pins.energised()).toEqual(RELEASED);
      cause();
      expect(await until(live.failure)).toBe(failure);
      live.setPins();
      expect(live.pins.energised()).toEqual([]);
    }
  });

  it('keeps configuration and state over a power cut, and brakes if the configuration has decayed', async () => {
    const folder = scratch();
    const first = await startLive(folder());
    const bytesWithoutState = first.shown[0].output.frontMaxMm;
    first.setPins(PINS.keys_a.enter);
    await until(() => first.shown.filter(({ input }) => input.keys(0) === Key.Enter).length > 1);
    await first.emulator.stop();

    const second = await powerUp(folder());
    // The probe reports the length of its power-on frame, which now holds a message with twelve bytes of state.
    expect((await until(() => second.shown[0])).output.frontMaxMm).toBe(bytesWithoutState + 16);
    await second.emulator.stop();

    const flash = readFileSync(folder('flash.bin'));
    const slot = spanOf(BOARD, BOARD.flash.configuration.slice(0, 1)).address - BOARD.flash.address;
    flash[slot + 100] ^= 4;
    writeFileSync(folder('flash.bin'), flash);
    const third = await powerUp(folder());
    expect(await third.board.status()).toMatchObject({ failure: Failure.Configuration, stepCount: 0 });
    expect(third.pins.energised()).toEqual([]);
  });
});
