// Places that must outlast every mode. They count as `position.travelledMm` does, which is the place of the train's
// front and never jumps at a balise group.
import { farther } from '../../odometry/compact';
import { odometer } from '../../odometry/odometer';
import { position } from '../../odometry/position';
import { train } from '../../supervision/train';

/** A balise group is evaluated at its last balise, and the first may lie this far before. */
export const GROUP_LENGTH_MM = 12_000;

/** A rack or a border this close to the train is kept over a loss of power, since the train may set back or turn. */
export const NEAR_MM = 500_000;

/** How far a place may be out by now, either way. */
@unmanaged
export class Doubt {
  private towardsAMm: i64;
  private towardsBMm: i64;

  /** Call when the track has just told of the place. */
  restart(): void {
    this.towardsAMm = odometer.now.doubtTowardsAMm;
    this.towardsBMm = odometer.now.doubtTowardsBMm;
  }

  get mm(): i64 {
    const now = odometer.now;
    return farther(now.doubtTowardsAMm - this.towardsAMm, now.doubtTowardsBMm - this.towardsBMm);
  }
}

export function antennaPlaceMm(): i64 {
  return position.travelledMm - position.antennaToFrontMm;
}

export function rearPlaceMm(): i64 {
  return position.travelledMm - train.lengthMm;
}

/** The same place after a change of ends: the count turns round, and the front is where the rear was. */
export function turned(placeMm: i64): i64 {
  return -placeMm - train.lengthMm;
}
