// How far a train can run before any target's curves come near, so that most cycles need not look them up.
// The curves only move away as the speed falls, so what holds at one speed holds at every lower one.
import { FAR_MM } from './kinematics';

@unmanaged
class ClearRun {
  private untilMm: i64;
  private upToMmS: i32;
  private maxSpeedMmS: i32;

  /** Call whenever the curves change. */
  forget(): void {
    this.untilMm = -FAR_MM;
  }

  /** No further target counts up to `upToMmS`; `untilMm` holds for brakes that must cope with `maxSpeedMmS`. */
  set(untilMm: i64, upToMmS: i32, maxSpeedMmS: i32): void {
    this.untilMm = untilMm;
    this.upToMmS = upToMmS;
    this.maxSpeedMmS = maxSpeedMmS;
  }

  holds(speedMmS: i32, maxSpeedMmS: i32, frontMm: i64): bool {
    return frontMm < this.untilMm && speedMmS <= this.upToMmS && maxSpeedMmS <= this.maxSpeedMmS;
  }
}

export const clearRun = changetype<ClearRun>(memory.data(offsetof<ClearRun>(), 8));
