// The speeds, the target and the status that the display shows (SUBSET-026 3.13.10.4).
import { EtcsDisplay, Monitoring, Supervision } from '../../../generated/etcs';
import { Mode } from '../../../generated/frames';
import { Curve } from '../../../generated/supervision';
import { odometer } from '../../../odometry/odometer';
import { position } from '../../../odometry/position';
import { UNLIMITED_MM_S, travelMm } from '../../../supervision/kinematics';
import { NO_CURVE, ceiling } from '../../../supervision/monitor';
import { reactions } from '../../../supervision/reactions';
import { Restriction } from '../../../supervision/restrictions';
import { TARGET_CURVE_BYTES, TargetCurve } from '../../../supervision/target-curve';
import { modes } from '../../../unit/mode-machine';
import { indicationMs } from '../curves/limits';
import { authority, terms } from '../track/authority';
import { reversing } from '../track/reversing';
import { brakes } from '../train/brakes';
import { speedMonitoring } from '../train/speed-monitoring';

/** The speeds are found to within this. */
const STEP_MM_S = 64;

/** The most restrictive target below the ceiling, whatever the train's speed, and those below that one's speed. */
const first = changetype<TargetCurve>(memory.data(TARGET_CURVE_BYTES, 8));
const lower = changetype<TargetCurve>(memory.data(TARGET_CURVE_BYTES, 8));

function distanceToShowMm(distanceMm: i64): i32 {
  return <i32>min<i64>(max<i64>(distanceMm, 0), i32.MAX_VALUE);
}

function isBefore(curve: Curve, ahead: TargetCurve, speedMmS: i32): bool {
  return position.frontMaxMm < speedMonitoring.locationMm(curve, ahead, speedMmS);
}

/** The speed of the curve to the chosen target, by bisection. */
function lowerFor(curve: Curve, ahead: TargetCurve, highMmS: i32): i32 {
  if (isBefore(curve, ahead, highMmS)) return highMmS;
  let low = min(ahead.target!.of(curve), highMmS);
  let high = highMmS;
  while (high - low > STEP_MM_S) {
    const middle = (low + high) >> 1;
    if (isBefore(curve, ahead, middle)) low = middle;
    else high = middle;
  }
  return low;
}

function isIndicating(speedMmS: i32): bool {
  const permittedMm = speedMonitoring.locationMm(Curve.Permitted, first, speedMmS);
  return position.frontMaxMm + travelMm(speedMmS, indicationMs()) >= permittedMm;
}

@unmanaged
class ShownSpeeds {
  /** The target that gave the last `atFrontMmS`, or else the one that will. */
  private governing: Restriction | null;
  private edition: i32;

  /** The speed of a curve at the train's place, or -1. It changes nothing but caches. */
  atFrontMmS(curve: Curve): i32 {
    let speedMmS = ceiling.of(curve);
    this.governing = null;
    if (speedMmS >= UNLIMITED_MM_S) return -1;
    if (!speedMonitoring.hasTargets) return speedMmS;
    if (this.edition != speedMonitoring.edition) {
      this.edition = speedMonitoring.edition;
      first.invalidate(Curve.Permitted);
      lower.invalidate(Curve.Permitted);
    }
    first.choose(ceiling.permittedMmS);
    this.governing = first.target;
    // A curve ends at its target's speed. From there on down another target may govern.
    for (let ahead = first; ahead.target != null; ahead = lower) {
      const target = ahead.target!;
      const loweredMmS = lowerFor(curve, ahead, speedMmS);
      if (loweredMmS < speedMmS) this.governing = target;
      speedMmS = loweredMmS;
      if (speedMmS > target.of(curve) || target.permittedMmS == 0) break;
      lower.choose(target.permittedMmS);
    }
    return speedMmS;
  }

  private showTarget(display: EtcsDisplay, target: Restriction): void {
    display.targetMmS = target.isStop ? 0 : target.permittedMmS;
    display.targetMm = distanceToShowMm(target.fromMm - position.frontMaxMm);
    if (isIndicating(ceiling.permittedMmS)) display.monitoring = Monitoring.Target;
    const speedMmS = odometer.highSpeedMmS;
    if (speedMmS > target.permittedMmS && isIndicating(speedMmS)) display.supervision = Supervision.Indication;
  }

  show(display: EtcsDisplay): void {
    const hasEnd = authority.isHeld && terms.endMmS == 0;
    display.releaseMmS = hasEnd ? authority.releaseMmS : -1;
    display.authorityMm = hasEnd ? distanceToShowMm(terms.endMm - position.frontMaxMm) : -1;
    display.targetMmS = -1;
    display.targetMm = modes.current == Mode.RV ? distanceToShowMm(reversing.remainingMm) : -1;
    display.interventionMmS = this.atFrontMmS(Curve.Service);
    display.permittedMmS = this.atFrontMmS(Curve.Permitted);
    display.monitoring = display.permittedMmS < 0 ? Monitoring.None : Monitoring.Ceiling;
    const governing = this.governing;
    if (governing != null) this.showTarget(display, speedMonitoring.nameFor(governing));
    const isAtRelease = display.releaseMmS > 0 && display.permittedMmS == display.releaseMmS;
    if (isAtRelease && (governing == null ? display.authorityMm == 0 : display.targetMmS == 0)) {
      display.monitoring = Monitoring.Release;
    }
    if (speedMonitoring.exceeded != NO_CURVE) display.supervision = Supervision.Overspeed;
    if (reactions.isWarning) display.supervision = Supervision.Warning;
    if (brakes.isBraking) display.supervision = Supervision.Intervention;
  }
}

export const shownSpeeds = changetype<ShownSpeeds>(memory.data(offsetof<ShownSpeeds>()));
