// Decides whether a balise group is to be believed (18.5.2, 18.16.3), and hands its message to the rules.
import { EventKind, Reason } from '../../generated/events';
import { Mode, NO_GROUP } from '../../generated/frames';
import { ZbmsReason } from '../../generated/zbms';
import { BaliseGroup, Passing, groups } from '../../io/balise-group';
import { record } from '../../io/events';
import { packets } from '../../io/packets';
import { Link } from '../../odometry/linking';
import { needsDirection, wasEnteredMidway } from '../../odometry/partial-groups';
import { position } from '../../odometry/position';
import { reactions } from '../../supervision/reactions';
import { authority } from './authority';
import { faults } from './faults';
import { expectedLink, failLink, linkingFault, origin, relocate, storeLink } from './linking';
import { loops } from './loops';
import { modes } from './modes';
import { point } from './point';
import { rack } from './rack';
import { readMessage, revokeTemporaryRestrictions, storeTemporaryRestrictions } from './reading';
import { recorder } from './recorder';
import { release } from './release';
import { shunting } from './shunting';
import { switchedOutputs } from './switched-outputs';
import { announceBoundaries } from './system-boundaries';
import { Area, LinkReaction, PayloadType, message } from './track-message';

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
  if (link != null) failLink(link, reason, group.id);
  else faults.report(reason, group.id);
  if (!modes.isTrainRun) return;
  const isSignalFault = reason == Reason.DefaultTelegram && (link != null || message.types != 0);
  if (isSignalFault || !isHarmless(group, link, reason)) reactions.applyEmergencyBrake(reason, group.id);
  // A signal without an aspect counts as one at stop (13.2). For a group passed under the brake, see 18.11.3.
  if (isSignalFault) modes.loseLineData(reason);
  else if (wasBraking) modes.loseLineData(ZbmsReason.GroupPassedWhileBraking);
}

/** Types 3 and 5 only change an authority that the train has. */
function bringsLineData(): bool {
  if (!message.hasAuthority) return false;
  if (message.has(PayloadType.Basic)) return true;
  if (modes.mode != Mode.FS) return false;
  return message.has(PayloadType.Repositioning) || release.allowsInfill(origin.estimatedMm + message.authorityMm);
}

/** Returns true if the train may use the rest of the message. */
function checkPassage(group: BaliseGroup): bool {
  const wasBraking = reactions.isEmergencyBraking;
  if (message.isSignalAtStop || loops.endsAtStop) {
    modes.trip(Reason.SignalPassedAtStop, group.id);
  } else if (wasBraking) {
    // 18.11.3
    modes.loseLineData(ZbmsReason.GroupPassedWhileBraking);
  }
  return !reactions.isEmergencyBraking;
}

function takeLineData(group: BaliseGroup, link: Link | null): bool {
  const takesData = bringsLineData();
  const continues = link != null && authority.isValid;
  const isPlaced = relocate(group, link, takesData);
  if (takesData) {
    release.noteLineData(origin.estimatedMm + message.authorityMm);
    authority.accept(origin.estimatedMm, continues);
    if (message.has(PayloadType.Repositioning)) record(EventKind.Track, ZbmsReason.Repositioned);
  }
  modes.followTrack(takesData, message.area);
  if (authority.isValid) storeLink();
  return isPlaced;
}

/** What every mode takes from a group (9.1.2, 9.1.3, 9.1.5). */
function noteInAnyMode(group: BaliseGroup, isPlaced: bool): void {
  // A train that rolls back a little has not left its area.
  if (message.area != Area.Unstated && !(modes.isTrainRun && position.isMovingBackwards)) modes.area = message.area;
  rack.noteTrackRegime(message.regime);
  loops.noteAnnouncements(group.fix, origin, isPlaced);
  announceBoundaries(origin);
  if (modes.isTrainRun || modes.mode == Mode.SH) switchedOutputs.plan(group.fix);
}

function useInTrainRun(group: BaliseGroup, direction: Passing, link: Link | null): void {
  const linkFault = linkingFault(group, link);
  const isForZbms = message.types != 0 || link != null;
  let isBelieved = linkFault == Reason.None || !isForZbms;
  // A stop is obeyed wherever it comes from.
  const mayPass = !isForZbms || checkPassage(group);
  if (!isBelieved && mayPass) {
    if (link == null) faults.report(linkFault, group.id);
    else failLink(link, linkFault, group.id);
    // Read the wrong way round, a group gives the line data of the other direction.
    isBelieved = link != null && link.reaction == LinkReaction.None && linkFault != Reason.GroupWrongDirection;
  }
  let isPlaced = false;
  if (isForZbms && mayPass && isBelieved) isPlaced = takeLineData(group, linkFault == Reason.None ? link : null);
  else origin.widen(max(message.toleranceMm, UNSTATED_TOLERANCE_MM));
  if (!isBelieved && mayPass) return;
  // The kind of supervision changes even where the line data are not taken.
  if (!mayPass) modes.followTrack(false, message.area);

  packets.openGroup(group, direction);
  revokeTemporaryRestrictions();
  packets.openGroup(group, direction);
  storeTemporaryRestrictions(origin);
  noteInAnyMode(group, isPlaced);
  point.noteBaliseGroup();
}

/** For a group that has only ETCS packets: the default of Q_NVLOCACC in SUBSET-026. */
const UNSTATED_TOLERANCE_MM = 12_000;

function evaluate(group: BaliseGroup): void {
  if (group.id != NO_GROUP) record(EventKind.BaliseGroup, Reason.None, group.id);
  recorder.noteGroup();
  const isTrainRun = modes.isTrainRun && !position.isMovingBackwards;
  const expected = expectedLink();
  const link: Link | null = isTrainRun && expected != null && expected.group == group.id ? expected : null;
  const direction = group.direction == Passing.Unknown && link != null ? <Passing>link.direction : group.direction;
  position.locate(group.fix, origin);
  origin.widen(group.fixDoubtMm);

  if (direction == Passing.Unknown && group.missingCount > 0 && needsDirection(group)) {
    group.fault = Reason.GroupIncomplete;
  }
  packets.openGroup(group, direction);
  let fault = readMessage(group.id);
  if (group.fault != Reason.None) fault = group.fault;
  if (group.hasDefaultTelegram(direction)) fault = Reason.DefaultTelegram;
  if (fault != Reason.None) {
    if (fault == Reason.DefaultTelegram || !wasEnteredMidway(group, origin)) refuse(group, link, fault);
  } else if (isTrainRun) {
    useInTrainRun(group, direction, link);
  } else {
    noteInAnyMode(group, false);
    if (modes.mode == Mode.SH) shunting.notePassage(message.isSignalAtStop, message.stopsShunting);
  }
}

export function readBalises(): void {
  groups.beginCycle(position.cab);
  for (let group = groups.next(); group != null; group = groups.next()) evaluate(group);
  if (groups.isReading) return;
  const link = expectedLink();
  if (link != null && link.isMissedAt(position.antennaMinMm)) failLink(link, Reason.GroupMissed, link.group);
  if (authority.isOverrun) modes.endAuthority();
}
