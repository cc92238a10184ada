import { describe, expect, it } from 'vitest';
import { readProducts } from '../../tools/firmware/products.js';
import { ESSENTIALS } from '../../tools/safeguards/commands.js';
import { Firmware } from '../../tools/safeguards/find.js';
import { Hunt } from '../../tools/safeguards/hunt.js';
import { compile, instrument } from '../../tools/safeguards/instrument.js';
import { report } from '../../tools/safeguards/report.js';
import { searchRuns } from '../../tools/safeguards/runs.js';

const product = readProducts().zbms;
const firmware = new Firmware(['zbms', 'etcs', 'italy'].map((name) => readProducts()[name].entry));
const safeguards = firmware.safeguards();

it('finds every essential safeguard, and some of each system', () => {
  const patterns = [...Object.values(ESSENTIALS), /^systems\/etcs/, /^systems\/italy/, /^radio/, /^supervision/];
  expect(patterns.filter((pattern) => !safeguards.some(({ name }) => pattern.test(name)))).toEqual([]);
});

it('the search catches the removal of one safeguard, and leaves one that its cases do not reach', async () => {
  const module = await compile(product, instrument(firmware, safeguards), safeguards.length);
  const isWanted = ({ name }) => /Reason\.(RollBack|MovedInStandBy|BrakeTest)/.test(name);
  const hunt = new Hunt(safeguards, new Map([['zbms', module]]), isWanted);
  for (const run of searchRuns('zbms', Infinity).filter(({ name }) => name.includes(', signal: '))) hunt.try(run);
  const outcomes = hunt.outcomes.filter(({ safeguard }) => isWanted(safeguard));
  expect(outcomes.map(({ caught }) => caught?.run.split(': ')[1]))
    .toEqual([undefined, 'backwards', 'rolling-in-stand-by']);
  expect(hunt.unsound).toBe(0);
});

describe('the report', () => {
  const outcome = (name, run?) => ({
    safeguard: { name, file: 'a.ts', line: 1 }, reached: 0, tries: 0, caught: run && { run, violation: 'duty' },
  });
  const caught = Array.from({ length: 19 }, (_, index) => outcome(`a.ts f: ${index}`, 'zbms search'));
  const passes = (outcomes, reasons = {}) => report(outcomes, reasons, 95, false).hasPassed;

  it('passes at the target, and leaves the redundant ones out of it', () => {
    const [one, two] = [outcome('a.ts f: one'), outcome('a.ts f: two')];
    expect([passes([...caught, one]), passes([...caught, one, two])]).toEqual([true, false]);
    expect(passes([...caught, one, two], { 'a.ts f: two': 'its caller brakes too' })).toBe(true);
  });

  it('fails for an essential safeguard that only another system caught', () => {
    expect(passes([...caught, outcome('a.ts f: Reason.RollBack', 'etcs search')])).toBe(false);
  });
});
