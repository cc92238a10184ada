// For each signal and train: where a heedless driver stops, and which approach and release speeds are safe.
import { roundTo } from '../../../base/units.js';
import type { Consist } from '../../../railway/consist.js';
import type { Route, RouteSignal } from '../../../railway/route.js';
import { emergencyStopM, highestSafeKmh } from '../../../simulator/trackside/stopping.js';
import { finding, metres, trainName, type Finding } from '../../shared/finding.js';
import type { SignalResult } from '../../shared/line-check.js';
import type { Plan } from '../trackside/plan.js';
import { stopAt, tripPointsM } from '../trackside/signals.js';
import { isEquipped } from './groups.js';
import { Trials, type Outcome, type TrialBench } from './trials.js';

const TOP_KMH = 60;
const CREEPING_KMH = 3;

type TripPoints = ReturnType<typeof tripPointsM>;

const SIGNAL_REASONS = ['stop-target', 'signal-passed-at-stop', 'authority-overrun'];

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
export function checkApproachable(plan: Plan, route: Route): Finding[] {
  const isBarred = (routeSignal: RouteSignal): boolean => isEquipped(plan, routeSignal) &&
    plan.equipmentAt(routeSignal.signal.at_m) === 'continuous' &&
    routeSignal.signal.release === undefined && stopAt(plan, route, routeSignal).approachKmh === 0;
  return route.signals.filter(isBarred).map((routeSignal) => {
    const { name, at_m: atM, approach_kmh: givenKmh } = routeSignal.signal;
    const { missedM } = tripPointsM(plan, route, routeSignal);
    const why = givenKmh === undefined ? 'no approach speed is safe for every train' : 'its approach speed is 0';
    const remedy = givenKmh === undefined
      ? moveDangerPoint(route, plan.consist, routeSignal, missedM, CREEPING_KMH)
      : 'leave out approach_kmh';
    return finding('unsafe', 'no-approach-speed', atM,
      `Signal ${name}: ${why}, so a train that has stopped cannot reach it once it clears (ZBMS 18.13)`,
      `Give the signal a loop, or ${remedy}`);
  });
}

class SignalCheck {
  readonly findings: Finding[] = [];

  constructor(
    private readonly plan: Plan, private readonly train: Consist, private readonly trials: Trials,
    private readonly route: Route, private readonly routeSignal: RouteSignal,
  ) {}

  private report(severity: Finding['severity'], rule: string, why: string, remedy: string): void {
    // That a signal has no equipment is a finding already, and the cause of these.
    if (!isEquipped(this.plan, this.routeSignal)) return;
    const { name, at_m: atM } = this.routeSignal.signal;
    this.findings.push(finding(severity, rule, atM, `Signal ${name}, ${trainName(this.train)}: ${why}`, remedy));
  }

  /** A train that stopped short for another reason says nothing about this signal. */
  private marginM({ endM, brakeReason = '' }: Outcome): number | null {
    const { atM, dangerPointM } = this.routeSignal;
    const isBySignal = endM > atM || SIGNAL_REASONS.includes(brakeReason);
    return isBySignal ? Math.floor((dangerPointM - endM) * 10) / 10 : null;
  }

  private highestKmh(tripM: number): number {
    const toleranceKmh = this.train.vehicle.zbms.approach_tolerance_kmh.emergency;
    return highestSafeKmh(this.route, this.train, tripM, this.routeSignal.dangerPointM, toleranceKmh, TOP_KMH);
  }

  /** The remedies for a speed that is too high, where `key` sets it. */
  private slowOrMove(key: string, kmh: number, readM: number): string {
    const safeKmh = this.highestKmh(readM);
    if (safeKmh >= kmh) return `Lower ${key}, or move the danger point`;
    const lower = safeKmh > 0 ? `Lower ${key} to ${safeKmh}, or` : 'No speed is safe:';
    return `${lower} ${moveDangerPoint(this.route, this.train, this.routeSignal, readM, kmh)}`;
  }

  private judgeLineSpeed(outcome: Outcome, marginM: number | null): void {
    if (marginM === null) {
      const cause = outcome.brakeReason ?? 'something on the line';
      this.report('warning', 'not-reached',
        `the trial stopped at ${metres(this.route.sign * outcome.endM)}, for ${cause}, so its margins are unknown`,
        'Mend what stops the train there');
    }
    if (marginM === null || marginM >= 0) return;
    const overrun = `${metres(-marginM)}${outcome.brakeReason ? '' : ' or more'}`;
    const why = `a driver who overlooks it passes the danger point by ${overrun}`;
    if (this.plan.equipmentAt(this.routeSignal.signal.at_m) === 'continuous') {
      const cause = outcome.hadLineData ? '' : ', since the train has no line data yet';
      this.report('unsafe', 'overrun', why + cause,
        'Give the train line data a braking distance before the signal, or move the danger point');
    } else {
      this.report('unsafe', 'point-overrun', `${why}, since point supervision has no braking curve`,
        'Supervise it continuously, lower the speed before it, or move the danger point');
    }
  }

  private judgeApproach(kmh: number, marginM: number, { readM, missedM }: TripPoints): void {
    if (marginM < 0 || kmh > this.highestKmh(readM)) {
      const effect = marginM < 0
        ? `passes the danger point by ${metres(-marginM)}`
        : 'would not stop before the danger point if tripped at the signal';
      this.report('unsafe', 'approach-speed', `at the approach speed of ${kmh} km/h the train ${effect} (ZBMS 18.13)`,
        this.slowOrMove('approach_kmh', kmh, readM));
    } else if (kmh > this.highestKmh(missedM)) {
      this.report('warning', 'approach-if-missed',
        `if its group is missing, only the emergency curve keeps a train at ${kmh} km/h from the danger point`,
        'Add a linked group shortly before the signal, or move the danger point');
    }
  }

  private judgeRelease(kmh: number, marginM: number, readM: number): void {
    if (marginM >= 0 && kmh <= this.highestKmh(readM)) return;
    this.report('unsafe', 'release-speed',
      `after a mistaken release at ${kmh} km/h the train can pass the danger point (ZBMS 18.12.1)`,
      this.slowOrMove('release_kmh', kmh, readM));
  }

  result(): SignalResult {
    const { plan, route, routeSignal, trials } = this;
    const { signal } = routeSignal;
    const { approachKmh, releaseKmh } = stopAt(plan, route, routeSignal);
    const trips = tripPointsM(plan, route, routeSignal, this.train);
    const overlooked = trials.atLineSpeed(route, routeSignal);
    const marginM = this.marginM(overlooked);
    this.judgeLineSpeed(overlooked, marginM);

    // The speeds are judged by calculation too, so also where no trial gets through.
    const hasCurve = plan.equipmentAt(signal.at_m) === 'continuous';
    const isManual = hasCurve && signal.release === 'manual';
    const creep = (kmh: number, releases: boolean): number | null =>
      (marginM === null || kmh === 0 ? null : this.marginM(trials.creeping(route, routeSignal, kmh, releases)));
    const approachMarginM = hasCurve ? creep(approachKmh, false) : null;
    const releaseMarginM = isManual ? creep(releaseKmh, true) : null;
    if (hasCurve) this.judgeApproach(approachKmh, approachMarginM ?? 0, trips);
    if (isManual) this.judgeRelease(releaseKmh, releaseMarginM ?? 0, trips.readM);
    return {
      signal: signal.name,
      direction: route.direction,
      at_m: signal.at_m,
      danger_point_m: route.sign * routeSignal.dangerPointM,
      train: trainName(this.train),
      safe: isEquipped(plan, routeSignal) && this.findings.every(({ severity }) => severity !== 'unsafe'),
      stops_at_m: marginM === null ? null : roundTo(route.sign * overlooked.endM, 1),
      margin_m: marginM,
      approach_kmh: approachKmh,
      approach_margin_m: approachMarginM,
      highest_approach_kmh: this.highestKmh(trips.missedM),
      release_kmh: isManual ? releaseKmh : null,
      release_margin_m: releaseMarginM,
      highest_release_kmh: this.highestKmh(trips.readM),
    };
  }
}

export function checkSignals(
  plan: Plan, train: Consist, bench: TrialBench,
): { results: SignalResult[]; findings: Finding[] } {
  const trials = new Trials(plan, train, bench);
  const checks = Object.values(plan.routes)
    .flatMap((route) => route.signals.map((signal) => new SignalCheck(plan, train, trials, route, signal)));
  return { results: checks.map((check) => check.result()), findings: checks.flatMap(({ findings }) => findings) };
}
