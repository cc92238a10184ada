// What ETCS adds to vehicle, line and scenario files, each under the key `etcs`.
import { z } from 'zod';
import {
  AXLE_LOAD_CATEGORY_WORDS, BRAKE_POSITION_WORDS, ETCS_ACTION_WORDS, LANGUAGE_WORDS, SWISS_CATEGORY_WORDS,
  TRAIN_LABEL_WORDS,
} from '../../../generated/etcs.js';
import { FieldError } from '../../../protocol/telegram/encode-fields.js';
import { encodePacket } from '../../../protocol/telegram/packet.js';
import { TRACK_TO_TRAIN } from '../../../protocol/telegram/track-packets.js';
import { hasLength, integer, list, number, positionM, refuse, rising } from '../../../railway/fields.js';
import { codedKmh, distanceM, loadingGauge, oneOf, oneWay, span, voltage, zoneKeys } from './zone-keys.js';

export const BASELINES = ['2.2.2+', '2.3.0d', '3.4.0', '3.6.0'] as const;
/** By NC_CDDIFF. */
export const CANT_DEFICIENCIES_MM = [80, 100, 130, 150, 165, 180, 210, 225, 245, 275, 300] as const;

const swissCategory = oneOf(SWISS_CATEGORY_WORDS, 'none');
const brakePosition = oneOf(BRAKE_POSITION_WORDS);
const axleLoadT = number(0.5, 40);
const timeoutS = integer(0, 1022);
const level = z.literal([0, 1, 2]).describe('Level 0, 1 or 2');

const entryKeys = {
  brake_percent: integer(30, 250).optional().describe('Makes it a lambda train; left out: a gamma train'),
  brake_position: brakePosition.optional().describe('Left out: passenger'),
  category: swissCategory.optional().describe('N17 is N≤17t and R18 is R≤18t; it sets label and axle load'),
  label: oneOf(TRAIN_LABEL_WORDS).optional().describe('Left out: by the brake position'),
  axle_load_t: axleLoadT.optional().describe("Left out: the vehicle's own"),
  axle_load_category: oneOf(AXLE_LOAD_CATEGORY_WORDS).optional().describe('In place of `axle_load_t`'),
};
const trainEntry = z.strictObject({
  ...entryKeys,
  length_m: integer(1, 4095).optional().describe("Left out: the train's"),
  max_speed_kmh: integer(5, 600).optional().describe("Left out: the train's"),
});
export type TrainEntry = z.infer<typeof trainEntry>;

function checkEntry(entry: TrainEntry, context: z.RefinementCtx): void {
  const hasLoad = entry.axle_load_t !== undefined || entry.axle_load_category !== undefined;
  if (entry.category && (entry.label || hasLoad)) {
    refuse(context, ['category'], 'sets label and axle load, so leave those out');
  }
  if (entry.axle_load_t && entry.axle_load_category) {
    refuse(context, [], 'takes axle_load_t or axle_load_category, not both');
  }
}

const parameterSet = z.strictObject({
  kdry: number(0.1, 1).default(1).describe("Share of a gamma train's emergency deceleration on dry rail"),
  kwet: number(0.1, 1).default(1).describe('Share of that on wet rail'),
  service_brake_to_targets: z.boolean().default(false).describe('SBI lies a service build-up time before EBI'),
  pantograph: integer(0, 15).default(1).describe('The one to raise'),
  eddy_current_brake: z.boolean().default(false).describe('It may be used'),
});
export type ParameterSet = z.infer<typeof parameterSet>;

const range = (least: number, most: number): z.ZodType<[number, number], [number, number]> =>
  z.tuple([number(least, most), number(least, most)])
    .refine(([low, high]) => low <= high, 'must give the lower value first');

const etcsSettings = z.strictObject({
  baseline: z.enum(BASELINES).default('3.6.0').describe('Selects the national rules that apply'),
  language: oneOf(LANGUAGE_WORDS).default('en').describe("Of the unit's own texts"),
  engine: integer(0, 2 ** 24 - 1).default(1).describe('NID_ENGINE'),
  single_cab: z.boolean().default(false).describe('The driver chooses which end leads'),
  euroloop: z.boolean().default(false).describe('Baseline 2 reads loops only with this; baseline 3 always'),
  train_interface: z.boolean().default(false).describe('Train data come from the train, for the driver to confirm'),
  cold_movement_detector: z.boolean().optional().describe('With one, the position outlasts a loss of power at rest'),
  direction_controller: z.boolean().optional().describe('Its contacts are wired, for roll-away protection'),
  categories: z.array(swissCategory).min(1).max(8).optional()
    .describe('Authorised Swiss categories, of which the first is proposed; left out: R18, R, A, D and E'),
  cant_deficiency_mm: z.literal(CANT_DEFICIENCIES_MM.slice(2)).default(150).describe('The highest authorised'),
  axle_load_t: axleLoadT.default(18).describe('No lower one can be entered'),
  loading_gauge: loadingGauge.optional().describe('Left out: it fits no route that names gauges'),
  voltages: z.array(voltage).max(6).optional()
    .describe('The supplies that it can run under; left out: it fits no route that names one'),
  freight_g: z.boolean().default(false).describe('The labels fg3 and fg4 may be entered'),
  table_speeds: z.boolean().default(false).describe("A category's top speed also binds data entered by label"),
  train_data: z.strictObject(entryKeys).superRefine(checkEntry).prefault({}).describe('What the driver enters'),
  swiss_countries: range(0, 1023).default([448, 463]).describe('Lowest and highest NID_C of Swiss lines'),
  swiss: parameterSet.prefault({}).describe('Parameters on Swiss lines, and until a balise says otherwise'),
  foreign: parameterSet.optional().describe('Parameters on other lines; left out: the Swiss ones'),
  plausible_brakes: z.strictObject({
    deceleration_ms2: range(0, 10).default([0.2, 3]).describe('Least and most'),
    build_up_s: range(0, 60).default([0.2, 35]).describe('Least and most'),
  }).prefault({}).describe('Baseline 2 refuses an emergency brake outside these'),
  radio_limits: z.strictObject({
    set_up_s: number(0.001, 600).default(8.5).describe('Longest time to set up a call'),
    delay_s: number(0.001, 600).default(1).describe("Age of a message's time stamp, which spans both directions"),
    interruption_s: number(0.001, 600).default(1).describe('Longest pause of a connection'),
    between_losses_s: number(0, 1e7).default(360_000).describe('Least time between two losses of a connection'),
  }).prefault({}).describe('A measurement beyond these is recorded as a fault'),
});

const reaction = z.enum(['trip', 'service-brake', 'none']);

const nationalValues = z.strictObject({
  shunting_kmh: codedKmh.default(30),
  staff_responsible_kmh: codedKmh.default(40),
  on_sight_kmh: codedKmh.default(30),
  limited_supervision_kmh: codedKmh.default(100),
  unfitted_kmh: codedKmh.default(100),
  release_kmh: number(0, 600).default(40).describe('V_NVREL: the release speed where a signal has `national`'),
  roll_away_m: distanceM.default(2).describe('D_NVROLL: unwanted movement before the brake'),
  service_brake_to_targets: z.boolean().default(true)
    .describe('Q_NVSBTSMPERM: the service brake may be used towards a target'),
  early_emergency_release: z.boolean().default(false).describe('Q_NVEMRRLS'),
  override_entry_kmh: number(0, 600).default(0).describe('V_NVALLOWOVTRP: override is accepted up to this speed'),
  override_kmh: codedKmh.default(30),
  override_m: distanceM.default(200).describe('D_NVOVTRP: override ends after this distance'),
  override_s: integer(0, 255).default(60).describe('T_NVOVTRP: override ends after this time'),
  post_trip_m: distanceM.default(200).describe('D_NVPOTRP: how far a train may set back in PT'),
  contact_s: integer(0, 254).optional().describe('T_NVCONTACT; left out: unlimited'),
  contact_reaction: reaction.default('none').describe('M_NVCONTACT: when the radio is silent for `contact_s`'),
  staff_responsible_m: distanceM.optional().describe('Left out: unlimited'),
  slippery_ms2: number(0, 3).optional()
    .describe('A_NVMAXREDADH: the most deceleration on slippery rails, in steps of 0.05; left out: 0.7'),
  driver_adhesion: z.boolean().optional().describe('Q_NVDRIVER_ADHES: the driver may declare the rails slippery'),
  kv: number(0.02, 2.54).default(0.7).describe('Kv_int of lambda trains; sent in steps of 0.02, rounded down'),
  kr: number(0.05, 1.55).default(0.9).describe('Kr_int; sent in steps of 0.05, rounded down'),
  kt: number(0.05, 1.55).default(1.1).describe('Kt_int; sent in steps of 0.05, rounded up'),
});

const packet = z.record(z.string(), z.unknown());

const etcsLine = z.strictObject({
  level: level.default(1).describe('Up to the first change'),
  level_changes: list(z.strictObject({ at_m: positionM, level })).superRefine(rising('at_m')).default([])
    .describe('Each gives the level above it'),
  handovers: list(z.strictObject({ at_m: positionM })).superRefine(rising('at_m')).default([])
    .describe('Borders between RBCs, which are numbered upwards from 1'),
  system_version: z.literal([1, 2]).optional().describe('Left out: the highest that the vehicle has'),
  national_values: nationalValues.prefault({}).describe('Sent as packet 3'),
  category_speeds: z.array(z.strictObject({
    ...span,
    category: z.union([z.literal(CANT_DEFICIENCIES_MM), brakePosition])
      .describe('A cant deficiency in mm, or a kind of train'),
    kmh: codedKmh,
  }).superRefine(hasLength)).max(1000).default([]).describe("In place of the line's speed limit"),
  axle_load_limits: list(z.strictObject({
    ...span,
    from_t: axleLoadT.describe('For trains with at least this axle load'),
    kmh: codedKmh,
  }).superRefine(hasLength)).default([]).describe('Speed limits for heavy trains'),
  mode_areas: list(z.strictObject({
    ...span,
    mode: z.enum(['OS', 'SH', 'LS']).describe('On sight, shunting or limited supervision'),
    kmh: codedKmh.optional().describe('Left out: the national value'),
    direction: oneWay,
  }).superRefine(hasLength)).default([]).describe('Track on which the authority orders a mode'),
  reversing_areas: list(z.strictObject({
    ...span,
    distance_m: distanceM.describe('Back from the end of the area'),
    kmh: codedKmh,
    direction: oneWay,
  }).superRefine(hasLength)).default([]).describe('Where a train at rest may change to RV'),
  ...zoneKeys,
  texts: list(z.strictObject({
    at_m: positionM,
    text: z.string().min(1).max(72).regex(/^[ -~\xa0-\xff]*$/, 'takes only the characters of ISO 8859-1')
      .describe('Up to 72 characters of ISO 8859-1'),
    for_s: timeoutS.default(30).describe('How long it is shown'),
    confirm: z.enum(['no', 'yes', 'or-service-brake', 'or-emergency-brake']).default('no')
      .describe('Whether the driver must acknowledge it, and the brake if that is not done'),
    direction: oneWay,
  })).default([]).describe('Text messages from the track'),
  balises: list(z.strictObject({
    at_m: positionM,
    packets: z.array(packet).min(1).max(20).describe('With fields as `zbms telegram decode` prints them'),
  })).default([]).describe('Further linked groups, which send these packets and no others'),
  loops: list(z.strictObject({
    ...span,
    number: integer(0, 16_383).describe('NID_LOOP, which a packet 134 must announce'),
    packets: z.array(packet).min(1).max(20).describe('As those of `balises`'),
  }).superRefine(hasLength)).optional().describe('Further Euroloops, which always send these packets'),
}).superRefine(({ balises, loops = [], system_version: major, mode_areas: areas }, context) => {
  if (major === 1 && areas.some(({ mode }) => mode === 'LS')) {
    refuse(context, ['mode_areas'], 'LS needs system version 2');
  }
  for (const [key, senders] of Object.entries({ balises, loops })) {
    senders.forEach(({ packets }, sender) => packets.forEach((fields, index) => {
      try {
        encodePacket(TRACK_TO_TRAIN, fields, (major ?? 2) << 4);
      } catch (error) {
        if (!(error instanceof FieldError)) throw error;
        refuse(context, [key, sender, 'packets', index], error.message);
      }
    }));
  }
});

const etcsSignal = z.strictObject({
  release_kmh: z.union([number(0, 600), z.enum(['calculated', 'national'])]).default('calculated')
    .describe('A speed, the one that the unit calculates, or the national value'),
  section_timeout_s: timeoutS.optional().describe('For the last 500 m of an authority that ends here'),
  end_timeout_s: timeoutS.optional().describe('From 500 m before it'),
  overlap: z.strictObject({
    length_m: integer(1, 5000).describe('Beyond the signal'),
    timeout_s: timeoutS.describe('Until it is released'),
  }).optional().describe('Timed from 500 m before it'),
});

export const etcsEvent = z.strictObject({
  request: oneOf(ETCS_ACTION_WORDS).optional().describe('The driver does this at the display'),
  value: integer(0, 2 ** 31 - 1).optional().describe('With `request`'),
  enter: trainEntry.superRefine(checkEntry).optional().describe('The driver enters these train data'),
  from_train: trainEntry.superRefine(checkEntry).optional().describe('The train interface sends these'),
  sleeping: z.boolean().optional().describe('The contact that says that another vehicle controls this one'),
  controller_neutral: z.boolean().optional().describe('The direction controller is at neutral, and not at `reverser`'),
  national_link: z.boolean().optional().describe('Whether the interface to ZUB and SIGNUM works'),
  loops_faulty: z.boolean().optional().describe('Loops send their fault telegram'),
  rbc: z.enum(['emergency-stop', 'revoke-stops', 'refuse-shunting']).optional().describe('The RBC does this'),
  stop_at_m: positionM.optional().describe('The RBC orders a conditional stop here'),
  radio: z.enum(['lost', 'interrupted', 'silent', 'corrupt', 'repeated']).optional()
    .describe('The last two befall the next message to the train'),
  for_s: number(0, 1e7).optional().describe('How long the radio stays lost, interrupted or silent; left out: for good'),
  set_up_s: number(0, 600).optional().describe('Time that calls take from now on; at first 2 s'),
  delay_s: number(0, 600).optional().describe('Time that messages take from now on; at first 0.2 s'),
}).refine((event) => Object.keys(event).length > 0, 'needs something to happen')
  .refine((event) => event.value === undefined || event.request !== undefined, 'value goes with request')
  .refine((event) => event.for_s === undefined || event.radio !== undefined, 'for_s goes with radio');
export type EtcsEvent = z.infer<typeof etcsEvent>;

export const etcsKeys = {
  vehicle: { etcs: etcsSettings.prefault({}).describe('Settings of ETCS') },
  line: { etcs: etcsLine.prefault({}).describe('For ETCS') },
  signal: { etcs: etcsSignal.optional().describe('For ETCS') },
  action: { etcs: etcsEvent.optional().describe('For ETCS') },
};

declare module '../../../railway/additions.js' {
  interface Additions { etcs: typeof etcsKeys }
}
