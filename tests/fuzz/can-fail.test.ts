// Faults planted for the properties, each of which they must find.
import { describe, expect, test } from 'vitest';
import { receive } from '../../host/telegram/receiver.js';
import { airGapTarget } from '../../tools/fuzz/air-gap.js';
import { compileGuarded } from '../../tools/fuzz/guard.js';
import { hearLoop, hearRbc, passGroup } from '../../tools/fuzz/happenings.js';
import { hearModem } from '../../tools/fuzz/modem.js';
import { fuzz } from '../../tools/fuzz/property.js';
import { MIXES, unitTarget } from '../../tools/fuzz/unit-targets.js';
import { GUARD_IMPORTS } from '../../tools/fuzz/unit.js';

test('the guarded build stops what strays from a table, and an endless loop', async () => {
  const bytes = await compileGuarded({ entry: 'tests/fuzz/faulty-entry.ts' });
  const { write, read, copy, countDown, fuel } = (await WebAssembly.instantiate(bytes, GUARD_IMPORTS)).instance.exports;
  fuel.value = 1000;
  expect(() => [write(0), write(12), read(0), read(15), copy(0), copy(16), countDown(100)]).not.toThrow();
  for (const stray of [() => write(13), () => write(16), () => write(-1), () => read(-1), () => read(16), () => copy(17)]) {
    expect(stray).toThrow(/strays from its block/);
  }
  expect(() => countDown(101)).toThrow(/does not end/);
});

describe('the twin notices input that is said to be refused and is not', () => {
  test.each([['zbms', passGroup], ['zbms', hearLoop], ['etcs', hearRbc], ['modem', hearModem]])('%s %o', async (name, leak) => {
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
