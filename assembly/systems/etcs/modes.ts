// The modes and their transitions (SUBSET-026 4.6), and what entering each one forgets (4.10).
import { EtcsReason, Level } from '../../generated/etcs';
import { EventKind, Reason } from '../../generated/events';
import { Mode } from '../../generated/frames';
import { clock } from '../../io/clock';
import { record } from '../../io/events';
import { zero } from '../../io/memory';
import { odometer } from '../../odometry/odometer';
import { position } from '../../odometry/position';
import { FAR_MM } from '../../supervision/kinematics';
import { Source, restrictions } from '../../supervision/restrictions';
import { scratchLimit } from '../../supervision/speed-limit';
import { Demand, brakes } from './brakes';
import { movement } from './movement';
import { ACKNOWLEDGE_MS, REMOTE, RUNNING, TRIPPED, WITH_AUTHORITY, onboard } from './onboard';
import { overriding } from './override';
import { reports } from './radio/reports';
import { Due } from './radio/session';
import { sessions } from './radio/sessions';
import { authority } from './track/authority';
import { speedCoverage } from './track/coverage';
import { gradientProfile } from './track/gradient-profile';
import { shuntingGroups, staffResponsibleGroups } from './track/group-list';
import { NEVER_MS } from './track/incoming';
import { levels } from './track/levels';
import { linking } from './track/linking';
import { loopWatch } from './track/loop-watch';
import { modeProfile } from './track/mode-profile';
import { national } from './track/national-values';
import { reversing } from './track/reversing';
import { EtcsSource } from './track/sources';
import { forgetTexts } from './track/texts';
import { trainData } from './train-data';

const ENDING_MISSION = REMOTE | (1 << Mode.SB) | (1 << Mode.SH);
const TRIPPABLE = RUNNING | (1 << Mode.SB) | (1 << Mode.SH);

export function forgetRoute(): void {
  authority.forget();
  linking.forget();
  loopWatch.forget();
  modeProfile.forgetFrom(-FAR_MM);
  gradientProfile.forget();
  speedCoverage.forget();
  restrictions.removeFrom(Source.Line);
  restrictions.removeFrom(EtcsSource.AxleLoad);
  restrictions.removeFrom(EtcsSource.Signal);
}

function endMission(): void {
  restrictions.clear();
  forgetTexts();
  levels.forget();
  trainData.invalidate();
  authority.emergencyStops = 0;
  sessions.forgetHandover();
}

@unmanaged
class Modes {
  /** When the track ordered the present mode, if the driver has yet to acknowledge it. */
  private orderedMs: i64;
  /** How far the RBC lets the train run in SR, and where that ends. */
  private staffResponsibleMm: i64;
  private staffResponsibleEndMm: i64;
  /** SR or UN at the start of a mission; NP for none. */
  private startMode: Mode;
  /** The limit that the mode profile gave for the present mode; -1 for the national one. */
  profileMmS: i32;
  isTripExitRecognised: bool;

  powerOn(): void {
    zero<Modes>(this);
    this.enter(Mode.SB, Reason.PowerOn);
  }

  enter(mode: Mode, reason: i32, detail: i32 = 0): void {
    const wasOnMission = onboard.isIn(RUNNING | TRIPPED | (1 << Mode.RV) | (1 << Mode.NL));
    onboard.mode = mode;
    record(EventKind.Mode, reason, detail);
    this.orderedMs = NEVER_MS;
    this.startMode = Mode.NP;
    this.profileMmS = -1;
    this.isTripExitRecognised = false;
    this.staffResponsibleEndMm = FAR_MM;
    restrictions.removeFrom(EtcsSource.StaffResponsible);
    movement.restart();
    reports.noteAuthority();
    if (mode != Mode.SR) staffResponsibleGroups.forget();
    if (mode != Mode.SR) overriding.forget();
    if (onboard.isIn(WITH_AUTHORITY)) return;
    forgetRoute();
    if (mode != Mode.RV) reversing.forget();
    if (mode != Mode.SH) shuntingGroups.forget();
    if (onboard.isIn(ENDING_MISSION)) endMission();
    if (onboard.isIn(ENDING_MISSION) && (wasOnMission || mode == Mode.SH)) sessions.sendToAll(Due.EndOfMission);
  }

  private limitStaffResponsible(distanceMm: i64): void {
    restrictions.removeFrom(EtcsSource.StaffResponsible);
    this.staffResponsibleEndMm = min(position.frontMm + distanceMm, FAR_MM);
    if (distanceMm == FAR_MM) return;
    restrictions.addStop(EtcsSource.StaffResponsible, this.staffResponsibleEndMm, 0, scratchLimit.set(0, 0, 0, 0));
  }

  enterStaffResponsible(reason: i32, distanceMm: i64): void {
    if (onboard.mode != Mode.SR) this.enter(Mode.SR, reason);
    this.limitStaffResponsible(distanceMm);
  }

  /** After Start in level 0 or 1. */
  offerStart(): void {
    this.startMode = onboard.level == Level.L0 ? Mode.UN : Mode.SR;
    this.staffResponsibleMm = national.staffResponsibleMm;
  }

  withdrawOffer(): void {
    this.startMode = Mode.NP;
  }

  authoriseStaffResponsible(distanceMm: i64): void {
    if (onboard.mode == Mode.SR) this.limitStaffResponsible(distanceMm);
    if (!onboard.isIn((1 << Mode.SB) | (1 << Mode.PT)) || !trainData.isValid) return;
    this.startMode = Mode.SR;
    this.staffResponsibleMm = distanceMm;
  }

  recogniseTripExit(): void {
    this.isTripExitRecognised = onboard.mode == Mode.PT;
  }

  /** The mode to acknowledge, or NP. */
  get offered(): Mode {
    if (this.orderedMs != NEVER_MS) return onboard.mode;
    const area = authority.isHeld ? modeProfile.offer : null;
    return area != null ? area.mode : this.startMode;
  }

  acknowledge(): void {
    const area = modeProfile.offer;
    if (this.orderedMs != NEVER_MS) this.orderedMs = NEVER_MS;
    else if (area != null) this.enterArea(area.mode, area.speedMmS);
    else if (this.startMode == Mode.SR) this.enterStaffResponsible(EtcsReason.DriverRequest, this.staffResponsibleMm);
    else this.enter(Mode.UN, EtcsReason.DriverRequest);
  }

  acknowledgeTrip(): void {
    const mode = onboard.level != Level.L0 ? Mode.PT : trainData.isValid ? Mode.UN : Mode.SH;
    this.enter(mode, EtcsReason.TripAcknowledged);
    brakes.releaseEmergency(EtcsReason.TripAcknowledged);
  }

  private enterArea(mode: Mode, speedMmS: i32): void {
    if (mode != onboard.mode) this.enter(mode, EtcsReason.ModeProfile);
    this.profileMmS = speedMmS;
  }

  private followAuthority(): void {
    const area = modeProfile.current;
    if (area == null) {
      if (onboard.mode != Mode.FS) this.enter(Mode.FS, EtcsReason.AuthorityReceived);
    } else if (position.frontMaxMm >= area.fromMm) {
      // The speed of an area that is still ahead is a target, unless the driver has acknowledged it.
      const isNew = area.mode != onboard.mode;
      this.enterArea(area.mode, area.speedMmS);
      if (isNew) this.orderedMs = clock.nowMs;
    }
    modeProfile.placeRestrictions();
  }

  private followLevel(): void {
    if (onboard.level == Level.L0) {
      if (onboard.isIn(RUNNING) && onboard.mode != Mode.UN) this.enter(Mode.UN, EtcsReason.LevelTransition, Level.L0);
    } else if (authority.isHeld && onboard.tripReason == Reason.None) {
      this.followAuthority();
    } else if (onboard.mode == Mode.UN && overriding.isActive) {
      this.enterStaffResponsible(EtcsReason.Override, national.staffResponsibleMm);
    } else if (onboard.mode == Mode.UN) {
      onboard.orderTrip(EtcsReason.NoAuthority);
    }
  }

  private trip(): void {
    if (onboard.isIn(TRIPPABLE)) {
      this.enter(Mode.TR, onboard.tripReason, onboard.tripDetail);
      brakes.applyEmergency(onboard.tripReason, onboard.tripDetail);
      onboard.shownReason = onboard.tripReason;
    }
    onboard.tripReason = Reason.None;
  }

  update(): void {
    this.followLevel();
    overriding.update();
    if (position.frontMm > this.staffResponsibleEndMm && !overriding.isActive) {
      onboard.orderTrip(EtcsReason.DistanceOverrun);
    }
    if (onboard.tripReason != Reason.None) this.trip();
    if (onboard.mode == Mode.TR) brakes.applyEmergency(onboard.shownReason);
    const isOverdue = clock.nowMs - this.orderedMs > ACKNOWLEDGE_MS;
    brakes.demandService(Demand.ModeChange, isOverdue, EtcsReason.AcknowledgementMissing);
    if (!brakes.isDemanded(Demand.TrackFault) || !odometer.isStandstill) return;
    // 3.14.1: after a fault of the track, what was known beyond the train no longer counts.
    authority.shortenTo(position.frontMm);
    brakes.demandService(Demand.TrackFault, false, Reason.None);
  }
}

export const modes = changetype<Modes>(memory.data(offsetof<Modes>(), 8));
