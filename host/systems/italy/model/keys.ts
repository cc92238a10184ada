// What SCMT and SSC add to the input files. Defaults are illustrative unless docs/italy.md gives their source.
import { z } from 'zod';
import { SIGNAL_KIND_WORDS } from '../../../generated/italy.js';
import {
  direction, directions, hasLength, list, number, positionM, refuse, rising, text,
} from '../../../railway/fields.js';

/** In the order of `RscCode`. */
export const CODE_NAMES = ['none', '75', '120', '120*', '120**', '180', '180*', '270', '270*', '270**'] as const;
const CODE_KMH = [50, 50, 100, 100, 130, 115, 150, 180, 220, 250] as const;
export type CodeName = (typeof CODE_NAMES)[number];

const code = z.union([z.enum(CODE_NAMES), z.literal([75, 120, 180, 270])]);
const slowKmh = number(5, 60);
const topKmh = number(5, 400);
const seconds = number(0.5, 60);

const italySettings = z.strictObject({
  warning_tolerance_kmh: number(0, 10).default(3).describe('Above a limit; SSC does not warn'),
  emergency_tolerance_kmh: number(0, 10).default(5).describe('Above a limit'),
  warning_lead_s: number(0, 20).default(2).describe('How long before the service brake would have to act SCMT warns'),
  release_kmh: slowKmh.default(30).describe('Release speed of SCMT and approach speed of SSC'),
  reduced_release_kmh: number(2, 60).default(10).describe('At short overlaps and buffer stops; SCMT only'),
  creep_kmh: number(2, 70).default(4).describe('The curve to the danger point of a short overlap ends at this speed'),
  on_sight_kmh: slowKmh.default(30).describe('Without track data, after a lost point and past an excluded signal'),
  wrong_line_kmh: number(5, 160).default(30).describe('On entering from the wrong line'),
  banked_kmh: number(5, 160).default(60).describe('While an uncoupled engine pushes'),
  diverging_kmh: number(5, 160).default(30).describe('The one limit of SSC on diverging routes'),
  unfitted_kmh: topKmh.default(100).describe('Beyond the end of an equipped line'),
  brake_limit_kmh: z.array(topKmh).max(6).default([])
    .describe('The highest speed that each brake model allows, in turn'),
  code_kmh: z.strictObject(Object.fromEntries(CODE_NAMES.map((name, index) => [
    name, topKmh.default(CODE_KMH[index] as number).describe(name === 'none' ? 'Without a code' : `With code ${name}`),
  ])) as Record<CodeName, z.ZodDefault<z.ZodNumber>>).prefault({}).describe('The limit for each RSC code'),
  code_fall_ms2: number(0.01, 2).default(0.3).describe('The limit falls to that of a new code at most this fast'),
  acknowledge_s: seconds.default(3).describe('Time to acknowledge a more restrictive code'),
  rsc_switch_s: seconds.default(6).describe('Time to switch RSC on or off once the track asks for it'),
  vigilance: z.strictObject({
    from_kmh: number(0, 20).default(5).describe('Active above this speed'),
    held_s: number(5, 600).default(55).describe('The pedal must be lifted within this time'),
    lifted_s: seconds.default(2.5).describe('From a lifted or overdue pedal to the alarm'),
    alarm_s: seconds.default(2.5).describe('From the alarm to the emergency brake'),
  }).prefault({}).describe('The pedal, and the times of its alarm'),
  signal_exclusion_m: number(10, 2000).default(300).describe('An exclusion for one signal lapses after this distance'),
  movement_m: number(0.1, 50).default(2).describe('Backwards or in stand-by, before the emergency brake'),
  unknown_gradient_permille: number(-500, 0).default(-35).describe('Assumed where the track gives no gradient'),
}).superRefine((given, context) => {
  if (given.emergency_tolerance_kmh < given.warning_tolerance_kmh) {
    refuse(context, ['emergency_tolerance_kmh'], `is less than the warning's (${given.warning_tolerance_kmh})`);
  }
  if (given.reduced_release_kmh > given.release_kmh) {
    refuse(context, ['reduced_release_kmh'], `is more than release_kmh (${given.release_kmh})`);
  }
});

const signalKinds = Object.values(SIGNAL_KIND_WORDS).filter((word) => word !== 'distant');

const italySignal = z.strictObject({
  kind: z.enum(signalKinds as [string]).default('absolute-block').describe('Decides the restart procedure'),
  release: z.enum(['normal', 'reduced']).optional().describe('Left out: reduced where the overlap needs it'),
  wrong_line: z.boolean().default(false).describe('Trains enter here from the wrong line, over `route_length_m`'),
});

const span = { from_m: positionM, to_m: positionM };
const sections = list(z.strictObject(span).superRefine(hasLength)).superRefine(rising('from_m')).default([]);

const italyLine = z.strictObject({
  point_spacing_m: number(100, 2000).default(400).describe('Most between two information points'),
  coded: sections.describe('Track with RSC codes; SCMT only'),
  unequipped: sections.describe('Track without information points'),
  reductions: list(z.strictObject({
    ...span,
    kmh: number(1, 400).describe('The limit there'),
    direction: directions.default('both'),
  }).superRefine(hasLength)).default([]).describe('Speed reductions other than slow zones; SCMT only'),
  banking_ends: list(z.strictObject({ at_m: positionM, direction: direction.default('up') })).default([])
    .describe('Where an uncoupled banking engine drops off'),
});

const italyEvent = z.union([
  z.strictObject({ exclude_signal: text.describe('Order to exclude the protection at this signal') }),
  z.strictObject({
    exclude_from: text.describe('Order to exclude the protection from this signal'),
    exclude_to: text.describe('And to include it again after this one'),
  }),
  z.strictObject({
    code: z
      .union([code, z.literal('signals')])
      .describe('The track sends this code; `signals`: what the signals ask for'),
  }),
]);
type ItalyEvent = z.infer<typeof italyEvent>;

interface NamedSignal {
  name: string; at_m: number; direction: string; aspect: string; italy?: { kind: string } | undefined;
}

/** The parts of a scenario that are checked here. `Scenario` itself is made from these keys, so it cannot be named. */
interface Checked { line: { signals: readonly NamedSignal[] }; events: readonly { italy?: ItalyEvent | undefined }[] }

function checkSignalsAndOrders({ line: { signals }, events }: Checked, context: z.RefinementCtx): void {
  signals.forEach(({ aspect, italy }, index) => {
    if (italy?.kind === 'buffer-stop' && aspect !== 'stop') {
      refuse(context, ['line', 'signals', index, 'italy', 'kind'], 'a buffer stop needs `aspect: stop`');
    }
  });
  events.forEach(({ italy }, index) => {
    if (!italy || 'code' in italy) return;
    const found = Object.entries(italy).map(([key, name]) => {
      const signal = signals.find((other) => other.name === name);
      if (!signal) refuse(context, ['events', index, 'italy', key], `the line has no signal "${name}"`);
      return signal;
    });
    const [from, to] = found;
    if (from && to && (from.direction !== to.direction || (from.direction === 'up') !== to.at_m > from.at_m)) {
      refuse(context, ['events', index, 'italy', 'exclude_to'], `does not follow "${from.name}" in its direction`);
    }
  });
}

export const italyKeys = {
  vehicle: { italy: italySettings.prefault({}).describe('Settings of SCMT and SSC') },
  line: { italy: italyLine.prefault({}).describe('For SCMT and SSC') },
  signal: { italy: italySignal.optional().describe('For SCMT and SSC') },
  trainData: { banked: z.boolean().default(false).describe('SCMT: an uncoupled engine pushes the train') },
  action: { italy: italyEvent.optional().describe('For SCMT and SSC') },
  check: checkSignalsAndOrders,
};

declare module '../../../railway/additions.js' {
  interface Additions { scmt: typeof italyKeys; ssc: typeof italyKeys }
}
