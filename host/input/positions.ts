// Positions as the railway writes them. Every key that takes a position in metres, such as `at_m`, also takes `41+260`,
// and has a twin such as `at_km`. The schemas know only the metres: the twins follow from them here.
import { z } from 'zod';
import { roundTo } from '../base/units.js';
import { MAX_LINE_M } from '../railway/fields.js';
import { MAX_KM, positionsAt, type Stretch } from '../railway/kilometres.js';
import { readNumber, type Doubt } from './scalars.js';
import { alternatives, type Schema } from './shapes.js';
import type { Scalar } from './tree.js';

/** Kilometres plus metres: `41+260`, or `41.2+60` from a hectometre post. */
const CHAINAGE = /^(?:(?:km|pk)\.? ?)?(\d{1,5}(?:[.,]\d)?) ?\+ ?(\d{1,3}(?:[.,]\d{1,6})?)$/i;
const KM_UNIT = /^(km|pk)\.? ?| ?km$/i;

export const isPosition = (schema: Schema): boolean => schema instanceof z.ZodNumber && schema.minValue === -MAX_LINE_M;
export const isKilometre = (schema: Schema): boolean => schema instanceof z.ZodNumber && schema.minValue === -MAX_KM;

function holdsPositions(schema: Schema): boolean {
  return alternatives(schema).some((option) => {
    if (option instanceof z.ZodTuple) return option.def.items.every(holdsPositions);
    return option instanceof z.ZodArray ? holdsPositions(option.element) : isPosition(option);
  });
}

export const inKilometres = (key: string): string => key.replace(/_m$/, '_km');

const twins = new WeakMap<z.ZodObject, Map<string, string>>();

/** Each key in kilometres that a mapping takes, with the key in metres that it stands for. */
export function twinsOf(mapping: z.ZodObject): ReadonlyMap<string, string> {
  const known = twins.get(mapping) ?? new Map(Object.entries<Schema>(mapping.shape)
    .filter(([key, schema]) => key.endsWith('_m') && holdsPositions(schema))
    .map(([key]) => [inKilometres(key), key]));
  twins.set(mapping, known);
  return known;
}

function readChainage({ value }: Scalar): number | undefined {
  const [, km, metres] = (typeof value === 'string' && CHAINAGE.exec(value.trim().replace(/\s/g, ' '))) || [];
  if (km === undefined || metres === undefined) return undefined;
  return roundTo(Number(km.replace(',', '.')) + Number(metres.replace(',', '.')) / 1000, 9);
}

/** Kilometres are usually written with three decimals, so `41,260` and `41.260` have only one reading. */
export function readKilometre(scalar: Scalar): number | Doubt | undefined {
  if (typeof scalar.value !== 'string') return readNumber(scalar);
  const value = scalar.value.trim().replace(KM_UNIT, '');
  return readChainage(scalar) ?? readNumber({ ...scalar, value, decimalMark: value.includes('.') ? '.' : ',' });
}

/** Gives the scalar with metres from the start of the line as its value. */
export function readPosition(
  scalar: Scalar, isInKm: boolean, stretches: readonly Stretch[],
): Scalar | Doubt | undefined {
  const km = isInKm ? readKilometre(scalar) : readChainage(scalar);
  if (typeof km !== 'number') {
    const value = isInKm ? km : readNumber(scalar);
    return typeof value === 'number' ? { ...scalar, value, position: 'm' } : value;
  }
  const [atM, otherM] = positionsAt(stretches, km);
  if (atM === undefined) return { doubt: `km ${km} does not exist: one of the line's km_jumps skips it` };
  if (otherM === undefined) return { ...scalar, value: atM, position: 'km' };
  return { doubt: `km ${km} is counted twice, at ${atM} m and at ${otherM} m; give this position in metres` };
}
