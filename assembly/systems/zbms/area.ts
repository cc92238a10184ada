// The kind of supervision by place (8.3): on both sides of the last border, from balise groups or the driver's choice.
import { Mode } from '../../generated/frames';
import { ZbmsReason } from '../../generated/zbms';
import { apart } from '../../odometry/compact';
import { position } from '../../odometry/position';
import { SR, UN, modes } from '../../unit/mode-machine';
import { Request } from './requests';
import { Area } from './track-message';
import { Doubt, GROUP_LENGTH_MM, NEAR_MM, antennaPlaceMm, rearPlaceMm, turned } from './train-ends';

/** A train that sinks back a little from a group's last balise has not crossed the border. */
const SINKING_MM = 3000;

const doubt = changetype<Doubt>(memory.data(offsetof<Doubt>(), 8));

function isPointOrNone(kind: Area): bool {
  return kind == Area.Point || kind == Area.Unsupervised;
}

/** What an earlier belief becomes when another source says `kind`. */
function reconciled(earlier: Area, kind: Area): Area {
  const agrees = earlier != Area.Doubtful && isPointOrNone(earlier) == isPointOrNone(kind);
  return agrees || earlier == Area.Unstated ? kind : Area.Doubtful;
}

@unmanaged
class SupervisionArea {
  /** A place as in train-ends.ts. */
  private borderMm: i64;
  private behind: Area;
  private ahead: Area;
  /** False while both are only what was stored before the power-on. */
  private isConfirmed: bool;

  /** The border, if there is one, lies somewhere under the train or just behind it. */
  restore(atAntenna: Area, atRear: Area): void {
    this.placeBorder((antennaPlaceMm() + rearPlaceMm()) >> 1);
    this.ahead = atAntenna;
    this.behind = atRear;
    this.isConfirmed = false;
  }

  private placeBorder(placeMm: i64): void {
    this.borderMm = placeMm;
    doubt.restart();
  }

  private get isNearBorder(): bool {
    return apart(antennaPlaceMm(), this.borderMm) <= doubt.mm + GROUP_LENGTH_MM;
  }

  /** 18.3, but not where the antenna may have crossed a border already, or may not have crossed it yet. */
  get ignoresMagnets(): bool {
    const mayHaveLeft = this.ahead != Area.Continuous && this.isNearBorder;
    return this.is(Area.Continuous) && !mayHaveLeft && modes.current != Mode.UN;
  }

  get atAntenna(): Area {
    return antennaPlaceMm() >= this.borderMm ? this.ahead : this.behind;
  }

  /** For the persistent state: as far back as a train may soon be that sets back or turns. */
  get nearRear(): Area {
    return rearPlaceMm() - NEAR_MM >= this.borderMm ? this.ahead : this.behind;
  }

  private get atRear(): Area {
    return rearPlaceMm() >= this.borderMm ? this.ahead : this.behind;
  }

  is(kind: Area): bool {
    return (this.isConfirmed ? this.atAntenna : Area.Unstated) == kind;
  }

  /** Point supervision, or none at all. */
  get isPoint(): bool {
    return this.isConfirmed && isPointOrNone(this.atAntenna);
  }

  turn(): void {
    const behind = this.behind;
    this.behind = this.ahead;
    this.ahead = behind;
    this.borderMm = turned(this.borderMm);
  }

  /** The group at `groupMm` says `kind` for the way back. If that is continuous, the border's own group was missed. */
  checkBorder(groupMm: i64, kind: Area): void {
    if (kind != Area.Continuous || groupMm + GROUP_LENGTH_MM < this.borderMm) return;
    this.ahead = reconciled(this.ahead, kind);
  }

  /** `kind` holds from the antenna on, in the direction of running. */
  note(kind: Area): void {
    if (kind == Area.Unstated) return;
    const before = this.atAntenna;
    this.isConfirmed = true;
    if (position.isMovingBackwards) {
      // The antenna trails, so a border under the train is still to come, and a doubt stays.
      if (kind == before || before == Area.Doubtful) return;
      this.ahead = before;
      this.behind = kind;
      this.placeBorder(antennaPlaceMm() + SINKING_MM);
      return;
    }
    if (kind != before) {
      // Only one border is kept, so the track behind a second one under the train becomes doubtful.
      this.behind = before == Area.Unstated ? before : reconciled(this.atRear, before);
      this.placeBorder(antennaPlaceMm() - SINKING_MM);
    } else if (this.borderMm > antennaPlaceMm()) {
      this.behind = kind;
    }
    this.ahead = kind;
  }

  /** The driver's word holds for his own end. A setting yields to what was stored, as far as to leave a doubt. */
  choose(kind: Area, isByDriver: bool): void {
    this.behind = reconciled(this.nearRear, kind);
    this.ahead = isByDriver ? kind : reconciled(this.atAntenna, kind);
    this.placeBorder(antennaPlaceMm() - SINKING_MM);
    this.isConfirmed = true;
  }

  /** 8.3.2: a group that was lost may have been the one that ends continuous supervision. */
  noteLostGroup(): void {
    if (this.is(Area.Continuous)) this.note(Area.Doubtful);
  }

  /** 18.4, for a border whose group the antenna has certainly passed without reading it. */
  requestMode(): void {
    if (!modes.isIn(SR | UN) || this.isPoint == (modes.current == Mode.UN) || this.isNearBorder) return;
    if (this.isPoint) modes.raise(Request.PointArea, ZbmsReason.PointSupervision);
    else modes.raise(Request.ContinuousArea, ZbmsReason.ContinuousSupervision);
  }
}

export const area = changetype<SupervisionArea>(memory.data(offsetof<SupervisionArea>(), 8));
