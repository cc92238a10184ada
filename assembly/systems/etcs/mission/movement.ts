// Movement that a mode does not allow (SUBSET-026 3.14.2 to 3.14.4, 4.4.14, 4.4.18; CCS-008, CCS-022).
import { EtcsReason } from '../../../generated/etcs';
import { Reason } from '../../../generated/events';
import { Mode } from '../../../generated/frames';
import { position } from '../../../odometry/position';
import { PT, RV, modes } from '../../../unit/mode-machine';
import { rollAway } from '../../../unit/roll-away';
import { reversing } from '../track/reversing';
import { Demand, Hold, brakes } from '../train/brakes';
import { national } from '../train/national-values';

@unmanaged
class Movement {
  /** The odometer's readings where the mode began, and at the rearmost point since `restartGuards`. */
  private enteredMm: i64;
  private rearmostMm: i64;

  restart(): void {
    this.enteredMm = position.travelledMm;
    this.restartGuards();
  }

  /** Call after a brake, so that the distance counts anew from where the train stands. */
  restartGuards(): void {
    rollAway.restart();
    this.rearmostMm = position.travelledMm;
  }

  private superviseReversing(): void {
    this.rearmostMm = min(this.rearmostMm, position.travelledMm);
    if (position.travelledMm - this.rearmostMm > national.rollAwayMm) brakes.applyEmergency(EtcsReason.RollAway);
    if (modes.current != Mode.RV) return;
    if (reversing.remainingMm >= 0) brakes.endHold(Hold.ReversingDistance);
    else if (position.isMovingBackwards) brakes.applyEmergency(EtcsReason.DistanceOverrun, 0, Hold.ReversingDistance);
    if (!reversing.forbidsBrakes) return;
    brakes.releaseEmergency(Reason.SpeedRespected);
    this.restartGuards();
  }

  /** The brake stays until the driver acknowledges it at rest (3.14.1.7.4). */
  private supervisePostTrip(): void {
    const isTooFarBack = this.enteredMm - position.travelledMm > national.postTripMm && position.isMovingBackwards;
    const isWanted = modes.current == Mode.PT && (isTooFarBack || brakes.isDemanded(Demand.PostTrip));
    brakes.demandService(Demand.PostTrip, isWanted, EtcsReason.DistanceOverrun);
  }

  supervise(): void {
    this.supervisePostTrip();
    if (modes.isIn(PT | RV)) return this.superviseReversing();
    const reason = rollAway.judge(national.rollAwayMm, national.rollAwayMm);
    if (reason != Reason.None) brakes.applyEmergency(reason);
  }
}

export const movement = changetype<Movement>(memory.data(offsetof<Movement>(), 8));
