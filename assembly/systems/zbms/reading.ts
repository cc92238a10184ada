// Goes through the packets of a balise group or loop. Those of other systems do no harm (10.1).
import { Reason } from '../../generated/events';
import { OUTSIDE_DATA_PACKET } from '../../io/open-payload';
import { packets } from '../../io/packets';
import { BaliseGroup } from '../../odometry/balise-group';
import { Place } from '../../odometry/position';
import { hasRackWithin } from '../../supervision/gradients';
import {
  RESTRICTION_PACKET, REVOCATION_PACKET, readRevocation, revokeTemporaryRestriction, temporaryRestriction,
} from '../../supervision/temporary-restrictions';
import { readPacket44 } from './packet44';
import { limitOf } from './settings';
import { message } from './track-message';

/** 14.1.1 */
const ZBMS_USER = 3;

/** Fills `message` from the opened packets. Returns why it must be refused, if it must. */
export function readMessage(senderId: i32): i32 {
  message.clear(senderId);
  while (packets.next()) {
    const bits = packets.bits;
    if (packets.id == OUTSIDE_DATA_PACKET && bits.read(9) == ZBMS_USER) {
      const fault = readPacket44(bits);
      if (fault != Reason.None) return fault;
    }
    if (packets.id == RESTRICTION_PACKET) message.hasRestrictions = true;
    if (packets.id == REVOCATION_PACKET) message.hasRevocations = true;
    if (packets.id == RESTRICTION_PACKET && !temporaryRestriction.read(bits)) return Reason.TelegramMalformed;
    if (packets.id == REVOCATION_PACKET && readRevocation(bits) < 0) return Reason.TelegramMalformed;
  }
  // 18.3.1: an authority comes with its speed profile.
  return message.speedsEndMm < message.authorityMm ? Reason.TelegramMalformed : Reason.None;
}

function revokeTemporaryRestrictions(): void {
  while (message.hasRevocations && packets.next()) {
    if (packets.id == REVOCATION_PACKET) revokeTemporaryRestriction(readRevocation(packets.bits));
  }
}

function storeTemporaryRestrictions(origin: Place): void {
  while (message.hasRestrictions && packets.next()) {
    if (packets.id != RESTRICTION_PACKET || !temporaryRestriction.read(packets.bits)) continue;
    const fromMm = origin.minMm + temporaryRestriction.distanceMm;
    const toMm = origin.maxMm + temporaryRestriction.distanceMm + temporaryRestriction.lengthMm;
    // 18.5.7: with the length of the train, whatever Q_FRONT says.
    temporaryRestriction.includesLength = true;
    temporaryRestriction.store(origin, limitOf(temporaryRestriction.speedMmS, hasRackWithin(fromMm, toMm)));
  }
}

/** 18.5.8, for a group that `readMessage` has accepted. Revocations go first, so it never revokes what it orders. */
export function takeTemporaryRestrictions(group: BaliseGroup, origin: Place): void {
  packets.openGroup(group, group.direction);
  revokeTemporaryRestrictions();
  packets.openGroup(group, group.direction);
  storeTemporaryRestrictions(origin);
}
