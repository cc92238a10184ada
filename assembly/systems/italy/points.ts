// Reads the information points, checks each against its announcement, and reacts to a lost one (4.5, 5.7).
import { EventKind, Reason } from '../../generated/events';
import { Mode, NO_GROUP } from '../../generated/frames';
import { ItalyReason, PointFlag, RscCode, SignalKind } from '../../generated/italy';
import { BaliseGroup } from '../../odometry/balise-group';
import { groups } from '../../odometry/group-reader';
import { record } from '../../io/events';
import { findLink, links } from '../../odometry/linking';
import { wasEnteredMidway } from '../../odometry/partial-groups';
import { Place, position } from '../../odometry/position';
import { reactions } from '../../supervision/reactions';
import { restrictions } from '../../supervision/restrictions';
import { brake } from './brake';
import { exclusion } from './exclusion';
import { modes } from './modes';
import { message } from './point-message';
import { restart } from './restart';
import { Coding, rsc } from './rsc';
import { POINT_TOLERANCE_MM, trackData } from './track-data';
import { trainData } from './train-data';

/** The balise that is passed first may lie this far from the one that the announcement counts to. */
const BALISE_SPACING_MM = 3000;

const place = changetype<Place>(memory.data(offsetof<Place>(), 8));

/** A code on board stands in for the point (4.5). */
function losePoint(kind: SignalKind, cause: i32, groupId: i32): void {
  record(EventKind.Fault, cause, groupId);
  if (rsc.hasCode) {
    if (links.count == 0) modes.enter(Mode.UN, ItalyReason.PointLost);
    return;
  }
  brake.toStandstill(ItalyReason.PointLost, groupId);
  restart.require(kind);
  const staysOnSight = kind != SignalKind.Distant || modes.mode == Mode.OS;
  modes.enter(staysOnSight ? Mode.OS : Mode.SR, ItalyReason.PointLost);
}

function loseFirstLink(cause: i32): void {
  const link = links.at(0);
  const kind = <i32>link.reaction;
  const groupId = link.group;
  const wasAtStop = trackData.isStopAt(link.locationMm);
  links.remove(0);
  losePoint(kind, cause, groupId);
  if (!wasAtStop) return;
  // The train is braked by now or its signal is open, and it must be able to go on to the next point.
  trackData.dropDangerPoint();
  // A code lags by seconds, so only one that has followed code 75 says that the signal is open.
  if (rsc.hasCode && (rsc.code == RscCode.Code75 || !trackData.isOpenByCode)) tripAtStop(groupId);
}

function faultOf(group: BaliseGroup): i32 {
  if (group.fault != Reason.None) return group.fault;
  if (group.hasDefaultTelegram(group.direction)) return Reason.DefaultTelegram;
  return message.read(group) ? Reason.None : ItalyReason.PointForeign;
}

function tripAtStop(groupId: i32): void {
  if (reactions.isEmergencyBraking) record(EventKind.Track, Reason.SignalPassedAtStop, groupId);
  brake.toStandstill(Reason.SignalPassedAtStop, groupId);
  modes.enter(Mode.OS, Reason.SignalPassedAtStop);
}

function obey(group: BaliseGroup, originMm: i64): void {
  position.refer(group.id, group.fix, originMm, POINT_TOLERANCE_MM + group.fixDoubtMm);
  record(EventKind.BaliseGroup, Reason.None, group.id);
  exclusion.forget();
  trackData.store(originMm);
  rsc.coding = message.flags & PointFlag.Coded ? Coding.Coded : Coding.Uncoded;
  if (message.flags & PointFlag.BankingEnds && trainData.isBanked) {
    trainData.isBanked = false;
    record(EventKind.Track, ItalyReason.BankingEnded);
  }
  if (message.flags & PointFlag.Stop) {
    tripAtStop(group.id);
  } else if (message.flags & PointFlag.LineEnds) {
    modes.dropTrackData(Mode.UN, ItalyReason.EquippedLineEnds);
  } else if (modes.mode != Mode.OS || message.kind != SignalKind.Distant) {
    // Running on sight lasts to the next main signal.
    modes.enter(Mode.FS, Reason.TrackData);
  }
}

function takeAnnounced(group: BaliseGroup, index: i32, fault: i32): void {
  for (let skipped = 0; skipped < index; skipped++) loseFirstLink(Reason.GroupMissed);
  const link = links.at(0);
  if (fault != Reason.None) {
    loseFirstLink(fault);
  } else if (link.isInWindow(place)) {
    obey(group, link.locationMm);
  } else {
    loseFirstLink(Reason.GroupOutsideWindow);
    if (message.flags & PointFlag.Stop) tripAtStop(group.id);
  }
}

function takeUnannounced(group: BaliseGroup, fault: i32): void {
  if (fault == Reason.None && (links.count == 0 || group.id == position.referenceGroup)) {
    restrictions.widen(place.maxMm - place.estimatedMm, place.estimatedMm - place.minMm);
    obey(group, place.estimatedMm);
  } else if (fault == Reason.None) {
    losePoint(message.kind, Reason.GroupUnexpected, group.id);
    if (message.flags & PointFlag.Stop) tripAtStop(group.id);
  } else if (fault == ItalyReason.PointForeign && !message.isAddressed) {
    // A group of another system, or for the other direction.
  } else if (links.count > 0 || wasEnteredMidway(group, place)) {
    // If it was an announced point, that will be missed.
    record(EventKind.Fault, fault, group.id);
  } else {
    // Nothing says what it belonged to, so the strictest procedure holds.
    losePoint(SignalKind.AbsoluteBlock, fault, group.id);
  }
}

/** Call in every cycle. */
export function readPoints(): void {
  groups.beginCycle(modes.cab);
  const listens = modes.isTrainRun && exclusion.readsPoints && !position.isMovingBackwards;
  for (let group = groups.next(); group != null; group = groups.next()) {
    if (!listens) continue;
    position.locate(group.fix, place);
    const index = group.id == NO_GROUP ? -1 : findLink(group.id);
    if (index >= 0) takeAnnounced(group, index, faultOf(group));
    else takeUnannounced(group, faultOf(group));
  }
  if (links.count == 0) return;
  const allowanceMm = groups.isReading ? BALISE_SPACING_MM : 0;
  if (links.at(0).isMissedAt(position.antennaMinMm - allowanceMm)) loseFirstLink(Reason.GroupMissed);
}
