// Measures movement that is not allowed: backwards (ZBMS 18.7), or any at all (18.1.2, 18.6).
import { position } from '../odometry/position';

@unmanaged
export class MovementGuard {
  private referenceMm: i64;

  /** Call when supervision starts and after each brake that it caused, so that no old reference lives on. */
  restart(): void {
    this.referenceMm = position.travelledMm;
  }

  /** Distance behind the furthest point reached. */
  rolledBackMm(): i64 {
    this.referenceMm = max(this.referenceMm, position.travelledMm);
    return this.referenceMm - position.travelledMm;
  }

  movedMm(): i64 {
    return abs(position.travelledMm - this.referenceMm);
  }
}
