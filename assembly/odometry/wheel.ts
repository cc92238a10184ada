// Judges one wheel by its own history: a change of speed that no train can make is a slip, a slide or a dead sensor.
import { WheelReading } from '../generated/frames';
import { clock } from '../io/clock';
import { clamp, later, limits, over } from './limits';
import { Sensor } from './sensor';

/** Slip and slide last at most 10 s. */
export const LONGEST_SLIP_US = 10_500_000;
/** How long to wait for the end of a slip that is sure to show. */
const PATIENCE_US = 30_000_000;

/** The ratio of the wheel's speed to the train's, in 1/1024. */
export const ROLLING = 1024;
/** 30 % either way, with room for the error of measuring it. */
const LEAST_RATIO = 640;
const MOST_RATIO = 1460;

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
  /** Since it was so slow that a deep slip could begin or end unseen. */
  sinceSlowUs: i32;
  /** Since the last jump, or since it was suspected. */
  private calmUs: i32;
  private beforeJumpMmS: i32;
  private jumpSamples: i32;
  private samplesToSettle: i32;

  update(reading: WheelReading): void {
    this.calmUs = later(this.calmUs, clock.elapsedUs);
    this.sinceSlowUs = this.sampleMmS < limits.slowMmS ? 0 : later(this.sinceSlowUs, clock.elapsedUs);
    const hasSample = this.read(reading);
    if (this.stepUm != 0) this.isSilent = false;
    if (hasSample) this.judgeSample();
    if (this.isOverdue) this.fallSilent();
  }

  trust(): void {
    this.isTrusted = true;
    this.isRatioUnknown = false;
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

  /** The train stands. A slip may end unseen now, or go on when it starts again. */
  rest(): void {
    if (this.isTrusted || this.isSilent) return;
    this.isRatioUnknown = true;
    if (this.calmUs > LONGEST_SLIP_US) this.trust();
  }

  fallSilent(): void {
    this.isSilent = true;
    this.jump(this.sampleMmS);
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
    return this.isSilent || this.jumpSamples >= RUNAWAY_SAMPLES || this.ratio < LEAST_RATIO || this.ratio > MOST_RATIO;
  }

  /** Calm for longer than a slip lasts. A deep slip whose beginning and end could not hide is given longer. */
  get hasOutlastedSlip(): bool {
    const mustShowEnd = this.hasSteadySlip && abs(this.ratio - ROLLING) > ROLLING / 5 &&
      this.sinceSlowUs > this.calmUs + LONGEST_SLIP_US;
    return this.calmUs > (mustShowEnd ? PATIENCE_US : LONGEST_SLIP_US);
  }

  private judgeSample(): void {
    const changeMmS = this.sampleMmS - this.previousMmS;
    let limitMmS2 = changeMmS > 0 ? limits.gainMmS2 : limits.lossMmS2;
    // A slipping wheel magnifies the train's acceleration. So may one that slipped unseen from a crawl.
    if (!this.isTrusted || this.sampleMmS < 2 * limits.crawlMmS) limitMmS2 = (limits.lossMmS2 * 4) / 3;
    // The allowance is for the resolution of the edge times and for uneven teeth.
    const possibleMmS = over(limitMmS2, this.spacingUs) + (this.sampleMmS >> 8) + 4;
    if (abs(changeMmS) > possibleMmS && max(this.sampleMmS, this.previousMmS) > limits.crawlMmS) {
      // The previous sample may hold the start of the jump already.
      this.jump(this.earlierMmS);
      this.jumpSamples++;
    } else if (this.isSettled) {
      // A first-order filter, in steps of 0.1 ms. Rounds towards zero, so it comes to rest.
      const weighted = this.accelerationMmS2 * SMOOTHING_TICKS + changeMmS * 10_000;
      this.accelerationMmS2 = weighted / (SMOOTHING_TICKS + this.spacingUs / 100);
    } else if (--this.samplesToSettle == 0) {
      this.measureJump();
    }
  }

  private jump(fromMmS: i32): void {
    if (this.isSettled) this.beforeJumpMmS = fromMmS;
    this.samplesToSettle = SETTLING_SAMPLES;
    this.isTrusted = false;
    this.calmUs = 0;
  }

  private measureJump(): void {
    const awayBefore = abs(this.ratio - ROLLING);
    // At low speed the train's own change of speed swamps the jump.
    if (this.beforeJumpMmS < 2 * limits.slowMmS) this.isRatioUnknown = true;
    else this.ratio = clamp((this.ratio * this.sampleMmS) / this.beforeJumpMmS, 1, 8 * ROLLING);
    this.jumpCount++;
    this.jumpSamples = 0;
    const away = abs(this.ratio - ROLLING);
    const offMmS = (away * this.sampleMmS) / ROLLING;
    if (2 * away < awayBefore && offMmS <= 2 * limits.hiddenStepMmS + (this.sampleMmS >> 7)) {
      this.ratio = ROLLING;
      this.jumpCount = 0;
    }
  }
}
