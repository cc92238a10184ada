// Where the train is on the track, and the confidence interval around it (ZBMS 18.5.3).
// Locations count in the direction that the occupied cab faces. With 64 bits they never wrap.
import { Cab, NO_GROUP, Status } from '../generated/frames';
import { vehicle } from '../io/configuration';
import { copy } from '../io/memory';
import { output } from '../io/output';
import { OdometerFix } from './fix';
import { odometer } from './odometer';

/** A location that is known only within bounds. */
@unmanaged
export class Place {
  estimatedMm: i64;
  minMm: i64;
  maxMm: i64;

  setExactly(locationMm: i64): void {
    this.estimatedMm = locationMm;
    this.minMm = locationMm;
    this.maxMm = locationMm;
  }

  get isExact(): bool {
    return this.minMm == this.maxMm;
  }

  widen(byMm: i32): void {
    this.minMm -= byMm;
    this.maxMm += byMm;
  }
}

const anchor = changetype<OdometerFix>(memory.data(offsetof<OdometerFix>(), 8));
const antenna = changetype<Place>(memory.data(offsetof<Place>(), 8));

/** Beyond 32 bits, the sign turns the largest value into the smallest. */
function saturated(distanceMm: i64): i32 {
  return <i32>distanceMm == distanceMm ? <i32>distanceMm : <i32>(distanceMm >> 63) ^ i32.MAX_VALUE;
}

@unmanaged
class Position {
  frontMm: i64;
  frontMinMm: i64;
  frontMaxMm: i64;
  /** The odometer's distance in the facing direction. Unlike the front, it never jumps at a balise group. */
  travelledMm: i64;
  /** The location of the reference group, or of the antenna when the cab was opened. */
  referenceMm: i64;
  referenceGroup: i32;
  referenceDoubtMm: i32;
  antennaToFrontMm: i32;
  /** The cab whose direction and antenna are in use. */
  cab: Cab;

  /** Starts a new count of locations: everything placed in the old one must be forgotten. */
  face(cab: Cab): void {
    this.cab = cab;
    this.antennaToFrontMm = vehicle.antennaToFrontMm(cab == Cab.B ? 1 : 0);
    this.refer(NO_GROUP, odometer.now, 0, 0);
  }

  /** Declares that the antenna was at `locationMm`, give or take `doubtMm`, when `fix` was taken. */
  refer(group: i32, fix: OdometerFix, locationMm: i64, doubtMm: i32): void {
    copy<OdometerFix>(anchor, fix);
    this.referenceGroup = group;
    this.referenceMm = locationMm;
    this.referenceDoubtMm = doubtMm + odometer.resolutionMm;
    this.update();
  }

  /** Where the antenna was when `fix` was taken. */
  locate(fix: OdometerFix, place: Place): void {
    const towardsAMm = fix.distanceMm - anchor.distanceMm;
    const doubtAMm = abs(fix.doubtTowardsAMm - anchor.doubtTowardsAMm);
    const doubtBMm = abs(fix.doubtTowardsBMm - anchor.doubtTowardsBMm);
    const facesA = this.cab != Cab.B;
    place.estimatedMm = this.referenceMm + (facesA ? towardsAMm : -towardsAMm);
    place.maxMm = place.estimatedMm + (facesA ? doubtAMm : doubtBMm) + this.referenceDoubtMm;
    place.minMm = place.estimatedMm - (facesA ? doubtBMm : doubtAMm) - this.referenceDoubtMm;
    const unsettledMm = odometer.unsettledMm;
    if (unsettledMm == 0) return;
    if (odometer.direction > 0 == facesA) place.maxMm += unsettledMm;
    else place.minMm -= unsettledMm;
  }

  update(): void {
    this.locate(odometer.now, antenna);
    this.frontMm = antenna.estimatedMm + this.antennaToFrontMm;
    this.frontMinMm = antenna.minMm + this.antennaToFrontMm;
    this.frontMaxMm = antenna.maxMm + this.antennaToFrontMm;
    this.travelledMm = this.cab == Cab.B ? -odometer.now.distanceMm : odometer.now.distanceMm;
  }

  get antennaMinMm(): i64 {
    return this.frontMinMm - this.antennaToFrontMm;
  }

  get isMovingBackwards(): bool {
    return odometer.direction == (this.cab == Cab.B ? 1 : -1);
  }

  /** At rest: the way that the cab faces. */
  get isRunningTowardsA(): bool {
    return (this.cab != Cab.B) != this.isMovingBackwards;
  }

  writeOutputs(): void {
    output.referenceGroup = this.referenceGroup;
    output.frontMm = saturated(this.frontMm - this.referenceMm);
    output.frontMinMm = saturated(this.frontMinMm - this.referenceMm);
    output.frontMaxMm = saturated(this.frontMaxMm - this.referenceMm);
    output.speedMmS = odometer.speedMmS;
    if (odometer.isStandstill) output.status |= Status.Standstill;
    if (odometer.isSlipping) output.status |= Status.Slipping;
  }
}

export const position = changetype<Position>(memory.data(offsetof<Position>(), 8));
