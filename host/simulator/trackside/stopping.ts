// The planner's own estimates of stopping distances, for choosing how far an authority reaches and how fast a train may
// approach a signal. They share nothing with the firmware's curves.
import { kmhToMs } from '../../base/units.js';
import type { Consist } from '../../railway/consist.js';
import { firstIndex, spansWithin, type Route, type Slope } from '../../railway/route.js';
import { decelerationSteps, rotatingMassPercent, type Brake, type Brakes } from '../../railway/vehicle.js';
import { TRUE_OVER_MEASURED } from './wheel-error.js';

const LEAST_DECELERATION_MS2 = 0.02;
const TOP_RACK_KMH = 40;

export function weakestMs2(brake: Brake, upToKmh: number): number {
  let weakest = Infinity;
  for (const { from_kmh, ms2 } of decelerationSteps(brake)) if (from_kmh <= upToKmh) weakest = Math.min(weakest, ms2);
  return weakest;
}

export const brakesOn = (slope: Slope, consist: Consist): Brakes =>
  (slope.isRack ? consist.rackBrakes : consist.adhesionBrakes);

export function descentMs2({ permille }: Slope, { vehicle }: Consist): number {
  return (Math.max(0, -permille) * 9.81) / 1000 / (1 + rotatingMassPercent(vehicle).downhill / 100);
}

/**
 * Where a train stops, or is down to a lower speed, at the latest if the emergency brake is commanded at `fromM`,
 * over track up to `toM`. While the brake builds up, the train may be up to `laggingM` further back.
 */
export function emergencyStopM(
  route: Route, consist: Consist, fromM: number, toM: number, kmh: number, downToKmh = 0, laggingM = 0,
): number {
  const { traction, cycle_ms: cycleMs } = consist.vehicle;
  const slopesFrom = (frontM: number): Slope[] =>
    spansWithin(route.slopes, frontM - consist.lengthM, Math.max(toM, fromM + 1));
  const slopes = slopesFrom(fromM - laggingM);
  const latencyS = (3 * cycleMs) / 1000;
  let delayS = traction.cut_off_s;
  let steepestMs2 = -Infinity;
  for (const slope of slopes) {
    delayS = Math.max(delayS, brakesOn(slope, consist).emergency.build_up_s);
    steepestMs2 = Math.max(steepestMs2, descentMs2(slope, consist));
  }
  const leadS = latencyS + delayS;
  const startMs = kmhToMs(kmh) * TRUE_OVER_MEASURED + traction.acceleration_ms2 * (latencyS + traction.cut_off_s);
  const peakMs = startMs + leadS * steepestMs2;
  let decelerationMs2 = Infinity;
  for (const slope of laggingM === 0 ? slopes : slopesFrom(fromM)) {
    const brakeMs2 = weakestMs2(brakesOn(slope, consist).emergency, peakMs * 3.6);
    decelerationMs2 = Math.min(decelerationMs2, brakeMs2 - descentMs2(slope, consist));
  }
  if (decelerationMs2 <= 0) return Infinity;
  return fromM + ((startMs + peakMs) / 2) * leadS + (peakMs ** 2 - kmhToMs(downToKmh) ** 2) / (2 * decelerationMs2);
}

/** The highest speed, in steps of 0.5 km/h down from `topKmh`, that passes a test which all lower ones pass too. */
export function highestKmh(topKmh: number, passes: (kmh: number) => boolean): number {
  if (passes(topKmh)) return topKmh;
  const speedsKmh = [topKmh];
  for (let kmh = topKmh; kmh > 0;) speedsKmh.push((kmh -= 0.5));
  return speedsKmh[firstIndex(speedsKmh, (kmh) => kmh <= 0 || passes(kmh))] as number;
}

/** The highest speed, in steps of 0.5 km/h, from which a brake at `toleranceKmh` above it stops the train in time. */
export function highestSafeKmh(
  route: Route, consist: Consist, brakeAtM: number, dangerPointM: number, toleranceKmh: number, topKmh: number,
): number {
  return highestKmh(topKmh, (kmh) =>
    emergencyStopM(route, consist, brakeAtM, dangerPointM, kmh + toleranceKmh) <= dangerPointM);
}

/** How far beyond `fromM` an authority must reach so that a train at `kmh` meets none of its curves before there. */
export function reachM(
  route: Route, consist: Consist, fromM: number, kmh: number, leadS: number, mostM: number,
): number {
  const { adhesionBrakes: { emergency, service }, lengthM } = consist;
  const buildUpS = emergency.build_up_s + service.build_up_s;
  const nearby = spansWithin(route.slopes, fromM - lengthM, fromM + 2000);
  const peakMs = (startKmh: number, forS: number, slopes: Slope[]): number => kmhToMs(startKmh) * 1.08 +
    forS * slopes.reduce((most, slope) => Math.max(most, descentMs2(slope, consist)), 0) + 1;
  const adhesion = nearby.filter(({ isRack }) => !isRack);
  // Near either end of a rack, a unit allows for the rack's descent during the adhesion brake's build-up.
  const mixedS = adhesion.length > 0 ? Math.max(emergency.build_up_s, service.build_up_s) : 0;
  const speedMs = Math.max(peakMs(kmh, buildUpS, adhesion), peakMs(Math.min(kmh, TOP_RACK_KMH), mixedS, nearby));
  let energy = speedMs ** 2 / 2;
  let atM = fromM + speedMs * (buildUpS + leadS) + 100;
  for (let index = firstIndex(route.slopes, ({ toM }) => toM > atM); energy > 0 && atM < fromM + mostM; index++) {
    const endM = (route.slopes[index] as Slope).toM;
    const decelerationMs2 = spansWithin(route.slopes, atM - lengthM, endM).reduce((least, slope) => {
      const brakes = brakesOn(slope, consist);
      const brakeMs2 = Math.min(weakestMs2(brakes.emergency, kmh * 1.2), weakestMs2(brakes.service, kmh * 1.2));
      return Math.min(least, Math.max(LEAST_DECELERATION_MS2, 0.85 * (brakeMs2 - descentMs2(slope, consist))));
    }, Infinity);
    const stepM = Math.min(endM - atM, energy / decelerationMs2 + 1);
    energy -= stepM * decelerationMs2;
    atM += stepM;
  }
  return Math.min(mostM, Math.ceil(atM - fromM));
}
