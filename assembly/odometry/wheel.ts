// Judges one wheel by its own history: a change of speed that no train can make is a slip, a slide or a dead sensor.
import { WheelReading } from '../generated/frames';
import { clamp, later, over } from './arithmetic';
import * as hiddenSlip from './hidden-slip';
import * as limits from './limits';
import { Sensor } from './sensor';

/** How long to wait for the end of a slip that is sure to show. */
const PATIENCE_US = 30_000_000;

/** The ratio of the wheel's speed to the train's, in 1/1024. */
export const ROLLING = 1024;
/** 30 % slide and slip, rounded outwards. */
export const DEEPEST_SLIDE = 716;
export const HIGHEST_SLIP = 1332;

/** The acceleration is smoothed over 50 ms. */
const SMOOTHING_TICKS = 500;

/** A jump is over after this many possible samples in a row. */
const SETTLING_SAMPLES = 2;
/** A step falls into two samples at most. Twice that is a wheel that locks or spins. */
const RUNAWAY_SAMPLES = 4;

@unmanaged
export class Wheel extends Sensor {
  /** The wheel is believed to roll true. */
  isTrusted: bool;
  /** Pulses are missing that should have come. Ends with the next pulse. */
  isSilent: bool;
  accelerationMmS2: i32;
  /** The product of the jumps since the wheel last rolled true. */
  ratio: i32;
  /** The number of those jumps. */
  jumpCount: i32;
  /** The wheel was suspected for a reason other than its own jump, so `ratio` says nothing. */
  isRatioUnknown: bool;
  /** Since the last jump, or since it was suspected. */
  private calmUs: i32;
  /** The jumps add up to a slide of more than 30 %. */
  private isTooDeep: bool;
  private isJumpUp: bool;
  /** The first jump may have been the end of a slip that began unseen. A jump back would then begin the next. */
  private mayHaveEndedSlip: bool;
  /** What the wheel would turn at by now without the present jump. */
  private withoutJumpMmS: i32;
  private jumpSamples: i32;
  private samplesToSettle: i32;

  update(reading: WheelReading, elapsedUs: i32): void {
    const hasSample = this.read(reading, elapsedUs);
    if (!this.isTrusted) {
      this.calmUs = later(this.calmUs, elapsedUs);
      if (this.stepUm != 0) this.isSilent = false;
    }
    if (hasSample) this.judgeSample();
    if (this.isOverdue) this.fallSilent();
  }

  trust(): void {
    this.isTrusted = true;
    this.isRatioUnknown = false;
    this.isTooDeep = false;
    this.ratio = ROLLING;
    this.jumpCount = 0;
    this.jumpSamples = 0;
    this.samplesToSettle = 0;
  }

  suspect(): void {
    this.isTrusted = false;
    this.isRatioUnknown = true;
    this.calmUs = 0;
  }

  fallSilent(): void {
    this.isSilent = true;
    this.jump(this.sampleMmS, false);
  }

  get isSettled(): bool {
    return this.samplesToSettle == 0;
  }

  /** The wheel has jumped back by as much as it jumped away. */
  get hasReturned(): bool {
    return this.jumpCount == 0 && !this.isRatioUnknown;
  }

  /** One jump from true rolling: `ratio` tells slip from slide. */
  get hasSteadySlip(): bool {
    return this.jumpCount == 1 && !this.isRatioUnknown && this.isSettled;
  }

  /** Its speed says nothing about the train's, not even within 30 %. */
  get isWild(): bool {
    return this.isSilent || this.jumpSamples >= RUNAWAY_SAMPLES || this.isTooDeep;
  }

  /** Calm for longer than a slip lasts. A deep slip whose beginning and end could not hide is given longer. */
  get hasOutlastedSlip(): bool {
    return this.outlastsSlipWithin(0);
  }

  outlastsSlipWithin(furtherUs: i32): bool {
    const mustShowEnd = this.hasSteadySlip && abs(this.ratio - ROLLING) > ROLLING / 5 &&
      hiddenSlip.sinceSlowUs > this.calmUs + limits.LONGEST_SLIP_US;
    return this.calmUs > (mustShowEnd ? PATIENCE_US : limits.LONGEST_SLIP_US) - furtherUs;
  }

  private judgeSample(): void {
    const sampleMmS = this.sampleMmS;
    const spacingUs = this.spacingUs;
    const changeMmS = sampleMmS - this.previousMmS;
    let limitMmS2 = changeMmS > 0 ? limits.gainMmS2 : limits.lossMmS2;
    // A slipping wheel magnifies the train's acceleration. Near a crawl, a sample may span a reversal.
    if (!this.isTrusted || sampleMmS < 2 * limits.crawlMmS) limitMmS2 = (limits.lossMmS2 * 4) / 3;
    // The allowance is for the resolution of the edge times and for uneven teeth.
    const possibleMmS = over(limitMmS2, spacingUs) + (sampleMmS >> 8) + 4;
    const hasJumped = abs(changeMmS) > possibleMmS && max(sampleMmS, this.previousMmS) > limits.crawlMmS;
    if (!hasJumped && this.isSettled) {
      // A first-order filter, in steps of 0.1 ms. Rounds towards zero, so it comes to rest.
      const weighted = this.accelerationMmS2 * SMOOTHING_TICKS + changeMmS * 10_000;
      this.accelerationMmS2 = weighted / (SMOOTHING_TICKS + spacingUs / 100);
      return;
    }
    const expectedMmS = over(this.accelerationMmS2, spacingUs);
    if (hasJumped) {
      // The previous sample may hold the start of the jump already.
      this.jump(this.earlierMmS + expectedMmS, changeMmS > 0);
      this.jumpSamples++;
    }
    this.withoutJumpMmS += expectedMmS;
    if (!hasJumped && --this.samplesToSettle == 0) this.measureJump();
  }

  private jump(fromMmS: i32, isUp: bool): void {
    if (this.isSettled) {
      this.withoutJumpMmS = fromMmS;
      this.isJumpUp = isUp;
    }
    this.samplesToSettle = SETTLING_SAMPLES;
    this.isTrusted = false;
    this.calmUs = 0;
  }

  private measureJump(): void {
    const sampleMmS = this.sampleMmS;
    const withoutMmS = this.withoutJumpMmS;
    if (this.jumpCount++ == 0) this.mayHaveEndedSlip = hiddenSlip.sinceSlowUs <= limits.LONGEST_SLIP_US;
    this.jumpSamples = 0;
    // At low speed, or against its first sign, the train's own change of speed swamps the jump.
    const isSlow = withoutMmS < 2 * limits.slowMmS;
    if (isSlow || this.isJumpUp != sampleMmS > withoutMmS) this.isRatioUnknown = true;
    if (isSlow) {
      if (this.isJumpUp) this.isTooDeep = false;
      return;
    }
    const ratio = clamp((this.ratio * sampleMmS) / withoutMmS, 1, 8 * ROLLING);
    const error = (2 * limits.hiddenStepMmS * ROLLING) / withoutMmS + 8;
    const away = abs(ratio - ROLLING);
    const isBack = away <= error && 2 * away < abs(this.ratio - ROLLING);
    this.ratio = isBack ? ROLLING : ratio;
    if (isBack && !this.mayHaveEndedSlip) this.jumpCount = 0;
    this.isTooDeep = ratio + 2 * error < DEEPEST_SLIDE;
  }
}
