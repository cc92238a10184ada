// Packet 52: stretches on which the train must be able to stop within a distance (SUBSET-026 3.11.11). In such a zone
// `distanceMm` is that distance, `value` the gradient in ppm, and `isFlagged` is set for the service brake.
import { Brake } from '../../../generated/configuration';
import { vehicle } from '../../../io/configuration';
import { position } from '../../../odometry/position';
import { FAR_MM, brakingMm, energyOf, travelMm } from '../../../supervision/kinematics';
import { slopeUmS2 } from '../../../supervision/stretches';
import { LEAST_DECELERATION_UM_S2 } from '../../../supervision/train';
import { safeBrakes } from '../curves/brake-model';
import { withMargins } from '../curves/margins';
import {
  HIGHEST_SPEED_CODE, bits, entriesLeft, incoming, origin, readDistanceMm, readScale, speedOfCode,
} from '../language/incoming';
import { Zone, ZoneKind, zones } from '../train/zones';

/** From a balise to the brake command (SUBSET-041 5.2.1.1). */
const PROCESSING_MS = 1000;
const KMH_2 = 556;
const KMH_30 = 8333;

export function readBrakingDistances(): void {
  readScale();
  if (bits.readFlag()) {
    const fromMm = origin.maxMm + readDistanceMm();
    if (incoming.isApplying) zones.removeFrom(ZoneKind.BrakingDistance, fromMm);
    return;
  }
  let startMm: i64 = 0;
  for (let left = -1; left != 0; left = entriesLeft(left)) {
    const distanceMm = readDistanceMm();
    const isUphill = bits.readFlag();
    const ppm = bits.read(8) * (isUphill ? 1000 : -1000);
    const isForService = bits.readFlag();
    startMm += readDistanceMm();
    const toMm = origin.maxMm + startMm + readDistanceMm();
    if (!incoming.isApplying) continue;
    if (left < 0) zones.removeFrom(ZoneKind.BrakingDistance, origin.minMm + startMm);
    const zone = zones.add(ZoneKind.BrakingDistance, origin.minMm + startMm, toMm);
    zone.distanceMm = distanceMm;
    zone.value = ppm;
    zone.isFlagged = isForService;
  }
}

/** From the antenna's place until the train stands. Rounded up. */
function stoppingMm(brake: Brake, slope: i32, speedMmS: i32): i64 {
  const leadMs = PROCESSING_MS + max(brake.buildUpMs, vehicle.tractionCutOffMs);
  let distanceMm = <i64>(position.antennaToFrontMm + travelMm(speedMmS, leadMs));
  let energy = energyOf(speedMmS);
  for (let index = brake.stepCount - 1; index >= 0; index--) {
    const step = brake.steps(index);
    if (step.fromMmS >= speedMmS) continue;
    if (step.decelerationUmS2 + slope < LEAST_DECELERATION_UM_S2) return FAR_MM;
    distanceMm += brakingMm(energy - energyOf(step.fromMmS), step.decelerationUmS2 + slope);
    energy = energyOf(step.fromMmS);
  }
  return distanceMm;
}

/** 3.11.11.6 to 9. The measured speed may be short by 2 km/h, and above 30 km/h by 1/47 of the excess more. */
function stopsInTime(zone: Zone, slope: i32, limitMmS: i32): bool {
  const limit = withMargins(limitMmS);
  const speedMmS = zone.isFlagged ? limit.serviceMmS : limit.emergencyMmS;
  const trueMmS = speedMmS + KMH_2 + (max(speedMmS - KMH_30, 0) + 46) / 47;
  const emergencyMm = stoppingMm(safeBrakes.emergency, slope, trueMmS);
  if (!zone.isFlagged) return emergencyMm <= zone.distanceMm;
  const serviceLeadMm = travelMm(speedMmS, safeBrakes.service.buildUpMs);
  return max(emergencyMm + serviceLeadMm, stoppingMm(safeBrakes.service, slope, speedMmS)) <= zone.distanceMm;
}

/** The highest multiple of 5 km/h, by bisection. */
export function speedForDistanceMmS(zone: Zone): i32 {
  const slope = slopeUmS2(zone.value);
  let code = 0;
  for (let step = 64; step > 0; step >>= 1) {
    if (code + step <= HIGHEST_SPEED_CODE && stopsInTime(zone, slope, speedOfCode(code + step))) code += step;
  }
  return speedOfCode(code);
}
