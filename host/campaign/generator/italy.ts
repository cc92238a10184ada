// SCMT and SSC runs: main lines with coded track, and overlaps that suit the release speed.
import { consistOf } from '../../model/consist.js';
import { routeOf } from '../../model/route.js';
import { scenarioSchema, type Scenario } from '../../model/scenario.js';
import { Plan } from '../../systems/italy/plan.js';
import type { Draft, Ingredient } from './draft.js';
import { DUTY_INGREDIENTS, LAPSE_INGREDIENTS, randomKeys } from './drivers.js';
import { FAULT_INGREDIENTS, FOREIGN_PACKET, MISPLACING_INGREDIENTS, TOLERANCE_INGREDIENTS } from './faults.js';
import { LINE_INGREDIENTS } from './lines.js';
import { withoutAims, type Recipe } from './recipe.js';

const LONGER_OVERLAP_M = 25;
/** The unit has no service brake, and reports every fault of a point as its loss. */
const LACKING = /^service-brake|^fault: (group|balise|foreign|default)|group-missed/;

/** Signals whose overlap is too short for the release speed. */
function unprotected({ line, vehicle, train_data: trainData, system }: Scenario): string[] {
  return (['up', 'down'] as const).flatMap((direction) => {
    const plan = new Plan(line, consistOf(vehicle, trainData), routeOf(line, direction), system === 'ssc' ? 'ssc' : 'scmt');
    return plan.route.signals.filter((signal) => !plan.protectsIfLost(signal)).map(({ signal }) => signal.name);
  });
}

function lengthenOverlaps(draft: Draft): void {
  const names = unprotected(scenarioSchema.parse(draft.scenario));
  for (const signal of draft.signals.filter(({ name }) => names.includes(name))) {
    signal.danger_point_m = draft.rounded((signal.danger_point_m ?? signal.at_m) + (signal.direction === 'up' ? 1 : -1) * LONGER_OVERLAP_M);
  }
  if (names.length > 0) lengthenOverlaps(draft);
}

function span({ random, line }: Draft, leastShare: number, mostShare: number): { from_m: number; to_m: number } {
  const fromM = Math.round(random.between(0, 0.6) * line.length_m);
  return { from_m: fromM, to_m: Math.min(line.length_m, Math.round(fromM + random.between(leastShare, mostShare) * line.length_m)) };
}

const addToLine = (draft: Draft, keys: Draft['line']['italy']): unknown => (draft.line.italy = { ...draft.line.italy, ...keys });

const SHARED: readonly Ingredient[] = [
  ...LINE_INGREDIENTS,
  { name: 'spacing', chance: 0.5, add: (draft) => addToLine(draft, { point_spacing_m: draft.random.pick([200, 700, 1000]) }) },
  { name: 'unequipped', chance: 0.1, aims: ['FS > UN', 'UN > FS'], add: (draft) => addToLine(draft, { unequipped: [span(draft, 0.1, 0.3)] }) },
  {
    name: 'settings',
    chance: 0.3,
    add: (draft) => (draft.vehicle.italy = {
      warning_tolerance_kmh: draft.between(1, 4), emergency_tolerance_kmh: draft.between(4, 10), warning_lead_s: draft.between(1, 5),
    }),
  },
  ...DUTY_INGREDIENTS,
  ...TOLERANCE_INGREDIENTS,
];

const SCMT_ONLY: readonly Ingredient[] = [
  { name: 'coded-track', chance: 0.4, add: (draft) => !draft.added.has('unequipped') && addToLine(draft, { coded: [span(draft, 0.3, 1)] }) },
  { name: 'reduction', chance: 0.2, add: (draft) => addToLine(draft, { reductions: [{ ...span(draft, 0.01, 0.1), kmh: draft.random.pick([20, 40, 70]) }] }) },
];

function recipe(ordinary: readonly Ingredient[], lacking: RegExp): Recipe {
  const adverse = [...LAPSE_INGREDIENTS, randomKeys(['reset', 'acknowledge', 'rsc', 'vigilance', 'test']), FOREIGN_PACKET,
    ...FAULT_INGREDIENTS, ...MISPLACING_INGREDIENTS];
  return {
    topSpeedsKmh: [80, 100, 140, 160, 200],
    lengthM: [4000, 12_000],
    terrain: { steepestPermille: 35, lowestKmh: 30, blockM: [400, 4000], overlapM: [20, 300], shortestSlopeM: 40 },
    ordinary: withoutAims(ordinary, lacking),
    adverse: withoutAims(adverse, lacking),
    plan: lengthenOverlaps,
    isApproved: (scenario) => unprotected(scenario).length === 0,
  };
}

export const scmtRecipe = recipe([...SHARED, ...SCMT_ONLY], LACKING);
export const sscRecipe = recipe(SHARED, new RegExp(`${LACKING.source}|^warning`));
