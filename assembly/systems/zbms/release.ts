// Release from the braking curve (18.12), and departure prevention with valid line data (18.6.1).
import { EventKind } from '../../generated/events';
import { Mode } from '../../generated/frames';
import { ZbmsReason } from '../../generated/zbms';
import { record } from '../../io/events';
import { zero } from '../../io/memory';
import { odometer } from '../../odometry/odometer';
import { position } from '../../odometry/position';
import { ceiling } from '../../supervision/monitor';
import { authority } from './authority';
import { faults } from './faults';
import { Loop, loops } from './loops';
import { modes } from './modes';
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

  forget(): void {
    zero<Release>(this);
  }

  /** A release needs the train to be in the zone for certain. */
  private get isInZone(): bool {
    return position.frontMinMm >= authority.endMm - authority.releaseZoneMm;
  }

  get isManualReleaseOffered(): bool {
    return authority.release == ReleaseKind.Manual && this.isInZone && !authority.isReleasedManually;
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
    authority.isReleasedManually = true;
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
      (authority.release == ReleaseKind.AfterStop && authority.hasStoppedInZone);
    return isAllowed && this.isInZone;
  }

  /** Call before the line data of `message` are accepted. */
  noteLineData(newEndMm: i64, reason: i32 = ZbmsReason.InfillRelease): void {
    this.loopCheck = message.check;
    this.isReleasedByTrack = message.has(PayloadType.Infill) && this.liftsStop(newEndMm);
    this.releasedToMm = authority.endMm;
    if (this.isReleasedByTrack) record(EventKind.Release, reason);
  }

  /** `message` holds what the loop has just sent. */
  noteLoopMessage(loop: Loop): void {
    // A loop says nothing about the track before its signal.
    const followsOn = modes.mode == Mode.FS && loop.isPlaced && authority.endMm >= loop.signalMm;
    if (!followsOn || !message.hasAuthority || message.check == this.loopCheck) return;
    const newEndMm = loop.signalMm + message.authorityMm;
    const isSameStop = authority.endsAtSignal && newEndMm == authority.endMm && message.aspect == Aspect.Stop;
    if (isSameStop || !this.allowsInfill(newEndMm)) return;
    this.noteLineData(newEndMm, ZbmsReason.LoopRelease);
    authority.accept(loop.signalMm, true);
  }

  /** The train has stopped before a signal that only its loop can release. */
  private get waitsForLoop(): bool {
    return authority.hasStoppedInZone && loops.ahead.isAnnounced;
  }

  @inline
  /** In point supervision no loop releases, and the display could not show this limit (8.3). */
  get isLoopMissed(): bool {
    return this.waitsForLoop && loops.ahead.aspect == Aspect.NoSignal && modes.mode != Mode.UN;
  }

  /** Returns true while departure is prevented. */
  supervise(): bool {
    if (authority.isReleasedManually) ceiling.lowerTo(approachLimitOf(authority.releaseMmS, rack.isRackOperation));
    if (authority.release >= ReleaseKind.AtOnce && odometer.isStandstill && this.isInZone) {
      authority.hasStoppedInZone = true;
    }
    if (this.isLoopMissed) ceiling.lowerTo(approachLimitOf(settings.noLoopMmS, rack.isRackOperation));
    return this.waitsForLoop && loops.ahead.aspect == Aspect.Stop;
  }
}

export const release = changetype<Release>(memory.data(offsetof<Release>(), 8));
