// SCMT and SSC runs: main lines with coded track, and overlaps down to those that suit only the creeping speed.
import { SIGNAL_KIND_WORDS } from '../../generated/italy.js';
import { consistOf } from '../../railway/consist.js';
import { routesOf } from '../../railway/route.js';
import type { Scenario } from '../../railway/scenario.js';
import { coveringLines } from '../../railway/signal-routes.js';
import type { Draft, Ingredient } from '../shared/generator/draft.js';
import { DUTY_INGREDIENTS, LAPSE_INGREDIENTS, randomKeys } from '../shared/generator/drivers.js';
import {
  FAULT_INGREDIENTS, FOREIGN_PACKET, MISPLACING_INGREDIENTS, TOLERANCE_INGREDIENTS,
} from '../shared/generator/faults.js';
import { LINE_INGREDIENTS } from '../shared/generator/lines.js';
import { withoutAims, type Recipe } from '../shared/generator/recipe.js';
import { Overlaps } from './trackside/overlaps.js';

const LONGER_OVERLAP_M = 5;
/** The unit has no service brake, and reports every fault of a point as its loss. */
const LACKING = /^service-brake|^fault: (group|balise|foreign|default)|group-missed|repositioned/;
const SIGNAL_KINDS = Object.values(SIGNAL_KIND_WORDS).filter((word) => word !== 'distant' && word !== 'buffer-stop');

/** Signals whose overlap is too short for a stop from the lowest speed that is supervised. */
function unprotected({ line, vehicle, train_data: trainData, system }: Scenario): string[] {
  return coveringLines(line).flatMap((flat) => Object.values(routesOf(flat))).flatMap((route) => {
    const overlaps = new Overlaps(route, consistOf(vehicle, trainData), system === 'ssc' ? 'ssc' : 'scmt');
    return route.signals.filter((one) => !one.signal.buffer_stop && !overlaps.suitsCreeping(one))
      .map(({ signal }) => signal.name);
  });
}

function lengthenOverlaps(draft: Draft): void {
  const names = unprotected(draft.parsed);
  for (const signal of draft.signals.filter(({ name }) => names.includes(name))) {
    const sign = signal.direction === 'up' ? 1 : -1;
    signal.danger_point_m = draft.rounded((signal.danger_point_m ?? signal.at_m) + sign * LONGER_OVERLAP_M);
  }
  if (names.length > 0) lengthenOverlaps(draft);
}

function span({ random, line }: Draft, leastShare: number, mostShare: number): { from_m: number; to_m: number } {
  const fromM = Math.round(random.between(0, 0.6) * line.length_m);
  const toM = Math.round(fromM + random.between(leastShare, mostShare) * line.length_m);
  return { from_m: fromM, to_m: Math.min(line.length_m, toM) };
}

function addToLine(draft: Draft, keys: Draft['line']['italy']): void {
  draft.line.italy = { ...draft.line.italy, ...keys };
}

function describeSignals({ random, signals }: Draft): void {
  for (const signal of signals) {
    const release = random.pick([undefined, undefined, 'normal', 'reduced'] as const);
    signal.italy = { kind: random.pick(SIGNAL_KINDS), wrong_line: random.chance(0.15), ...(release && { release }) };
  }
}

function changeSettings(draft: Draft): void {
  draft.vehicle.italy = {
    warning_tolerance_kmh: draft.between(1, 4),
    emergency_tolerance_kmh: draft.between(4, 10),
    warning_lead_s: draft.between(1, 5),
    brake_limit_kmh: draft.vehicle.brake_models.map(() => draft.random.pick([70, 120, 400])),
  };
}

function orderExclusion(draft: Draft): void {
  const { random, events, signalsAhead } = draft;
  const [from, to] = signalsAhead.slice(random.integer(0, 2));
  if (!from) return;
  const isStretch = to && random.chance(0.5);
  const italy = isStretch ? { exclude_from: from.name, exclude_to: to.name } : { exclude_signal: from.name };
  events.push({ at_s: 0, italy });
}

function failFunctions(draft: Draft): void {
  const { random } = draft;
  const failed = (['protection', 'rsc', 'vigilance'] as const).filter(() => random.chance(0.6));
  draft.tell({ failed, second_person: random.chance(0.5) }, { after_s: draft.spread(20, 300), failed: [] });
}

const SHARED: readonly Ingredient[] = [
  ...LINE_INGREDIENTS,
  {
    name: 'spacing',
    chance: 0.5,
    add: (draft) => addToLine(draft, { point_spacing_m: draft.random.pick([200, 700, 1000]) }),
  },
  {
    name: 'unequipped',
    chance: 0.1,
    aims: ['FS > UN', 'UN > FS'],
    add: (draft) => addToLine(draft, { unequipped: [span(draft, 0.1, 0.3)] }),
  },
  { name: 'signal-kinds', chance: 0.5, add: describeSignals },
  { name: 'settings', chance: 0.3, add: changeSettings },
  ...DUTY_INGREDIENTS,
  ...TOLERANCE_INGREDIENTS,
];

const SCMT_ONLY: readonly Ingredient[] = [
  {
    name: 'coded-track',
    chance: 0.4,
    excludes: ['unequipped'],
    add: (draft) => addToLine(draft, { coded: [span(draft, 0.3, 1)] }),
  },
  {
    name: 'reduction',
    chance: 0.2,
    add: (draft) =>
      addToLine(draft, { reductions: [{ ...span(draft, 0.01, 0.1), kmh: draft.random.pick([20, 40, 70]) }] }),
  },
];

const ADVERSE: readonly Ingredient[] = [
  ...LAPSE_INGREDIENTS,
  randomKeys(['reset', 'acknowledge', 'rsc', 'vigilance', 'test']),
  {
    name: 'exclusion',
    chance: 0.08,
    aims: ['driver: signal-excluded', 'driver: stretch-excluded'],
    add: orderExclusion,
  },
  { name: 'failed-functions', chance: 0.08, aims: ['fault: running-on'], add: failFunctions },
  FOREIGN_PACKET,
  ...FAULT_INGREDIENTS,
  ...MISPLACING_INGREDIENTS,
];

function recipe(ordinary: readonly Ingredient[], lacking: RegExp): Recipe {
  return {
    topSpeedsKmh: [80, 100, 140, 160, 200],
    lengthM: [4000, 12_000],
    terrain: { steepestPermille: 35, lowestKmh: 30, blockM: [400, 4000], overlapM: [20, 300], shortestSlopeM: 40 },
    ordinary: withoutAims(ordinary, lacking),
    adverse: withoutAims(ADVERSE, lacking),
    plan: lengthenOverlaps,
    isApproved: (scenario) => unprotected(scenario).length === 0,
  };
}

export const scmtRecipe = recipe([...SHARED, ...SCMT_ONLY], LACKING);
export const sscRecipe = recipe(SHARED, new RegExp(`${LACKING.source}|^warning`));
