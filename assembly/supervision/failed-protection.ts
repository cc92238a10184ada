// Running on with failed protection: finds the rule that holds in the railway's table, and records each breach of it.
// Wherever a unit supervises speed, the monitor also enforces `failureLimit`. See docs/failed-protection.md.
import { ConfigurationHeader, Section } from '../generated/configuration';
import { EventKind } from '../generated/events';
import {
  Circumstance, FAILURE_SETTINGS_BYTES, FailureReason, FailureSettings, NO_SPEED_LIMIT,
} from '../generated/failed-protection';
import { Contact } from '../generated/frames';
import { loadSection } from '../io/configuration';
import { record } from '../io/events';
import { input, isClosed } from '../io/input';
import { zero } from '../io/memory';
import { smaller } from '../odometry/compact';
import { odometer } from '../odometry/odometer';
import { SpeedLimit } from './speed-limit';

/** The contacts from `ProtectionFailed` to `AtOrigin` lie in the order of the first six circumstances. */
const CONTACT_SHIFT = 8;
const FROM_CONTACTS = Circumstance.ResetDue - 1;
const LOSSES = Circumstance.Unprotected | Circumstance.NoRsc | Circumstance.NoVigilance;

const settings = changetype<FailureSettings>(memory.data(FAILURE_SETTINGS_BYTES, 4));

/** Holds while `failedProtection.isActive`. */
export const failureLimit = changetype<SpeedLimit>(memory.data(offsetof<SpeedLimit>()));

/** To the nearest; for the log only. */
function toKmh(speedMmS: i32): i32 {
  return (speedMmS * 9 + 1250) / 2500;
}

@unmanaged
class FailedProtection {
  /** Some function is lost or excluded. */
  isActive: bool;
  /** For the system to set: the unit is sound, and was excluded by order. */
  isExcluded: bool;
  /** The train has run protected since power-on, so no restart has been tried on a failure that comes now. */
  private hasRunProtected: bool;
  /** For the system to keep over a loss of power. */
  hasReachedStation: bool;
  /** The speed of the row that holds. */
  ruledMmS: i32;
  /** For one cycle, from `addLosses`. */
  private addedLosses: i32;
  private floorMmS: i32;
  /** Circumstances that begin once the train stands. */
  private sinceRest: i32;
  /** Why the train may not run at all, as the reason of its breach; 0 if it may. */
  private ban: i32;
  private brokenBan: i32;
  /** Zero unless the train is too fast. */
  private peakMmS: i32;

  /** False if the table is missing or unusable. */
  powerOn(configuration: ConfigurationHeader): bool {
    zero<FailedProtection>(this);
    return loadSection<FailureSettings>(configuration, Section.FailedProtection, settings, FAILURE_SETTINGS_BYTES);
  }

  /** Call at the end of each cycle. The rules are for the leading vehicle only. */
  update(): void {
    if (!isClosed(Contact.CabA | Contact.CabB) || isClosed(Contact.NonLeading)) return;
    const circumstances = this.fromCab | this.addedLosses;
    if (circumstances & LOSSES) this.applyTable(this.withRest(circumstances));
    else if (this.isActive) this.restore();
    // Only a protected run ends the ban, and not a switch or a restart after which the unit fails again.
    else if (odometer.speedMmS > 0) this.hasReachedStation = false;
    if (!(circumstances & Circumstance.Unprotected) && odometer.speedMmS > 0) this.hasRunProtected = true;
    this.addedLosses = 0;
    this.floorMmS = 0;
  }

  private get fromCab(): i32 {
    const circumstances = <i32>(input.contacts >> CONTACT_SHIFT) & FROM_CONTACTS;
    if (isClosed(Contact.Isolation)) return circumstances | LOSSES;
    const isByOrder = this.isExcluded && !(circumstances & Circumstance.Unprotected);
    return isByOrder ? circumstances | Circumstance.Unprotected | Circumstance.ByOrder : circumstances;
  }

  /**
   * Losses that the system has found itself. The driver could not foresee them, so their limit is not enforced below
   * `floorMmS`, which the system lowers gradually. What the cab's switches say holds at once.
   */
  addLosses(losses: i32, floorMmS: i32): void {
    this.addedLosses = losses;
    this.floorMmS = floorMmS;
    const circumstances = this.fromCab;
    for (let index = 0; index < settings.ruleCount && (circumstances & LOSSES) != 0; index++) {
      const rule = settings.rules(index);
      if ((circumstances & (rule.when | rule.unless)) != rule.when || rule.speedMmS == 0) continue;
      this.floorMmS = smaller(floorMmS, rule.speedMmS);
      break;
    }
  }

  private restore(): void {
    this.watchBan(0);
    this.watchSpeed(NO_SPEED_LIMIT);
    this.isActive = false;
    this.sinceRest = 0;
    record(EventKind.Driver, FailureReason.ProtectionRestored);
  }

  /**
   * `AtOrigin` and `ResetDue` count only once the train has stood, so that it may still run into a turning station, or
   * on to a place where it can stop for the reset.
   */
  private withRest(circumstances: i32): i32 {
    const pending = (circumstances & Circumstance.AtOrigin) | (this.hasRunProtected ? Circumstance.ResetDue : 0);
    this.sinceRest = odometer.isStandstill ? pending : this.sinceRest & pending;
    return (circumstances & ~Circumstance.AtOrigin) | this.sinceRest;
  }

  /** The speed is watched even while the train may not run at all, so that each of the two breaches is recorded. */
  private applyTable(circumstances: i32): void {
    let limitMmS = NO_SPEED_LIMIT;
    let ban = 0;
    for (let index = 0; index < settings.ruleCount; index++) {
      const rule = settings.rules(index);
      if ((circumstances & (rule.when | rule.unless)) != rule.when) continue;
      if (rule.speedMmS != 0) {
        limitMmS = rule.speedMmS;
        if (rule.toStation && this.isRunOver() && ban == 0) ban = FailureReason.BeyondStation;
        break;
      }
      if (ban == 0) {
        ban = rule.when & Circumstance.ResetDue ? FailureReason.ResetOmitted : FailureReason.DepartureForbidden;
      }
    }
    this.announce(ban == 0 ? limitMmS : 0);
    limitMmS = max(limitMmS, this.floorMmS);
    this.impose(ban == 0 ? limitMmS : 0);
    this.watchBan(ban);
    this.watchSpeed(limitMmS);
  }

  /** The train has stopped in the first suitable station, or has run through it. */
  private isRunOver(): bool {
    const isInStation = isClosed(Contact.InStation);
    if (isInStation) this.hasReachedStation = true;
    return this.hasReachedStation && (this.ban == FailureReason.BeyondStation || odometer.isStandstill || !isInStation);
  }

  private announce(limitMmS: i32): void {
    if (this.isActive && limitMmS == this.ruledMmS) return;
    this.isActive = true;
    this.ruledMmS = limitMmS;
    record(EventKind.Fault, FailureReason.RunningOn, limitMmS == NO_SPEED_LIMIT ? -1 : toKmh(limitMmS));
  }

  private impose(limitMmS: i32): void {
    // A train that may not leave has no tolerance.
    const mayMove = <i32>(limitMmS != 0);
    const emergencyMmS = mayMove * settings.emergencyToleranceMmS;
    failureLimit.set(limitMmS, mayMove * settings.warningToleranceMmS, emergencyMmS, emergencyMmS);
  }

  /** Each start against a ban is one breach. */
  private watchBan(ban: i32): void {
    this.ban = ban;
    if (ban == 0 || odometer.isStandstill) {
      this.brokenBan = 0;
    } else if (odometer.speedMmS > 0 && ban != this.brokenBan) {
      this.brokenBan = ban;
      record(EventKind.Breach, ban);
    }
  }

  /** A breach ends a little below the limit, so that a speed that hovers around it is one breach. */
  private watchSpeed(limitMmS: i32): void {
    const speedMmS = odometer.speedMmS;
    if (speedMmS > limitMmS) {
      if (this.peakMmS == 0) record(EventKind.Breach, FailureReason.FailureLimitExceeded, toKmh(limitMmS));
      this.peakMmS = max(this.peakMmS, speedMmS);
    } else if (this.peakMmS != 0 && speedMmS < limitMmS - (limitMmS >> 6)) {
      record(EventKind.Driver, FailureReason.BreachEnded, toKmh(this.peakMmS));
      this.peakMmS = 0;
    }
  }
}

export const failedProtection = changetype<FailedProtection>(memory.data(offsetof<FailedProtection>()));
