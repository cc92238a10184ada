// Packets 70 and 207: what a train must be to enter a route (SUBSET-026 3.12.2). In such a zone `value` is the track's
// figure, and `isFlagged` is set for an axle load in half tonnes.
import { AxleLoadCategory } from '../../../generated/etcs';
import { FAR_MM } from '../../../supervision/kinematics';
import { bits, entriesLeft, incoming, origin, readBelow, readDistanceMm, readScale } from '../language/incoming';
import { readTractionSystem, voltageOf } from '../language/traction';
import { settings } from '../train/settings';
import { inForce } from '../train/train-data';
import { SUITABILITY, Zone, ZoneKind, zones } from '../train/zones';

const HEAVIEST_HALF_T = 80;
const ABOVE_40_T = 126;

function readValue(kind: ZoneKind, isOld: bool): i32 {
  if (kind == ZoneKind.Traction) return voltageOf(readTractionSystem(isOld));
  if (kind == ZoneKind.Gauge) {
    const gauges = readBelow(8, 16);
    incoming.expect(gauges != 0 && !isOld);
    return gauges;
  }
  const load = bits.read(7);
  incoming.expect(isOld ? load <= HEAVIEST_HALF_T || load == ABOVE_40_T : load <= AxleLoadCategory.E5);
  return load;
}

/** `isOld` for packet 70 of version 1. Each kind in the packet replaces all of that kind (3.7.3.1 h to j). */
export function readSuitability(isOld: bool): void {
  readScale();
  if (bits.readFlag()) {
    const fromMm = origin.maxMm + readDistanceMm();
    if (incoming.isApplying) zones.removeFrom(SUITABILITY, fromMm);
    return;
  }
  let atMm = origin.minMm;
  let replaced = 0;
  for (let left = -1; left != 0; left = entriesLeft(left)) {
    atMm += readDistanceMm();
    const kind = ZoneKind.Gauge << readBelow(2, 3);
    const value = readValue(kind, isOld);
    if (!incoming.isApplying) continue;
    zones.removeFrom(kind & ~replaced, incoming.isInfill ? origin.minMm : -FAR_MM);
    replaced |= kind;
    const zone = zones.add(kind, atMm, atMm);
    zone.value = value;
    zone.isFlagged = isOld;
  }
}

/** 3.12.2.3 */
export function isUnsuitable(zone: Zone): bool {
  if (zone.kind == ZoneKind.Gauge) return (((zone.value << 1) >> settings.loadingGauge) & 1) == 0;
  if (zone.kind == ZoneKind.Traction) return ((settings.voltages >> zone.value) & 1) == 0;
  const ownLoad = zone.isFlagged ? inForce.axleLoadHalfT : inForce.axleLoadCategory;
  return zone.kind == ZoneKind.AxleLoad && ownLoad > zone.value;
}
