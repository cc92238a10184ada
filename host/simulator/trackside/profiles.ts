// Fits gradient and speed profiles into a telegram. Every step errs to the safe side: lower and longer.
import { spansWithin, type Limit, type Route, type Slope, type Span } from '../../railway/route.js';

/** A limit with a speed for each train category. */
export interface SpeedSpan extends Span { kmh: readonly number[]; includesLength: boolean }

interface Merging<T> {
  /** What is given away by merging two neighbours; Infinity forbids it. */
  loss(first: T, second: T): number;
  merge(first: T, second: T): T;
}

/** The part of a speed profile that a train is likely to run before it gets the next. */
const NEAR_M = 1000;

const lengthM = (span: Span): number => span.toM - span.fromM;

/** Merges neighbours, cheapest first, until at most `most` are left and no merge is free. */
function coarsen<T extends Span>(spans: readonly T[], most: number, longestM: number, merging: Merging<T>): T[] {
  const result = [...spans];
  const lossAt = (index: number): number => {
    const [first, second] = [result[index], result[index + 1]];
    return first && second && second.toM - first.fromM <= longestM ? merging.loss(first, second) : Infinity;
  };
  const losses = result.map((_, index) => lossAt(index));
  for (;;) {
    const least = losses.reduce((lowest, loss) => Math.min(lowest, loss), Infinity);
    if (least === Infinity || (least > 0 && result.length <= most)) return result;
    const index = losses.indexOf(least);
    result.splice(index, 2, merging.merge(result[index] as T, result[index + 1] as T));
    losses.splice(index, 2, lossAt(index));
    if (index > 0) losses[index - 1] = lossAt(index - 1);
  }
}

/** Cuts the range at the whole metres around each span's ends, and at least every `longestM`. */
function cells(spans: readonly Span[], range: Span, longestM: number): Span[] {
  const cuts = [range.toM];
  const cutAt = (atM: number): unknown => atM > range.fromM && atM < range.toM && cuts.push(atM);
  for (const { fromM, toM } of spans) {
    [Math.floor(fromM), Math.ceil(fromM), Math.floor(toM), Math.ceil(toM)].forEach(cutAt);
  }
  const result: Span[] = [];
  let fromM = range.fromM;
  for (const cutM of Float64Array.from(cuts).sort()) {
    while (fromM < cutM) result.push({ fromM, toM: (fromM = Math.min(cutM, fromM + longestM)) });
  }
  return result;
}

export interface Room { most: number; longestM: number }

/**
 * The gradients over a range of whole metres, rounded down to `unitPermille`. Rack and adhesion are never merged, so
 * the result can have more than `most` entries.
 */
export function fitSlopes(route: Route, range: Span, unitPermille: number, { most, longestM }: Room): Slope[] {
  const exact = cells(spansWithin(route.slopes, range.fromM, range.toM), range, longestM).map((cell) => {
    const slopes = spansWithin(route.slopes, cell.fromM, cell.toM);
    const lowest = Math.min(...slopes.map((slope) => slope.permille));
    const permille = Math.floor(lowest / unitPermille + 1e-9) * unitPermille;
    return { fromM: cell.fromM, toM: cell.toM, permille, isRack: slopes.some(({ isRack }) => isRack) };
  });
  return coarsen(exact, most, longestM, {
    loss: (first, second) => (first.isRack !== second.isRack ? Infinity
      : Math.abs(first.permille - second.permille) * lengthM(first.permille > second.permille ? first : second)),
    merge: ({ fromM, permille, isRack }, second) =>
      ({ fromM, toM: second.toM, permille: Math.min(permille, second.permille), isRack }),
  });
}

const lowest = (first: readonly number[], second: readonly number[]): number[] =>
  first.map((kmh, category) => Math.min(kmh, second[category] ?? kmh));

/** The lowest limit at each place of a range of whole metres, as spans without gaps. `topKmh` holds elsewhere. */
export function fitSpeeds(
  limits: readonly SpeedSpan[], range: Span, topKmh: readonly number[], room: Room,
): SpeedSpan[] {
  const exact = cells(limits, range, room.longestM).map((cell) => {
    const covering = limits.filter(({ fromM, toM }) => fromM < cell.toM && toM > cell.fromM);
    const kmh = covering.reduce((speeds, limit) => lowest(speeds, limit.kmh), topKmh);
    // A higher limit that goes on beyond this cell holds for the train's length from there.
    const includesLength = covering.some((limit) => limit.includesLength &&
      (limit.toM <= cell.toM || cell.toM === range.toM
        || limit.kmh.every((own, category) => own <= (kmh[category] as number))));
    return { fromM: cell.fromM, toM: cell.toM, kmh, includesLength };
  });
  const timeLostS = (span: SpeedSpan, kmh: readonly number[]): number =>
    kmh.reduce((sum, slower, category) => sum + lengthM(span) * (1 / slower - 1 / (span.kmh[category] as number)), 0);
  return coarsen(exact, room.most, room.longestM, {
    loss: (first, second) => {
      const kmh = lowest(first.kmh, second.kmh);
      // The next group says anew what lies far ahead, so a merge costs less there.
      const weight = 1 / (1 + ((first.fromM - range.fromM) / NEAR_M) ** 4);
      return weight * (timeLostS(first, kmh) + timeLostS(second, kmh))
        + (first.includesLength === second.includesLength ? 0 : 1e-12);
    },
    merge: (first, second) => ({
      fromM: first.fromM, toM: second.toM, kmh: lowest(first.kmh, second.kmh),
      includesLength: first.includesLength || second.includesLength,
    }),
  });
}

export function forAllCategories({ fromM, toM, kmh, includesLength }: Limit, categories: number): SpeedSpan {
  return { fromM, toM, includesLength, kmh: Array.from({ length: categories }, () => kmh) };
}
