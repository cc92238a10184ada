// The message that is being evaluated, and the variables that many packets share (SUBSET-026 7.5).
// Every packet is read twice: first only to check it, so that a message counts as a whole or not at all.
import { BitReader } from '../../../io/bits';
import { scaleMm } from '../../../io/packets';
import { Place } from '../../../odometry/position';
import { FAR_MM } from '../../../supervision/kinematics';

export const enum Sender { Balise, Loop, Rbc }

/** The special value of a 15-bit distance. It means infinite, now or unknown, depending on the variable. */
export const NO_DISTANCE = 32_767;
export const NEVER_MS: i64 = i64.MAX_VALUE >> 1;
export const NATIONAL_SPEED = 127;
export const HIGHEST_SPEED_CODE = 120;
const NO_TIMEOUT = 1023;

/** The packet that is being read, from the field after L_PACKET. */
export const bits = changetype<BitReader>(memory.data(offsetof<BitReader>(), 4));
/** Where the message's distances count from. Restrictions begin from its lower bound and end from its upper one. */
export const origin = changetype<Place>(memory.data(offsetof<Place>(), 8));

@unmanaged
class Incoming {
  /** When the message's timers start. */
  sentMs: i64;
  sender: Sender;
  /** M_VERSION */
  version: i32;
  /** The X of the system version. */
  major: i32;
  /** NID_C of the group named last. */
  country: i32;
  unitMm: i32;
  isApplying: bool;
  isValid: bool;
  isInfill: bool;
  /** The train may have passed further groups since it was made: it came by radio, or waited for its level. */
  isLate: bool;

  /** A spare value makes the message invalid. */
  expect(isAllowed: bool): void {
    if (!isAllowed) this.isValid = false;
  }
}

export const incoming = changetype<Incoming>(memory.data(offsetof<Incoming>(), 8));

export function readScale(): void {
  incoming.unitMm = scaleMm(bits.read(2));
  incoming.expect(incoming.unitMm != 0);
}

export function readDistanceMm(): i32 {
  return bits.read(15) * incoming.unitMm;
}

/** `FAR_MM` for the special value. */
export function readDistanceOrFarMm(): i64 {
  const distance = bits.read(15);
  return distance == NO_DISTANCE ? FAR_MM : <i64>(distance * incoming.unitMm);
}

/** Steps of 5 km/h, rounded down. */
export function speedOfCode(code: i32): i32 {
  incoming.expect(code <= HIGHEST_SPEED_CODE);
  return code * 12_500 / 9;
}

export function readSpeedMmS(): i32 {
  return speedOfCode(bits.read(7));
}

/** Ten bits of seconds. */
export function readTimeoutMs(): i64 {
  const seconds = bits.read(10);
  return seconds == NO_TIMEOUT ? NEVER_MS : <i64>(seconds * 1000);
}

/** Eight bits of seconds. */
export function readPeriodMs(): i64 {
  const seconds = bits.read(8);
  return seconds == 255 ? NEVER_MS : <i64>(seconds * 1000);
}

export function readBelow(bitCount: i32, firstSpare: i32): i32 {
  const value = bits.read(bitCount);
  incoming.expect(value < firstSpare);
  return value;
}

export function readWord(): u32 {
  const high = <u32>bits.read(16);
  return (high << 16) | <u32>bits.read(16);
}

/** NID_C × 16384 + NID_BG */
export function readGroup(): i32 {
  if (bits.readFlag()) incoming.country = bits.read(10);
  return (incoming.country << 14) | bits.read(14);
}

/**
 * Counts through a list that has one entry, then N_ITER, then that many more. Call it after each entry: with -1 the
 * first time, and from then on with its last result. The list has ended when it returns 0.
 */
export function entriesLeft(before: i32): i32 {
  if (bits.hasOverrun) return 0;
  return before < 0 ? bits.read(5) : before - 1;
}
