// Drives the real firmware at one signal at stop, in the worst case: wheels 2 % larger than the unit believes, every
// balise group as far beyond its planned place as its tolerance allows, and no service brake.
import { kmhToMs, msToKmh } from '../../../base/units.js';
import { Contact, Status } from '../../../generated/frames.js';
import type { Consist } from '../../../railway/consist.js';
import { firstIndex, type Route, type RouteSignal } from '../../../railway/route.js';
import type { Scenario, ScenarioEvent } from '../../../railway/scenario.js';
import { antennaToFrontM } from '../../../railway/vehicle.js';
import { Simulation } from '../../../simulator/simulation.js';
import type { SystemRun, SystemSimulation } from '../../../simulator/system.js';
import type { Target } from '../../../simulator/target.js';
import { WHEEL_TOLERANCE_PERCENT } from '../../../simulator/wheels.js';
import { World, type RunEvent } from '../../../simulator/world.js';
import type { Bench } from '../../shared/bench.js';
import type { Group } from '../trackside/groups.js';
import type { Plan } from '../trackside/plan.js';

/** Just short of the emergency brake's tolerance. */
const UNDER_TOLERANCE_KMH = 0.3;
const LONGEST_TRIAL_S = 7200;
/** A train that is this far beyond the danger point is not followed further. */
const GIVE_UP_M = 3000;

export interface Outcome {
  /** Where the front ended, along the route. */
  endM: number;
  /** Why the emergency brake came; nothing if it never did. */
  brakeReason: string | undefined;
  hadLineData: boolean;
}

export interface TrialBench extends Bench {
  system: SystemSimulation;
  /** A run with only these groups of the plan on the track. */
  layOut(world: World, plan: Plan, groups: Group[]): SystemRun & {
    balises: { displace(byM: (laid: { group: Group }) => number): void };
  };
}

/** The train with only its own brake model, on the plan's line. */
export function baseScenario({ line }: Plan, { vehicle, brakeModelIndex }: Consist, bench: Bench): Scenario {
  const chosen = { ...vehicle, brake_models: vehicle.brake_models.slice(brakeModelIndex, brakeModelIndex + 1) };
  return { ...bench.parse({ vehicle: chosen, line: { length_m: 1 }, max_time_s: LONGEST_TRIAL_S }), line };
}

export class Trials {
  private readonly target: Target;
  private readonly base: Scenario;

  constructor(private readonly plan: Plan, private readonly train: Consist, private readonly bench: TrialBench) {
    this.target = bench.openUnit(bench.system.product);
    this.base = baseScenario(plan, train, bench);
  }

  /** Just before a group with line data, and far enough back to reach full speed. */
  private startM(route: Route, { atM }: RouteSignal, kmh: number): number {
    const { plan, train: { vehicle, lengthM } } = this;
    const runUpM = kmhToMs(kmh) ** 2 / (2 * vehicle.traction.acceleration_ms2) + lengthM;
    const latestM = atM - runUpM - (plan.horizonM(route, atM, atM) - atM);
    const passings = plan.passings[route.direction];
    const before = firstIndex(passings, ({ entryM }) => entryM > latestM) - 1;
    const first = passings[Math.max(0, before)];
    const antennaM = antennaToFrontM(vehicle, route.sign === 1 ? 'a' : 'b');
    const isUseful = first !== undefined && first.entryM < atM && (before < 0 || latestM - first.entryM < 2000);
    // The very end of the line belongs to no point section.
    return Math.max(route.startM + 0.01, isUseful ? first.entryM + antennaM - 5 : Math.min(latestM, atM - 50));
  }

  private run(route: Route, signal: RouteSignal, kmh: number, act: (simulation: Simulation) => void): Outcome {
    const { plan } = this;
    const startM = this.startM(route, signal, kmh);
    const firstNearby = firstIndex(route.signals, ({ atM }) => atM >= startM - 100);
    const nearby = route.signals.slice(firstNearby, route.signals.indexOf(signal));
    const events: ScenarioEvent[] = [
      ...nearby.map((other): ScenarioEvent => ({ at_s: 0, signal: other.signal.name, aspect: 'proceed' })),
      { at_s: 0, signal: signal.signal.name, aspect: 'stop' },
      { at_s: 0, fault: 'wheel-diameter-error', percent: WHEEL_TOLERANCE_PERCENT },
      { at_s: 0, fault: 'service-brake-fails' },
    ];
    const passings = plan.passings[route.direction];
    const groups = passings.slice(
      firstIndex(passings, ({ exitM }) => exitM > startM - this.train.lengthM),
      firstIndex(passings, ({ entryM }) => entryM > signal.dangerPointM + GIVE_UP_M),
    ).map(({ group }) => group);
    const start = { ...this.base.start, at_m: route.sign * startM, direction: route.direction };
    const simulation = new Simulation({ ...this.base, start, events }, {
      ...this.bench.system,
      start: (world) => {
        const run = this.bench.layOut(world, plan, groups);
        run.balises.displace(({ group }) => route.sign * plan.toleranceM(group) - (group.entry?.laid_off_by_m ?? 0));
        return run;
      },
    }, this.target);
    const { world } = simulation;
    const outcome: Outcome = { endM: startM, brakeReason: undefined, hadLineData: false };
    for (let seen = 0; simulation.ending !== 'at-rest' && world.timeS < LONGEST_TRIAL_S;) {
      act(simulation);
      void simulation.cycle();
      for (; seen < world.events.length && outcome.brakeReason === undefined; seen++) {
        const { event, mode, reason } = world.events[seen] as RunEvent;
        if (event === 'emergency-brake') outcome.brakeReason = reason;
        outcome.hadLineData ||= mode === 'FS';
      }
      const hasStopped = outcome.brakeReason !== undefined && (world.output.status & Status.Standstill) !== 0;
      if (hasStopped || world.train.alongM > signal.dangerPointM + GIVE_UP_M) break;
    }
    return { ...outcome, endM: world.train.alongM };
  }

  /** The driver keeps to the limits and overlooks the signal. */
  atLineSpeed(route: Route, signal: RouteSignal): Outcome {
    let hasBegun = false;
    return this.run(route, signal, Math.min(this.train.maxSpeedKmh, 160), (simulation) => {
      if (!hasBegun) simulation.apply({ driver: 'overlooks-signals' });
      hasBegun = true;
    });
  }

  /** The driver brakes well, and then runs past the signal as fast as the unit lets a train run at `kmh`. */
  creeping(route: Route, signal: RouteSignal, kmh: number, releases: boolean): Outcome {
    const { vehicle } = this.train;
    const { approach_tolerance_kmh: { emergency: toleranceKmh }, rack_tolerance_percent: rackPercent } = vehicle.zbms;
    const fastestKmh = (isRack: boolean): number => {
      const overKmh = Math.min(toleranceKmh, isRack ? (kmh * rackPercent.emergency) / 100 : Infinity);
      return (kmh + overKmh - UNDER_TOLERANCE_KMH) * (1 + WHEEL_TOLERANCE_PERCENT / 100);
    };
    const runUpM = 25 + kmhToMs(fastestKmh(false)) ** 2 / (2 * vehicle.traction.acceleration_ms2);
    const fromM = signal.atM - (releases ? Math.min(runUpM, signal.signal.release_zone_m * 0.8) : runUpM);
    let heldKmh: number | undefined;
    return this.run(route, signal, 30, (simulation) => {
      const { train, cabs } = simulation.world;
      const holdKmh = fastestKmh((cabs.contacts & Contact.RackRegime) !== 0);
      const isEarly = train.alongM < fromM || msToKmh(train.speedMs) > holdKmh;
      if (heldKmh === undefined ? isEarly : heldKmh === holdKmh) return;
      const driver = { hold_kmh: holdKmh, reverse: false, omits: [] };
      simulation.apply({ driver, ...(releases && heldKmh === undefined && { press: 'release' }) });
      heldKmh = holdKmh;
    });
  }
}
