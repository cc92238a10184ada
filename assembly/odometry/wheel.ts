// Judges one wheel by its own history: a change of speed that no train can make is a slip, a slide or a dead sensor.
import { WheelReading } from '../generated/frames';
import { larger, later, over, size, smaller } from './compact';
import * as effort from './effort';
import * as envelope from './envelope';
import { DEEPEST_SLIDE, Grip, ROLLING } from './grip';
import * as hiddenSlip from './hidden-slip';
import * as limits from './limits';
import { Trend } from './trend';

/** Wheel-slide protection lets a wheel recover at least this often. */
const LONGEST_RAMP_US = 2_500_000;
/** How long to wait for the end of a slip that is sure to show. */
const PATIENCE_US = 30_000_000;
/** A jump is over after this many possible samples in a row. */
const SETTLING_SAMPLES = 2;
/** A step falls into two samples at most. A longer jump is a ramp. */
const STEP_SAMPLES = 2;
/** What the smoothed acceleration may be out by, besides 1/16 of the speed a second for uneven teeth. */
const NOISE_MM_S2 = 200;

@unmanaged
export class Wheel extends Trend {
  grip: Grip;
  /** Holds while it is `Stepped` or `Locked`. */
  ratio: i32;
  /** Since `become`. */
  private calmUs: i32;
  /** The samples of the present jump; negative for one downwards. */
  private jumpSamples: i32;
  private samplesToSettle: i32;
  /** The jump is too steep to be a ramp that only just shows. */
  private isSharp: bool;
  /** What the wheel would turn at by now without the present jump, and its acceleration before it. */
  private withoutJumpMmS: i32;
  private beforeJumpMmS2: i32;

  update(reading: WheelReading, elapsedUs: i32): void {
    const hasSample = this.read(reading, elapsedUs);
    if (!this.isTrusted) this.wait(elapsedUs);
    if (hasSample) this.judgeSample();
    if (this.isOverdue) this.grip = Grip.Silent;
  }

  /** For a grip that runs out with time. */
  become(grip: Grip): void {
    this.grip = grip;
    this.calmUs = 0;
  }

  @inline
  get isTrusted(): bool {
    return this.grip == Grip.Rolling;
  }

  /** `Recovered` or `Ramping`. */
  @inline
  get isCycling(): bool {
    return this.grip >> 1 == Grip.Recovered >> 1;
  }

  /** Its speed says nothing about the train's, not even within 30 %. */
  @inline
  get isWild(): bool {
    return this.grip >= Grip.Locked;
  }

  @inline
  get isSettled(): bool {
    return this.samplesToSettle == 0;
  }

  /** Calm for longer than a slip lasts. A deep slip whose beginning and end could not hide is given longer. */
  outlastsSlipWithin(furtherUs: i32): bool {
    const mustShowEnd = this.grip == Grip.Stepped && size(this.ratio - ROLLING) > ROLLING / 5 && this.hasLeftRolling;
    return this.calmUs > (mustShowEnd ? PATIENCE_US : limits.LONGEST_SLIP_US) - furtherUs;
  }

  /** Its last step came too long after a start to be the end of a slip that began unseen. */
  private get hasLeftRolling(): bool {
    return hiddenSlip.sinceSlowUs > this.calmUs + limits.LONGEST_SLIP_US;
  }

  private wait(elapsedUs: i32): void {
    this.calmUs = later(this.calmUs, elapsedUs);
    const grip = this.grip;
    const isOver = grip == Grip.Silent ? this.stepUm != 0 : grip <= Grip.Ramping && this.calmUs > LONGEST_RAMP_US;
    if (isOver) this.become(grip == Grip.Recovered ? Grip.Rolling : Grip.Suspect);
  }

  private judgeSample(): void {
    const spacingUs = this.spacingUs;
    const changeMmS = this.sampleMmS - this.previousMmS;
    // Up to 0.98 m/s² is within every limit. This spares the steady cycle the rest.
    const isQuiet = this.isTrusted && <u32>(changeMmS + (spacingUs >> 10)) <= <u32>(spacingUs >> 9);
    if (!isQuiet) this.watchJump(changeMmS, spacingUs);
    this.smooth(changeMmS, spacingUs);
    if (!isQuiet && !this.isSettled) {
      this.withoutJumpMmS += over(this.beforeJumpMmS2, spacingUs);
      if (--this.samplesToSettle == 0) this.measureJump();
    }
    if ((this.risingUs | this.grip) != 0 || this.mayRise) this.watchRecovery();
  }

  private watchJump(changeMmS: i32, spacingUs: i32): void {
    const sampleMmS = this.sampleMmS;
    const sign = changeMmS > 0 ? 1 : -1;
    // A wheel that goes into a slide does not gain speed: if it does, it recovers.
    let limitMmS2 = sign < 0 ? effort.lossMmS2 : this.grip == Grip.Ramping ? 0 : effort.gainMmS2;
    // A slipping wheel magnifies the train's acceleration. Near a crawl, a sample may span a reversal.
    if (this.grip >= Grip.Stepped || sampleMmS < 2 * limits.crawlMmS) limitMmS2 = (limits.lossMmS2 * 4) / 3;
    // The 4 mm/s are for the resolution of the edge times.
    const excessMmS = sign * changeMmS - over(limitMmS2, spacingUs) - 4;
    // Uneven teeth explain 1/256 in one sample, but not a ramp.
    const isRamp = sign * this.accelerationMmS2 > limitMmS2 + (sampleMmS >> 4) + NOISE_MM_S2;
    if (excessMmS > (isRamp ? 0 : sampleMmS >> 8) && larger(sampleMmS, this.previousMmS) > limits.crawlMmS) {
      this.jump(sign, sign * changeMmS);
    }
  }

  private watchRecovery(): void {
    const grip = this.grip;
    // Only a jump upwards can be the recovery of a wheel that has stepped or is suspect.
    if (grip > Grip.Ramping && this.risingUs == 0 && (this.jumpSamples <= 0 || !this.isLagging)) return;
    if (!this.hasPeaked(grip == Grip.Rolling) || this.isWild || (grip == Grip.Stepped && this.jumpSamples < 0)) return;
    envelope.noteRecovery(this);
    // That jump may be the start of a slip instead, and only the next recovery tells.
    this.become(grip <= Grip.Ramping ? Grip.Recovered : Grip.Ramping);
  }

  private jump(sign: i32, sizeMmS: i32): void {
    let grip = this.grip;
    const hasTurned = this.jumpSamples * sign < 0;
    if (hasTurned || this.jumpSamples == 0) {
      this.jumpSamples = 0;
      this.beforeJumpMmS2 = hasTurned || this.isCycling ? 0 : this.accelerationMmS2;
      // The previous sample may hold the start of the jump already.
      this.withoutJumpMmS = this.earlierMmS + over(this.beforeJumpMmS2, this.spacingUs);
    }
    this.jumpSamples += sign;
    if (sizeMmS > over(2 * limits.lossMmS2, this.spacingUs) + (this.sampleMmS >> 7)) this.isSharp = true;
    this.samplesToSettle = SETTLING_SAMPLES + 1;
    if (grip == Grip.Rolling) {
      this.ratio = ROLLING;
      grip = Grip.Stepped;
    } else if (grip <= Grip.Ramping) {
      grip = sign > 0 ? Grip.Recovered : Grip.Ramping;
    } else if (grip == Grip.Stepped && hasTurned) {
      grip = Grip.Suspect;
    } else if (grip == Grip.Stepped && this.jumpSamples < -STEP_SAMPLES && this.ratio <= ROLLING) {
      grip = Grip.Ramping;
    } else {
      return;
    }
    this.become(grip);
  }

  private measureJump(): void {
    const grip = this.grip;
    const isUp = this.jumpSamples > 0;
    const isStep = this.isSharp && size(this.jumpSamples) <= STEP_SAMPLES;
    this.isSharp = false;
    this.jumpSamples = 0;
    const before = grip == Grip.Stepped || grip == Grip.Locked ? this.ratio : ROLLING;
    const withoutMmS = larger(this.withoutJumpMmS, 1);
    const ratio = larger(smaller((before * this.sampleMmS) / withoutMmS, 8 * ROLLING), 1);
    const error = (2 * limits.hiddenStepMmS * ROLLING) / withoutMmS + 8;
    // At low speed the train's own change of speed swamps the jump.
    const isSlow = withoutMmS < 2 * limits.slowMmS;
    const isTooDeep = isSlow ? this.isWild && !isUp : ratio + 2 * error < DEEPEST_SLIDE;
    // No recovery takes a wheel this far above the envelope: it slips.
    const isEnveloped = grip <= Grip.Ramping && this.sampleMmS - (this.sampleMmS >> 3) < envelope.peakMmS;
    if (grip == Grip.Silent || (isEnveloped && !isTooDeep)) return;
    if (isStep) {
      this.risingUs = 0;
      this.accelerationMmS2 = this.beforeJumpMmS2;
    }
    this.ratio = ratio;
    let next = isTooDeep ? Grip.Locked : Grip.Suspect;
    if (grip == Grip.Stepped && !isTooDeep && !isSlow) {
      const away = size(ratio - ROLLING);
      if (away <= error && 2 * away < size(before - ROLLING) && this.hasLeftRolling) {
        this.ratio = ROLLING;
        next = Grip.Stepped;
      } else if (before == ROLLING && isUp == ratio > ROLLING) {
        next = isStep || isUp ? Grip.Stepped : Grip.Ramping;
      }
    }
    this.become(next);
  }
}
