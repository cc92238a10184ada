// Runs every test once to learn which mutants it could notice, and then each mutant against those tests.
import type { Test } from './harness.js';
import type { Mutant } from './instrument.js';
import { MOST_FUEL, type Selector } from './selector.js';
import { needsProcess } from './suites.js';

/** A test that goes round this many more loops than without the mutant is taken never to end. */
const fuelFor = (used: number): number => Math.min(20 * used + 20_000_000, MOST_FUEL);
/** The probes of the next few lines. */
const NEARBY_IDS = 20;

interface Surveyed extends Test { cpuMs: number; fuel: number }

const nameOf = ({ file, name }: Test): string => `${file} > ${name}`;
const failureOf = (test: Test, error: Error): string => `${nameOf(test)} fails without a mutant: ${error.message}`;

function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

export class Trials {
  testCount = 0;
  /** Tests that start a process. */
  leftOutCount = 0;
  /** Of tests that fail without a mutant. They are not used, because their failure would prove nothing. */
  readonly failures: string[] = [];
  /** By id: the tests in which a statement ran, or a mutant's expression had another value. */
  private readonly noters = new Map<number, Surveyed[]>();
  /** By function and by file: how many mutants each test has killed there. */
  private readonly kills = new Map<number | string, Map<Surveyed, number>>();

  constructor(private readonly selector: Selector) {}

  async survey(test: Test): Promise<void> {
    const startMs = cpuMs();
    const error = await this.runUnmutated(test);
    if (error && needsProcess(error)) this.leftOutCount++;
    else if (error) this.failures.push(failureOf(test, error));
    if (error) return;
    this.testCount++;
    const ids = this.selector.notedIds;
    const fuel = fuelFor(MOST_FUEL - this.selector.fuel);
    const surveyed = { ...test, cpuMs: cpuMs() - startMs, fuel };
    for (const id of ids) {
      if (!this.noters.get(id)?.push(surveyed)) this.noters.set(id, [surveyed]);
    }
  }

  isNoted(id: number): boolean {
    return this.noters.has(id);
  }

  /**
   * The test that fails with this mutant, if any does. `likely` is tried first. No further test is begun once `mostMs`
   * of CPU time are spent.
   */
  async findKiller(mutant: Mutant, likely: string | undefined, mostMs: number): Promise<string | undefined> {
    const endMs = cpuMs() + mostMs;
    for (const test of this.inOrder(mutant, likely)) {
      this.selector.select(mutant, test.fuel);
      const hasPassed = await test.run().then(() => true, () => false);
      if (!hasPassed || this.selector.fuel < 0) {
        this.credit(test, mutant);
        return nameOf(test);
      }
      if (cpuMs() > endMs) break;
    }
    return undefined;
  }

  /** Throws if a test that killed a mutant now fails without one too: it depends on what ran before it. */
  async confirmKillers(): Promise<void> {
    const killers = new Set([...this.kills.values()].flatMap((counts) => [...counts.keys()]));
    for (const test of killers) {
      const error = await this.runUnmutated(test);
      if (error) throw new Error(failureOf(test, error));
    }
  }

  private runUnmutated(test: Test): Promise<Error | undefined> {
    this.selector.select(undefined);
    return test.run().then(() => undefined, (error: Error) => error);
  }

  /** How much of a function only this test and few others reach. */
  private affinities(functionId: number, lastId: number): Map<Surveyed, number> {
    const affinities = new Map<Surveyed, number>();
    for (let id = functionId; id <= lastId; id++) {
      const noters = this.noters.get(id) ?? [];
      for (const test of noters) affinities.set(test, (affinities.get(test) ?? 0) + 1 / noters.length);
    }
    return affinities;
  }

  /** Cheap tests come early, and so do those that have killed nearby or are about this code. */
  private inOrder(mutant: Mutant, likely: string | undefined): Surveyed[] {
    const killsOf = (test: Surveyed, where: number | string): number => this.kills.get(where)?.get(test) ?? 0;
    const affinities = this.affinities(mutant.functionId, mutant.id + NEARBY_IDS);
    const chance = (test: Surveyed): number => 1 + 30 * (affinities.get(test) ?? 0) +
      10 * Math.sqrt(killsOf(test, mutant.functionId)) + 3 * Math.sqrt(killsOf(test, mutant.file));
    return (this.noters.get(mutant.id) ?? [])
      .map((test) => ({ test, rank: nameOf(test) === likely ? -1 : (test.cpuMs + 1) / chance(test) }))
      .sort((one, other) => one.rank - other.rank)
      .map(({ test }) => test);
  }

  private credit(test: Surveyed, mutant: Mutant): void {
    for (const where of [mutant.functionId, mutant.file]) {
      const counts = this.kills.get(where) ?? new Map<Surveyed, number>();
      this.kills.set(where, counts.set(test, (counts.get(test) ?? 0) + 1));
    }
  }
}
