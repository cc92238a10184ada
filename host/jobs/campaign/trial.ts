// Runs one scenario under the checkers, in this process.
import type { Exemption, Violation } from '../../judge/findings.js';
import type { Scenario } from '../../railway/scenario.js';
import { Simulation } from '../../simulator/simulation.js';
import type { Target } from '../../simulator/target.js';
import type { RunEvent } from '../../simulator/world.js';
import { systemFor } from '../../systems/index.js';
import { judge } from '../../systems/judge.js';
import { NodeTarget } from '../../targets/node.js';
import { DriverRecorder, type DriverRecord } from './driver-rate.js';

export interface Trial {
  seconds: number;
  violations: Violation[];
  exemptions: Exemption[];
  /** Modes as `mode: FS`, transitions as `SR > FS`, and events as `emergency-brake: roll-back`. */
  reached: string[];
  driver: DriverRecord;
}

function reachedBy(events: readonly RunEvent[]): string[] {
  const reached = new Set<string>();
  let before = 'NP';
  for (const { event, reason, mode } of events) {
    if (event !== 'mode') reached.add(reason === 'none' ? event : `${event}: ${reason}`);
    else if (mode !== before) reached.add(`mode: ${mode}`).add(`${before} > ${mode}`);
    if (event === 'mode') before = mode;
  }
  return [...reached];
}

/** The run ends at its first violation. `target` must answer at once. */
export function runTrial(scenario: Scenario, target: Target = new NodeTarget(systemFor(scenario).product)): Trial {
  const simulation = new Simulation(scenario, systemFor(scenario), target);
  const checkers = judge(simulation);
  const { record: driver } = simulation.watch(new DriverRecorder(simulation.world));
  const { violations, exemptions } = checkers.findings;
  for (let isOver = false; !isOver && violations.length === 0;) {
    void simulation.cycle();
    const { ending } = simulation;
    if (ending) checkers.conclude(ending);
    isOver = ending !== undefined;
  }
  const { timeS, events } = simulation.world;
  return { seconds: timeS, violations, exemptions: [...exemptions], reached: reachedBy(events), driver };
}
