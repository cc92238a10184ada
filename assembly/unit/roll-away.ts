// Movement that no system allows: any in stand-by, and backwards in a train run (ZBMS 18.1.2 and 18.7, SUBSET-026
// 3.14.3 and 3.14.4).
import { Reason } from '../generated/events';
import { Mode } from '../generated/frames';
import { MovementGuard } from '../supervision/movement-guard';
import { TRAIN_RUN, modes } from './mode-machine';

@unmanaged
class RollAway extends MovementGuard {
  /** Why the train must be braked, if it has moved further than the system's limit for its mode. */
  judge(standByMm: i64, rollBackMm: i64): Reason {
    if (modes.isIn(TRAIN_RUN)) return this.rolledBackMm() > rollBackMm ? Reason.RollBack : Reason.None;
    return modes.current == Mode.SB && this.movedMm() > standByMm ? Reason.MovedInStandBy : Reason.None;
  }
}

export const rollAway = changetype<RollAway>(memory.data(offsetof<RollAway>(), 8));
