// What the unit does with each balise group: linking, relocation, consistency (SUBSET-026 3.4.4, 3.6.4, 3.16.2).
import { EtcsReason, Level } from '../../../generated/etcs';
import { EventKind, Reason } from '../../../generated/events';
import { Cab, Mode, NO_GROUP } from '../../../generated/frames';
import { clock } from '../../../io/clock';
import { record } from '../../../io/events';
import { input } from '../../../io/input';
import { packets } from '../../../io/packets';
import { Passing } from '../../../io/telegram';
import { BaliseGroup } from '../../../odometry/balise-group';
import { groups } from '../../../odometry/group-reader';
import { NOT_ANNOUNCED, findLink, links } from '../../../odometry/linking';
import { odometer } from '../../../odometry/odometer';
import { needsDirection, wasEnteredMidway } from '../../../odometry/partial-groups';
import { position } from '../../../odometry/position';
import { occupiedCab } from '../../../unit/cabs';
import { NL, SH, SL, TRAIN_RUN, modes } from '../../../unit/mode-machine';
import { Sender, incoming } from '../language/incoming';
import { reports } from '../radio/reports';
import { covers } from '../track/covers';
import { shuntingGroups, staffResponsibleGroups } from '../track/group-list';
import { Verdict, judgeAnnounced, linking } from '../track/linking';
import { overriding } from '../track/override';
import { passGroup } from '../track/passed-groups';
import { widenTrackData } from '../track/relocation';
import { brakes } from '../train/brakes';
import { Reaction, national, nationalChanges } from '../train/national-values';
import { onboard } from '../train/onboard';
import { supportsVersion } from '../train/settings';
import { trainData } from '../train/train-data';
import { releaseEarlyData } from './early-release';
import { message, reference } from './message';
import { nationalLink } from './national-link';
import { Packet, received } from './packet-readers';
import { TrackError, failLink, reactToFault } from './track-faults';

/** In these the direction of passing counts, and not the train's orientation. */
const EITHER_WAY = SL | NL | SH;
const SLOWEST_PASSAGE_MM_S = 500;

/** The last frame whose balises were read. A system fault may come after that, in the same cycle. */
let readSequence: u32 = 0;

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

function apply(group: BaliseGroup, direction: Passing, isRepositioning: bool = false): void {
  record(EventKind.BaliseGroup, Reason.None, group.id);
  if (group.hasDefaultTelegram(direction)) {
    record(EventKind.Fault, Reason.DefaultTelegram, group.id);
    // The driver is told (3.16.2.4.9), but the cause of a brake comes first.
    if (!brakes.isBraking) onboard.show(Reason.DefaultTelegram);
  }
  const isForbidden = modes.current == Mode.SH ? shuntingGroups.forbids(group.id)
    : modes.current == Mode.SR && staffResponsibleGroups.forbids(group.id);
  if (isForbidden) overriding.meetStopOrder(EtcsReason.GroupNotListed, group.id);
  nationalChanges.enterCountry(group.id >> 14);
  trainData.enterCountry(group.id >> 14);
  covers.enterCountry(group.id >> 14);
  received.group = group.id;
  message.hasReference = true;
  received.isRepositioning = isRepositioning;
  message.apply();
  received.isRepositioning = false;
  releaseEarlyData();
}

function takeReference(group: BaliseGroup, forwards: Passing, locationMm: i64, accuracyMm: i32): void {
  passGroup(group, forwards, locationMm, accuracyMm);
  reference.setExactly(locationMm);
  reports.noteGroup();
}

/** 3.4.4.4.2.1 */
function bringsRepositioning(group: BaliseGroup, direction: Passing): bool {
  return group.direction == direction && check(group, direction) == Reason.None && message.has(Packet.Repositioning);
}

function readUnknown(group: BaliseGroup): void {
  if (!linking.expectsRepositioningAt(reference) || !bringsRepositioning(group, <i32>links.at(0).direction)) {
    return record(EventKind.Fault, Reason.GroupUnexpected, group.id);
  }
  linking.reposition(reference.estimatedMm);
  relocate(group, group.direction);
  apply(group, group.direction, true);
}

/** 3.16.2.7.2: one of the two was heard from the next track. */
function isSecondRepositioning(group: BaliseGroup): bool {
  return reference.minMm <= linking.repositioningEndMm && group.isLinked && group.id != position.referenceGroup &&
    findLink(group.id) == NOT_ANNOUNCED && bringsRepositioning(group, linking.repositioningDirection);
}

/** With linking in use, a linked group counts only if it is the expected one, in its window and the right way round. */
function readAnnounced(group: BaliseGroup): void {
  let index = findLink(group.id);
  if (index == NOT_ANNOUNCED) return readUnknown(group);
  for (; index > 0; index--) failLink(Reason.GroupMissed);
  const link = links.at(0);
  const direction = <i32>link.direction;
  const fault = check(group, direction);
  reference.widen(group.fixDoubtMm);
  switch (judgeAnnounced(link, group.direction, reference, fault)) {
    case Verdict.OutsideWindow: return failLink(Reason.GroupOutsideWindow);
    case Verdict.WrongDirection: return failLink(Reason.GroupWrongDirection);
    case Verdict.Inconsistent: return failLink(fault, TrackError.LinkedMessage);
    default:
      takeReference(group, direction, link.locationMm, <i32>link.toleranceMm);
      linking.advance(false);
      apply(group, direction);
  }
}

/** The new reference lies where the odometer puts it, so what was placed before becomes as uncertain as that is. */
function relocate(group: BaliseGroup, forwards: Passing): void {
  const earlierMm = reference.maxMm - reference.estimatedMm + national.locationAccuracyMm;
  const laterMm = reference.estimatedMm - reference.minMm + national.locationAccuracyMm;
  widenTrackData(earlierMm, laterMm);
  takeReference(group, forwards, reference.estimatedMm, national.locationAccuracyMm);
}

function readUnannounced(group: BaliseGroup): void {
  if (wasEnteredMidway(group, reference)) return;
  const isBackwards = position.isMovingBackwards;
  const forwards = isBackwards && group.direction != Passing.Unknown ? group.direction ^ 1 : group.direction;
  const direction = modes.isIn(EITHER_WAY) ? group.direction : forwards;
  const fault = check(group, direction);
  if (fault != Reason.None) {
    const stops = modes.isIn(TRAIN_RUN) && onboard.level != Level.L0 && !(group.id == NO_GROUP && linking.isInUse);
    const error = group.isLinked ? TrackError.LinkedMessage : TrackError.UnlinkedMessage;
    return reactToFault(stops ? Reaction.ServiceBrake : Reaction.None, fault, group.id, error);
  }
  // A train that rolls back takes nothing from the groups that it passes (3.14.3.6).
  if (isBackwards && modes.isIn(TRAIN_RUN)) return record(EventKind.BaliseGroup, Reason.None, group.id);
  if (group.isLinked) relocate(group, forwards);
  else reference.widen(national.locationAccuracyMm + group.fixDoubtMm);
  apply(group, direction);
}

function readGroup(group: BaliseGroup): void {
  position.locate(group.fix, reference);
  if (group.id != NO_GROUP && !supportsVersion(group.version)) {
    // Version 0 belongs to systems before ETCS, whose balises are ignored (3.17.3.5).
    if (group.version >> 4 == 0) return;
    const reaction = onboard.level != Level.L0 && modes.current != Mode.RV ? Reaction.Trip : Reaction.None;
    return reactToFault(reaction, EtcsReason.VersionUnsupported, group.id, TrackError.LinkedMessage);
  }
  if (covers.hide(group)) return record(EventKind.Track, EtcsReason.GroupCovered, group.id);
  nationalLink.forward(group);
  if (isSecondRepositioning(group)) {
    return reactToFault(Reaction.ServiceBrake, EtcsReason.SecondRepositioning, group.id, TrackError.Linking);
  }
  if (group.isLinked && linking.isInUse && !position.isMovingBackwards) readAnnounced(group);
  else readUnannounced(group);
}

export function readBalises(): void {
  readSequence = input.sequence;
  groups.beginCycle(position.cab);
  let group: BaliseGroup | null = groups.next();
  while (group != null) {
    readGroup(group);
    group = groups.next();
  }
  while (linking.isExpectedMissed) failLink(Reason.GroupMissed);
}

/** CCS-003 in IS and SF, where the unit takes nothing from a group for itself. */
export function forwardBalises(): void {
  if (readSequence == input.sequence) return;
  readSequence = input.sequence;
  nationalLink.allow();
  groups.beginCycle(occupiedCab() == Cab.None ? position.cab : occupiedCab());
  let group: BaliseGroup | null = groups.next();
  while (group != null) {
    if (supportsVersion(group.version) && !covers.hide(group)) nationalLink.forward(group);
    group = groups.next();
  }
}
