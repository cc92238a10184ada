// For each signal and train: where a heedless driver stops, and which approach and release speeds are safe.
import type { Consist } from '../model/consist.js';
import type { Direction } from '../model/fields.js';
import type { Route, RouteSignal } from '../model/route.js';
import type { Plan } from '../systems/zbms/plan.js';
import { stopAt, tripPointsM } from '../systems/zbms/signals.js';
import { emergencyStopM, highestSafeKmh } from '../trackside/stopping.js';
import { roundTo } from '../units.js';
import { finding, metres, trainName, type Finding } from './finding.js';
import { Trials, type Outcome } from './trials.js';

const TOP_KMH = 60;

/** The names are those of `zbms check --json`. A margin is the distance left to the danger point. */
export interface SignalResult {
  signal: string;
  direction: Direction;
  at_m: number;
  danger_point_m: number;
  train: string;
  /** Of a driver who overlooks the signal at line speed; null if something else stopped the train first. */
  stops_at_m: number | null;
  margin_m: number | null;
  approach_kmh: number;
  approach_margin_m: number | null;
  /** Even if the signal's balise group is missing. */
  highest_approach_kmh: number;
  /** Only for a signal with a manual release. */
  release_kmh: number | null;
  release_margin_m: number | null;
  highest_release_kmh: number;
}

const SIGNAL_REASONS = ['stop-target', 'signal-passed-at-stop', 'authority-overrun'];

class SignalCheck {
  readonly findings: Finding[] = [];

  constructor(
    private readonly plan: Plan, private readonly train: Consist, private readonly trials: Trials,
    private readonly route: Route, private readonly routeSignal: RouteSignal,
  ) {}

  private report(severity: Finding['severity'], rule: string, why: string, remedy: string): void {
    const { name, at_m: atM } = this.routeSignal.signal;
    this.findings.push(finding(severity, rule, atM, `Signal ${name}, ${trainName(this.train)}: ${why}`, remedy));
  }

  /** A train that stopped short for another reason says nothing about this signal. */
  private marginM({ endM, brake }: Outcome): number | null {
    const marginM = Math.floor((this.routeSignal.dangerPointM - endM) * 10) / 10;
    return marginM < 0 || SIGNAL_REASONS.includes(brake?.reason ?? '') ? marginM : null;
  }

  private highestKmh(tripM: number): number {
    const toleranceKmh = this.train.vehicle.zbms.approach_tolerance_kmh.emergency;
    return highestSafeKmh(this.route, this.train, tripM, this.routeSignal.dangerPointM, toleranceKmh, TOP_KMH);
  }

  private overlapNeeded(tripM: number, kmh: number): string {
    const { route, train, routeSignal: { atM, dangerPointM } } = this;
    const neededM = emergencyStopM(route, train, tripM, dangerPointM, kmh + train.vehicle.zbms.approach_tolerance_kmh.emergency) - atM;
    return Number.isFinite(neededM) ? `put the danger point at least ${metres(Math.ceil(neededM))} beyond the signal` : 'move the signal off the slope';
  }

  private judgeLineSpeed(outcome: Outcome, marginM: number | null): void {
    const isContinuous = this.plan.equipmentAt(this.routeSignal.signal.at_m) === 'continuous';
    if (marginM === null) {
      const cause = outcome.brake?.reason ?? 'something on the line';
      const placeM = metres(this.route.sign * outcome.endM);
      this.report('warning', 'not-reached', `the trial stopped at ${placeM}, for ${cause}`, 'Mend the other findings first');
    } else if (marginM < 0) {
      const why = `a driver who overlooks it passes the danger point by ${metres(-marginM)}${outcome.brake ? '' : ' or more'}`;
      if (isContinuous) this.report('unsafe', 'overrun', why, 'Give the train line data a braking distance before the signal, or move the danger point');
      else this.report('warning', 'point-overrun', `${why}, since point supervision has no braking curve`, 'Supervise it continuously, or add a speed check');
    }
  }

  private judgeApproach(kmh: number, marginM: number | null, readKmh: number, missedKmh: number, readM: number): void {
    const lower = readKmh > 0 ? `Lower approach_kmh to ${readKmh}, or ` : 'No approach speed is safe: ';
    if ((marginM ?? 0) < 0 || kmh > readKmh) {
      const effect = (marginM ?? 0) < 0 ? `passes the danger point by ${metres(-(marginM ?? 0))}` : 'would not stop before the danger point if tripped at the signal';
      this.report('unsafe', 'approach-speed', `at the approach speed of ${kmh} km/h the train ${effect} (ZBMS 18.13)`, lower + this.overlapNeeded(readM, kmh));
    } else if (kmh === 0 && this.routeSignal.signal.release === undefined) {
      this.report('unsafe', 'no-approach-speed', 'with no approach speed, a train that has stopped cannot reach the signal once it clears (ZBMS 18.13)',
        `Give the signal a loop, or ${this.overlapNeeded(readM, 3)}`);
    } else if (kmh > missedKmh) {
      this.report('warning', 'approach-if-missed', `at ${kmh} km/h only the emergency curve keeps the train from the danger point if the signal's group is missing`,
        'Add a linked group shortly before the signal, or move the danger point');
    }
  }

  result(): SignalResult {
    const { plan, route, routeSignal, trials } = this;
    const { signal } = routeSignal;
    const { approachKmh, releaseKmh } = stopAt(plan, route, routeSignal);
    const { readM, missedM } = tripPointsM(plan, route, routeSignal);
    const [readKmh, missedKmh] = [this.highestKmh(readM), this.highestKmh(missedM)];
    const overlooked = trials.atLineSpeed(route, routeSignal);
    const marginM = this.marginM(overlooked);
    this.judgeLineSpeed(overlooked, marginM);

    const hasCurve = plan.equipmentAt(signal.at_m) === 'continuous' && marginM !== null;
    const approachMarginM = hasCurve && approachKmh > 0 ? this.marginM(trials.creeping(route, routeSignal, approachKmh, false)) : null;
    if (hasCurve) this.judgeApproach(approachKmh, approachMarginM, readKmh, missedKmh, readM);
    const isManual = hasCurve && signal.release === 'manual';
    const releaseMarginM = isManual ? this.marginM(trials.creeping(route, routeSignal, releaseKmh, true)) : null;
    if (isManual && (releaseKmh > readKmh || (releaseMarginM ?? 0) < 0)) {
      this.report('unsafe', 'release-speed', `after a mistaken release at ${releaseKmh} km/h the train can pass the danger point (ZBMS 18.12.1)`,
        `Lower release_kmh to ${readKmh}, or ${this.overlapNeeded(readM, releaseKmh)}`);
    }
    return {
      signal: signal.name,
      direction: route.direction,
      at_m: signal.at_m,
      danger_point_m: route.sign * routeSignal.dangerPointM,
      train: trainName(this.train),
      stops_at_m: marginM === null ? null : roundTo(route.sign * overlooked.endM, 1),
      margin_m: marginM,
      approach_kmh: approachKmh,
      approach_margin_m: approachMarginM,
      highest_approach_kmh: missedKmh,
      release_kmh: isManual ? releaseKmh : null,
      release_margin_m: releaseMarginM,
      highest_release_kmh: readKmh,
    };
  }
}

export function checkSignals(plan: Plan, train: Consist): { results: SignalResult[]; findings: Finding[] } {
  const trials = new Trials(plan, train);
  const checks = Object.values(plan.routes).flatMap((route) => route.signals.map((signal) => new SignalCheck(plan, train, trials, route, signal)));
  return { results: checks.map((check) => check.result()), findings: checks.flatMap(({ findings }) => findings) };
}
