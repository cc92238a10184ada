// Where the rack lies (7.4, 18.8): the one that the track last told of, and the one before it.
import { Regime } from '../../generated/zbms';
import { copy } from '../../io/memory';
import { larger } from '../../odometry/compact';
import { odometer } from '../../odometry/odometer';
import { position } from '../../odometry/position';
import { FAR_MM } from '../../supervision/kinematics';
import { MovementGuard } from '../../supervision/movement-guard';
import { settings } from './settings';
import { Doubt, GROUP_LENGTH_MM, NEAR_MM, antennaPlaceMm, rearPlaceMm, turned } from './train-ends';

/** Of the end that the track last told of. */
const doubt = changetype<Doubt>(memory.data(offsetof<Doubt>(), 8));

/** Converts between the regime as the train meets it now, and as a train that runs towards cab A does. */
function towardsA(regime: Regime): Regime {
  if (position.isRunningTowardsA || regime < Regime.RackUphill) return regime;
  return regime == Regime.RackUphill ? Regime.RackDownhill : Regime.RackUphill;
}

/** Places as in train-ends.ts. An end that the track has not told of lies far away. */
@unmanaged
class Span {
  fromMm: i64;
  toMm: i64;

  set(fromMm: i64, toMm: i64): void {
    this.fromMm = fromMm;
    this.toMm = toMm;
  }

  forget(): void {
    this.set(FAR_MM, FAR_MM);
  }

  turn(): void {
    this.set(turned(this.toMm), turned(this.fromMm));
  }

  /** It reaches to between `placeMm` and the front, give or take the margin. */
  lies(placeMm: i64, marginMm: i64): bool {
    return this.fromMm - marginMm <= position.travelledMm && this.toMm + marginMm >= placeMm;
  }
}

const last = changetype<Span>(memory.data(offsetof<Span>(), 8));
const earlier = changetype<Span>(memory.data(offsetof<Span>(), 8));

@unmanaged
class RackPlace extends MovementGuard {
  /** For a train that runs towards cab A. `Unstated` if it may fall in both directions. */
  slope: Regime;
  /** From when any part of the train is on the rack until all of it has certainly left. */
  isUnderTrain: bool;
  /** The track has told the leading end that the rack is over, and the train has only run forwards since. */
  isBeingLeft: bool;
  private isOnEarlier: bool;

  /** The regime that the track asks for is rack. */
  get isOrdered(): bool {
    return this.isUnderTrain && !this.isBeingLeft;
  }

  get isClimbed(): bool {
    return towardsA(this.slope) == Regime.RackUphill;
  }

  /**
   * For the persistent state: the metres from the front back to the end of a rack that the train has just left, or
   * less than zero for one just ahead. In motion it is rounded towards the train, so that it changes seldom.
   */
  get keptDistanceM(): i32 {
    const isBehind = last.toMm < position.travelledMm;
    if (this.isUnderTrain || !last.lies(rearPlaceMm(), NEAR_MM)) return 0;
    const metres = <i32>(isBehind ? position.travelledMm - last.toMm : last.fromMm - position.travelledMm) / 1000;
    const keptM = larger(odometer.isStandstill ? metres : metres & ~127, 1);
    return isBehind ? keptM : -keptM;
  }

  /** At power-on. The train may have moved meanwhile, so a rack reaches as far as it possibly can. */
  restore(regime: Regime, isBeingLeft: bool, distanceM: i32): void {
    this.slope = regime;
    this.isUnderTrain = regime != Regime.Adhesion;
    this.isBeingLeft = isBeingLeft;
    earlier.forget();
    last.forget();
    const endMm = position.travelledMm - distanceM * 1000;
    if (distanceM < 0) last.set(endMm, FAR_MM);
    else if (isBeingLeft || distanceM > 0) last.set(-FAR_MM, endMm);
    else if (this.isUnderTrain) last.set(-FAR_MM, FAR_MM);
    if (distanceM != 0) this.forgetSlope();
    this.noteEnd();
  }

  forgetSlope(): void {
    this.slope = Regime.Unstated;
  }

  turn(): void {
    last.turn();
    earlier.turn();
    this.isBeingLeft = false;
  }

  /** A rack lies from the antenna on, in the direction of running. `slope` is as the train meets it. */
  noteRack(slope: Regime): void {
    // A rack that falls after it has climbed also falls on the way back.
    const isUneven = this.isUnderTrain && slope == Regime.RackDownhill && towardsA(slope) != this.slope;
    this.slope = isUneven ? Regime.Unstated : towardsA(slope);
    if (!this.isOrdered) {
      copy<Span>(earlier, last);
      this.isOnEarlier = this.isUnderTrain;
      last.set(antennaPlaceMm(), position.travelledMm);
      this.noteEnd();
    }
    if (position.isMovingBackwards) last.fromMm = -FAR_MM;
    else last.toMm = FAR_MM;
    this.isUnderTrain = true;
    this.isBeingLeft = false;
  }

  /** No rack lies from the antenna on, in the direction of running. */
  noteAdhesion(): void {
    if (position.isMovingBackwards) {
      // The antenna trails, so the other end may be on a rack that this place knows nothing of.
      if (!this.isUnderTrain || antennaPlaceMm() > last.toMm) return;
      last.fromMm = antennaPlaceMm();
      this.noteEnd();
    } else if (this.isOrdered) {
      last.toMm = position.travelledMm;
      if (earlier.lies(last.toMm, 0)) earlier.forget();
      this.isBeingLeft = true;
      this.noteEnd();
    } else if (last.fromMm > position.travelledMm) {
      // The train has taken another route than the one that it came by.
      last.forget();
      earlier.forget();
    }
  }

  private noteEnd(): void {
    doubt.restart();
    this.restart();
  }

  follow(): void {
    // A train that comes back gives the group before the rack its turn, which may bring line data too.
    const marginMm = this.isUnderTrain ? doubt.mm : -(position.antennaToFrontMm + GROUP_LENGTH_MM);
    const rearMm = rearPlaceMm();
    const isOnEarlier = earlier.lies(rearMm, marginMm);
    // Only the slope of the last rack is kept.
    if (isOnEarlier && !this.isOnEarlier) {
      this.forgetSlope();
      this.isBeingLeft = false;
    }
    this.isOnEarlier = isOnEarlier;
    this.isUnderTrain = isOnEarlier || last.lies(rearMm, marginMm);
    if (this.isBeingLeft) this.isBeingLeft = this.isUnderTrain && this.rolledBackMm() <= settings.rollBackMm;
  }
}

export const rackPlace = changetype<RackPlace>(memory.data(offsetof<RackPlace>(), 8));
