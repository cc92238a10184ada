import { beforeAll, describe, expect, it } from 'vitest';
import { Random } from '../../host/base/random.js';
import { Reason } from '../../host/generated/events.js';
import { Cab, INPUT_CAPACITY_BYTES, InputMessage, NO_GROUP } from '../../host/generated/frames.js';
import { InputWriter, airGapPayload } from '../../host/protocol/frames/input.js';
import { airGapStream } from '../../host/protocol/telegram/air-gap.js';
import { shape } from '../../host/protocol/telegram/shape.js';
import { packBaliseTelegram, packLoopTelegram } from '../../host/protocol/telegram/telegram.js';
import { compile } from '../../tools/firmware/compile.js';

const random = new Random(1);
const revocation = (Q_DIR: number) => ({ NID_PACKET: 66, Q_DIR, NID_TSR: 1 });
let module: WebAssembly.Module;

beforeAll(async () => {
  const budget = { moduleBytes: 16384, stateBytes: 16384 };
  module = new WebAssembly.Module((await compile({ entry: 'tests/firmware/groups-entry.ts', budget })).release);
}, 120_000);

function passage(userBits) {
  const { bits, bitCount } = airGapStream(shape(userBits), random);
  return airGapPayload(0, bits, bitCount);
}

const balise = (NID_BG: number, N_PIG: number, N_TOTAL: number, packets = []) =>
  passage(packBaliseTelegram({ NID_C: 0, NID_BG, N_PIG, N_TOTAL }, packets, random.pick(['long', 'short'])));

function unit() {
  const firmware = new WebAssembly.Instance(module).exports;
  const writer = new InputWriter(new Uint8Array(firmware.memory.buffer, firmware.inputAddress(), INPUT_CAPACITY_BYTES));
  const drain = (next, describeOne) => {
    const found = [];
    for (let value = next(); value >= 0; value = next()) found.push(describeOne(value));
    return found;
  };
  const withPackets = (id: number) => [id, firmware.lastFault(), ...drain(firmware.nextPacket, Number)];
  const send = (type: number, channel: number, payloads: Uint8Array[]) => {
    for (const payload of payloads) writer.send(type, channel, payload);
    writer.finish();
  };
  return {
    cycle(distanceMm: number, payloads: Uint8Array[] = [], antenna = Cab.A, channel = Cab.A) {
      send(InputMessage.Balise, channel, payloads);
      firmware.beginCycle(antenna, distanceMm);
      return drain(firmware.nextGroup, withPackets);
    },
    loop(payloads: Uint8Array[], channel = Cab.A) {
      send(InputMessage.Loop, channel, payloads);
      const id = firmware.loop(Cab.A);
      return id < 0 ? null : withPackets(id);
    },
  };
}

describe('balise messages', () => {
  it('[ZBMS-14.2] give several groups in one cycle, each with its own packets', () => {
    const { cycle } = unit();
    expect(cycle(0, [balise(1, 0, 1, [revocation(1), revocation(0)])])).toEqual([]);
    expect(cycle(3000, [balise(1, 1, 1), balise(2, 0, 1), balise(3, 0, 0, [{ NID_PACKET: 254, Q_DIR: 2 }])]))
      .toEqual([[1, Reason.None, 66], [2, Reason.GroupIncomplete], [3, Reason.None, 254]]);
    expect(cycle(30_000)).toEqual([]);
  });

  it('count only from the antenna in use, whose change drops a half-read group', () => {
    const { cycle } = unit();
    expect(cycle(0, [balise(1, 0, 0)], Cab.A, Cab.B)).toEqual([]);
    expect(cycle(0, [balise(1, 0, 0)], Cab.None, Cab.None)).toEqual([]);
    expect(cycle(0, [balise(2, 0, 1)])).toEqual([]);
    expect(cycle(20_000, [], Cab.B)).toEqual([]);
    expect(cycle(20_000, [balise(3, 0, 0)], Cab.B, Cab.B)).toEqual([[3, Reason.None]]);
  });

  it.each([
    ['noise', () => airGapPayload(0, Uint8Array.from({ length: 150 }, () => random.word()), 1200)],
    ['fewer bits than it counts', () => balise(1, 0, 0).slice(0, -1)],
    ['nothing', () => new Uint8Array(0)],
  ])('with %s are an unreadable balise', (_, payload) => {
    const { cycle } = unit();
    expect(cycle(0, [payload()])).toEqual([]);
    expect(cycle(13_000)).toEqual([[NO_GROUP, Reason.BaliseUnreadable]]);
  });
});

describe('loop messages', () => {
  const loopOf = (NID_LOOP: number, packets) => passage(packLoopTelegram({ NID_C: 1, NID_LOOP }, packets, 'long'));

  it('give the last telegram from the antenna in use', () => {
    const { loop } = unit();
    expect(loop([loopOf(1, []), loopOf(2, [revocation(1), revocation(0)])])).toEqual([16384 + 2, 0, 66]);
    expect(loop([loopOf(1, [])], Cab.B)).toBeNull();
    expect(loop([])).toBeNull();
  });

  it('are marked as default or malformed', () => {
    const { loop } = unit();
    expect(loop([loopOf(1, [{ NID_PACKET: 254, Q_DIR: 2 }])])).toEqual([16384 + 1, 2, 254]);
    expect(loop([balise(1, 0, 0, [revocation(2)])]).slice(1)).toEqual([1]);
  });
});
