// Packet 88: level crossings that are not protected (SUBSET-026 3.12.5, 5.16). In such a zone `code` is NID_LX and
// `distanceMm` the length of the stopping area. `isFlagged` is set once its speed has taken the place of the stop.
import { odometer } from '../../../odometry/odometer';
import { position } from '../../../odometry/position';
import { limits } from '../curves/limits';
import { bits, incoming, origin, readDistanceMm, readScale, readSpeedMmS } from '../language/incoming';
import { speedMonitoring } from '../train/speed-monitoring';
import { Zone, ZoneKind, zoneRows, zones } from '../train/zones';

const NO_STOP = -1;

export function readCrossing(): void {
  readScale();
  const id = bits.read(8);
  const distanceMm = readDistanceMm();
  const lengthMm = readDistanceMm();
  const isOpen = bits.readFlag();
  const speedMmS = isOpen ? readSpeedMmS() : 0;
  const areaMm = isOpen && bits.readFlag() ? readDistanceMm() : NO_STOP;
  if (!incoming.isApplying) return;
  for (let index = zoneRows.count - 1; index >= 0; index--) {
    if (zoneRows.at(index).kind == ZoneKind.Crossing && zoneRows.at(index).code == id) zones.remove(index);
  }
  if (!isOpen) return;
  const zone = zones.add(ZoneKind.Crossing, origin.minMm + distanceMm, origin.maxMm + distanceMm + lengthMm);
  zone.code = <u8>id;
  zone.speedMmS = speedMmS;
  zone.distanceMm = areaMm;
}

/** After a stop in its area (5.16.2), or else where the curve to its start has come down to its speed (5.16.3). */
export function mayPassCrossing(zone: Zone): bool {
  if (zone.speedMmS == 0) return false;
  if (zone.distanceMm != NO_STOP) return odometer.isStandstill && position.frontMm >= zone.fromMm - zone.distanceMm;
  speedMonitoring.refresh();
  return position.frontMaxMm >= limits.permittedForStopMm(zone.fromMm, zone.speedMmS);
}
