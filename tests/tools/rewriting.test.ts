// The build rewrites each module as text. Each unit's module from before that (build/named) gets the same input frames
// as the finished one, and must give the same output frames and be left with the same memory.
import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../host/files/paths.js';
import { OutputFrame } from '../../host/generated/frames.js';
import { findScenarios } from '../../host/input/find.js';
import { aimsOf, generate } from '../../host/jobs/campaign/generate.js';
import { Simulation } from '../../host/simulator/simulation.js';
import { SYSTEMS, systemFor } from '../../host/systems/index.js';
import { scenarioSchema } from '../../host/systems/schemas.js';
import { NodeTarget } from '../../host/targets/node.js';

const CAMPAIGN_S = 3600 * Number(process.env.ZBMS_REWRITING_HOURS ?? 1);

const unrewritten = (product: string) =>
  new NodeTarget(new WebAssembly.Module(readFileSync(packagePath(`build/named/${product}.wasm`))));
const wordsOf = (bytes: Uint8Array) => new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length >> 2);

/** Returns how long the run lasted. */
function runSideBySide(scenario, original = unrewritten): number {
  const system = systemFor(scenario);
  const [before, after] = [original(system.product), new NodeTarget(system.product)];
  const [inBefore, inAfter] = [wordsOf(before.input), wordsOf(after.input)];
  const [outBefore, outAfter] = [wordsOf(before.output), wordsOf(after.output)];
  const frame = OutputFrame.over(after.output);
  const simulation = new Simulation(scenario, system, {
    input: after.input,
    output: after.output,
    close: () => after.close(),
    step(inputBytes) {
      for (let word = 0; word * 4 < inputBytes; word++) inBefore[word] = inAfter[word];
      before.step();
      after.step();
      for (let word = 0; word * 4 < frame.lengthBytes; word++) {
        if (outBefore[word] === outAfter[word]) continue;
        throw new Error(`${scenario.name}: word ${word} of the output differs at ${simulation.world.timeS} s`);
      }
    },
  });
  while (simulation.ending === undefined) simulation.cycle();
  expect(simulation.unitFailureCause, scenario.name).toBeUndefined();
  expect(Buffer.compare(Buffer.from(before.memory.buffer), Buffer.from(after.memory.buffer)), scenario.name).toBe(0);
  return simulation.world.timeS;
}

describe('the rewriting of the modules', () => {
  const examples = findScenarios([packagePath('examples')]);

  it.each(examples.map(({ file, scenario }) => [relative(packagePath(''), file), scenario]))(
    'changes nothing in %s', (_, scenario) => expect(runSideBySide(scenario)).toBeGreaterThan(0));

  it.each(SYSTEMS.map(({ name }) => name))('changes nothing in campaign runs of %s', (system) => {
    for (let run = 1, seconds = 0; seconds < CAMPAIGN_S; run++) {
      seconds += runSideBySide(scenarioSchema.parse(generate({ system, seed: 11, run, rare: aimsOf(system) })));
    }
  });

  it('would be noticed if it did', () => {
    const { scenario } = examples.find(({ file }) => file.includes('first-run'));
    expect(() => runSideBySide(scenario, () => unrewritten('italy'))).toThrow(/output differs/);
  });
});
