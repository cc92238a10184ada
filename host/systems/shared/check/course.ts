// One train on one way, with what the check must know of the system that protects it there.
import type { Rules, SupervisedLimit } from '../../../judge/rules.js';
import type { Consist } from '../../../railway/consist.js';
import type { Route, RouteSignal, Span } from '../../../railway/route.js';
import type { Duty, Scenario, ScenarioEvent } from '../../../railway/scenario.js';
import { antennaToFrontM } from '../../../railway/vehicle.js';
import { Simulation } from '../../../simulator/simulation.js';
import type { Landmark, SystemRun, SystemSimulation } from '../../../simulator/system.js';
import type { Target } from '../../../simulator/target.js';
import type { World } from '../../../simulator/world.js';
import type { Bench } from '../bench.js';
import type { Way } from './ways.js';

/** Distances are along the route. */
export interface Protection<Run extends SystemRun = SystemRun> {
  readonly system: SystemSimulation & { rules(world: World, run: Run): Rules };
  /** The trackside; it may leave out what lies outside `span`. `isLate`: each group lies late by its tolerance. */
  layOut(world: World, span: Span, isLate: boolean): Run;
  /** The groups that give a train line data, from their first balise to their last, in the order of running. */
  sources(route: Route, course: Course): readonly Span[];
  /** A train that passes those groups has line data all over this span. */
  isSupervised(route: Route, span: Span): boolean;
  /** What the unit brakes for in its present mode, which has no line data, beside the ceiling of the judge's rules. */
  blindLimits(world: World): SupervisedLimit[];
  /** The highest speed after a restart, with its tolerance. */
  restartKmh(train: Consist): number;
  /** Ways to make a start without line data safe before this signal, other than a longer overlap. */
  departureRemedies(route: Route, signal: RouteSignal, train: Consist): string[];
  /** Trains set out from before this signal, even if the line file has no station there. */
  isExit?(route: Route, signal: RouteSignal): boolean;
  /** Keys that the driver presses after a restart, if they let him run faster still. */
  keysAfterRestart?(train: Consist): ScenarioEvent['press'];
  /** A duty that the fastest driver does as late as the unit allows. `act` is called five times a second. */
  lateDuty?(world: World): { duty: Duty; act(): void } | undefined;
}

const EVERYWHERE: Span = { fromM: -Infinity, toM: Infinity };

export const ceiling = (kmh: number, brakeKmh: number): SupervisedLimit =>
  ({ ...EVERYWHERE, kmh, brakeKmh, includesLength: false });

export class Course {
  private readonly base: Scenario;
  private readonly target: Target;
  private readonly known = new Map<Route, { rules: Rules; limits: SupervisedLimit[]; landmarks: Landmark[] }>();
  private readonly knownSources = new Map<Route, readonly Span[]>();

  constructor(readonly way: Way, readonly train: Consist, readonly protection: Protection, bench: Bench, name: string) {
    const { vehicle, brakeModelIndex: index } = train;
    const chosen = { ...vehicle, brake_models: vehicle.brake_models.slice(index, index + 1) };
    const system = name as Scenario['system'];
    this.base = { ...bench.parse({ system, vehicle: chosen, line: { length_m: 1 }, max_time_s: 1e8 }), line: way.line };
    this.target = bench.openUnit(protection.system.product);
  }

  /** The front begins at `span.fromM`, or else where a scenario would put it. Only one run goes on at a time. */
  begin(route: Route, span: Span, events: ScenarioEvent[], isLate: boolean): Simulation {
    const { base, protection } = this;
    const atM = span.fromM > -Infinity ? route.sign * span.fromM : undefined;
    const laid = { ...span, fromM: span.fromM - this.train.lengthM };
    return new Simulation(
      { ...base, events, start: { ...base.start, at_m: atM, direction: route.direction } },
      { ...protection.system, start: (world) => protection.layOut(world, laid, isLate) },
      this.target,
    );
  }

  /** What a run in this direction has, whatever its train does. The first call must come between two runs. */
  survey(route: Route): { rules: Rules; limits: SupervisedLimit[]; landmarks: Landmark[] } {
    let known = this.known.get(route);
    if (!known) {
      const { world, system } = this.begin(route, EVERYWHERE, [], false);
      const rules = this.protection.system.rules(world, system);
      this.known.set(route, (known = { rules, limits: rules.limits(route), landmarks: [...system.landmarks] }));
    }
    return known;
  }

  sources(route: Route): readonly Span[] {
    const sources = this.knownSources.get(route) ?? this.protection.sources(route, this);
    this.knownSources.set(route, sources);
    return sources;
  }

  antennaM({ sign }: Route): number {
    return antennaToFrontM(this.train.vehicle, sign === 1 ? 'a' : 'b');
  }

  /** The front of a train that is about to run over this group. */
  justBefore(route: Route, group: Span): number {
    return group.fromM + this.antennaM(route) - 3;
  }

  /** How far back the front can be: a train's length from a buffer stop, or else at the end of the line. */
  firstM(route: Route): number {
    const hasBuffers = this.way.line.signals.some(({ buffer_stop, direction }) =>
      buffer_stop && direction !== route.direction);
    // The very end of the line belongs to no point section.
    return route.startM + (hasBuffers ? this.train.lengthM : 0.01);
  }
}
