// Departures without line data that only ZBMS has: over a loop (7.7, 18.6), and beyond a signal passed at stop (18.10).
import { msToKmh } from '../../../base/units.js';
import type { SupervisedLimit } from '../../../judge/rules.js';
import { firstIndex, spansWithin, type RouteSignal, type Span } from '../../../railway/route.js';
import { descentMs2, emergencyStopM } from '../../../simulator/trackside/stopping.js';
import type { World } from '../../../simulator/world.js';
import { fromNearby, runUpM } from '../../shared/check/arrivals.js';
import { ceiling } from '../../shared/check/course.js';
import { departures, readAtM, sourcesBefore } from '../../shared/check/departures.js';
import { furthestRun } from '../../shared/check/fastest-driver.js';
import type { SignalCheck } from '../../shared/check/signal-check.js';
import { Trial, type Outcome } from '../../shared/check/trial.js';
import { metres } from '../../shared/finding.js';
import { signalKind } from '../model/signal-kind.js';
import { CLOSE_GROUP_M } from '../trackside/groups.js';
import { hasLoop } from '../trackside/orders.js';
import { LOOP_LEAD_M, type Plan } from '../trackside/plan.js';
import { tripPointsM } from '../trackside/signals.js';
import { neededLoopM, rackLimits, restartKmh } from './protection.js';
import { stopOnAnySlopeM } from './racks.js';

/** In which a driver settles at the speed that he wants. */
const SETTLED_M = 25;
/** Shunting past a signal ends once the rear is at most this far beyond it. */
const CLEAR_OF_SIGNAL_M = 40;
const SHUNTING_KMH = 10;
const WAITED_S = 3;

/** 7.7 a */
function noLoopLimits(world: World): SupervisedLimit[] {
  const { no_loop_kmh: kmh, approach_tolerance_kmh: { emergency } } = world.consist.vehicle.zbms;
  return [ceiling(kmh, kmh + emergency), ...rackLimits(world)];
}

/** The loop holds a train wherever it stands, and after a change of ends that can be right at the signal. */
function heldByLoop(check: SignalCheck): Outcome {
  const { course, route, signal } = check;
  const outcome = furthestRun(() => {
    const trial = fromNearby(course, route, signal);
    const startM = trial.world.train.alongM;
    if (trial.runUntil(() => trial.world.train.alongM > startM + 1 && trial.restS > WAITED_S)) trial.restart();
    return trial;
  }, noLoopLimits);
  const isHeld = outcome.brake?.reason === 'departure-against-loop' && !signal.signal.buffer_stop;
  const shortM = isHeld ? Math.max(0, signal.atM - outcome.startM) : 0;
  return { ...outcome, startM: outcome.startM + shortM, endM: outcome.endM + shortM };
}

/** A train that has turned or been switched on beyond the last group knows of the loop only when it hears it. */
function ontoUnknownLoop(check: SignalCheck): Outcome[] {
  const { course, route, signal, course: { train } } = check;
  const { release_zone_m: zoneM } = signal.signal;
  if (neededLoopM(route, signal, train) <= zoneM) return [];
  const [last] = sourcesBefore(course, route, signal);
  const fromM = signal.atM - zoneM - LOOP_LEAD_M - runUpM(course, restartKmh(train)) - SETTLED_M;
  const startM = Math.max(fromM, last ? readAtM(course, route, last) + 1 : -Infinity);
  const outcome = furthestRun(() => new Trial(course, route, signal, startM));
  return outcome.brake?.reason === 'ceiling-speed' ? [outcome] : [];
}

function trySilentLoop(check: SignalCheck): void {
  const { course, route, signal } = check;
  const kmh = course.train.vehicle.zbms.no_loop_kmh;
  const [last] = sourcesBefore(course, route, signal);
  const fromM = signal.atM - runUpM(course, restartKmh(course.train)) - SETTLED_M;
  const startM = Math.max(fromM, last ? readAtM(course, route, last) + 1 : -Infinity);
  const outcome = furthestRun(() => new Trial(course, route, signal, startM), noLoopLimits);
  if (check.leftM(outcome) >= 0) return;
  check.report('warning', 'departure-if-silent',
    `a train without line data may run at ${kmh} km/h if the loop is silent or no group has announced it ` +
      `(ZBMS 7.7), and then ${check.harm(outcome)}`,
    [...(signal.signal.buffer_stop ? ['build the buffer stop to take that'] : check.longerOverlap(outcome)),
      "lower the vehicle's no_loop_kmh"]);
}

function shuntedPast(check: SignalCheck, passed: RouteSignal, own: Span, last: Span): Trial {
  const { course, route, signal } = check;
  const trial = new Trial(course, route, signal, course.justBefore(route, own));
  trial.show(passed, 'stop');
  trial.atRest({ press: 'shunting' }, 1);
  trial.hold(SHUNTING_KMH);
  trial.runUntil(() => trial.world.train.alongM >= last.fromM);
  trial.creepPast(last.toM);
  trial.atRest({ press: 'shunting' }, 1);
  return trial;
}

/** 18.10: once shunting past the signal before has ended, the train may run at its top speed up to the next group. */
function tryRunningOn(plan: Plan, check: SignalCheck): void {
  const { course, route, signal, course: { train } } = check;
  const index = route.signals.indexOf(signal) - 1;
  const passed = route.signals[index];
  const passing = passed && plan.passingAtSignal(passed);
  if (!passed || !passing || passed.signal.stop_if_shunting || signalKind(route, index) === 'entry') return;
  const sources = course.sources(route);
  const first = firstIndex(sources, ({ toM }) => toM >= passing.exitM);
  const own = sources[first];
  if (own?.toM !== passing.exitM) return;
  const lastM = Math.min(passed.atM + train.lengthM + CLEAR_OF_SIGNAL_M, signal.atM - SETTLED_M);
  const outcomes = sources.slice(first, firstIndex(sources, ({ toM }) => toM > lastM)).flatMap((last, offset) => {
    const toldM = Math.min(sources[first + offset + 1]?.toM ?? Infinity, signal.atM);
    const slopes = spansWithin(route.slopes, last.toM - train.lengthM, toldM);
    const gainMs2 = train.vehicle.traction.acceleration_ms2 + Math.max(...slopes.map((one) => descentMs2(one, train)));
    const topKmh = train.maxSpeedKmh + train.vehicle.zbms.tolerance_kmh.emergency;
    const kmh = Math.min(topKmh, msToKmh(Math.sqrt(2 * gainMs2 * (toldM - last.toM))));
    const brakeM = readAtM(course, route, { fromM: toldM, toM: toldM });
    if (emergencyStopM(route, train, brakeM, signal.dangerPointM, kmh) <= signal.dangerPointM) return [];
    return [furthestRun(() => shuntedPast(check, passed, own, last), rackLimits)];
  });
  const [worst] = outcomes.sort((a, b) => b.endM - a.endM);
  if (!worst || check.leftM(worst) >= 0) return;
  const { name } = passed.signal;
  check.report('warning', 'shunting-overrun',
    `a train that has shunted past ${name} at stop may run on from ${metres(Math.round(route.sign * worst.startM))} ` +
      `at its top speed (ZBMS 18.10), and then ${check.harm(worst)}`,
    [`give ${name} \`kind: entry\` or \`stop_if_shunting\``, 'lay groups closer together',
      ...check.longerOverlap(worst)]);
}

/** A longer overlap may lose the group that is placed close before a signal, and a train is then faster there. */
function withoutCloseGroupM(plan: Plan, { course: { train }, route, signal }: SignalCheck, overlapM: number): number {
  const { atM, dangerPointM } = signal;
  if (plan.line.balises || dangerPointM - atM >= CLOSE_GROUP_M || overlapM < CLOSE_GROUP_M) return overlapM;
  const stopM = stopOnAnySlopeM(route, train, tripPointsM(plan, route, signal, train).readM, restartKmh(train));
  return stopM < Infinity ? Math.max(overlapM, Math.ceil(stopM - atM)) : overlapM;
}

export function tryDepartures(plan: Plan, check: SignalCheck): void {
  const { course, route, signal } = check;
  if (hasLoop(signal) && plan.equipmentAt(signal.signal.at_m) === 'continuous') {
    check.judgeDepartures([heldByLoop(check), ...ontoUnknownLoop(check), ...departures(course, route, signal, true)]);
    if (check.findings.every(({ rule }) => !rule.endsWith('overrun'))) trySilentLoop(check);
  } else {
    check.judgeDepartures(departures(course, route, signal), (overlapM) => withoutCloseGroupM(plan, check, overlapM));
  }
  if (check.result.safe) tryRunningOn(plan, check);
}
