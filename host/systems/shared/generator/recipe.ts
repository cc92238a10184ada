// How the runs of one system are made.
import type { Scenario } from '../../../railway/scenario.js';
import type { Draft, Ingredient } from './draft.js';
import type { Terrain } from './lines.js';

export interface Recipe {
  topSpeedsKmh: readonly number[];
  lengthM: readonly [number, number];
  terrain: Terrain;
  /** For every run. They leave a careful driver unhindered. */
  ordinary: readonly Ingredient[];
  /** Lapses and faults. */
  adverse: readonly Ingredient[];
  /** The planner's last word, once the line is laid. */
  plan(draft: Draft): void;
  /** A planner could approve this line for this vehicle. Shrinking keeps to such lines. */
  isApproved(scenario: Scenario): boolean;
}

/** The same ingredients for a system that has other words, or none, for what they aim at. */
export function withoutAims(ingredients: readonly Ingredient[], lacking: RegExp): Ingredient[] {
  return ingredients.map((ingredient) =>
    ({ ...ingredient, aims: ingredient.aims?.filter((aim) => !lacking.test(aim)) }));
}
