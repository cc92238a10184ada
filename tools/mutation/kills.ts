// Remembers which test killed each mutant, so that a later run can spare the mutant or try that test first.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { writeIfChanged } from '../files.js';
import type { Mutant } from './instrument.js';

interface Kill { test: string; stamp: string }

export const keyOf = ({ file, function: name, change }: Pick<Mutant, 'file' | 'function' | 'change'>): string =>
  `${file} ${name}: ${change}`;

export class Kills {
  private readonly kills: Record<string, Kill>;
  private readonly fileDigests = new Map<string, string>();

  constructor(private readonly path: string) {
    this.kills = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) as Record<string, Kill> : {};
  }

  lastKiller(mutant: Mutant): string | undefined {
    return this.kills[keyOf(mutant)]?.test;
  }

  /** Neither the mutant's function nor the file of its killer has changed since. */
  stillHolds(mutant: Mutant): boolean {
    const kill = this.kills[keyOf(mutant)];
    return kill !== undefined && kill.stamp === this.stampOf(mutant, kill.test);
  }

  /** A mutant that survives keeps its last killer, but only as the first test to try. */
  note(mutant: Mutant, killer: string | undefined): void {
    const test = killer ?? this.lastKiller(mutant);
    if (test) this.kills[keyOf(mutant)] = { test, stamp: killer ? this.stampOf(mutant, test) : '' };
  }

  save(): void {
    writeIfChanged(this.path, JSON.stringify(this.kills));
  }

  private stampOf(mutant: Mutant, test: string): string {
    const file = test.slice(0, test.indexOf(' > '));
    if (!this.fileDigests.has(file)) {
      const text = existsSync(file) ? readFileSync(file) : '';
      this.fileDigests.set(file, createHash('sha256').update(text).digest('hex').slice(0, 12));
    }
    return `${mutant.digest} ${this.fileDigests.get(file)}`;
  }
}
