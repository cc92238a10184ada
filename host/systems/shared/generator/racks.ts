// A rack section for a random line, and rack brakes for its vehicle.
import { Draft } from './draft.js';
import { holdablePermille, randomRackBrakes } from './vehicles.js';

const STEEPEST_RACK_PERMILLE = 250;
/** A rack begins and ends this far out on the gentler track. */
const RACK_ENTRY_M = 30;

export function addRack(draft: Draft): void {
  const { random, line, vehicle } = draft;
  const rack = { speed_category: random.integer(1, 3), ...randomRackBrakes(random) };
  const mostPermille = Math.min(STEEPEST_RACK_PERMILLE, holdablePermille([rack]));
  const fromM = draft.rounded(random.between(0.1, 0.6) * line.length_m);
  const toM = Math.round(fromM + draft.spread(150, 0.3 * line.length_m));
  const rise = random.pick([1, -1]);
  const steep = [fromM + RACK_ENTRY_M, ...draft.marks(20, 600)]
    .filter((atM) => atM >= fromM + RACK_ENTRY_M && atM < toM - RACK_ENTRY_M);
  const rows = [
    ...(line.gradients ?? []).filter(({ from_m }) => from_m < fromM || from_m > toM),
    ...[...new Set(steep)].map((from_m) =>
      ({ from_m, permille: rise * Math.floor(random.pick([1, random.between(0.3, 1)]) * mostPermille) })),
    { from_m: toM - RACK_ENTRY_M, permille: 0 },
  ];
  const slowestKmh = random.integer(24, 50) / 2;
  line.gradients = rows.sort((a, b) => a.from_m - b.from_m);
  const downhill_kmh: [number, number, number] = [slowestKmh, slowestKmh + 4, slowestKmh + 8.5];
  line.rack_sections = [{ from_m: fromM, to_m: toM, downhill_kmh, uphill_kmh: random.pick([25, 30, 40]) }];
  vehicle.rack = rack;
}
