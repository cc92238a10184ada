// The rules that ask for a mode because of the level, the authority, a trip or an acknowledgement (SUBSET-026 4.6.3).
import { EtcsReason, Level } from '../../../generated/etcs';
import { Reason } from '../../../generated/events';
import { Mode } from '../../../generated/frames';
import { odometer } from '../../../odometry/odometer';
import { position } from '../../../odometry/position';
import { SR, modes } from '../../../unit/mode-machine';
import { authority } from '../track/authority';
import { modeProfile } from '../track/mode-profile';
import { overriding } from '../track/override';
import { Demand, brakes } from '../train/brakes';
import { national } from '../train/national-values';
import { WITH_AUTHORITY, onboard } from '../train/onboard';
import { modeTerms } from './mode-terms';
import { requestMode } from './modes';
import { Request } from './requests';

/** If the train is in SR after the request, it may run `distanceMm` from here at the national speed. */
export function requestStaffResponsible(request: Request, reason: i32, distanceMm: i64): void {
  requestMode(request, reason);
  if (modes.current != Mode.SR) return;
  modeTerms.forgetSpeed();
  modeTerms.limitStaffResponsible(distanceMm);
}

function enterArea(mode: Mode, speedMmS: i32): void {
  const request = mode == Mode.OS ? Request.OnSightArea : mode == Mode.LS ? Request.LimitedArea : Request.ShuntingArea;
  if (mode != modes.current) requestMode(request, EtcsReason.ModeProfile);
  modeTerms.limitByArea(speedMmS);
}

/** Call only while `modeTerms` offers a mode. */
export function acknowledgeMode(): void {
  if (modeTerms.takeAcknowledgement()) return;
  const area = modeProfile.offer;
  if (area != null) {
    enterArea(area.mode, area.speedMmS);
  } else if (modeTerms.startMode == Mode.SR) {
    requestStaffResponsible(Request.StartInSr, EtcsReason.DriverRequest, modeTerms.offeredDistanceMm);
  } else {
    requestMode(Request.StartInUn, EtcsReason.DriverRequest);
  }
}

export function acknowledgeTrip(): void {
  requestMode(Request.TripAcknowledged, EtcsReason.TripAcknowledged);
  brakes.releaseEmergency(EtcsReason.TripAcknowledged);
}

function followAuthority(): void {
  const area = modeProfile.current;
  if (area == null) {
    if (modes.current != Mode.FS) requestMode(Request.Authority, EtcsReason.AuthorityReceived);
  } else if (position.frontMaxMm >= area.fromMm) {
    // Until the safe front is in the area, its speed is only a target, unless the driver has acknowledged its mode.
    const isNew = area.mode != modes.current;
    enterArea(area.mode, area.speedMmS);
    if (isNew) modeTerms.awaitAcknowledgement();
  }
  modeProfile.placeRestrictions();
}

function followLevel(): void {
  if (onboard.level == Level.L0) {
    if (modes.isIn(WITH_AUTHORITY | SR)) requestMode(Request.Level0, EtcsReason.LevelTransition);
  } else if (authority.isHeld && onboard.tripReason == Reason.None) {
    followAuthority();
  } else if (modes.current == Mode.UN && overriding.isActive) {
    requestStaffResponsible(Request.LevelWithOverride, EtcsReason.Override, national.staffResponsibleMm);
  } else if (modes.current == Mode.UN) {
    onboard.orderTrip(EtcsReason.NoAuthority);
  }
}

function trip(): void {
  const before = modes.current;
  requestMode(Request.Trip, onboard.tripReason);
  if (modes.current != before) {
    brakes.applyEmergency(onboard.tripReason, onboard.tripDetail);
    onboard.show(onboard.tripReason);
  }
  onboard.forgetTrip();
}

/** 3.14.1: the brake for a fault of the track ends at rest, and so does the authority beyond the train. */
function endTrackFaultAtRest(): void {
  if (!brakes.isDemanded(Demand.TrackFault) || !odometer.isStandstill) return;
  authority.shortenTo(position.frontMm);
  brakes.demandService(Demand.TrackFault, false, Reason.None);
}

/** Call in each cycle, after all messages are read. */
export function applyModeRules(): void {
  followLevel();
  overriding.update();
  if (modeTerms.isBeyondStaffResponsible && !overriding.isActive) onboard.orderTrip(EtcsReason.DistanceOverrun);
  if (onboard.tripReason != Reason.None) trip();
  if (modes.current == Mode.TR) brakes.applyEmergency(onboard.shownReason);
  brakes.demandService(Demand.ModeChange, modeTerms.isAcknowledgementOverdue, EtcsReason.AcknowledgementMissing);
  endTrackFaultAtRest();
}
