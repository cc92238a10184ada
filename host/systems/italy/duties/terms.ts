// The modes, tolerances and lamps that the duties of SCMT and SSC speak of.
import { Lamp, Mode } from '../../../generated/frames.js';
import type { Tolerances } from '../../../judge/rules.js';
import type { World } from '../../../simulator/world.js';
import { CODE_NAMES, type CodeName } from '../model/keys.js';

export const RUNNING_MODES: readonly number[] = [Mode.FS, Mode.SR, Mode.OS, Mode.UN];

/** SSC gives no warning (annex 5.3). */
export function tolerancesOf({ scenario: { system, vehicle: { italy } } }: World, kmh: number): Tolerances {
  const brakeKmh = kmh + italy.emergency_tolerance_kmh;
  return system === 'ssc' ? { brakeKmh } : { brakeKmh, warningKmh: kmh + italy.warning_tolerance_kmh };
}

const BASE_CODES = [
  [Lamp.CodeAbsent, 'none'], [Lamp.Code75, '75'], [Lamp.Code120, '120'], [Lamp.Code180, '180'], [Lamp.Code270, '270'],
] as const;
export const CODE_LAMPS = BASE_CODES.reduce((lamps, [lamp]) => lamps | lamp, Lamp.CodeStar | Lamp.CodeDoubleStar);

/** The `RscCode` that the lamps show; none while RSC is off. */
export function codeOfLamps(lamps: number): number | undefined {
  const base = BASE_CODES.find(([lamp]) => lamps & lamp)?.[1];
  const stars = lamps & Lamp.CodeStar ? '*' : lamps & Lamp.CodeDoubleStar ? '**' : '';
  return base && CODE_NAMES.indexOf(`${base}${stars}` as CodeName);
}
