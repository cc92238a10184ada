// The deceleration curve of one brake to one target: where the fully applied brake must act, at each speed.
// It is traced backwards from the target once, and then looked up.
import { Brake, MAX_BRAKE_STEPS } from '../generated/configuration';
import { TABLE_HEAD_BYTES, Table } from '../io/memory';
import { FAR_MM, brakingMm, energyOf } from './kinematics';
import { STRETCH_CAPACITY, stretchIndexAt, stretches } from './stretches';
import { BrakeKind, LEAST_DECELERATION_UM_S2 } from './train';

/** The distance given for a speed from which the brake cannot reach the target at all. */
export const UNREACHABLE_MM: i32 = 1_000_000_000;

/** A part of the curve with constant deceleration. It begins at `energy`, this far before the target. */
@unmanaged
class Piece {
  energy: i64;
  beforeTargetMm: i32;
  decelerationUmS2: i32;
}

/** A piece begins at each stretch, and at each speed step of the adhesion and the rack brake. */
const PIECE_CAPACITY: i32 = STRETCH_CAPACITY + 2 * MAX_BRAKE_STEPS + 1;
const NO_LIMIT: i64 = i64.MAX_VALUE;

/**
 * Follows the curve backwards until it reaches `untilEnergy`, and returns that location. Every step rounds away from
 * the target. Where the brake cannot hold the train, the curve drops to a speed at which it can, for the whole stretch.
 */
function trace(kind: BrakeKind, targetMm: i64, targetEnergy: i64, untilEnergy: i64, pieces: Table<Piece> | null): i64 {
  let atMm = targetMm;
  let energy = targetEnergy;
  let highestEnergy = targetEnergy;
  let index = stretchIndexAt(targetMm - 1);
  let brake: Brake | null = null;
  let step = 0;
  /**
   * The weakest deceleration among the speed steps below `step`. While it holds the train, the search can skip them.
   */
  let weakestUmS2 = 0;
  while (index >= 0) {
    if (energy >= untilEnergy) return atMm;
    const stretch = stretches.within(index);
    const ownBrake = stretch.brake(kind);
    if (ownBrake != brake || weakestUmS2 < LEAST_DECELERATION_UM_S2 - stretch.slopeUmS2) {
      brake = ownBrake;
      step = 0;
      weakestUmS2 = i32.MAX_VALUE;
    }
    let decelerationUmS2: i32;
    let nextStepEnergy: i64;
    for (; ; step++) {
      const levelUmS2 = ownBrake.steps(step).decelerationUmS2;
      decelerationUmS2 = levelUmS2 + stretch.slopeUmS2;
      nextStepEnergy = step + 1 < ownBrake.stepCount ? energyOf(ownBrake.steps(step + 1).fromMmS) : NO_LIMIT;
      if (decelerationUmS2 < LEAST_DECELERATION_UM_S2 || nextStepEnergy > energy) break;
      weakestUmS2 = min(weakestUmS2, levelUmS2);
    }
    if (decelerationUmS2 < LEAST_DECELERATION_UM_S2) {
      energy = energyOf(ownBrake.steps(step).fromMmS);
      atMm = stretch.fromMm;
      index--;
      continue;
    }

    // Once a steep slope has made the curve drop, no piece is stored until it is back at the highest speed so far.
    const isRising = energy == highestEnergy;
    if (isRising && pieces != null) addPiece(pieces, energy, targetMm - atMm, decelerationUmS2);
    const endEnergy = min(min(nextStepEnergy, untilEnergy), isRising ? NO_LIMIT : highestEnergy);
    if (index == 0 && endEnergy == NO_LIMIT) return -FAR_MM;
    const stretchEnergy = index == 0 ? NO_LIMIT : 2 * <i64>decelerationUmS2 * (atMm - stretch.fromMm);
    if (stretchEnergy <= endEnergy - energy) {
      energy += stretchEnergy;
      atMm = stretch.fromMm;
      index--;
    } else {
      atMm -= brakingMm(endEnergy - energy, decelerationUmS2);
      energy = endEnergy;
    }
    highestEnergy = max(highestEnergy, energy);
  }
  if (pieces != null) addPiece(pieces, highestEnergy, UNREACHABLE_MM, LEAST_DECELERATION_UM_S2);
  return targetMm - UNREACHABLE_MM;
}

function addPiece(pieces: Table<Piece>, energy: i64, beforeTargetMm: i64, decelerationUmS2: i32): void {
  const piece = pieces.count > 0 && pieces.last.energy == energy ? pieces.last : pieces.extend();
  piece.energy = energy;
  piece.beforeTargetMm = <i32>min<i64>(beforeTargetMm, UNREACHABLE_MM);
  piece.decelerationUmS2 = decelerationUmS2;
}

/** One point of a curve, without building it. */
export function brakingStartMm(kind: BrakeKind, targetMm: i64, targetMmS: i32, speedMmS: i32): i64 {
  return trace(kind, targetMm, energyOf(targetMmS), energyOf(speedMmS), null);
}

/** Reserve `BRAKING_CURVE_BYTES` for it: its pieces follow its fields. */
@unmanaged
export class BrakingCurve {
  private targetMm: i64;
  private lastPiece: i32;
  private unused: i32;

  private get pieces(): Table<Piece> {
    return changetype<Table<Piece>>(changetype<usize>(this) + offsetof<BrakingCurve>());
  }

  build(kind: BrakeKind, targetMm: i64, targetMmS: i32): void {
    this.targetMm = targetMm;
    this.lastPiece = 0;
    const pieces = Table.over<Piece>(changetype<usize>(this.pieces), PIECE_CAPACITY);
    pieces.clear();
    trace(kind, targetMm, energyOf(targetMmS), NO_LIMIT, pieces);
  }

  /** The last place where a train at this speed can still have its brake fully applied. */
  locationMm(speedMmS: i32): i64 {
    const pieces = this.pieces;
    const energy = energyOf(speedMmS);
    if (energy <= pieces.at(0).energy) return this.targetMm;
    // The speed has changed little since the last look-up.
    let index = this.lastPiece;
    while (pieces.at(index).energy >= energy) index--;
    while (index + 1 < pieces.count && pieces.at(index + 1).energy < energy) index++;
    this.lastPiece = index;
    const piece = pieces.at(index);
    return this.targetMm - piece.beforeTargetMm - brakingMm(energy - piece.energy, piece.decelerationUmS2);
  }
}

export const BRAKING_CURVE_BYTES: i32 =
  offsetof<BrakingCurve>() + TABLE_HEAD_BYTES + PIECE_CAPACITY * offsetof<Piece>();
