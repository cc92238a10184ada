// The track as the front of this train meets it: the lowest gradient under the whole train as an acceleration,
// and whether any part of the train is on the rack.
import { BRAKE_BYTES, Brake } from '../generated/configuration';
import { vehicle } from '../io/configuration';
import { TABLE_HEAD_BYTES, Table } from '../io/memory';
import { farther } from '../odometry/compact';
import { GRADIENT_CAPACITY, RACK_CAPACITY, gradientRows, rackSections } from './gradients';
import { FAR_MM } from './kinematics';
import { BrakeKind, train } from './train';

/** Only ETCS is told of slippery rails. It marks them after each rebuild. */
export const SLIPPERY_CAPACITY: i32 = isDefined(SLIPPERY_ROWS) ? SLIPPERY_ROWS : 0;
export const STRETCH_CAPACITY: i32 = GRADIENT_CAPACITY + 2 * (RACK_CAPACITY + SLIPPERY_CAPACITY);

/** Holds while the front is between `fromMm` and the next one's start. The first reaches back without end. */
@unmanaged
export class Stretch {
  fromMm: i64;
  /** The deceleration by gravity; negative on a descent. */
  slopeUmS2: i32;
  /** Bit 0 for a rack, and bit 1 for slippery rails. */
  private regime: i32;

  get isRack(): bool {
    return (SLIPPERY_CAPACITY > 0 ? this.regime & 1 : this.regime) != 0;
  }

  /** Also makes the rails normal. */
  set isRack(value: bool) {
    this.regime = <i32>value;
  }

  get isSlippery(): bool {
    return this.regime > 1;
  }

  makeSlippery(): void {
    this.regime |= 2;
  }

  /** A rack brake needs no grip on the rails. */
  @inline
  brake(kind: BrakeKind): Brake {
    if (SLIPPERY_CAPACITY > 0) {
      if (this.isSlippery && kind == BrakeKind.Emergency && !this.isRack) return slipperyBrake();
    }
    return train.brake(kind, this.isRack);
  }
}

/** What the emergency brake is trusted with on slippery rails. */
export function slipperyBrake(): Brake {
  return changetype<Brake>(memory.data(BRAKE_BYTES, 4));
}

export const stretches = Table.over<Stretch>(
  memory.data(TABLE_HEAD_BYTES + STRETCH_CAPACITY * offsetof<Stretch>(), 8), STRETCH_CAPACITY);

/** g × gradient / (1 + rotating mass) with g = 9.81 m/s², rounded towards the descent. */
export function slopeUmS2(ppm: i32): i32 {
  const isUphill = ppm > 0;
  const massPermille = 1000 + (isUphill ? vehicle.rotatingMassUphillPermille : vehicle.rotatingMassDownhillPermille);
  // The last factor of ten is applied after the division, so that 32 bits suffice.
  const scaled = abs(ppm) * 981;
  const remainder = (scaled % massPermille) * 10 + (isUphill ? 0 : massPermille - 1);
  const magnitude = (scaled / massPermille) * 10 + remainder / massPermille;
  return isUphill ? magnitude : -magnitude;
}

/** The stretch that holds when the front is at `locationMm`. */
export function stretchIndexAt(locationMm: i64): i32 {
  // The answer lies among `count` rows from `low`, so no read leaves the table.
  let low = 0;
  for (let count = stretches.count; count > 1; ) {
    const half = count >> 1;
    if (stretches.within(low + half).fromMm <= locationMm) low += half;
    count -= half;
  }
  return low;
}

/** A gradient takes over from higher ones as the front reaches it, and from lower ones once the rear has left them. */
function addGradient(fromMm: i64, slope: i32): void {
  let startMm = fromMm + train.lengthMm;
  for (; stretches.count > 0; stretches.count--) {
    const last = stretches.within(stretches.count - 1);
    if (last.slopeUmS2 < slope) break;
    startMm = farther(last.fromMm, fromMm);
    if (last.fromMm >= fromMm) continue;
    if (last.slopeUmS2 == slope) return;
    break;
  }
  const stretch = stretches.extend();
  stretch.isRack = false;
  stretch.fromMm = startMm;
  stretch.slopeUmS2 = slope;
}

/** Makes a stretch begin at `locationMm`, unless that is behind the first, and returns its index. */
export function splitAt(locationMm: i64): i32 {
  const index = stretchIndexAt(locationMm);
  if (stretches.at(index).fromMm >= locationMm) return index;
  stretches.duplicate(index);
  stretches.at(index + 1).fromMm = locationMm;
  return index + 1;
}

/** Track that only a front behind `frontMm` would feel is left out. */
export function rebuildStretches(frontMm: i64): void {
  stretches.clear();
  for (let index = 0; index < gradientRows.count; index++) {
    const endMm = index + 1 < gradientRows.count ? gradientRows.within(index + 1).fromMm : FAR_MM;
    const row = gradientRows.within(index);
    if (endMm + train.lengthMm > frontMm) addGradient(row.fromMm, slopeUmS2(<i32>row.ppm));
  }
  for (let behind = stretchIndexAt(frontMm); behind > 0; behind--) stretches.remove(0);
  stretches.at(0).fromMm = frontMm;
  for (let index = 0; index < rackSections.count; index++) {
    const section = rackSections.at(index);
    const first = splitAt(section.fromMm);
    const end = splitAt(section.toMm + train.lengthMm);
    for (let onRack = first; onRack < end; onRack++) stretches.at(onRack).isRack = true;
  }
  stretches.at(0).fromMm = -FAR_MM;
}
