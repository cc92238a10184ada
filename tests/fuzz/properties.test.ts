// A short run of every fuzz target. Each must also reach what lies behind the outer checks.
import { expect, test } from 'vitest';
import { fuzz } from '../../tools/fuzz/property.js';
import { TARGETS } from '../../tools/fuzz/targets.js';
import { lacksPrograms } from '../support/needs.js';

const RUNS: Record<string, [cases: number, ...reached: string[]]> = {
  'air-gap': [20, 'accepted correctly', 'refused at extra-bits', 'refused at parity'],
  zbms: [80, 'mode track-data', 'track loop-announced', 'refused: poisonedGroup, with a fault'],
  etcs: [80, 'track authority-timed-out', 'track text-shown', 'refused: poisonedRbcMessage, with a fault'],
  italy: [50, 'mode track-data', 'mode equipped-line-ends', 'refused: poisonedGroup, with a fault'],
  modem: [60, 'radio emergency-call', 'radio call-ended', 'refused: garbledLine'],
  frames: [80, 'recorder events-dropped', 'fault balise-unreadable', 'refused: corruptFrame, with a fault'],
  configuration: [25, 'configuration refused', 'mode track-data'],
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
