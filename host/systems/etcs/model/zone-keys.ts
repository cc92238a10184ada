// The keys of a line file for what holds at single places or over stretches, and the kinds of value that they share
// with the other keys of ETCS.
import { z } from 'zod';
import { AXLE_LOAD_CATEGORY_WORDS, TRACK_CONDITION_WORDS, VOLTAGE_WORDS } from '../../../generated/etcs.js';
import { direction, hasLength, integer, list, number, positionM } from '../../../railway/fields.js';

export const oneOf = (words: Readonly<Record<number, string>>, except = ''): z.ZodEnum<Record<string, string>> =>
  z.enum(Object.values(words).filter((word) => word !== except) as [string]);

export const LOADING_GAUGES = ['G1', 'GA', 'GB', 'GC'] as const;
export const loadingGauge = z.enum(LOADING_GAUGES);
export const voltage = oneOf(VOLTAGE_WORDS, 'unknown');
export const codedKmh = number(5, 600).describe('Sent in steps of 5 km/h, rounded down');
export const distanceM = integer(0, 32_766);
export const span = { from_m: positionM, to_m: positionM };
export const oneWay = direction.default('up');

export const zoneKeys = {
  unprotected_crossings: list(z.strictObject({
    ...span,
    kmh: codedKmh,
    stop_within_m: integer(1, 5000).optional().describe('The train must first stop this near it; left out: no stop'),
  }).superRefine(hasLength)).optional().describe('Level crossings that are not protected; needs system version 2'),
  route_suitability: list(z.strictObject({
    at_m: positionM,
    axle_load_category: oneOf(AXLE_LOAD_CATEGORY_WORDS).optional().describe('The highest that may go on'),
    loading_gauges: z.array(loadingGauge).min(1).optional().describe('Those that may go on'),
    voltage: voltage.optional().describe('The supply that a vehicle must be able to run under'),
    direction: oneWay,
  })).optional().describe('Places that only a suitable train may pass'),
  braking_distances: list(z.strictObject({
    ...span,
    distance_m: distanceM.describe('The train must be able to stop within it'),
    brake: z.enum(['emergency', 'service']).default('emergency').describe('With this brake'),
  }).superRefine(hasLength)).optional().describe('The unit works out a speed limit for each; needs system version 2'),
  slippery_sections: list(z.strictObject(span).superRefine(hasLength)).optional()
    .describe('Where the curves count on reduced adhesion. The simulated rails stay as they are'),
  track_conditions: list(z.strictObject({
    ...span,
    condition: z.enum(Object.values(TRACK_CONDITION_WORDS).filter((word) => !word.endsWith('-change')) as [string])
      .describe('What holds there'),
  }).superRefine(hasLength)).optional().describe('Shown to the driver and sent to the vehicle control'),
  traction_changes: list(z.strictObject({
    at_m: positionM,
    voltage: voltage.describe('The supply beyond it'),
    direction: oneWay,
  })).optional().describe('Changes of the traction system'),
};
