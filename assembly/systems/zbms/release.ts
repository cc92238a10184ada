// Release from the braking curve (18.12), and departure prevention with valid line data (18.6.1).
import { EventKind } from '../../generated/events';
import { Mode } from '../../generated/frames';
import { ZbmsReason } from '../../generated/zbms';
import { record } from '../../io/events';
import { zero } from '../../io/memory';
import { odometer } from '../../odometry/odometer';
import { position } from '../../odometry/position';
import { ceiling } from '../../supervision/monitor';
import { modes } from '../../unit/mode-machine';
import { authority } from './authority';
import { faults } from './faults';
import { linking } from './linking';
import { Loop, loops } from './loops';
import { rack } from './rack';
import { approachLimitOf, settings } from './settings';
import { Aspect, PayloadType, ReleaseKind, message } from './track-message';

@unmanaged
class Release {
  /** After a release by loop or balise: the location of the signal. */
  private releasedToMm: i64;
  /** Of the loop telegram that the line data are from, so that its repetitions cost nothing. */
  private loopCheck: i32;
  private isReleasedByTrack: bool;
  /** These two hold for the present authority alone. */
  private hasStoppedInZone: bool;
  isManual: bool;

  forget(): void {
    zero<Release>(this);
  }

  forgetConditions(): void {
    this.hasStoppedInZone = false;
    this.isManual = false;
  }

  /** A release needs the train to be in the zone for certain. */
  private get isInZone(): bool {
    return position.frontMinMm >= authority.endMm - authority.releaseZoneMm;
  }

  get isManualReleaseOffered(): bool {
    return authority.release == ReleaseKind.Manual && this.isInZone && !this.isManual;
  }

  get isTrackReleaseShown(): bool {
    return this.isReleasedByTrack && position.frontMm < this.releasedToMm;
  }

  /** 18.12.1 */
  pressReleaseKey(): void {
    if (!this.isManualReleaseOffered) {
      faults.refuseKey(ZbmsReason.OutsideReleaseZone);
      return;
    }
    this.isManual = true;
    authority.aimAtStop(authority.releaseMmS);
    record(EventKind.Release, ZbmsReason.ManualRelease);
  }

  private liftsStop(newEndMm: i64): bool {
    return authority.endsAtSignal && newEndMm > authority.endMm && message.aspect != Aspect.Stop;
  }

  /** 18.12.2, 18.12.3. Infill that lifts no stop is always taken. */
  allowsInfill(newEndMm: i64): bool {
    if (!this.liftsStop(newEndMm)) return true;
    const isAllowed = authority.release == ReleaseKind.AtOnce ||
      (authority.release == ReleaseKind.AfterStop && this.hasStoppedInZone);
    return isAllowed && this.isInZone;
  }

  /** Hands the line data of `message` to the authority. If they are infill that lifts a stop, `reason` is recorded. */
  acceptLineData(originMm: i64, continues: bool, reason: i32): void {
    this.loopCheck = message.check;
    this.isReleasedByTrack = message.has(PayloadType.Infill) && this.liftsStop(originMm + message.authorityMm);
    this.releasedToMm = authority.endMm;
    if (this.isReleasedByTrack) record(EventKind.Release, reason);
    this.forgetConditions();
    linking.forgetLostGroup();
    authority.accept(originMm, continues);
  }

  /** `message` holds what the loop has just sent. */
  noteLoopMessage(loop: Loop): void {
    // A loop says nothing about the track before its signal.
    const followsOn = modes.current == Mode.FS && loop.isPlaced && authority.endMm >= loop.signalMm;
    if (!followsOn || !message.hasAuthority || message.check == this.loopCheck) return;
    const newEndMm = loop.signalMm + message.authorityMm;
    const isSameStop = authority.endsAtSignal && newEndMm == authority.endMm && message.aspect == Aspect.Stop;
    if (isSameStop || !this.allowsInfill(newEndMm)) return;
    this.acceptLineData(loop.signalMm, true, ZbmsReason.LoopRelease);
  }

  /** The train has stopped before a signal that only its loop can release. */
  private get waitsForLoop(): bool {
    return this.hasStoppedInZone && loops.ahead.isAnnounced;
  }

  /** In point supervision no loop releases, so departure.ts has the rule there. */
  @inline
  get isLoopMissed(): bool {
    return this.waitsForLoop && loops.ahead.aspect == Aspect.NoSignal && modes.current != Mode.UN;
  }

  /** Returns true while the train must stand (18.6.1). */
  supervise(): bool {
    if (this.isManual) ceiling.lowerTo(approachLimitOf(authority.releaseMmS, rack.isRackOperation));
    if (authority.release >= ReleaseKind.AtOnce && odometer.isStandstill && this.isInZone) {
      this.hasStoppedInZone = true;
    }
    if (this.isLoopMissed) ceiling.lowerTo(approachLimitOf(settings.noLoopMmS, rack.isRackOperation));
    return this.waitsForLoop && loops.ahead.aspect == Aspect.Stop;
  }
}

export const release = changetype<Release>(memory.data(offsetof<Release>(), 8));
