// `zbms curves`: the distances before a stop at which a train meets each of the firmware's curves.
import { z } from 'zod';
import { curveTable } from '../curves/table.js';
import { loadLine, loadVehicle } from '../input/load.js';
import { optionValue } from '../input/option.js';
import { consistOf } from '../model/consist.js';
import { direction, number } from '../model/fields.js';
import { routeOf } from '../model/route.js';
import { etcsCurves } from '../systems/etcs/curves.js';
import { roundUp } from '../units.js';
import { formatTable, jsonLine } from './terminal.js';

interface Options {
  vehicle: string;
  line: string;
  targetM: string;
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

export function curves(options: Options): number {
  const vehicle = loadVehicle(options.vehicle);
  const line = loadLine(options.line);
  const targetM = optionValue('--target-m', options.targetM, number(0, line.length_m));
  const route = routeOf(line, optionValue('--direction', options.direction, direction));
  const models = z.enum(vehicle.brake_models.map(({ name }) => name)).optional();
  const consist = consistOf(vehicle, { brake_model: optionValue('--brake-model', options.brakeModel, models) });
  const isEtcs = optionValue('--system', options.system, z.enum(['zbms', 'etcs'])) === 'etcs';
  const { rows, notes } = curveTable(consist, route, targetM, isEtcs ? etcsCurves(consist, line) : undefined);
  if (options.json) console.log(jsonLine({ rows, notes }));
  else console.log([formatTable(Object.keys(rows[0] ?? {}), rows.map(rowCells)), ...notes].join('\n'));
  return 0;
}
