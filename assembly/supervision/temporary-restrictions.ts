// Packets 65 and 66 of SUBSET-026: temporary speed restrictions and their revocation.
import { BitReader } from '../io/bits';
import { scaleMm } from '../io/packets';
import { Place } from '../odometry/position';
import { Source, restrictions } from './restrictions';
import { SpeedLimit } from './speed-limit';

export const RESTRICTION_PACKET = 65;
export const REVOCATION_PACKET = 66;

const NOT_REVOCABLE = 255;
const HIGHEST_SPEED_CODE = 120;

@unmanaged
class TemporaryRestriction {
  id: i32;
  distanceMm: i32;
  lengthMm: i32;
  speedMmS: i32;
  includesLength: bool;

  /** Reads packet 65. False if it breaks its layout. */
  read(bits: BitReader): bool {
    // Q_SCALE, NID_TSR and D_TSR; then L_TSR, Q_FRONT and V_TSR. A group can hold dozens, so it takes two reads.
    const head = bits.read(2 + 8 + 15);
    const tail = bits.read(15 + 1 + 7);
    const unitMm = scaleMm(head >> 23);
    this.id = (head >> 15) & 0xff;
    this.distanceMm = (head & 0x7fff) * unitMm;
    this.lengthMm = (tail >> 8) * unitMm;
    this.includesLength = (tail & 0x80) == 0;
    const speedCode = tail & 0x7f;
    // Steps of 5 km/h, rounded down.
    this.speedMmS = speedCode * 12_500 / 9;
    return unitMm != 0 && speedCode <= HIGHEST_SPEED_CODE && !bits.hasOverrun && bits.remainingBits == 0;
  }

  /** It replaces one of the same identity, unless that is the identity of those that cannot be revoked. */
  store(origin: Place, limit: SpeedLimit): void {
    revokeTemporaryRestriction(this.id);
    const fromMm = origin.minMm + this.distanceMm;
    const toMm = origin.maxMm + this.distanceMm + this.lengthMm;
    restrictions.add(Source.Temporary, fromMm, toMm, limit, this.includesLength).id = <u8>this.id;
  }
}

export const temporaryRestriction = changetype<TemporaryRestriction>(memory.data(offsetof<TemporaryRestriction>()));

/** Reads packet 66. Returns the identity to revoke, or -1 if the packet breaks its layout. */
export function readRevocation(bits: BitReader): i32 {
  const id = bits.read(8);
  return bits.hasOverrun || bits.remainingBits != 0 ? -1 : id;
}

export function revokeTemporaryRestriction(id: i32): void {
  if (id != NOT_REVOCABLE) restrictions.revoke(Source.Temporary, id);
}
