// What a job hands to a system so that it can try the real firmware. Both parts come from layers above systems/.
import type { ParseScenario } from '../../railway/scenario.js';
import type { Target } from '../../simulator/target.js';

export interface Bench {
  /** A fresh unit whose steps return at once. */
  openUnit(product: string): Target;
  parse: ParseScenario;
}
