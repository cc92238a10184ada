import { writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { readEquivalents } from '../../tools/mutation/equivalents.js';
import { instrument } from '../../tools/mutation/instrument.js';
import { Kills, keyOf } from '../../tools/mutation/kills.js';
import { Modules } from '../../tools/mutation/modules.js';
import { coverageReport, mutationReport } from '../../tools/mutation/report.js';
import { Selector } from '../../tools/mutation/selector.js';
import { Trials } from '../../tools/mutation/trials.js';
import { scratch } from '../support/cli.js';

const mutantsOf = (body, head = '') => instrument('a/b.ts', `${head}\nfunction f(): void { ${body} }`, 0).mutants;

describe('the mutants', () => {
  it.each([
    ['return a < b;', ['a [< → >=] b', 'a [< → <=] b']],
    ['return a != b;', ['a [!= → ==] b']],
    ['return min(a, abs(b));', ['[min → max](a, abs(b))', '[abs → nothing](b)']],
    ['a -= -b;', ['a [-= → +=] -b', 'a -= [- → +]b']],
    ['g(1, 7, 500, true);', [
      'g([1 → 0], 7, 500, true)', 'g(1, [7 → 8], 500, true)', 'g(1, 7, [500 → 1000], true)',
      'g(1, 7, 500, [true → false])',
    ]],
    ['a = LIMIT;', ['a = [LIMIT → 6000]']],
    ['if (a) return;', ['[a → true]', '[a → false]']],
    ['return a && (c || d);', ['[a → true]', '[(c || d) → true]', '[c → false]', '[d → false]']],
    ['g(0); g(0);', ['g([0 → 1])', 'g([0 → 1]) (2)']],
    ['if (a != null && b) return load<i32>(a, 4);', ['[b → true]']],
  ])('of %s', (body, changes) => {
    expect(mutantsOf(body, 'const LIMIT = 3_000;').map(({ change }) => change)).toEqual(changes);
  });

  it('keep their names when lines move', () => {
    const [[before], [after]] = [mutantsOf('a += b;'), mutantsOf('g();\n a +=\n b;', '\n')];
    expect([keyOf(before), keyOf(after), before.line, after.line]).toEqual([
      'a/b.ts f: a [+= → -=] b', 'a/b.ts f: a [+= → -=] b', 2, 4,
    ]);
  });
});

describe('a trial', () => {
  const FILE = 'tests/firmware/mutation-entry.ts';
  let part, selector, firmware;

  beforeAll(async () => {
    const modules = new Modules([FILE], 'build/mutation/own-test');
    part = modules.instrumented.get(FILE);
    selector = new Selector();
    const binary = await modules.product({ entry: FILE, budget: { moduleBytes: 0, stateBytes: 1 } });
    firmware = new WebAssembly.Instance(new WebAssembly.Module(binary), selector.imports).exports;
  });

  async function surveyed(body) {
    const trials = new Trials(selector);
    await trials.survey({ file: 'a.test.ts', name: 'it', run: async () => body() });
    return trials;
  }

  async function survivors(name, body) {
    const trials = await surveyed(body);
    const alive = [];
    for (const mutant of part.mutants.filter((one) => one.function === name)) {
      if (!await trials.findKiller(mutant, undefined, Infinity)) alive.push(mutant.change);
    }
    return alive;
  }

  it('kills a mutant only if a test fails, whatever the mutant changes', async () => {
    const check = (...cases) => survivors('isTooFast', () => {
      for (const [speed, isTooFast] of cases) expect(firmware.isTooFast(speed)).toBe(isTooFast);
    });
    expect(await survivors('isTooFast', () => firmware.isTooFast(40))).toHaveLength(3);
    expect(await check([10, 0], [90, 1])).toEqual(['speed [> → >=] 40', 'speed > [40 → 41]']);
    expect(await check([40, 0], [41, 1])).toEqual([]);
  });

  it('takes an endless loop for a failure', async () => {
    const alive = await survivors('spin', () => firmware.spin(5n));
    expect(alive).toEqual(['count [!= → ==] 0', 'count != [0 → 1]']);
  });

  it('leaves a wide literal its width', async () => {
    await surveyed(() => expect(firmware.widened(1n)).toBe(2n ** 32n));
  });

  it('refuses a test that fails by itself, or only when it runs again', async () => {
    const failed = await surveyed(() => expect(firmware.isTooFast(0)).toBe(2));
    expect([failed.failures, await failed.findKiller(part.mutants[0], undefined, Infinity)])
      .toEqual([[expect.stringContaining('a.test.ts > it fails without a mutant')], undefined]);
    let runs = 0;
    const trials = await surveyed(() => expect(firmware.isTooFast(0) + runs++).toBe(0));
    await trials.findKiller(part.mutants[0], undefined, Infinity);
    await expect(trials.confirmKillers()).rejects.toThrow('fails without a mutant');
  });

  it('finds the lines that did not run', async () => {
    const trials = await surveyed(() => [firmware.isTooFast(0), firmware.spin(0n)]);
    const { lines, hasPassed } = coverageReport([FILE], part.statements, (id) => trials.isNoted(id), 98);
    expect([hasPassed, ...lines.slice(0, 2)]).toEqual([false, `not covered: ${FILE}:8`, `not covered: ${FILE}:12`]);
    expect(lines[3]).toMatch(/ 3 +1 +33\.3 %$/);
  });
});

describe('the report', () => {
  const verdicts = mutantsOf('g(2); g(3); g(4); g(5);')
    .map((mutant, index) => ({ ...mutant, killer: index < 2 ? 'a.test.ts > it' : undefined }));
  const equivalents = (...changes) => readEquivalents(scratch({
    'named.yaml': JSON.stringify({ 'a/b.ts': { f: Object.fromEntries(changes.map((change) => [change, 'why'])) } }),
  })('named.yaml'));

  it('lists the survivors, and gives the score with and without equivalents', () => {
    const { lines, hasPassed } = mutationReport(['a'], verdicts, equivalents('g([4 → 5])'), 67);
    expect([hasPassed, lines[0], lines[3]])
      .toEqual([false, 'survived: a/b.ts:2 f: g([5 → 6])', 'a is below the target of 67 %']);
    expect(lines[2]).toMatch(/^a +4 +2 +1 +1 +50\.0 % +66\.6 %$/);
    expect(mutationReport(['a'], verdicts, equivalents('g([4 → 5])'), 66).hasPassed).toBe(true);
  });

  it('fails on an equivalent that is gone or was killed', () => {
    const { lines, hasPassed } = mutationReport(['a'], verdicts, equivalents('g([9 → 10])', 'g([2 → 3])'), 0);
    expect([hasPassed, ...lines.slice(2, 4)]).toEqual([
      false,
      'stale equivalent: a/b.ts f: g([9 → 10]): there is no such mutant',
      'stale equivalent: a/b.ts f: g([2 → 3]): killed by a.test.ts > it',
    ]);
  });

  it('refuses an equivalent without a reason', () => {
    expect(() => readEquivalents(scratch({ 'x.yaml': 'a: { f: { g: "" } }' })('x.yaml'))).toThrow('needs a reason');
  });
});

it('a kill is remembered until its function or its test file changes', () => {
  const path = scratch({ 'a.test.ts': 'one' });
  const [mutant] = mutantsOf('g(2);');
  const kills = new Kills(path('kills.json'));
  kills.note(mutant, `${path('a.test.ts')} > it`);
  kills.save();
  const holds = (one) => new Kills(path('kills.json')).stillHolds(one);
  expect([holds(mutant), holds(mutantsOf('g(2); h();')[0])]).toEqual([true, false]);
  writeFileSync(path('a.test.ts'), 'another');
  expect(holds(mutant)).toBe(false);
});
