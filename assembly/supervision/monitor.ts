// Compares the train's speed and place with the four curves (ZBMS 18.5.4 to 18.5.6).
import { Reason } from '../generated/events';
import { Curve } from '../generated/supervision';
import { odometer } from '../odometry/odometer';
import { position } from '../odometry/position';
import { DIAMETER_DIVISOR } from '../odometry/travel';
import { clearRun } from './clear-run';
import { failedProtection, failureLimit } from './failed-protection';
import { FAR_MM, UNLIMITED_MM_S, travelMm } from './kinematics';
import { profile, trackCeiling } from './profile';
import { Restriction, Source } from './restrictions';
import { SpeedLimit } from './speed-limit';
import { targetCurve } from './target-curve';
import { BrakeKind, train } from './train';

/** In place of a curve, when the train is at or below all of them. */
export const NO_CURVE = -1;

/** The limit in force. A system sets it each cycle to what train and mode allow; `check` adds the track's. */
export const ceiling = changetype<SpeedLimit>(memory.data(offsetof<SpeedLimit>()));

const LOCATIONS = memory.data(4 * sizeof<i64>(), 8);

export function reasonFor(target: Restriction): Reason {
  if (target.source == Source.Slope) return Reason.SlopeTooSteep;
  return target.isStop ? Reason.StopTarget : Reason.SpeedTarget;
}

@unmanaged
class Monitor {
  /** How long before the service curve the warning and the permitted curve are met. */
  private warningMs: i32;
  private permittedMs: i32;
  private longestLeadMs: i32;
  /** The highest curve that the last `check` found exceeded, and why. */
  exceeded: i32;
  reason: Reason;

  /** Call after `train.set`. */
  setLeadTimes(warningMs: i32, permittedMs: i32): void {
    this.warningMs = warningMs;
    this.permittedMs = permittedMs;
    this.longestLeadMs = permittedMs +
      max(train.leadMs(BrakeKind.Service, true), train.leadMs(BrakeKind.Service, false));
  }

  /** Where the front meets a curve, after `locate`. */
  locationMm(curve: Curve): i64 {
    return load<i64>(LOCATIONS + <usize>(curve & 3) * 8);
  }

  /**
   * Finds the four locations. `speedMmS` decides which targets count, and `maxSpeedMmS`, with the error of the wheel
   * diameter, is what the brakes must cope with. Locations beyond `frontMm` may come out too early.
   */
  locate(speedMmS: i32, maxSpeedMmS: i32, frontMm: i64): void {
    const reachMm = travelMm(maxSpeedMmS, this.longestLeadMs);
    const horizonMm = frontMm + reachMm;
    const emergency = targetCurve(Curve.Emergency);
    emergency.choose(speedMmS);
    const emergencyMm = emergency.target == null ? FAR_MM : emergency.commandMm(maxSpeedMmS, horizonMm);
    store<i64>(LOCATIONS, emergencyMm, Curve.Emergency * 8);
    let earliestMm = emergency.target == null ? FAR_MM : emergency.earliestMm;
    let aboveMmS = emergency.aboveMmS;
    let upToMmS = emergency.upToMmS;

    let target: Restriction | null = null;
    let serviceMm = FAR_MM;
    for (let curve = Curve.Service; curve >= Curve.Permitted; curve--) {
      const own = targetCurve(curve);
      own.choose(speedMmS);
      aboveMmS = max(aboveMmS, own.aboveMmS);
      upToMmS = min(upToMmS, own.upToMmS);
      if (own.target != target) {
        target = own.target;
        serviceMm = min(serviceMm, own.commandMm(maxSpeedMmS, horizonMm));
        // The service brake must have built up before the emergency curve is reached.
        serviceMm = min(serviceMm, emergencyMm - travelMm(maxSpeedMmS, own.leadMs));
        earliestMm = min(earliestMm, own.earliestMm);
      }
      const aheadMs = curve == Curve.Service ? 0 : curve == Curve.Warning ? this.warningMs : this.permittedMs;
      store<i64>(LOCATIONS + <usize>curve * 8, serviceMm - travelMm(maxSpeedMmS, aheadMs));
    }
    // The extra millimetre covers the rounding up of the two distances that make up the lead.
    clearRun.set(earliestMm - reachMm - 1, aboveMmS, upToMmS, maxSpeedMmS);
  }

  /** `anticipationMmS` is added to the speed, for limits so tight that the next cycle would be too late. */
  check(anticipationMmS: i32 = 0): void {
    profile.refresh();
    ceiling.lowerTo(trackCeiling);
    if (failedProtection.isActive) ceiling.lowerTo(failureLimit);
    const speedMmS = odometer.highSpeedMmS + anticipationMmS;
    const frontMm = position.frontMaxMm;
    this.exceeded = NO_CURVE;
    if (clearRun.holds(speedMmS, odometer.maxSpeedMmS, frontMm) && ceiling.allows(speedMmS)) return;
    this.locate(speedMmS, odometer.maxSpeedMmS, frontMm);
    if (odometer.isStandstill) return;
    for (let curve = Curve.Emergency; curve >= Curve.Permitted; curve--) {
      if (speedMmS > ceiling.of(curve)) this.reason = Reason.CeilingSpeed;
      else if (frontMm >= this.locationMm(curve)) this.reason = reasonFor(targetCurve(curve).target!);
      else continue;
      this.exceeded = curve;
      return;
    }
  }

  /** The speed of a curve at the train's place, by bisection. Too slow for every cycle; it changes only caches. */
  speedAtFrontMmS(curve: Curve): i32 {
    let low = 0;
    let high = ceiling.of(curve);
    if (high >= UNLIMITED_MM_S) return -1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      this.locate(middle, middle + middle / DIAMETER_DIVISOR, position.frontMaxMm);
      if (position.frontMaxMm < this.locationMm(curve)) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}

export const monitor = changetype<Monitor>(memory.data(offsetof<Monitor>()));
