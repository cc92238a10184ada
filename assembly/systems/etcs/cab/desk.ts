// The desks and the inputs that choose SB, SL and NL (SUBSET-026 4.6.3; CCS-006, CCS-022). Unlike in the
// other systems, a desk can close while the train moves, and the contacts alone choose neither SL nor NL.
import { EtcsOption, EtcsReason } from '../../../generated/etcs';
import { Reason } from '../../../generated/events';
import { Cab, Contact, Mode, NO_GROUP } from '../../../generated/frames';
import { clock } from '../../../io/clock';
import { isClosed } from '../../../io/input';
import { zero } from '../../../io/memory';
import { odometer } from '../../../odometry/odometer';
import { position } from '../../../odometry/position';
import { restrictions } from '../../../supervision/restrictions';
import { areBothCabsOccupied, cabs, occupiedCab } from '../../../unit/cabs';
import { Shared, modes } from '../../../unit/mode-machine';
import { failSystem } from '../../../unit/system-fault';
import { forgetRoute, requestMode, settleMode } from '../mission/modes';
import { movement } from '../mission/movement';
import { Request } from '../mission/requests';
import { reports } from '../radio/reports';
import { sessions } from '../radio/sessions';
import { levels } from '../track/levels';
import { passedGroups } from '../track/passed-groups';
import { Demand, brakes } from '../train/brakes';
import { nationalChanges } from '../train/national-values';
import { hasOption } from '../train/settings';
import { ALL_ZONES, zones } from '../train/zones';

/** A vehicle at rest leaves NL at once, so the text stays long enough to be read. */
const NOTICE_MS = 30_000;

@unmanaged
class Desk {
  private noticeEndsMs: i64;

  powerOn(): void {
    zero<Desk>(this);
    cabs.forget();
    this.face(Cab.A);
  }

  get showsNonLeadingNotice(): bool {
    return clock.nowMs < this.noticeEndsMs;
  }

  /** Locations count from the end that leads, so all of them are lost. */
  face(cab: Cab): void {
    position.face(cab);
    passedGroups.clear();
    restrictions.clear();
    zones.removeFrom(ALL_ZONES);
    forgetRoute();
    levels.forget();
    nationalChanges.loseLocation();
    reports.forget();
    sessions.forgetHandover();
    movement.restart();
  }

  private change(cab: Cab): void {
    if (cab == Cab.None) cabs.close();
    else cabs.open(cab);
    settleMode();
    if (cab == Cab.None) return sessions.terminateAll();
    const leading = hasOption(EtcsOption.SingleCab) ? position.cab : cab;
    // Until its first group, the position counts from where the desk was opened.
    if (leading != position.cab || position.referenceGroup == NO_GROUP) this.face(leading);
  }

  private followSleeping(): void {
    if (!odometer.isStandstill || cabs.active != Cab.None) return;
    const isAsked = isClosed(Contact.Sleeping);
    if (isAsked && modes.current == Mode.SB) requestMode(Request.Sleeping, EtcsReason.Sleeping);
    if (!isAsked && modes.current == Mode.SL) requestMode(Request.SleepingEnds, EtcsReason.Sleeping);
  }

  private followNonLeading(): void {
    const isPermitted = isClosed(Contact.NonLeading);
    const isLost = modes.current == Mode.NL && !isPermitted;
    if (isLost || isPermitted) this.noticeEndsMs = isLost ? clock.nowMs + NOTICE_MS : 0;
    brakes.demandService(Demand.NonLeading, isLost && !odometer.isStandstill, EtcsReason.NonLeadingNotPermitted);
    if (isLost) requestMode(Shared.Leading, EtcsReason.NonLeadingNotPermitted);
  }

  update(): void {
    if (areBothCabsOccupied()) return failSystem(Reason.BothCabsOccupied);
    const cab = occupiedCab();
    if (cab != cabs.active) this.change(cab);
    this.followSleeping();
    this.followNonLeading();
  }
}

export const desk = changetype<Desk>(memory.data(offsetof<Desk>(), 8));
