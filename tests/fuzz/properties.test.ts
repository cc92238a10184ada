// A short run of every fuzz target, and faults planted for the properties. One file, so that each module is built once.
import { describe, expect, test } from 'vitest';
import { receive } from '../../host/jobs/telegram/receiver.js';
import { airGapTarget } from '../../tools/fuzz/air-gap.js';
import { compileGuarded } from '../../tools/fuzz/guard.js';
import { hearLoop, hearRbc, passGroup } from '../../tools/fuzz/happenings.js';
import { hearModem } from '../../tools/fuzz/modem.js';
import { fuzz } from '../../tools/fuzz/property.js';
import { TARGETS } from '../../tools/fuzz/targets.js';
import { MIXES, unitTarget } from '../../tools/fuzz/unit-targets.js';
import { GUARD_IMPORTS } from '../../tools/fuzz/unit.js';
import { lacksPrograms } from '../support/needs.js';

/** Each run must also reach what lies behind the outer checks. */
const RUNS: Record<string, [cases: number, ...reached: string[]]> = {
  'air-gap': [10, 'accepted correctly', 'refused at extra-bits', 'refused at parity'],
  zbms: [60, 'track loop-announced', 'track system-boundary', 'refused: poisonedGroup, with a fault'],
  etcs: [60, 'balise-group none', 'refused: poisonedGroup, with a fault', 'refused: poisonedRbcMessage, with a fault'],
  italy: [40, 'balise-group none', 'track signal-passed-at-stop', 'refused: poisonedGroup, with a fault'],
  modem: [50, 'radio emergency-call', 'radio call-ended', 'refused: garbledLine'],
  frames: [60, 'odometry slip-began', 'refused: strayMessage', 'refused: corruptFrame, with a fault'],
  configuration: [20, 'configuration refused', 'balise-group none'],
  'persistent-state': [100, 'state taken', 'state refused'],
  'host-link': [60, 'log done', 'log refused', 'status done'],
  'board-link': [25, 'done', 'refused: malformed', 'refused: too-large', 'with the brake released'],
  logs: [100, 'records after damage', 'read'],
  recordings: [60, 'refused', 'differs'],
};

for (const [name, target] of Object.entries(TARGETS)) {
  test.skipIf(name === 'board-link' && lacksPrograms('the fuzzed board shell', 'gcc'))(name, async () => {
    const [cases, ...reached] = RUNS[name];
    const { counts } = await fuzz(name, target, { seed: 1, cases });
    expect(reached.filter((word) => !counts[word])).toEqual([]);
  });
}

test('the guarded build stops what strays from a table, and an endless loop', async () => {
  const bytes = await compileGuarded({ entry: 'tests/fuzz/faulty-entry.ts' });
  const { write, read, copy, countDown, fuel } = (await WebAssembly.instantiate(bytes, GUARD_IMPORTS)).instance.exports;
  fuel.value = 1000;
  expect(() => [write(0), write(12), read(0), read(15), copy(0), copy(16), countDown(100)]).not.toThrow();
  for (const [access, value] of [[write, 13], [write, 16], [write, -1], [read, -1], [read, 16], [copy, 17]]) {
    expect(() => access(value)).toThrow(/strays from its block/);
  }
  expect(() => countDown(101)).toThrow(/does not end/);
});

describe('the twin notices input that is said to be refused and is not', () => {
  test.each([
    ['a balise group', 'zbms', passGroup], ['a loop', 'zbms', hearLoop], ['a radio message', 'etcs', hearRbc],
    ['a line', 'modem', hearModem],
  ])('%s for %s', async (_, name, leak) => {
    // The twin gets as many cycles, but without their messages.
    const leaking = (ride, random, isTwin) => {
      if (isTwin) ride.input.send = () => undefined;
      leak(ride, random);
      delete ride.input.send;
    };
    const target = { ...unitTarget({ ...MIXES[name], refusals: [leaking] }), mostSteps: 4 };
    await expect(fuzz(name, target, { seed: 1, cases: 1000 })).rejects.toThrow(/a refused input shows/);
  });
});

test('a receiver that keeps its last telegram when the parity fails is found, and the failure replays', async () => {
  let last;
  const target = airGapTarget((stream) => {
    const received = receive(stream);
    return (last = received.refusal === 'parity' && last ? last : received);
  });
  const failureOf = (amount) => {
    last = undefined;
    return fuzz('air-gap', target, { seed: 7, cases: 5, ...amount }).then(() => '', ({ message }) => message);
  };
  const failure = await failureOf({});
  const [, path] = /npm run fuzz -- --target air-gap --seed 7 --path ([\d:]+)$/.exec(failure) ?? [];
  expect(failure).toMatch(/accepted with wrong content/);
  expect((await failureOf({ path })).split('\n')[1]).toBe(failure.split('\n')[1]);
});
