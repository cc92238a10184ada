// The building blocks of the input files' schemas.
import { z } from 'zod';

export const MAX_LINE_M = 2_000_000;
export const MAX_ROWS = 100_000;

export const number = (min: number, max: number): z.ZodNumber => z.number().min(min).max(max);
export const integer = (min: number, max: number): z.ZodNumber => number(min, max).int();
export const list = <T extends z.ZodType>(item: T): z.ZodArray<T> => z.array(item).max(MAX_ROWS);

export const text = z.string().min(1).max(500);
export const positionM = number(-MAX_LINE_M, MAX_LINE_M).describe('Metres from the start of the line');
export const speedKmh = number(0, 600);

export const formatVersion = z.literal(1).default(1).describe('Version of the file format');

const FOR_TRAINS = 'Of the trains that it is for; `up` is towards higher positions';
export const direction = z.enum(['up', 'down']).describe(FOR_TRAINS);
export type Direction = z.infer<typeof direction>;
export const signOf = (running: Direction): 1 | -1 => (running === 'up' ? 1 : -1);
export const directions = z.enum(['up', 'down', 'both']).describe(FOR_TRAINS);

export const voltage = z.enum([
  'none', 'ac-25kv', 'ac-15kv', 'dc-3kv', 'dc-1500v', 'dc-750v', 'ac-11kv', 'dc-1200v', 'dc-1000v',
]);

/** For `superRefine`: reports a problem at a key below the value that is being checked. */
export function refuse(context: z.RefinementCtx, path: (string | number)[], message: string): void {
  context.addIssue({ code: 'custom', path, message });
}

/** For `superRefine` on a list whose rows must rise strictly in `key`. */
export function rising<Key extends string>(key: Key) {
  return (rows: Record<Key, number>[], context: z.RefinementCtx): void => {
    const index = rows.findIndex((row, at) => row[key] <= (rows[at - 1]?.[key] ?? -Infinity));
    if (index > 0) refuse(context, [index, key], `must be greater than ${rows[index - 1]?.[key]} in the row before`);
  };
}

/** For `superRefine` on something with `from_m` and `to_m`. */
export function hasLength(span: { from_m: number; to_m: number }, context: z.RefinementCtx): void {
  if (span.to_m <= span.from_m) refuse(context, ['to_m'], `must be greater than from_m (${span.from_m})`);
}
