// Packets 138 and 139: where a train may start to reverse, how far and how fast (SUBSET-026 3.15.4).
import { Mode } from '../../../generated/frames';
import { zero } from '../../../io/memory';
import { odometer } from '../../../odometry/odometer';
import { position } from '../../../odometry/position';
import { modes } from '../../../unit/mode-machine';
import { incoming, origin, readDistanceMm, readDistanceOrFarMm, readScale, readSpeedMmS } from '../language/incoming';
import { WITH_AUTHORITY } from '../train/onboard';
import { isBaseline2 } from '../train/settings';

@unmanaged
class Reversing {
  private fromMm: i64;
  private toMm: i64;
  /** Counted back from the end of the area. */
  private distanceMm: i64;
  speedMmS: i32;
  private hasArea: bool;
  private hasSupervision: bool;

  forget(): void {
    zero<Reversing>(this);
  }

  /** Packet 138. */
  readArea(): void {
    readScale();
    const fromMm = origin.maxMm + readDistanceMm();
    const toMm = fromMm + readDistanceMm();
    if (!incoming.isApplying) return;
    this.fromMm = fromMm;
    this.toMm = toMm;
    this.hasArea = true;
  }

  /** Packet 139. */
  readSupervision(): void {
    readScale();
    const distanceMm = readDistanceOrFarMm();
    const speedMmS = readSpeedMmS();
    if (!incoming.isApplying) return;
    this.distanceMm = distanceMm;
    this.speedMmS = speedMmS;
    this.hasSupervision = true;
  }

  get isPossible(): bool {
    return this.hasArea && this.hasSupervision && odometer.isStandstill && modes.isIn(WITH_AUTHORITY) &&
      position.frontMm >= this.fromMm && position.frontMm <= this.toMm;
  }

  /** CR 138: at rest in RV no brake is on, however far the train has reversed. */
  get forbidsBrakes(): bool {
    return modes.current == Mode.RV && odometer.isStandstill && isBaseline2();
  }

  /** Negative once the train has reversed too far. */
  get remainingMm(): i64 {
    return position.frontMinMm - (this.toMm - this.distanceMm);
  }
}

export const reversing = changetype<Reversing>(memory.data(offsetof<Reversing>(), 8));
