// The parts of the track description that hold at single places or over stretches with gaps between them: level
// crossings, route suitability, braking distances, slippery rails and track conditions (SUBSET-026 3.7.3).
import { EventKind, Reason } from '../../../generated/events';
import { record } from '../../../io/events';
import { TABLE_HEAD_BYTES, Table, zero } from '../../../io/memory';
import { position } from '../../../odometry/position';
import { FAR_MM } from '../../../supervision/kinematics';
import { train } from '../../../supervision/train';
import { Demand, brakes } from './brakes';

const CAPACITY = 32;

/** As bits, so that several can be removed at once. */
export const enum ZoneKind {
  Crossing = 1, Gauge = 2, AxleLoad = 4, Traction = 8, BrakingDistance = 16, Slippery = 32, Condition = 64,
  TractionChange = 128, CurrentChange = 256,
}
export const SUITABILITY = ZoneKind.Gauge | ZoneKind.AxleLoad | ZoneKind.Traction;
/** These go with the authority. The others hold in SR and UN too, and outlast a trip (4.10). */
export const ROUTE_ZONES = ZoneKind.Crossing | SUITABILITY | ZoneKind.BrakingDistance;
export const ALL_ZONES = -1;

/** The file that reads a kind says what the last five fields mean for it. */
@unmanaged
export class Zone {
  fromMm: i64;
  toMm: i64;
  kind: u16;
  code: u8;
  isFlagged: bool;
  value: i32;
  distanceMm: i32;
  speedMmS: i32;
}

/** In the order of their starts. */
export const zoneRows = Table.over<Zone>(memory.data(TABLE_HEAD_BYTES + CAPACITY * offsetof<Zone>(), 8), CAPACITY);
const spilled = changetype<Zone>(memory.data(offsetof<Zone>(), 8));

@unmanaged
class Zones {
  /** The kinds that have changed since `takeChanges`. */
  private changes: i32;

  touch(kinds: i32): void {
    this.changes |= kinds;
  }

  takeChanges(): i32 {
    const changes = this.changes;
    this.changes = 0;
    return changes;
  }

  /** Without room the train stops and its authority ends there. The caller then fills in a row that nothing reads. */
  add(kind: ZoneKind, fromMm: i64, toMm: i64): Zone {
    if (zoneRows.isFull) {
      record(EventKind.Fault, Reason.TableFull);
      brakes.demandService(Demand.TrackFault, true, Reason.TableFull);
      return spilled;
    }
    let index = zoneRows.count;
    while (index > 0 && zoneRows.at(index - 1).fromMm > fromMm) index--;
    if (index == zoneRows.count) zoneRows.append();
    else zoneRows.duplicate(index);
    const zone = zoneRows.at(index);
    zero<Zone>(zone);
    zone.kind = <u16>kind;
    zone.fromMm = fromMm;
    zone.toMm = toMm;
    this.touch(kind);
    return zone;
  }

  remove(index: i32): void {
    this.touch(zoneRows.at(index).kind);
    zoneRows.remove(index);
  }

  /** Removes these kinds from `fromMm` on, and cuts short those that reach past it. */
  removeFrom(kinds: i32, fromMm: i64 = -FAR_MM): void {
    for (let index = zoneRows.count - 1; index >= 0; index--) {
      const zone = zoneRows.at(index);
      if ((zone.kind & kinds) == 0 || zone.toMm < fromMm) continue;
      this.touch(zone.kind);
      if (zone.fromMm >= fromMm) zoneRows.remove(index);
      else zone.toMm = fromMm;
    }
  }

  /** As `restrictions.widen`. */
  widen(earlierMm: i64, laterMm: i64): void {
    for (let index = 0; index < zoneRows.count; index++) {
      const zone = zoneRows.at(index);
      zone.fromMm -= earlierMm;
      zone.toMm += laterMm;
      this.touch(zone.kind);
    }
  }

  /** A crossing is left behind with the front, and everything else with the rear. */
  dropPassed(): void {
    for (let index = zoneRows.count - 1; index >= 0; index--) {
      const zone = zoneRows.at(index);
      const lengthMm = zone.kind == ZoneKind.Crossing && zone.isFlagged ? 0 : train.lengthMm;
      if (zone.toMm + lengthMm < position.frontMinMm) this.remove(index);
    }
  }
}

export const zones = changetype<Zones>(memory.data(offsetof<Zones>()));
