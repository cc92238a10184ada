// Ceiling, target and release speed monitoring (SUBSET-026 3.13.10).
import { Reason } from '../../../generated/events';
import { Mode } from '../../../generated/frames';
import { Curve } from '../../../generated/supervision';
import { crawlMmS } from '../../../odometry/limits';
import { odometer } from '../../../odometry/odometer';
import { position } from '../../../odometry/position';
import { NO_CURVE, ceiling, reasonFor } from '../../../supervision/monitor';
import { profile, trackCeiling } from '../../../supervision/profile';
import { reactions } from '../../../supervision/reactions';
import { Restriction, restrictionRows, restrictions } from '../../../supervision/restrictions';
import { restrictSteepSlopes } from '../../../supervision/steep-slopes';
import {
  PERMITTED_WITHOUT_STOPS, TARGET_CURVE_BYTES, TargetCurve, targetCurve,
} from '../../../supervision/target-curve';
import { modes } from '../../../unit/mode-machine';
import { brakeTimes } from '../curves/brake-model';
import { limits } from '../curves/limits';
import { adhesion } from './adhesion';
import { Hold, brakes } from './brakes';
import { national } from './national-values';

const toLowerSpeed = changetype<TargetCurve>(memory.data(TARGET_CURVE_BYTES, 8));

@unmanaged
class SpeedMonitoring {
  private nearestStop: Restriction | null;
  /** Rises whenever the curves are made anew. */
  edition: i32;
  /** The highest curve that the last `check` found exceeded, and why. */
  exceeded: i32;
  private reason: i32;
  hasTargets: bool;
  /** The train stands so near its stop that any start would overrun it. Each release would let it inch further. */
  mustStayBraked: bool;

  /** Brings the curves up to date with the track data. */
  refresh(): void {
    if (!profile.isOutdated) return;
    profile.refresh();
    if (adhesion.mark() && profile.hasGradients) {
      restrictSteepSlopes();
      profile.refresh();
    }
    limits.invalidate();
    toLowerSpeed.invalidate(PERMITTED_WITHOUT_STOPS);
    this.edition++;
    this.nearestStop = null;
    for (let index = 0; index < restrictionRows.count; index++) {
      const row = restrictionRows.at(index);
      if (!row.isStop || row.fromMm < restrictions.aheadFromMm) continue;
      if (this.nearestStop == null || row.fromMm < this.nearestStop!.fromMm) this.nearestStop = row;
    }
  }

  locationMm(curve: Curve, ahead: TargetCurve, speedMmS: i32): i64 {
    const stop = this.nearestStop;
    const ownMm = limits.locationMm(curve, ahead, stop != null && speedMmS > stop.permittedMmS ? stop : null, speedMmS);
    if (!brakeTimes.isQuickerToStop || ahead.target == null || !ahead.target!.isStop) return ownMm;
    // A stop has the lowest braking curve. A speed target has the longer build-up, so its limits may still come first.
    toLowerSpeed.choose(speedMmS);
    const other = toLowerSpeed.target;
    if (other == null || speedMmS <= other.of(curve)) return ownMm;
    return min(ownMm, limits.locationMm(curve, toLowerSpeed, null, speedMmS));
  }

  /** To the driver, a target at or beyond the nearest stop is that stop. */
  nameFor(target: Restriction): Restriction {
    const stop = this.nearestStop;
    return stop != null && stop.fromMm <= target.fromMm ? stop : target;
  }

  private isBeyond(curve: Curve, speedMmS: i32): bool {
    if (speedMmS > ceiling.of(curve)) {
      this.reason = Reason.CeilingSpeed;
      return true;
    }
    return this.hasTargets && this.isBeyondTarget(curve, speedMmS);
  }

  private isBeyondTarget(curve: Curve, speedMmS: i32): bool {
    const ahead = targetCurve(curve);
    ahead.choose(speedMmS);
    if (position.frontMaxMm < this.locationMm(curve, ahead, speedMmS)) return false;
    this.reason = reasonFor(this.nameFor(ahead.target!));
    return true;
  }

  /** Set `ceiling` to the limit of mode and train first. Track data count only with `heedsTrack`. */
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
    this.mustStayBraked = heedsTrack && odometer.isStandstill && reactions.isEmergencyBraking &&
      (crawlMmS > trackCeiling.emergencyMmS || this.isBeyondTarget(Curve.Emergency, crawlMmS));
    if (odometer.isStandstill) return;
    for (let curve = Curve.Emergency; curve >= Curve.Permitted; curve--) {
      if (!this.isBeyond(curve, speedMmS)) continue;
      this.exceeded = curve;
      return;
    }
  }

  /** The emergency brake replaces the service brake in RV (4.4.18.1.6), and by a national value (3.13.10.2.3). */
  private get mayUseServiceBrake(): bool {
    return modes.current != Mode.RV && (national.allowsServiceToTargets || this.reason == Reason.CeilingSpeed);
  }

  react(): void {
    const exceeded = this.exceeded == Curve.Service && !this.mayUseServiceBrake ? Curve.Emergency : this.exceeded;
    reactions.respond(exceeded, this.reason);
    const mayEnd = exceeded == NO_CURVE && national.releasesEmergencyEarly && !this.mustStayBraked;
    if (exceeded == Curve.Emergency) brakes.applyEmergency(this.reason, 0, Hold.Speed);
    else if (mayEnd) brakes.endHold(Hold.Speed);
  }

  /** For the modes without speed monitoring. */
  rest(): void {
    ceiling.lift();
    this.hasTargets = this.mustStayBraked = false;
    this.exceeded = NO_CURVE;
    reactions.respond(NO_CURVE, Reason.None);
  }
}

export const speedMonitoring = changetype<SpeedMonitoring>(memory.data(offsetof<SpeedMonitoring>()));
