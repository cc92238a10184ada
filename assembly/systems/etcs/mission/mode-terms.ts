// What belongs to the present mode alone: its limits, and the mode that waits for the driver's acknowledgement
// (SUBSET-026 4.4.11, 5.4, 5.9, 5.11). Each change of mode forgets all of it.
import { Level } from '../../../generated/etcs';
import { Mode } from '../../../generated/frames';
import { clock } from '../../../io/clock';
import { position } from '../../../odometry/position';
import { FAR_MM } from '../../../supervision/kinematics';
import { restrictions } from '../../../supervision/restrictions';
import { scratchLimit } from '../../../supervision/speed-limit';
import { PT, SB, modes } from '../../../unit/mode-machine';
import { NEVER_MS } from '../language/incoming';
import { authority } from '../track/authority';
import { modeProfile } from '../track/mode-profile';
import { EtcsSource } from '../track/sources';
import { national } from '../train/national-values';
import { ACKNOWLEDGE_MS, onboard } from '../train/onboard';
import { trainData } from '../train/train-data';

const NO_AREA_SPEED = -1;

@unmanaged
class ModeTerms {
  /** When the track ordered the present mode, if the driver has yet to acknowledge it. */
  private orderedMs: i64;
  private staffResponsibleEndMm: i64;
  /** How far the train may run in the SR that is offered. */
  offeredDistanceMm: i64;
  /** SR or UN while it is offered at the start of a mission, else NP. */
  startMode: Mode;
  /** The limit that the mode profile gave for the present mode, or the driver for SR. */
  areaMmS: i32;
  /** The RBC has confirmed that it knows the train to be in PT. */
  isTripExitRecognised: bool;

  forget(): void {
    this.orderedMs = NEVER_MS;
    this.forgetSpeed();
    this.isTripExitRecognised = false;
    this.staffResponsibleEndMm = FAR_MM;
    restrictions.removeFrom(EtcsSource.StaffResponsible);
  }

  forgetSpeed(): void {
    this.areaMmS = NO_AREA_SPEED;
  }

  get hasAreaSpeed(): bool {
    return this.areaMmS != NO_AREA_SPEED;
  }

  limitByArea(speedMmS: i32): void {
    this.areaMmS = speedMmS;
  }

  /** From the front on; `FAR_MM` for no limit. */
  limitStaffResponsible(distanceMm: i64): void {
    restrictions.removeFrom(EtcsSource.StaffResponsible);
    this.staffResponsibleEndMm = min(position.frontMm + distanceMm, FAR_MM);
    if (distanceMm == FAR_MM) return;
    restrictions.addStop(EtcsSource.StaffResponsible, this.staffResponsibleEndMm, 0, scratchLimit.set(0, 0, 0, 0));
  }

  get isBeyondStaffResponsible(): bool {
    return position.frontMm > this.staffResponsibleEndMm;
  }

  /** After Start in level 0 or 1. */
  offerStart(): void {
    this.startMode = onboard.level == Level.L0 ? Mode.UN : Mode.SR;
    this.offeredDistanceMm = national.staffResponsibleMm;
  }

  withdrawOffer(): void {
    this.startMode = Mode.NP;
  }

  /** The RBC's answer to Start, or a new distance for a train in SR. */
  authoriseStaffResponsible(distanceMm: i64): void {
    if (modes.current == Mode.SR) this.limitStaffResponsible(distanceMm);
    if (!modes.isIn(SB | PT) || !trainData.isValid) return;
    this.startMode = Mode.SR;
    this.offeredDistanceMm = distanceMm;
  }

  recogniseTripExit(): void {
    this.isTripExitRecognised = modes.current == Mode.PT;
  }

  /** The track has changed the mode before the driver could acknowledge it. */
  awaitAcknowledgement(): void {
    this.orderedMs = clock.nowMs;
  }

  /** False unless the present mode was waiting for it. */
  takeAcknowledgement(): bool {
    const wasAwaited = this.orderedMs != NEVER_MS;
    this.orderedMs = NEVER_MS;
    return wasAwaited;
  }

  get isAcknowledgementOverdue(): bool {
    return clock.nowMs - this.orderedMs > ACKNOWLEDGE_MS;
  }

  /** The mode to acknowledge, or NP. */
  get offered(): Mode {
    if (this.orderedMs != NEVER_MS) return modes.current;
    const area = authority.isHeld ? modeProfile.offer : null;
    return area != null ? area.mode : this.startMode;
  }
}

export const modeTerms = changetype<ModeTerms>(memory.data(offsetof<ModeTerms>(), 8));
