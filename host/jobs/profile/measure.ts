// Runs a workload on a target and notes what each step costs.
import type { Scenario } from '../../railway/scenario.js';
import type { SystemSimulation } from '../../simulator/system.js';
import { UnitFailure, type StepMeter, type Target } from '../../simulator/target.js';
import type { Moment } from '../../simulator/world.js';
import { openTarget } from '../../targets/open.js';
import type { RunResult } from '../run/play.js';
import { runScenario, type RunOptions } from '../run/run.js';

/** A clock also times the compiler and other programs, so each step counts with its best of several runs. */
export const TIMED_RUNS = 3;

export type CostUnit = StepMeter['unit'] | 'nanoseconds';

export interface Workload { scenario: Scenario; system: SystemSimulation }

export interface Measurement {
  unit: CostUnit;
  /** Of each step in turn, beginning with the power-on frame. */
  costs: number[];
  /** Only from a board or the emulator. */
  meter: StepMeter | undefined;
  end: Moment;
  digest: string;
}

/** The unit trapped, overran or fell silent, so there is no cost to give for that step. */
export class StepFailed extends Error {}

/** Runs the workload with `step` in place of the target's own. */
export function runAround(
  { scenario, system }: Workload, target: Target, step: Target['step'], observers: RunOptions['observers'] = [],
): Promise<RunResult> {
  const on = { input: target.input, output: target.output, step, close: () => target.close() };
  return runScenario(scenario, { on, system, observers });
}

async function measureOnce(workload: Workload, target: Target): Promise<Measurement> {
  const { meter } = target;
  const costs: number[] = [];
  const { end, digest } = await runAround(workload, target, async (inputBytes) => {
    try {
      const startMs = performance.now();
      const pending = target.step(inputBytes);
      if (pending) await pending;
      costs.push(meter?.cost ?? Math.round((performance.now() - startMs) * 1e6));
    } catch (cause) {
      if (!(cause instanceof UnitFailure)) throw cause;
      throw new StepFailed(`step ${costs.length + 1} gave no output: ${cause.message}`, { cause });
    }
  });
  return { unit: meter?.unit ?? 'nanoseconds', costs, meter, end, digest };
}

export async function measure(workload: Workload, on: string): Promise<Measurement> {
  const target = await openTarget(on, workload.system.product);
  try {
    const first = await measureOnce(workload, target);
    for (let run = 1; run < TIMED_RUNS && !target.meter; run++) {
      const { costs } = await measureOnce(workload, target);
      first.costs = first.costs.map((cost, index) => Math.min(cost, costs[index] ?? cost));
    }
    return first;
  } finally {
    await target.close();
  }
}
