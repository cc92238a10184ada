// The trials in which a train comes up to a signal at stop in the course of its run.
import { kmhToMs, msToKmh } from '../../../base/units.js';
import { firstIndex, spansWithin, type Route, type RouteSignal } from '../../../railway/route.js';
import type { ScenarioEvent } from '../../../railway/scenario.js';
import type { Simulation } from '../../../simulator/simulation.js';
import { reachM } from '../../../simulator/trackside/stopping.js';
import type { Course } from './course.js';
import { furthestRun } from './fastest-driver.js';
import { Trial, type Outcome } from './trial.js';
import { differsWithin, turned, type Way } from './ways.js';

const LONGEST_BRAKING_M = 12_000;
/** A train that would have to begin further back than this for its line data begins without. */
const FURTHEST_SOURCE_M = 2000;
/** Above any system's tolerance. */
export const OVERSPEED_KMH = 15;
/** A unit that is switched on on a rack does not know that it climbs, and holds the train to the lower speed. */
const BEFORE_RACK_M = 40;
const SLOW_KMH = 30;

/** How far a train needs to reach a speed from rest. */
export const runUpM = ({ train }: Course, kmh: number): number =>
  kmhToMs(kmh) ** 2 / (2 * train.vehicle.traction.acceleration_ms2);

/** Generously, by the slopes both beyond the signal and before it. */
function brakingM({ train }: Course, route: Route, atM: number, kmh: number): number {
  const fromM = (placeM: number): number => reachM(route, train, placeM, kmh, 0, LONGEST_BRAKING_M);
  return Math.max(fromM(atM), fromM(atM - fromM(atM)));
}

/** The signals of the course, less those that a train comes up to just as it does on the main way. */
export function signalsToTry(course: Course): Way['signals'] {
  const { way, train } = course;
  return way.signals.filter(({ route, signal: { atM, dangerPointM } }) => {
    const fromM = atM - brakingM(course, route, atM, train.maxSpeedKmh + OVERSPEED_KMH) - train.lengthM;
    return differsWithin(way, turned(route, { fromM, toM: dangerPointM }));
  });
}

/** The train's top speed, unless the unit supervises a lower one all over the approach. */
function approachKmh(course: Course, route: Route, { atM }: RouteSignal): number {
  const topKmh = course.train.maxSpeedKmh;
  const approach = { fromM: atM - brakingM(course, route, atM, topKmh + OVERSPEED_KMH), toM: atM };
  const lineKmh = spansWithin(route.speedLimits, approach.fromM, atM)
    .reduce((most, { kmh, categoryKmh }) => Math.max(most, kmh, ...categoryKmh), 0) || topKmh;
  return OVERSPEED_KMH + (course.protection.isSupervised(route, approach) ? Math.min(topKmh, lineKmh) : topKmh);
}

/** Far enough back to reach `kmh` before any curve, and just before a group where the track there gives line data. */
function startM(course: Course, route: Route, { atM }: RouteSignal, kmh: number): number {
  const latestM = atM - brakingM(course, route, atM, kmh) - runUpM(course, kmh) - course.train.lengthM;
  if (!course.protection.isSupervised(route, { fromM: latestM - 1, toM: latestM })) {
    const [rack] = spansWithin(route.racks, latestM - course.train.lengthM, latestM);
    return rack ? rack.fromM - BEFORE_RACK_M : latestM;
  }
  const sources = course.sources(route);
  const last = sources[firstIndex(sources, ({ fromM }) => fromM > latestM) - 1];
  return last && latestM - last.fromM < FURTHEST_SOURCE_M ? course.justBefore(route, last) : latestM;
}

const fromAfar = (course: Course, route: Route, signal: RouteSignal): Trial =>
  new Trial(course, route, signal, startM(course, route, signal, approachKmh(course, route, signal)));

/** With a careful driver, who has line data by the time that he must brake. */
export const fromNearby = (course: Course, route: Route, signal: RouteSignal): Trial =>
  new Trial(course, route, signal, startM(course, route, signal, SLOW_KMH));

/** The driver keeps to the limits and overlooks the signal. */
export function atLineSpeed(course: Course, route: Route, signal: RouteSignal): Outcome {
  const trial = fromAfar(course, route, signal);
  trial.simulation.driver.become('overlooks-signals');
  return trial.finish();
}

export const atHighestSpeed = (course: Course, route: Route, signal: RouteSignal): Outcome =>
  furthestRun(() => fromAfar(course, route, signal));

export interface Creep {
  /** The true speed that the unit just lets pass the signal; zero while there is none. */
  kmh(simulation: Simulation): number;
  /** He takes that speed no further from the signal than this, and then presses the key. */
  withinM?: number;
  press?: ScenarioEvent['press'];
}

/** The driver brakes well, and then runs past the signal as fast as the unit lets him. */
export function creeping(course: Course, route: Route, signal: RouteSignal, creep: Creep): Outcome {
  const trial = fromNearby(course, route, signal);
  const { simulation, world: { train } } = trial;
  let hasBegun = false;
  return trial.finish(() => {
    const kmh = creep.kmh(simulation);
    const fromM = signal.atM - Math.min(25 + runUpM(course, kmh), creep.withinM ?? Infinity);
    if (kmh <= 0 || (!hasBegun && (train.alongM < fromM || msToKmh(train.speedMs) > kmh))) return;
    if (!hasBegun && creep.press) simulation.apply({ press: creep.press });
    hasBegun = true;
    trial.hold(kmh);
  });
}
