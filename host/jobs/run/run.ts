// Runs a scenario on the target that `--on` names.
import { createHash } from 'node:crypto';
import type { Scenario } from '../../railway/scenario.js';
import type { Observer } from '../../simulator/simulation.js';
import type { SystemSimulation } from '../../simulator/system.js';
import type { Target } from '../../simulator/target.js';
import { systemFor } from '../../systems/index.js';
import { openTarget } from '../../targets/open.js';
import { play, type RunResult } from './play.js';

export interface RunOptions {
  /** As for `--on`, or an open target, which is then left open. Left out: `node`. */
  on?: string | Target;
  observers?: readonly Observer[];
  /** In place of the one that the scenario names. */
  system?: SystemSimulation;
}

export async function runScenario(scenario: Scenario, options: RunOptions = {}): Promise<RunResult> {
  const { on = 'node', observers = [], system = systemFor(scenario) } = options;
  const target = typeof on === 'string' ? await openTarget(on, system.product) : on;
  try {
    return await play(scenario, { system, target, hash: createHash('sha256'), observers });
  } finally {
    if (target !== on) await target.close();
  }
}
