// What the unit does with each balise group: linking, relocation, consistency (SUBSET-026 3.4.4, 3.6.4, 3.16.2).
import { EtcsReason, Level } from '../../../generated/etcs';
import { EventKind, Reason } from '../../../generated/events';
import { Mode, NO_GROUP } from '../../../generated/frames';
import { BaliseGroup } from '../../../odometry/balise-group';
import { Passing } from '../../../io/telegram';
import { groups } from '../../../odometry/group-reader';
import { clock } from '../../../io/clock';
import { record } from '../../../io/events';
import { packets } from '../../../io/packets';
import { findLink, links } from '../../../odometry/linking';
import { odometer } from '../../../odometry/odometer';
import { needsDirection, wasEnteredMidway } from '../../../odometry/partial-groups';
import { position } from '../../../odometry/position';
import { restrictions } from '../../../supervision/restrictions';
import { brakes } from '../brakes';
import { nationalLink } from '../national-link';
import { REMOTE, RUNNING, onboard } from '../onboard';
import { overriding } from '../override';
import { reports } from '../radio/reports';
import { supportsVersion } from '../settings';
import { trainData } from '../train-data';
import { authority } from './authority';
import { shuntingGroups, staffResponsibleGroups } from './group-list';
import { Sender, incoming } from './incoming';
import { TrackError, linking, reactToFault } from './linking';
import { message, reference } from './message';
import { Reaction, national, nationalChanges } from './national-values';
import { received } from './packet-readers';
import { passGroup } from './passed-groups';

/** In these the direction of passing counts, and not the train's orientation. */
const EITHER_WAY = REMOTE | (1 << Mode.SH);
const SLOWEST_PASSAGE_MM_S = 500;

/** When the antenna was over the group's reference, judging by the present speed. Errs to the earlier side. */
function passedMs(): i64 {
  const runMm = <i32>min<i64>(abs(position.frontMm - position.antennaToFrontMm - reference.estimatedMm), 100_000);
  return clock.nowMs - <i64>((runMm * 1000) / max(odometer.speedMmS, SLOWEST_PASSAGE_MM_S) + 1);
}

/** Checks the group's packets for one direction. Returns what is wrong with the group, if anything. */
function check(group: BaliseGroup, direction: Passing): Reason {
  if (group.fault != Reason.None) return group.fault;
  if (direction == Passing.Unknown && group.missingCount > 0 && needsDirection(group)) return Reason.GroupIncomplete;
  message.begin(Sender.Balise, group.version, group.id >> 14, passedMs());
  packets.openGroup(group, direction);
  while (incoming.isValid && packets.next()) message.add(packets.id, packets.bits);
  return incoming.isValid ? Reason.None : Reason.TelegramMalformed;
}

function apply(group: BaliseGroup, direction: Passing): void {
  record(EventKind.BaliseGroup, Reason.None, group.id);
  if (group.hasDefaultTelegram(direction)) {
    record(EventKind.Fault, Reason.DefaultTelegram, group.id);
    // The driver is told (3.16.2.4.9), but the cause of a brake comes first.
    if (!brakes.isBraking) onboard.shownReason = Reason.DefaultTelegram;
  }
  const isForbidden = onboard.mode == Mode.SH ? shuntingGroups.forbids(group.id)
    : onboard.mode == Mode.SR && staffResponsibleGroups.forbids(group.id);
  if (isForbidden) overriding.meetStopOrder(EtcsReason.GroupNotListed, group.id);
  nationalChanges.enterCountry(group.id >> 14);
  trainData.enterCountry(group.id >> 14);
  received.group = group.id;
  message.hasReference = true;
  message.apply();
}

function takeReference(group: BaliseGroup, forwards: Passing, locationMm: i64, accuracyMm: i32): void {
  passGroup(group, forwards, locationMm, accuracyMm);
  reference.setExactly(locationMm);
  reports.noteGroup();
}

/** With linking in use, a linked group counts only if it is the expected one, in its window and the right way round. */
function readAnnounced(group: BaliseGroup): void {
  let index = findLink(group.id);
  if (index < 0) {
    record(EventKind.Fault, Reason.GroupUnexpected, group.id);
    return;
  }
  for (; index > 0; index--) linking.fail(Reason.GroupMissed);
  const link = links.at(0);
  const direction = <i32>link.direction;
  const fault = check(group, direction);
  reference.widen(group.fixDoubtMm);
  if (!link.isInWindow(reference)) return linking.fail(Reason.GroupOutsideWindow);
  if (group.direction == (direction ^ 1)) link.reaction = <u8>Reaction.Trip;
  if (group.direction == (direction ^ 1)) return linking.fail(Reason.GroupWrongDirection);
  if (fault != Reason.None) return linking.fail(fault, TrackError.LinkedMessage);
  takeReference(group, direction, link.locationMm, <i32>link.toleranceMm);
  linking.succeed();
  apply(group, direction);
}

/** The new reference lies where the odometer puts it, so what was placed before becomes as uncertain as that is. */
function relocate(group: BaliseGroup, forwards: Passing): void {
  const earlierMm = reference.maxMm - reference.estimatedMm + national.locationAccuracyMm;
  const laterMm = reference.estimatedMm - reference.minMm + national.locationAccuracyMm;
  restrictions.widen(earlierMm, laterMm);
  authority.bringForward(earlierMm);
  takeReference(group, forwards, reference.estimatedMm, national.locationAccuracyMm);
}

function readUnannounced(group: BaliseGroup): void {
  if (wasEnteredMidway(group, reference)) return;
  const isBackwards = position.isMovingBackwards;
  const forwards = isBackwards && group.direction != Passing.Unknown ? group.direction ^ 1 : group.direction;
  const direction = onboard.isIn(EITHER_WAY) ? group.direction : forwards;
  const fault = check(group, direction);
  if (fault != Reason.None) {
    const stops = onboard.isIn(RUNNING) && onboard.level != Level.L0 && !(group.id == NO_GROUP && linking.isInUse);
    const error = group.isLinked ? TrackError.LinkedMessage : TrackError.UnlinkedMessage;
    return reactToFault(stops ? Reaction.ServiceBrake : Reaction.None, fault, group.id, error);
  }
  // 3.14.3.6
  if (isBackwards && onboard.isIn(RUNNING)) return record(EventKind.BaliseGroup, Reason.None, group.id);
  if (group.isLinked) relocate(group, forwards);
  else reference.widen(national.locationAccuracyMm + group.fixDoubtMm);
  apply(group, direction);
}

function readGroup(group: BaliseGroup): void {
  position.locate(group.fix, reference);
  if (group.id != NO_GROUP && !supportsVersion(group.version)) {
    // Version 0 belongs to systems before ETCS, whose balises are ignored (3.17.3.5).
    if (group.version >> 4 == 0) return;
    const reaction = onboard.level != Level.L0 && onboard.mode != Mode.RV ? Reaction.Trip : Reaction.None;
    return reactToFault(reaction, EtcsReason.VersionUnsupported, group.id, TrackError.LinkedMessage);
  }
  nationalLink.forward(group, group.direction);
  if (group.isLinked && linking.isInUse && !position.isMovingBackwards) readAnnounced(group);
  else readUnannounced(group);
}

export function readBalises(): void {
  groups.beginCycle(position.cab);
  let group: BaliseGroup | null = groups.next();
  while (group != null) {
    readGroup(group);
    group = groups.next();
  }
  linking.update();
}
