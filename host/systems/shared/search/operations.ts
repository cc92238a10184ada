// What a crew, a signaller or a failure can do to a train near a border. The exhaustive search tries every pair of
// these, and the random campaign draws them.
import { Mode } from '../../../generated/frames.js';
import type { Direction } from '../../../railway/fields.js';
import type { Aspect } from '../../../railway/line.js';
import type { Duty } from '../../../railway/scenario.js';
import type { Landmark } from '../../../simulator/system.js';
import type { World } from '../../../simulator/world.js';
import type { EventInput } from '../generator/draft.js';

export interface Situation {
  /** The way that the driver faces. */
  direction: Direction;
  /** Of the border. */
  kind: string;
  /** The border's signal, as it is at the start. */
  signal: { name: string; aspect: Aspect } | undefined;
  hasGroups: boolean;
  hasRack: boolean;
  hasRadio: boolean;
}

export interface Operation {
  name: string;
  /** The train is stopped for it. Otherwise it comes while the train runs. */
  isAtRest: boolean;
  /** The first has no trigger, and each further one counts from the one before. */
  events(situation: Situation): EventInput[];
  /** Called as the operation begins. What it returns is asked in each cycle, until it says that it has happened. */
  watch(world: World, landmarks: readonly Landmark[]): () => boolean;
  /** Left out: everywhere. A small line that names it gets it in any case. */
  fits?(situation: Situation): boolean;
  /** The driver then faces the other way. */
  turns?: boolean;
  /** What it does stays done, so it is not tried twice in a row. */
  lasts?: boolean;
  /** It has nothing to do with the border, so one place is enough. */
  isPlaceless?: boolean;
  /** It only comes after this operation. */
  needs?: string;
  /** It only comes first, and only these follow it. */
  allows?: readonly string[];
  /** What the driver no longer does from then on. */
  omits?: readonly Duty[];
}

export function mayFollow(first: Operation, second: Operation): boolean {
  if (second.allows || (first === second && first.lasts)) return false;
  return (second.needs ?? first.name) === first.name && (first.allows?.includes(second.name) ?? true);
}

export const cabFacing = (direction: Direction): 'a' | 'b' => (direction === 'up' ? 'a' : 'b');
const leadingAntennaM = ({ train }: World): number => (train.facing === 1 ? train.antennaAM : train.antennaBM);

/** For an event that the simulator cannot fail to carry out. */
export const isCertain: Operation['watch'] = () => () => true;

export const enters = (mode: number): Operation['watch'] => (world) => {
  const before = world.output.mode;
  return () => before !== mode && world.output.mode === mode;
};

const leaves = (mode: number): Operation['watch'] => (world) => {
  const before = world.output.mode;
  return () => before === mode && world.output.mode !== mode;
};

/** A fault of the balises has only happened once the antenna has come to the next group. */
export const reachesNextGroup: Operation['watch'] = (world, landmarks) => {
  const { facing } = world.train;
  const fromM = facing * leadingAntennaM(world);
  const groupM = Math.min(...landmarks.filter(({ kind, atM }) => kind === 'balise-group' && facing * atM > fromM)
    .map(({ atM }) => facing * atM));
  return () => facing * leadingAntennaM(world) >= groupM;
};

const opensCabAgain: Operation['watch'] = (world) => {
  let wasClosed = false;
  return () => {
    wasClosed ||= world.cabs.occupied === 0;
    return wasClosed && world.cabs.occupied !== 0;
  };
};

/** Twenty metres or so, unless the unit stops the train. */
const SETTING_BACK: EventInput[] = [
  { driver: { hold_kmh: 15, reverse: true } }, { after_s: 7, driver: 'stops' }, { at_rest: true, note: 'set back' },
];
const POWER_IS_BACK: EventInput = { after_s: 2.5, note: 'the power is back' };

function signalChange(name: string, aspect: Aspect, from: readonly Aspect[]): Operation {
  return {
    name,
    isAtRest: false,
    lasts: true,
    fits: ({ signal }) => signal !== undefined && from.includes(signal.aspect),
    events: ({ signal }) => [{ signal: signal?.name, aspect }],
    watch: isCertain,
  };
}

export const COMMON_OPERATIONS: readonly Operation[] = [
  {
    name: 'change-ends',
    isAtRest: true,
    turns: true,
    events: ({ direction }) => [{ cab: 'none' }, { after_s: 2, cab: direction === 'up' ? 'b' : 'a' }],
    watch: opensCabAgain,
  },
  {
    name: 'reopen-cab',
    isAtRest: true,
    events: ({ direction }) => [{ cab: 'none' }, { after_s: 2, cab: cabFacing(direction) }],
    watch: opensCabAgain,
  },
  {
    name: 'reverse',
    isAtRest: true,
    events: () => SETTING_BACK,
    watch: ({ train }) => () => train.velocityMs * train.facing < 0,
  },
  {
    name: 'power-dip',
    isAtRest: false,
    events: () => [{ fault: 'power-loss' }, POWER_IS_BACK],
    watch: enters(Mode.NP),
  },
  {
    name: 'isolate',
    isAtRest: true,
    allows: ['isolate-and-restart', 'emergency-call', 'stop-order'],
    events: () => [{ isolation: true, second_person: true }],
    watch: enters(Mode.IS),
  },
  {
    name: 'isolate-and-restart',
    isAtRest: true,
    events: () => [{ isolation: true }, { after_s: 1, isolation: false, fault: 'power-loss' }, POWER_IS_BACK],
    watch: enters(Mode.NP),
  },
  {
    name: 'miss-group',
    isAtRest: false,
    fits: ({ hasGroups }) => hasGroups,
    events: () => [{ fault: 'next-balise-group-missing' }],
    watch: reachesNextGroup,
  },
  signalChange('signal-falls', 'stop', ['proceed', 'auxiliary']),
  signalChange('signal-goes-dark', 'dark', ['proceed', 'auxiliary', 'stop']),
  signalChange('signal-clears', 'proceed', ['stop', 'dark']),
];

const SHUNTING_KEY: EventInput[] = [{ press: 'shunting' }, { after_s: 1.5, note: 'the unit has answered' }];

export const SHUNTING_OPERATIONS: readonly Operation[] = [
  { name: 'begin-shunting', isAtRest: true, lasts: true, events: () => SHUNTING_KEY, watch: enters(Mode.SH) },
  { name: 'end-shunting', isAtRest: true, needs: 'begin-shunting', events: () => SHUNTING_KEY, watch: leaves(Mode.SH) },
  {
    name: 'reverse-and-end-shunting',
    isAtRest: true,
    needs: 'begin-shunting',
    events: () => [...SETTING_BACK, ...SHUNTING_KEY.map((event) => ({ after_s: 0, ...event }))],
    watch: leaves(Mode.SH),
  },
];

function byRadio(name: string, events: EventInput[]): Operation {
  const fits = ({ hasRadio }: Situation): boolean => hasRadio;
  return { name, isAtRest: false, lasts: true, isPlaceless: true, fits, events: () => events, watch: isCertain };
}

export const PROTECTION_FAILS: Operation = {
  name: 'protection-fails',
  isAtRest: true,
  lasts: true,
  isPlaceless: true,
  fits: ({ kind }) => kind === 'coded track',
  events: () => [{ failed: ['protection'] }],
  watch: isCertain,
};

const STOP_ORDER: EventInput[] = [{ radio: 'stop-order' }, { after_s: 6, note: 'the order is taken' }];

export const RADIO_OPERATIONS: readonly Operation[] = [
  byRadio('emergency-call', [{ radio: 'emergency-call' }, { after_s: 3, note: 'the call is heard' }]),
  byRadio('stop-order', STOP_ORDER),
  {
    ...byRadio('roll-after-stop-order', [...STOP_ORDER, { after_s: 1, lever: 0 }, { after_s: 12, driver: 'stops' }]),
    isAtRest: true,
  },
  byRadio('own-call-and-hang-up', [{ radio_keys: ['emergency'] }, { after_s: 3, radio_keys: ['hang-up'] }]),
  byRadio('modem-refuses', [{ radio: 'modem-errors' }, { after_s: 20, note: 'the radio has had time to notice' }]),
];
