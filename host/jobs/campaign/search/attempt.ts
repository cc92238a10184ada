// Runs one case under the judge, and notices when the train did not do what the case says.
import type { Violation } from '../../../judge/findings.js';
import type { Scenario, ScenarioInput } from '../../../railway/scenario.js';
import { Simulation } from '../../../simulator/simulation.js';
import type { Target } from '../../../simulator/target.js';
import type { World } from '../../../simulator/world.js';
import { systemFor, systemNamed } from '../../../systems/index.js';
import { judge } from '../../../systems/judge.js';
import { FOLLOWERS, type Follower } from '../../../systems/shared/search/followers.js';
import type { Operation } from '../../../systems/shared/search/operations.js';
import { NodeTarget } from '../../../targets/node.js';
import { describeCase, type Case, type Step } from './cases.js';
import { Conductor, type Waiting } from './conductor.js';
import type { Site } from './sites.js';

/** Why an operation never happened. */
export const SHORTFALLS = ['held', 'overran', 'no-effect'] as const;
export type Shortfall = (typeof SHORTFALLS)[number];

/** The antenna must be between two balises. At the other places a few metres make no difference. */
const TOLERANCE_M = { antenna: 1.4, other: 8 };
/** Nothing more is learnt from a train that has stood this long, or has run this long or this far. */
const END = { restS: 3, neverStartedS: 8, runS: 100, beyondBorderM: 450 };
/** A careful driver this close to a signal at stop has come as far as he may. */
const ARRIVED_M = 70;

export interface Attempt {
  seconds: number;
  violation?: Violation;
  /** With a violation: the scenario that replays it. */
  scenario?: ScenarioInput;
  shortfall?: { operation: string; why: Shortfall };
  /** Every case of the site that begins like this ends in the same way. */
  decidedBy?: string;
}

const named = <T extends { name: string }>(all: readonly T[], name: string): T =>
  all.find((one) => one.name === name) as T;

/** What has been set in motion: the steps that are done, and the journey to the next. */
function beginning(steps: readonly Step[], done: number, next?: Operation): string {
  const journey = next ? `to ${steps[done]?.place} ${next.isAtRest ? 'at rest' : 'in motion'}` : '';
  return describeCase({ steps: steps.slice(0, done), follower: journey });
}

/** Those of a case, shortest first. */
export function beginningsOf({ steps }: Case, operations: readonly Operation[]): string[] {
  return steps.flatMap(({ operation }, index) =>
    [beginning(steps, index, named(operations, operation)), beginning(steps, index + 1)]);
}

class Run {
  readonly conductor: Conductor;
  /** Undefined once the follower has taken over. */
  begun: string | undefined;
  shortfall: Attempt['shortfall'];
  private readonly world: World;
  /** The operations that have been begun and have not been seen to happen. */
  private awaited: { name: string; hasHappened(): boolean }[] = [];
  private stepsBegun = 0;

  constructor(simulation: Simulation, private readonly site: Site, private readonly searched: Case) {
    this.world = simulation.world;
    this.conductor = new Conductor(simulation);
  }

  look(): void {
    if (this.awaited.length > 0) this.awaited = this.awaited.filter(({ hasHappened }) => !hasHappened());
  }

  /** For a case that has ended without a violation. */
  get unfinished(): Attempt['shortfall'] {
    const [unseen] = this.awaited;
    const unbegun = this.searched.steps[this.stepsBegun];
    return this.shortfall ?? (unseen && { operation: unseen.name, why: 'no-effect' }) ??
      (unbegun && { operation: unbegun.operation, why: this.world.train.speedMs === 0 ? 'held' : 'overran' });
  }

  private *reach({ place }: Step, { name, isAtRest }: Operation): Waiting<boolean> {
    const { conductor, world, site } = this;
    if (place === 'next') {
      if (isAtRest) yield* conductor.halt();
      return true;
    }
    const toleranceM = place === 'antenna' ? TOLERANCE_M.antenna : TOLERANCE_M.other;
    const result = yield* conductor.goTo(site.frontsM[world.route.direction][place], toleranceM, isAtRest);
    if (result !== 'there') this.shortfall = { operation: name, why: result };
    return result === 'there';
  }

  private *operate(operation: Operation): Waiting {
    const { conductor, world, site } = this;
    this.stepsBegun++;
    this.awaited.push({ name: operation.name, hasHappened: operation.watch(world, site.landmarks) });
    for (const duty of operation.omits ?? []) conductor.omitted.add(duty);
    const [first, ...rest] = operation.events({ ...site.situation, direction: world.route.direction });
    const driver = operation.omits && (operation.isAtRest ? 'stops' : 'careful');
    yield* conductor.play([{ note: operation.name, ...(driver && { driver }), ...first }, ...rest]);
    yield* conductor.settle();
  }

  private get hasArrived(): boolean {
    const { world, world: { route, train } } = this;
    return route.signals.some(({ signal, atM }) =>
      atM >= train.alongM && atM < train.alongM + ARRIVED_M && world.aspectOf(signal) === 'stop');
  }

  /** A careful driver who stands where no signal holds him is left there until the run ends, for the judge to see. */
  private *follow({ name, isAtRest, events }: Follower): Waiting {
    const { conductor, world, site: { border, only } } = this;
    if (isAtRest) yield* conductor.halt();
    yield* conductor.play(events(world.route.direction));
    const startS = world.timeS;
    const stands = (): boolean => conductor.restS > END.restS &&
      (conductor.restS < world.timeS - startS || world.timeS > startS + END.neverStartedS);
    const reachM = only ? Infinity : END.beyondBorderM + world.train.lengthM;
    const isAway = (): boolean => Math.abs(world.train.frontM - border.atM) > reachM;
    const isOver = name === 'careful' ? () => this.hasArrived && (this.awaited.length === 0 || stands()) : stands;
    yield* conductor.wait(END.runS, () => isOver() || isAway());
  }

  *all(operations: readonly Operation[]): Waiting {
    const { steps, follower } = this.searched;
    yield* this.conductor.settle();
    for (const [index, step] of steps.entries()) {
      const operation = named(operations, step.operation);
      this.begun = beginning(steps, index, operation);
      if (!(yield* this.reach(step, operation))) return;
      this.begun = beginning(steps, index + 1);
      yield* this.operate(operation);
    }
    this.begun = undefined;
    yield* this.follow(named(FOLLOWERS, follower));
  }
}

/** Runs a case without the judge, for a caller that watches the simulation itself. */
export function conduct(simulation: Simulation, site: Site, searched: Case): void {
  const run = new Run(simulation, site, searched);
  const waiting = run.all(systemNamed(simulation.world.scenario.system).search.operations);
  do {
    void simulation.cycle();
    run.look();
  } while (simulation.ending === undefined && waiting.next().done !== true);
}

/** `parsed` is the site's scenario. `target` must answer at once. */
export function attempt(site: Site, parsed: Scenario, searched: Case, target?: Target): Attempt {
  const system = systemFor(parsed);
  const simulation = new Simulation({ ...parsed, events: [] }, system, target ?? new NodeTarget(system.product));
  const checkers = judge(simulation);
  const { violations } = checkers.findings;
  const run = new Run(simulation, site, searched);
  const waiting = run.all(systemNamed(parsed.system).search.operations);
  for (let isOver = false; !isOver && violations.length === 0;) {
    void simulation.cycle();
    run.look();
    const { ending } = simulation;
    if (ending) checkers.conclude(ending);
    isOver = ending !== undefined || (violations.length === 0 && waiting.next().done === true);
  }
  const [violation] = violations;
  const result = { seconds: simulation.world.timeS, decidedBy: run.begun };
  if (!violation) return { ...result, shortfall: run.unfinished };
  const name = `${site.name}: ${describeCase(searched)}`;
  return { ...result, violation, scenario: { name, ...site.scenario, events: run.conductor.events } };
}
