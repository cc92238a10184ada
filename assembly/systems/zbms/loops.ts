// Euroloops: their announcement for both directions, and what they send (13.4).
import { EventKind, Reason } from '../../generated/events';
import { Cab } from '../../generated/frames';
import { ZbmsReason } from '../../generated/zbms';
import { clock } from '../../io/clock';
import { record } from '../../io/events';
import { LoopTelegram, receiveLoop } from '../../io/loop';
import { zero } from '../../io/memory';
import { packets } from '../../io/packets';
import { Passing } from '../../io/telegram';
import { farther, nearer } from '../../odometry/compact';
import { OdometerFix } from '../../odometry/fix';
import { groups } from '../../odometry/group-reader';
import { odometer } from '../../odometry/odometer';
import { Place, position } from '../../odometry/position';
import { train } from '../../supervision/train';
import { authority } from './authority';
import { faults } from './faults';
import { readMessage } from './reading';
import { trip } from './requests';
import { settings } from './settings';
import { Aspect, Item, ItemKind, PayloadType, items, message } from './track-message';
import { GROUP_LENGTH_MM } from './train-ends';

/** An announcement lapses this far outside its range, even if no balise group ends it. */
const LAPSE_MM = 200_000;

/** The train has stood still or been braked while the unit was off, but the loop's place is lost. */
const RESTORED_REACH_MM = 600_000;

/** A loop for trains that run towards one of the two cabs. It survives changes of mode and of cab, and a restart. */
@unmanaged
export class Loop {
  /** The odometer's distances between which the announcement holds, and at which the antenna comes onto the loop. */
  private lowestMm: i64;
  private highestMm: i64;
  private beginsMm: i64;
  /** From `beginsMm` to the signal; zero if its place is lost. */
  private lengthMm: i32;
  private saidProceed: bool;
  /** The location of its signal, if `isPlaced`. Its line data count from there. */
  signalMm: i64;
  private heardMs: i64;
  id: i32;
  /** `NoSignal` while the loop is silent. */
  aspect: Aspect;
  isAnnounced: bool;
  isPlaced: bool;
  isFaulty: bool;

  /** `groupMm`, `signalMm` and `beginsMm` are the odometer's distances. */
  announce(id: i32, groupMm: i64, signalMm: i64, lengthMm: i32, beginsMm: i64): void {
    if (!this.isAnnounced || id != this.id) {
      zero<Loop>(this);
      record(EventKind.Track, ZbmsReason.LoopAnnounced, id);
    }
    // Either end of the train may be the one that read the group.
    const reachMm = lengthMm + train.lengthMm + LAPSE_MM;
    this.hold(id, nearer(groupMm, signalMm) - reachMm, farther(groupMm, signalMm) + reachMm);
    this.beginsMm = beginsMm;
    this.lengthMm = lengthMm;
  }

  private hold(id: i32, lowestMm: i64, highestMm: i64): void {
    this.isAnnounced = true;
    this.id = id;
    this.lowestMm = lowestMm;
    this.highestMm = highestMm;
  }

  /** As in the persistent state. */
  get keptId(): i32 {
    return this.isAnnounced ? this.id + 1 : 0;
  }

  /** At power-on, when the odometer reads zero. The train may be on the loop already. */
  restore(keptId: i32): void {
    zero<Loop>(this);
    if (keptId == 0) return;
    this.hold(keptId - 1, -RESTORED_REACH_MM, RESTORED_REACH_MM);
    this.beginsMm = this == towardsA ? this.lowestMm : this.highestMm;
  }

  /** How far the antenna is beyond the start of the loop. */
  private get runMm(): i64 {
    const towardsAMm = odometer.now.distanceMm - this.beginsMm;
    return this == towardsA ? towardsAMm : -towardsAMm;
  }

  get isReached(): bool {
    return this.heardMs != 0 || this.runMm >= 0;
  }

  /** 7.7 a. A loop that said proceed up to its signal has been left, even if no group ends it, as beside magnets. */
  get isMissed(): bool {
    if (!this.isAnnounced || this.aspect != Aspect.NoSignal) return false;
    return !this.saidProceed || this.runMm < this.lengthMm - GROUP_LENGTH_MM;
  }

  get saysStop(): bool {
    return this.aspect == Aspect.Stop && !this.isFaulty;
  }

  age(): void {
    if (clock.nowMs - this.heardMs <= settings.loopTimeoutMs) return;
    this.aspect = Aspect.NoSignal;
    const nowMm = odometer.now.distanceMm;
    if (nowMm < this.lowestMm || nowMm > this.highestMm) zero<Loop>(this);
  }

  sends(telegram: LoopTelegram): bool {
    return this.isAnnounced && telegram.id == this.id;
  }

  /** Returns true if `message` now holds what the loop has sent. */
  read(telegram: LoopTelegram): bool {
    packets.openLoop(telegram, Passing.Nominal);
    let fault = readMessage(telegram.id);
    // A malformed telegram has no packets, and so no infill either.
    if (telegram.isDefault) fault = Reason.DefaultTelegram;
    else if (fault == Reason.None && !message.has(PayloadType.Infill)) fault = Reason.TelegramMalformed;
    if (fault != Reason.None && !this.isFaulty) faults.report(fault, this.id);
    // 13.2: the signal has no aspect, so an authority that leads past it no longer holds.
    if (telegram.isDefault && this.isPlaced && authority.isValid && authority.endMm > this.signalMm) {
      trip(Reason.DefaultTelegram, this.id);
    }
    this.isFaulty = fault != Reason.None;
    this.heardMs = clock.nowMs;
    this.aspect = !this.isFaulty && message.aspect == Aspect.Proceed ? Aspect.Proceed : Aspect.Stop;
    this.saidProceed = this.aspect == Aspect.Proceed;
    return !this.isFaulty;
  }
}

export const towardsA = changetype<Loop>(memory.data(offsetof<Loop>(), 8));
export const towardsB = changetype<Loop>(memory.data(offsetof<Loop>(), 8));

@unmanaged
class Loops {
  private unknownUntilMs: i64;
  /** A loop may reach a little beyond the group that ends it. */
  private endedUntilMs: i64;

  /** The antenna is over a loop that no group has announced, and the unit hears none that is for this train. */
  get hearsUnknown(): bool {
    return clock.nowMs < this.unknownUntilMs && this.ahead.aspect == Aspect.NoSignal;
  }

  /** The loop for the direction that the cab faces. */
  get ahead(): Loop {
    return position.cab == Cab.B ? towardsB : towardsA;
  }

  forget(): void {
    zero<Loops>(this);
  }

  /** Returns true if `message` now holds what the loop ahead has just sent. No other loop is believed. */
  listen(): bool {
    const telegram = receiveLoop(position.cab);
    if (telegram == null) return false;
    if (this.ahead.sends(telegram)) return this.ahead.read(telegram);
    // The group that is half read may announce it.
    const mayBeKnown = !this.hearsUnknown && (groups.isReading || clock.nowMs < this.endedUntilMs);
    if (!mayBeKnown && !towardsA.sends(telegram) && !towardsB.sends(telegram)) {
      this.unknownUntilMs = clock.nowMs + settings.loopTimeoutMs;
    }
    return false;
  }

  /** Call when locations get a new reference. */
  forgetPlaces(): void {
    towardsA.isPlaced = false;
    towardsB.isPlaced = false;
  }

  age(): void {
    if (towardsA.isAnnounced) towardsA.age();
    if (towardsB.isAnnounced) towardsB.age();
  }

  /** The group in `message` ends a loop that says stop: its signal fell after the group's first balise was read. */
  get endsAtStop(): bool {
    for (let index = 0; index < items.count; index++) {
      const item = items.at(index);
      if (item.kind == ItemKind.LoopEnd && item.value == this.ahead.id) return this.ahead.saysStop;
    }
    return false;
  }

  noteAnnouncements(fix: OdometerFix, origin: Place): void {
    // A dark signal's loop sends its fault telegram too, and the group may not name the loop that it ends.
    if (message.isDark && this.ahead.isFaulty && !position.isMovingBackwards) this.end(this.ahead);
    for (let index = 0; index < items.count; index++) {
      const item = items.at(index);
      if (item.kind == ItemKind.Loop) this.announce(item, fix, origin);
      if (item.kind != ItemKind.LoopEnd) continue;
      if (towardsA.id == item.value) this.end(towardsA);
      if (towardsB.id == item.value) this.end(towardsB);
    }
  }

  private end(loop: Loop): void {
    zero<Loop>(loop);
    this.endedUntilMs = clock.nowMs + settings.loopTimeoutMs;
  }

  private announce(item: Item, fix: OdometerFix, origin: Place): void {
    const runsTowardsA = position.isRunningTowardsA;
    const loop = runsTowardsA == item.flag ? towardsA : towardsB;
    const signalMm = fix.distanceMm + (runsTowardsA ? item.distanceMm : -item.distanceMm);
    // The opposite loop is for the antenna at the other end, which is a train's length nearer to that signal.
    const leadMm = item.lengthMm + (item.flag ? 0 : train.lengthMm);
    const beginsMm = signalMm - (loop == towardsA ? leadMm : -leadMm);
    loop.announce(item.value, fix.distanceMm, signalMm, item.lengthMm, beginsMm);
    if (!origin.isExact || !item.flag) return;
    loop.isPlaced = true;
    loop.signalMm = origin.estimatedMm + item.distanceMm;
  }
}

export const loops = changetype<Loops>(memory.data(offsetof<Loops>(), 8));
