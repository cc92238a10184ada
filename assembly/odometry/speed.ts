// The train's speed and its bounds, from a trusted wheel or, without one, from what the train can have done since.
import { clock } from '../io/clock';
import { TOP_SPEED_MM_S, clamp, limits, over } from './limits';
import { ROLLING, Wheel } from './wheel';

/** 0.09 km/h: the most that a ceiling allows for a rise in acceleration that no sample shows yet. */
const UNSEEN_GAIN_MM_S = 25;
/** A measured acceleration is not carried further than this beyond its sample. */
const LONGEST_FORECAST_US = 150_000;

/** Magnitudes, all without the error of the wheel's diameter. */
@unmanaged
class Speed {
  estimateMmS: i32;
  lowMmS: i32;
  highMmS: i32;
  /** `highMmS`, without the part that only a step in acceleration since the last sample could reach. */
  likelyHighMmS: i32;
  /** What the train can have reached since a wheel was last trusted, in µm/s so that short cycles lose nothing. */
  private slowestUmS: i32;
  private fastestUmS: i32;

  follow(wheel: Wheel): void {
    const ageUs = wheel.ageUs;
    const forecastMmS = over(wheel.accelerationMmS2, min(ageUs, LONGEST_FORECAST_US));
    this.estimateMmS = max(wheel.turningMmS + min(forecastMmS, wheel.turningMmS), 0);
    // A slip may have begun within the newest sample without showing yet, so the one before counts too.
    const slowerMmS = min(wheel.sampleMmS, wheel.previousMmS);
    const olderUs = ageUs + wheel.spacingUs;
    const sampledMmS = max(wheel.sampleMmS + gainedMmS(ageUs), wheel.previousMmS + gainedMmS(olderUs));
    // A microsecond is at most 1/4000 of a sample.
    this.highMmS = max(sampledMmS + (sampledMmS >> 11), this.estimateMmS);
    this.likelyHighMmS = min(this.highMmS, this.estimateMmS + UNSEEN_GAIN_MM_S);
    this.lowMmS = max(slowerMmS - over(limits.lossMmS2, olderUs), 0);
    this.slowestUmS = this.lowMmS * 1000;
    this.fastestUmS = this.highMmS * 1000;
  }

  /** The wheel's own speed always stays within the bounds: what looked like the start of a slip may be the end of one. */
  reckon(wheel: Wheel): void {
    this.slowestUmS = max(this.slowestUmS - over(limits.lossMmS2 * 1000, clock.elapsedUs), 0);
    this.fastestUmS = min(this.fastestUmS + over(limits.gainMmS2 * 1000, clock.elapsedUs), TOP_SPEED_MM_S * 1000);
    const wheelMmS = wheel.turningMmS;
    const wheelLowMmS = max(wheelMmS - over(limits.lossMmS2, wheel.ageUs), 0);
    const wheelHighMmS = wheel.sampleMmS + (wheel.sampleMmS >> 11) + gainedMmS(wheel.ageUs);
    // Rounded outwards, here and below.
    let lowMmS = this.slowestUmS / 1000;
    let highMmS = this.fastestUmS / 1000 + 1;
    // A wheel below 5/8 of the slowest possible speed slides by more than 30 %, whatever the diameters.
    if (!wheel.isWild && wheelHighMmS * 8 >= lowMmS * 5) {
      const slips = wheel.hasSteadySlip && wheel.ratio > ROLLING;
      const slides = wheel.hasSteadySlip && wheel.ratio < ROLLING;
      lowMmS = max(lowMmS, slides ? wheelLowMmS : (wheelLowMmS * 10) / 13);
      highMmS = min(highMmS, slips ? wheelHighMmS : (wheelHighMmS * 10) / 7 + 1);
      if (wheel.isSettled) this.estimateMmS = wheel.hasSteadySlip ? (wheelMmS * ROLLING) / wheel.ratio : wheelMmS;
    }
    this.lowMmS = min(lowMmS, wheelMmS);
    this.highMmS = max(highMmS, wheelHighMmS);
    this.likelyHighMmS = this.highMmS;
    this.estimateMmS = clamp(this.estimateMmS, this.lowMmS, this.highMmS);
  }
}

/** The most that a wheel can gain in a time without an edge to show it. Rounded up. */
function gainedMmS(timeUs: i32): i32 {
  return min(over(limits.gainMmS2, timeUs), limits.crawlMmS + limits.hiddenStepMmS) + 2;
}

export const speed = changetype<Speed>(memory.data(offsetof<Speed>()));
