// Reduced supervision, mode SR (18.3.2), and the run beyond a signal passed at stop (18.10).
import { odometer } from '../../odometry/odometer';
import { ceiling } from '../../supervision/monitor';
import { loops } from './loops';
import { rack } from './rack';
import { approachLimitOf, limitOf, settings } from './settings';
import { Shunted, shunting } from './shunting';
import { Aspect } from './track-message';
import { trainData } from './train-data';
import { WarningKind, warnings } from './warnings';

@unmanaged
class Reduced {
  /** Of the stop that the loop is saying now. */
  private hasWarned: bool;

  forget(): void {
    this.hasWarned = false;
  }

  /** 18.10: the train runs on at its own top speed, and a loop at stop only warns. */
  get isRunningOn(): bool {
    return shunting.outcome == Shunted.OntoOpenLine;
  }

  /** 7.7 a */
  private get isLoopMissed(): bool {
    return !this.isRunningOn && (loops.ahead.isMissed || loops.hearsUnknown);
  }

  get speedMmS(): i32 {
    if (this.isRunningOn) return trainData.maxSpeedMmS;
    if (this.isLoopMissed) return settings.noLoopMmS;
    return shunting.outcome == Shunted.No ? settings.reducedMmS : settings.afterShuntingMmS;
  }

  /** Returns true while the train must stand (18.6.2, 18.6.3). */
  supervise(): bool {
    const isAtStop = loops.ahead.aspect == Aspect.Stop;
    // 18.6: a train that stands on such a loop has come up to the next signal.
    if (isAtStop && odometer.isStandstill) shunting.endOpenLine();
    ceiling.lowerTo(limitOf(this.speedMmS, rack.isRackOperation));
    if (this.isLoopMissed) ceiling.lowerTo(approachLimitOf(settings.noLoopMmS, rack.isRackOperation));
    if (!this.isRunningOn) return isAtStop;
    if (isAtStop && !this.hasWarned) warnings.raise(WarningKind.Loop);
    this.hasWarned = isAtStop;
    return false;
  }
}

export const reduced = changetype<Reduced>(memory.data(offsetof<Reduced>()));
