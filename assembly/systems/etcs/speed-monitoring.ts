// Ceiling, target and release speed monitoring (SUBSET-026 3.13.10), and the speeds that the display shows.
import { EtcsDisplay, Monitoring, Supervision } from '../../generated/etcs';
import { Reason } from '../../generated/events';
import { Curve } from '../../generated/supervision';
import { odometer } from '../../odometry/odometer';
import { position } from '../../odometry/position';
import { UNLIMITED_MM_S, travelMm } from '../../supervision/kinematics';
import { NO_CURVE, ceiling } from '../../supervision/monitor';
import { profile, trackCeiling } from '../../supervision/profile';
import { reactions } from '../../supervision/reactions';
import { Restriction, Source, restrictionRows, restrictions } from '../../supervision/restrictions';
import { TARGET_CURVE_BYTES, TargetCurve, targetCurve } from '../../supervision/target-curve';
import { brakes } from './brakes';
import { indicationMs, limits } from './curves/limits';
import { onboard } from './onboard';
import { national } from './track/national-values';

/** The most restrictive target below the ceiling, whatever the train's speed. */
const shown = changetype<TargetCurve>(memory.data(TARGET_CURVE_BYTES, 8));
/** The display's speeds are found to within this. */
const DISPLAY_STEP_MM_S = 64;

function reasonFor(target: Restriction): Reason {
  if (target.source == Source.Slope) return Reason.SlopeTooSteep;
  return target.isStop ? Reason.StopTarget : Reason.SpeedTarget;
}

export function distanceToShowMm(distanceMm: i64): i32 {
  return <i32>min<i64>(max<i64>(distanceMm, 0), i32.MAX_VALUE);
}

@unmanaged
class SpeedMonitoring {
  private nearestStop: Restriction | null;
  private exceeded: i32;
  private reason: i32;
  private hasTargets: bool;
  /** The emergency brake is on for speed alone, so a national value may release it early. */
  private isEmergencyForSpeed: bool;

  /** Brings the curves up to date with the track data. */
  refresh(): void {
    if (!profile.isOutdated) return;
    profile.refresh();
    limits.invalidate();
    shown.invalidate(Curve.Permitted);
    this.nearestStop = null;
    for (let index = 0; index < restrictionRows.count; index++) {
      const row = restrictionRows.at(index);
      if (!row.isStop || row.fromMm < restrictions.aheadFromMm) continue;
      if (this.nearestStop == null || row.fromMm < this.nearestStop!.fromMm) this.nearestStop = row;
    }
  }

  private locationMm(curve: Curve, ahead: TargetCurve, speedMmS: i32): i64 {
    const stop = this.nearestStop;
    return limits.locationMm(curve, ahead, stop != null && speedMmS > stop.permittedMmS ? stop : null, speedMmS);
  }

  private isBeyond(curve: Curve, speedMmS: i32): bool {
    if (speedMmS > ceiling.of(curve)) {
      this.reason = Reason.CeilingSpeed;
      return true;
    }
    if (!this.hasTargets) return false;
    const ahead = targetCurve(curve);
    ahead.choose(speedMmS);
    if (position.frontMaxMm < this.locationMm(curve, ahead, speedMmS)) return false;
    this.reason = reasonFor(ahead.target!);
    return true;
  }

  /** `ceiling` holds the limit of mode and train. Without `heedsTrack` that is all. */
  check(heedsTrack: bool): void {
    this.hasTargets = heedsTrack;
    if (heedsTrack) {
      this.refresh();
      ceiling.lowerTo(trackCeiling);
    }
    const speedMmS = odometer.highSpeedMmS;
    const doubtMmS = max(odometer.maxSpeedMmS - speedMmS, 0);
    const behindMm = position.frontMaxMm - position.frontMm;
    limits.assumeRunningTrain(position.frontMinMm, behindMm, doubtMmS, odometer.accelerationMmS2);
    this.exceeded = NO_CURVE;
    if (odometer.isStandstill) return;
    for (let curve = Curve.Emergency; curve >= Curve.Permitted; curve--) {
      if (!this.isBeyond(curve, speedMmS)) continue;
      this.exceeded = curve;
      return;
    }
  }

  /** In RV the emergency brake stands in for the service brake (4.4.18.1.6). */
  react(hasServiceBrake: bool): void {
    const wasBraking = reactions.isEmergencyBraking;
    const exceeded = !hasServiceBrake && this.exceeded == Curve.Service ? Curve.Emergency : this.exceeded;
    reactions.respond(exceeded, this.reason);
    if (!reactions.isEmergencyBraking) {
      this.isEmergencyForSpeed = false;
    } else if (!wasBraking) {
      this.isEmergencyForSpeed = true;
      onboard.shownReason = this.reason;
    } else if (this.isEmergencyForSpeed && exceeded == NO_CURVE && national.releasesEmergencyEarly) {
      brakes.releaseEmergency(Reason.SpeedRespected);
    }
  }

  /** For the modes without speed monitoring. */
  rest(): void {
    ceiling.lift();
    this.hasTargets = this.isEmergencyForSpeed = false;
    this.exceeded = NO_CURVE;
    reactions.respond(NO_CURVE, Reason.None);
  }

  private lowerFor(curve: Curve, ahead: TargetCurve, highMmS: i32): i32 {
    const target = ahead.target;
    if (target == null || position.frontMaxMm < this.locationMm(curve, ahead, highMmS)) return highMmS;
    let low = min(target.of(curve), highMmS);
    let high = highMmS;
    while (high - low > DISPLAY_STEP_MM_S) {
      const middle = (low + high) >> 1;
      if (position.frontMaxMm < this.locationMm(curve, ahead, middle)) low = middle;
      else high = middle;
    }
    return low;
  }

  /** The speed of a curve at the train's place, or -1. It changes nothing but caches. */
  speedAtFrontMmS(curve: Curve): i32 {
    const ceilingMmS = ceiling.of(curve);
    if (ceilingMmS >= UNLIMITED_MM_S) return -1;
    if (!this.hasTargets) return ceilingMmS;
    shown.choose(ceiling.permittedMmS);
    const speedMmS = this.lowerFor(curve, shown, ceilingMmS);
    const own = targetCurve(Curve.Permitted);
    own.choose(odometer.highSpeedMmS);
    return own.target == shown.target ? speedMmS : this.lowerFor(curve, own, speedMmS);
  }

  private isIndicating(speedMmS: i32): bool {
    return (
      position.frontMaxMm + travelMm(speedMmS, indicationMs()) >= this.locationMm(Curve.Permitted, shown, speedMmS)
    );
  }

  /** Call once the release speed and the distance to the end of the authority are in the display. */
  show(display: EtcsDisplay): void {
    display.permittedMmS = this.speedAtFrontMmS(Curve.Permitted);
    display.interventionMmS = this.speedAtFrontMmS(Curve.Service);
    display.monitoring = display.permittedMmS < 0 ? Monitoring.None : Monitoring.Ceiling;
    const own = targetCurve(Curve.Permitted).target;
    const isOwnGoverning = own != null && shown.target != null && display.permittedMmS < shown.target!.permittedMmS;
    let target = isOwnGoverning ? own : shown.target;
    if (!this.hasTargets) target = null;
    if (target != null) {
      display.targetMmS = target.isStop ? 0 : target.permittedMmS;
      display.targetMm = distanceToShowMm(target.fromMm - position.frontMaxMm);
      if (this.isIndicating(ceiling.permittedMmS)) display.monitoring = Monitoring.Target;
      const speedMmS = odometer.highSpeedMmS;
      if (speedMmS > target.permittedMmS && this.isIndicating(speedMmS)) display.supervision = Supervision.Indication;
    }
    const isAtRelease = display.releaseMmS > 0 && display.permittedMmS == display.releaseMmS;
    if (isAtRelease && (target == null ? display.authorityMm == 0 : target.isStop)) {
      display.monitoring = Monitoring.Release;
    }
    if (this.exceeded != NO_CURVE) display.supervision = Supervision.Overspeed;
    if (reactions.isWarning) display.supervision = Supervision.Warning;
    if (brakes.isBraking) display.supervision = Supervision.Intervention;
  }
}

export const speedMonitoring = changetype<SpeedMonitoring>(memory.data(offsetof<SpeedMonitoring>()));
