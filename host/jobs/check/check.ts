// Is this line safe for these vehicles? The system answers, for each vehicle with each of its brake models.
import { stringify } from 'csv-stringify/sync';
import { noticesOf } from '../../input/notices.js';
import { consistOf, type Consist } from '../../railway/consist.js';
import { hasKilometres, kilometreAt, withKilometres } from '../../railway/kilometres.js';
import type { Line } from '../../railway/line.js';
import type { Vehicle } from '../../railway/vehicle.js';
import { systemWith } from '../../systems/index.js';
import type { Finding } from '../../systems/shared/finding.js';
import type { LineCheck } from '../../systems/shared/line-check.js';
import { NODE_BENCH } from '../run/bench.js';

export interface CheckResult extends LineCheck { line: Line }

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

function byPlace<T extends { at_m: number }>(line: Line, items: T[]): T[] {
  return items.toSorted((a, b) => a.at_m - b.at_m).map((item) => withKilometres(line, item));
}

/** Nothing can be called safe on data that is probably wrong. */
function implausibleData(line: Line): Finding[] {
  return noticesOf(line).filter(({ severity }) => severity === 'warning').map(({ message, at_m: atM = 0 }) => ({
    severity: 'unsafe',
    at_m: Math.min(Math.max(atM, 0), line.length_m),
    rule: 'implausible-data',
    message: `${message}.`,
  }));
}

export function checkLine(line: Line, given: readonly Vehicle[], system?: string): CheckResult {
  const vehicles = numbered(given).map((vehicle) => ({ ...vehicle, brake_models: numbered(vehicle.brake_models) }));
  const trains = vehicles.flatMap(trainsOf) as [Consist, ...Consist[]];
  const result = systemWith('checkLine', system).checkLine(line, trains, NODE_BENCH);
  const findings = byPlace(line, [...implausibleData(line), ...result.findings]);
  return { ...result, line, findings, signals: byPlace(line, result.signals) };
}

export function balisePlanCsv({ line, balisePlan }: CheckResult): string {
  const [heads = [], ...rows] = balisePlan?.() ?? [];
  const placed = (row: (string | number)[]): (string | number)[] =>
    [...row, kilometreAt(line, Number(row[heads.indexOf('at_m')])) ?? ''];
  const table = hasKilometres(line) ? [[...heads, 'at_km'], ...rows.map(placed)] : [heads, ...rows];
  // The byte-order mark tells a spreadsheet that the names are UTF-8.
  return stringify(table, { bom: true, escape_formulas: true });
}
