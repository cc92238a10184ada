// Which cab is in charge, and the requests that follow from the cabs' contacts (ZBMS 9.1, 18.1.2).
import { Reason } from '../generated/events';
import { Cab, Contact, Mode } from '../generated/frames';
import { isClosed } from '../io/input';
import { odometer } from '../odometry/odometer';
import { Shared, modes } from './mode-machine';
import { failSystem } from './system-fault';

/** By the contacts alone, which also tell it while the unit is isolated or has failed. */
export function occupiedCab(): Cab {
  if (isClosed(Contact.CabA)) return Cab.A;
  return isClosed(Contact.CabB) ? Cab.B : Cab.None;
}

@unmanaged
class Cabs {
  /** The cab whose display and keys work. */
  active: Cab;

  forget(): void {
    this.active = Cab.None;
  }

  /**
   * In the modes `supervising`, a moving train keeps its cab, or its supervision would end. Returns true while that
   * cab is left all the same, so that the system brakes. A change of cabs always passes through a cycle without one.
   */
  follow(supervising: i32): bool {
    const cab = occupiedCab();
    if (isClosed(Contact.CabA) && isClosed(Contact.CabB)) {
      failSystem(Reason.BothCabsOccupied);
    } else if (cab == this.active) {
      const isNonLeading = isClosed(Contact.NonLeading);
      if (cab != Cab.None && isNonLeading != (modes.current == Mode.NL)) {
        modes.raise(isNonLeading ? Shared.NonLeading : Shared.Leading, Reason.NonLeading);
      }
    } else if (this.active == Cab.None) {
      this.active = cab;
      modes.raise(Shared.CabOpened, Reason.CabOpened);
    } else if (odometer.isStandstill || !modes.isIn(supervising)) {
      this.active = Cab.None;
      modes.raise(Shared.CabClosed, Reason.CabClosed);
    } else {
      return true;
    }
    return false;
  }
}

export const cabs = changetype<Cabs>(memory.data(offsetof<Cabs>(), 4));
