// What the exhaustive search tries with one system.
import type { Line } from '../../../railway/line.js';
import type { Border } from './borders.js';
import type { Operation } from './operations.js';
import type { SmallLine } from './small-lines.js';

export interface SearchPlan {
  operations: readonly Operation[];
  smallLines: readonly SmallLine[];
  /** Of any line: a planner's own, or one of the random campaign. */
  bordersOf(line: Line): Border[];
}
