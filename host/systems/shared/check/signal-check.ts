// What the trials at one signal or buffer stop mean, for one train on one way.
import { roundTo } from '../../../base/units.js';
import type { Route, RouteSignal } from '../../../railway/route.js';
import { PLANNED_WHEEL_ERROR } from '../../../simulator/trackside/wheel-error.js';
import { anyOf, finding, metres, trainName, type Finding } from '../finding.js';
import { MARGINS, type SignalResult } from '../line-check.js';
import { atHighestSpeed, atLineSpeed } from './arrivals.js';
import type { Course } from './course.js';
import { isStartingPlace } from './departures.js';
import type { Outcome } from './trial.js';

const SIGNAL_REASONS = ['stop-target', 'signal-passed-at-stop', 'authority-overrun'];
/** Added to a distance that is advised, so that it still holds when the groups have moved a little. */
const RESERVE_M = 2;
/** For the length of a group, its tolerance and the antenna. */
const GROUP_RESERVE_M = 30;

export interface SignalVerdict { result: SignalResult; findings: Finding[] }

export class SignalCheck implements SignalVerdict {
  readonly findings: Finding[] = [];
  readonly result: SignalResult;

  /** That a signal has no equipment is a finding already, and the cause of all others. */
  constructor(
    readonly course: Course, readonly route: Route, readonly signal: RouteSignal, private readonly isEquipped = true,
  ) {
    this.result = {
      signal: signal.signal.name, direction: route.direction, at_m: signal.signal.at_m,
      danger_point_m: route.sign * signal.dangerPointM, train: trainName(course.train), safe: isEquipped,
      stops_at_m: null, margin_m: null, fastest_kmh: null, fastest_margin_m: null, departure_margin_m: null,
      approach_kmh: null, approach_margin_m: null, highest_approach_kmh: null,
      release_kmh: null, release_margin_m: null, highest_release_kmh: 0,
    };
  }

  report(severity: Finding['severity'], rule: string, why: string, remedies: readonly string[]): void {
    if (!this.isEquipped) return;
    const { name, at_m: atM, buffer_stop: isBufferStop } = this.signal.signal;
    const subject = !isBufferStop ? `Signal ${name}` : /buffer/i.test(name) ? name : `Buffer stop ${name}`;
    const message = `${subject}, ${this.result.train}: ${why}`;
    this.findings.push({ ...finding(severity, rule, atM, message, anyOf(remedies)), signal: name });
    if (severity === 'unsafe') this.result.safe = false;
  }

  leftM({ endM }: Outcome): number {
    return Math.floor((this.signal.dangerPointM - endM) * 10) / 10;
  }

  /** A train that stopped short for another reason says nothing about this signal. */
  marginM(outcome: Outcome): number | null {
    const isBySignal = outcome.endM > this.signal.atM || SIGNAL_REASONS.includes(outcome.brake?.reason ?? '');
    return isBySignal ? this.leftM(outcome) : null;
  }

  /** For an outcome beyond the danger point. */
  harm(outcome: Outcome): string {
    if (this.signal.signal.buffer_stop) return `strikes it at ${Math.ceil(outcome.overrunKmh)} km/h`;
    return `passes the danger point by ${metres(-this.leftM(outcome))}${outcome.brake ? '' : ' or more'}`;
  }

  /** None for a buffer stop, or where nothing braked the train. */
  longerOverlap({ endM, brake }: Outcome, adjust = (overlapM: number): number => overlapM): string[] {
    if (this.signal.signal.buffer_stop || !brake) return [];
    const overlapM = Math.ceil((endM - this.signal.atM) * (1 + PLANNED_WHEEL_ERROR)) + RESERVE_M;
    return [`put the danger point at least ${metres(adjust(overlapM))} beyond the signal`];
  }

  /** How far before the signal this train would have had to learn of it. */
  private inTime({ brake, endM }: Outcome): string {
    const { route, signal: { atM, dangerPointM } } = this;
    if (!brake) return 'a braking distance';
    const brakingM = (endM - route.sign * brake.position_m) * (1 + 2 * PLANNED_WHEEL_ERROR);
    return `at least ${metres(Math.ceil(atM - dangerPointM + brakingM) + GROUP_RESERVE_M)}`;
  }

  private judgeArrival(driver: string, outcome: Outcome): void {
    const { course: { protection }, route, signal: { atM } } = this;
    const { brake, startM } = outcome;
    const why = `${driver} ${this.harm(outcome)}`;
    const where = this.inTime(outcome);
    const overlap = this.longerOverlap(outcome);
    if (!protection.isSupervised(route, { fromM: atM - 1, toM: atM })) {
      const cause = brake ? 'point supervision has no braking curve' : 'nothing there brakes the train';
      this.report('unsafe', 'point-overrun', `${why}, since ${cause}`,
        [`supervise it continuously from ${where} before it`, 'check the speed just before it', ...overlap]);
    } else if (!protection.isSupervised(route, { fromM: startM, toM: atM })) {
      this.report('unsafe', 'overrun', `${why}, since he comes too fast from track without line data`,
        [`begin continuous supervision ${where} before it`, 'check the speed where that begins', ...overlap]);
    } else if (!outcome.hadLineData) {
      this.report('unsafe', 'overrun', `${why}, since the train has no line data yet`,
        [...protection.departureRemedies(route, this.signal, this.course.train), ...overlap]);
    } else {
      this.report('unsafe', 'overrun', why, [`give the train line data by a group ${where} before it`, ...overlap]);
    }
  }

  tryArrivals(): void {
    const { course, route, signal, result } = this;
    const [lawful, fastest] = [atLineSpeed(course, route, signal), atHighestSpeed(course, route, signal)];
    result.margin_m = this.marginM(lawful);
    result.stops_at_m = result.margin_m === null ? null : roundTo(route.sign * lawful.endM, 1);
    result.fastest_margin_m = this.marginM(fastest);
    if (result.fastest_margin_m !== null && fastest.brake) result.fastest_kmh = roundTo(fastest.brake.speed_kmh, 1);
    if (this.leftM(fastest) < 0 && fastest.endM > lawful.endM) {
      const speed = fastest.brake ? `, ${Math.round(fastest.brake.speed_kmh)} km/h,` : '';
      this.judgeArrival(`a driver who runs as fast as the unit allows${speed}`, fastest);
    } else if (this.leftM(lawful) < 0) {
      this.judgeArrival('a driver who overlooks it', lawful);
    } else if (result.margin_m === null && result.fastest_margin_m === null) {
      const cause = lawful.brake?.reason ?? 'something on the line';
      this.report('warning', 'not-reached',
        `the trial stopped at ${metres(route.sign * lawful.endM)}, for ${cause}, so its margins are unknown`,
        ['mend what stops the train there']);
    }
  }

  /** Of trains that set off without line data. Where arrivals pass the danger point too, that is mended first. */
  judgeDepartures(outcomes: readonly Outcome[], adjustOverlap?: (overlapM: number) => number): void {
    const { course, route, signal, result } = this;
    const [worst] = outcomes.toSorted((a, b) => b.endM - a.endM);
    if (!worst) return;
    result.departure_margin_m = this.leftM(worst);
    if (result.departure_margin_m >= 0 || this.findings.some(({ rule }) => rule.endsWith('overrun'))) return;
    const why = `a train that sets off from ${metres(Math.round(route.sign * worst.startM))} without line data, ` +
      `after a change of ends, shunting or a restart, ${this.harm(worst)}`;
    const { protection, train } = course;
    const remedies = protection.isSupervised(route, { fromM: worst.startM, toM: signal.atM })
      ? [...protection.departureRemedies(route, signal, train), ...this.longerOverlap(worst, adjustOverlap)]
      : [`supervise it continuously from ${this.inTime(worst)} before it`, ...this.longerOverlap(worst)];
    if (signal.signal.buffer_stop) remedies.push('build the buffer stop to take that');
    if (isStartingPlace(course, route, signal)) this.report('unsafe', 'departure-overrun', why, remedies);
    else this.report('warning', 'restart-overrun', why, remedies);
  }
}

/** What is reported with each margin, and so must come from the same trial. */
const BESIDE = {
  margin_m: ['stops_at_m'], fastest_margin_m: ['fastest_kmh'], departure_margin_m: [],
  approach_margin_m: ['approach_kmh', 'highest_approach_kmh'], release_margin_m: ['release_kmh'],
} as const;

const leastM = ({ result }: SignalVerdict): number => Math.min(1e9, ...MARGINS.map((key) => result[key] ?? Infinity));

function worstOf(verdicts: readonly SignalVerdict[]): SignalVerdict {
  const sorted = verdicts.toSorted((a, b) => leastM(a) - leastM(b));
  const result = { ...(sorted[0] as SignalVerdict).result };
  for (const { result: other } of sorted) {
    result.safe &&= other.safe;
    result.highest_release_kmh = Math.min(result.highest_release_kmh, other.highest_release_kmh);
    for (const margin of MARGINS.filter((key) => (other[key] ?? Infinity) < (result[key] ?? Infinity))) {
      for (const key of [margin, ...BESIDE[margin]]) result[key] = other[key];
    }
  }
  const findings = sorted.flatMap((verdict) => verdict.findings);
  return { result, findings: findings.filter((one) => findings.find(({ rule }) => rule === one.rule) === one) };
}

/** One for each signal and train, with the worst of all the ways that lead to it. */
export function overAllWays(verdicts: readonly SignalVerdict[]): SignalVerdict[] {
  const alike = new Map<string, SignalVerdict[]>();
  for (const verdict of verdicts) {
    const key = JSON.stringify([verdict.result.train, verdict.result.signal]);
    alike.set(key, [...(alike.get(key) ?? []), verdict]);
  }
  return [...alike.values()].map(worstOf);
}
