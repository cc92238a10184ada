// The states in which cases begin, saved while the examples run: a parser does little in a unit just switched on.
import { INPUT_CAPACITY_BYTES, InputFlag, InputFrame, OUTPUT_CAPACITY_BYTES } from '../../host/generated/frames.js';
import { loadScenario, loadVehicle } from '../../host/input/load.js';
import type { Scenario } from '../../host/railway/scenario.js';
import { wheelDiametersMm } from '../../host/railway/vehicle.js';
import { Simulation } from '../../host/simulator/simulation.js';
import type { Target } from '../../host/simulator/target.js';
import { systemFor } from '../../host/systems/index.js';
import { Unit, type UnitState } from './unit.js';

const MOST_STARTS = 24;
const KEPT_FRAMES = 900;
/** An identity without its NID_C. */
const NUMBER_MASK = 0x3fff;

export type Family = 'zbms' | 'etcs' | 'italy';

export interface Start {
  state: UnitState;
  /** The frame that was to come next. */
  frame: Uint8Array;
  /** Positive towards cab A. */
  speedMs: number;
  uptimeS: number;
  /** Of the balise group or loop in that frame, or else of the one before. */
  groupId: number;
  loopId: number;
}

export interface Journey {
  family: Family;
  /** M_VERSION of its trackside. */
  version: number;
  cycleUs: number;
  pulseM: number;
  hasRadio: boolean;
  unit: Unit;
  starts: Start[];
  /** Its first input frames, from power-on. */
  frames: Uint8Array[];
}

interface Example { file: string; cycleMs?: number; isOld?: boolean; isLambda?: boolean; addsRadio?: boolean }

const EXAMPLES: Readonly<Record<Family, readonly Example[]>> = {
  zbms: [
    { file: 'zbms/loop-and-release' }, { file: 'zbms/rack' }, { file: 'zbms/modes', addsRadio: true },
    { file: 'zbms/shunting' }, { file: 'zbms/linking', cycleMs: 20 },
  ],
  etcs: [
    { file: 'etcs/euroloop', addsRadio: true }, { file: 'etcs/level-1-stop', isLambda: true },
    { file: 'etcs/level-2-journey' }, { file: 'etcs/radio-failure', isOld: true }, { file: 'etcs/reversing' },
  ],
  italy: [
    { file: 'italy/scmt' }, { file: 'italy/ssc' }, { file: 'italy/failed-unit' }, { file: 'radio/emergency-call' },
    { file: 'radio/number-taken' },
  ],
};

/** The longest cycle gets a train furthest for the work. */
function scenarioOf({ file, cycleMs = 100, isOld, isLambda, addsRadio }: Example): Scenario {
  const scenario = loadScenario(`examples/${file}.yaml`);
  const { vehicle } = scenario;
  vehicle.cycle_ms = cycleMs;
  if (isOld) vehicle.etcs.baseline = '2.3.0d';
  if (isLambda) vehicle.etcs.train_data.brake_percent = 150;
  if (addsRadio) vehicle.radio = loadVehicle('examples/radio/vehicle.yaml').radio;
  return scenario;
}

function targetOf(unit: Unit): Target {
  const [input, output] = [new Uint8Array(INPUT_CAPACITY_BYTES), new Uint8Array(OUTPUT_CAPACITY_BYTES)];
  const step = (bytes: number): undefined => void output.set(unit.step(input.subarray(0, bytes)));
  return { input, output, step, close: () => Promise.resolve() };
}

/** A state is saved just before each group or loop is met, and in the cycle after each event. */
async function travel(family: Family, example: Example): Promise<Journey> {
  const scenario = scenarioOf(example);
  const system = systemFor(scenario);
  const unit = await Unit.of(system.product);
  const simulation = new Simulation(scenario, system, targetOf(unit));
  const { world } = simulation;
  const [starts, frames]: [Start[], Uint8Array[]] = [[], []];
  let [groupId, loopNumber, eventCount, powerOnS] = [0, 0, 0, 0];
  simulation.watch({
    onInput(frame) {
      if (frames.length < KEPT_FRAMES) frames.push(frame.slice());
      if (InputFrame.over(frame).flags & InputFlag.PowerOn) return void (powerOnS = world.timeS);
      const before = [groupId, loopNumber, eventCount].join();
      groupId = world.transmissions.find(({ balise }) => balise)?.id ?? groupId;
      loopNumber = world.transmissions.find(({ balise }) => !balise)?.id ?? loopNumber;
      eventCount = world.events.length;
      if ([groupId, loopNumber, eventCount].join() === before) return;
      const [speedMs, uptimeS] = [world.train.velocityMs, world.timeS - powerOnS];
      const loopId = (groupId & ~NUMBER_MASK) | (loopNumber & NUMBER_MASK);
      starts.push({ state: unit.save(), frame: frame.slice(), speedMs, uptimeS, groupId, loopId });
    },
  });
  while (simulation.ending === undefined) void simulation.cycle();
  const { vehicle } = scenario;
  // A unit that never got its power-on frame.
  const [first] = starts;
  const unready = first ? [{ ...first, state: unit.pristine }] : [];
  const stride = Math.ceil(starts.length / MOST_STARTS) | 1;
  return {
    family, unit, frames,
    version: family === 'etcs' && vehicle.etcs.baseline.startsWith('2') ? 16 : 32,
    cycleUs: vehicle.cycle_ms * 1000,
    pulseM: (Math.PI * wheelDiametersMm(vehicle)[0]) / 1000 / vehicle.wheels.pulses_per_turn,
    hasRadio: vehicle.radio !== undefined,
    starts: [...unready, ...starts.filter((_, index) => index % stride === 0)],
  };
}

const travelled = new Map<Example, Journey>();

/** Of all families unless some are named. */
export async function journeysOf(...families: Family[]): Promise<Journey[]> {
  const journeys = [];
  for (const family of families.length > 0 ? families : (Object.keys(EXAMPLES) as Family[])) {
    for (const example of EXAMPLES[family]) {
      const journey = travelled.get(example) ?? await travel(family, example);
      travelled.set(example, journey);
      journeys.push(journey);
    }
  }
  return journeys;
}
