// `zbms categories`: the ETCS train data that each driver input gives on a vehicle.
import { loadVehicle } from '../input/load.js';
import { CategoryBench, allEntries } from '../systems/etcs/categories.js';
import { formatTable, jsonLine } from './terminal.js';

export function categories(options: { vehicle: string; all?: boolean; json?: boolean }): number {
  const bench = new CategoryBench(loadVehicle(options.vehicle));
  const rows = allEntries().flatMap((entry) => {
    const row = bench.enter(entry);
    // Most pairs of label and axle load are refused, and would bury the others.
    return options.all || row.refused === null || entry.axle_load_category === undefined ? [row] : [];
  });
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
