// The board's side of the link and of the reader's line: the portable C under the address and behaviour sanitizers.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import type { Random } from '../../host/base/random.js';
import { ConfigurationHeader, Section } from '../../host/generated/configuration.js';
import { INPUT_CAPACITY_BYTES, InputFrame } from '../../host/generated/frames.js';
import {
  Content, LINK_CHUNK_BYTES, LogRange, Packet, READER_MAX_BITS, REFUSAL_WORDS, ReaderPassage, Refusal, TransferBegin,
} from '../../host/generated/link.js';
import { writeMessage } from '../../host/protocol/frames/messages.js';
import { encodePacket } from '../../host/protocol/link/packets.js';
import { commonSources, includeFlags } from '../../host/targets/boards/image.js';
import type { FuzzTarget } from './property.js';
import { wildRecord } from './records.js';
import { times, wildBytes, wildInteger } from './wild.js';
import { awkwardBytes, wireNoise } from './wire.js';

const PROGRAM = 'build/tests/fuzz/board-link';
const SOURCES = ['tools/fuzz/board-link.c', 'tests/boards/native/desk.c', 'boards/common/flash_ram.c'];
const REQUESTS = Object.values(Packet).filter((type) => type < Packet.Done);
/** These come from a `commit` that tried the content, which ends the transfer and restarts the firmware. */
const REFUSALS_WITH_REACTION: readonly number[] = [
  Refusal.Corrupt, Refusal.Unusable, Refusal.CycleTooShort, Refusal.Flash, Refusal.Failed,
];

/** Link bytes, Reader bytes, a Balise, a lOop, Wait, Power up, Move a wheel, or write to the Flash. */
interface Order { letter: string; bytes: Uint8Array; isNoise?: boolean }

const order = (letter: string, length: number): Order => ({ letter, bytes: new Uint8Array(length) });
const request = (random: Random, type: number, payload: Uint8Array): Order =>
  ({ letter: 'L', bytes: encodePacket(type, random.word(), payload) });

function wildRequest(random: Random): Order {
  const [type, payload] = random.pick<() => [number, Uint8Array]>([
    () => [random.pick([0, 8, 63, 255, ...REQUESTS]),
      awkwardBytes(random, wildInteger(random, 0, random.pick([16, 3100])))],
    () => [Packet.Step, wildBytes(random, wildInteger(random, InputFrame.BYTES, INPUT_CAPACITY_BYTES))],
    () => [Packet.ReadLog, wildRecord(random, 'LogRange', new LogRange().bytes, 0.7)],
    () => [Packet.ReadLog, Object.assign(new LogRange(), {
      offsetBytes: 8192 - 4 * wildInteger(random, 0, 2048), lengthBytes: 4 * wildInteger(random, 0, 257),
    }).bytes],
    () => [Packet.Begin,
      wildRecord(random, 'TransferBegin', new TransferBegin().bytes, 1).with(0, random.integer(0, 3))],
    () => [random.pick([Packet.Status, Packet.Commit]), new Uint8Array()],
  ])();
  return request(random, type, payload);
}

function wildPassage(random: Random): Order {
  const bitCount = wildInteger(random, 0, READER_MAX_BITS + 8);
  const head = Object.assign(new ReaderPassage(), { ageUs: random.word(), bitCount, antenna: random.integer(1, 2) });
  const isSound = random.chance(0.8);
  return { letter: random.pick(['B', 'O']), bytes: Buffer.concat([
    isSound ? head.bytes : wildBytes(random, wildInteger(random, 0, ReaderPassage.BYTES)),
    wildBytes(random, Math.ceil(bitCount / 8)),
  ]) };
}

function disturbance(random: Random): Order {
  return random.pick<() => Order>([
    () => wildRequest(random), () => wildRequest(random), () => wildRequest(random), () => wildPassage(random),
    () => ({ letter: 'L', bytes: Uint8Array.of(0xc0, ...wireNoise(random, REQUESTS), 0xc0), isNoise: true }),
    () => ({ letter: 'R', bytes: wireNoise(random, [Packet.Balise, Packet.Alive]), isNoise: true }),
    () => order('W', random.pick([1, 2, 60])),
  ])();
}

/** A whole transfer, with other things between its requests. */
function transfer(random: Random, disturbedShare: number): Order[] {
  const content = wildBytes(random, random.chance(0.7) ? random.integer(16, 1000) : wildInteger(random, 1, 1100));
  const cycle = { type: Section.Vehicle, channel: 0, payload: new Uint8Array(Uint32Array.of(20_000).buffer) };
  if (content.length >= 16 && random.chance(0.8)) writeMessage(content, ConfigurationHeader.BYTES, cycle);
  const begin = Object.assign(new TransferBegin(), {
    content: random.pick([Content.Configuration, Content.Configuration, Content.Module]),
    lengthBytes: content.length, crc: crc32(content) ^ Number(random.chance(0.1)),
  });
  const chunks = times(Math.ceil(content.length / LINK_CHUNK_BYTES), (index) => index * LINK_CHUNK_BYTES).map((at) =>
    Buffer.concat([new Uint8Array(Uint32Array.of(at).buffer), content.subarray(at, at + LINK_CHUNK_BYTES)]));
  return [
    request(random, Packet.Begin, begin.bytes), ...chunks.map((chunk) => request(random, Packet.Write, chunk)),
    request(random, Packet.Commit, new Uint8Array()), order('W', 2),
  ].flatMap((next) => (random.chance(disturbedShare) ? [disturbance(random), next] : [next]));
}

function ordersOf(random: Random): Order[] {
  const restart = order('P', random.integer(0, 1));
  const address = Uint16Array.of(random.pick([0, 1024, 2048, 4096, 4608, 8192, 12_288]) + wildInteger(random, 0, 1000));
  const decay = Buffer.concat([new Uint8Array(address.buffer), wildBytes(random, wildInteger(random, 1, 200))]);
  return random.pick([
    () => transfer(random, 0.5), () => transfer(random, 0.5), () => times(5, () => disturbance(random)),
    () => [random.pick([restart, order('M', 0)])], () => [{ letter: 'F', bytes: decay }, restart],
  ])();
}

function play(orders: readonly Order[]): string[] {
  const input = Buffer.concat(orders.flatMap(({ letter, bytes }) =>
    [Uint8Array.of(letter.charCodeAt(0), bytes.length & 255, bytes.length >> 8), bytes]));
  const env = { ASAN_OPTIONS: 'detect_leaks=0' };
  return execFileSync(PROGRAM, { input, env, encoding: 'utf8', stdio: 'pipe', timeout: 60_000 }).split('\n');
}

/** The twin gets no noise, and only half of the refused requests: one refusal may be the harm that another did. */
export const boardLink: FuzzTarget = {
  cases: 300,
  mostSteps: 20,
  prepare() {
    mkdirSync('build/tests/fuzz', { recursive: true });
    execFileSync('gcc', [
      '-g', '-fno-strict-aliasing', '-fsanitize=address,undefined', '-fno-sanitize-recover', '-Wall', '-Wextra',
      '-Werror', ...includeFlags(), '-Itests/boards/native', ...commonSources(), ...SOURCES, '-o', PROGRAM,
    ]);
    return (setting, steps, tally) => {
      const orders = [order('P', setting.integer(0, 1)), ...transfer(setting, 0), ...steps.flatMap(ordersOf)];
      const lines = play(orders);
      const kept = orders.map((given, index) => ({ given, line: lines[index] ?? '' })).filter(({ given, line }) => {
        const [type, refusal = 0] = line.split(' ').map(Number);
        if (type) tally.add(refusal ? `refused: ${REFUSAL_WORDS[refusal]}` : 'done');
        if (line.endsWith('released 1')) tally.add('with the brake released');
        return !given.isNoise && (refusal === 0 || REFUSALS_WITH_REACTION.includes(refusal) || setting.chance(0.5));
      });
      const twins = play(kept.map(({ given }) => given));
      const at = kept.findIndex(({ line }, index) => line !== twins[index]);
      if (at < 0) return;
      throw new Error(`a refused request shows after order ${at}:\n  board ${kept[at]?.line}\n  twin  ${twins[at]}`);
    };
  },
};
