// The braking curve from the speed at which a radio limit finds the train down to that limit.
// It falls with time, not towards a place, so it needs no position and works in every mode of every system.
import { clock } from '../io/clock';
import { vehicle } from '../io/configuration';
import { odometer } from '../odometry/odometer';
import { position } from '../odometry/position';
import { gainMmS } from '../supervision/kinematics';
import { SpeedLimit } from '../supervision/speed-limit';
import { stretchIndexAt, stretches } from '../supervision/stretches';
import { BrakeKind, train } from '../supervision/train';
import { settings } from './settings';

/** On any descent, the curve falls by at least the service brake's deceleration divided by this. */
const LEAST_BRAKE_DIVISOR = 4;

/** What the service brake can do where the train is. */
@unmanaged
class Braking {
  brakeUmS2: i32;
  /** Not negative: a climb is not counted on. */
  descentUmS2: i32;
  buildUpMs: i32;

  survey(): void {
    let isRack = false;
    this.descentUmS2 = 0;
    if (stretches.count > 0) {
      const stretch = stretches.at(stretchIndexAt(position.frontMaxMm));
      isRack = stretch.isRack;
      this.descentUmS2 = max(-stretch.slopeUmS2, 0);
    }
    const brake = train.lengthMm == 0 ? vehicle.brakeModels(0).service : train.brake(BrakeKind.Service, isRack);
    let step = brake.stepCount - 1;
    while (brake.steps(step).fromMmS > odometer.speedMmS) step--;
    this.brakeUmS2 = brake.steps(step).decelerationUmS2;
    this.buildUpMs = max(brake.buildUpMs, vehicle.tractionCutOffMs);
  }

  /** Rounded down, so that a full service brake always keeps to the curve. */
  get curveUmS2(): i32 {
    return max((this.brakeUmS2 - this.descentUmS2) / 100 * settings.brakePercent, this.brakeUmS2 / LEAST_BRAKE_DIVISOR);
  }
}

const braking = changetype<Braking>(memory.data(offsetof<Braking>()));

@unmanaged
export class Slowdown {
  private fallsFromMs: i64;
  /** It goes on falling below the target, which brings the emergency curve down after the others. */
  private curveUmS: i32;
  private targetMmS: i32;

  /** The curve stays level while the driver reacts and the brake builds up, at the speed that the train may gain. */
  begin(targetMmS: i32): void {
    braking.survey();
    this.targetMmS = targetMmS;
    const levelMs = settings.reactionMs + braking.buildUpMs;
    this.fallsFromMs = clock.nowMs + levelMs;
    const gainedMmS = gainMmS(max(odometer.accelerationMmS2, 0) * 1000, settings.reactionMs / 2);
    this.curveUmS = odometer.isStandstill ? 0 : (odometer.highSpeedMmS + gainedMmS) * 1000;
  }

  /** Sets `limit` to this cycle's four speeds. */
  advance(limit: SpeedLimit): void {
    braking.survey();
    // The emergency curve trails by what the train loses against the curve while its service brake builds up.
    const trailMmS = gainMmS(braking.curveUmS2 + braking.descentUmS2, braking.buildUpMs);
    if (clock.nowMs >= this.fallsFromMs) {
      // Rounded down by less than 1 µm/s a cycle.
      const fallenUmS = this.curveUmS - <i32>(<i64>braking.curveUmS2 * clock.elapsedUs / 1_000_000);
      // A train that has got down to the limit does not get the rest of the curve back.
      this.curveUmS = odometer.highSpeedMmS <= this.targetMmS ? -trailMmS * 1000 : max(fallenUmS, -trailMmS * 1000);
    }
    const curveMmS = this.curveUmS / 1000;
    limit.set(max(curveMmS, this.targetMmS), settings.warningToleranceMmS, settings.serviceToleranceMmS, 0);
    limit.emergencyMmS = max(curveMmS + trailMmS, this.targetMmS) + settings.emergencyToleranceMmS;
  }
}

export const slowdown = changetype<Slowdown>(memory.data(offsetof<Slowdown>(), 8));
