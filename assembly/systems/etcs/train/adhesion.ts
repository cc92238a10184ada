// Slippery rails, from packet 71 and from the driver (SUBSET-026 3.13.5, 3.13.6.2.1, 3.18.4.6).
import { BRAKE_BYTES } from '../../../generated/configuration';
import { BrakePosition } from '../../../generated/etcs';
import { position } from '../../../odometry/position';
import { FAR_MM } from '../../../supervision/kinematics';
import { SLIPPERY_CAPACITY, slipperyBrake, splitAt, stretches } from '../../../supervision/stretches';
import { BrakeKind, train } from '../../../supervision/train';
import { bits, incoming, origin, readDistanceMm, readScale } from '../language/incoming';
import { national } from './national-values';
import { inForce } from './train-data';
import { ZoneKind, zoneRows, zones } from './zones';

function limitBrake(): void {
  const isPassenger = inForce.brakePosition == BrakePosition.Passenger;
  const mostUmS2 = isPassenger ? national.slipperyPassengerUmS2 : national.slipperyFreightUmS2;
  const brake = slipperyBrake();
  memory.copy(changetype<usize>(brake), changetype<usize>(train.brake(BrakeKind.Emergency, false)), BRAKE_BYTES);
  for (let index = 0; index < brake.stepCount; index++) {
    brake.steps(index).decelerationUmS2 = min(brake.steps(index).decelerationUmS2, mostUmS2);
  }
}

function markStretches(fromMm: i64, toMm: i64): void {
  const first = splitAt(fromMm);
  const end = toMm == FAR_MM ? stretches.count : splitAt(toMm);
  for (let index = first; index < end; index++) stretches.at(index).makeSlippery();
}

@unmanaged
class Adhesion {
  private isChosenByDriver: bool;

  /** Packet 71. */
  read(): void {
    readScale();
    const distanceMm = readDistanceMm();
    const toMm = origin.maxMm + distanceMm + readDistanceMm();
    const isSlippery = !bits.readFlag();
    if (!incoming.isApplying) return;
    zones.removeFrom(ZoneKind.Slippery, (isSlippery ? origin.minMm : origin.maxMm) + distanceMm);
    if (isSlippery) zones.add(ZoneKind.Slippery, origin.minMm + distanceMm, toMm);
  }

  choose(isSlippery: bool): void {
    if (isSlippery != this.isChosenByDriver) zones.touch(ZoneKind.Slippery);
    this.isChosenByDriver = isSlippery;
  }

  get isSlipperyHere(): bool {
    for (let index = 0; index < zoneRows.count; index++) {
      const zone = zoneRows.at(index);
      if (zone.kind == ZoneKind.Slippery && zone.fromMm <= position.frontMaxMm) return true;
    }
    return this.isChosenByDriver;
  }

  /** Call after each `profile.refresh`. True if it has changed the stretches, which a rebuild leaves unmarked. */
  mark(): bool {
    if (zoneRows.count == 0 && !this.isChosenByDriver) return false;
    for (let index = 0; index < stretches.count; index++) if (stretches.at(index).isSlippery) return false;
    let fromMm = this.isChosenByDriver ? -FAR_MM : FAR_MM;
    let toMm = this.isChosenByDriver ? FAR_MM : -FAR_MM;
    let room = SLIPPERY_CAPACITY;
    for (let index = 0; index < zoneRows.count; index++) {
      const zone = zoneRows.at(index);
      if (zone.kind != ZoneKind.Slippery) continue;
      // The last section that there is room for takes in all further ones, with the gaps between them.
      if (fromMm < toMm && toMm < zone.fromMm && room > 1) {
        markStretches(fromMm, toMm);
        room--;
        fromMm = FAR_MM;
      }
      fromMm = min(fromMm, zone.fromMm);
      toMm = max(toMm, zone.toMm + train.lengthMm);
    }
    if (fromMm >= toMm) return false;
    markStretches(fromMm, toMm);
    limitBrake();
    return true;
  }
}

export const adhesion = changetype<Adhesion>(memory.data(offsetof<Adhesion>()));
