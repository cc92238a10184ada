// Running without the protection: excluded by order at one signal or over a stretch (4.4, 5.6), or failed (4.7, 5.9).
import { EventKind, Reason } from '../../generated/events';
import { Contact } from '../../generated/frames';
import { ItalyReason } from '../../generated/italy';
import { record } from '../../io/events';
import { isClosed } from '../../io/input';
import { odometer } from '../../odometry/odometer';
import { position } from '../../odometry/position';
import { modes } from '../../unit/mode-machine';
import { Request } from './requests';
import { restart } from './restart';
import { isSsc, settings } from './settings';

export const enum Extent {
  None,
  /** Included again in motion. The limits of the exclusion hold until a point gives others. */
  Ending,
  Signal,
  Stretch,
  Failure,
}

@unmanaged
class Exclusion {
  private lapsesAtMm: i64;
  extent: Extent;

  get readsPoints(): bool {
    return this.extent <= Extent.Ending;
  }

  get isInForce(): bool {
    return this.extent != Extent.None;
  }

  get isByOrder(): bool {
    return this.extent != Extent.None && this.extent != Extent.Failure;
  }

  forget(): void {
    this.extent = Extent.None;
  }

  /**
   * Takes the key that excludes this extent, or includes it again. Returns why it is refused, or `Reason.None`. The
   * train must stand to exclude, and with SSC also to include (5.6).
   */
  toggle(extent: Extent): i32 {
    const includes = this.extent == extent;
    if (!includes && !this.readsPoints) return ItalyReason.KeyRefused;
    if (!odometer.isStandstill && (!includes || isSsc())) return ItalyReason.OnlyAtRest;
    if (includes) this.include();
    else this.exclude(extent, extent == Extent.Signal ? ItalyReason.SignalExcluded : ItalyReason.StretchExcluded);
    return Reason.None;
  }

  supervise(): void {
    const hasFailed = isClosed(Contact.ProtectionFailed);
    if (hasFailed && this.extent != Extent.Failure) this.exclude(Extent.Failure, ItalyReason.FunctionFailed);
    else if (!hasFailed && this.extent == Extent.Failure) this.include();
    // A forgotten exclusion must not cover the next signal too.
    else if (this.extent == Extent.Signal && position.travelledMm > this.lapsesAtMm) this.include();
  }

  private exclude(extent: Extent, reason: ItalyReason): void {
    this.extent = extent;
    this.lapsesAtMm = position.travelledMm + settings.signalExclusionMm;
    record(EventKind.Driver, reason);
    modes.raise(extent == Extent.Failure ? Request.Failed : Request.Excluded, reason);
  }

  private include(): void {
    const isSlow = odometer.isStandstill || this.extent == Extent.Signal || restart.isOnSight;
    this.extent = isSlow ? Extent.None : Extent.Ending;
    record(EventKind.Driver, ItalyReason.Included);
    if (isSlow) modes.raise(Request.Included, ItalyReason.Included);
  }
}

export const exclusion = changetype<Exclusion>(memory.data(offsetof<Exclusion>(), 8));
