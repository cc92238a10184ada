// When position reports and authority requests are due: packets 57 and 58 (SUBSET-026 3.6.5, 3.8.2).
// The mode plays no part, so the parameters hold in UN too (CR 600).
import { clock } from '../../../io/clock';
import { TABLE_HEAD_BYTES, Table, zero } from '../../../io/memory';
import { odometer } from '../../../odometry/odometer';
import { position } from '../../../odometry/position';
import { brakingStartMm } from '../../../supervision/braking-curve';
import { FAR_MM, travelMm } from '../../../supervision/kinematics';
import { BrakeKind, train } from '../../../supervision/train';
import { modes } from '../../../unit/mode-machine';
import { brakeTimes } from '../curves/brake-model';
import { indicationMs } from '../curves/limits';
import {
  NEVER_MS, bits, incoming, origin, readBelow, readDistanceMm, readDistanceOrFarMm, readPeriodMs, readScale,
} from '../language/incoming';
import { authority, terms } from '../track/authority';
import { onboard } from '../train/onboard';
import { Due } from './session';
import { sessions } from './sessions';

const MOST_LOCATIONS = 31;
/** A.3.1 */
const REQUEST_CYCLE_MS = 60_000;
const LOOK_AHEAD_EVERY_MS = 1000;

/** Q_MARQSTREASON */
export const enum RequestReason { Start = 1, Approach = 2, DescriptionDeleted = 8 }
/** M_LOC */
const enum Occasion { Now, EachGroup, NoGroup }

@unmanaged
class ReportLocation {
  atMm: i64;
  isForFront: i64;
}

const locations = Table.over<ReportLocation>(
  memory.data(TABLE_HEAD_BYTES + MOST_LOCATIONS * offsetof<ReportLocation>(), 8), MOST_LOCATIONS);

@unmanaged
class Reports {
  cycleMs: i64;
  cycleMm: i64;
  /** T_MAR and T_CYCRQST. */
  requestLeadMs: i64;
  requestCycleMs: i64;
  private reportedMs: i64;
  private reportedMm: i64;
  private requestedMs: i64;
  private looksAheadMs: i64;
  /** Why an authority is wanted; zero if none is. */
  requestReasons: i32;
  private reportedState: i32;
  reportsEachGroup: bool;

  forget(): void {
    zero<Reports>(this);
    this.cycleMs = this.requestLeadMs = NEVER_MS;
    this.cycleMm = FAR_MM;
    this.requestCycleMs = REQUEST_CYCLE_MS;
    this.reportsEachGroup = true;
    locations.clear();
  }

  /** Packet 57. */
  readRequestParameters(): void {
    const leadMs = readPeriodMs();
    bits.skip(10);
    const cycleMs = readPeriodMs();
    if (!incoming.isApplying) return;
    this.requestLeadMs = leadMs;
    this.requestCycleMs = max<i64>(cycleMs, 1000);
  }

  /** Packet 58. */
  readReportParameters(): void {
    readScale();
    const cycleMs = readPeriodMs();
    const cycleMm = readDistanceOrFarMm();
    const occasion = readBelow(3, 3);
    if (incoming.isApplying) {
      this.cycleMs = max<i64>(cycleMs, 1000);
      this.cycleMm = max<i64>(cycleMm, 1000);
      this.reportsEachGroup = occasion == Occasion.EachGroup;
      if (occasion == Occasion.Now) sessions.sendToAll(Due.PositionReport);
      locations.clear();
    }
    let atMm = origin.estimatedMm;
    for (let left = bits.read(5); left > 0; left--) {
      atMm += readDistanceMm();
      const isForFront = bits.read(1);
      if (!incoming.isApplying) continue;
      locations.append().atMm = atMm;
      locations.last.isForFront = isForFront;
    }
  }

  noteGroup(): void {
    if (this.reportsEachGroup) sessions.sendToAll(Due.PositionReport);
  }

  noteAuthority(): void {
    this.requestReasons = 0;
  }

  request(reason: RequestReason): void {
    if ((this.requestReasons & reason) == 0 || reason == RequestReason.Start) this.requestedMs = -NEVER_MS;
    this.requestReasons |= reason;
  }

  private hasReachedLocation(): bool {
    if (locations.count == 0) return false;
    const location = locations.at(0);
    if ((location.isForFront ? position.frontMaxMm : position.frontMinMm - train.lengthMm) < location.atMm) {
      return false;
    }
    locations.remove(0);
    return true;
  }

  /** The train is within T_MAR of where the driver would be told to brake for the end of the authority. */
  private isNearEnd(): bool {
    if (this.requestLeadMs == NEVER_MS || !authority.isHeld || clock.nowMs < this.looksAheadMs) return false;
    this.looksAheadMs = clock.nowMs + LOOK_AHEAD_EVERY_MS;
    const speedMmS = odometer.maxSpeedMmS;
    const leadMs = <i32>this.requestLeadMs + indicationMs() + brakeTimes.buildUpMs(BrakeKind.Service, true);
    const brakingMm = brakingStartMm(BrakeKind.Service, terms.endMm, 0, speedMmS);
    return position.frontMaxMm + travelMm(speedMmS, leadMs) >= brakingMm;
  }

  update(): void {
    if (sessions.establishedCount == 0) return;
    const state = (modes.current << 8) | (onboard.level << 1) | <i32>odometer.isStandstill;
    const isCycleOver =
      clock.nowMs - this.reportedMs >= this.cycleMs || abs(position.travelledMm - this.reportedMm) >= this.cycleMm;
    if (this.hasReachedLocation() || isCycleOver || state != this.reportedState) {
      this.reportedState = state;
      this.reportedMs = clock.nowMs;
      this.reportedMm = position.travelledMm;
      sessions.sendToAll(Due.PositionReport);
    }
    if (authority.takeTimeOut()) this.request(RequestReason.DescriptionDeleted);
    if (this.isNearEnd()) this.request(RequestReason.Approach);
    const session = sessions.current;
    if (session == null || this.requestReasons == 0 || clock.nowMs - this.requestedMs < this.requestCycleMs) return;
    this.requestedMs = clock.nowMs;
    session.due |= Due.AuthorityRequest;
  }
}

export const reports = changetype<Reports>(memory.data(offsetof<Reports>(), 8));
