// Plays a scenario to its end and judges it. It needs nothing of Node: the caller brings the unit and the hash.
import { Expectations } from '../../judge/expectations.js';
import { describeViolation } from '../../judge/findings.js';
import { withKilometres } from '../../railway/kilometres.js';
import type { Scenario } from '../../railway/scenario.js';
import { Simulation, type Ending, type Observer, type RouteNote } from '../../simulator/simulation.js';
import type { Landmark, SystemSimulation } from '../../simulator/system.js';
import type { Target } from '../../simulator/target.js';
import type { Call } from '../../simulator/timetable.js';
import type { Moment, RunEvent } from '../../simulator/world.js';
import { judge } from '../../systems/judge.js';
import { Digest, type Sha256 } from './digest.js';
import { summary } from './summary.js';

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
  stops: Call[];
  routeNotes: RouteNote[];
  /** How the run ended, in plain words. */
  summary: string;
}

interface Setting {
  system: SystemSimulation;
  target: Target;
  hash: Sha256;
  observers?: readonly Observer[];
}

/** A trap fails the run, whatever the scenario expects. */
function unitFailures({ world, unitFailureCause }: Simulation): string[] {
  const trap = world.events.find(({ reason }) => reason === 'trap');
  return trap ? [`the unit trapped or fell silent at ${trap.time_s} s: ${unitFailureCause}`] : [];
}

export async function play(scenario: Scenario, { system, target, hash, observers = [] }: Setting): Promise<RunResult> {
  const expectations = new Expectations(scenario.expect);
  const digest = new Digest(target, hash);
  const simulation = new Simulation(scenario, system, target, [digest, expectations, ...observers]);
  const checkers = scenario.expect.safe ? judge(simulation) : undefined;
  let ending: Ending | undefined;
  while (ending === undefined) {
    const pending = simulation.cycle();
    if (pending) await pending;
    ending = simulation.ending;
  }
  const placed = <T extends Moment>(moment: T): T => withKilometres(scenario.line, moment);
  const [end, events] = [placed(simulation.moment), simulation.world.events.map(placed)];
  const { landmarks } = simulation.system;
  const violations = checkers?.conclude(ending).violations.map(placed) ?? [];
  const failures = [
    ...unitFailures(simulation),
    ...expectations.failures(events, end, ending),
    ...violations.map(describeViolation),
  ];
  const passed = failures.length === 0;
  return {
    name: scenario.name, passed, failures, ending, end, events, digest: digest.hex(), landmarks,
    stops: simulation.world.timetable.calls, routeNotes: simulation.routeNotes,
    summary: summary(simulation.world, ending),
  };
}
