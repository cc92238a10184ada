// A speed limit with its tolerances: one speed for each of the four curves.
import { Curve } from '../generated/supervision';
import { UNLIMITED_MM_S } from './kinematics';

@unmanaged
export class SpeedLimit {
  // In the order of `Curve`.
  permittedMmS: i32;
  warningMmS: i32;
  serviceMmS: i32;
  emergencyMmS: i32;

  of(curve: Curve): i32 {
    return load<i32>(changetype<usize>(this) + <usize>(curve & 3) * 4);
  }

  /** The tolerances are added to the speed. */
  set(speedMmS: i32, warningMmS: i32, serviceMmS: i32, emergencyMmS: i32): SpeedLimit {
    this.permittedMmS = speedMmS;
    this.warningMmS = speedMmS + warningMmS;
    this.serviceMmS = speedMmS + serviceMmS;
    this.emergencyMmS = speedMmS + emergencyMmS;
    return this;
  }

  /** A limit that the other three curves do not heed. */
  setEmergencyOnly(speedMmS: i32): SpeedLimit {
    this.lift();
    this.emergencyMmS = speedMmS;
    return this;
  }

  /** True if the speed exceeds none of the four. The warning and service speeds lie between the two that are tested. */
  allows(speedMmS: i32): bool {
    return speedMmS <= min(this.permittedMmS, this.emergencyMmS);
  }

  lift(): void {
    this.set(UNLIMITED_MM_S, 0, 0, 0);
  }

  /** Where two limits overlap, the more restrictive one holds (ZBMS 18.5.7). */
  lowerTo(other: SpeedLimit): void {
    this.permittedMmS = min(this.permittedMmS, other.permittedMmS);
    this.warningMmS = min(this.warningMmS, other.warningMmS);
    this.serviceMmS = min(this.serviceMmS, other.serviceMmS);
    this.emergencyMmS = min(this.emergencyMmS, other.emergencyMmS);
  }
}

/** For passing a limit to a function that copies it. */
export const scratchLimit = changetype<SpeedLimit>(memory.data(offsetof<SpeedLimit>()));
