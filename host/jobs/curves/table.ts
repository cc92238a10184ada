// The firmware's curves to a stop, as distances before it at every 5 km/h.
import { roundUp } from '../../base/units.js';
import { Curve } from '../../generated/supervision.js';
import type { Consist } from '../../railway/consist.js';
import type { Route } from '../../railway/route.js';
import type { CurveSystem } from '../../systems/shared/curves.js';
import { aimCurves } from './module.js';
import type { CurveRow } from './row.js';
import { weakSlopeNotes } from './weak-slopes.js';

const STEP_KMH = 5;

export interface CurveTable {
  rows: CurveRow[];
  /** Why a distance is null, or longer than one would expect. */
  notes: string[];
}

const rowSpeedsKmh = ({ maxSpeedKmh }: Consist): number[] =>
  Array.from({ length: Math.floor(maxSpeedKmh / STEP_KMH) }, (_, index) => (index + 1) * STEP_KMH);

function explanation(column: string, kmh: number, isOutOfReach: boolean): string {
  const brake = column === 'braking_m' || column === 'emergency_m' ? 'emergency' : 'service';
  return `From ${kmh} km/h, ${column} and the columns after it have no value: ${isOutOfReach
    ? 'the curve would span more gradients or rack sections than can be followed exactly'
    : `the ${brake} brake cannot stop the train on the descent before the target`}.`;
}

/** `targetM` is a position on the line. */
export function curveTable(consist: Consist, route: Route, targetM: number, system: CurveSystem): CurveTable {
  const { firmware, reachM } = aimCurves(consist, route, route.sign * targetM, system);
  const notes = new Map<string, string>();
  const rows = rowSpeedsKmh(consist).map((kmh): CurveRow => {
    // Rounded up: a higher speed needs more room.
    const speedMmS = roundUp(kmh / 0.0036);
    let hasGap = false;
    const metres = (column: string, distanceMm: number): number | null => {
      if (!hasGap && distanceMm >= 0 && distanceMm <= reachM * 1000) return distanceMm / 1000;
      if (!hasGap && !notes.has(column)) notes.set(column, explanation(column, kmh, distanceMm >= 0));
      hasGap = true;
      return null;
    };
    return {
      speed_kmh: kmh,
      braking_m: metres('braking_m', firmware.brakingMm(speedMmS)),
      emergency_m: metres('emergency_m', firmware.curveMm(Curve.Emergency, speedMmS)),
      service_m: metres('service_m', firmware.curveMm(Curve.Service, speedMmS)),
      warning_m: metres('warning_m', firmware.curveMm(Curve.Warning, speedMmS)),
      permitted_m: metres('permitted_m', firmware.curveMm(Curve.Permitted, speedMmS)),
      ...(firmware.indicationMm && { indication_m: metres('indication_m', firmware.indicationMm(speedMmS)) }),
    };
  });
  return { rows, notes: [...notes.values(), ...weakSlopeNotes(consist, route, route.sign * targetM, rows)] };
}
