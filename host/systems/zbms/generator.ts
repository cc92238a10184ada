// ZBMS runs: metre-gauge lines with racks, loops and magnets, and the operator's settings.
import type { Draft, EventInput, Ingredient, SignalInput } from '../shared/generator/draft.js';
import { DUTY_INGREDIENTS, LAPSE_INGREDIENTS } from '../shared/generator/drivers.js';
import {
  FAULT_INGREDIENTS, FOREIGN_PACKET, LOOP_DROP_OUTS, MISPLACING_INGREDIENTS, TOLERANCE_INGREDIENTS,
} from '../shared/generator/faults.js';
import { LINE_INGREDIENTS } from '../shared/generator/lines.js';
import { addRack } from '../shared/generator/racks.js';
import type { Recipe } from '../shared/generator/recipe.js';
import { deadEnds, mendDeadEnds } from './dead-ends.js';

function addSettings(draft: Draft): void {
  const rising = (most: number): number[] => [0, 1, 2].map(() => draft.between(most / 5, most)).sort((a, b) => a - b);
  const tolerances = (most: number): Record<string, number | undefined> => {
    const [warning, service, emergency] = rising(most);
    return { warning, service, emergency };
  };
  const [warningS, , permittedS] = rising(6);
  const [warning, , emergency] = rising(5);
  draft.vehicle.zbms = {
    tolerance_kmh: tolerances(15),
    rack_tolerance_percent: tolerances(6),
    approach_tolerance_kmh: { warning, emergency },
    lead_s: { warning: warningS, permitted: permittedS },
    reduced_kmh: draft.random.pick([15, 25, 40]),
  };
}

function addPointSection(draft: Draft): void {
  const { random, line } = draft;
  const fromM = random.pick([0, Math.round(random.between(0.1, 0.6) * line.length_m)]);
  const toM = Math.min(line.length_m, Math.round(fromM + random.between(0.2, 0.7) * line.length_m));
  line.point_sections = [{ from_m: fromM, to_m: toM, by: random.pick(['magnets', 'balises']) }];
  const checkM = Math.round(random.between(fromM, toM));
  line.speed_checks = [{ at_m: checkM, kmh: random.pick([30, 50]), direction: draft.direction }];
  for (const restriction of line.temporary_restrictions ?? []) restriction.warning = random.chance(0.5);
}

function releases(release: NonNullable<SignalInput['release']>, ...aims: string[]): Ingredient {
  const add = (draft: Draft): void => draft.signals.filter(() => draft.random.chance(0.5)).forEach((signal) =>
    Object.assign(signal, { release, release_zone_m: draft.spread(60, 400, 0) }));
  return { name: `release-${release}`, chance: 0.2, aims, add };
}

/** 9.2.1: past a signal at stop, or anywhere else, in SH. */
function shunt(draft: Draft): void {
  const { random } = draft;
  for (const signal of draft.signals) {
    signal[random.pick(['stop_if_shunting', 'stop_if_shunting_at_proceed'] as const)] = random.chance(0.4);
  }
  if (random.chance(0.4)) {
    draft.line.shunting_limits = draft.marks(200, 2000)
      .map((at_m) => ({ at_m, direction: random.pick(['up', 'down']) }));
  }
  const driver = { hold_kmh: draft.spread(5, 45), reverse: random.chance(0.2) };
  draft.tell({ driver: 'stops' }, { at_rest: true, press: random.pick([['shunting'], ['shunting', 'up']]), driver },
    { after_s: draft.spread(5, 60), driver: 'stops' }, { at_rest: true, press: 'shunting', driver: 'careful' });
}

/** Each is imposed or lifted while the train is on its way. */
function switchRestrictions(draft: Draft): void {
  draft.line.temporary_restrictions?.forEach((restriction, index) => {
    Object.assign(restriction, { name: `site ${index + 1}`, in_force: draft.random.chance(0.5) });
    draft.tell({ restriction: restriction.name, in_force: !restriction.in_force });
  });
}

/** The unit must believe the train data that it is given, so these vehicles have none that keys could falsify. */
function pressRandomKeys(draft: Draft): void {
  const { vehicle, scenario, random } = draft;
  vehicle.brake_models = vehicle.brake_models.slice(0, 1);
  vehicle.zbms = { ...vehicle.zbms, entry: { length_step_m: 0, max_speed: false } };
  delete scenario.train_data;
  const keys = ['test', 'reset', 'release', 'shunting', 'up', 'down', 'enter', 'acknowledge'];
  const presses: EventInput = { press: Array.from({ length: random.integer(2, 60) }, () => random.pick(keys)) };
  draft.tell({ driver: 'random-keys' },
    { after_s: draft.spread(10, 300), driver: random.pick(['careful', 'heedless']), ...presses });
}

const ORDINARY: readonly Ingredient[] = [
  ...LINE_INGREDIENTS,
  {
    name: 'rack',
    chance: 0.3,
    aims: ['track: change-over-requested', 'emergency-brake: change-over-missed'],
    add: addRack,
  },
  { name: 'settings', chance: 0.4, add: addSettings },
  {
    name: 'linking',
    chance: 0.5,
    add: ({ line, random }) => (line.linking = {
      spacing_m: random.pick([150, 400, 700, 1000]),
      tolerance_m: random.pick([0, 1, 2, 5]),
      reaction: random.chance(0.2) ? 'none' : 'emergency-brake',
    }),
  },
  releases('manual', 'release: manual-release'),
  releases('infill', 'release: infill-release'),
  releases('loop', 'release: loop-release', 'emergency-brake: loop-at-stop'),
  releases('loop-after-stop', 'track: departure-prevented', 'emergency-brake: departure-against-loop'),
  {
    name: 'point-section',
    chance: 0.15,
    aims: [
      'FS > UN', 'UN > FS', 'warning: signal-warning', 'warning: restriction-warning',
      'emergency-brake: speed-check', 'emergency-brake: not-acknowledged',
    ],
    add: addPointSection,
  },
  {
    name: 'faulty-crossings',
    chance: 0.12,
    aims: ['fault: crossing-faulty'],
    add: (draft) => (draft.line.level_crossings = draft.marks(300, 6000)
      .map((at_m) => ({ at_m, faulty: true, kmh: draft.random.pick([10, 20]) }))),
  },
  {
    name: 'signal-kinds',
    chance: 0.6,
    add: ({ signals, random }) => signals.forEach((signal) => (signal.kind = random.pick(['entry', 'exit', 'block']))),
  },
  ...DUTY_INGREDIENTS,
  ...TOLERANCE_INGREDIENTS,
];

const ADVERSE: readonly Ingredient[] = [
  ...LAPSE_INGREDIENTS,
  {
    name: 'shunts',
    chance: 0.08,
    aims: ['FS > SH', 'SH > SR', 'emergency-brake: stop-if-shunting', 'track: signal-passed-at-stop'],
    add: shunt,
  },
  {
    name: 'random-keys',
    chance: 0.15,
    aims: ['emergency-brake: brake-test', 'operating-error: not-at-rest'],
    add: pressRandomKeys,
  },
  { name: 'switched-restrictions', chance: 0.15, add: switchRestrictions },
  LOOP_DROP_OUTS,
  FOREIGN_PACKET,
  ...FAULT_INGREDIENTS,
  ...MISPLACING_INGREDIENTS,
];

export const zbmsRecipe: Recipe = {
  topSpeedsKmh: [40, 60, 80, 100, 120, 160],
  lengthM: [2000, 7000],
  terrain: { steepestPermille: 73, lowestKmh: 15, blockM: [250, 3000], overlapM: [4, 300], shortestSlopeM: 12 },
  ordinary: ORDINARY,
  adverse: ADVERSE,
  plan: mendDeadEnds,
  isApproved: (scenario) => deadEnds(scenario).length === 0 &&
    (scenario.vehicle.rack !== undefined || scenario.line.rack_sections.length === 0),
};
