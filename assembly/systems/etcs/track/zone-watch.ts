// Turns the zones into restrictions. An open crossing or an unsuitable route ends the authority for as long as it
// lasts, without a release speed (SUBSET-026 3.12.2.4, 5.16.1).
import { EtcsReason, Level } from '../../../generated/etcs';
import { zero } from '../../../io/memory';
import { position } from '../../../odometry/position';
import { restrictions } from '../../../supervision/restrictions';
import { scratchLimit } from '../../../supervision/speed-limit';
import { withMargins } from '../curves/margins';
import { national } from '../train/national-values';
import { onboard } from '../train/onboard';
import { trainData } from '../train/train-data';
import { adhesion } from '../train/adhesion';
import { authority } from './authority';
import { speedForDistanceMmS } from './braking-distance';
import { mayPassCrossing } from './crossings';
import { EtcsSource } from './sources';
import { isUnsuitable } from './suitability';
import { ROUTE_ZONES, SUITABILITY, Zone, ZoneKind, zoneRows, zones } from '../train/zones';

function nearestStop(): Zone | null {
  for (let index = 0; index < zoneRows.count; index++) {
    const zone = zoneRows.at(index);
    if (zone.kind == ZoneKind.Crossing ? !zone.isFlagged : isUnsuitable(zone)) return zone;
  }
  return null;
}

/** From now on its speed holds, from the front. */
function releaseCrossing(zone: Zone): void {
  zone.isFlagged = true;
  zones.touch(ZoneKind.Crossing);
}

/** Without an authority the driver answers for them, so what the train has reached no longer stops it. */
function forgetReachedStops(): void {
  for (let index = zoneRows.count - 1; index >= 0; index--) {
    const zone = zoneRows.at(index);
    if (zone.fromMm > position.frontMm) continue;
    if (zone.kind & SUITABILITY) zones.remove(index);
    else if (zone.kind == ZoneKind.Crossing && !zone.isFlagged) releaseCrossing(zone);
  }
}

@unmanaged
class ZoneWatch {
  private brakeEdition: i32;
  /** The kinds of zone that the driver is told of: crossings, and what does not suit the train. */
  shownKinds: i32;
  private hadAuthority: bool;

  powerOn(): void {
    zero<ZoneWatch>(this);
  }

  private place(areBrakesNew: bool): void {
    restrictions.removeFrom(EtcsSource.Zone);
    this.shownKinds = 0;
    if (!authority.isHeld) return;
    for (let index = 0; index < zoneRows.count; index++) {
      const zone = zoneRows.at(index);
      if (zone.kind == ZoneKind.Crossing || isUnsuitable(zone)) this.shownKinds |= zone.kind;
      if (zone.kind == ZoneKind.BrakingDistance) {
        if (areBrakesNew || zone.speedMmS == 0) zone.speedMmS = speedForDistanceMmS(zone);
        restrictions.add(EtcsSource.Zone, zone.fromMm, zone.toMm, withMargins(zone.speedMmS), false);
      } else if (zone.kind == ZoneKind.Crossing && zone.isFlagged) {
        const fromMm = min(zone.fromMm, position.frontMm);
        restrictions.add(EtcsSource.Zone, fromMm, zone.toMm, withMargins(zone.speedMmS), false);
      }
    }
    const stop = nearestStop();
    if (stop != null) restrictions.addStop(EtcsSource.Zone, stop.fromMm, 0, scratchLimit.set(0, 0, 0, 0));
  }

  private watchStop(): void {
    let stop = nearestStop();
    while (stop != null && stop.kind == ZoneKind.Crossing && mayPassCrossing(stop)) {
      releaseCrossing(stop);
      stop = nearestStop();
    }
    const reachedMm = onboard.level == Level.L1 ? position.antennaMinMm : position.frontMinMm;
    if (stop == null || reachedMm <= stop.fromMm) return;
    onboard.orderTrip(stop.kind == ZoneKind.Crossing ? EtcsReason.CrossingOverrun : EtcsReason.RouteUnsuitable);
  }

  /** Call in each cycle, after all messages are read. */
  update(): void {
    if (!national.allowsDriverAdhesion) adhesion.choose(false);
    if (zoneRows.count > 0) {
      if (!this.hadAuthority) forgetReachedStops();
      if (authority.isHeld) this.watchStop();
      zones.dropPassed();
    }
    const changes = zones.takeChanges();
    if (changes & ZoneKind.Slippery) {
      trainData.deriveBrakes();
      authority.touch();
    }
    const isNew = this.brakeEdition != trainData.brakeEdition || this.hadAuthority != authority.isHeld;
    this.brakeEdition = trainData.brakeEdition;
    this.hadAuthority = authority.isHeld;
    if ((changes & ROUTE_ZONES) != 0 || (isNew && zoneRows.count > 0)) this.place(isNew);
  }
}

export const zoneWatch = changetype<ZoneWatch>(memory.data(offsetof<ZoneWatch>()));
