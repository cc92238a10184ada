// The desks and the inputs that choose SB, SL and NL (SUBSET-026 4.6.3; CCS-006, CCS-022).
import { failSystem } from '../../unit/system-fault';
import { EtcsOption, EtcsReason } from '../../generated/etcs';
import { Reason } from '../../generated/events';
import { Cab, Contact, Mode, NO_GROUP } from '../../generated/frames';
import { clock } from '../../io/clock';
import { isClosed } from '../../io/input';
import { zero } from '../../io/memory';
import { odometer } from '../../odometry/odometer';
import { position } from '../../odometry/position';
import { restrictions } from '../../supervision/restrictions';
import { Demand, brakes } from './brakes';
import { mission } from './mission';
import { forgetRoute, modes } from './modes';
import { movement } from './movement';
import { onboard } from './onboard';
import { reports } from './radio/reports';
import { sessions } from './radio/sessions';
import { hasOption } from './settings';
import { levels } from './track/levels';
import { nationalChanges } from './track/national-values';
import { passedGroups } from './track/passed-groups';
import { trainData } from './train-data';

/** A vehicle at rest leaves NL at once, so the text stays long enough to be read. */
const NOTICE_MS = 30_000;

@unmanaged
class Desk {
  private noticeEndsMs: i64;
  /** The desk that is open. */
  cab: Cab;

  powerOn(): void {
    zero<Desk>(this);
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
    forgetRoute();
    levels.forget();
    nationalChanges.loseLocation();
    reports.forget();
    sessions.forgetHandover();
    movement.restart();
  }

  standBy(reason: i32): void {
    if (onboard.mode != Mode.SB) modes.enter(Mode.SB, reason);
    modes.withdrawOffer();
    trainData.invalidate();
    mission.begin();
  }

  /** A trip outlasts its desk, so that leaving the cab does not release the brake. */
  private change(cab: Cab): void {
    this.cab = cab;
    if (onboard.mode == Mode.TR) mission.begin();
    else if (cab != Cab.None) this.standBy(Reason.CabOpened);
    else if (onboard.mode != Mode.SL) this.standBy(Reason.CabClosed);
    if (cab == Cab.None) return sessions.terminateAll();
    const leading = hasOption(EtcsOption.SingleCab) ? position.cab : cab;
    // Until its first group, the position counts from where the desk was opened.
    if (leading != position.cab || position.referenceGroup == NO_GROUP) this.face(leading);
  }

  private followSleeping(): void {
    if (!odometer.isStandstill || this.cab != Cab.None) return;
    const isAsked = isClosed(Contact.Sleeping);
    if (isAsked && onboard.mode == Mode.SB) modes.enter(Mode.SL, EtcsReason.Sleeping);
    if (!isAsked && onboard.mode == Mode.SL) this.standBy(EtcsReason.Sleeping);
  }

  private followNonLeading(): void {
    const isPermitted = isClosed(Contact.NonLeading);
    const isLost = onboard.mode == Mode.NL && !isPermitted;
    if (isLost || isPermitted) this.noticeEndsMs = isLost ? clock.nowMs + NOTICE_MS : 0;
    brakes.demandService(Demand.NonLeading, isLost && !odometer.isStandstill, EtcsReason.NonLeadingNotPermitted);
    if (isLost && odometer.isStandstill) this.standBy(EtcsReason.NonLeadingNotPermitted);
  }

  update(): void {
    if (isClosed(Contact.CabA) && isClosed(Contact.CabB)) return failSystem(Reason.BothCabsOccupied);
    const cab = isClosed(Contact.CabA) ? Cab.A : isClosed(Contact.CabB) ? Cab.B : Cab.None;
    if (cab != this.cab) this.change(cab);
    this.followSleeping();
    this.followNonLeading();
  }
}

export const desk = changetype<Desk>(memory.data(offsetof<Desk>(), 8));
