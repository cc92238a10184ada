// Is this ZBMS line safe for these vehicles?
import { consistOf, type Consist } from '../../../railway/consist.js';
import type { Line } from '../../../railway/line.js';
import type { Landmark } from '../../../simulator/system.js';
import type { SignalResult, LineCheck } from '../../shared/line-check.js';
import { Plan } from '../trackside/plan.js';
import { checkAnnouncements, checkAuthority, sourcesOf } from './announcements.js';
import { balisePlan } from './balise-plan.js';
import { checkCarefulRuns } from './careful-runs.js';
import { designTrain } from './design-train.js';
import { checkGroups, checkTelegramsFit, groupName } from './groups.js';
import { checkApproachable, checkSignals } from './signals.js';
import { checkRacks, checkSlopes } from './slopes.js';
import type { TrialBench } from './trials.js';
import { checkAntennas, checkFitness } from './vehicles.js';

export function checkZbmsLine(line: Line, trains: readonly [Consist, ...Consist[]], bench: TrialBench): LineCheck {
  const vehicles = [...new Set(trains.map(({ vehicle }) => vehicle))];
  const plan = new Plan(line, designTrain(trains));
  const routes = Object.values(plan.routes);
  // Trains run in the directions that have signals; on a line without any, upwards.
  const used = line.signals.length > 0 ? routes.filter(({ signals }) => signals.length > 0) : [plan.routes.up];
  const overflows = checkTelegramsFit(plan);
  const findings = [
    ...overflows,
    ...checkGroups(plan),
    ...checkRacks(plan),
    ...vehicles.flatMap((vehicle) => checkFitness(plan, consistOf(vehicle))),
    ...vehicles.flatMap(checkAntennas),
    ...trains.flatMap((train) => routes.flatMap((route) => checkSlopes(route, train, used.includes(route)))),
  ];
  const signals: SignalResult[] = [];
  if (overflows.length === 0) {
    for (const route of used) {
      const sources = sourcesOf(plan, route);
      findings.push(...checkAuthority(plan, route, sources));
      for (const train of trains) findings.push(...checkAnnouncements(plan, route, train, sources));
      findings.push(...checkApproachable(plan, route));
    }
    for (const { results, findings: own } of trains.map((train) => checkSignals(plan, train, bench))) {
      signals.push(...results);
      findings.push(...own);
    }
  }
  // On an unsafe line he would only run into what has been named already.
  if (findings.every(({ severity }) => severity !== 'unsafe')) {
    findings.push(...used.flatMap((route) => trains.flatMap((train) => checkCarefulRuns(plan, train, route, bench))));
  }
  const landmarks = plan.groups
    .map((group): Landmark => ({ kind: 'balise-group', atM: group.atM, label: groupName(group) }));
  return { doTelegramsFit: overflows.length === 0, findings, signals, landmarks, balisePlan: () => balisePlan(plan) };
}
