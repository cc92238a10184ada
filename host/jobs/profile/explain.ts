// Runs a workload again on the counting module, to say what happened in chosen steps and where the work went.
import { INPUT_MESSAGE_WORDS, InputFlag, InputFrame } from '../../generated/frames.js';
import { readMessages } from '../../protocol/frames/messages.js';
import type { Simulation } from '../../simulator/simulation.js';
import type { Moment } from '../../simulator/world.js';
import { CountingTarget, type CountingModule, type FunctionCount } from './counter.js';
import { runAround, type Workload } from './measure.js';

/** The names are those of `zbms profile --json`. */
export interface StepStory extends Moment {
  /** Counted from 1. */
  step: number;
  power_on: boolean;
  /** The messages of the input frame. */
  inputs: { type: string; bytes: number }[];
  events: { event: string; reason: string }[];
}

export interface Explained { story: StepStory; functions: FunctionCount[] }

export interface Explanation {
  /** By the step's index. */
  steps: Map<number, Explained>;
  /** Of every step. */
  timesS: number[];
  digest: string;
}

function describeInput(bytes: Uint8Array): Pick<StepStory, 'power_on' | 'inputs'> {
  return {
    power_on: (InputFrame.over(bytes).flags & InputFlag.PowerOn) !== 0,
    inputs: readMessages(bytes, InputFrame.BYTES, bytes.length)
      .map(({ type, payload }) => ({ type: INPUT_MESSAGE_WORDS[type] ?? String(type), bytes: payload.length })),
  };
}

const since = (before: FunctionCount[], now: FunctionCount[]): FunctionCount[] =>
  now.map(({ name, operations, calls }, index) => ({
    name,
    operations: operations - (before[index]?.operations ?? 0),
    calls: calls - (before[index]?.calls ?? 0),
  }));

/** The simulation is deterministic, so each index is the same step as on the measured target. */
export async function explain(workload: Workload, counting: CountingModule, indices: number[]): Promise<Explanation> {
  const target = new CountingTarget(counting);
  const steps = new Map<number, Explained>();
  const timesS: number[] = [];
  let stepCount = 0;
  let eventCount = 0;
  let chosen: { input: Uint8Array; before: FunctionCount[] } | undefined;

  function step(inputBytes: number): undefined {
    const isChosen = indices.includes(stepCount++);
    if (isChosen) chosen = { input: target.input.slice(0, inputBytes), before: target.byFunction() };
    target.step();
  }

  function onCycle(simulation: Simulation): void {
    const { events, timeS } = simulation.world;
    if (timesS.length < stepCount) timesS.push(timeS);
    if (chosen) {
      const story = {
        step: stepCount,
        ...simulation.moment,
        ...describeInput(chosen.input),
        events: events.slice(eventCount).map(({ event, reason }) => ({ event, reason })),
      };
      steps.set(stepCount - 1, { story, functions: since(chosen.before, target.byFunction()) });
    }
    chosen = undefined;
    eventCount = events.length;
  }

  const { digest } = await runAround(workload, target, step, [{ onCycle }]);
  return { steps, timesS, digest };
}
