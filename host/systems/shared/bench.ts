// What a system gets from a job in order to try the real firmware. It could make neither by itself.
import type { ParseScenario } from '../../railway/scenario.js';
import type { Target } from '../../simulator/target.js';

export interface Bench {
  /** A fresh unit whose steps return at once. */
  openUnit(product: string): Target;
  parse: ParseScenario;
}
