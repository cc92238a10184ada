// ETCS runs: levels 0, 1 and 2 with their borders, handovers, loops and faults of the radio.
import type { Draft, EventInput, Ingredient } from './draft.js';
import { DUTY_INGREDIENTS, LAPSE_INGREDIENTS, randomKeys } from './drivers.js';
import { FAULT_INGREDIENTS, LOOP_DROP_OUTS, MISPLACING_INGREDIENTS, TOLERANCE_INGREDIENTS } from './faults.js';
import { LINE_INGREDIENTS } from './lines.js';
import { withoutAims, type Recipe } from './recipe.js';

const LEVELS = [0, 1, 2] as const;
/** A border lies at least this far from any signal, so that each signal belongs to one level. */
const BORDER_CLEAR_M = 300;
/** A train is tripped at a signal, and not braked; a missed group gives the reaction of its link. */
const LACKING = /signal-passed-at-stop|group-missed|default-telegram|roll-back/;

const addToLine = (draft: Draft, keys: Draft['line']['etcs']): unknown => (draft.line.etcs = { ...draft.line.etcs, ...keys });

function changeLevel(draft: Draft): void {
  const { random, line, signals } = draft;
  const atM = Math.round(random.between(0.35, 0.65) * line.length_m);
  const levels = [line.etcs?.level ?? 1, random.pick(LEVELS.filter((level) => level !== (line.etcs?.level ?? 1)))];
  const [below, above] = random.chance(0.5) ? levels : levels.reverse();
  signals.splice(0, Infinity, ...signals.filter(({ at_m }) => Math.abs(at_m - atM) > BORDER_CLEAR_M));
  addToLine(draft, { level: below, level_changes: [{ at_m: atM, level: above ?? 1 }] });
}

function setNationalValues(draft: Draft): void {
  const { random } = draft;
  addToLine(draft, {
    national_values: {
      service_brake_to_targets: random.chance(0.5),
      early_emergency_release: random.chance(0.5),
      ...(random.chance(0.6) && { contact_s: random.pick([20, 40]), contact_reaction: random.pick(['trip', 'service-brake']) }),
    },
  });
}

function radioFault(draft: Draft): EventInput {
  const radio = draft.random.pick(['lost', 'interrupted', 'silent', 'corrupt', 'repeated'] as const);
  return { etcs: { radio, ...(radio !== 'corrupt' && radio !== 'repeated' && { for_s: draft.spread(1, 120) }) } };
}

const ORDINARY: readonly Ingredient[] = [
  { name: 'level-2', chance: 0.45, add: (draft) => addToLine(draft, { level: 2 }) },
  { name: 'level-change', chance: 0.3, aims: ['FS > UN', 'UN > FS'], add: changeLevel },
  { name: 'handover', chance: 0.4, add: (draft) => addToLine(draft, { handovers: [{ at_m: Math.round(draft.random.between(0.2, 0.8) * draft.line.length_m) }] }) },
  ...LINE_INGREDIENTS,
  { name: 'national-values', chance: 0.4, add: setNationalValues },
  { name: 'linking', chance: 0.4, add: ({ line, random }) => (line.linking = { spacing_m: random.pick([400, 700, 1000]), tolerance_m: random.pick([1, 2, 5]) }) },
  { name: 'loops', chance: 0.3, add: ({ signals, random }) => signals.filter(() => random.chance(0.5)).forEach((signal) => (signal.release = 'loop')) },
  {
    name: 'settings',
    chance: 0.5,
    add: ({ vehicle, random }) => (vehicle.etcs = {
      baseline: random.pick(['2.3.0d', '3.4.0', '3.6.0']),
      swiss: { kdry: random.pick([1, 0.9]), service_brake_to_targets: random.chance(0.5) },
    }),
  },
  ...DUTY_INGREDIENTS,
  ...TOLERANCE_INGREDIENTS,
];

const ADVERSE: readonly Ingredient[] = [
  ...LAPSE_INGREDIENTS,
  randomKeys(['reset', 'acknowledge', 'enter', 'shunting', 'test']),
  { name: 'radio-faults', chance: 0.4, add: (draft) => draft.repeat(3, () => draft.tell(radioFault(draft))) },
  {
    name: 'emergency-stop',
    chance: 0.05,
    aims: ['FS > TR', 'TR > PT'],
    add: (draft) => draft.tell({ etcs: { rbc: 'emergency-stop' } }, { after_s: draft.spread(20, 120), etcs: { rbc: 'revoke-stops' } }),
  },
  LOOP_DROP_OUTS,
  ...FAULT_INGREDIENTS,
  ...MISPLACING_INGREDIENTS,
];

export const etcsRecipe: Recipe = {
  topSpeedsKmh: [80, 120, 160, 200, 250],
  lengthM: [5000, 14_000],
  terrain: { steepestPermille: 35, lowestKmh: 30, blockM: [400, 4000], overlapM: [40, 300], shortestSlopeM: 40 },
  ordinary: withoutAims(ORDINARY, LACKING),
  adverse: withoutAims(ADVERSE, LACKING),
  // The unit works out its own release speed for any overlap.
  plan: () => undefined,
  isApproved: () => true,
};
