// Level transitions: packets 41 and 46, the announcement and its acknowledgement (SUBSET-026 5.10, CCS-018).
import { ETCS_NO_LEVEL, EtcsReason, Level } from '../../../generated/etcs';
import { EventKind } from '../../../generated/events';
import { Mode } from '../../../generated/frames';
import { clock } from '../../../io/clock';
import { record } from '../../../io/events';
import { position } from '../../../odometry/position';
import { FAR_MM } from '../../../supervision/kinematics';
import { TRAIN_RUN, modes } from '../../../unit/mode-machine';
import {
  NEVER_MS, bits, entriesLeft, incoming, origin, readBelow, readDistanceMm, readDistanceOrFarMm, readScale,
} from '../language/incoming';
import { Demand, brakes } from '../train/brakes';
import { ACKNOWLEDGE_MS, onboard } from '../train/onboard';

/** Never level STM or NTC. */
export const OFFERED_LEVELS = (1 << Level.L0) | (1 << Level.L1) | (1 << Level.L2);

export function isOffered(level: i32): bool {
  return <u32>level < 8 && ((OFFERED_LEVELS >> level) & 1) != 0;
}

function readLevel(): i32 {
  const level = readBelow(3, 5);
  if (level == Level.Ntc) bits.skip(8);
  return level;
}

@unmanaged
class Levels {
  private borderMm: i64;
  private askFromMm: i64;
  /** When a transition that is not yet acknowledged took place. */
  private changedMs: i64;
  /** `ETCS_NO_LEVEL` without an order, and `Level.Ntc` for one that the unit cannot follow. */
  ordered: i32;
  private isAcknowledged: bool;

  forget(): void {
    this.ordered = ETCS_NO_LEVEL;
    this.changedMs = NEVER_MS;
    brakes.demandService(Demand.LevelChange, false, EtcsReason.AcknowledgementMissing);
  }

  get announced(): i32 {
    return isOffered(this.ordered) ? this.ordered : ETCS_NO_LEVEL;
  }

  private order(level: i32, borderMm: i64, askFromMm: i64): void {
    if (level != this.ordered) this.isAcknowledged = false;
    const isNews = level != this.ordered && level != onboard.level && borderMm > position.frontMm;
    if (isNews) record(EventKind.Track, EtcsReason.LevelAnnounced, level);
    this.ordered = level == onboard.level ? ETCS_NO_LEVEL : level;
    this.borderMm = borderMm;
    this.askFromMm = askFromMm;
  }

  /** Packet 41. The first level of the list that the unit has is taken. */
  readOrder(): void {
    readScale();
    const distanceMm = readDistanceOrFarMm();
    let chosen: i32 = Level.Ntc;
    let askMm = 0;
    for (let left = -1; left != 0; left = entriesLeft(left)) {
      const level = readLevel();
      const lengthMm = readDistanceMm();
      if (isOffered(chosen) || !isOffered(level)) continue;
      chosen = level;
      askMm = lengthMm;
    }
    const borderMm = distanceMm == FAR_MM ? -FAR_MM : origin.estimatedMm + distanceMm;
    if (incoming.isApplying) this.order(chosen, borderMm, borderMm - askMm);
  }

  /** Packet 46: an order only for a train in none of its levels, and without one already. */
  readConditionalOrder(): void {
    let chosen: i32 = Level.Ntc;
    for (let left = -1; left != 0; left = entriesLeft(left)) {
      const level = readLevel();
      if (level == onboard.level || (!isOffered(chosen) && isOffered(level))) chosen = level;
    }
    if (incoming.isApplying && this.ordered == ETCS_NO_LEVEL) this.order(chosen, -FAR_MM, -FAR_MM);
  }

  change(level: Level): void {
    onboard.enterLevel(level);
    this.ordered = ETCS_NO_LEVEL;
  }

  /** Of the levels that the unit has, only level 0 is acknowledged (5.10.4.4). */
  private get lacksAcknowledgement(): bool {
    return this.ordered == Level.L0 && !this.isAcknowledged && modes.isIn(TRAIN_RUN);
  }

  /** In SH an order waits until the mode is left (4.4.8.1.5). */
  crossBorder(): void {
    if (this.ordered == ETCS_NO_LEVEL || position.frontMm < this.borderMm || modes.current == Mode.SH) return;
    if (isOffered(this.ordered)) {
      if (this.lacksAcknowledgement) this.changedMs = clock.nowMs;
      this.change(this.ordered);
    } else {
      this.ordered = ETCS_NO_LEVEL;
      onboard.orderTrip(EtcsReason.LevelNotAvailable);
    }
  }

  update(): void {
    this.crossBorder();
    if (!modes.isIn(TRAIN_RUN)) this.changedMs = NEVER_MS;
    const isOverdue = clock.nowMs - this.changedMs > ACKNOWLEDGE_MS;
    brakes.demandService(Demand.LevelChange, isOverdue, EtcsReason.AcknowledgementMissing);
  }

  get wantsAcknowledgement(): bool {
    if (this.changedMs != NEVER_MS) return true;
    return this.lacksAcknowledgement && position.frontMaxMm >= this.askFromMm;
  }

  acknowledge(): void {
    if (this.changedMs == NEVER_MS) this.isAcknowledged = true;
    this.changedMs = NEVER_MS;
  }
}

export const levels = changetype<Levels>(memory.data(offsetof<Levels>(), 8));
