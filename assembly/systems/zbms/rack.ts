// The change-over between adhesion and rack (7.4, 18.8), and the speed on the rack without line data (18.14).
import { EventKind } from '../../generated/events';
import { Contact, Output, Sound } from '../../generated/frames';
import { Regime, ZbmsReason } from '../../generated/zbms';
import { clock } from '../../io/clock';
import { record } from '../../io/events';
import { isClosed } from '../../io/input';
import { zero } from '../../io/memory';
import { output } from '../../io/output';
import { position } from '../../odometry/position';
import { hasRackWithin } from '../../supervision/gradients';
import { reactions } from '../../supervision/reactions';
import { modes } from '../../unit/mode-machine';
import { rackPlace } from './rack-place';
import { LEADING } from './requests';
import { settings } from './settings';

@unmanaged
class Rack {
  private dueMs: i64;
  /** The reason for the brake at `dueMs`, while the vehicle's regime differs from the track's. */
  private mismatch: i32;
  private wasSwitchedToRack: bool;
  private wasOrdered: bool;
  private isOverdue: bool;
  /** The slope counts while the train is on the rack, and afterwards until the driver has changed over. */
  private isClimbing: bool;

  /** Where the stored regime and the vehicle's disagree, rack holds until the track says otherwise. */
  powerOn(stored: Regime, wasBeingLeft: bool, distanceM: i32): void {
    zero<Rack>(this);
    const isSwitchedToRack = isClosed(Contact.RackRegime);
    this.wasSwitchedToRack = isSwitchedToRack;
    this.wasOrdered = isSwitchedToRack;
    if (isSwitchedToRack && (stored == Regime.Adhesion || wasBeingLeft)) rackPlace.restore(Regime.Unstated, false, 0);
    else rackPlace.restore(stored, wasBeingLeft, distanceM);
  }

  /** The tighter rules hold as soon as either the track or the vehicle says rack, and until the train has left it. */
  get isRackOperation(): bool {
    return rackPlace.isUnderTrain || isClosed(Contact.RackRegime);
  }

  get fallbackMmS(): i32 {
    return this.isClimbing ? settings.rackUphillFallbackMmS : settings.rackDownhillFallbackMmS;
  }

  /** `regime` holds from the antenna on, as the train meets it. */
  noteTrackRegime(regime: Regime): void {
    if (regime == Regime.Adhesion) rackPlace.noteAdhesion();
    else if (regime != Regime.Unstated) rackPlace.noteRack(regime);
  }

  /** 7.4: line data that hold a rack ask for the change-over, even if the group before it was missed. */
  private followTrack(): bool {
    if (!rackPlace.isOrdered && hasRackWithin(position.frontMm, position.frontMaxMm) && !position.isMovingBackwards) {
      rackPlace.noteRack(Regime.Unstated);
    }
    rackPlace.follow();
    this.isClimbing = (rackPlace.isUnderTrain || (this.isClimbing && this.isRackOperation)) && rackPlace.isClimbed;
    return rackPlace.isOrdered;
  }

  supervise(): void {
    const isOrdered = this.followTrack();
    const isSwitchedToRack = isClosed(Contact.RackRegime);
    if (isOrdered != this.wasOrdered && isOrdered != isSwitchedToRack) {
      this.request();
      record(EventKind.Track, ZbmsReason.ChangeOverRequested, <i32>isOrdered);
    }
    if (isSwitchedToRack != this.wasSwitchedToRack) {
      record(EventKind.Driver, ZbmsReason.RegimeChanged, <i32>isSwitchedToRack);
    }
    this.wasOrdered = isOrdered;
    this.wasSwitchedToRack = isSwitchedToRack;

    if (isOrdered == isSwitchedToRack) {
      this.mismatch = 0;
      this.isOverdue = false;
    } else if (this.mismatch == 0) {
      this.mismatch = ZbmsReason.ChangeOverTooEarly;
      this.dueMs = clock.nowMs + settings.earlyChangeOverMs;
    } else if (clock.nowMs >= this.dueMs) {
      if (modes.isIn(LEADING)) reactions.applyEmergencyBrake(this.mismatch);
      else if (!this.isOverdue) record(EventKind.Fault, this.mismatch);
      this.isOverdue = true;
      // The driver is asked to put it right, and has the usual time for that.
      this.request();
    }
  }

  private request(): void {
    this.mismatch = ZbmsReason.ChangeOverMissed;
    this.dueMs = clock.nowMs + settings.changeOverMs;
  }

  writeOutputs(): void {
    if (this.wasOrdered) output.outputs |= Output.RackRegime;
    if (this.mismatch == ZbmsReason.ChangeOverMissed) output.sounds |= Sound.ChangeOver;
  }
}

export const rack = changetype<Rack>(memory.data(offsetof<Rack>(), 8));
