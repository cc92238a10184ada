// Movement that a mode does not allow (SUBSET-026 3.14.2 to 3.14.4, 4.4.14, 4.4.18; CCS-008, CCS-022).
import { EtcsOption, EtcsReason } from '../../../generated/etcs';
import { Reason } from '../../../generated/events';
import { Contact, Mode } from '../../../generated/frames';
import { isClosed } from '../../../io/input';
import { position } from '../../../odometry/position';
import { PT, RV, SH, TRAIN_RUN, modes } from '../../../unit/mode-machine';
import { rollAway } from '../../../unit/roll-away';
import { reversing } from '../track/reversing';
import { Demand, Hold, brakes } from '../train/brakes';
import { national } from '../train/national-values';
import { hasOption } from '../train/settings';

@unmanaged
class Movement {
  /** The odometer's readings where the mode began, and at the rearmost point since `restartGuards`. */
  private enteredMm: i64;
  private rearmostMm: i64;
  /** From these the train has moved forwards and backwards without the direction controller's leave. */
  private forwardsFromMm: i64;
  private backwardsFromMm: i64;

  restart(): void {
    this.enteredMm = position.travelledMm;
    this.restartGuards();
  }

  /** Call after a brake, so that the distance counts anew from where the train stands. */
  restartGuards(): void {
    rollAway.restart();
    this.rearmostMm = this.forwardsFromMm = this.backwardsFromMm = position.travelledMm;
  }

  /** 3.14.2. Both contacts at once count as neutral. */
  private superviseController(): void {
    const hereMm = position.travelledMm;
    const isForward = isClosed(Contact.ControllerForward);
    const isSet = isForward != isClosed(Contact.ControllerBackward);
    this.forwardsFromMm = isSet && isForward ? hereMm : min(this.forwardsFromMm, hereMm);
    this.backwardsFromMm = isSet && !isForward ? hereMm : max(this.backwardsFromMm, hereMm);
    const againstMm = max(hereMm - this.forwardsFromMm, this.backwardsFromMm - hereMm);
    if (againstMm > national.rollAwayMm) brakes.applyEmergency(EtcsReason.RollAway);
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
    if (hasOption(EtcsOption.DirectionController) && modes.isIn(TRAIN_RUN | SH | PT | RV)) this.superviseController();
    if (modes.isIn(PT | RV)) return this.superviseReversing();
    const reason = rollAway.judge(national.rollAwayMm, national.rollAwayMm);
    if (reason != Reason.None) brakes.applyEmergency(reason);
  }
}

export const movement = changetype<Movement>(memory.data(offsetof<Movement>(), 8));
