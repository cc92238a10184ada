// How one wheel's speed has been going: its acceleration, what it has lost of late, and its recoveries from a slide.
import { over } from './arithmetic';
import { larger, smaller } from './compact';
import * as limits from './limits';
import { Sensor } from './sensor';

/** The acceleration is smoothed over 50 ms. */
const SMOOTHING_TICKS = 500;
/** A shorter rise is a step or an uneven tooth, and a longer one a brake that was released. */
const SHORTEST_RECOVERY_US = 100_000;
const LONGEST_RECOVERY_US = 750_000;
/** A recovery beats the trend by this, and by 1/12 of the speed a second. */
const LEAST_RISE_MM_S2 = 150;

@unmanaged
export class Trend extends Sensor {
  accelerationMmS2: i32;
  /** The speed lost, fading with a time constant of 1 s. So it is also the mean deceleration in mm/s². */
  lostMmS: i32;
  /** For how long the wheel has been rising against its trend. */
  risingUs: i32;

  /** A wheel that slows by less than this could be rolling on uneven teeth. */
  @inline
  get isSlowing(): bool {
    return this.lostMmS > this.sampleMmS >> 7;
  }

  @inline
  get isRecovering(): bool {
    return <u32>(this.risingUs - 1) < <u32>LONGEST_RECOVERY_US;
  }

  /**
   * The most distance that a slide can have cost if it has not shown yet. A ramp of up to 1.5 s costs less than 2 s of
   * the speed lost. At 30 % it costs 3/7 of what the wheel ran in those 2 s.
   */
  get hiddenSlideMm(): i32 {
    return smaller(2 * this.lostMmS, this.sampleMmS + (this.lostMmS >> 1));
  }

  @inline
  protected smooth(changeMmS: i32, spacingUs: i32): void {
    // A first-order filter, in steps of 0.1 ms. Rounds towards zero, so it comes to rest.
    const weighted = this.accelerationMmS2 * SMOOTHING_TICKS + changeMmS * 10_000;
    this.accelerationMmS2 = weighted / (SMOOTHING_TICKS + spacingUs / 100);
    this.lostMmS += over(-this.lostMmS, spacingUs) - changeMmS;
  }

  /** True if the wheel has risen against its trend and now falls again, sooner than a brake could let go and bite. */
  protected hasPeaked(): bool {
    const riseMmS2 = this.accelerationMmS2 + smaller(larger(this.lostMmS, 0), limits.lossMmS2 >> 1);
    const risingUs = this.risingUs;
    if (riseMmS2 < this.sampleMmS >> 5) {
      this.risingUs = 0;
      return risingUs >= SHORTEST_RECOVERY_US && risingUs <= LONGEST_RECOVERY_US;
    }
    if (risingUs != 0 || riseMmS2 > this.sampleMmS / 12 + LEAST_RISE_MM_S2) {
      this.risingUs = smaller(risingUs + this.spacingUs, LONGEST_RECOVERY_US + 1);
    }
    return false;
  }
}
