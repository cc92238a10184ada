// The railway's own kilometres. They are only typed and shown: the model counts metres from the start of the line.
import { z } from 'zod';
import { roundTo } from '../base/units.js';
import { number, refuse } from './fields.js';

export const MAX_KM = 20_000;
export const MOST_JUMPS = 200;
const kilometre = number(-MAX_KM, MAX_KM);

export const kilometreKeys = {
  start_km: kilometre.optional().describe("The railway's kilometre at the start of the line; results then show both"),
  km_jumps: z.array(z.strictObject({
    before_km: kilometre.describe('The count reaches this,'),
    after_km: kilometre.describe('and goes on from this at the same place'),
  })).max(MOST_JUMPS).optional().describe('Places where kilometres are missing or counted twice, going up the line'),
};
export type Kilometres = z.infer<z.ZodObject<typeof kilometreKeys>>;

export function checkJumps(
  { start_km: startKm = 0, km_jumps: jumps = [] }: Kilometres, context: z.RefinementCtx,
): void {
  jumps.forEach(({ before_km: beforeKm }, index) => {
    const fromKm = jumps[index - 1]?.after_km ?? startKm;
    if (beforeKm <= fromKm) {
      refuse(context, ['km_jumps', index, 'before_km'], `must be greater than ${fromKm}, from which the count comes`);
    }
  });
}

export const hasKilometres = (line: Kilometres): boolean => line.start_km !== undefined || line.km_jumps !== undefined;

/** Track without a jump. On it, a position plus `offsetM` is the kilometre in metres. */
export interface Stretch { fromM: number; toM: number; offsetM: number }

/** The first and the last reach beyond the ends of the line. */
export function stretchesOf({ start_km: startKm = 0, km_jumps: jumps = [] }: Kilometres): Stretch[] {
  let last: Stretch = { fromM: -Infinity, toM: Infinity, offsetM: 1000 * startKm };
  const stretches = [last];
  for (const jump of jumps) {
    last.toM = roundTo(1000 * jump.before_km - last.offsetM, 6);
    last = { fromM: last.toM, toM: Infinity, offsetM: 1000 * jump.after_km - last.toM };
    stretches.push(last);
  }
  return stretches;
}

/** None for a kilometre that a jump skips, and two for one that is counted twice. */
export function positionsAt(stretches: readonly Stretch[], km: number): number[] {
  return stretches.flatMap(({ fromM, toM, offsetM }) => {
    const atM = roundTo(1000 * km - offsetM, 6);
    return fromM <= atM && atM <= toM ? [atM] : [];
  }).filter((atM, index, all) => atM !== all[index - 1]);
}

/** At a jump, the kilometre after it. Undefined on a line that is not tied to kilometres. */
export function kilometreAt(line: Kilometres, atM: number): number | undefined {
  if (!hasKilometres(line)) return undefined;
  const offsetM = stretchesOf(line).find(({ toM }) => atM < toM)?.offsetM ?? 0;
  return roundTo((atM + offsetM) / 1000, 6);
}

/** For a sentence: `1820.0 m`, or `1820.0 m (km 43.080)`. */
export function positionText(atM: number, km: number | undefined): string {
  return `${Math.abs(atM) < 0.05 ? '0.0' : atM.toFixed(1)} m${km === undefined ? '' : ` (km ${km.toFixed(3)})`}`;
}

const RESULT_POSITIONS = /^(position|(\w+_)?at|danger_point)_m$/;

/** A result with `at_km` beside `at_m`, and so on. It stays as it is on a line that is not tied to kilometres. */
export function withKilometres<T extends object>(line: Kilometres, result: T): T {
  if (!hasKilometres(line)) return result;
  return Object.fromEntries(Object.entries(result).flatMap(([key, value]: [string, unknown]) => {
    if (!RESULT_POSITIONS.test(key)) return [[key, value]];
    return [[key, value], [key.replace(/m$/, 'km'), typeof value === 'number' ? kilometreAt(line, value) : value]];
  })) as T;
}
