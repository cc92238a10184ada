// What a driver has learnt about one train-protection system: his work at its desk, and what he makes of its display.
import type { Limit } from '../../railway/route.js';
import type { Habits } from './habits.js';
import type { Lookout } from './lookout.js';

/** A place that he must be able to stop at, although he may draw up to it and past it at `kmh`. */
export interface Approach { atM: number; kmh: number }

/** What the system's rules ask of him, beside the route book and the signals. */
export class Guidance {
  /** False while the unit is not ready for the train to move. */
  mayMove = false;
  /** A limit that he expects, or follows on a dial. */
  ceilingKmh = Infinity;
  /** A limit that can fall without notice, so that he needs his reaction time. */
  orderedKmh = Infinity;
  /** Further limits along the route. */
  limits: readonly Limit[] = [];
  /** Where the unit may still want him to stop, whatever the signal now shows. */
  approach: Approach | undefined;
  /** Where he comes to rest, and how fast he may draw up to it, in place of the first signal at stop or before it. */
  halt: Approach | undefined;
  /** The unit warns of his speed. */
  isWarned = false;
  /** He has excluded the protection by order, so the rules for failed protection hold. */
  isExcluded = false;
  /** The cab could show a track code, and shows none. */
  lacksCode = false;
}

export interface Procedures {
  readonly guidance: Guidance;
  /** Five times a second: start-up, acknowledging, resetting. Brings `guidance` up to date. */
  operate(lookout: Lookout, habits: Habits): void;
}
