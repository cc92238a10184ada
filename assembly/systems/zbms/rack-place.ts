// Where the rack lies (7.4, 18.8). The train meets one rack at a time: two that it spans at once count as one.
import { Regime } from '../../generated/zbms';
import { position } from '../../odometry/position';
import { FAR_MM } from '../../supervision/kinematics';
import { MovementGuard } from '../../supervision/movement-guard';
import { settings } from './settings';
import { Doubt, GROUP_LENGTH_MM, antennaPlaceMm, rearPlaceMm, turned } from './train-ends';

/** Of the end that the track last told of. */
const doubt = changetype<Doubt>(memory.data(offsetof<Doubt>(), 8));

/** Converts between the regime as the train meets it now, and as a train that runs towards cab A does. */
function towardsA(regime: Regime): Regime {
  if (position.isRunningTowardsA || regime < Regime.RackUphill) return regime;
  return regime == Regime.RackUphill ? Regime.RackDownhill : Regime.RackUphill;
}

@unmanaged
class RackPlace extends MovementGuard {
  /** Places as in train-ends.ts. An end that the track has not told of lies far away. */
  private fromMm: i64;
  private toMm: i64;
  /** For a train that runs towards cab A. `Unstated` if it may fall in both directions. */
  slope: Regime;
  /** From when any part of the train is on the rack until all of it has certainly left. */
  isUnderTrain: bool;
  /** The track has told the leading end that the rack is over, and the train has only run forwards since. */
  isBeingLeft: bool;

  /** The regime that the track asks for is rack. */
  get isOrdered(): bool {
    return this.isUnderTrain && !this.isBeingLeft;
  }

  get isClimbed(): bool {
    return towardsA(this.slope) == Regime.RackUphill;
  }

  /** At power-on. The train may have moved meanwhile, so a rack reaches as far as it possibly can. */
  restore(regime: Regime, isBeingLeft: bool): void {
    this.slope = regime;
    this.isUnderTrain = regime != Regime.Adhesion;
    this.isBeingLeft = isBeingLeft;
    this.fromMm = this.isUnderTrain ? -FAR_MM : FAR_MM;
    this.toMm = isBeingLeft ? position.travelledMm : FAR_MM;
    this.noteEnd();
  }

  forgetSlope(): void {
    this.slope = Regime.Unstated;
  }

  turn(): void {
    const fromMm = this.fromMm;
    this.fromMm = turned(this.toMm);
    this.toMm = turned(fromMm);
    this.isBeingLeft = false;
  }

  /** A rack lies from the antenna on, in the direction of running. `slope` is as the train meets it. */
  noteRack(slope: Regime): void {
    // A rack that falls after it has climbed also falls on the way back.
    const isUneven = this.isUnderTrain && slope == Regime.RackDownhill && towardsA(slope) != this.slope;
    this.slope = isUneven ? Regime.Unstated : towardsA(slope);
    if (!this.isUnderTrain) {
      this.fromMm = antennaPlaceMm();
      this.toMm = position.travelledMm;
      this.noteEnd();
    }
    if (position.isMovingBackwards) this.fromMm = -FAR_MM;
    else this.toMm = FAR_MM;
    this.isUnderTrain = true;
    this.isBeingLeft = false;
  }

  /** No rack lies from the antenna on, in the direction of running. */
  noteAdhesion(): void {
    if (position.isMovingBackwards) {
      // The antenna trails, so the other end may be on a rack that this place knows nothing of.
      if (!this.isUnderTrain || antennaPlaceMm() > this.toMm) return;
      this.fromMm = antennaPlaceMm();
      this.noteEnd();
    } else if (this.isOrdered) {
      this.toMm = position.travelledMm;
      this.isBeingLeft = true;
      this.noteEnd();
    } else if (this.fromMm > position.travelledMm) {
      // The train has taken another route than the one that it came by.
      this.fromMm = FAR_MM;
      this.toMm = FAR_MM;
    }
  }

  private noteEnd(): void {
    doubt.restart();
    this.restart();
  }

  follow(): void {
    // A train that comes back gives the group before the rack its turn, which may bring line data too.
    const marginMm = this.isUnderTrain ? doubt.mm : -(position.antennaToFrontMm + GROUP_LENGTH_MM);
    this.isUnderTrain = this.fromMm - marginMm <= position.travelledMm && this.toMm + marginMm >= rearPlaceMm();
    if (this.isBeingLeft) this.isBeingLeft = this.isUnderTrain && this.rolledBackMm() <= settings.rollBackMm;
  }
}

export const rackPlace = changetype<RackPlace>(memory.data(offsetof<RackPlace>(), 8));
