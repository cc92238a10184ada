// The faults that a scenario can inject, and the keys that describe them.
import { z } from 'zod';
import { integer, number } from './fields.js';

/** Each fault with the keys that it takes; those marked `!` are required. */
export const FAULT_KEYS = {
  'service-brake-fails': [],
  'emergency-brake-weak': ['percent!'],
  'wheel-diameter-error': ['percent!', 'sensor'],
  'slip': ['percent!', 'for_s!', 'sensor', 'rise_s', 'recovery_s'],
  'slide': ['percent!', 'for_s!', 'sensor', 'rise_s', 'recovery_s'],
  'wet-rail': ['percent!', 'for_s', 'sensor', 'rise_s', 'recovery_s'],
  'sensor-dead': ['sensor'],
  'next-balise-group-missing': [],
  'next-balise-missing': ['balise'],
  'next-balise-group-displaced': ['by_m!'],
  'next-balises-swapped': [],
  'next-balise-groups-swapped': [],
  'next-balise-group-foreign': [],
  'bit-errors': ['bits!', 'for_s'],
  'bit-slips': ['bits!', 'for_s'],
  'loop-drop-out': ['for_s'],
  'loop-wrong-identity': ['for_s'],
  'cycle-jitter': ['percent!'],
  'late-cycle': [],
  'corrupt-frame': [],
  'lost-frame': [],
  'power-loss': ['for_s'],
  'both-cab-contacts': [],
} as const satisfies Record<string, readonly string[]>;

export type FaultName = keyof typeof FAULT_KEYS;

export const faultKeys = {
  fault: z.enum(Object.keys(FAULT_KEYS) as [FaultName, ...FaultName[]]).optional()
    .describe('Injects this fault; the keys below say how much of it'),
  percent: number(-100, 100).optional()
    .describe('Wheels this much larger than the unit believes; the size of a slip, slide or jitter; brake force lost'),
  for_s: number(0, 1e7).optional().describe('How long the fault lasts; left out: for good, or 2 s for a power loss'),
  sensor: integer(1, 2).optional().describe('Left out: both, or the first for a dead one'),
  rise_s: number(0.01, 600).optional()
    .describe('Time in which a slip or slide builds up; left out: at once, or 0.3 to 1.5 s at random on a wet rail'),
  recovery_s: number(0.01, 600).optional()
    .describe('Time in which the wheel recovers; left out: at once, or 0.4 s on a wet rail'),
  balise: integer(1, 8).optional().describe('Which balise of the group; left out: the first'),
  by_m: number(-1000, 1000).optional().describe('How far the group lies from its planned place'),
  bits: integer(1, 2000).optional().describe('In each passage'),
};
