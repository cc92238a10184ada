// What ZBMS adds to vehicle and line files. No real setting is public, so every default is illustrative.
import { z } from 'zod';
import { MAGNET_MEANING_WORDS, ZbmsSettings } from '../../../generated/zbms.js';
import {
  direction, hasLength, integer, list, number, positionM, refuse, rising, voltage,
} from '../../../railway/fields.js';
import { misplacement } from '../../../railway/layout.js';
import { layingToleranceM, linkingReaction } from '../../../railway/line.js';
import { MAIN, onTrack, type Layout } from '../../../railway/network-keys.js';
import { tracksOf } from '../../../railway/network.js';

export const MAX_SPEED_KMH = 160;

const poles = z.array(z.string().regex(/^(-|[NS]{1,3})$/i, 'is "-" or up to three of N and S')).min(1).max(6)
  .describe('For each receiver, the poles that it meets in turn; receivers 5 and 6 are for the change-over');

const magnetRule = z.strictObject({
  poles,
  meaning: z.enum(Object.values(MAGNET_MEANING_WORDS) as [string]).describe('What this combination of magnets says'),
  kmh: number(1, MAX_SPEED_KMH).optional().describe('For `speed-check`: the emergency brake comes above it'),
}).superRefine(({ poles: met, meaning, kmh }, context) => {
  if ((meaning === 'speed-check') !== (kmh !== undefined)) {
    refuse(context, [], 'kmh goes with speed-check, and only with it');
  }
  const usedBy = (receivers: string[]): boolean => receivers.some((sequence) => sequence !== '-');
  if (usedBy(met.slice(0, 4)) === usedBy(met.slice(4))) {
    refuse(context, ['poles'], 'must use receivers 1 to 4 or 5 and 6');
  }
});
export type MagnetRule = z.infer<typeof magnetRule>;

const NO_SIGNAL = ['-', '-', '-', '-'];
const MAGNET_TABLE: MagnetRule[] = [
  { poles: ['N', 'N'], meaning: 'stop' },
  { poles: ['S', 'S'], meaning: 'clear' },
  { poles: ['N', 'S'], meaning: 'warning' },
  { poles: ['N', 'S', 'N'], meaning: 'restriction-warning' },
  { poles: ['S', 'N'], meaning: 'speed-check', kmh: 30 },
  { poles: ['S', 'N', 'N'], meaning: 'speed-check', kmh: 50 },
  { poles: [...NO_SIGNAL, 'S', 'S'], meaning: 'adhesion' },
  { poles: [...NO_SIGNAL, 'N', 'N'], meaning: 'rack-uphill' },
  { poles: [...NO_SIGNAL, 'N', 'S'], meaning: 'rack-downhill' },
];

/** For `superRefine`: the values of these keys must not fall. */
function inOrder<Key extends string>(...keys: Key[]) {
  return (values: Record<Key, number>, context: z.RefinementCtx): void => keys.forEach((key, index) => {
    const before = keys[index - 1];
    if (before && values[key] < values[before]) refuse(context, [key], `is less than ${before} (${values[before]})`);
  });
}

const tolerances = (most: number, warning: number, service: number, emergency: number): z.ZodType<
  Record<'warning' | 'service' | 'emergency', number>, Partial<Record<'warning' | 'service' | 'emergency', number>>
> => z.strictObject({
  warning: number(0, most).default(warning).describe('Until the warning'),
  service: number(0, most).default(service).describe('Until the service brake'),
  emergency: number(0, most).default(emergency).describe('Until the emergency brake'),
}).superRefine(inOrder('warning', 'service', 'emergency'));

const modeKmh = number(5, MAX_SPEED_KMH);
const movementM = number(0.1, 50);

const zbmsSettings = z.strictObject({
  tolerance_kmh: tolerances(20, 4, 6, 8).prefault({}).describe('Above a limit in adhesion operation'),
  rack_tolerance_percent: tolerances(6, 3, 4, 5.5).prefault({}).describe('Above a limit in rack operation'),
  approach_tolerance_kmh: z.strictObject({
    warning: number(0, 10).default(1.5).describe('Until the warning'),
    emergency: number(0, 10).default(3).describe('Until the emergency brake'),
  }).superRefine(inOrder('warning', 'emergency')).prefault({})
    .describe('Above an approach or release speed; equal values make the two curves coincide'),
  lead_s: z.strictObject({
    warning: number(0, 20).default(2).describe('Of the warning curve'),
    permitted: number(0, 20).default(4).describe('Of the permitted curve'),
  }).superRefine(inOrder('warning', 'permitted')).prefault({})
      .describe('How long before the service curve these two lie'),
  reduced_kmh: modeKmh.default(20).describe('Limit in SR'),
  after_shunting_kmh: modeKmh.default(20).describe('Limit in SR after shunting'),
  no_loop_kmh: number(2, 10).default(10).describe('Limit when an announced loop is silent'),
  shunting: z.strictObject({
    entry_kmh: number(0.1, MAX_SPEED_KMH).default(20).describe('Shunting is accepted below this speed'),
    station_kmh: modeKmh.default(30).describe('Limit in a station'),
    line_kmh: modeKmh.default(60).describe('Limit on the open line'),
    warns_at_stop: z.boolean().default(true).describe('Passing a signal at stop gives a warning'),
  }).prefault({}).describe('Mode SH'),
  rack_fallback_kmh: z.strictObject({
    downhill: number(5, 40).default(12).describe('Also where the slope is unknown'),
    uphill: number(5, 40).default(20).describe('Where the train is known to climb'),
  }).prefault({}).describe('Limit on the rack without track data'),
  roll_back_m: movementM.default(2).describe('Backward movement before the emergency brake'),
  stand_by_m: movementM.default(1).describe('Movement in stand-by before the emergency brake'),
  departure_m: movementM.default(2).describe('Movement against a departure prevention before the emergency brake'),
  unknown_gradient_permille: number(-500, 0).default(-50).describe('Assumed where the track gives no gradient'),
  acknowledge_s: number(0.5, 60).default(4).describe('Time to acknowledge a warning'),
  warning_flash_s: number(0, 600).default(6).describe('How long lamp and display flash after a point'),
  change_over_s: number(0.5, 600).default(10).describe('Time to change the regime once asked'),
  early_change_over_s: number(0.5, 600).default(30).describe('How long before being asked the regime may be changed'),
  loop_timeout_s: number(0.2, 10).default(1.5).describe('A loop counts as silent after this time'),
  output_1_pulse_s: number(0.4, 60).default(2).describe('Length of the pulse of switched output 1'),
  recorder_group_pulse: z
    .boolean()
    .default(false)
    .describe('Pulse the manual-release signal at each balise group instead'),
  entry: z.strictObject({
    length_step_m: number(0, 100).default(10).describe('0: the length is fixed'),
    max_speed: z.boolean().default(true).describe("The driver enters the train's top speed"),
    supervision: z
      .enum(['asked', 'continuous', 'point'])
      .default('asked')
      .describe('The kind that holds after power-on'),
  }).prefault({}).describe('Which train data the driver enters beside the brake model'),
  magnet_receiver_to_front_m: number(0, 100).default(2).describe('From the magnet receivers to the front'),
  magnet_window_m: number(0.1, 20).default(1.5).describe('Magnets this close to the first make one combination'),
  magnet_table: z.array(magnetRule).max(ZbmsSettings.COUNTS.magnetRules).default(MAGNET_TABLE)
    .describe('A combination that is not listed stops the train'),
});

const zbmsSignalKeys = {
  approach_kmh: number(0, 60).optional().describe('Left out: the highest that stops the train before the danger point'),
  release: z.enum(['manual', 'loop', 'loop-after-stop', 'infill']).optional().describe('From the braking curve'),
  release_zone_m: number(1, 2000).default(200).describe('How far before the signal the release works and a loop lies'),
  release_kmh: number(1, 60).optional().describe('After a manual release; left out: 40'),
  kind: z.enum(['entry', 'exit', 'block']).optional()
    .describe('Left out: as its name says; else `entry` if the next signal is within 1,000 m, and `block` if not'),
  stop_if_shunting: z.boolean().default(false).describe('It stops a shunting movement, whatever it shows'),
  stop_if_shunting_at_proceed: z.boolean().optional()
    .describe('The same unless it is at stop or dark, so that a train can still pass it by order'),
  distant_m: number(1, 5000).default(400)
    .describe('In point supervision: how far before the signal its warning is, unless `distant_at_m` says'),
};

const groupId = integer(0, 16_382);

const baliseGroup = z.strictObject({
  at_m: positionM.describe('Of the first balise; the others follow upwards, 3 m apart'),
  track: onTrack,
  id: groupId.optional().describe('NID_BG; left out: the next free one'),
  count: integer(1, 8).optional().describe('Left out: 2, or 4 where the profile needs the room'),
  type: z.enum(['basic', 'odometry', 'infill', 'loop', 'repositioning', 'none']).default('basic')
    .describe('Of its packet 44; `none` for a group that has only `packets`'),
  linked: z.boolean().default(true).describe('The groups before it announce it'),
  reaction: linkingReaction.optional().describe('When this group is missed'),
  tolerance_m: layingToleranceM.optional().describe('Left out: that of `linking`'),
  laid_off_by_m: number(-1000, 1000).default(0).describe('How far from its planned place it truly lies'),
  packets: z.array(z.record(z.string(), z.unknown())).max(20).default([])
    .describe('Further packets, with fields as `zbms telegram decode` prints them'),
});
export type BaliseGroupEntry = z.infer<typeof baliseGroup>;

function risingOnEachTrack(groups: BaliseGroupEntry[], context: z.RefinementCtx): void {
  const lastM = new Map<string, number>();
  groups.some(({ track = MAIN, at_m: atM }, index) => {
    const beforeM = lastM.get(track) ?? -Infinity;
    if (atM <= beforeM) refuse(context, [index, 'at_m'], `must be greater than ${beforeM} in the row before`);
    lastM.set(track, atM);
    return atM <= beforeM;
  });
}

function checkBaliseTracks(line: Layout & { balises?: BaliseGroupEntry[] }, context: z.RefinementCtx): void {
  const tracks = tracksOf(line);
  line.balises?.forEach(({ track = MAIN, at_m: atM }, index) => {
    const cause = track === MAIN ? undefined : misplacement(tracks, track, atM);
    if (cause) refuse(context, ['balises', index, 'track'], cause);
  });
}

/** How far before a signal in point supervision its warning is. */
export function warningM(signal: { at_m: number; distant_at_m?: number | undefined; distant_m: number }): number {
  return signal.distant_at_m === undefined ? signal.distant_m : Math.abs(signal.at_m - signal.distant_at_m);
}

const zbmsLineKeys = {
  balises: list(baliseGroup).superRefine(risingOnEachTrack).optional().describe('Left out: the product places them'),
  point_sections: list(z.strictObject({
    from_m: positionM,
    to_m: positionM,
    by: z.enum(['magnets', 'balises', 'nothing']).default('magnets').describe('What the signals there are fitted with'),
  }).superRefine(hasLength)).superRefine(rising('from_m')).default([]).describe('The rest is supervised continuously'),
  speed_checks: list(z.strictObject({
    at_m: positionM,
    kmh: number(1, MAX_SPEED_KMH).describe('The emergency brake comes above it'),
    direction: direction.default('up'),
  })).default([]).describe('Places where point supervision checks the speed'),
  magnets: list(z.strictObject({ at_m: positionM, poles, direction: direction.default('up') })).default([])
    .describe('Beside those that point sections get for their signals'),
  shunting_limits: list(z.strictObject({ at_m: positionM, direction: direction.default('up') })).optional()
    .describe('Places away from signals where a shunting movement in that direction is stopped'),
  line_voltages: list(z.strictObject({
    from_m: positionM,
    voltage: voltage.describe('Holds up to the next row'),
  })).superRefine(rising('from_m')).default([])
    .describe("Compared with the vehicle's `voltages`"),
  switched_outputs: list(z.strictObject({
    at_m: positionM,
    action: z.enum(['pulse-1', 'on-2', 'off-2']).describe('A pulse on output 1, or output 2 on or off'),
    direction: direction.default('up'),
  })).default([]).describe("Places where the track switches the unit's relay outputs"),
};

export const zbmsKeys = {
  vehicle: { zbms: zbmsSettings.prefault({}).describe('Settings of ZBMS') },
  line: zbmsLineKeys,
  signal: zbmsSignalKeys,
  trainData: {
    supervision: z.enum(['continuous', 'point']).optional().describe('Left out: what the line has at the start'),
  },
  switchesRestrictions: true,
  checkLine: checkBaliseTracks,
};

declare module '../../../railway/additions.js' {
  interface Additions { zbms: typeof zbmsKeys }
}
