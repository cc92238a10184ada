// The scenario file, once its vehicle and line have been read.
import { z } from 'zod';
import { JURIDICAL_WORDS, KEY_WORDS, LAMP_WORDS, MODE_WORDS, OUTPUT_WORDS, SOUND_WORDS } from '../generated/frames.js';
import { ALL_REASON_WORDS, EVENT_WORDS } from '../protocol/frames/events.js';
import { added, type Added, type AddedKeys, type Strict, type SystemName } from './additions.js';
import { failureActions } from './failure-keys.js';
import { FAULT_KEYS, faultKeys } from './faults.js';
import { direction, formatVersion, integer, list, number, positionM, refuse, speedKmh, text } from './fields.js';
import { checkJourney, routeNames, stops } from './journey-keys.js';
import { aspect, type LineSchema } from './line.js';
import { checkRadio, radioActions, trainSuffix } from './radio-keys.js';
import type { VehicleSchema } from './vehicle.js';

const words = (all: readonly string[]): z.ZodEnum<Record<string, string>> => z.enum([...new Set(all)] as [string]);

const style = z.enum(['careful', 'late', 'overlooks-signals', 'heedless', 'random-keys', 'stops', 'coasts', 'absent']);
const duty = z.enum(['start-up', 'acknowledge', 'change-over', 'vigilance', 'reset', 'release', 'radio']);
export type DriverStyle = z.infer<typeof style>;
export type Duty = z.infer<typeof duty>;

const driver = z.union([style, z.strictObject({
  style: style.optional()
    .describe('`late` brakes at the last moment, `heedless` ignores signals and limits, and `absent` does nothing'),
  hold_kmh: speedKmh.optional().describe('Reach and hold this speed, heeding no signal, limit or warning'),
  reverse: z.boolean().default(false).describe('With `hold_kmh`: backwards'),
  omits: z.array(duty).default([]).describe('What this driver fails to do'),
}).refine(
  (choice) => choice.style === undefined || choice.hold_kmh === undefined,
  'takes style or hold_kmh, not both',
)]);
export type DriverChoice = z.infer<typeof driver>;

const key = words(Object.values(KEY_WORDS));
const timeS = number(0, 1e8);

const triggers = {
  at_m: positionM.optional().describe('When the front is at or past this place, in the direction that it started in'),
  at_s: timeS.optional().describe('At this time since the start'),
  after_s: timeS.optional().describe('This long after the event before it in the list'),
  at_rest: z.literal(true).optional().describe('When the train stands, after the event before it in the list'),
};

const commonActions = {
  driver: driver.optional().describe('How the driver behaves from now on'),
  fault: faultKeys.fault,
  signal: text.optional().describe('With `aspect`'),
  route: routeNames.optional().describe('Sets the points for these tracks, as soon as the train does not hold them'),
  press: z.union([key, z.array(key).min(1).max(100)]).optional().describe('Keys, one after another'),
  press_in_other_cab: z.union([key, z.array(key).min(1).max(100)]).optional()
    .describe('Keys in the cab that is not occupied'),
  crossing: text.optional().describe('A level crossing by name; with `faulty`'),
  restriction: text.optional().describe('ZBMS: a temporary restriction by name; with `in_force`'),
  hold: z.array(key).max(16).optional().describe('Keys that stay down from now on; all others are let go'),
  note: text.optional().describe('Does nothing, but keeps the run going until then; `after_s` can count from it'),
  cab: z.enum(['a', 'b', 'none']).optional().describe('The driver goes to this cab; cab A faces up'),
  isolation: z.boolean().optional().describe('The isolation switch'),
  non_leading: z.boolean().optional().describe('The contact that says that the vehicle is not leading'),
  other_cab_leads: z.boolean().optional().describe("Another vehicle's cab leads, as the train line says"),
  regime: z.enum(['adhesion', 'rack']).optional().describe('The driver switches traction to this regime'),
  power: z.enum(['on', 'off']).optional().describe("The unit's supply"),
  lever: number(-1, 1).optional().describe('Takes the lever from the driver: 1 is full traction, -1 full brake'),
  reverser: z.enum(['forward', 'backward']).optional().describe('With `lever`'),
  ...failureActions,
  ...radioActions,
};

const actionDetails = {
  trip: integer(1, 10_000).optional()
    .describe('With `at_m`: only on this trip, in its direction. A change of ends begins the next trip'),
  aspect: aspect.optional().describe('What `signal` shows from now on'),
  faulty: z.boolean().optional().describe('The state of `crossing` from now on'),
  in_force: z.boolean().optional().describe('Imposes or lifts `restriction`'),
};
export type EventSchema = Strict<
  typeof triggers & typeof faultKeys & typeof commonActions & Added<'action'> & typeof actionDetails
>;
export type ScenarioEvent = z.infer<EventSchema>;

function checkEvent(event: ScenarioEvent, actions: object, context: z.RefinementCtx): void {
  const given = (keys: object): string[] => Object.keys(keys).filter((name) => name in event);
  if (given(triggers).length !== 1) refuse(context, [], `needs exactly one of ${Object.keys(triggers).join(', ')}`);
  if (given(actions).length === 0) refuse(context, [], `needs something to happen: ${Object.keys(actions).join(', ')}`);
  if (event.trip !== undefined && event.at_m === undefined) refuse(context, ['trip'], 'has no meaning without at_m');
  for (const [subject, state] of [['signal', 'aspect'], ['crossing', 'faulty'], ['restriction', 'in_force']] as const) {
    if ((event[subject] === undefined) !== (event[state] === undefined)) {
      refuse(context, [], `needs both ${subject} and ${state}`);
    }
  }
  const taken: readonly string[] = event.fault ? FAULT_KEYS[event.fault] : [];
  for (const name of Object.keys(faultKeys).filter((other) => other !== 'fault')) {
    const isRequired = taken.includes(`${name}!`);
    if (isRequired && !(name in event)) refuse(context, ['fault'], `${event.fault} needs ${name}`);
    if (name in event && !isRequired && !taken.includes(name)) {
      refuse(context, [name], `has no meaning ${event.fault ? `for ${event.fault}` : 'without a fault'}`);
    }
  }
}

export function eventSchemaWith(systems: readonly AddedKeys[]): EventSchema {
  const actions = { ...commonActions, ...added(systems, 'action') };
  return z.strictObject({ ...triggers, ...faultKeys, ...actions, ...actionDetails })
    .superRefine((event, context) => checkEvent(event, actions, context));
}

const eventWord = words(EVENT_WORDS);
const mode = words(Object.values(MODE_WORDS));
const eventPattern = z.union([eventWord, z.strictObject({
  event: eventWord.describe('Its kind'),
  reason: words(ALL_REASON_WORDS).optional().describe('Left out: any'),
  mode: mode.optional().describe('Left out: any'),
  between_m: z.tuple([positionM, positionM]).optional().describe('With the front here'),
})]);
export type EventPattern = z.infer<typeof eventPattern>;

const expectations = z.strictObject({
  events: list(eventPattern).default([]).describe('These occur, in this order'),
  never: list(eventPattern).default([]).describe('None of these occurs'),
  stops_between_m: z.tuple([positionM, positionM]).optional().describe('The run ends at rest with the front here'),
  arrives: z.boolean().optional().describe('The train reaches the end of the line'),
  end_mode: mode.optional().describe('The run ends in this mode'),
  max_speed_kmh: speedKmh.optional().describe('The true speed never exceeds this'),
  safe: z.boolean().default(false).describe('The judge of `zbms campaign` finds no violation'),
  displays: list(z.string().max(4)).default([]).describe('The four-character display shows these, in this order'),
  lamps: list(words(Object.values(LAMP_WORDS))).default([]).describe('These light up, in this order'),
  sounds: list(words(Object.values(SOUND_WORDS))).default([]).describe('These begin, in this order'),
  outputs: list(words(Object.values(OUTPUT_WORDS))).default([]).describe('These are switched on, in this order'),
  juridical: list(words(Object.values(JURIDICAL_WORDS))).default([])
    .describe('These recorder signals are set, in this order'),
});

const start = z.strictObject({
  at_m: positionM.optional()
    .describe('Front of the train; left out: at the platform, or the rear where the track begins'),
  track: text.optional().describe('A track, or one of a station such as `Horw 2`; left out: `main`'),
  direction: direction.default('up').describe('`up` is towards higher positions, with cab A leading'),
  uptime_s: timeS.default(0).describe('Start value of the clock, for trying its wrap after 4,294.967 s'),
  wheel_count: integer(0, 2 ** 32 - 1).default(0).describe('Start value of the pulse counters'),
  sequence: integer(0, 2 ** 32 - 1).default(0).describe('Start value of the frame counter'),
}).prefault({}).describe('The train stands here, with the unit switched off');

const trainDataKeys = {
  brake_model: text.optional().describe('By name; left out: the first'),
  train_number: integer(1, 99_999).default(456).describe('For the cab radio, ETCS and SCMT'),
  length_m: number(1, 4000).optional().describe("Left out: the vehicle's"),
  max_speed_kmh: number(5, 400).optional().describe("Left out: the vehicle's"),
  train_suffix: trainSuffix,
};

const headKeys = {
  format_version: formatVersion,
  name: text.default('Scenario').describe('Shown in results and reports'),
};

const driverKeys = {
  route: routeNames.optional().describe('Tracks or signals that the points are set for; left out: all lie straight'),
  stops: stops.optional().describe('The stations where the driver stops, in order'),
  driver: driver.default('careful').describe('How the driver behaves until an event says otherwise'),
};

const endKeys = {
  seed: integer(0, Number.MAX_SAFE_INTEGER).default(1).describe('For noise, jitter and random keys'),
  max_time_s: number(0.1, 1e8).default(86_400).describe('The run ends at this time at the latest'),
  expect: expectations.prefault({}).describe('The exit status is 1 unless all of this holds'),
};

export type ScenarioSchema = Strict<typeof headKeys & {
  system: z.ZodDefault<z.ZodEnum<{ [Name in SystemName]: Name }>>;
  vehicle: VehicleSchema;
  line: LineSchema;
  start: typeof start;
  train_data: z.ZodPrefault<Strict<typeof trainDataKeys & Added<'trainData'>>>;
  events: z.ZodDefault<z.ZodArray<EventSchema>>;
} & typeof driverKeys & typeof endKeys>;
export type Scenario = z.infer<ScenarioSchema>;
export type ScenarioInput = z.input<ScenarioSchema>;

export interface SystemKeys extends AddedKeys {
  /** Its trackside follows temporary restrictions that are imposed and lifted during a run. */
  switchesRestrictions?: boolean;
  /** Refuses what is wrong between the parts of a scenario, such as an event that names no signal of the line. */
  check?(scenario: Scenario, context: z.RefinementCtx): void;
}

function checkReferences(scenario: Scenario, context: z.RefinementCtx): void {
  const { line, vehicle, events, start, train_data: trainData } = scenario;
  const signals = new Set(line.signals.map(({ name }) => name));
  const crossings = new Set(line.level_crossings.map(({ name }) => name));
  const restrictions = new Set(line.temporary_restrictions.map(({ name }) => name));
  events.forEach(({ signal, crossing, restriction }, index) => {
    if (restriction !== undefined && !restrictions.has(restriction)) {
      refuse(context, ['events', index, 'restriction'], `the line has no temporary restriction "${restriction}"`);
    }
    if (crossing !== undefined && !crossings.has(crossing)) {
      refuse(context, ['events', index, 'crossing'], `the line has no level crossing "${crossing}"`);
    }
    if (signal !== undefined && !signals.has(signal)) {
      refuse(context, ['events', index, 'signal'], `the line has no signal "${signal}"`);
    }
  });
  if (start.at_m !== undefined && (start.at_m < 0 || start.at_m > line.length_m)) {
    refuse(context, ['start', 'at_m'], `is off the line (0 to ${line.length_m} m)`);
  }
  const models = vehicle.brake_models.map(({ name }) => name);
  if (trainData.brake_model !== undefined && !models.includes(trainData.brake_model)) {
    refuse(context, ['train_data', 'brake_model'], `the vehicle has only ${models.join(', ')}`);
  }
  if ((trainData.max_speed_kmh ?? 0) > vehicle.max_speed_kmh) {
    refuse(context, ['train_data', 'max_speed_kmh'], `is above the vehicle's ${vehicle.max_speed_kmh} km/h`);
  }
}

function refuseSwitchedRestrictions({ system, line, events }: Scenario, context: z.RefinementCtx): void {
  const cause = `${system} cannot impose or lift a temporary restriction during a run`;
  line.temporary_restrictions.forEach(({ in_force: isInForce }, index) => {
    if (isInForce === false) refuse(context, ['line', 'temporary_restrictions', index, 'in_force'], cause);
  });
  events.forEach(({ restriction }, index) => {
    if (restriction !== undefined) refuse(context, ['events', index, 'restriction'], cause);
  });
}

interface Parts {
  systems: readonly SystemKeys[];
  names: readonly SystemName[];
  keysOf(name: SystemName): SystemKeys | undefined;
  defaultName: SystemName;
  vehicle: VehicleSchema;
  line: LineSchema;
}

export function scenarioSchemaWith({ systems, names, keysOf, defaultName, vehicle, line }: Parts): ScenarioSchema {
  const trainData = z.strictObject({ ...trainDataKeys, ...added(systems, 'trainData') });
  return z.strictObject({
    ...headKeys,
    system: z.enum(names).default(defaultName).describe('The train protection on the vehicle and the line'),
    vehicle: vehicle.describe('The train and its unit'),
    line: line.describe('The track that it runs on'),
    start,
    train_data: trainData.prefault({}).describe('What the driver enters, and what the train then truly has'),
    ...driverKeys,
    events: list(eventSchemaWith(systems)).default([]).describe('Each happens once'),
    ...endKeys,
  }).superRefine((scenario, context) => {
    checkRadio(scenario.line.radio_areas, scenario.events, context);
    for (const keys of systems) keys.check?.(scenario, context);
    checkReferences(scenario, context);
    if (context.issues.length === 0) checkJourney(scenario, context);
    if (!keysOf(scenario.system)?.switchesRestrictions) refuseSwitchedRestrictions(scenario, context);
  });
}

/** Checks a scenario against the keys of all systems, and fills in the defaults. */
export type ParseScenario = (input: ScenarioInput) => Scenario;
