// Two test sequences of SUBSET-076 and a recorded level 2 run, all made elsewhere, replayed through the library.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Level, LinkState, Prompt, RbcCall } from '../../host/generated/etcs.js';
import { InputMessage, OutputMessage } from '../../host/generated/frames.js';
import { bitsOf, bitsOfHex, hexOf, packBits } from '../../host/protocol/telegram/bits.js';
import { parseTelegramHex } from '../../host/protocol/telegram/hex.js';
import { packTelegram, unpackTelegram } from '../../host/protocol/telegram/telegram.js';
import { FromTrain, ToTrain, unpackMessage } from '../../host/systems/etcs/trackside/radio-messages.js';
import { lacksShared, sharedPath } from '../support/needs.js';
import { Bench } from './bench.js';

const read = (name) => JSON.parse(readFileSync(sharedPath(`data/etcs/${name}.json`), 'utf8'));
const SPACING_M = 3;
/** A block of steps is judged this far beyond its place, where its group has been read. */
const BEYOND_M = 8;

function startMission(bench, level) {
  bench.request('driver-id', 1).request('level', level).request('confirm').request('running-number', 1);
}

describe.skipIf(lacksShared('the sequences of SUBSET-076'))('SUBSET-076', () => {
  const DRIVER = {
    'driver-id': (bench) => startMission(bench, Level.L1),
    'start': (bench) => bench.request('start'),
    'acknowledge': (bench) => bench.request('acknowledge'),
    'stop-and-acknowledge': (bench) => bench.request('acknowledge'),
    'shunting': (bench) => bench.request('shunting'),
    'exit-shunting': (bench) => bench.request('shunting'),
  };

  /** The steps at one place describe one moment, so the last of them counts. Those before the first place are one. */
  function blocksOf(steps) {
    const blocks = [{ atM: 0, steps: [] }];
    for (const step of steps.filter(({ mode }) => mode !== 'NP')) {
      if (step.at_m !== undefined && step.at_m !== blocks.at(-1).atM) blocks.push({ atM: step.at_m, steps: [] });
      blocks.at(-1).steps.push(step);
    }
    return blocks;
  }

  test.each([0, 1])('sequence %i has the mode and level of the source at each place', (index) => {
    const { baseline, steps } = read('subset076')[index];
    const bench = new Bench({ baseline });
    const found = blocksOf(steps).flatMap(({ atM, steps: own }) => {
      const hexes = own.flatMap(({ balises = [] }) => balises.map(({ hex }) => hex));
      bench.balises = hexes.map((hex, place) => ({ hex, atM: atM + place * SPACING_M }));
      bench.moveTo(atM && atM + BEYOND_M, 25);
      // The bench stops at every place. A tripped train of the source rolls on, so its driver cannot end the trip yet.
      const isRolling = bench.output.mode === 'TR' && !own.some(({ driver }) => driver?.startsWith('stop'));
      for (const { driver } of isRolling ? [] : own) DRIVER[driver]?.(bench);
      const { level, mode } = own.findLast((step) => step.mode);
      const shown = `${Object.keys(Level).find((name) => Level[name] === bench.display.level)} ${bench.output.mode}`;
      return shown === `${level} ${mode}` ? [] : `${atM} m: ${shown}, not ${level} ${mode}`;
    });
    expect(found).toEqual([]);
  });
});

describe.skipIf(lacksShared('the run from Amsterdam to Utrecht'))('Amsterdam-Utrecht', () => {
  /** Where the line orders a national level, which the unit lacks. */
  const BORDER_M = 32_370;
  const VERSION = 16;

  /** The real train came from a national level, for which that order was meant. */
  function withoutPacket46(hex) {
    const { packets, ...telegram } = unpackTelegram(parseTelegramHex(hex, 'hex'));
    const kept = packets.filter(({ NID_PACKET }) => NID_PACKET !== 46);
    return kept.length === packets.length ? hex : hexOf(packTelegram({ ...telegram, packets: kept }).user);
  }

  /** Plays the recorded messages at their places, and keeps the session alive between them. */
  function connect(bench, recorded) {
    let [stamp, trainDataStamp, quietSteps, group] = [0, 0, 0, undefined];
    const send = (id, ack, lrbg, body) => {
      const lengthBytes = Math.ceil((75 + body.length) / 8);
      const head = bitsOf(id, 8) + bitsOf(lengthBytes, 10) + bitsOf(stamp, 32) + bitsOf(ack, 1) + bitsOf(lrbg, 24);
      bench.send(InputMessage.RbcMessage, packBits(head + body));
      [quietSteps, group] = [0, lrbg];
    };
    bench.onStep = (messages) => {
      stamp += 10;
      for (const { type, channel, payload } of messages) {
        if (type === OutputMessage.RbcCall && RbcCall.over(payload).connects) {
          bench.send(InputMessage.RbcLink, Uint8Array.of(LinkState.Connected), channel);
        }
        const { fields } = type === OutputMessage.RbcMessage ? unpackMessage(payload, VERSION) : {};
        if (fields?.NID_MESSAGE === FromTrain.TrainData) trainDataStamp = fields.T_TRAIN;
      }
      if (recorded[0]?.at_m <= bench.atM) {
        const { id, ack, lrbg, body_hex: hex, body_bits: bits } = recorded.shift();
        send(id, ack, lrbg, id === ToTrain.TrainDataAcknowledged ? bitsOf(trainDataStamp, 32) : bitsOfHex(hex, bits));
      } else if (group !== undefined && ++quietSteps > 100) {
        send(ToTrain.General, 0, group, '');
      }
    };
    // The bench has run for three seconds.
    stamp = 300;
  }

  test('runs in level 2 without a fault up to the border of a national level', () => {
    const { groups, radio } = read('amsterdam-utrecht');
    const bench = new Bench({});
    connect(bench, radio);
    startMission(bench, Level.L0);
    expect(bench.display.prompt).toBe(Prompt.Start);
    bench.request('start').request('acknowledge');
    bench.balises = groups.flatMap(({ at_m: atM, nominal, hex }) =>
      hex.map((one, place) => ({ hex: withoutPacket46(one), atM: atM + place * (nominal ? SPACING_M : -SPACING_M) })))
      .sort((a, b) => a.atM - b.atM);
    // The recording has no speeds. The line allows 10 km/h in level 0, and the first authority is extended only 60 m
    // before its end.
    bench.moveTo(3100, 39).moveTo(5400, 9).moveTo(BORDER_M, 39);
    const told = bench.events.filter(({ event }) => /fault|brake$|mode/.test(event));
    expect(told.map(({ event, reason, mode, atM }) => (event === 'mode' ? mode : `${event} ${reason} at ${atM} m`)))
      .toEqual(['SB', 'UN', 'FS']);
  });
});
