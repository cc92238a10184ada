// The cab radio's keys in vehicle, line and scenario files.
import { z } from 'zod';
import { RADIO_KEY_WORDS } from '../generated/radio.js';
import { integer, list, number, positionM, refuse, rising } from './fields.js';

const digits = (most: number): z.ZodString =>
  z.string().regex(new RegExp(`^\\d{0,${most}}$`), `must be at most ${most} digits, in quotes`);
const area = integer(1, 99_999);
const priority = integer(1, 4);
const outcome = integer(0, 99);

export const DIALECTS = [
  'hex', 'ucs2', 'names', 'country-code', 'whole-element', 'bare-ring', 'joins-by-itself', 'stale-cause',
  'no-optional-commands',
] as const;
export type Dialect = (typeof DIALECTS)[number];

export const radioSettings = z.strictObject({
  reaction_s: number(1, 30).default(4).describe('Time that the driver has to begin braking after an emergency call'),
  brake_percent: integer(30, 100).default(70).describe('Share of the service brake that the curve asks for'),
  tolerance_kmh: z.strictObject({
    warning: number(0, 20).default(3).describe('Until the warning'),
    service: number(0, 20).default(5).describe('Until the service brake'),
    emergency: number(0, 20).default(10).describe('Until the emergency brake'),
  }).refine(({ warning, service, emergency }) => warning <= service && service <= emergency,
    'must rise from warning to service to emergency').prefault({}).describe('Above the curve and the limit'),
  held_m: number(0.1, 20).default(2).describe('Movement at which a train that awaits its authorisation is braked'),
  answer_s: number(0.2, 60).default(2).describe('Time that the modem has for a command'),
  emergency_group: integer(1, 999).default(299).describe('Group identity of the emergency call'),
  train_group: integer(1, 999).default(200).describe('Group identity of the call to all trains'),
  train_group_priority: priority.default(2).describe('Of the call to all trains; a lower number wins'),
  call_priority: priority.default(3).describe('Of the driver\'s calls to one party'),
  country_code: digits(4).default('').describe('Put before a functional number to register it'),
  controller_number: digits(20).min(1).default('1200').describe('Reaches the controller'),
  controller_prefix: digits(20).default('7').describe('Opens the functional number of every controller'),
  closed_cause: integer(0, 127).default(16).describe('Cause in `+CEER` of a call that the controller closed; 0: none'),
  outcomes: z.strictObject({
    registered: outcome.default(1).describe('The registration succeeded'),
    holder: outcome.default(3).describe('The answer names the holder of a number'),
    taken: outcome.default(61).describe('Another radio holds the number'),
  }).refine((codes) => new Set(Object.values(codes)).size === 3, 'must differ').prefault({})
    .describe('The network\'s answers to follow-me requests'),
  modem_dialects: z.array(z.enum(DIALECTS)).optional().describe('Of the simulated modem; the radio is not told'),
}).refine((given) => given.emergency_group !== given.train_group, 'emergency_group and train_group must differ');
export type RadioOptions = z.infer<typeof radioSettings>;

export const radioAreas = list(z.strictObject({
  from_m: positionM,
  area: z.union([area, z.literal('none')]).describe('Group call area; `none` is without coverage'),
})).superRefine(rising('from_m')).default([]).describe('The first also holds before its start; left out: area 1');
export type RadioAreas = z.infer<typeof radioAreas>;

export const trainSuffix = z.enum(['ante', 'bis', 'ter']).optional().describe('Of an extra train, for the cab radio');

/** Each happening with the keys that it takes. */
const HAPPENINGS = {
  'emergency-call': ['area'],
  'emergency-end': ['area'],
  'group-call': ['area', 'priority'],
  'group-end': ['area'],
  'call': ['from', 'priority'],
  'call-end': [],
  'other-talks': ['for_s'],
  'stop-order': [],
  'restart-order': [],
  'written-order': [],
  'number-taken': [],
  'modem-silent': ['for_s'],
  'modem-errors': ['for_s'],
  'modem-noise': ['for_s'],
  'modem-restart': [],
  'no-group-calls': ['for_s'],
} as const satisfies Record<string, readonly string[]>;

const happeningName = z.enum(Object.keys(HAPPENINGS) as [keyof typeof HAPPENINGS]);
const happening = z.strictObject({
  what: happeningName.describe('The kind of happening'),
  area: area.optional().describe('Left out: where the train is; for an end, every area'),
  priority: priority.optional().describe('A lower number wins'),
  from: digits(20).min(1).optional().describe('Functional number of the caller; left out: the controller'),
  for_s: number(0, 1e8).optional().describe('Left out: for good'),
}).superRefine((given, context) => {
  const taken: readonly string[] = HAPPENINGS[given.what];
  for (const name of Object.keys(given).filter((key) => key !== 'what' && !taken.includes(key))) {
    refuse(context, [name], `has no meaning for ${given.what}`);
  }
});
export type Happening = z.infer<typeof happening>;

const stroke = z.union([
  z.enum(Object.values(RADIO_KEY_WORDS) as [string]),
  z.string().regex(/^\d[\d ]{0,30}$/, `must be digits or one of ${Object.values(RADIO_KEY_WORDS).join(', ')}`),
]);

export const radioActions = {
  radio: z.union([happeningName, happening]).optional().describe('Happens in the radio network or the modem'),
  radio_keys: z.array(stroke).min(1).max(100).optional().describe('Keys of the radio and digits, one after another'),
};

interface RadioEvent { radio?: z.infer<typeof radioActions.radio> }

export function happeningOf({ radio }: RadioEvent): Happening | undefined {
  return typeof radio === 'string' ? { what: radio } : radio;
}

export function checkRadio(areas: RadioAreas, events: readonly RadioEvent[], context: z.RefinementCtx): void {
  const known = new Set(areas.length === 0 ? [1] : areas.map((row) => row.area));
  events.forEach((event, index) => {
    const named = happeningOf(event)?.area;
    if (named !== undefined && !known.has(named)) {
      refuse(context, ['events', index, 'radio', 'area'], `the line has no radio area ${named}`);
    }
  });
}
