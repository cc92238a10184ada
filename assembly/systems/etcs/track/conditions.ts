// Track conditions and changes of the power supply: packets 68, 206, 39, 239 and 40 (SUBSET-026 3.12.1). In such a zone
// `code` is the `TrackCondition`, and `value` the traction system or M_CURRENT.
import { ETCS_TRACK_CONDITION_BYTES, EtcsTrackCondition, TrackCondition } from '../../../generated/etcs';
import { OutputMessage } from '../../../generated/frames';
import { appendMessage, outputRoomBytes } from '../../../io/output';
import { position } from '../../../odometry/position';
import { FAR_MM } from '../../../supervision/kinematics';
import { train } from '../../../supervision/train';
import { bits, entriesLeft, incoming, origin, readBelow, readDistanceMm, readScale } from '../language/incoming';
import { readTractionSystem, voltageOf } from '../language/traction';
import { Zone, ZoneKind, zoneRows, zones } from '../train/zones';

const CONDITIONS = ZoneKind.Condition | ZoneKind.TractionChange | ZoneKind.CurrentChange;
const MOST_SENT = 16;
const HIGHEST_CURRENT = 1000;
const NO_CURRENT_LIMIT = 1023;

/** `isOld` for packet 68 of version 1, whose first three codes all forbid stopping. */
export function readConditions(isOld: bool): void {
  readScale();
  if (bits.readFlag()) {
    const fromMm = origin.maxMm + readDistanceMm();
    if (incoming.isApplying) zones.removeFrom(ZoneKind.Condition, fromMm);
    return;
  }
  let startMm: i64 = 0;
  for (let left = -1; left != 0; left = entriesLeft(left)) {
    startMm += readDistanceMm();
    const toMm = origin.maxMm + startMm + readDistanceMm();
    const code = readBelow(4, isOld ? TrackCondition.NoEddyEmergencyBrake : TrackCondition.TractionChange);
    if (!incoming.isApplying) continue;
    if (left < 0) zones.removeFrom(ZoneKind.Condition, origin.minMm + startMm);
    const zone = zones.add(ZoneKind.Condition, origin.minMm + startMm, toMm);
    zone.code = <u8>(isOld && code <= TrackCondition.SoundHorn ? TrackCondition.NoStopping : code);
  }
}

function replaceChange(kind: ZoneKind, condition: TrackCondition, distanceMm: i32, value: i32): void {
  if (!incoming.isApplying) return;
  zones.removeFrom(kind, incoming.isInfill ? origin.minMm : -FAR_MM);
  const zone = zones.add(kind, origin.minMm + distanceMm, origin.maxMm + distanceMm);
  zone.code = <u8>condition;
  zone.value = value;
}

/** `isOld` for packet 39 of version 1. */
export function readTractionChange(isOld: bool): void {
  readScale();
  const distanceMm = readDistanceMm();
  replaceChange(ZoneKind.TractionChange, TrackCondition.TractionChange, distanceMm, readTractionSystem(isOld));
}

export function readCurrentChange(): void {
  readScale();
  const distanceMm = readDistanceMm();
  const current = bits.read(10);
  incoming.expect(current <= HIGHEST_CURRENT || current == NO_CURRENT_LIMIT);
  replaceChange(ZoneKind.CurrentChange, TrackCondition.CurrentChange, distanceMm, current);
}

/** 3.12.1.2.1 */
function leftToRunMm(zone: Zone): i64 {
  const isPowerless = zone.code == TrackCondition.LowerPantograph || zone.code == TrackCondition.MainSwitchOff;
  return zone.toMm + (isPowerless ? 0 : train.lengthMm) - position.frontMinMm;
}

function isToBeSent(zone: Zone): bool {
  return (zone.kind & CONDITIONS) != 0 && leftToRunMm(zone) > 0;
}

/** An empty message is sent only with `evenIfNone`. Returns whether the next call must pass that. */
export function sendConditions(evenIfNone: bool): bool {
  let count = 0;
  for (let index = 0; index < zoneRows.count; index++) count += <i32>isToBeSent(zoneRows.at(index));
  const lengthBytes = min(count, MOST_SENT) * ETCS_TRACK_CONDITION_BYTES;
  if ((count == 0 && !evenIfNone) || outputRoomBytes() <= lengthBytes) return evenIfNone;
  let address = appendMessage(OutputMessage.TrackConditions, 0, lengthBytes);
  const end = address + <usize>lengthBytes;
  for (let index = 0; address < end; index++) {
    const zone = zoneRows.at(index);
    if (!isToBeSent(zone)) continue;
    const sent = changetype<EtcsTrackCondition>(address);
    sent.kind = zone.code;
    sent.voltage = voltageOf(zone.value);
    sent.value = zone.value & 1023;
    sent.startMm = <i32>min<i64>(max<i64>(zone.fromMm - position.frontMaxMm, 0), i32.MAX_VALUE);
    sent.endMm = <i32>min<i64>(leftToRunMm(zone), i32.MAX_VALUE);
    address += ETCS_TRACK_CONDITION_BYTES;
  }
  return count > 0;
}
