// The trials in which a train sets off towards a signal at stop without line data: after a change of ends, shunting or
// a restart. It is worst off just beyond a group, where it has the longest run before it learns of the signal.
import { MAIN } from '../../../railway/network-keys.js';
import { platformsOn } from '../../../railway/platforms.js';
import { firstIndex, type Route, type RouteSignal, type Span } from '../../../railway/route.js';
import { emergencyStopM } from '../../../simulator/trackside/stopping.js';
import { OVERSPEED_KMH, runUpM } from './arrivals.js';
import type { Course } from './course.js';
import { furthestRun } from './fastest-driver.js';
import { Trial, type Outcome } from './trial.js';
import { turned } from './ways.js';

/** A group this near a signal is its own, which trips the train. */
const OWN_GROUP_M = 15;
/** From further back, a train is as fast at the signal as one that was switched on on the way. */
const FURTHEST_M = 1500;
const SETTLED_M = 50;
/** A train at a platform that ends this near a signal waits for that signal. */
const PLATFORM_RANGE_M = 100;

/** Those before the signal's own, the nearest first. */
export function sourcesBefore(course: Course, route: Route, { atM }: RouteSignal): Span[] {
  const sources = course.sources(route);
  const from = (placeM: number): number => firstIndex(sources, ({ toM }) => toM >= placeM);
  return sources.slice(from(atM - FURTHEST_M), from(atM - OWN_GROUP_M)).reverse();
}

/** Where the front is when the antenna has certainly read a group. */
export const readAtM = (course: Course, route: Route, { toM }: Span): number =>
  toM + course.survey(route).rules.layingToleranceM + course.antennaM(route);

/** Trains begin their runs here day by day. Elsewhere it takes a failure or a special order to lose the line data. */
export function isStartingPlace({ way, protection }: Course, route: Route, routeSignal: RouteSignal): boolean {
  const { atM, signal } = routeSignal;
  if (signal.buffer_stop) return false;
  const hasPlatform = platformsOn(way.path).map((platform) => turned(route, platform))
    .some(({ fromM, toM }) => fromM < atM && atM < toM + PLATFORM_RANGE_M);
  return hasPlatform || (signal.track ?? MAIN) !== MAIN || (protection.isExit?.(route, routeSignal) ?? false);
}

const switchedOnBeyond = (course: Course, route: Route, signal: RouteSignal, group: Span): Trial =>
  new Trial(course, route, signal, readAtM(course, route, group) + 1);

function restartedBeyond(course: Course, route: Route, signal: RouteSignal, group: Span): Trial {
  const trial = new Trial(course, route, signal, course.justBefore(route, group));
  trial.show(signal, 'proceed');
  const isThere = trial.creepPast(group.toM);
  trial.show(signal, 'stop');
  // A train can also be switched on where the unit would not have let it run to.
  return isThere && trial.restart() ? trial : switchedOnBeyond(course, route, signal, group);
}

/**
 * From beyond the last group, and from beyond each earlier one whose next comes too late by calculation. `isGuarded`:
 * something else holds a train in SR, so only those are tried that begin on track without line data.
 */
export function departures(course: Course, route: Route, signal: RouteSignal, isGuarded = false): Outcome[] {
  const { train, protection } = course;
  const kmh = protection.restartKmh(train);
  const groups = sourcesBefore(course, route, signal);
  if (groups.length === 0) {
    const fromM = signal.atM - runUpM(course, kmh) - SETTLED_M;
    const isBlindAnyway = !protection.isSupervised(route, { fromM, toM: signal.atM });
    return isBlindAnyway || isGuarded ? [] : [furthestRun(() => new Trial(course, route, signal, fromM))];
  }
  const { dangerPointM } = signal;
  return groups.flatMap((group, index) => {
    const next = groups[index - 1];
    const isInSr = protection.isSupervised(route, { fromM: group.toM + OWN_GROUP_M, toM: next?.toM ?? signal.atM });
    if (isInSr && isGuarded) return [];
    const fastestKmh = isInSr ? kmh : train.maxSpeedKmh + OVERSPEED_KMH;
    const stopM = next && emergencyStopM(route, train, readAtM(course, route, next), dangerPointM, fastestKmh);
    if (stopM !== undefined && stopM <= dangerPointM) return [];
    // Outside SR, what a unit keeps over a restart can also slow the train, as a loop ahead does.
    const starts = isInSr ? [restartedBeyond] : [restartedBeyond, switchedOnBeyond];
    return starts.map((start) => furthestRun(() => start(course, route, signal, group)));
  });
}
