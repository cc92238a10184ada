// The profile of a workload on a target. See docs/performance.md.
import { InputError } from '../../base/errors.js';
import type { Moment } from '../../simulator/world.js';
import { readModule } from '../../targets/boards/module.js';
import { modulePath } from '../../targets/node.js';
import { countingModule, type CountingModule } from './counter.js';
import { explain, type Explained, type StepStory } from './explain.js';
import { measure, type CostUnit, type Workload } from './measure.js';

const PERCENTILES = [50, 90, 99, 99.9];

/** In WebAssembly operations, whatever the target's unit. */
export interface FunctionShare { name: string; steady: number; worst: number; worst_calls: number }

/** The names are those of `zbms profile --json`. */
export interface Profile {
  name: string;
  target: string;
  product: string;
  unit: CostUnit;
  /** The median step. */
  steady: number;
  worst: number;
  percentiles: Record<string, number>;
  /** The first step, which also counts among the others. */
  power_on: number;
  steps: number;
  /** A run that ends early or in a fault has measured less than its scenario says. */
  end: Moment;
  /** Left out, and `functions` empty, if the target's outputs are not those of the build's module. */
  worst_step?: StepStory;
  memory: { module_bytes: number; state_bytes: number; stack_peak_bytes?: number; engine_ram_bytes?: number };
  functions_unit: 'wasm-operations';
  functions: FunctionShare[];
  digest: string;
}

export interface Course { timesS: number[]; costs: number[] }

/** By nearest rank, so each is the cost of a real step. */
export function percentile(sorted: ArrayLike<number>, percent: number): number {
  return sorted[Math.max(0, Math.ceil((Math.round(percent * 10) * sorted.length) / 1000) - 1)] ?? 0;
}

function shares(steady: Explained, worst: Explained): FunctionShare[] {
  return worst.functions
    .map(({ name, operations, calls }, index) =>
      ({ name, steady: steady.functions[index]?.operations ?? 0, worst: operations, worst_calls: calls }))
    .filter((share) => share.steady + share.worst > 0)
    .sort((a, b) => b.worst - a.worst);
}

export async function profileOn(
  on: string, workload: Workload, counting: CountingModule = countingModule(workload.system.product),
): Promise<{ profile: Profile; course: Course }> {
  const { product } = workload.system;
  const { unit, costs, meter, end, digest } = await measure(workload, on);
  const [powerOn] = costs;
  if (powerOn === undefined) throw new InputError('the unit is never switched on, so there is no step to measure');
  const sorted = Float64Array.from(costs).sort();
  const [steady, worst] = [percentile(sorted, 50), percentile(sorted, 100)];
  const indices = [costs.indexOf(steady), costs.indexOf(worst)];
  const explanation = await explain(workload, counting, indices);
  const [steadyStep, worstStep] = explanation.digest === digest ? indices.map((at) => explanation.steps.get(at)) : [];
  const { bytes, stateBytes } = readModule(modulePath(product));
  const profile: Profile = {
    name: workload.scenario.name,
    target: on,
    product,
    unit,
    steady,
    worst,
    percentiles: Object.fromEntries(PERCENTILES.map((percent) => [`p${percent}`, percentile(sorted, percent)])),
    power_on: powerOn,
    steps: costs.length,
    end,
    worst_step: worstStep?.story,
    memory: {
      module_bytes: bytes.length,
      state_bytes: stateBytes,
      stack_peak_bytes: meter?.stackPeakBytes,
      engine_ram_bytes: meter?.engineRamBytes,
    },
    functions_unit: 'wasm-operations',
    functions: steadyStep && worstStep ? shares(steadyStep, worstStep) : [],
    digest,
  };
  const cycleS = workload.scenario.vehicle.cycle_ms / 1000;
  return { profile, course: { costs, timesS: costs.map((_, index) => explanation.timesS[index] ?? index * cycleS) } };
}
