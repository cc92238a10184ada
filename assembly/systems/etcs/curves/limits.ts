// Where the supervision limits of a target lie at one speed (SUBSET-026 3.13.9.3).
import { Curve } from '../../../generated/supervision';
import { vehicle } from '../../../io/configuration';
import { zero } from '../../../io/memory';
import { BRAKING_CURVE_BYTES, BrakingCurve, brakingStartMm } from '../../../supervision/braking-curve';
import { FAR_MM, gainMmS, travelMm } from '../../../supervision/kinematics';
import { Restriction } from '../../../supervision/restrictions';
import { stretchIndexAt, stretches } from '../../../supervision/stretches';
import { TargetCurve } from '../../../supervision/target-curve';
import { BrakeKind, train } from '../../../supervision/train';
import { brakeTimes } from './brake-model';

const WARNING_MS = 2000;
const DRIVER_MS = 4000;
const HIGHEST_LATE_ACCELERATION_UM_S2 = 400_000;

/** The SBD to an end of authority. */
const serviceCurve = changetype<BrakingCurve>(memory.data(BRAKING_CURVE_BYTES, 8));

/** The steepest descent that the front meets in a range, as an acceleration. */
export function descentUmS2(fromMm: i64, toMm: i64): i32 {
  let steepestUmS2 = 0;
  for (let index = stretchIndexAt(max(fromMm, toMm)); index >= 0; index--) {
    const stretch = stretches.at(index);
    steepestUmS2 = max(steepestUmS2, -stretch.slopeUmS2);
    if (stretch.fromMm <= fromMm) break;
  }
  return steepestUmS2;
}

/** The inputs of the formulas beside speed and target. All zero is a train at a steady speed that is known exactly. */
@unmanaged
class Limits {
  /** Descents from here on speed the train up while its brake builds up; `FAR_MM` for none. */
  private rollsFromMm: i64;
  /** How far the estimated front, which the SBD is compared with, is behind the safe one. */
  private estimateBehindMm: i64;
  private serviceCurveTarget: Restriction | null;
  /** V_delta0 */
  private doubtMmS: i32;
  private latencyMs: i32;
  private tractionUmS2: i32;
  private accelerationUmS2: i32;
  /** V_bec and D_bec of the last `compensate`. */
  builtUpMmS: i32;
  buildUpMm: i32;

  assumeSteadyTrain(): void {
    zero<Limits>(this);
    this.rollsFromMm = FAR_MM;
  }

  /** The standard takes the measured acceleration; this unit never takes less than traction and gravity can give. */
  assumeRunningTrain(frontMinMm: i64, estimateBehindMm: i64, doubtMmS: i32, accelerationMmS2: i32): void {
    this.rollsFromMm = frontMinMm;
    this.estimateBehindMm = estimateBehindMm;
    this.doubtMmS = doubtMmS;
    this.latencyMs = train.latencyMs;
    this.tractionUmS2 = vehicle.tractionUmS2;
    this.accelerationUmS2 = min(max(accelerationMmS2, 0), HIGHEST_LATE_ACCELERATION_UM_S2 / 1000) * 1000;
  }

  /** Call whenever restrictions, stretches or the train have changed. */
  invalidate(): void {
    this.serviceCurveTarget = null;
  }

  /** 3.13.9.3.2. Everything rounds up. */
  compensate(speedMmS: i32, targetMmS: i32, isToStop: bool, gravityUmS2: i32): void {
    const tractionMs = vehicle.tractionCutOffMs + this.latencyMs;
    const remainingMs = max(brakeTimes.buildUpMs(BrakeKind.Emergency, isToStop) - vehicle.tractionCutOffMs, 0);
    const startMmS = speedMmS + this.doubtMmS;
    const earlyGainMmS = gainMmS(this.tractionUmS2 + gravityUmS2, tractionMs);
    const lateGainMmS = gainMmS(max(this.accelerationUmS2, gravityUmS2), remainingMs);
    const cutOffMmS = max(startMmS + earlyGainMmS, targetMmS);
    this.builtUpMmS = cutOffMmS + lateGainMmS;
    this.buildUpMm = travelMm(max(startMmS + ((earlyGainMmS + 1) >> 1), targetMmS), tractionMs) +
      travelMm(cutOffMmS + ((lateGainMmS + 1) >> 1), remainingMs);
  }

  private emergencyMm(braking: BrakingCurve, target: Restriction, speedMmS: i32): i64 {
    const gravityUmS2 = this.rollsFromMm == FAR_MM ? 0 : descentUmS2(this.rollsFromMm, braking.locationMm(speedMmS));
    this.compensate(speedMmS, target.isStop ? 0 : target.permittedMmS, target.isStop, gravityUmS2);
    return braking.locationMm(this.builtUpMmS) - this.buildUpMm;
  }

  /** SBI1, as a location of the safe front. */
  private stopServiceMm(stop: Restriction, speedMmS: i32): i64 {
    if (this.serviceCurveTarget != stop) serviceCurve.build(BrakeKind.Service, stop.fromMm, 0);
    this.serviceCurveTarget = stop;
    const leadMm = travelMm(speedMmS, brakeTimes.serviceLeadMs(true) + this.latencyMs);
    return serviceCurve.locationMm(speedMmS) - leadMm + this.estimateBehindMm;
  }

  /** P for a stop without an overlap that need not be the governing target, as a location of the safe front. */
  permittedForStopMm(stopMm: i64, speedMmS: i32): i64 {
    const gravityUmS2 = descentUmS2(this.rollsFromMm, brakingStartMm(BrakeKind.Emergency, stopMm, 0, speedMmS));
    this.compensate(speedMmS, 0, true, gravityUmS2);
    const emergencyMm = brakingStartMm(BrakeKind.Emergency, stopMm, 0, this.builtUpMmS) - this.buildUpMm;
    const serviceMm = brakingStartMm(BrakeKind.Service, stopMm, 0, speedMmS) - travelMm(speedMmS, this.latencyMs);
    const leadMs = brakeTimes.serviceLeadMs(true) + DRIVER_MS;
    return min(emergencyMm, serviceMm + this.estimateBehindMm) - travelMm(speedMmS, leadMs);
  }

  /**
   * EBI, SBI, W or P as a location of the safe front. `ahead` has chosen its target, and `stop` is the nearest place
   * to stop at, if the train is above its release speed.
   */
  locationMm(curve: Curve, ahead: TargetCurve, stop: Restriction | null, speedMmS: i32): i64 {
    const target = ahead.target;
    if (target == null) return FAR_MM;
    ahead.build();
    const emergencyMm = this.emergencyMm(ahead.braking, target, speedMmS);
    if (curve == Curve.Emergency) return emergencyMm;
    let serviceMm = emergencyMm - travelMm(speedMmS, brakeTimes.serviceLeadMs(target.isStop));
    if (stop != null) serviceMm = min(serviceMm, this.stopServiceMm(stop, speedMmS));
    if (curve == Curve.Service) return serviceMm;
    return serviceMm - travelMm(speedMmS, curve == Curve.Warning ? WARNING_MS : DRIVER_MS);
  }
}

export const limits = changetype<Limits>(memory.data(offsetof<Limits>(), 8));

/** From the indication limit to the permitted one (3.13.9.3.6). Rounded up. */
export function indicationLimitMs(): i32 {
  return max((brakeTimes.buildUpMs(BrakeKind.Service, true) * 4 + 4) / 5, 5000);
}

/** The display tells the driver earlier by the time that he takes to react. */
export function indicationMs(): i32 {
  return indicationLimitMs() + DRIVER_MS;
}
