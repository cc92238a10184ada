// Explains a jump in a curve: the firmware does not count on a slope where the brake cannot hold the train.
import type { Consist } from '../../railway/consist.js';
import { spansWithin, type Route, type Slope } from '../../railway/route.js';
import { decelerationSteps, rotatingMassPercent } from '../../railway/vehicle.js';
import type { CurveRow } from './row.js';

const GRAVITY_MS2 = 9.81;
/** `LEAST_DECELERATION_UM_S2` of the firmware. */
const LEAST_MS2 = 0.01;

/** Of each brake, the nearest such slope that its curve reaches. `targetM` is a distance along the route. */
export function weakSlopeNotes(consist: Consist, route: Route, targetM: number, rows: readonly CurveRow[]): string[] {
  const inertia = 1 + rotatingMassPercent(consist.vehicle).downhill / 100;
  return (['emergency', 'service'] as const).flatMap((kind) => {
    const weakStep = ({ permille, isRack }: Slope): { from_kmh: number } | undefined =>
      decelerationSteps((isRack ? consist.rackBrakes : consist.adhesionBrakes)[kind]).find(
        ({ from_kmh: kmh, ms2 }) =>
          kmh <= consist.maxSpeedKmh && ms2 + (GRAVITY_MS2 * permille) / 1000 / inertia < LEAST_MS2,
      );
    const longestM = Math.max(...rows.map((row) => row[`${kind}_m`] ?? 0));
    const slope = spansWithin(route.slopes, targetM - longestM - consist.lengthM, targetM).findLast(weakStep);
    if (!slope || !Number.isFinite(slope.fromM)) return [];
    const fromKmh = weakStep(slope)?.from_kmh;
    const speeds = fromKmh ? ` from ${fromKmh} km/h` : '';
    const where = `the ${slope.permille} ‰ from ${route.sign * slope.fromM} m`;
    return (
      `The ${kind} brake cannot hold the train${speeds} on ${where}, ` +
      `so ${kind}_m jumps to before that slope for speeds that it cannot stop from after it.`
    );
  });
}
