// The change-over between adhesion and rack (7.4, 18.8), and the speed on the rack without line data (18.14).
import { EventKind } from '../../generated/events';
import { Cab, Contact, InputMessage, Output, OutputMessage, Sound } from '../../generated/frames';
import {
  PERSISTENT_VERSION, Regime, ZBMS_PERSISTENT_STATE_BYTES, ZbmsPersistentState, ZbmsReason,
} from '../../generated/zbms';
import { clock } from '../../io/clock';
import { record } from '../../io/events';
import { firstMessage, isClosed } from '../../io/input';
import { zero } from '../../io/memory';
import { appendMessage, output } from '../../io/output';
import { isSealed, seal } from '../../io/sealed';
import { odometer } from '../../odometry/odometer';
import { position } from '../../odometry/position';
import { reactions } from '../../supervision/reactions';
import { train } from '../../supervision/train';
import { modes } from '../../unit/mode-machine';
import { LEADING } from './requests';
import { settings } from './settings';

/** The same track as a train in the other direction finds it. */
function reversed(regime: Regime): Regime {
  if (regime == Regime.RackUphill) return Regime.RackDownhill;
  return regime == Regime.RackDownhill ? Regime.RackUphill : regime;
}

function findPersistentState(): ZbmsPersistentState | null {
  const found = firstMessage(InputMessage.PersistentState);
  if (found == null || found.lengthBytes != ZBMS_PERSISTENT_STATE_BYTES) return null;
  const state = changetype<ZbmsPersistentState>(found.payload);
  const isIntact =
    state.version == PERSISTENT_VERSION && isSealed(found.payload, found.lengthBytes) && state.isInRange();
  return isIntact ? state : null;
}

@unmanaged
class Rack {
  private dueMs: i64;
  /** The odometer where the track last changed to adhesion. */
  private leftRackMm: i64;
  /** Of the track, for a train running towards cab A. */
  private regime: Regime;
  /** The same, but a rack counts for as long as `isRackOperation` does. */
  private slope: Regime;
  /** The reason for the brake at `dueMs`, while the vehicle's regime differs from the track's. */
  private mismatch: i32;
  private storedRegime: Regime;
  private storedCab: Cab;
  private wasSwitchedToRack: bool;
  private isRearOnRack: bool;
  private isOverdue: bool;

  /** Returns the cab that was last occupied. Without a stored state, the vehicle's own regime is believed. */
  powerOn(): Cab {
    zero<Rack>(this);
    const state = findPersistentState();
    this.wasSwitchedToRack = isClosed(Contact.RackRegime);
    this.storedRegime = state != null ? state.regime : this.wasSwitchedToRack ? Regime.Unstated : Regime.Adhesion;
    this.storedCab = state != null ? state.cab : Cab.A;
    this.regime = this.storedRegime;
    this.slope = this.regime;
    if (this.isMismatched) this.request();
    return this.storedCab;
  }

  /** `Unstated` stands for a rack whose slope is not known. */
  private get isTrackRack(): bool {
    return this.regime != Regime.Adhesion;
  }

  private get isMismatched(): bool {
    return this.isTrackRack != isClosed(Contact.RackRegime);
  }

  /** The tighter rules hold as soon as either the track or the vehicle says rack, and until the rear has left it. */
  get isRackOperation(): bool {
    return this.isTrackRack || this.isRearOnRack || isClosed(Contact.RackRegime);
  }

  get fallbackMmS(): i32 {
    const regimeAhead = position.isRunningTowardsA ? this.slope : reversed(this.slope);
    return regimeAhead == Regime.RackUphill ? settings.rackUphillFallbackMmS : settings.rackDownhillFallbackMmS;
  }

  /** `regime` is as the train meets it. */
  noteTrackRegime(regime: Regime): void {
    if (regime == Regime.Unstated) return;
    const wasTrackRack = this.isTrackRack;
    this.regime = position.isRunningTowardsA ? regime : reversed(regime);
    if (this.isTrackRack) this.slope = this.regime;
    if (this.isTrackRack == wasTrackRack) return;
    this.isRearOnRack = wasTrackRack;
    this.leftRackMm = odometer.now.distanceMm;
    if (this.isMismatched) this.request();
  }

  private request(): void {
    this.mismatch = ZbmsReason.ChangeOverMissed;
    this.dueMs = clock.nowMs + settings.changeOverMs;
    record(EventKind.Track, ZbmsReason.ChangeOverRequested, this.isTrackRack ? 1 : 0);
  }

  supervise(): void {
    const isSwitchedToRack = isClosed(Contact.RackRegime);
    if (isSwitchedToRack != this.wasSwitchedToRack) {
      record(EventKind.Driver, ZbmsReason.RegimeChanged, <i32>isSwitchedToRack);
    }
    this.wasSwitchedToRack = isSwitchedToRack;
    if (this.isRearOnRack && abs(odometer.now.distanceMm - this.leftRackMm) > train.lengthMm) this.isRearOnRack = false;
    if (!this.isRackOperation) this.slope = Regime.Adhesion;

    if (!this.isMismatched) {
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
      this.mismatch = ZbmsReason.ChangeOverMissed;
      this.dueMs = clock.nowMs + settings.changeOverMs;
    }
  }

  writeOutputs(): void {
    if (this.isTrackRack) output.outputs |= Output.RackRegime;
    if (this.mismatch == ZbmsReason.ChangeOverMissed) output.sounds |= Sound.ChangeOver;
    if (this.regime == this.storedRegime && position.cab == this.storedCab) return;
    this.storedRegime = this.regime;
    this.storedCab = position.cab;
    const address = appendMessage(OutputMessage.PersistentState, 0, ZBMS_PERSISTENT_STATE_BYTES);
    const state = changetype<ZbmsPersistentState>(address);
    state.version = PERSISTENT_VERSION;
    state.regime = this.regime;
    state.cab = position.cab;
    seal(address, ZBMS_PERSISTENT_STATE_BYTES);
  }
}

export const rack = changetype<Rack>(memory.data(offsetof<Rack>(), 8));
