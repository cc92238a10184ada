// A balise group, in two steps between which the mode is settled: first whether it is believed (18.5.2, 18.16.3) and
// the line data that it gives, then its orders.
import { EventKind, Reason } from '../../generated/events';
import { Mode, NO_GROUP } from '../../generated/frames';
import { ZbmsReason } from '../../generated/zbms';
import { record } from '../../io/events';
import { packets } from '../../io/packets';
import { Passing } from '../../io/telegram';
import { BaliseGroup } from '../../odometry/balise-group';
import { larger } from '../../odometry/compact';
import { Link, expectedLink } from '../../odometry/linking';
import { needsDirection, wasEnteredMidway } from '../../odometry/partial-groups';
import { position } from '../../odometry/position';
import { reactions } from '../../supervision/reactions';
import { SH, TRAIN_RUN, modes } from '../../unit/mode-machine';
import { area } from './area';
import { authority } from './authority';
import { faults } from './faults';
import { Verdict, linking, origin } from './linking';
import { loops } from './loops';
import { point } from './point';
import { rack } from './rack';
import { rackPlace } from './rack-place';
import { readMessage, takeTemporaryRestrictions } from './reading';
import { recorder } from './recorder';
import { release } from './release';
import { Request, trip } from './requests';
import { shunting } from './shunting';
import { switchedOutputs } from './switched-outputs';
import { boundaries } from './system-boundaries';
import { Area, Aspect, PayloadType, message } from './track-message';

/** For a group that has only ETCS packets: the default of Q_NVLOCACC in SUBSET-026. */
const UNSTATED_TOLERANCE_MM = 12_000;

/** Fills `message`. Returns what is wrong with the group, if anything. */
function read(group: BaliseGroup): i32 {
  if (group.direction == Passing.Unknown && group.missingCount > 0 && needsDirection(group)) {
    group.fault = Reason.GroupIncomplete;
  }
  packets.openGroup(group, group.direction);
  const fault = readMessage(group.id);
  const damage = group.fault != Reason.None ? group.fault : fault;
  if (!group.hasDefaultTelegram(group.direction)) return damage;
  // 13.2: the aspect is missing, but what else the group says of its place still holds.
  message.isDark = damage == Reason.None && message.has(PayloadType.Basic);
  message.aspect = Aspect.Stop;
  return Reason.DefaultTelegram;
}

/**
 * A faulty group may have said stop or slow down, so it stops the train unless linking answers for it (SUBSET-026,
 * 3.16.2.4 and 3.16.2.5). A fault telegram that is not for ZBMS has lost nothing of the authority (10.1).
 */
function isHarmless(group: BaliseGroup, link: Link | null, reason: i32): bool {
  if (link != null) return true;
  if (reason == Reason.DefaultTelegram) return authority.isValid;
  return expectedLink() != null && (group.isLinked || reason == Reason.BaliseUnreadable);
}

/** 18.16.3 */
function refuse(group: BaliseGroup, link: Link | null, reason: i32): void {
  const wasBraking = reactions.isEmergencyBraking;
  if (link != null) linking.fail(link, reason, group.id);
  else faults.report(reason, group.id);
  area.noteLostGroup();
  if (!modes.isIn(TRAIN_RUN)) return;
  const isSignalFault = reason == Reason.DefaultTelegram && (link != null || message.types != 0);
  if (isSignalFault || !isHarmless(group, link, reason)) reactions.applyEmergencyBrake(reason, group.id);
  // A signal without an aspect counts as one at stop (13.2). For a group passed under the brake, see 18.11.3.
  if (isSignalFault) modes.raise(Request.LineDataLost, reason);
  else if (wasBraking) modes.raise(Request.LineDataLost, ZbmsReason.GroupPassedWhileBraking);
}

/** For a sound group that a train passes forwards. A stop is obeyed wherever it is found, so it comes first. */
function judge(group: BaliseGroup, link: Link | null): Verdict {
  if (message.types == 0 && link == null) return Verdict.Restricting;
  if (message.isSignalAtStop || loops.endsAtStop) trip(Reason.SignalPassedAtStop, group.id);
  // 18.11.3
  else if (reactions.isEmergencyBraking) modes.raise(Request.LineDataLost, ZbmsReason.GroupPassedWhileBraking);
  else return linking.judge(group, link);
  return Verdict.Restricting;
}

/** Types 3 and 5 only change an authority that the train has. */
function bringsLineData(): bool {
  if (!message.hasAuthority) return false;
  if (message.has(PayloadType.Basic)) return true;
  if (modes.current != Mode.FS) return false;
  return message.has(PayloadType.Repositioning) || release.allowsInfill(origin.estimatedMm + message.authorityMm);
}

/** `link` is the announcement of a group that was found in its window. Returns true if it gave line data. */
function takeLineData(group: BaliseGroup, link: Link | null): bool {
  const takesData = bringsLineData();
  if (link != null) {
    linking.referToLink(group, link);
  } else {
    origin.widen(message.toleranceMm);
    // Line data that stay are worth more than a new reference, which would blur them.
    if (takesData || !authority.isValid) linking.referToEstimate(group);
  }
  if (takesData) {
    release.acceptLineData(origin.estimatedMm, link != null && authority.isValid, ZbmsReason.InfillRelease);
    if (message.has(PayloadType.Repositioning)) record(EventKind.Track, ZbmsReason.Repositioned);
  }
  if (authority.isValid) linking.expectNext();
  return takesData;
}

/** 18.4: at once and by itself. */
function requestSupervision(hasLineData: bool): void {
  if (message.area > Area.Continuous) {
    modes.raise(hasLineData ? Request.LastLineData : Request.PointArea, ZbmsReason.PointSupervision);
  } else if (hasLineData) {
    area.note(Area.Continuous);
    modes.raise(Request.LineData, Reason.TrackData);
  } else if (message.area == Area.Continuous) {
    modes.raise(Request.ContinuousArea, ZbmsReason.ContinuousSupervision);
  }
}

export function weighGroup(group: BaliseGroup): Verdict {
  if (group.id != NO_GROUP) record(EventKind.BaliseGroup, Reason.None, group.id);
  recorder.noteGroup();
  const isTrainRun = modes.isIn(TRAIN_RUN) && !position.isMovingBackwards;
  const expected = expectedLink();
  const link: Link | null = isTrainRun && expected != null && expected.group == group.id ? expected : null;
  if (group.direction == Passing.Unknown && link != null) group.direction = link.direction;
  position.locate(group.fix, origin);
  origin.widen(group.fixDoubtMm);

  const fault = read(group);
  if (fault != Reason.None) {
    if (fault == Reason.DefaultTelegram || !wasEnteredMidway(group, origin)) refuse(group, link, fault);
    if (!message.isDark) return Verdict.Refused;
  }
  const isForwardsInSH = modes.current == Mode.SH && !position.isMovingBackwards;
  if (!isTrainRun && !isForwardsInSH) return Verdict.Noted;
  const verdict = isForwardsInSH || message.isDark ? Verdict.Restricting : judge(group, link);
  if (verdict == Verdict.Restricting) origin.widen(larger(message.toleranceMm, UNSTATED_TOLERANCE_MM));
  if (verdict != Verdict.Refused && isTrainRun) {
    requestSupervision(verdict >= Verdict.Unlinked && takeLineData(group, verdict == Verdict.Linked ? link : null));
  }
  return verdict;
}

export function obeyGroup(group: BaliseGroup, verdict: Verdict): void {
  if (verdict == Verdict.Refused) return;
  if (verdict >= Verdict.Restricting) takeTemporaryRestrictions(group, origin);
  // What every mode takes (9.1.2, 9.1.3, 9.1.5). A train that rolls back a little has not left its area.
  if (!(modes.isIn(TRAIN_RUN) && position.isMovingBackwards)) area.note(message.area);
  rack.noteTrackRegime(message.regime);
  if (message.rackFallsBothWays) rackPlace.forgetSlope();
  loops.noteAnnouncements(group.fix, origin);
  boundaries.announce(group, origin);
  if (modes.isIn(TRAIN_RUN | SH)) switchedOutputs.plan(group.fix);
  shunting.noteBaliseGroup();
  if (verdict >= Verdict.Restricting && modes.isIn(TRAIN_RUN)) point.noteBaliseGroup();
}

/** Call once a cycle, unless a group is half read: what should have come by now, and has not. */
export function watchForMissingData(): void {
  linking.watchWindow();
  if (!authority.isOverrun) return;
  // 8.3: in point supervision, line data simply run out.
  if (modes.current == Mode.UN) return modes.raise(Request.LineDataEnd, Reason.None);
  trip(Reason.AuthorityOverrun, 0);
  area.noteLostGroup();
}
