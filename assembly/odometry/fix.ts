// What the odometer read at one instant.

/**
 * Between two fixes the vehicle has truly moved towards cab A by the difference of `distanceMm`,
 * plus at most the difference of `doubtTowardsAMm`, minus at most the difference of `doubtTowardsBMm`,
 * give or take `odometer.resolutionMm`. Both doubts only ever grow. Up to the present, `odometer.unsettledMm`
 * comes on top.
 */
@unmanaged
export class OdometerFix {
  distanceMm: i64;
  doubtTowardsAMm: i64;
  doubtTowardsBMm: i64;
}
