// The line file.
import { z } from 'zod';
import { added, type Added, type AddedKeys, type Strict } from './additions.js';
import {
  MAX_LINE_M, direction, directions, formatVersion, hasLength, list, number, positionM, refuse, signOf, text,
  integer,
} from './fields.js';
import { kilometreKeys } from './kilometres.js';
import { checkLayout, withDangerPoints, withStations } from './layout.js';
import { MOST_STATIONS, onTrack, stationKeys, track } from './network-keys.js';
import { gradients, limitKmh, rackSections, speedLimits } from './profile-keys.js';
import { radioAreas } from './radio-keys.js';

/** `auxiliary` lets a train pass on sight (ZBMS 9.2.2); `dark` is an aspect that is missing or invalid (13.2). */
export const aspect = z.enum(['stop', 'proceed', 'auxiliary', 'dark']);
export type Aspect = z.infer<typeof aspect>;

const temporaryRestriction = z.strictObject({
  name: text.optional().describe('Events use it'),
  from_m: positionM,
  to_m: positionM,
  kmh: limitKmh.min(5).describe('Supervised in whole steps of 5 km/h, rounded down'),
  direction: directions.default('both'),
  train_length: z.boolean().default(true).describe('Holds until the rear has left it; false: until the front has'),
  warning: z.boolean().default(false).describe('The driver must also acknowledge a warning ahead of it'),
  in_force: z.boolean().optional().describe('At the start; left out: it is. Only ZBMS can have one that is not'),
}).superRefine(hasLength);

/** The keys that the signals of a station can share. */
const signalSettings = {
  aspect: aspect.default('proceed').describe('At the start; `auxiliary` is on sight, and `dark` counts as stop'),
  route_kmh: limitKmh.optional().describe('Speed that `proceed` allows from the signal, as over diverging points'),
  route_length_m: number(1, 10_000).default(200).describe('How far `route_kmh` holds'),
};

const signalKeys = {
  name: text.describe('Unique on the line; events use it'),
  at_m: positionM,
  danger_point_m: positionM.optional()
    .describe('Left out: the clearance mark or toe of points within 300 m, else 40 m beyond the signal'),
  direction: direction.default('up').describe('Of the trains that it is for'),
  track: onTrack,
  buffer_stop: z.boolean().optional().describe('The track ends here. It is always at stop, and its own danger point'),
  distant_at_m: positionM.optional().describe('Its distant signal; left out: at braking distance'),
  ...signalSettings,
};

export const layingToleranceM = integer(0, 63);
export const linkingReaction = z.enum(['emergency-brake', 'none']);

const trackKeys = {
  format_version: formatVersion,
  name: text.default('Line').describe('Shown in reports'),
  length_m: number(1, MAX_LINE_M).describe('Required unless `import` or `end_km` gives it'),
  ...kilometreKeys,
  gradients: gradients.default([]).describe('The first also holds before its start; left out: level'),
  speed_limits: speedLimits.default([])
    .describe("The first also holds before its start; left out: the train's top speed"),
  rack_sections: rackSections.default([]).describe('Track with a rack, which is run in rack operation'),
  temporary_restrictions: list(temporaryRestriction).default([]).describe('Slow zones, which may overlap'),
  tracks: list(track).optional().describe('Loops, sidings and branches beside the main track'),
};

const equipmentKeys = {
  radio_areas: radioAreas,
  country: integer(0, 1023).default(453).describe('NID_C'),
  linking: z.strictObject({
    spacing_m: number(50, 1000).default(400).describe('Most between two groups that the product places'),
    tolerance_m: layingToleranceM.default(2).describe('How far a group may lie from its planned place'),
    reaction: linkingReaction.default('emergency-brake').describe('When a linked group is missed'),
  }).prefault({}).describe('For every group that gives none of its own'),
  level_crossings: list(z.strictObject({
    name: text.optional().describe('Events use it'),
    at_m: positionM,
    length_m: number(1, 200).default(10).describe('Upwards from `at_m`'),
    faulty: z.boolean().default(false).describe('At the start'),
    kmh: number(1, 60).default(10).describe('Over it while it is faulty'),
  })).default([]).describe('A faulty one is a speed limit'),
};

type SignalSchema = Strict<typeof signalKeys & Added<'signal'>>;
type StationSchema = Strict<
  typeof stationKeys & { signals: z.ZodOptional<Strict<typeof signalSettings & Added<'signal'>>> }
>;
export type LineSchema = Strict<typeof trackKeys & {
  stations: z.ZodOptional<z.ZodArray<StationSchema>>;
  signals: z.ZodDefault<z.ZodArray<SignalSchema>>;
} & typeof equipmentKeys & Added<'line'>>;
export type Line = z.infer<LineSchema>;
export type Signal = z.infer<SignalSchema>;

function checkSignal({ at_m, danger_point_m, distant_at_m, direction }: Signal, context: z.RefinementCtx): void {
  const sign = signOf(direction);
  if (danger_point_m !== undefined && sign * danger_point_m < sign * at_m) {
    refuse(context, ['danger_point_m'], `lies before the signal at ${at_m} m for trains running ${direction}`);
  }
  if (distant_at_m !== undefined && sign * distant_at_m >= sign * at_m) {
    refuse(context, ['distant_at_m'], `must lie before the signal at ${at_m} m for trains running ${direction}`);
  }
}

function checkLine(line: Line, context: z.RefinementCtx): void {
  if ((line.stations?.length ?? 0) > MOST_STATIONS) refuse(context, ['stations'], `has over ${MOST_STATIONS} rows`);
  const names = new Set<string>();
  line.signals.forEach(({ name, at_m }, index) => {
    if (names.has(name)) refuse(context, ['signals', index, 'name'], `"${name}" is the name of another signal`);
    if (at_m < 0 || at_m > line.length_m) {
      refuse(context, ['signals', index, 'at_m'], `is off the line (0 to ${line.length_m} m)`);
    }
    names.add(name);
  });
}

export function lineSchemaWith(systems: readonly AddedKeys[]): LineSchema {
  const settings = z.strictObject({ ...signalSettings, ...added(systems, 'signal') });
  const signal = z.strictObject({ ...signalKeys, ...added(systems, 'signal') }).superRefine(checkSignal);
  const station = z.strictObject({ ...stationKeys, signals: settings.optional().describe('For each of its signals') });
  return z.strictObject({
    ...trackKeys,
    stations: list(station.superRefine(hasLength)).optional()
      .describe('Each stands for its tracks, platforms and signals'),
    signals: list(signal).default([]).describe('Main signals and buffer stops, in any order'),
    ...equipmentKeys,
    ...added(systems, 'line'),
  }).superRefine((line, context) => {
    checkLine(line, context);
    if (context.issues.length > 0) return;
    const complete = withStations(line, (place, own) => ({ ...(own?.signals ?? settings.parse({})), ...place }));
    checkLayout(complete, context);
    if (context.issues.length === 0) for (const keys of systems) keys.checkLine?.(complete, context);
    // Completed in place: a transform would hide the keys from whatever reads the schema.
    if (context.issues.length === 0) Object.assign(line, withDangerPoints(complete));
  });
}
