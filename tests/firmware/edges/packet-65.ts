// The fields of a temporary speed restriction.
import { BitReader } from '../../../assembly/io/bits';
import { Place } from '../../../assembly/odometry/position';
import { restrictionRows } from '../../../assembly/supervision/restrictions';
import { scratchLimit } from '../../../assembly/supervision/speed-limit';
import { temporaryRestriction } from '../../../assembly/supervision/temporary-restrictions';
import { expectAll, powerOn } from './bench';

const bits = changetype<BitReader>(memory.data(offsetof<BitReader>(), 4));
const origin = changetype<Place>(memory.data(offsetof<Place>(), 8));
const PACKET = memory.data(16, 8);

/** Packet 65 in metres, 10 m ahead and 20 m long, with this V_TSR. */
function isReadable(speedCode: u64, bitCount: i32 = 48): bool {
  const fields: u64 = (<u64>1 << 46) | (<u64>10 << 23) | (20 << 8) | speedCode;
  store<u64>(PACKET, bswap<u64>(fields << 16));
  bits.open(PACKET, 0, bitCount);
  return temporaryRestriction.read(bits);
}

describe('packet 65', () => {
  it('has 48 bits, and speeds up to 600 km/h', () => {
    expectAll([isReadable(120), isReadable(121), isReadable(6, 47), isReadable(6, 49)], [1, 0, 0, 0]);
  });

  it('has every bit of its identity, distance and length', () => {
    store<u64>(PACKET, bswap<u64>(0x7fff_ffff_ff00_0000));
    bits.open(PACKET, 0, 48);
    const read = temporaryRestriction;
    expectAll([read.read(bits), read.id, read.distanceMm, read.lengthMm], [1, 255, 32_767_000, 32_767_000]);
  });

  it('begins from the rear bound of its group and ends from the front one', () => {
    powerOn();
    isReadable(9);
    origin.setExactly(5000);
    origin.widen(100);
    temporaryRestriction.store(origin, scratchLimit);
    expectAll([restrictionRows.last.fromMm, restrictionRows.last.toMm], [14_900, 35_100]);
    expectAll([temporaryRestriction.speedMmS, temporaryRestriction.id, restrictionRows.last.includesLength], [
      12_500, 0, 1,
    ]);
  });
});
