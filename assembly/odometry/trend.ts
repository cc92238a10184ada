// How one wheel's speed has been going: its acceleration, what it has lost of late, and its recoveries from a slide.
import * as inPlace from './arithmetic';
import { over, smaller } from './compact';
import * as limits from './limits';
import { Sensor } from './sensor';

/** The acceleration is smoothed over 50 ms. */
const SMOOTHING_TICKS = 500;
/** A shorter rise is a step or an uneven tooth, and a longer one a brake that was released. */
const SHORTEST_RECOVERY_US = 100_000;
const LONGEST_RECOVERY_US = 750_000;
/** A recovery beats the trend by this, and by 1/16 of the speed a second. */
const LEAST_RISE_MM_S2 = 30;
/** It wins back more than 1/48 of the speed, which no uneven wheel does. From 8 % slide to 3 % is 1/20. */
const LEAST_RECOVERY_DIVISOR = 48;

/** The train's highest acceleration of late, fading with a time constant of 4 s. It may still be gaining that much. */
let gainMmS2 = 0;

export function forgetGain(): void {
  gainMmS2 = 0;
}

@unmanaged
export class Trend extends Sensor {
  accelerationMmS2: i32;
  /** The speed lost, fading with a time constant of 1 s. So it is also the mean deceleration in mm/s². */
  lostMmS: i32;
  /** For how long the wheel has been rising against its trend. */
  risingUs: i32;
  /** The speed that it has gained on its trend in that time. */
  private risenMmS: i32;

  /** It has lost speed, or gains less than the train did. By less than this, it could be rolling on uneven teeth. */
  get isLagging(): bool {
    return this.lostMmS + gainMmS2 > this.sampleMmS >> 7;
  }

  /** Call in each cycle in which this wheel leads and rolls. */
  @inline
  noteGain(elapsedUs: i32): void {
    if (gainMmS2 > 0) gainMmS2 += inPlace.over(-gainMmS2, elapsedUs >> 2);
    if (this.lostMmS + gainMmS2 < 0) gainMmS2 = -this.lostMmS;
  }

  /** Spares a wheel that follows its trend the search for a recovery. */
  @inline
  get mayRise(): bool {
    return this.accelerationMmS2 + this.lostMmS > LEAST_RISE_MM_S2;
  }

  @inline
  get isRecovering(): bool {
    return <u32>(this.risingUs - 1) < <u32>LONGEST_RECOVERY_US;
  }

  /**
   * The most distance that a slide can have cost if it has not shown yet. A ramp of up to 1.5 s costs less than 2 s of
   * the speed lost on the train. At 30 % it costs 3/7 of what the wheel ran in those 2 s.
   */
  @inline
  get hiddenSlideMm(): i32 {
    const lagMmS = this.lostMmS + gainMmS2;
    return min(2 * lagMmS, this.sampleMmS + (lagMmS >> 1));
  }

  @inline
  protected smooth(changeMmS: i32, spacingUs: i32): void {
    // A first-order filter, in steps of 0.1 ms. Rounds towards zero, so it comes to rest.
    const weighted = this.accelerationMmS2 * SMOOTHING_TICKS + changeMmS * 10_000;
    this.accelerationMmS2 = weighted / (SMOOTHING_TICKS + spacingUs / 100);
    this.lostMmS += inPlace.over(-this.lostMmS, spacingUs) - changeMmS;
  }

  /** True if the wheel has risen against its trend and now falls again, sooner than a brake could let go and bite. */
  protected hasPeaked(isRolling: bool): bool {
    const riseMmS2 = this.accelerationMmS2 + smaller(this.lostMmS, limits.lossMmS2 >> 1);
    let risingUs = this.risingUs;
    const sampleMmS = this.sampleMmS;
    // The trend needs over a second to bring a lasting change of acceleration from the start of a rise down to this.
    if (riseMmS2 < sampleMmS >> 6) {
      this.risingUs = 0;
      const isBrief = <u32>(risingUs - SHORTEST_RECOVERY_US) <= <u32>(LONGEST_RECOVERY_US - SHORTEST_RECOVERY_US);
      // A recovery wins back what the slide took. A wheel that has just gained half its speed is starting.
      const isStart = isRolling && -2 * this.lostMmS > sampleMmS;
      return isBrief && !isStart && this.risenMmS * LEAST_RECOVERY_DIVISOR > sampleMmS;
    }
    if (risingUs == 0) {
      if (riseMmS2 <= (sampleMmS >> 4) + LEAST_RISE_MM_S2) return false;
      this.risenMmS = 0;
      // With no lag before it, this is the train gaining speed.
      if (isRolling && !this.isLagging) risingUs = LONGEST_RECOVERY_US;
    }
    this.risingUs = smaller(risingUs + this.spacingUs, LONGEST_RECOVERY_US + 1);
    this.risenMmS += over(riseMmS2, this.spacingUs);
    return false;
  }
}
