// The kind of supervision by place (8.3): on both sides of the last border, from balise groups or the driver's choice.
import { Mode } from '../../generated/frames';
import { ZbmsReason } from '../../generated/zbms';
import { position } from '../../odometry/position';
import { modes } from '../../unit/mode-machine';
import { Request } from './requests';
import { Area } from './track-message';
import { antennaPlaceMm, rearPlaceMm, turned } from './train-ends';

/** A group is evaluated at its last balise, and a train that sinks back a little there has not crossed the border. */
const GROUP_MM = 3000;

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

  /** The border, if there is one, lies somewhere under the train. */
  restore(atAntenna: Area, atRear: Area): void {
    this.borderMm = (antennaPlaceMm() + rearPlaceMm()) >> 1;
    this.ahead = atAntenna;
    this.behind = atRear;
    this.isConfirmed = false;
  }

  get atAntenna(): Area {
    return antennaPlaceMm() >= this.borderMm ? this.ahead : this.behind;
  }

  get atRear(): Area {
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

  /** `kind` holds from the antenna on, in the direction of running. */
  note(kind: Area): void {
    if (kind == Area.Unstated) return;
    const before = this.atAntenna;
    this.isConfirmed = true;
    if (position.isMovingBackwards) {
      // The antenna trails, so a border under the train is still to come.
      if (kind == before) return;
      this.ahead = before;
      this.behind = kind;
      this.borderMm = antennaPlaceMm() + GROUP_MM;
      return;
    }
    if (kind != before) {
      // Only one border is kept, so the track behind a second one under the train becomes doubtful.
      this.behind = before == Area.Unstated ? before : reconciled(this.atRear, before);
      this.borderMm = antennaPlaceMm() - GROUP_MM;
    } else if (this.borderMm > antennaPlaceMm()) {
      this.behind = kind;
    }
    this.ahead = kind;
  }

  /** The driver's word holds for his own end. A setting yields to what was stored, as far as to leave a doubt. */
  choose(kind: Area, isByDriver: bool): void {
    this.behind = reconciled(this.atRear, kind);
    this.ahead = isByDriver ? kind : reconciled(this.atAntenna, kind);
    this.borderMm = antennaPlaceMm() - GROUP_MM;
    this.isConfirmed = true;
  }

  /** 8.3.2: a group that was lost may have been the one that ends continuous supervision. */
  noteLostGroup(): void {
    if (this.is(Area.Continuous)) this.note(Area.Doubtful);
  }

  /** 18.4, for a border that the antenna crosses without a group, as after a change of ends. */
  requestMode(): void {
    if (modes.current == Mode.SR && this.isPoint) modes.raise(Request.PointArea, ZbmsReason.PointSupervision);
    if (modes.current == Mode.UN && !this.isPoint) {
      modes.raise(Request.ContinuousArea, ZbmsReason.ContinuousSupervision);
    }
  }
}

export const area = changetype<SupervisionArea>(memory.data(offsetof<SupervisionArea>(), 8));
