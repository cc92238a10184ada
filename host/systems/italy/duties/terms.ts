// The modes and tolerances that the duties of SCMT and SSC speak of.
import { Mode } from '../../../generated/frames.js';
import type { Tolerances } from '../../../judge/rules.js';
import type { Witness } from '../../../judge/witness.js';
import type { World } from '../../../simulator/world.js';

export const RUNNING_MODES: readonly number[] = [Mode.FS, Mode.SR, Mode.OS, Mode.UN];

export const isOnUnequippedTrack = ({ antennaM, world }: Witness): boolean =>
  world.scenario.line.italy.unequipped.some(({ from_m, to_m }) => from_m <= antennaM && antennaM <= to_m);

/** SSC gives no warning (annex 5.3). */
export function tolerancesOf({ scenario: { system, vehicle: { italy } } }: World, kmh: number): Tolerances {
  const brakeKmh = kmh + italy.emergency_tolerance_kmh;
  return system === 'ssc' ? { brakeKmh } : { brakeKmh, warningKmh: kmh + italy.warning_tolerance_kmh };
}
