// Places that must outlast every mode. They count as `position.travelledMm` does, which is the place of the train's
// front and never jumps at a balise group.
import { position } from '../../odometry/position';
import { train } from '../../supervision/train';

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
