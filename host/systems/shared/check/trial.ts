// Drives the real firmware at one signal at stop, in the worst case: wheels 2 % larger than the unit believes, every
// balise group as far beyond its planned place as its tolerance allows, and no service brake.
import { msToKmh } from '../../../base/units.js';
import { Mode, Output } from '../../../generated/frames.js';
import type { Aspect } from '../../../railway/line.js';
import { firstIndex, type Route, type RouteSignal } from '../../../railway/route.js';
import type { Duty, ScenarioEvent } from '../../../railway/scenario.js';
import type { Simulation } from '../../../simulator/simulation.js';
import { WHEEL_TOLERANCE_PERCENT } from '../../../simulator/wheels.js';
import type { RunEvent, World } from '../../../simulator/world.js';
import type { Course } from './course.js';

const LONGEST_TRIAL_S = 7200;
/** Longer than any system takes to start up. */
const LONGEST_REST_S = 45;
/** A train that is this far beyond the danger point is not followed further. */
const GIVE_UP_M = 3000;
const NOT_IN_SERVICE: readonly number[] = [Mode.NP, Mode.SL, Mode.SB, Mode.TR];
const CREEPING_KMH = 5;

/** The true speed at which the unit of a trial measures `kmh`. */
export const trueKmh = (kmh: number): number => kmh * (1 + WHEEL_TOLERANCE_PERCENT / 100);

export interface Outcome {
  /** Where the front began and ended, along the route. */
  startM: number;
  endM: number;
  /** The first emergency brake, if any came. */
  brake: RunEvent | undefined;
  hadLineData: boolean;
  /** The speed at the danger point; zero if the train stopped before it. */
  overrunKmh: number;
}

export class Trial {
  readonly simulation: Simulation;
  readonly world: World;
  private movedAtS = 0;
  private heldKmh: number | undefined;

  /** The signals before this one are clear. */
  constructor(readonly course: Course, readonly route: Route, readonly signal: RouteSignal, wantedM: number) {
    course.survey(route);
    const startM = Math.max(wantedM, Math.min(course.firstM(route), signal.atM - 1), route.startM + 0.01);
    const behind = Math.max(0, firstIndex(route.signals, ({ atM }) => atM >= startM - course.train.lengthM - 100) - 1);
    const cleared = route.signals.slice(behind, route.signals.indexOf(signal));
    const events: ScenarioEvent[] = [
      { at_s: 0, fault: 'wheel-diameter-error', percent: WHEEL_TOLERANCE_PERCENT },
      { at_s: 0, fault: 'service-brake-fails' },
    ];
    this.simulation = course.begin(route, { fromM: startM, toM: signal.dangerPointM + GIVE_UP_M }, events, true);
    this.world = this.simulation.world;
    for (const other of cleared) this.show(other, 'proceed');
    this.show(signal, 'stop');
  }

  show({ signal }: RouteSignal, aspect: Aspect): void {
    if (!signal.buffer_stop) this.simulation.apply({ signal: signal.name, aspect });
  }

  /** The driver holds this true speed, and heeds nothing else. */
  hold(kmh: number, omits: Duty[] = []): void {
    if (kmh !== this.heldKmh) this.simulation.driver.become({ hold_kmh: kmh, reverse: false, omits });
    this.heldKmh = kmh;
  }

  get restS(): number {
    return this.world.timeS - this.movedAtS;
  }

  /** False if the train has come to stand for good, or has run far past the signal, before `isDone` holds. */
  runUntil(isDone: () => boolean): boolean {
    const { world, simulation } = this;
    const [beganS, lastM] = [world.timeS, this.signal.dangerPointM + GIVE_UP_M];
    while (!isDone()) {
      const standsS = Math.min(this.restS, world.timeS - beganS);
      if (standsS > LONGEST_REST_S || world.timeS > LONGEST_TRIAL_S || world.train.alongM > lastM) return false;
      void simulation.cycle();
      if (world.movedM !== 0) this.movedAtS = world.timeS;
    }
    return true;
  }

  /** The driver stops, lets `event` happen, and does what the unit then asks. False if it does not let him go on. */
  atRest(event: ScenarioEvent, takesS: number): boolean {
    const { world, simulation } = this;
    simulation.driver.become('stops');
    this.heldKmh = undefined;
    const isReady = (): boolean => world.cabs.isIdle && !NOT_IN_SERVICE.includes(world.output.mode) &&
      (world.output.outputs & Output.EmergencyReleased) !== 0;
    if (!this.runUntil(() => this.restS > 2 && isReady())) return false;
    simulation.apply(event);
    const doneS = world.timeS + takesS;
    return this.runUntil(() => world.timeS > doneS && isReady());
  }

  /** Afterwards the unit has no line data, and not even the work sites that it would keep over a change of ends. */
  restart(): boolean {
    const keys = this.course.protection.keysAfterRestart?.(this.course.train);
    return this.atRest({ fault: 'power-loss', for_s: 0.5 }, 1) && (!keys || this.atRest({ press: keys }, 1));
  }

  /** Until the antenna has just passed this group, wherever within its tolerance it lies. */
  creepPast(lastBaliseM: number): boolean {
    const { course, route, world: { train } } = this;
    const frontM = lastBaliseM + course.survey(route).rules.layingToleranceM + course.antennaM(route) + 0.5;
    this.hold(CREEPING_KMH);
    return this.runUntil(() => train.alongM > frontM);
  }

  /** Runs until the emergency brake has stopped the train. `act` is called before each cycle. */
  finish(act?: () => void): Outcome {
    const { world: { train, events }, signal: { dangerPointM } } = this;
    const startM = train.alongM;
    const outcome: Outcome = { startM, endM: startM, brake: undefined, hadLineData: false, overrunKmh: 0 };
    let seen = events.length;
    this.runUntil(() => {
      for (; seen < events.length && !outcome.brake; seen++) {
        const event = events[seen] as RunEvent;
        if (event.event === 'emergency-brake') outcome.brake = event;
        outcome.hadLineData ||= event.mode === 'FS';
      }
      outcome.endM = Math.max(outcome.endM, train.alongM);
      if (train.alongM > dangerPointM) outcome.overrunKmh ||= msToKmh(train.speedMs);
      if (!outcome.brake) act?.();
      return outcome.brake !== undefined && train.velocityMs * train.facing <= 0;
    });
    return outcome;
  }
}
