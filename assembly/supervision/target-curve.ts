// For one of the four curves: which target governs it at the present speed, and where its brake must be commanded.
import { Curve } from '../generated/supervision';
import { larger } from '../odometry/compact';
import { position } from '../odometry/position';
import { BRAKING_CURVE_BYTES, BrakingCurve } from './braking-curve';
import { addCandidate, takeGoverning } from './governing-target';
import { FAR_MM, gainMmS, travelMm } from './kinematics';
import { Restriction, restrictionRows, restrictions } from './restrictions';
import { stretchIndexAt, stretches } from './stretches';
import { BrakeKind, train } from './train';

/** ETCS derives all four curves from that of the emergency brake. */
const IS_EMERGENCY_BASED: bool = isDefined(EMERGENCY_BASED_CURVES);
/** A fifth curve, which ETCS uses: the permitted curve to the speed reductions alone, without the stops. */
export const PERMITTED_WITHOUT_STOPS = Curve.Permitted + 4;

/** The worst that a train can meet on part of the track while its brake builds up. */
@unmanaged
class BuildUp {
  leadMs: i32;
  gainMmS: i32;

  survey(kind: BrakeKind, fromMm: i64, toMm: i64): void {
    let descentUmS2 = 0;
    let hasRack = false;
    let hasAdhesion = false;
    for (let index = stretchIndexAt(toMm); ; index--) {
      const stretch = stretches.at(index);
      descentUmS2 = larger(descentUmS2, -stretch.slopeUmS2);
      if (stretch.isRack) hasRack = true;
      else hasAdhesion = true;
      if (stretch.fromMm <= fromMm) break;
    }
    this.leadMs = larger(hasRack ? train.leadMs(kind, true) : 0, hasAdhesion ? train.leadMs(kind, false) : 0);
    this.gainMmS = gainMmS(descentUmS2, this.leadMs) + train.tractionGainMmS;
  }

  /** Gravity adds its speed evenly, so half of it counts on average; traction adds its own at the start. */
  commandMm(curve: BrakingCurve, speedMmS: i32): i64 {
    const meanMmS = speedMmS + ((this.gainMmS + train.tractionGainMmS + 1) >> 1);
    return curve.locationMm(speedMmS + this.gainMmS) - travelMm(meanMmS, this.leadMs);
  }
}

const nearCurve = changetype<BuildUp>(memory.data(offsetof<BuildUp>()));

/** Reserve `TARGET_CURVE_BYTES` for it: its braking curve follows its fields. */
@unmanaged
export class TargetCurve {
  /** Of the last `commandMm`: where the command is due at worst, wherever the train is. */
  earliestMm: i64;
  private curve: Curve;
  /** The governing target at all speeds above `aboveMmS` and up to `upToMmS`. */
  target: Restriction | null;
  aboveMmS: i32;
  upToMmS: i32;
  private builtFor: Restriction | null;
  /** Of the last `commandMm`. */
  leadMs: i32;

  private get anywhere(): BuildUp {
    return changetype<BuildUp>(changetype<usize>(this) + offsetof<TargetCurve>());
  }

  get braking(): BrakingCurve {
    return changetype<BrakingCurve>(changetype<usize>(this.anywhere) + offsetof<BuildUp>());
  }

  private get isEmergency(): bool {
    return IS_EMERGENCY_BASED || this.curve == Curve.Emergency;
  }

  private get kind(): BrakeKind {
    return this.isEmergency ? BrakeKind.Emergency : BrakeKind.Service;
  }

  /** Call whenever restrictions, stretches or the train have changed. */
  invalidate(curve: Curve): void {
    this.curve = curve;
    this.upToMmS = -1;
    this.builtFor = null;
  }

  /** The emergency brake keeps the train from the danger point and within its tolerance; the service brake is exact. */
  private targetMm(row: Restriction): i64 {
    return this.isEmergency ? row.fromMm + row.overlapMm : row.fromMm;
  }

  private targetMmS(row: Restriction): i32 {
    if (row.isStop) return 0;
    return this.isEmergency ? row.emergencyMmS : row.permittedMmS;
  }

  /** A target counts while the speed is above its limit for this curve. */
  @inline
  choose(speedMmS: i32): void {
    if (!this.isChosenFor(speedMmS)) this.chooseAnew(speedMmS);
  }

  private isChosenFor(speedMmS: i32): bool {
    return speedMmS > this.aboveMmS && speedMmS <= this.upToMmS;
  }

  private chooseAnew(speedMmS: i32): void {
    // Where the same targets count for the next higher curve of the same brake, its choice holds here too.
    const higher = targetCurve(this.curve + 1);
    let agrees = this.curve < Curve.Emergency && higher.kind == this.kind && higher.isChosenFor(speedMmS);
    const curve = this.curve;
    let aboveMmS = -1;
    let upToMmS = i32.MAX_VALUE;
    for (let index = 0; index < restrictionRows.count; index++) {
      const row = restrictionRows.within(index);
      if (row.fromMm < restrictions.aheadFromMm) continue;
      const limitMmS = row.of(curve);
      if (limitMmS < speedMmS) aboveMmS = max(aboveMmS, limitMmS);
      else upToMmS = min(upToMmS, limitMmS);
      if (agrees) agrees = (speedMmS > limitMmS) == (speedMmS > row.of(curve + 1));
    }
    this.aboveMmS = aboveMmS;
    this.upToMmS = upToMmS;
    this.target = agrees ? higher.target : this.findGoverning(speedMmS);
  }

  private findGoverning(speedMmS: i32): Restriction | null {
    for (let index = 0; index < restrictionRows.count; index++) {
      const row = restrictionRows.within(index);
      if (IS_EMERGENCY_BASED && row.isStop && this.curve == PERMITTED_WITHOUT_STOPS) continue;
      const counts = row.fromMm >= restrictions.aheadFromMm && row.of(this.curve) < speedMmS;
      if (counts) addCandidate(row, this.targetMm(row), this.targetMmS(row));
    }
    return takeGoverning(this.kind);
  }

  /** Makes `braking` the curve to the chosen target, of which there must be one. */
  @inline
  build(): void {
    if (this.builtFor != this.target) this.buildAnew(this.target!);
  }

  private buildAnew(target: Restriction): void {
    this.builtFor = target;
    this.braking.build(this.kind, this.targetMm(target), this.targetMmS(target));
    this.anywhere.survey(this.kind, -FAR_MM, this.targetMm(target) - 1);
  }

  /**
   * Where the brake must be commanded at this speed. A first answer assumes the worst build-up anywhere on the track,
   * and is returned if it lies beyond `horizonMm`. Otherwise it is refined with the track between there and the curve,
   * since only that can still make the train gain speed.
   */
  commandMm(speedMmS: i32, horizonMm: i64): i64 {
    this.build();
    const earliestMm = this.anywhere.commandMm(this.braking, speedMmS);
    this.earliestMm = earliestMm;
    this.leadMs = this.anywhere.leadMs;
    if (earliestMm > horizonMm) return earliestMm;
    // A descent that the train has left behind adds nothing.
    nearCurve.survey(this.kind, max(earliestMm, position.frontMinMm), this.braking.locationMm(speedMmS) - 1);
    this.leadMs = nearCurve.leadMs;
    return nearCurve.commandMm(this.braking, speedMmS);
  }
}

export const TARGET_CURVE_BYTES: i32 = offsetof<TargetCurve>() + offsetof<BuildUp>() + BRAKING_CURVE_BYTES;

export function targetCurve(curve: Curve): TargetCurve {
  // Reserved inside a function, this largest block comes after the small records, whose addresses stay a byte shorter.
  const storage = memory.data(4 * TARGET_CURVE_BYTES, 8);
  return changetype<TargetCurve>(storage + <usize>((curve & 3) * TARGET_CURVE_BYTES));
}

export function invalidateTargetCurves(): void {
  for (let curve = Curve.Permitted; curve <= Curve.Emergency; curve++) targetCurve(curve).invalidate(curve);
}
