// What the driver must acknowledge, one thing at a time.
import { Acknowledgement, EtcsReason } from '../../../generated/etcs';
import { EventKind, Reason } from '../../../generated/events';
import { Mode } from '../../../generated/frames';
import { record } from '../../../io/events';
import { reactions } from '../../../supervision/reactions';
import { modes } from '../../../unit/mode-machine';
import { acknowledgeMode, acknowledgeTrip } from '../mission/mode-rules';
import { modeTerms } from '../mission/mode-terms';
import { movement } from '../mission/movement';
import { levels } from '../track/levels';
import { confirmText, isTextToConfirm } from '../track/texts';
import { Demand, brakes } from '../train/brakes';
import { speedMonitoring } from '../train/speed-monitoring';

/** A text comes before the brake, since it may be what holds the brake on. */
export function pendingAcknowledgement(): Acknowledgement {
  if (modes.current == Mode.TR) return brakes.hasStoppedTrain ? Acknowledgement.Trip : Acknowledgement.None;
  if (levels.wantsAcknowledgement) return Acknowledgement.Level;
  if (modeTerms.offered != Mode.NP) return Acknowledgement.Mode;
  if (isTextToConfirm()) return Acknowledgement.Text;
  if (speedMonitoring.mustStayBraked) return Acknowledgement.None;
  const isHeld = reactions.isEmergencyBraking || brakes.isDemanded(Demand.PostTrip);
  return isHeld && brakes.hasStoppedTrain ? Acknowledgement.Brake : Acknowledgement.None;
}

/** False if nothing waits for it. */
export function acknowledge(): bool {
  const pending = pendingAcknowledgement();
  if (pending == Acknowledgement.None) return false;
  record(EventKind.Driver, EtcsReason.DriverAcknowledged, pending);
  if (pending == Acknowledgement.Trip) acknowledgeTrip();
  if (pending == Acknowledgement.Level) levels.acknowledge();
  if (pending == Acknowledgement.Mode) acknowledgeMode();
  if (pending == Acknowledgement.Text) confirmText();
  if (pending == Acknowledgement.Brake) {
    brakes.releaseEmergency(Reason.BrakeReset);
    brakes.demandService(Demand.PostTrip, false, Reason.BrakeReset);
    movement.restartGuards();
  }
  return true;
}
