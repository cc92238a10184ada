// Leads a train through a case by writing the scenario's events while it runs. The scenario that results replays the
// case exactly. Each method that takes time is a generator, which yields once for every cycle that it waits.
import { roundTo } from '../../../base/units.js';
import { Mode, Output } from '../../../generated/frames.js';
import { spansWithin } from '../../../railway/route.js';
import type { Duty, ScenarioEvent } from '../../../railway/scenario.js';
import type { Simulation } from '../../../simulator/simulation.js';
import { weakestMs2 } from '../../../simulator/trackside/stopping.js';
import type { World } from '../../../simulator/world.js';
import { eventSchema } from '../../../systems/schemas.js';
import type { EventInput } from '../../../systems/shared/generator/draft.js';

export type Waiting<Result = void> = Generator<void, Result, void>;

const NOT_IN_SERVICE: readonly number[] = [Mode.NP, Mode.SL, Mode.SB, Mode.TR];
/** Longer than any system takes to start up. */
const START_UP_S = 40;
/** The unit needs a moment to be sure of standstill, and to show what an event did. */
const SETTLING_S = 1;
/** A careful driver who has stood this long is held by a signal, and is ordered on at walking pace. */
const PATIENCE_S = 4;
const ORDERED_ON = { hold_kmh: 12 };
/** Whoever has been stopped this often on the way to a place does not get there. */
const MOST_STARTS = 4;
/** A longer stop is aimed short, and finished by a second, slow one. */
const EXACT_STOP_M = 40;

const parsedActions = new Map<string, ScenarioEvent>();

/** The same few actions come in every case, and checking one takes as long as a hundred cycles. */
function parsed({ at_m, at_s, after_s, at_rest, ...action }: EventInput): ScenarioEvent {
  const key = JSON.stringify(action);
  let known = parsedActions.get(key);
  if (!known) {
    known = eventSchema.parse({ at_s: 0, ...action });
    delete known.at_s;
    parsedActions.set(key, known);
  }
  return { ...known, at_m, at_s, after_s, at_rest };
}

export class Conductor {
  /** As the scenario's file has them. */
  readonly events: EventInput[] = [];
  readonly omitted = new Set<Duty>();
  private readonly world: World;
  private readonly cycleS: number;
  private driver: EventInput['driver'] = 'careful';
  private isPlaying = false;
  private movedAtS = 0;
  /** In the direction that the train started in. Only a place beyond it can trigger an event. */
  private furthestM = -Infinity;

  constructor(private readonly simulation: Simulation) {
    this.world = simulation.world;
    this.cycleS = this.world.scenario.vehicle.cycle_ms / 1000;
    simulation.watch({
      onEvent: (event) => (this.isPlaying &&= event !== this.world.scenario.events.at(-1)),
      onCycle: () => this.noteCycle(),
    });
  }

  get restS(): number {
    return this.world.timeS - this.movedAtS;
  }

  /** The driver has nothing left to do at the desk before the train may run. */
  private get isReady(): boolean {
    const { mode, outputs } = this.world.output;
    return mode === Mode.IS || ((outputs & Output.EmergencyReleased) !== 0 && !NOT_IN_SERVICE.includes(mode));
  }

  private get startSign(): number {
    return this.world.scenario.start.direction === 'up' ? 1 : -1;
  }

  private noteCycle(): void {
    const { movedM, timeS, train } = this.world;
    if (movedM !== 0) this.movedAtS = timeS;
    this.furthestM = Math.max(this.furthestM, this.startSign * train.frontM);
  }

  /** For the next cycle: a place where that is certain to do, since it tells a reader more than a time. */
  private nextTrigger(): EventInput {
    const { train, timeS } = this.world;
    const stepM = this.startSign * train.velocityMs * this.cycleS;
    const atM = Math.ceil(this.startSign * train.frontM * 100 + 1) / 100;
    return stepM > 0.1 && atM > this.furthestM
      ? { at_m: this.startSign * atM }
      : { at_s: roundTo(timeS + this.cycleS / 2, 3) };
  }

  private withOmissions(event: EventInput): EventInput {
    const { driver } = event;
    if (driver === undefined || this.omitted.size === 0) return event;
    const given = typeof driver === 'string' ? { style: driver } : driver;
    return { ...event, driver: { ...given, omits: [...new Set([...this.omitted, ...given.omits ?? []])] } };
  }

  /** The first event happens in the next cycle, and the others by their own triggers. */
  *play([first, ...rest]: readonly EventInput[]): Waiting {
    const { scenario, timeS } = this.world;
    const index = scenario.events.length;
    [{ ...this.nextTrigger(), ...first }, ...rest].forEach((event) => {
      const written = this.withOmissions(event);
      this.events.push(written);
      scenario.events.push(parsed(written));
      this.driver = event.driver ?? this.driver;
    });
    this.simulation.script.schedule(timeS, scenario.events[index] as ScenarioEvent, index);
    this.isPlaying = true;
    while (this.isPlaying) yield;
  }

  private *handTo(driver: EventInput['driver']): Waiting {
    if (driver !== this.driver) yield* this.play([{ driver }]);
  }

  *wait(mostS: number, isDone = (): boolean => false): Waiting {
    const untilS = this.world.timeS + mostS;
    while (this.world.timeS < untilS && !isDone()) yield;
  }

  /** If the unit brakes or starts up, the driver stops, does what it asks, and stays there. */
  *settle(): Waiting {
    if (this.world.movedM === 0) yield* this.wait(SETTLING_S / 2);
    if (this.isReady) return;
    yield* this.handTo('stops');
    while (this.world.train.speedMs > 0) yield;
    yield* this.wait(START_UP_S, () => this.isReady && this.world.cabs.isIdle);
  }

  *halt(): Waiting {
    yield* this.handTo('stops');
    while (this.restS < SETTLING_S) yield;
    yield* this.settle();
  }

  /** Under the driver's full brake, on the worst slope nearby. A train that stops short can draw up. */
  private stoppingM(): number {
    const { train: { speedMs, alongM, lengthM, isOnRack }, route, consist } = this.world;
    const brakeMs2 = weakestMs2((isOnRack ? consist.rackBrakes : consist.adhesionBrakes).service, speedMs * 3.6);
    const middleM = alongM - lengthM / 2;
    const slopes = spansWithin(route.slopes, middleM, middleM + lengthM / 4 + speedMs ** 2 / (2 * brakeMs2));
    const permille = Math.min(...slopes.map((slope) => slope.permille));
    const stopM = speedMs ** 2 / (2 * Math.max(0.05, brakeMs2 + (9.81 * permille) / 1000));
    return stopM > EXACT_STOP_M ? stopM * 1.2 : stopM;
  }

  /** Until the front is at `frontM` in the next cycle, or would come to rest there. False if the train is held up. */
  private *runTowards(frontM: number, stops: boolean): Waiting<boolean> {
    const { train } = this.world;
    const startS = this.world.timeS;
    const isThere = (): boolean =>
      train.alongM + 1.5 * train.speedMs * this.cycleS + (stops ? this.stoppingM() : 0) >= frontM;
    while (!isThere()) {
      if (Math.min(this.restS, this.world.timeS - startS) > PATIENCE_S) return false;
      yield;
    }
    return true;
  }

  /** Brings the front to a distance along the route, to within `toleranceM`. */
  *goTo(frontM: number, toleranceM: number, stops: boolean): Waiting<'there' | 'held' | 'overran'> {
    const { train } = this.world;
    const offM = (): number => train.alongM + train.speedMs * this.cycleS - frontM;
    const isNear = (): boolean => Math.abs(offM()) <= Math.max(toleranceM, train.speedMs * this.cycleS);
    let driver: EventInput['driver'] = 'careful';
    for (let starts = 0; starts < MOST_STARTS && offM() < 0; starts++) {
      yield* this.handTo(driver);
      const hasArrived = yield* this.runTowards(frontM, stops);
      if (hasArrived && stops) yield* this.halt();
      if (isNear()) return 'there';
      if (!hasArrived && this.isReady) driver = ORDERED_ON;
      yield* this.settle();
    }
    return offM() < 0 ? 'held' : 'overran';
  }
}
