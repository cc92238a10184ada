// The firmware's curves to a stop, as distances before it at every 5 km/h.
import { Curve } from '../generated/supervision.js';
import type { Consist } from '../model/consist.js';
import type { Route } from '../model/route.js';
import { roundUp } from '../units.js';
import { aimCurves, type CurveSystem } from './module.js';
import { weakSlopeNotes } from './weak-slopes.js';

const STEP_KMH = 5;

/** Null where there is no such distance. The names are those of `zbms curves --json`. */
export type CurveRow = {
  speed_kmh: number;
  braking_m: number | null;
  emergency_m: number | null;
  service_m: number | null;
  warning_m: number | null;
  permitted_m: number | null;
};

export interface CurveTable {
  rows: CurveRow[];
  /** Why a distance is null, or longer than one would expect. */
  notes: string[];
}

export const rowSpeedsKmh = ({ maxSpeedKmh }: Consist): number[] =>
  Array.from({ length: Math.floor(maxSpeedKmh / STEP_KMH) }, (_, index) => (index + 1) * STEP_KMH);

function explanation(column: string, kmh: number, isOutOfReach: boolean): string {
  const brake = column === 'braking_m' || column === 'emergency_m' ? 'emergency' : 'service';
  return `From ${kmh} km/h, ${column} and the columns after it have no value: ${isOutOfReach
    ? 'the curve would span more gradients or rack sections than can be followed exactly'
    : `the ${brake} brake cannot stop the train on the descent before the target`}.`;
}

/** `targetM` is a position on the line. */
export function curveTable(consist: Consist, route: Route, targetM: number, system?: CurveSystem): CurveTable {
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
    };
  });
  return { rows, notes: [...notes.values(), ...weakSlopeNotes(consist, route, route.sign * targetM, rows)] };
}
