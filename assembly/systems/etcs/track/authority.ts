// The movement authority in force: its acceptance, its timers and its end (SUBSET-026 3.8.4, 3.8.5).
import { EtcsReason, Level } from '../../../generated/etcs';
import { EventKind, Reason } from '../../../generated/events';
import { clock } from '../../../io/clock';
import { record } from '../../../io/events';
import { Table, copy, zero } from '../../../io/memory';
import { odometer } from '../../../odometry/odometer';
import { position } from '../../../odometry/position';
import { FAR_MM } from '../../../supervision/kinematics';
import { Source, restrictions } from '../../../supervision/restrictions';
import { scratchLimit } from '../../../supervision/speed-limit';
import { withMargins } from '../curves/margins';
import { calculateReleaseMmS, lowestLimitMmS, tripDoubtMm } from '../curves/release-speed';
import { NEVER_MS, incoming, origin } from '../language/incoming';
import { national } from '../train/national-values';
import { onboard } from '../train/onboard';
import { speedMonitoring } from '../train/speed-monitoring';
import { CALCULATED, SECTION_TABLE_BYTES, SectionTimer, Terms } from './authority-packet';
import { describedToMm } from './coverage';
import { SECTION_CAPACITY, sectionEndMm, shiftSections, takeSections } from './sections';

export const terms = changetype<Terms>(memory.data(offsetof<Terms>(), 8));
export const offered = changetype<Terms>(memory.data(offsetof<Terms>(), 8));
export const offeredTimers = Table.over<SectionTimer>(memory.data(SECTION_TABLE_BYTES, 8), SECTION_CAPACITY);
const timers = Table.over<SectionTimer>(memory.data(SECTION_TABLE_BYTES, 8), SECTION_CAPACITY);

/** A release speed is calculated again once the confidence interval has outgrown it by this much. */
const DOUBT_STEP_MM = 500;

@unmanaged
class Authority {
  /** `NEVER_MS` until started. */
  private endTimerStartedMs: i64;
  private overlapTimerStartedMs: i64;
  /** The width of the confidence interval up to which `releaseMmS` holds. */
  private releaseDoubtMm: i64;
  releaseMmS: i32;
  /** A bit for each NID_EM that is not yet revoked. */
  emergencyStops: i32;
  isHeld: bool;
  private hasTimedOut: bool;
  private isStale: bool;
  /** The sections are as the track gave them, so repositioning may lengthen one. */
  private isIntact: bool;

  powerOn(): void {
    zero<Authority>(this);
    this.forget();
  }

  forget(): void {
    this.isHeld = false;
    this.endTimerStartedMs = this.overlapTimerStartedMs = NEVER_MS;
    timers.clear();
    restrictions.removeFrom(Source.Authority);
  }

  /** `id` is NID_EM. No authority is accepted until the stop is revoked (3.10). */
  noteEmergencyStop(id: i32): void {
    this.emergencyStops |= 1 << id;
  }

  revokeEmergencyStop(id: i32): void {
    this.emergencyStops &= ~(1 << id);
  }

  forgetEmergencyStops(): void {
    this.emergencyStops = 0;
  }

  /** Whether a timer has shortened the authority since the last call. */
  takeTimeOut(): bool {
    const hasTimedOut = this.hasTimedOut;
    this.hasTimedOut = false;
    return hasTimedOut;
  }

  /** Call when the train, the gradients or the reference group have changed. */
  touch(): void {
    this.isStale = true;
  }

  /** Takes over `offered`. False if it reaches beyond the track description, or an emergency stop holds. */
  accept(): bool {
    const reachMm = offered.endMm + (offered.endMmS > 0 ? 0 : offered.supervisedBeyondMm);
    if (this.emergencyStops != 0 || reachMm > describedToMm()) return false;
    if (incoming.isInfill && offered.endMm != terms.endMm) record(EventKind.Release, EtcsReason.Infill);
    copy<Terms>(terms, offered);
    this.isIntact = takeSections(origin.minMm, incoming.isInfill);
    this.takeTimers();
    this.isHeld = this.isStale = true;
    // A timer whose start is already behind the train has run out, unless it is running (3.8.4.1.3, 3.8.4.4.4).
    if (terms.endTimerStartMm > position.frontMaxMm) this.endTimerStartedMs = NEVER_MS;
    else if (this.endTimerStartedMs == NEVER_MS) this.endTimerStartedMs = -NEVER_MS;
    if (terms.overlapTimerStartMm > position.frontMaxMm) this.overlapTimerStartedMs = NEVER_MS;
    else if (this.overlapTimerStartedMs == NEVER_MS) this.overlapTimerStartedMs = -NEVER_MS;
    return true;
  }

  /** Infill leaves the sections before its main signal as they are. */
  private takeTimers(): void {
    while (timers.count > 0 && !(incoming.isInfill && timers.last.entryMm < origin.minMm)) timers.count--;
    for (let index = 0; index < offeredTimers.count; index++) {
      const timer = offeredTimers.at(index);
      if (timers.isFull) {
        terms.endAt(timer.entryMm, 0);
        return;
      }
      copy<SectionTimer>(timers.append(), timer);
    }
  }

  /** Never lengthens the authority, and never moves its supervised location further away. */
  shortenTo(locationMm: i64, releaseMmS: i32 = 0): void {
    if (!this.isHeld) return;
    this.isStale = true;
    this.isIntact = false;
    if (locationMm <= terms.endMm) {
      terms.endAt(locationMm, releaseMmS);
      while (timers.count > 0 && timers.last.entryMm >= locationMm) timers.count--;
    } else if (terms.endMmS > 0 || locationMm < terms.endMm + terms.supervisedBeyondMm) {
      const beyondMm = terms.endMmS > 0 ? 0 : <i32>(locationMm - terms.endMm);
      terms.endAt(terms.endMm, 0);
      terms.dangerPointMm = beyondMm;
    }
  }

  /** Moves the end nearer by the doubt between the old reference group and a new one that was not linked to it. */
  bringForward(byMm: i64): void {
    terms.endMm -= byMm;
    shiftSections(-FAR_MM, -byMm);
    this.isStale = true;
  }

  /** The section of the group that sent packet 16 now ends here, and all beyond it moves along (3.8.5.2). */
  reposition(toMm: i64): void {
    if (!this.isHeld) return;
    const fromMm = sectionEndMm(origin.estimatedMm, terms.endMm);
    const byMm = this.isIntact ? toMm - fromMm : min<i64>(toMm - fromMm, 0);
    shiftSections(fromMm, byMm);
    for (let index = 0; index < timers.count; index++) {
      const timer = timers.at(index);
      if (timer.entryMm < fromMm) continue;
      timer.entryMm += byMm;
      timer.stopMm += byMm;
    }
    terms.endMm += byMm;
    if (terms.endTimerStartMm != FAR_MM) terms.endTimerStartMm += byMm;
    if (terms.hasOverlap) terms.overlapTimerStartMm += byMm;
    this.isStale = true;
  }

  private timeOut(): void {
    this.isIntact = false;
    terms.endMmS = 0;
    terms.endSpeedExpiresMs = NEVER_MS;
    this.isStale = this.hasTimedOut = true;
    record(EventKind.Track, EtcsReason.AuthorityTimedOut);
  }

  private runSectionTimers(): void {
    for (let index = timers.count - 1; index >= 0; index--) {
      const timer = timers.at(index);
      if (position.frontMinMm > timer.stopMm) {
        timers.remove(index);
      } else if (clock.nowMs > timer.expiresMs) {
        const entryMm = timer.entryMm;
        timers.count = index;
        this.shortenTo(entryMm, national.releaseMmS);
        this.timeOut();
        // Sections without length share their entry, so earlier timers may have gone too.
        index = min(index, timers.count);
      }
    }
  }

  private runEndTimers(): void {
    const nowMs = clock.nowMs;
    if (terms.endMmS > 0 && nowMs > terms.endSpeedExpiresMs) this.timeOut();
    if (position.frontMaxMm >= terms.endTimerStartMm) {
      this.endTimerStartedMs = min(this.endTimerStartedMs, nowMs);
      if (nowMs - this.endTimerStartedMs > terms.endTimeoutMs) {
        terms.endAt(min(position.frontMm, terms.endMm), 0);
        this.timeOut();
      }
    }
    if (position.frontMaxMm < terms.overlapTimerStartMm) return;
    this.overlapTimerStartedMs = min(this.overlapTimerStartedMs, nowMs);
    if (!odometer.isStandstill && nowMs - this.overlapTimerStartedMs <= terms.overlapTimeoutMs) return;
    terms.overlapTimerStartMm = FAR_MM;
    this.timeOut();
  }

  private findReleaseSpeed(): void {
    const doubtMm = tripDoubtMm(terms.endMm, position.referenceDoubtMm) + DOUBT_STEP_MM;
    const tripMm = terms.endMm + doubtMm + (onboard.level == Level.L1 ? position.antennaToFrontMm : 0);
    let releaseMmS = terms.releaseMmS;
    this.releaseDoubtMm = FAR_MM;
    if (releaseMmS == CALCULATED) {
      speedMonitoring.refresh();
      this.releaseDoubtMm = doubtMm;
      releaseMmS = calculateReleaseMmS(terms.endMm, tripMm, terms.endMm + terms.supervisedBeyondMm);
    }
    this.releaseMmS = min(releaseMmS, lowestLimitMmS(terms.endMm, tripMm));
  }

  private placeEnd(): void {
    this.isStale = false;
    restrictions.removeFrom(Source.Authority);
    if (terms.endMmS > 0) {
      this.releaseMmS = 0;
      this.releaseDoubtMm = FAR_MM;
      restrictions.add(Source.Authority, terms.endMm, FAR_MM, withMargins(terms.endMmS), false);
      return;
    }
    this.findReleaseSpeed();
    const release = scratchLimit.set(this.releaseMmS, 0, 0, 0);
    restrictions.addStop(Source.Authority, terms.endMm, terms.supervisedBeyondMm, release);
  }

  update(): void {
    if (!this.isHeld) return;
    this.runSectionTimers();
    this.runEndTimers();
    const describedMm = describedToMm();
    if (describedMm < terms.endMm + (terms.endMmS > 0 ? 0 : terms.supervisedBeyondMm)) this.shortenTo(describedMm);
    if (this.isStale || position.frontMaxMm - position.frontMinMm > this.releaseDoubtMm) this.placeEnd();
    // In level 1 the antenna counts, since it must reach the signal's balises (3.13.10.2.6, 7).
    const reachedMm = onboard.level == Level.L1 ? position.antennaMinMm : position.frontMinMm;
    if (reachedMm > terms.endMm) onboard.orderTrip(Reason.AuthorityOverrun);
  }
}

export const authority = changetype<Authority>(memory.data(offsetof<Authority>(), 8));
