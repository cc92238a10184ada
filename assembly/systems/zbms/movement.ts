// Movement that is not allowed: in stand-by (18.1.2), backwards (18.7) and against a departure prevention (18.6).
import { Reason } from '../../generated/events';
import { Mode } from '../../generated/frames';
import { ZbmsReason } from '../../generated/zbms';
import { MovementGuard } from '../../supervision/movement-guard';
import { reactions } from '../../supervision/reactions';
import { modes } from './modes';
import { settings } from './settings';

const backwards = changetype<MovementGuard>(memory.data(offsetof<MovementGuard>(), 8));
const standing = changetype<MovementGuard>(memory.data(offsetof<MovementGuard>(), 8));

@unmanaged
class Movement {
  isDeparturePrevented: bool;

  restart(): void {
    backwards.restart();
    standing.restart();
    this.isDeparturePrevented = false;
  }

  supervise(isDeparturePrevented: bool): void {
    this.isDeparturePrevented = isDeparturePrevented;
    if (reactions.isEmergencyBraking) {
      backwards.restart();
      standing.restart();
    }
    if (modes.isTrainRun && backwards.rolledBackMm() > settings.rollBackMm) {
      reactions.applyEmergencyBrake(Reason.RollBack);
    }
    if (modes.mode == Mode.SB) {
      if (standing.movedMm() > settings.standByMm) reactions.applyEmergencyBrake(Reason.MovedInStandBy);
    } else if (!isDeparturePrevented) {
      standing.restart();
    } else if (standing.movedMm() > settings.departureMm) {
      reactions.applyEmergencyBrake(ZbmsReason.DepartureAgainstLoop);
    }
  }
}

export const movement = changetype<Movement>(memory.data(offsetof<Movement>()));
