// Makes the scenario of one run from the campaign's seed, the run's number and what the runs so far have missed.
import { Random } from '../../base/random.js';
import type { SystemName } from '../../railway/additions.js';
import { consistOf } from '../../railway/consist.js';
import { routeOf } from '../../railway/route.js';
import type { Scenario, ScenarioInput } from '../../railway/scenario.js';
import { coveringLines } from '../../railway/signal-routes.js';
import { systemNamed } from '../../systems/index.js';
import { scenarioSchema } from '../../systems/schemas.js';
import { Draft, type Ingredient } from '../../systems/shared/generator/draft.js';
import { layLine } from '../../systems/shared/generator/lines.js';
import { drawnOperations } from '../../systems/shared/search/drawn-operations.js';
import { holdablePermille, randomVehicle } from '../../systems/shared/generator/vehicles.js';

const FAULT_FREE_CHANCE = 0.2;
/** How many more draws an ingredient gets while one of its aims is rare. */
const STEERED_DRAWS = 3;
const LONGEST_RUN_S = 3 * 3600;

export interface RunOrder {
  system: SystemName;
  seed: number;
  run: number;
  /** Aims that the runs so far have seldom or never reached. */
  rare: readonly string[];
}

export function aimsOf(system: SystemName): string[] {
  const { ordinary, adverse } = systemNamed(system).recipe;
  return [...new Set([...ordinary, ...adverse].flatMap(({ aims = [] }) => aims))].sort();
}

function addSome(draft: Draft, ingredients: readonly Ingredient[], rare: readonly string[]): void {
  for (const { name, chance, aims = [], excludes = [], add } of ingredients) {
    const draws = aims.some((aim) => rare.includes(aim)) ? STEERED_DRAWS : 1;
    if (!draft.random.chance(1 - (1 - chance) ** draws) || excludes.some((other) => draft.added.has(other))) continue;
    draft.added.add(name);
    add(draft);
  }
}

/** What a scenario file would hold. */
export function generate({ system, seed, run, rare }: RunOrder): ScenarioInput {
  const { recipe, search } = systemNamed(system);
  const random = new Random(seed, run);
  const vehicle = randomVehicle(random, recipe.topSpeedsKmh);
  const draft = new Draft(random, vehicle, random.integer(...recipe.lengthM), (input) => scenarioSchema.parse(input));
  draft.scenario.system = system;
  layLine(draft, recipe.terrain);
  addSome(draft, recipe.ordinary, rare);
  if (!random.chance(FAULT_FREE_CHANCE)) addSome(draft, [...recipe.adverse, drawnOperations(search)], rare);
  recipe.plan(draft);
  const name = `Campaign seed ${seed}, run ${run}`;
  return { name, ...draft.scenario, max_time_s: LONGEST_RUN_S, expect: { safe: true } };
}

/** The brakes hold every slope with a reserve, and the system's planner has no objection. */
export function isApproved(scenario: Scenario): boolean {
  const { adhesionBrakes, rackBrakes } = consistOf(scenario.vehicle, scenario.train_data);
  return coveringLines(scenario.line).flatMap((flat) => routeOf(flat, 'up').slopes)
    .every(({ permille, isRack }) => Math.abs(permille) <= holdablePermille([isRack ? rackBrakes : adhesionBrakes])) &&
    systemNamed(scenario.system).recipe.isApproved(scenario);
}
