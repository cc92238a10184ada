// How far a train can run before any target's curves come near, so that most cycles need not look them up.
// While the same targets count, their curves only move away as the speed falls.
import { FAR_MM } from './kinematics';

@unmanaged
class ClearRun {
  private untilMm: i64;
  private aboveMmS: i32;
  private upToMmS: i32;
  private maxSpeedMmS: i32;

  /** Call whenever the curves change. */
  forget(): void {
    this.untilMm = -FAR_MM;
  }

  /**
   * No curve is met before `untilMm`, as long as the speed stays above `aboveMmS` and up to `upToMmS`, where the same
   * targets count, and its upper bound does not exceed `maxSpeedMmS`.
   */
  set(untilMm: i64, aboveMmS: i32, upToMmS: i32, maxSpeedMmS: i32): void {
    this.untilMm = untilMm;
    this.aboveMmS = aboveMmS;
    this.upToMmS = upToMmS;
    this.maxSpeedMmS = maxSpeedMmS;
  }

  holds(speedMmS: i32, maxSpeedMmS: i32, frontMm: i64): bool {
    return frontMm < this.untilMm && maxSpeedMmS <= this.maxSpeedMmS &&
      speedMmS > this.aboveMmS && speedMmS <= this.upToMmS;
  }
}

export const clearRun = changetype<ClearRun>(memory.data(offsetof<ClearRun>(), 8));
