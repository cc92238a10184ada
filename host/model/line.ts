// The line file.
import { z } from 'zod';
import { radioAreas } from '../radio/schema.js';
import { etcsLine, etcsSignal } from '../systems/etcs/schema.js';
import { italyLine, italySignal } from '../systems/italy/schema.js';
import { zbmsLineKeys, zbmsSignalKeys } from '../systems/zbms/schema.js';
import {
  MAX_LINE_M, direction, directions, formatVersion, hasLength, list, number, positionM, refuse, rising, speedKmh, text,
} from './fields.js';

/** `auxiliary` lets a train pass on sight (ZBMS 9.2.2); `dark` is an aspect that is missing or invalid (13.2). */
export const aspect = z.enum(['stop', 'proceed', 'auxiliary', 'dark']);
export type Aspect = z.infer<typeof aspect>;

const limitKmh = speedKmh.min(1);

const speedLimit = z.strictObject({
  from_m: positionM,
  kmh: limitKmh.describe('Holds up to the next row'),
  category_kmh: z.array(limitKmh).min(1).max(4).optional().describe('By train category; `kmh` holds for the others'),
  train_length: z.boolean().default(true).describe('Holds until the rear has left it; false: until the front has'),
});

const rackSection = z.strictObject({
  from_m: positionM,
  to_m: positionM,
  downhill_kmh: z.union([limitKmh, z.tuple([limitKmh, limitKmh, limitKmh])])
    .describe('For speed categories 1, 2 and 3'),
  uphill_kmh: limitKmh.default(40).describe('In a direction in which the section never falls'),
}).superRefine(hasLength);

const temporaryRestriction = z.strictObject({
  name: text.optional().describe('A remark for the reader'),
  from_m: positionM,
  to_m: positionM,
  kmh: limitKmh.min(5).describe('Supervised in whole steps of 5 km/h, rounded down'),
  direction: directions.default('both'),
  train_length: z.boolean().default(true).describe('Holds until the rear has left it; false: until the front has'),
  warning: z.boolean().default(false).describe('The driver must also acknowledge a warning ahead of it'),
}).superRefine(hasLength);

const signal = z.strictObject({
  name: text.describe('Unique on the line; events use it'),
  at_m: positionM,
  danger_point_m: positionM.optional().describe('Left out: 40 m beyond the signal'),
  aspect: aspect.default('proceed').describe('At the start; `auxiliary` is on sight, and `dark` counts as stop'),
  direction: direction.default('up').describe('Of the trains that it is for'),
  route_kmh: limitKmh.optional().describe('Speed that `proceed` allows from the signal, as over diverging points'),
  route_length_m: number(1, 10_000).default(200).describe('How far `route_kmh` holds'),
  ...zbmsSignalKeys,
  etcs: etcsSignal.optional().describe('For ETCS'),
  italy: italySignal.optional().describe('For SCMT and SSC'),
}).superRefine(({ at_m, danger_point_m, direction }, context) => {
  if (danger_point_m !== undefined && (direction === 'up' ? danger_point_m < at_m : danger_point_m > at_m)) {
    refuse(context, ['danger_point_m'], `lies before the signal at ${at_m} m for trains running ${direction}`);
  }
});

export const lineSchema = z.strictObject({
  format_version: formatVersion,
  name: text.default('Line').describe('Shown in reports'),
  length_m: number(1, MAX_LINE_M).describe('Required unless `import` gives it'),
  gradients: list(z.strictObject({ from_m: positionM, permille: number(-500, 500).describe('Uphill is positive') }))
    .superRefine(rising('from_m')).default([]).describe('The first also holds before its start; left out: level'),
  speed_limits: list(speedLimit).superRefine(rising('from_m')).default([])
    .describe("The first also holds before its start; left out: the train's top speed"),
  rack_sections: list(rackSection).superRefine(rising('from_m')).default([])
    .describe('Track with a rack, which is run in rack operation'),
  temporary_restrictions: list(temporaryRestriction).default([]).describe('Slow zones, which may overlap'),
  signals: list(signal).default([]).describe('Main signals, in any order'),
  radio_areas: radioAreas,
  ...zbmsLineKeys,
  etcs: etcsLine.prefault({}).describe('For ETCS'),
  italy: italyLine.prefault({}).describe('For SCMT and SSC'),
}).superRefine((line, context) => {
  const names = new Set<string>();
  line.signals.forEach(({ name, at_m }, index) => {
    if (names.has(name)) refuse(context, ['signals', index, 'name'], `"${name}" is the name of another signal`);
    if (at_m < 0 || at_m > line.length_m) {
      refuse(context, ['signals', index, 'at_m'], `is off the line (0 to ${line.length_m} m)`);
    }
    names.add(name);
  });
  line.rack_sections.forEach(({ from_m }, index) => {
    const endM = line.rack_sections[index - 1]?.to_m ?? -Infinity;
    if (from_m < endM) {
      refuse(context, ['rack_sections', index, 'from_m'], `lies in the section before, which ends at ${endM} m`);
    }
  });
});

export type Line = z.infer<typeof lineSchema>;
export type Signal = Line['signals'][number];
