// What drivers of every system do, right and wrong.
import type { Draft, EventInput, Ingredient } from './draft.js';
import { RADIO_INGREDIENTS } from './radio.js';

type DriverInput = NonNullable<EventInput['driver']>;

const CAREFUL_AGAIN: EventInput = { at_rest: true, driver: 'careful' };

/** A lapse lasts until the unit has stopped the train. Then a careful driver takes over. */
function lapses(name: string, chance: number, aims: string[], driver: (draft: Draft) => DriverInput): Ingredient {
  const add = (draft: Draft): void => draft.repeat(3, () => draft.tell({ driver: driver(draft) }, CAREFUL_AGAIN));
  return { name, chance, aims, add };
}

/** Strokes of these keys, whatever the train is doing. */
export function randomKeys(keys: readonly string[]): Ingredient {
  const strokes = ({ random }: Draft): string[] =>
    Array.from({ length: random.integer(2, 60) }, () => random.pick(keys));
  const add = (draft: Draft): void => draft.repeat(3, () => draft.tell({ press: strokes(draft) }));
  return { name: 'random-keys', chance: 0.15, add };
}

function changeEnds(draft: Draft): void {
  const atM = draft.positionM(draft.random.between(0.5, 0.8) * draft.line.length_m);
  const returning = draft.signals.filter(({ direction }) => direction !== draft.direction);
  draft.events.push(
    { at_m: atM, driver: 'stops' },
    { at_rest: true, cab: 'none' },
    // A lapse may begin at the same stop, but nobody drives from a closed cab.
    { after_s: 0.1, driver: 'stops' },
    { after_s: draft.spread(1, 20), cab: draft.sign === 1 ? 'b' : 'a', driver: 'careful' },
  );
  if (returning.length > 0 && draft.random.chance(0.6)) draft.random.pick(returning).aspect = 'stop';
}

/** The brake comes off while the cab is closed or in stand-by. Another vehicle's cab may be leading. */
function rollWithoutDriver(draft: Draft): void {
  const { random, sign } = draft;
  const cab = sign === 1 ? 'a' : 'b';
  draft.tell(
    { driver: 'stops' },
    { at_rest: true, cab: 'none', driver: 'absent', other_cab_leads: random.chance(0.2) },
    { after_s: 2, cab: random.pick([cab, 'none']), lever: random.pick([0, 0.3]) },
    { after_s: draft.spread(5, 20), driver: 'stops' },
    { at_rest: true, cab, other_cab_leads: false, driver: 'careful' },
  );
}

/** What a careful driver may do without being braked. */
export const DUTY_INGREDIENTS: readonly Ingredient[] = [
  {
    name: 'train-data',
    chance: 0.3,
    add: ({ scenario, vehicle, random }) => {
      scenario.train_data = {
        brake_model: random.pick(vehicle.brake_models).name,
        length_m: Math.max(12, Math.round(vehicle.length_m * random.between(0.6, 1))),
        max_speed_kmh: vehicle.max_speed_kmh - random.pick([0, 5, 20]),
      };
    },
  },
  { name: 'train-line', chance: 0.5, add: ({ vehicle }) => (vehicle.train_line = true) },
  { name: 'halts', chance: 0.3, add: (draft) => draft.tell({ driver: 'stops' }, CAREFUL_AGAIN) },
  { name: 'change-of-ends', chance: 0.15, aims: ['mode: SL'], add: changeEnds },
  {
    name: 'counter-wrap',
    chance: 0.5,
    add: ({ scenario, random, sign }) => Object.assign(scenario.start ?? {}, {
      uptime_s: Math.round(random.pick([2 ** 31, 2 ** 32]) / 1e6 - random.between(0, 300)),
      wheel_count: (random.pick([2 ** 31, 0]) - sign * random.integer(0, 200_000)) >>> 0,
      sequence: random.pick([2 ** 31, 2 ** 32]) - random.integer(1, 10_000),
    }),
  },
];

export const LAPSE_INGREDIENTS: readonly Ingredient[] = [
  {
    name: 'late',
    chance: 0.25,
    aims: ['warning: stop-target', 'warning: speed-target'],
    add: ({ scenario }) => (scenario.driver = 'late'),
  },
  lapses('heedless', 0.45, ['emergency-brake: ceiling-speed', 'service-brake: ceiling-speed'], () => 'heedless'),
  lapses('overlooks-signals', 0.3, ['emergency-brake: signal-passed-at-stop'], () => 'overlooks-signals'),
  lapses('holds-speed', 0.35, [], (draft) => ({ hold_kmh: draft.spread(4, draft.vehicle.max_speed_kmh + 15) })),
  {
    name: 'coasts',
    chance: 0.1,
    add: (draft) => draft.tell({ driver: 'coasts' }, { after_s: draft.spread(20, 200), driver: 'careful' }),
  },
  {
    name: 'starts-against-signal',
    chance: 0.25,
    add: (draft) => draft.signalsAhead.filter(({ aspect }) => aspect === 'stop').forEach((signal) => {
      draft.events.push({ at_m: draft.rounded(signal.at_m - draft.sign * 60), note: 'arrival' });
      draft.repeat(3, () => draft.events.push(
        { at_rest: true, driver: draft.random.pick<DriverInput>(['heedless', { hold_kmh: draft.spread(2, 25) }]) },
        { after_s: 3, note: 'under way' }, CAREFUL_AGAIN, { after_s: 6, note: 'reset' },
      ));
    }),
  },
  {
    name: 'reverses',
    chance: 0.05,
    aims: ['emergency-brake: roll-back'],
    add: (draft) => draft.tell({ driver: 'stops' }, { at_rest: true, driver: { hold_kmh: 5, reverse: true } },
      { after_s: 10, driver: 'careful' }),
  },
  {
    name: 'forgets-to-acknowledge',
    chance: 0.08,
    add: (draft) => draft.tell({ driver: { omits: ['acknowledge', 'change-over', 'vigilance'] } }, CAREFUL_AGAIN),
  },
  ...RADIO_INGREDIENTS,
  {
    name: 'leaves-cab',
    chance: 0.03,
    excludes: ['change-of-ends'],
    add: (draft) => draft.tell({ cab: 'none' }, { at_rest: true, cab: draft.sign === 1 ? 'a' : 'b' }),
  },
  {
    name: 'rolls-without-driver',
    chance: 0.06,
    excludes: ['change-of-ends', 'leaves-cab'],
    add: rollWithoutDriver,
  },
  {
    name: 'isolates',
    chance: 0.03,
    aims: ['mode: IS'],
    add: (draft) => draft.tell({ isolation: true }, { after_s: draft.spread(1, 100), isolation: false },
      { at_rest: true, fault: 'power-loss' }),
  },
];
