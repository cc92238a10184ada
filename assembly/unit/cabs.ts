// Which cab is in charge, and the requests that follow from the cabs' contacts (ZBMS 9.1, 18.1.2;
// SUBSET-026 4.6.3).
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

/** Every system takes this as a system fault. */
export function areBothCabsOccupied(): bool {
  return isClosed(Contact.CabA) && isClosed(Contact.CabB);
}

/** What happens when one cab is left and the other is occupied between two cycles. */
export const enum ChangeOfCabs { AfterCycleWithout, AtOnce }

@unmanaged
class Cabs {
  /** The cab whose display and keys work. */
  active: Cab;

  forget(): void {
    this.active = Cab.None;
  }

  open(cab: Cab): void {
    this.active = cab;
    modes.raise(Shared.CabOpened, Reason.CabOpened);
  }

  close(): void {
    this.active = Cab.None;
    modes.raise(Shared.CabClosed, Reason.CabClosed);
  }

  /**
   * For a system whose contacts alone choose between SL, NL and SB. In the modes `supervising`, a moving train keeps
   * its cab, or its supervision would end. Returns true while that cab is left all the same, so that the system brakes.
   */
  follow(supervising: i32, change: ChangeOfCabs = ChangeOfCabs.AfterCycleWithout): bool {
    const cab = occupiedCab();
    if (areBothCabsOccupied()) {
      failSystem(Reason.BothCabsOccupied);
    } else if (cab == this.active) {
      const isNonLeading = isClosed(Contact.NonLeading);
      if (cab != Cab.None && isNonLeading != (modes.current == Mode.NL)) {
        modes.raise(isNonLeading ? Shared.NonLeading : Shared.Leading, Reason.NonLeading);
      }
    } else if (this.active == Cab.None) {
      this.open(cab);
    } else if (odometer.isStandstill || !modes.isIn(supervising)) {
      if (change == ChangeOfCabs.AtOnce && cab != Cab.None) this.open(cab);
      else this.close();
    } else {
      return true;
    }
    return false;
  }
}

export const cabs = changetype<Cabs>(memory.data(offsetof<Cabs>(), 4));
