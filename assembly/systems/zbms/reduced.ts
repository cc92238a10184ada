// Reduced supervision, mode SR (18.3.2), with departure prevention after a change of ends or shunting (18.6.2, 18.6.3)
// and the run beyond a signal passed at stop (18.10).
import { ZbmsReason } from '../../generated/zbms';
import { odometer } from '../../odometry/odometer';
import { ceiling } from '../../supervision/monitor';
import { reactions } from '../../supervision/reactions';
import { loops } from './loops';
import { movement } from './movement';
import { rack } from './rack';
import { approachLimitOf, limitOf, settings } from './settings';
import { Aspect } from './track-message';
import { trainData } from './train-data';
import { WarningKind, warnings } from './warnings';

export const enum ReducedCause { NoLineData, AfterShunting, PassedAtStop }

@unmanaged
class Reduced {
  cause: ReducedCause;
  private hasWarned: bool;

  begin(cause: ReducedCause): void {
    this.cause = cause;
    this.hasWarned = false;
  }

  private get isLoopMissed(): bool {
    return this.cause != ReducedCause.PassedAtStop && loops.ahead.isAnnounced && loops.ahead.aspect == Aspect.NoSignal;
  }

  get speedMmS(): i32 {
    if (this.cause == ReducedCause.PassedAtStop) return trainData.maxSpeedMmS;
    if (this.isLoopMissed) return settings.noLoopMmS;
    return this.cause == ReducedCause.AfterShunting ? settings.afterShuntingMmS : settings.reducedMmS;
  }

  /** Returns true while departure is prevented. */
  supervise(): bool {
    ceiling.lowerTo(limitOf(this.speedMmS, rack.isRackOperation));
    if (this.isLoopMissed) ceiling.lowerTo(approachLimitOf(settings.noLoopMmS, rack.isRackOperation));
    const isAtStop = loops.ahead.aspect == Aspect.Stop;
    if (this.cause == ReducedCause.PassedAtStop) {
      if (isAtStop && !this.hasWarned) warnings.raise(WarningKind.Loop);
      this.hasWarned = isAtStop;
      return false;
    }
    const isRunningOntoLoop = isAtStop && !odometer.isStandstill && !movement.isDeparturePrevented;
    if (isRunningOntoLoop) reactions.applyEmergencyBrake(ZbmsReason.LoopAtStop, loops.ahead.id);
    return isAtStop;
  }
}

export const reduced = changetype<Reduced>(memory.data(offsetof<Reduced>(), 4));
