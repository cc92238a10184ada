// What a fuzz target is, and how one is run. The tests and `npm run fuzz` both come through here.
import fc from 'fast-check';
import { Random } from '../../host/base/random.js';

/** Counts what the cases reached, so that a generator that no longer gets past the outer checks is noticed. */
export class Tally {
  readonly counts: Record<string, number> = {};

  add(word: string): void {
    this.counts[word] = (this.counts[word] ?? 0) + 1;
  }
}

/** One case: `setting` draws its circumstances, and each of `steps` one thing that happens. Throws if it fails. */
type Property = (setting: Random, steps: readonly Random[], tally: Tally) => void | Promise<void>;

export interface FuzzTarget {
  /** How many cases `npm run fuzz` tries unless told. */
  cases: number;
  mostSteps: number;
  prepare(): Property | Promise<Property>;
}

export interface Amount { seed: number; cases: number; path?: string | undefined }

export class FuzzFailure extends Error {}

/** Each step has a seed of its own, so fast-check shrinks a failure by leaving steps out. */
export async function fuzz(name: string, target: FuzzTarget, { seed, cases, path }: Amount): Promise<Tally> {
  const property = await target.prepare();
  const tally = new Tally();
  const anySeed = fc.noShrink(fc.noBias(fc.nat()));
  const stepSeeds = fc.noBias(fc.array(anySeed, { maxLength: target.mostSteps, size: 'max' }));
  const result = await fc.check(
    fc.asyncProperty(anySeed, stepSeeds, async (setting, steps) =>
      property(new Random(setting), steps.map((step) => new Random(step)), tally)),
    path === undefined ? { seed, numRuns: cases } : { seed, path, numRuns: 1, endOnFailure: true },
  );
  if (!result.failed) return tally;
  const { errorInstance: cause, counterexample, counterexamplePath } = result;
  throw new FuzzFailure([
    `${name} failed in a case of ${counterexample?.[1].length} steps:`,
    cause instanceof Error ? cause.stack : String(cause),
    `Replay it: npm run fuzz -- --target ${name} --seed ${seed} --path ${counterexamplePath}`,
  ].join('\n'));
}
