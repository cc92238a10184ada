// Is this line safe for these vehicles?
import { consistOf, type Consist } from '../model/consist.js';
import type { Line } from '../model/line.js';
import type { Vehicle } from '../model/vehicle.js';
import { Plan } from '../systems/zbms/plan.js';
import { checkAnnouncements, checkAuthority, sourcesOf } from './announcements.js';
import { designTrain } from './design-train.js';
import type { Finding } from './finding.js';
import { checkGroups, checkTelegramsFit } from './groups.js';
import { checkApproachable, checkSignals, type SignalResult } from './signals.js';
import { checkFitness, checkRacks, checkSlopes } from './slopes.js';

export interface CheckResult {
  plan: Plan;
  /** Without this, no train can be run over the line, and the findings are incomplete. */
  doTelegramsFit: boolean;
  findings: Finding[];
  signals: SignalResult[];
}

/** Rows and findings tell trains apart by their names, which have defaults. */
function numbered<T extends { name: string }>(items: readonly T[]): T[] {
  const isShared = (item: T): boolean => items.filter(({ name }) => name === item.name).length > 1;
  return items.map((item, index) => (isShared(item) ? { ...item, name: `${item.name} ${index + 1}` } : item));
}

function trainsOf(vehicle: Vehicle): Consist[] {
  const first = consistOf(vehicle);
  return vehicle.brake_models.map((adhesionBrakes, brakeModelIndex) =>
    ({ ...first, brakeModelIndex, adhesionBrakes, rackBrakes: vehicle.rack ?? adhesionBrakes }));
}

export function checkLine(line: Line, given: readonly Vehicle[]): CheckResult {
  const vehicles = numbered(given).map((vehicle) => ({ ...vehicle, brake_models: numbered(vehicle.brake_models) }));
  const trains = vehicles.flatMap(trainsOf) as [Consist, ...Consist[]];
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
    for (const { results, findings: own } of trains.map((train) => checkSignals(plan, train))) {
      signals.push(...results);
      findings.push(...own);
    }
  }
  return {
    plan,
    doTelegramsFit: overflows.length === 0,
    findings: findings.sort((a, b) => a.at_m - b.at_m),
    signals: signals.sort((a, b) => a.at_m - b.at_m),
  };
}
