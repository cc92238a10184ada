// One unit that runs for days without a restart: a careful driver shuttles over a line under all the checkers.
import { roundTo } from '../../base/units.js';
import type { Violation } from '../../judge/findings.js';
import type { SystemName } from '../../railway/additions.js';
import type { Scenario } from '../../railway/scenario.js';
import { Simulation } from '../../simulator/simulation.js';
import { systemFor } from '../../systems/index.js';
import { judge } from '../../systems/judge.js';
import { scenarioSchema } from '../../systems/schemas.js';
import { NodeTarget } from '../../targets/node.js';

const LINE_M = 40_000;
/** The driver begins to stop this far from either end of the line. */
const TURNING_M = 2500;
/** A train that has not turned for this long has stopped arriving. */
const LONGEST_TRIP_S = 2 * 3600;
const DAY_S = 86_400;

export interface EnduranceOptions {
  system: SystemName;
  seed: number;
  days: number;
  onProgress?(progress: { hours: number; runs: number; violations: number }): void;
}

export interface EnduranceResult {
  hours: number;
  /** Trips from one end to the other. */
  runs: number;
  violations: Violation[];
  kilometres: number;
  /** How often each 32-bit counter passed its sign bit or its top. */
  wraps: Record<'clock' | 'wheels' | 'sequence' | 'uptime' | 'distance', number>;
  /** The module's memory, and how far up it has ever been written, after the first two trips and at the end. */
  memory: { bytes: [number, number]; used_bytes: [number, number] };
}

function shuttle({ system, seed }: EnduranceOptions): Scenario {
  const marks = (everyM: number): number[] => Array.from({ length: LINE_M / everyM }, (_, index) => index * everyM);
  const brake = (build_up_s: number, deceleration_ms2: number): object => ({ build_up_s, deceleration_ms2 });
  // A month is too short to take the wheel counts or the sequence past both their sign bit and their top.
  const edge = seed % 2 === 1 ? 2 ** 32 : 2 ** 31;
  return scenarioSchema.parse({
    system,
    seed,
    vehicle: {
      length_m: 80, max_speed_kmh: 100, brake_models: [{ emergency: brake(1.5, 1.2), service: brake(2, 0.9) }],
    },
    line: {
      length_m: LINE_M,
      gradients: marks(800).map((from_m, index) => ({ from_m, permille: ((index * 17) % 41) - 20 })),
      speed_limits: marks(2500).map((from_m, index) => ({ from_m, kmh: 60 + 10 * ((index * 3) % 5) })),
      temporary_restrictions: [{ from_m: 21_000, to_m: 21_300, kmh: 30 }],
      signals: marks(2000).flatMap((atM) => [
        { name: `up ${atM}`, at_m: atM + 700, danger_point_m: atM + 900 },
        { name: `down ${atM}`, at_m: atM + 1300, danger_point_m: atM + 1100, direction: 'down' },
      ]),
    },
    start: { at_m: 2000, uptime_s: 4000, wheel_count: edge - 1_000_000, sequence: edge - 100_000 },
    events: [{ at_s: 0, fault: 'wheel-diameter-error', percent: 1 }, { at_s: 0, fault: 'cycle-jitter', percent: 10 }],
    max_time_s: 1e8,
  });
}

function runUntil(simulation: Simulation, isDone: () => boolean): boolean {
  const latestS = simulation.world.timeS + LONGEST_TRIP_S;
  while (!isDone() && simulation.world.timeS < latestS) void simulation.cycle();
  return isDone();
}

/** To the far end, and into the other cab. False if the train did not get there. */
function makeTrip(simulation: Simulation): boolean {
  const { world } = simulation;
  const { train } = world;
  const wait = (seconds: number, untilS = world.timeS + seconds): boolean =>
    runUntil(simulation, () => world.timeS >= untilS);
  if (!runUntil(simulation, () => train.alongM >= world.route.endM - TURNING_M)) return false;
  simulation.apply({ driver: 'stops' });
  if (!runUntil(simulation, () => train.speedMs === 0)) return false;
  wait(10);
  simulation.apply({ cab: 'none' });
  wait(60);
  simulation.apply({ cab: train.facing === 1 ? 'b' : 'a', driver: 'careful' });
  return true;
}

const halves = (count: number): number => Math.floor(count / 2 ** 31);

export function runEndurance(options: EnduranceOptions): EnduranceResult {
  const scenario = shuttle(options);
  const system = systemFor(scenario);
  const target = new NodeTarget(system.product);
  const simulation = new Simulation(scenario, system, target);
  const checkers = judge(simulation);
  const { world, unit } = simulation;
  const { violations } = checkers.findings;
  const measure = (): [number, number] =>
    [target.memory.buffer.byteLength, new Uint8Array(target.memory.buffer).findLastIndex((byte) => byte !== 0) + 1];
  const wheelHalf = (): number => unit.input.wheels[0].count >>> 31;
  let [trips, metres, wheelWraps, early] = [0, 0, 0, measure()];
  while (world.timeS < options.days * DAY_S && violations.length === 0) {
    const [fromM, half] = [world.train.endAM, trips === 0 ? scenario.start.wheel_count >>> 31 : wheelHalf()];
    if (!makeTrip(simulation)) checkers.conclude('time-up');
    metres += Math.abs(world.train.endAM - fromM);
    wheelWraps += half ^ wheelHalf();
    if (++trips <= 2) early = measure();
    options.onProgress?.({ hours: world.timeS / 3600, runs: trips, violations: violations.length });
  }
  const late = measure();
  return {
    hours: roundTo(world.timeS / 3600, 6),
    runs: trips,
    violations,
    kilometres: Math.round(metres / 1000),
    wraps: {
      clock: halves(world.toUs) - halves(scenario.start.uptime_s * 1e6),
      wheels: wheelWraps,
      sequence: halves(unit.sequence) - halves(scenario.start.sequence),
      uptime: halves(world.timeS * 1000),
      distance: halves(metres * 1000),
    },
    memory: { bytes: [early[0], late[0]], used_bytes: [early[1], late[1]] },
  };
}
