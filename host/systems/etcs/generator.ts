// ETCS runs on main and mountain lines: levels 0, 1 and 2 with their borders, handovers, loops and radio faults.
import { decelerationSteps } from '../../railway/vehicle.js';
import type { Draft, EventInput, Ingredient } from '../shared/generator/draft.js';
import { DUTY_INGREDIENTS, LAPSE_INGREDIENTS, randomKeys } from '../shared/generator/drivers.js';
import {
  FAULT_INGREDIENTS, LOOP_DROP_OUTS, MISPLACING_INGREDIENTS, TOLERANCE_INGREDIENTS,
} from '../shared/generator/faults.js';
import { LINE_INGREDIENTS, layLine, type Terrain } from '../shared/generator/lines.js';
import { addRack } from '../shared/generator/racks.js';
import { withoutAims, type Recipe } from '../shared/generator/recipe.js';
import { BASELINES } from './model/keys.js';

const LEVELS = [0, 1, 2] as const;
/** A border lies at least this far from any signal, so that each signal belongs to one level. */
const BORDER_CLEAR_M = 300;
/** A train is tripped at a signal, and not braked; a missed group gives the reaction of its link. */
const LACKING = /signal-passed-at-stop|group-missed|default-telegram|roll-back|repositioned/;
const MOUNTAINS: Terrain =
  { steepestPermille: 73, lowestKmh: 15, blockM: [250, 3000], overlapM: [4, 300], shortestSlopeM: 12 };

function addToLine({ line }: Draft, keys: Draft['line']['etcs']): void {
  line.etcs = { ...line.etcs, ...keys };
}

/** Replaces the main line that was laid. */
function layMountainLine(draft: Draft): void {
  draft.signals.length = 0;
  layLine(draft, MOUNTAINS);
  if (draft.random.chance(0.5)) addRack(draft);
}

/** Signals for both directions at one place share their balises. */
function pairSignals(draft: Draft): void {
  for (const { name, at_m: ownM } of draft.signalsAhead.filter(() => draft.random.chance(0.5))) {
    const atM = draft.rounded(ownM + draft.random.pick([0, draft.between(-20, 20)]));
    const isFree = draft.signals.every((other) => other.name === name || Math.abs(other.at_m - atM) > 50);
    const direction = draft.direction === 'up' ? 'down' : 'up';
    if (isFree && atM < draft.line.length_m) draft.signals.push({ name: `behind ${name}`, at_m: atM, direction });
  }
}

function changeLevel(draft: Draft): void {
  const { random, line, signals } = draft;
  const atM = Math.round(random.between(0.35, 0.65) * line.length_m);
  const levels = [line.etcs?.level ?? 1, random.pick(LEVELS.filter((level) => level !== (line.etcs?.level ?? 1)))];
  const [below, above] = random.chance(0.5) ? levels : levels.reverse();
  signals.splice(0, Infinity, ...signals.filter(({ at_m }) => Math.abs(at_m - atM) > BORDER_CLEAR_M));
  draft.reservedM.push(atM);
  addToLine(draft, { level: below, level_changes: [{ at_m: atM, level: above ?? 1 }] });
}

function setNationalValues(draft: Draft): void {
  const { random } = draft;
  addToLine(draft, {
    national_values: {
      service_brake_to_targets: random.chance(0.5),
      early_emergency_release: random.chance(0.5),
      ...(random.chance(0.6) &&
        { contact_s: random.pick([20, 40]), contact_reaction: random.pick(['trip', 'service-brake']) }),
    },
  });
}

function addSettings(draft: Draft): void {
  const { vehicle, random } = draft;
  vehicle.etcs = {
    baseline: random.pick(BASELINES),
    euroloop: random.chance(0.5),
    swiss: { kdry: random.pick([1, 0.9]), service_brake_to_targets: random.chance(0.5) },
  };
  if (random.chance(0.2)) addToLine(draft, { system_version: 1 });
}

/** Its brake percentage, with the default national values, promises no more than its weakest brake gives. */
function makeLambdaTrain({ vehicle }: Draft): void {
  const steps = vehicle.brake_models.flatMap(({ emergency }) => decelerationSteps(emergency));
  // SUBSET-026 A.3.7, with Kv and Kr.
  const percent = Math.floor((Math.min(...steps.map(({ ms2 }) => ms2)) / (0.7 * 0.9) - 0.076) / 0.0075);
  if (vehicle.max_speed_kmh > 200) return;
  vehicle.etcs = { ...vehicle.etcs, train_data: { brake_percent: Math.min(percent, 250) } };
}

function addOnSightArea(draft: Draft): void {
  const fromM = Math.round(draft.random.between(0.3, 0.7) * draft.line.length_m);
  const area = { from_m: fromM, to_m: fromM + draft.spread(50, 800, 0), direction: draft.direction };
  addToLine(draft, { mode_areas: [{ ...area, mode: 'OS', kmh: draft.random.pick([undefined, 40, 60]) }] });
}

/** Each lies far enough from both ends for a train that starts there to be told of it in time. */
function addZones(draft: Draft): void {
  const { random, line, vehicle } = draft;
  const stretch = (leastM: number, mostM: number): { from_m: number; to_m: number } => {
    const fromM = Math.round(random.between(0.35, 0.6) * line.length_m);
    return { from_m: fromM, to_m: fromM + draft.spread(leastM, mostM, 0) };
  };
  const hasVersion2 = line.etcs?.system_version !== 1 && !vehicle.etcs?.baseline?.startsWith('2');
  const crossing = { ...stretch(5, 40), kmh: random.pick([10, 20, 40]), stop_within_m: random.pick([undefined, 100]) };
  addToLine(draft, random.pick<Draft['line']['etcs']>([
    { slippery_sections: [stretch(100, 1500)] },
    { track_conditions: [{ ...stretch(20, 500), condition: random.pick(['lower-pantograph', 'air-tightness']) }] },
    ...(hasVersion2 ? [
      { unprotected_crossings: [crossing] },
      { braking_distances: [{ ...stretch(50, 800), distance_m: draft.spread(400, 1500, 0) }] },
    ] : []),
  ]));
}

function radioFault(draft: Draft): EventInput {
  const radio = draft.random.pick(['lost', 'interrupted', 'silent', 'corrupt', 'repeated'] as const);
  return { etcs: { radio, ...(radio !== 'corrupt' && radio !== 'repeated' && { for_s: draft.spread(1, 120) }) } };
}

function stopByRadio(draft: Draft): void {
  const etcs = draft.random.chance(0.5) ? { rbc: 'emergency-stop' as const } : { stop_at_m: draft.somewhere() };
  draft.tell({ etcs }, { after_s: draft.spread(20, 120), etcs: { rbc: 'revoke-stops' } });
}

const ORDINARY: readonly Ingredient[] = [
  { name: 'mountains', chance: 0.2, add: layMountainLine },
  { name: 'paired-signals', chance: 0.15, add: pairSignals },
  { name: 'level-2', chance: 0.45, add: (draft) => addToLine(draft, { level: 2 }) },
  { name: 'level-change', chance: 0.3, aims: ['FS > UN', 'UN > FS'], add: changeLevel },
  {
    name: 'handover',
    chance: 0.4,
    add: (draft) =>
      addToLine(draft, { handovers: [{ at_m: Math.round(draft.random.between(0.2, 0.8) * draft.line.length_m) }] }),
  },
  ...LINE_INGREDIENTS,
  { name: 'on-sight-area', chance: 0.1, aims: ['FS > OS', 'OS > FS'], add: addOnSightArea },
  { name: 'national-values', chance: 0.4, add: setNationalValues },
  {
    name: 'linking',
    chance: 0.4,
    add: ({ line, random }) =>
      (line.linking = { spacing_m: random.pick([400, 700, 1000]), tolerance_m: random.pick([1, 2, 5]) }),
  },
  {
    name: 'loops',
    chance: 0.3,
    add: ({ signals, random }) => signals.filter(() => random.chance(0.5)).forEach((one) => (one.release = 'loop')),
  },
  { name: 'settings', chance: 0.5, add: addSettings },
  { name: 'lambda-train', chance: 0.2, excludes: ['mountains'], add: makeLambdaTrain },
  { name: 'zones', chance: 0.2, excludes: ['mountains'], add: addZones },
  ...DUTY_INGREDIENTS,
  ...TOLERANCE_INGREDIENTS,
];

const ADVERSE: readonly Ingredient[] = [
  ...LAPSE_INGREDIENTS,
  randomKeys(['reset', 'acknowledge', 'enter', 'shunting', 'test']),
  { name: 'radio-faults', chance: 0.4, add: (draft) => draft.repeat(3, () => draft.tell(radioFault(draft))) },
  { name: 'emergency-stop', chance: 0.1, aims: ['FS > TR', 'TR > PT'], add: stopByRadio },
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
