// Euroloops: their announcement for both directions, and what they send (13.4).
import { EventKind, Reason } from '../../generated/events';
import { Cab } from '../../generated/frames';
import { ZbmsReason } from '../../generated/zbms';
import { clock } from '../../io/clock';
import { record } from '../../io/events';
import { receiveLoop } from '../../io/loop';
import { zero } from '../../io/memory';
import { packets } from '../../io/packets';
import { Passing } from '../../io/telegram';
import { OdometerFix } from '../../odometry/fix';
import { odometer } from '../../odometry/odometer';
import { Place, position } from '../../odometry/position';
import { train } from '../../supervision/train';
import { authority } from './authority';
import { faults } from './faults';
import { readMessage } from './reading';
import { trip } from './requests';
import { settings } from './settings';
import { Aspect, Item, ItemKind, PayloadType, items, message } from './track-message';

/** An announcement lapses this far outside its range, even if no balise group ends it. */
const LAPSE_MM = 200_000;

/** A loop for trains that run towards one of the two cabs. It survives changes of mode and of cab. */
@unmanaged
export class Loop {
  /** The odometer's distances between which the announcement holds. */
  private lowestMm: i64;
  private highestMm: i64;
  /** The location of its signal, if `isPlaced`. Its line data count from there. */
  signalMm: i64;
  private heardMs: i64;
  id: i32;
  /** `NoSignal` while the loop is silent. */
  aspect: Aspect;
  isAnnounced: bool;
  isPlaced: bool;
  private isFaulty: bool;

  announce(id: i32, groupMm: i64, signalMm: i64, lengthMm: i32): void {
    if (!this.isAnnounced || id != this.id) {
      zero<Loop>(this);
      record(EventKind.Track, ZbmsReason.LoopAnnounced, id);
    }
    this.isAnnounced = true;
    this.id = id;
    // Either end of the train may be the one that read the group.
    const reachMm = lengthMm + train.lengthMm + LAPSE_MM;
    this.lowestMm = min(groupMm, signalMm) - reachMm;
    this.highestMm = max(groupMm, signalMm) + reachMm;
  }

  get saysStop(): bool {
    return this.aspect == Aspect.Stop && !this.isFaulty;
  }

  age(): void {
    const nowMm = odometer.now.distanceMm;
    if (nowMm < this.lowestMm || nowMm > this.highestMm) zero<Loop>(this);
    if (clock.nowMs - this.heardMs > settings.loopTimeoutMs) this.aspect = Aspect.NoSignal;
  }

  /** Returns true if `message` now holds what this loop has just sent. Other loops are not listened to. */
  listen(): bool {
    const telegram = receiveLoop(position.cab);
    if (telegram == null || telegram.id != this.id) return false;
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
    return !this.isFaulty;
  }
}

const towardsA = changetype<Loop>(memory.data(offsetof<Loop>(), 8));
const towardsB = changetype<Loop>(memory.data(offsetof<Loop>(), 8));

@unmanaged
class Loops {
  /** The loop for the direction that the cab faces. */
  get ahead(): Loop {
    return position.cab == Cab.B ? towardsB : towardsA;
  }

  forget(): void {
    zero<Loop>(towardsA);
    zero<Loop>(towardsB);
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
    for (let index = 0; index < items.count; index++) {
      const item = items.at(index);
      if (item.kind == ItemKind.Loop) this.announce(item, fix, origin);
      if (item.kind != ItemKind.LoopEnd) continue;
      if (towardsA.id == item.value) zero<Loop>(towardsA);
      if (towardsB.id == item.value) zero<Loop>(towardsB);
    }
  }

  private announce(item: Item, fix: OdometerFix, origin: Place): void {
    const runsTowardsA = position.isRunningTowardsA;
    const loop = runsTowardsA == item.flag ? towardsA : towardsB;
    const signalMm = fix.distanceMm + (runsTowardsA ? item.distanceMm : -item.distanceMm);
    loop.announce(item.value, fix.distanceMm, signalMm, item.lengthMm);
    if (!origin.isExact || !item.flag) return;
    loop.isPlaced = true;
    loop.signalMm = origin.estimatedMm + item.distanceMm;
  }
}

export const loops = changetype<Loops>(memory.data(4));
