// How a driver drives. No two approaches are alike: the figures are drawn anew at each signal that he passes.
import type { Random } from '../../base/random.js';

/** Of a signal or a stop board, he comes to rest. */
export const STOPS_SHORT_M = { least: 10, most: 12 };

export interface Habits {
  /** From a surprise to his answer. */
  reactionS: number;
  /** Of a limit, at which he cruises. */
  cruiseShare: number;
  /** Of the braking distance in his brake sheet, which he allows himself. */
  distanceShare: number;
  /** He begins to brake this much earlier still. */
  spareS: number;
  /** Of the margins in metres, and of the time that the brake takes to act, which he allows for. */
  caution: number;
  stopsShortM: number;
}

export function carefulHabits(random: Random): Habits {
  return {
    reactionS: random.between(0.6, 1),
    cruiseShare: random.between(0.96, 0.975),
    distanceShare: random.between(1.2, 1.35),
    spareS: random.between(4.5, 6),
    caution: 1,
    stopsShortM: random.between(STOPS_SHORT_M.least, STOPS_SHORT_M.most),
  };
}

/** The slow end of that scatter, which signals and boards are placed for. */
export const MOST_CAREFUL: Habits =
  { reactionS: 1, cruiseShare: 0.96, distanceShare: 1.35, spareS: 6, caution: 1, stopsShortM: STOPS_SHORT_M.most };

export const lateHabits = (random: Random): Habits =>
  ({ ...carefulHabits(random), distanceShare: 1, spareS: random.between(1, 1.5), caution: 0.25 });
