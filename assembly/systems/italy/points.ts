// Reads the information points, obeys them, and reacts to a lost one (4.5, 5.7).
import { EventKind, Reason } from '../../generated/events';
import { NO_GROUP } from '../../generated/frames';
import { ItalyReason, PointFlag, RscCode, SignalKind } from '../../generated/italy';
import { BaliseGroup } from '../../odometry/balise-group';
import { groups } from '../../odometry/group-reader';
import { record } from '../../io/events';
import { NOT_ANNOUNCED, findLink, links, missedLink } from '../../odometry/linking';
import { Place, position } from '../../odometry/position';
import { reactions } from '../../supervision/reactions';
import { restrictions } from '../../supervision/restrictions';
import { cabs } from '../../unit/cabs';
import { FS, TRAIN_RUN, UN, modes } from '../../unit/mode-machine';
import { brake } from './brake';
import { exclusion } from './exclusion';
import { failure } from './failure';
import { Verdict, judgePoint } from './linking';
import { requestMode } from './modes';
import { message } from './point-message';
import { Request } from './requests';
import { restart } from './restart';
import { Coding, rsc } from './rsc';
import { POINT_TOLERANCE_MM, trackData } from './track-data';
import { trainData } from './train-data';

/** The balise that is passed first may lie this far from the one that the announcement counts to. */
const BALISE_SPACING_MM = 3000;

const place = changetype<Place>(memory.data(offsetof<Place>(), 8));

/** The train is braked to a stand, unless a code on board tells the signal's aspect instead (4.5). */
function losePoint(kind: SignalKind, cause: i32, groupId: i32): void {
  record(EventKind.Fault, cause, groupId);
  if (links.count == 0) trackData.isChainBroken = true;
  if (rsc.hasCode) return;
  brake.toStandstill(ItalyReason.PointLost, groupId);
  restart.require(kind);
  requestMode(kind == SignalKind.Distant ? Request.DistantPointLost : Request.PointLost, ItalyReason.PointLost);
}

function loseFirstLink(cause: i32): void {
  const link = links.at(0);
  const kind = <i32>link.reaction;
  const groupId = link.group;
  const wasAtStop = trackData.isStopAt(link.locationMm);
  links.remove(0);
  losePoint(kind, cause, groupId);
  if (links.count == 0) failure.noteDeaf();
  if (!wasAtStop) return;
  // Either the train is being braked or the signal has cleared. In both cases it may later pass the danger point.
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
  requestMode(Request.StopPassed, Reason.SignalPassedAtStop);
}

function obey(group: BaliseGroup, originMm: i64): void {
  position.refer(group.id, group.fix, originMm, POINT_TOLERANCE_MM + group.fixDoubtMm);
  record(EventKind.BaliseGroup, Reason.None, group.id);
  exclusion.forget();
  failure.end();
  trackData.store(originMm);
  rsc.noteCoding(message.flags & PointFlag.Coded ? Coding.Coded : Coding.Uncoded);
  if (message.flags & PointFlag.BankingEnds) trainData.endBanking();
  if (message.flags & PointFlag.Stop) tripAtStop(group.id);
  else if (message.flags & PointFlag.LineEnds) requestMode(Request.LineEnds, ItalyReason.EquippedLineEnds);
  else requestMode(message.kind == SignalKind.Distant ? Request.DistantPoint : Request.Point, Reason.TrackData);
}

/** A point in the wrong place gives no track data, but its order to stop counts. */
function obeyOnlyStop(group: BaliseGroup): void {
  if (message.flags & PointFlag.Stop) tripAtStop(group.id);
}

function takePoint(group: BaliseGroup): void {
  position.locate(group.fix, place);
  const fault = faultOf(group);
  const index = group.id == NO_GROUP ? NOT_ANNOUNCED : findLink(group.id);
  for (let skipped = 0; skipped < index; skipped++) loseFirstLink(Reason.GroupMissed);
  switch (judgePoint(group, place, index == NOT_ANNOUNCED ? null : links.at(0), fault)) {
    case Verdict.Linked:
      return obey(group, links.at(0).locationMm);
    case Verdict.Unlinked:
      restrictions.widen(place.maxMm - place.estimatedMm, place.estimatedMm - place.minMm);
      return obey(group, place.estimatedMm);
    case Verdict.Misplaced:
      loseFirstLink(Reason.GroupOutsideWindow);
      return obeyOnlyStop(group);
    case Verdict.Unreadable:
      return loseFirstLink(fault);
    case Verdict.Unexpected:
      losePoint(message.kind, Reason.GroupUnexpected, group.id);
      return obeyOnlyStop(group);
    case Verdict.Foreign:
      return;
    case Verdict.Doubtful:
      return record(EventKind.Fault, fault, group.id);
    default:
      // The signal is unknown, so the strictest procedure holds.
      return losePoint(SignalKind.AbsoluteBlock, fault, group.id);
  }
}

/** Call in every cycle. */
export function readPoints(): void {
  groups.beginCycle(cabs.active);
  const listens = modes.isIn(TRAIN_RUN) && exclusion.readsPoints && !position.isMovingBackwards;
  for (let group = groups.next(); group != null; group = groups.next()) {
    if (listens) takePoint(group);
  }
  if (missedLink(groups.isReading ? BALISE_SPACING_MM : 0) != null) loseFirstLink(Reason.GroupMissed);
  // 4.5 excuses only the aspects. In SR and OS the speed is low already, so the mode waits until a code ends OS.
  if (!trackData.isChainBroken || !modes.isIn(FS | UN)) return;
  trackData.isChainBroken = false;
  failure.noteDeaf();
  requestMode(Request.PointsLostWithCode, ItalyReason.PointLost);
}
