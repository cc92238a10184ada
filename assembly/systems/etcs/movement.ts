// Movement that a mode does not allow (SUBSET-026 3.14.2 to 3.14.4, 4.4.14, 4.4.18; CCS-008, CCS-022).
import { EtcsReason } from '../../generated/etcs';
import { Reason } from '../../generated/events';
import { Mode } from '../../generated/frames';
import { position } from '../../odometry/position';
import { MovementGuard } from '../../supervision/movement-guard';
import { Demand, Hold, brakes } from './brakes';
import { RUNNING, onboard } from './onboard';
import { national } from './track/national-values';
import { reversing } from './track/reversing';

const guard = changetype<MovementGuard>(memory.data(offsetof<MovementGuard>(), 8));

@unmanaged
class Movement {
  /** Of the odometer: where the mode began, and the rearmost point since the last restart. */
  private enteredMm: i64;
  private rearmostMm: i64;

  restart(): void {
    this.enteredMm = position.travelledMm;
    this.restartGuards();
  }

  /** After a brake, so that no old reference lives on. */
  restartGuards(): void {
    guard.restart();
    this.rearmostMm = position.travelledMm;
  }

  private superviseReversing(): void {
    this.rearmostMm = min(this.rearmostMm, position.travelledMm);
    if (position.travelledMm - this.rearmostMm > national.rollAwayMm) brakes.applyEmergency(EtcsReason.RollAway);
    if (onboard.mode != Mode.RV) return;
    if (reversing.remainingMm >= 0) brakes.endHold(Hold.ReversingDistance);
    else if (position.isMovingBackwards) brakes.applyEmergency(EtcsReason.DistanceOverrun, 0, Hold.ReversingDistance);
    if (!reversing.forbidsBrakes) return;
    brakes.releaseEmergency(Reason.SpeedRespected);
    this.restartGuards();
  }

  /** The brake stays until the driver acknowledges it at rest (3.14.1.7.4). */
  private supervisePostTrip(): void {
    const isTooFarBack = this.enteredMm - position.travelledMm > national.postTripMm && position.isMovingBackwards;
    const isWanted = onboard.mode == Mode.PT && (isTooFarBack || brakes.isDemanded(Demand.PostTrip));
    brakes.demandService(Demand.PostTrip, isWanted, EtcsReason.DistanceOverrun);
  }

  supervise(): void {
    const mode = onboard.mode;
    this.supervisePostTrip();
    if (mode == Mode.PT || mode == Mode.RV) {
      this.superviseReversing();
    } else if (mode == Mode.SB) {
      if (guard.movedMm() > national.rollAwayMm) brakes.applyEmergency(Reason.MovedInStandBy);
    } else if (onboard.isIn(RUNNING) && guard.rolledBackMm() > national.rollAwayMm) {
      brakes.applyEmergency(Reason.RollBack);
    }
  }
}

export const movement = changetype<Movement>(memory.data(offsetof<Movement>(), 8));
