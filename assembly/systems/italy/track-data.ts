// Turns an information point's message into restrictions, gradients and links (4.1, 5.1). Each point replaces all that
// the one before said, except the limits of signals that the train has passed.
import { EventKind } from '../../generated/events';
import { Lamp } from '../../generated/frames';
import { ItalyReason, LimitKind, PointFlag, RscCode, StopKind } from '../../generated/italy';
import { record } from '../../io/events';
import { zero } from '../../io/memory';
import { output } from '../../io/output';
import { Passing } from '../../io/telegram';
import { announceGroup, links } from '../../odometry/linking';
import { position } from '../../odometry/position';
import { dropSuperseded } from '../../supervision/carried-restrictions';
import { gradients } from '../../supervision/gradients';
import { profile } from '../../supervision/profile';
import { Source, restrictions } from '../../supervision/restrictions';
import { Limit, limits, message, nextPoints, slopes } from './point-message';
import { isSsc, limitOf, settings } from './settings';

/** How far from its announced place a point may have been laid. */
export const POINT_TOLERANCE_MM = 2000;
/** A point lies at most this far before its signal. */
const POINT_LENGTH_MM = 4000;
const SIGNAL_SOURCE = Source.FirstOwn;
const DANGER_POINT_SOURCE = Source.FirstOwn + 1;
const NOT_SUPERVISED = -1;

/** SSC knows only the line speed and one fixed speed for all diverging routes (5.1). */
function supervisedMmS(limit: Limit): i32 {
  const kind = <i32>limit.kind;
  if (kind == LimitKind.Line) return limit.speedMmS;
  if (kind == LimitKind.BankingEnds) return NOT_SUPERVISED;
  if (isSsc()) return kind == LimitKind.Route || kind == LimitKind.OnSight ? settings.divergingMmS : NOT_SUPERVISED;
  return kind == LimitKind.WrongLine ? min(limit.speedMmS, settings.wrongLineMmS) : limit.speedMmS;
}

function storeLimits(originMm: i64): void {
  restrictions.removeFrom(Source.Line);
  dropSuperseded(SIGNAL_SOURCE, originMm - POINT_TOLERANCE_MM);
  for (let index = 0; index < limits.count; index++) {
    const limit = limits.at(index);
    const speedMmS = supervisedMmS(limit);
    if (speedMmS == NOT_SUPERVISED) continue;
    const source = <i32>limit.kind >= LimitKind.Route ? SIGNAL_SOURCE : Source.Line;
    const fromMm = originMm + limit.distanceMm;
    restrictions.add(source, fromMm, fromMm + limit.lengthMm, limitOf(speedMmS), limit.includesLength);
  }
}

function storeSlopes(originMm: i64): void {
  gradients.reset(settings.unknownGradientPpm);
  let fromMm = originMm - message.behindMm;
  for (let index = 0; index < slopes.count; index++) {
    const slope = slopes.at(index);
    gradients.add(fromMm, <i32>slope.permille * 1000);
    // A rack that finds no room is braked for as adhesion, which is the weaker.
    if (slope.isRack) gradients.addRack(fromMm, fromMm + slope.lengthMm);
    fromMm += slope.lengthMm;
  }
  gradients.endAt(fromMm);
  profile.gradientsChanged();
}

/** A link's reaction is the kind of its signal, which decides the procedure if the point is lost. */
function storeLinks(originMm: i64): void {
  links.clear();
  for (let index = 0; index < nextPoints.count; index++) {
    const next = nextPoints.at(index);
    announceGroup(next.group, originMm + next.distanceMm, POINT_TOLERANCE_MM, Passing.Unknown, next.kind);
  }
}

@unmanaged
class TrackData {
  private stopMm: i64;
  /** The signal whose release speed was lifted. */
  private liftedAtMm: i64;
  private bankingEndsMm: i64;
  private stopKind: StopKind;
  private knowsBankingEnd: bool;
  isKnown: bool;
  /** A point was lost, and no other is announced. */
  isChainBroken: bool;
  private isLifted: bool;
  /** Since the last point, code 75 has given way to another. */
  isOpenByCode: bool;

  dropLimits(): void {
    restrictions.clear();
  }

  drop(): void {
    zero<TrackData>(this);
    links.clear();
    restrictions.removeFrom(Source.Authority);
    this.dropDangerPoint();
    profile.forgetGradients(settings.unknownGradientPpm);
  }

  store(originMm: i64): void {
    storeLimits(originMm);
    storeSlopes(originMm);
    storeLinks(originMm);
    this.isKnown = true;
    this.isChainBroken = false;
    this.storeBankingEnd(originMm);
    const stopMm = originMm + message.stopMm;
    const hasStopMoved = message.stopKind == StopKind.None || stopMm > this.stopMm + POINT_LENGTH_MM;
    const wasAhead = this.stopMm > originMm + POINT_LENGTH_MM && !(message.flags & PointFlag.Stop);
    if (!hasStopMoved) this.isLifted = false;
    else if (wasAhead) this.liftRelease();
    this.isOpenByCode = false;
    this.stopAt(stopMm, message.stopKind);
    if (message.stopKind != StopKind.None && message.overlapMm >= 0) this.guardDangerPoint(stopMm + message.overlapMm);
  }

  /** The points before the one at which a banking engine drops off tell its place, so that one may be lost. */
  private storeBankingEnd(originMm: i64): void {
    for (let index = limits.count - 1; index >= 0 && !this.isPastBankingEnd; index--) {
      if (<i32>limits.at(index).kind != LimitKind.BankingEnds) continue;
      this.bankingEndsMm = originMm + limits.at(index).distanceMm;
      this.knowsBankingEnd = true;
    }
  }

  get isPastBankingEnd(): bool {
    return this.knowsBankingEnd && position.frontMinMm > this.bankingEndsMm;
  }

  /** Beyond the annexes: where a trip would come too late, the emergency curve goes on below the release speed. */
  private guardDangerPoint(atMm: i64): void {
    const limit = limitOf(this.releaseMmS);
    // No train needs to creep past a buffer stop.
    limit.emergencyMmS = this.stopKind == StopKind.BufferStop ? 0 : settings.creepMmS;
    restrictions.addStop(DANGER_POINT_SOURCE, atMm, 0, limit);
  }

  dropDangerPoint(): void {
    restrictions.removeFrom(DANGER_POINT_SOURCE);
  }

  /** 4.1, 5.1: the curve to a stop ends at the release speed, so that the train can reach the signal's own point. */
  private stopAt(stopMm: i64, kind: StopKind): void {
    restrictions.removeFrom(Source.Authority);
    this.dropDangerPoint();
    this.stopMm = stopMm;
    this.stopKind = kind;
    if (kind != StopKind.None) restrictions.addStop(Source.Authority, stopMm, 0, limitOf(this.releaseMmS));
  }

  private get releaseMmS(): i32 {
    return this.isReleaseReduced ? settings.reducedReleaseMmS : settings.releaseMmS;
  }

  /** Is the point at `originMm` that of the signal which was announced at stop? */
  isStopAt(originMm: i64): bool {
    return this.stopKind != StopKind.None && abs(this.stopMm - originMm) <= POINT_LENGTH_MM;
  }

  private get isReleaseReduced(): bool {
    return this.stopKind >= StopKind.ReducedRelease && !isSsc();
  }

  /** Code 75 has given way to `code`. Only the 270s say that the line is clear beyond the signal too. */
  noteOpeningCode(code: RscCode): void {
    this.isOpenByCode = true;
    if (code >= RscCode.Code270) this.liftRelease();
  }

  /** The signal at stop has cleared. A buffer stop never does. */
  private liftRelease(): void {
    if (this.stopKind == StopKind.None || this.stopKind == StopKind.BufferStop) return;
    this.isLifted = true;
    this.liftedAtMm = this.stopMm;
    this.stopAt(0, StopKind.None);
    record(EventKind.Release, ItalyReason.ReleaseLifted);
  }

  /** The only two things that SCMT shows about speed (4.1); SSC shows none (5.3). */
  writeOutputs(): void {
    if (this.isReleaseReduced) output.lamps |= Lamp.ReducedRelease;
    if (this.isLifted && !isSsc() && position.frontMm < this.liftedAtMm) output.lamps |= Lamp.ReleaseLifted;
  }
}

export const trackData = changetype<TrackData>(memory.data(offsetof<TrackData>(), 8));
