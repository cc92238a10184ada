// For each signal and train: the trials of every system, and which approach and release speeds are safe.
import { Contact } from '../../../generated/frames.js';
import type { Consist } from '../../../railway/consist.js';
import type { Route, RouteSignal } from '../../../railway/route.js';
import { emergencyStopM, highestSafeKmh } from '../../../simulator/trackside/stopping.js';
import { creeping } from '../../shared/check/arrivals.js';
import type { Course } from '../../shared/check/course.js';
import { SignalCheck } from '../../shared/check/signal-check.js';
import { trueKmh } from '../../shared/check/trial.js';
import { finding, metres, type Finding } from '../../shared/finding.js';
import type { Plan } from '../trackside/plan.js';
import { stopAt, tripPointsM } from '../trackside/signals.js';
import type { PlannedWay } from './aspects.js';
import { tryDepartures } from './departures.js';
import { isEquipped } from './groups.js';

const TOP_KMH = 60;
const CREEPING_KMH = 3;
/** Just short of the emergency brake's tolerance. */
const UNDER_TOLERANCE_KMH = 0.3;

type TripPoints = ReturnType<typeof tripPointsM>;

/** The remedy that holds for any signal: room to stop from `kmh` after a brake at `tripM`. */
function moveDangerPoint(route: Route, train: Consist, { atM }: RouteSignal, tripM: number, kmh: number): string {
  const brakeKmh = kmh + train.vehicle.zbms.approach_tolerance_kmh.emergency;
  // A longer overlap may reach a steeper slope.
  for (let toM = tripM; Number.isFinite(toM);) {
    const stopM = Math.ceil(emergencyStopM(route, train, tripM, toM, brakeKmh) - atM) + atM;
    if (stopM <= toM) return `put the danger point at least ${metres(toM - atM)} beyond the signal`;
    toM = stopM;
  }
  return 'move the signal off the slope';
}

/** The approach speed is the same for all trains, so this is said once, and for the worst of them. */
export function checkApproachable({ plan, way }: PlannedWay, route: Route): Finding[] {
  const isBarred = (routeSignal: RouteSignal): boolean => isEquipped(plan, routeSignal) &&
    plan.equipmentAt(routeSignal.signal.at_m) === 'continuous' && !routeSignal.signal.buffer_stop &&
    routeSignal.signal.release === undefined && stopAt(plan, route, routeSignal).approachKmh === 0;
  const tried = way.signals.filter((one) => one.route === route).map(({ signal }) => signal);
  return tried.filter(isBarred).map((routeSignal) => {
    const { name, at_m: atM, approach_kmh: givenKmh } = routeSignal.signal;
    const { missedM } = tripPointsM(plan, route, routeSignal);
    const why = givenKmh === undefined ? 'no approach speed is safe for every train' : 'its approach speed is 0';
    const remedy = givenKmh === undefined
      ? moveDangerPoint(route, plan.consist, routeSignal, missedM, CREEPING_KMH)
      : 'leave out approach_kmh';
    const found = finding('unsafe', 'no-approach-speed', atM,
      `Signal ${name}: ${why}, so a train that has stopped cannot reach it once it clears (ZBMS 18.13)`,
      `Give the signal a loop, or ${remedy}`);
    return { ...found, signal: name };
  });
}

function highestKmh({ course: { train }, route, signal }: SignalCheck, tripM: number): number {
  const toleranceKmh = train.vehicle.zbms.approach_tolerance_kmh.emergency;
  return highestSafeKmh(route, train, tripM, signal.dangerPointM, toleranceKmh, TOP_KMH);
}

/** The remedies for a speed that is too high, where `key` sets it. */
function slowOrMove(check: SignalCheck, key: string, kmh: number, readM: number): string[] {
  const { course, route, signal } = check;
  if (signal.signal.buffer_stop) return [`leave out ${key === 'release_kmh' ? 'its release' : key}`];
  const safeKmh = highestKmh(check, readM);
  if (safeKmh >= kmh) return [`lower ${key}`, 'move the danger point'];
  const move = moveDangerPoint(route, course.train, signal, readM, kmh);
  return safeKmh > 0 ? [`lower ${key} to ${safeKmh}`, move] : [`no speed is safe: ${move}`];
}

/** The margin of a driver who passes the signal as fast as the unit lets a train run at `kmh`. */
function creepMarginM(check: SignalCheck, kmh: number, releases: boolean): number | null {
  const { course, route, signal } = check;
  if (check.result.margin_m === null || kmh === 0) return null;
  const { approach_tolerance_kmh: tolerance, rack_tolerance_percent: rackPercent } = course.train.vehicle.zbms;
  return check.marginM(creeping(course, route, signal, {
    kmh: ({ world }) => {
      const onRackKmh = world.cabs.isClosed(Contact.RackRegime) ? (kmh * rackPercent.emergency) / 100 : Infinity;
      return trueKmh(kmh + Math.min(tolerance.emergency, onRackKmh) - UNDER_TOLERANCE_KMH);
    },
    ...(releases && { withinM: signal.signal.release_zone_m * 0.8, press: 'release' }),
  }));
}

/** The speeds are judged by calculation too, so also where no trial gets through. */
function tryApproach(check: SignalCheck, kmh: number, { readM, missedM }: TripPoints): void {
  const marginM = (check.result.approach_margin_m = creepMarginM(check, kmh, false)) ?? 0;
  if (marginM < 0 || kmh > highestKmh(check, readM)) {
    const effect = marginM < 0
      ? `passes the danger point by ${metres(-marginM)}`
      : 'would not stop before the danger point if tripped at the signal';
    check.report('unsafe', 'approach-speed', `at the approach speed of ${kmh} km/h the train ${effect} (ZBMS 18.13)`,
      slowOrMove(check, 'approach_kmh', kmh, readM));
  } else if (kmh > highestKmh(check, missedM)) {
    check.report('warning', 'approach-if-missed',
      `if its group is missing, only the emergency curve keeps a train at ${kmh} km/h from the danger point`,
      ['add a linked group shortly before the signal', 'move the danger point']);
  }
}

function tryRelease(check: SignalCheck, kmh: number, readM: number): void {
  check.result.release_kmh = kmh;
  const marginM = (check.result.release_margin_m = creepMarginM(check, kmh, true)) ?? 0;
  if (marginM >= 0 && kmh <= highestKmh(check, readM)) return;
  check.report('unsafe', 'release-speed',
    `after a mistaken release at ${kmh} km/h the train can pass the danger point (ZBMS 18.12.1)`,
    slowOrMove(check, 'release_kmh', kmh, readM));
}

export function checkSignal(plan: Plan, course: Course, route: Route, routeSignal: RouteSignal): SignalCheck {
  const check = new SignalCheck(course, route, routeSignal, isEquipped(plan, routeSignal));
  const { approachKmh, releaseKmh } = stopAt(plan, route, routeSignal);
  const trips = tripPointsM(plan, route, routeSignal, course.train);
  check.result.approach_kmh = approachKmh;
  check.result.highest_approach_kmh = highestKmh(check, trips.missedM);
  check.result.highest_release_kmh = highestKmh(check, trips.readM);
  check.tryArrivals();
  if (plan.equipmentAt(routeSignal.signal.at_m) === 'continuous') {
    tryApproach(check, approachKmh, trips);
    if (routeSignal.signal.release === 'manual') tryRelease(check, releaseKmh, trips.readM);
  }
  if (isEquipped(plan, routeSignal)) tryDepartures(plan, check);
  return check;
}
