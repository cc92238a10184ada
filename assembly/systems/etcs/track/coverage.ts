// How far speed and gradient are known without a gap. No authority reaches further (SUBSET-026 3.7.2.3).
import { position } from '../../../odometry/position';
import { FAR_MM } from '../../../supervision/kinematics';

@unmanaged
class Coverage {
  toMm: i64;

  forget(): void {
    this.toMm = -FAR_MM;
  }

  /** A profile counts if it joins what is known, or begins under or behind the front. */
  replace(fromMm: i64, toMm: i64): void {
    if (fromMm <= max(this.toMm, position.frontMaxMm)) this.toMm = toMm;
  }
}

export const speedCoverage = changetype<Coverage>(memory.data(offsetof<Coverage>(), 8));
export const gradientCoverage = changetype<Coverage>(memory.data(offsetof<Coverage>(), 8));

export function describedToMm(): i64 {
  return min(speedCoverage.toMm, gradientCoverage.toMm);
}
