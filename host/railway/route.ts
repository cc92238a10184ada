// A path through a line as a train meets it in one direction. Distances along a route rise as the train runs: they are
// the line's positions going up, and their negatives going down. Slopes and limits reach beyond both ends of the line.
import { signOf, type Direction } from './fields.js';
import { flatLine, pathOf } from './flat-line.js';
import type { Line, Signal } from './line.js';
import { DEFAULT_OVERLAP_M } from './network-keys.js';
import type { Vehicle } from './vehicle.js';

/** ZBMS 7.5. A higher speed in a line file is capped. */
export const MAX_RACK_KMH = 40;

export interface Span { fromM: number; toM: number }
export interface Slope extends Span { permille: number; isRack: boolean }
export interface Limit extends Span { kmh: number; includesLength: boolean }
export interface LineLimit extends Limit { categoryKmh: readonly number[] }
export interface Rack extends Span { isDownhill: boolean; categoryKmh: readonly [number, number, number] }
export interface RouteSignal { signal: Signal; atM: number; dangerPointM: number }
export interface TemporaryLimit extends Limit { index: number; hasWarning: boolean }

/** Every list is in the order of running. */
export interface Route {
  direction: Direction;
  /** Multiply by this to turn a position into a distance along the route, and back. */
  sign: 1 | -1;
  startM: number;
  endM: number;
  /** Without gaps, and split at the ends of rack sections. */
  slopes: Slope[];
  speedLimits: LineLimit[];
  racks: Rack[];
  temporaryLimits: TemporaryLimit[];
  signals: RouteSignal[];
}

/** The index of the first item for which `isReached` holds, in a list where it then holds for all the rest. */
export function firstIndex<T>(items: readonly T[], isReached: (item: T) => boolean): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isReached(items[middle] as T)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Of spans that follow each other without overlap, those that share track with the range. */
export function spansWithin<T extends Span>(spans: readonly T[], fromM: number, toM: number): T[] {
  return spans.slice(firstIndex(spans, (span) => span.toM > fromM), firstIndex(spans, (span) => span.fromM >= toM));
}

function steps<T extends { from_m: number }>(rows: readonly T[]): (Span & { row: T })[] {
  return rows.map((row, index) => ({
    row, fromM: index === 0 ? -Infinity : row.from_m, toM: rows[index + 1]?.from_m ?? Infinity,
  }));
}

/** A rack that reaches an end of the line goes on beyond it, as the slope there does. */
function upwardRacks(line: Line): (Span & { section: Line['rack_sections'][number] })[] {
  return line.rack_sections.map((section, index, { length }) => ({
    section,
    fromM: index === 0 && section.from_m <= 0 ? -Infinity : section.from_m,
    toM: index === length - 1 && section.to_m >= line.length_m ? Infinity : section.to_m,
  }));
}

function upwardSlopes(line: Line): Slope[] {
  const racks = upwardRacks(line);
  const rows = line.gradients.length > 0 ? line.gradients : [{ from_m: 0, permille: 0 }];
  return steps(rows).flatMap(({ fromM, toM, row }) => {
    const inside = spansWithin(racks, fromM, toM)
      .flatMap((rack) => [Math.max(rack.fromM, fromM), Math.min(rack.toM, toM)]);
    const cuts = [fromM, ...inside, toM];
    return cuts.slice(1)
      .map((endM, index) => ({
        fromM: cuts[index] as number, toM: endM, permille: row.permille, isRack: index % 2 === 1,
      }))
      .filter((slope) => slope.toM > slope.fromM);
  });
}

/** Of a flat line, or of the main track of a whole one. */
export function routeOf(given: Line, direction: Direction): Route {
  const path = pathOf(given);
  const line = flatLine(path);
  const sign = signOf(direction);
  const turn = <T extends Span>(spans: T[]): T[] =>
    sign === 1 ? spans : spans.map((span) => ({ ...span, fromM: -span.toM, toM: -span.fromM })).reverse();
  const slopes = turn(upwardSlopes(line))
    .map(({ fromM, toM, permille, isRack }) => ({ fromM, toM, permille: sign * permille + 0, isRack }));
  return {
    direction,
    sign,
    startM: sign === 1 ? path.fromM : -path.toM,
    endM: sign === 1 ? path.toM : 0 - path.fromM,
    slopes,
    speedLimits: turn(steps(line.speed_limits).map(({ fromM, toM, row }) => ({
      fromM, toM, includesLength: row.train_length,
      ...(sign === -1 && row.down_kmh
        ? { kmh: row.down_kmh, categoryKmh: [] }
        : { kmh: row.kmh, categoryKmh: row.category_kmh ?? [] }),
    }))),
    racks: turn(upwardRacks(line))
      .map(({ fromM, toM, section }) => {
        // Any descent makes the whole section a downhill one.
        const isDownhill = spansWithin(slopes, fromM, toM).some(({ permille }) => permille < 0);
        const kmh = isDownhill ? section.downhill_kmh : section.uphill_kmh;
        const ofCategory = (index: 0 | 1 | 2): number =>
          Math.min(MAX_RACK_KMH, typeof kmh === 'number' ? kmh : kmh[index]);
        return { fromM, toM, isDownhill, categoryKmh: [ofCategory(0), ofCategory(1), ofCategory(2)] };
      }),
    temporaryLimits: turn(line.temporary_restrictions.flatMap((row, index) =>
      row.direction === 'both' || row.direction === direction
        ? [{
          fromM: row.from_m, toM: row.to_m, kmh: Math.floor(row.kmh / 5) * 5, includesLength: row.train_length,
          index, hasWarning: row.warning,
        }]
        : [])).sort((a, b) => a.fromM - b.fromM),
    signals: line.signals.filter((signal) => signal.direction === direction).map((signal) => ({
      signal,
      atM: sign * signal.at_m,
      dangerPointM: sign * (signal.danger_point_m ?? signal.at_m + sign * DEFAULT_OVERLAP_M),
    })).sort((a, b) => a.atM - b.atM),
  };
}

const known = new WeakMap<Line, Record<Direction, Route>>();

/** Made once for each line, which must not be changed afterwards. */
export function routesOf(given: Line): Record<Direction, Route> {
  const line = flatLine(pathOf(given));
  const routes = known.get(line) ?? { up: routeOf(line, 'up'), down: routeOf(line, 'down') };
  known.set(line, routes);
  return routes;
}

/** The permanent and temporary limits that hold for a vehicle, by their start. They may overlap. */
export function limitsFor(route: Route, vehicle: Vehicle): Limit[] {
  const rackCategory = (vehicle.rack?.speed_category ?? 1) - 1;
  return [
    ...route.speedLimits.map(({ fromM, toM, kmh, categoryKmh, includesLength }) =>
      ({ fromM, toM, kmh: categoryKmh[vehicle.train_category - 1] ?? kmh, includesLength })),
    ...route.racks.map(({ fromM, toM, categoryKmh }) =>
      ({ fromM, toM, kmh: categoryKmh[rackCategory] as number, includesLength: true })),
    ...route.temporaryLimits.map(({ fromM, toM, kmh, includesLength }) => ({ fromM, toM, kmh, includesLength })),
  ].sort((a, b) => (a.fromM === b.fromM ? 0 : a.fromM - b.fromM));
}

const withLength = (limit: Span & { kmh: number }): Limit => ({ ...limit, includesLength: true });

/** Running on sight, which an auxiliary signal orders up to the next signal. */
export const ON_SIGHT_KMH = 40;

/** The limit that the aspect of the route's signal number `index` imposes beyond it, if any. */
export function aspectLimit(route: Route, index: number, aspect: Signal['aspect']): Limit | undefined {
  const { signal, atM } = route.signals[index] as RouteSignal;
  if (aspect === 'auxiliary') {
    const toM = route.signals[index + 1]?.atM ?? route.endM;
    return withLength({ fromM: atM, toM, kmh: Math.min(ON_SIGHT_KMH, signal.route_kmh ?? Infinity) });
  }
  // The points stay where they are when the signal returns to stop behind the train.
  if (signal.route_kmh === undefined) return undefined;
  return withLength({ fromM: atM, toM: atM + signal.route_length_m, kmh: signal.route_kmh });
}

/** A route speed can reach beyond the next signal. */
export function longestRouteM({ signals }: Route): number {
  return signals.reduce((mostM, { signal }) => Math.max(mostM, signal.route_kmh ? signal.route_length_m : 0), 0);
}
