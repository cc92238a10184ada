// Is this line safe for these vehicles? The system answers, for each vehicle with each of its brake models.
import { stringify } from 'csv-stringify/sync';
import { consistOf, type Consist } from '../../railway/consist.js';
import type { Line } from '../../railway/line.js';
import type { Vehicle } from '../../railway/vehicle.js';
import { systemWith } from '../../systems/index.js';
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

const byPlace = <T extends { at_m: number }>(items: T[]): T[] => items.toSorted((a, b) => a.at_m - b.at_m);

export function checkLine(line: Line, given: readonly Vehicle[]): CheckResult {
  const vehicles = numbered(given).map((vehicle) => ({ ...vehicle, brake_models: numbered(vehicle.brake_models) }));
  const trains = vehicles.flatMap(trainsOf) as [Consist, ...Consist[]];
  const result = systemWith('checkLine').checkLine(line, trains, NODE_BENCH);
  return { ...result, line, findings: byPlace(result.findings), signals: byPlace(result.signals) };
}

export function balisePlanCsv({ balisePlan }: CheckResult): string {
  // The byte-order mark tells a spreadsheet that the names are UTF-8.
  return stringify(balisePlan(), { bom: true, escape_formulas: true });
}
