// Runs a scenario to its end.
import { Checkers } from '../campaign/checkers/index.js';
import { describeViolation } from '../campaign/checkers/findings.js';
import type { Scenario } from '../model/scenario.js';
import { systemFor } from '../systems/index.js';
import { openTarget } from '../targets/open.js';
import type { Target } from '../targets/target.js';
import { Expectations } from './expectations.js';
import { Simulation, type Ending, type Observer } from './simulation.js';
import type { Landmark, SystemSimulation } from './system.js';
import type { Moment, RunEvent } from './world.js';

export interface RunResult {
  name: string;
  passed: boolean;
  /** Each expectation that failed, in words. */
  failures: string[];
  ending: Ending;
  end: Moment;
  events: RunEvent[];
  /** SHA-256 of all output frames. */
  digest: string;
  landmarks: readonly Landmark[];
}

export interface RunOptions {
  /** As for `--on`, or an open target, which is then left open. Left out: `node`. */
  on?: string | Target;
  observers?: readonly Observer[];
  /** In place of the one that the scenario names. */
  system?: SystemSimulation;
}

/** No expectation can allow it. */
function unitFailures({ world, unitFailureCause }: Simulation): string[] {
  const trap = world.events.find(({ reason }) => reason === 'trap');
  return trap ? [`the unit trapped or fell silent at ${trap.time_s} s: ${unitFailureCause}`] : [];
}

export async function runScenario(scenario: Scenario, options: RunOptions = {}): Promise<RunResult> {
  const { on = 'node', observers = [], system = systemFor(scenario) } = options;
  const target = typeof on === 'string' ? await openTarget(on, system.product) : on;
  try {
    const expectations = new Expectations(scenario.expect);
    const simulation = new Simulation(scenario, system, target, [expectations, ...observers]);
    const checkers = scenario.expect.safe ? simulation.watch(new Checkers(simulation)) : undefined;
    let ending: Ending | undefined;
    while (ending === undefined) {
      const pending = simulation.cycle();
      if (pending) await pending;
      ending = simulation.ending;
    }
    const { moment: end, world: { events }, unit, system: { landmarks } } = simulation;
    const violations = checkers?.conclude(ending).violations ?? [];
    const failures = [
      ...unitFailures(simulation), ...expectations.failures(events, end, ending), ...violations.map(describeViolation),
    ];
    const passed = failures.length === 0;
    return { name: scenario.name, passed, failures, ending, end, events, digest: unit.digest.hex(), landmarks };
  } finally {
    if (target !== on) await target.close();
  }
}
