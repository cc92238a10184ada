// `zbms categories`: the train data that each driver input gives on a vehicle.
import { formatTable } from '../base/text.js';
import { loadVehicle } from '../input/load.js';
import { NODE_BENCH } from '../jobs/run/bench.js';
import { systemWith } from '../systems/index.js';
import { jsonLine } from './terminal.js';

export function categories(options: { vehicle: string; all?: boolean; json?: boolean }): number {
  const vehicle = loadVehicle(options.vehicle);
  const rows = systemWith('trainDataTable').trainDataTable(vehicle, NODE_BENCH, options.all ?? false);
  if (options.json) console.log(jsonLine({ rows }));
  else
    console.log(
      formatTable(
        Object.keys(rows[0] ?? {}),
        rows.map((row) => Object.values(row).map((value) => String(value ?? '-'))),
      ),
    );
  return 0;
}
