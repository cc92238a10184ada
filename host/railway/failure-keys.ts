// What failed protection adds to vehicle files and scenario events.
import { z } from 'zod';
import { CIRCUMSTANCE_WORDS, FailureSettings } from '../generated/failed-protection.js';
import { number, refuse } from './fields.js';

const circumstances = z.array(z.enum(Object.values(CIRCUMSTANCE_WORDS) as [string])).max(8);

const rule = z.strictObject({
  when: circumstances.min(1).describe('All of these hold'),
  unless: circumstances.default([]).describe('None of these holds'),
  kmh: number(0, 400).optional().describe('0 forbids departure; left out: no limit'),
  to_station: z.boolean().default(false).describe('Only as far as the first suitable station'),
}).superRefine(({ when, unless }, context) => {
  const both = unless.find((word) => when.includes(word));
  if (both) refuse(context, ['unless'], `${both} is also under when, so the rule could never hold`);
});
export type Rule = z.infer<typeof rule>;

export const failureSettings = z.strictObject({
  rules: z.array(rule).max(FailureSettings.COUNTS.rules).optional()
    .describe("The first that fits holds; left out: the table of the system's railway"),
  warning_tolerance_kmh: number(0, 10).default(3).describe('Above a limit that the unit enforces'),
  emergency_tolerance_kmh: number(0, 10).default(5).describe('Above a limit that the unit enforces'),
}).superRefine((given, context) => {
  if (given.emergency_tolerance_kmh < given.warning_tolerance_kmh) {
    refuse(context, ['emergency_tolerance_kmh'], `is less than the warning's (${given.warning_tolerance_kmh})`);
  }
});

export const failureActions = {
  failed: z.array(z.enum(['protection', 'rsc', 'vigilance'])).max(3).optional()
    .describe('The functions that are switched out as failed from now on'),
  second_person: z.boolean().optional().describe('A second qualified person is in the cab'),
  depot_run: z.boolean().optional().describe('The train runs directly to its depot'),
  station: z.enum(['origin', 'suitable', 'none']).optional()
    .describe('The train is in an origin or turning station, in one where a failed train can stay, or in neither'),
};
