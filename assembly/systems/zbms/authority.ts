// The line data of continuous supervision: movement authority, speed profile and gradients (8.4.1, 18.3.1).
import { EventKind, Reason } from '../../generated/events';
import { ZbmsReason } from '../../generated/zbms';
import { record } from '../../io/events';
import { zero } from '../../io/memory';
import { farther, smaller } from '../../odometry/compact';
import { position } from '../../odometry/position';
import { dropSuperseded } from '../../supervision/carried-restrictions';
import { gradients, hasRackWithin } from '../../supervision/gradients';
import { FAR_MM, travelMm } from '../../supervision/kinematics';
import { profile } from '../../supervision/profile';
import { Source, restrictions } from '../../supervision/restrictions';
import { scratchLimit } from '../../supervision/speed-limit';
import { BrakeKind, train } from '../../supervision/train';
import { faults } from './faults';
import { MAX_RACK_MM_S, approachLimitOf, limitOf, settings } from './settings';
import { Area, Item, ItemKind, ReleaseKind, gradientItems, items, message } from './track-message';

/** Gradients are kept this far behind the rear, for a train that is made longer. */
const KEPT_BEHIND_MM = 300_000;
/** Distances in telegrams are rounded down to whole metres. */
const ROUNDING_MM = 1000;
const APPROACH_SHOWN_MM = 20_000;
/** 9.2.2: the aspect goes out behind the train, so later line data know nothing of this speed. */
const AUXILIARY = Source.FirstOwn;

function addLimit(item: Item, originMm: i64, replacedFromMm: i64): void {
  const startMm = originMm + item.distanceMm;
  const fromMm = farther(startMm, replacedFromMm);
  const toMm = startMm + item.lengthMm;
  if (toMm <= fromMm) return;
  const isRack = item.kind == ItemKind.Rack;
  const speedMmS = isRack ? smaller(item.value, MAX_RACK_MM_S) : item.value;
  const isAuxiliary = item.kind == ItemKind.Auxiliary;
  // 18.14: the curve to a limit that begins on a rack must end within the rack's tolerance too.
  const beginsOnRack = speedMmS <= MAX_RACK_MM_S && item.distanceMm > 0 && hasRackWithin(fromMm, fromMm);
  const limit = limitOf(speedMmS, isRack || beginsOnRack);
  restrictions.add(isAuxiliary ? AUXILIARY : Source.Line, fromMm, toMm, limit, isRack || isAuxiliary || item.flag);
}

@unmanaged
class Authority {
  endMm: i64;
  private overlapMm: i32;
  private toleranceMm: i32;
  approachMmS: i32;
  release: ReleaseKind;
  releaseZoneMm: i32;
  releaseMmS: i32;
  isValid: bool;
  /** It ends at a signal at stop. */
  endsAtSignal: bool;
  private hasFaultyCrossing: bool;

  /** Temporary restrictions and an auxiliary speed stay: they hold whatever the signals show now. */
  drop(): void {
    zero<Authority>(this);
    restrictions.removeFrom(Source.Line);
    restrictions.removeFrom(Source.Authority);
    profile.forgetGradients(settings.unknownGradientPpm);
  }

  /**
   * Takes over the line data of `message`. With `continues`, they join data that are known to lead up to `originMm`;
   * otherwise they also describe the track under the train.
   */
  accept(originMm: i64, continues: bool): void {
    const replacedFromMm = continues ? originMm : -FAR_MM;
    this.isValid = true;
    const toldEndMm = originMm + message.authorityMm;
    this.endMm = toldEndMm;
    this.endsAtSignal = message.endsAtSignal;
    this.overlapMm = message.overlapMm;
    this.toleranceMm = message.toleranceMm;
    this.approachMmS = message.approachMmS;
    this.release = message.release;
    this.releaseZoneMm = message.releaseZoneMm;
    this.releaseMmS = message.releaseMmS;
    this.acceptGradients(originMm, replacedFromMm);
    this.acceptLimits(originMm, replacedFromMm);
    if (message.targetMmS == 0 || this.endMm < toldEndMm) {
      this.aimAtStop(this.approachMmS);
      if (this.approachMmS > 0 && message.area <= Area.Continuous) this.guardDangerPoint();
    } else {
      restrictions.removeFrom(Source.Authority);
      restrictions.add(Source.Authority, this.endMm, FAR_MM, limitOf(message.targetMmS, false), false);
    }
  }

  private acceptGradients(originMm: i64, replacedFromMm: i64): void {
    gradients.forgetBefore(position.frontMinMm - train.lengthMm - KEPT_BEHIND_MM);
    gradients.forgetRackFrom(replacedFromMm);
    let knownToMm = replacedFromMm;
    for (let index = 0; index < gradientItems.count; index++) {
      const item = gradientItems.within(index);
      const startMm = originMm + item.distanceMm;
      const fromMm = farther(startMm, replacedFromMm);
      const toMm = startMm + item.lengthMm;
      if (toMm <= fromMm) continue;
      if (knownToMm < fromMm) gradients.endAt(knownToMm);
      gradients.add(fromMm, item.value);
      knownToMm = toMm;
    }
    gradients.endAt(knownToMm);
    for (let index = 0; index < items.count; index++) {
      const item = items.at(index);
      if (item.kind != ItemKind.Rack) continue;
      const startMm = originMm + item.distanceMm;
      const fromMm = farther(startMm, replacedFromMm);
      const toMm = startMm + item.lengthMm;
      if (toMm > fromMm && !gradients.addRack(fromMm, toMm)) this.endBefore(fromMm);
    }
    profile.gradientsChanged();
  }

  private endBefore(locationMm: i64): void {
    if (locationMm >= this.endMm) return;
    this.endMm = locationMm;
    this.endsAtSignal = false;
    this.overlapMm = 0;
    this.approachMmS = 0;
    this.release = ReleaseKind.None;
    record(EventKind.Fault, Reason.TableFull);
  }

  private acceptLimits(originMm: i64, replacedFromMm: i64): void {
    dropSuperseded(AUXILIARY, originMm);
    restrictions.removeFrom(Source.Line, replacedFromMm);
    let hasFaultyCrossing = false;
    for (let index = 0; index < items.count; index++) {
      const item = items.at(index);
      if (item.kind == ItemKind.FaultyCrossing) hasFaultyCrossing = true;
      if (item.isLimit) addLimit(item, originMm, replacedFromMm);
    }
    // 9.3: the passage is supervised like any restriction, and the driver is told once.
    if (hasFaultyCrossing && !this.hasFaultyCrossing) faults.report(ZbmsReason.CrossingFaulty, 0);
    this.hasFaultyCrossing = hasFaultyCrossing;
  }

  /** The curves lead to standstill, and do not apply below `speedMmS` (18.13, 18.12.1). */
  aimAtStop(speedMmS: i32): void {
    restrictions.removeFrom(Source.Authority);
    const isRack = hasRackWithin(this.approachFromMm - train.lengthMm, this.endMm + this.overlapMm);
    const limit = approachLimitOf(speedMmS, isRack);
    // Without an approach speed there is no tolerance on it either.
    if (speedMmS == 0) limit.set(0, 0, 0, 0);
    restrictions.addStop(Source.Authority, this.endMm, this.overlapMm, limit);
  }

  /**
   * 18.13: the emergency curve to the danger point holds below the approach speed too. The planner chose that speed
   * for a usual confidence interval, and after a slide the interval can be wider.
   */
  private guardDangerPoint(): void {
    restrictions.addStop(Source.Authority, this.endMm + this.overlapMm, 0, scratchLimit.setEmergencyOnly(0));
  }

  /** Roughly where the curves have come down to the approach speed. */
  get approachFromMm(): i64 {
    const leadMs = settings.permittedLeadMs + train.leadMs(BrakeKind.Service, false);
    return this.endMm - APPROACH_SHOWN_MM - travelMm(this.approachMmS, leadMs);
  }

  /** 8.2: by now the antenna has certainly passed the place where further data were due. */
  get isOverrun(): bool {
    return this.isValid && position.antennaMinMm > this.endMm + this.toleranceMm + ROUNDING_MM;
  }
}

export const authority = changetype<Authority>(memory.data(offsetof<Authority>(), 8));
