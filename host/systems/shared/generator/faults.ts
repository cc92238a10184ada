// The faults that every system must withstand.
import type { FaultName } from '../../../railway/faults.js';
import { WHEEL_TOLERANCE_PERCENT } from '../../../simulator/wheels.js';
import type { Draft, EventInput, Ingredient } from './draft.js';

const AT_START = { at_s: 0 };
/** Faults that cost the unit its link to the next group, or widen the window in which it expects that group. */
const LINK_FAULTS = [
  'slips', 'wet-rail', 'gradual-slip', 'group-missing', 'balise-missing', 'foreign-packet', 'bit-errors', 'bit-slips',
  'dark-signal', 'laid-off',
];
const GROSS_FAULTS = [...LINK_FAULTS, 'balises-swapped', 'groups-swapped'];

function once(name: string, chance: number, fault: FaultName, aim: string, excludes?: string[]): Ingredient {
  return { name, chance, aims: [aim], excludes, add: (draft) => draft.tell({ fault }) };
}

/** One after another, so that none lasts longer than 10 s. */
function addSlips(draft: Draft): void {
  const { random, events } = draft;
  let trigger: EventInput = { at_m: draft.somewhere() };
  draft.repeat(4, () => {
    const percent = (): number => random.pick([30, draft.between(1, 30)]);
    const fault = random.pick(['slip', 'slide', 'slide'] as const);
    const slip = { fault, for_s: random.pick([10, draft.spread(0.1, 10)]) };
    const sensor = random.pick([undefined, undefined, 1, 2]);
    events.push({ ...trigger, ...slip, percent: percent(), ...(sensor && { sensor }) });
    if (sensor && random.chance(0.3)) events.push({ after_s: 0, ...slip, percent: percent(), sensor: 3 - sensor });
    trigger = { after_s: Math.ceil(slip.for_s + draft.spread(1, 60)) };
  });
}

/** Each axle slides and recovers in every braking from here on: at random, in step, or in a rhythm of its own. */
function addWetRail(draft: Draft): void {
  const { random } = draft;
  const wet = (): EventInput => ({
    fault: 'wet-rail', percent: random.pick([10, 20, 30, draft.between(8, 30)]),
    ...(random.chance(0.5) && { rise_s: draft.between(0.3, 1.5, 2) }),
  });
  if (random.chance(0.5)) draft.tell(wet());
  else draft.tell({ ...wet(), sensor: 1 }, { after_s: 0, ...wet(), sensor: 2 });
}

function addGradualSlip(draft: Draft): void {
  const { random } = draft;
  const sensor = random.pick([undefined, 1, 2]);
  const riseS = draft.spread(0.3, 8);
  draft.tell({
    fault: 'slip', percent: draft.between(5, 30), rise_s: riseS, for_s: draft.between(riseS, 9),
    ...(sensor && { sensor }), ...(random.chance(0.5) && { recovery_s: draft.spread(0.1, 1) }),
  });
}

function noise(fault: 'bit-errors' | 'bit-slips'): Ingredient {
  const add = (draft: Draft): void => draft.tell({ fault, bits: draft.spread(1, 60, 0), for_s: draft.spread(3, 60) });
  return { name: fault, chance: 0.1, aims: ['fault: balise-unreadable'], add };
}

/** Within the tolerance a group is found; beyond any window it is not. In between, no unit could tell (ZBMS 18.5.2). */
function displace(draft: Draft, isGross: boolean): void {
  const { tolerance_m: toleranceM = 2, spacing_m: spacingM = 400, reaction } = draft.line.linking ?? {};
  if (isGross && reaction === 'none') return;
  const byM = isGross ? Math.ceil(2 * toleranceM + 0.07 * spacingM + draft.spread(5, 200)) : toleranceM;
  draft.tell({ fault: 'next-balise-group-displaced', by_m: draft.random.pick([1, -1]) * byM });
}

function changeSignals(draft: Draft, aspect: 'stop' | 'dark'): void {
  if (draft.signalsAhead.length === 0) return;
  const signal = draft.random.pick(draft.signalsAhead);
  draft.events.push(
    { at_m: draft.before(signal, 3000), signal: signal.name, aspect },
    { after_s: draft.spread(20, 300), signal: signal.name, aspect: 'proceed' },
  );
}

const anyWheelError = (draft: Draft): number => draft.between(-WHEEL_TOLERANCE_PERCENT, WHEEL_TOLERANCE_PERCENT);

/** Within what the unit is specified for, so a careful driver must not notice them. */
export const TOLERANCE_INGREDIENTS: readonly Ingredient[] = [
  {
    name: 'wheel-error',
    chance: 0.5,
    add: (draft) => draft.events.push({
      ...AT_START, fault: 'wheel-diameter-error',
      percent: draft.random.pick([-WHEEL_TOLERANCE_PERCENT, WHEEL_TOLERANCE_PERCENT, anyWheelError(draft)]),
    }),
  },
  {
    name: 'cycle-jitter',
    chance: 0.3,
    add: (draft) => draft.events.push({ ...AT_START, fault: 'cycle-jitter', percent: draft.random.pick([10, 49]) }),
  },
];

export const FAULT_INGREDIENTS: readonly Ingredient[] = [
  {
    name: 'service-brake-fails',
    chance: 0.6,
    aims: ['emergency-brake: stop-target', 'emergency-brake: speed-target'],
    add: ({ events }) => events.push({ ...AT_START, fault: 'service-brake-fails' }),
  },
  {
    name: 'weak-emergency-brake',
    chance: 0.02,
    add: (draft) => draft.events.push({ ...AT_START, fault: 'emergency-brake-weak', percent: draft.between(5, 25) }),
  },
  {
    name: 'uneven-wheels',
    chance: 0.15,
    add: (draft) => draft.events
      .push({ ...AT_START, fault: 'wheel-diameter-error', percent: anyWheelError(draft), sensor: 2 }),
  },
  { name: 'slips', chance: 0.4, aims: ['odometry: slip-began'], add: addSlips },
  { name: 'wet-rail', chance: 0.25, excludes: ['slips'], add: addWetRail },
  { name: 'gradual-slip', chance: 0.15, excludes: ['slips', 'wet-rail'], add: addGradualSlip },
  {
    name: 'effort-contacts',
    chance: 0.4,
    // Those come whatever the brakes and motors do, which no real wheel does.
    excludes: ['slips', 'gradual-slip'],
    add: ({ vehicle, random }) => {
      vehicle.effort_contacts = random.pick([['braking'], ['traction'], ['braking', 'traction']]);
    },
  },
  {
    name: 'sensor-dead',
    chance: 0.1,
    aims: ['fault: sensor-failed'],
    add: (draft) => draft.tell({ fault: 'sensor-dead', sensor: draft.random.integer(1, 2) }),
  },
  {
    name: 'group-missing',
    chance: 0.25,
    aims: ['emergency-brake: group-missed'],
    add: (draft) => draft.repeat(2, () => draft.tell({ fault: 'next-balise-group-missing' })),
  },
  {
    name: 'balise-missing',
    chance: 0.08,
    aims: ['fault: group-incomplete'],
    add: (draft) => draft.tell({ fault: 'next-balise-missing', balise: draft.random.integer(1, 2) }),
  },
  noise('bit-errors'),
  noise('bit-slips'),
  { name: 'laid-off', chance: 0.1, add: (draft) => displace(draft, false) },
  { name: 'signal-falls', chance: 0.3, add: (draft) => draft.repeat(3, () => changeSignals(draft, 'stop')) },
  {
    name: 'dark-signal',
    chance: 0.05,
    aims: ['fault: default-telegram'],
    add: (draft) => changeSignals(draft, 'dark'),
  },
  {
    name: 'power-loss',
    chance: 0.08,
    aims: ['mode: NP'],
    add: (draft) => draft.tell({ fault: 'power-loss', for_s: draft.spread(0.1, 20) }),
  },
  {
    name: 'bad-frame',
    chance: 0.04,
    aims: ['fault: cycle-late', 'fault: frame-corrupt', 'fault: frame-stale', 'mode: SF'],
    add: (draft) => draft.tell(
      { fault: draft.random.pick(['late-cycle', 'corrupt-frame', 'lost-frame']) },
      { at_rest: true, fault: 'power-loss' },
    ),
  },
];

/** A misplaced group is found out by linking alone, so each comes without another fault of the linking. */
export const MISPLACING_INGREDIENTS: readonly Ingredient[] = [
  once('balises-swapped', 0.2, 'next-balises-swapped', 'fault: group-wrong-direction', LINK_FAULTS),
  {
    name: 'groups-swapped',
    chance: 0.2,
    aims: ['fault: group-unexpected'],
    excludes: GROSS_FAULTS,
    add: (draft) => draft.line.linking?.reaction !== 'none' && draft.tell({ fault: 'next-balise-groups-swapped' }),
  },
  {
    name: 'group-displaced',
    chance: 0.3,
    aims: ['fault: group-outside-window'],
    excludes: GROSS_FAULTS,
    add: (draft) => displace(draft, true),
  },
];

export const FOREIGN_PACKET = once('foreign-packet', 0.06, 'next-balise-group-foreign', 'fault: foreign-telegram');

export const LOOP_DROP_OUTS: Ingredient = {
  name: 'loop-drop-outs',
  chance: 0.15,
  add: (draft) => draft.repeat(3, () => draft.tell({ fault: 'loop-drop-out', for_s: draft.spread(0.3, 100) })),
};
