// `zbms curves`: the distances before a stop at which a train meets each of the firmware's curves.
import { z } from 'zod';
import { InputError } from '../base/errors.js';
import { formatTable } from '../base/text.js';
import { roundUp } from '../base/units.js';
import { loadLine, loadVehicle } from '../input/load.js';
import { optionValue } from '../input/option.js';
import { curveTable } from '../jobs/curves/table.js';
import { consistOf } from '../railway/consist.js';
import { direction, positionM } from '../railway/fields.js';
import { kilometreAt, positionText } from '../railway/kilometres.js';
import type { Line } from '../railway/line.js';
import { routeOf } from '../railway/route.js';
import { systemWith, systemsWith } from '../systems/index.js';
import { jsonLine } from './terminal.js';

interface Options {
  vehicle: string;
  line: string;
  targetM?: string;
  targetKm?: string;
  system: string;
  brakeModel?: string;
  direction: string;
  json?: boolean;
}

/** Distances are rounded up. */
function rowCells(row: Record<string, number | null>): string[] {
  return Object.entries(row).map(([key, value]) => {
    if (value === null) return '-';
    return key === 'speed_kmh' ? String(value) : (roundUp(value * 10) / 10).toFixed(1);
  });
}

function targetOf({ targetM, targetKm }: Options, line: Line): number {
  if ((targetM ?? targetKm) === undefined) throw new InputError('curves needs --target-m or --target-km');
  const onLine = positionM.max(line.length_m).refine((atM) => atM >= 0, 'must be at least 0');
  return optionValue(targetKm === undefined ? '--target-m' : '--target-km', targetKm ?? targetM, onLine, line);
}

export function curves(options: Options): number {
  const vehicle = loadVehicle(options.vehicle);
  const line = loadLine(options.line);
  const targetM = targetOf(options, line);
  const route = routeOf(line, optionValue('--direction', options.direction, direction));
  const models = z.enum(vehicle.brake_models.map(({ name }) => name)).optional();
  const consist = consistOf(vehicle, { brake_model: optionValue('--brake-model', options.brakeModel, models) });
  const names = z.enum(systemsWith('curves').map(({ name }) => name));
  const system = systemWith('curves', optionValue('--system', options.system, names));
  const { rows, notes } = curveTable(consist, route, targetM, system.curves(consist, line));
  const km = kilometreAt(line, targetM);
  const target = km === undefined ? {} : { target_m: targetM, target_km: km };
  const remarks = km === undefined ? notes : [`The target is at ${positionText(targetM, km)}.`, ...notes];
  if (options.json) console.log(jsonLine({ rows, notes, ...target }));
  else console.log([formatTable(Object.keys(rows[0] ?? {}), rows.map(rowCells)), ...remarks].join('\n'));
  return 0;
}
