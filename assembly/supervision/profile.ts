// Keeps what is derived from the track data up to date. It works only when the data change or the train passes
// the start or end of a restriction.
import { BrakeModel } from '../generated/configuration';
import { position } from '../odometry/position';
import { clearRun } from './clear-run';
import { gradients } from './gradients';
import { Source, restrictions } from './restrictions';
import { SpeedLimit } from './speed-limit';
import { restrictSteepSlopes } from './steep-slopes';
import { rebuildStretches } from './stretches';
import { invalidateTargetCurves } from './target-curve';
import { train } from './train';

/** The lowest limit under the train, as of the last `refresh`. */
export const trackCeiling = changetype<SpeedLimit>(memory.data(offsetof<SpeedLimit>()));

@unmanaged
class Profile {
  hasGradients: bool;
  private isStale: bool;

  /** `unknownPpm` is assumed wherever the track gives no gradient. */
  clear(unknownPpm: i32): void {
    gradients.reset(unknownPpm);
    restrictions.clear();
    this.hasGradients = false;
    this.isStale = true;
  }

  /** Call after changing `gradients`. */
  gradientsChanged(): void {
    this.hasGradients = true;
    this.isStale = true;
  }

  /** Drops the gradients alone; restrictions ahead are then approached on the unknown gradient. */
  forgetGradients(unknownPpm: i32): void {
    gradients.reset(unknownPpm);
    restrictions.removeFrom(Source.Slope);
    this.hasGradients = false;
    this.isStale = true;
  }

  changeTrain(lengthMm: i32, model: BrakeModel): void {
    restrictions.noteRearAt(position.frontMinMm - train.lengthMm);
    train.set(lengthMm, model);
    this.isStale = true;
  }

  /** The next `refresh` will make the curves anew. */
  @inline
  get isOutdated(): bool {
    return this.isStale || restrictions.isOutdatedAt(position.frontMinMm, position.frontMaxMm);
  }

  @inline
  refresh(): void {
    if (this.isOutdated) this.rebuild();
  }

  private rebuild(): void {
    if (this.isStale) {
      this.isStale = false;
      rebuildStretches(position.frontMinMm);
      if (this.hasGradients) restrictSteepSlopes();
    }
    restrictions.findCeiling(position.frontMinMm, position.frontMaxMm, trackCeiling);
    invalidateTargetCurves();
    clearRun.forget();
  }
}

export const profile = changetype<Profile>(memory.data(offsetof<Profile>()));
