// The train's speed under wheel-slide protection. Each recovery brings a wheel within 5 % of it, so the peaks of the
// wheels' speeds trace it from below. Between two peaks it is forecast along their slope.
import { larger, later, over, smaller } from './compact';
import * as limits from './limits';
import { Trend } from './trend';

/** A train that gains speed although its wheels slide gains no faster than this. */
const STEEPEST_GAIN_MM_S2 = 500;
/** Two peaks that are closer than 0.5 s say little about the slope. This is that time squared, in s² / 1000. */
const SLOPE_DAMPING = 250;

export const NOT_YET = -1;

/** The most that the train ran at, at the last peak. Zero while there is no envelope. */
export let peakMmS = 0;
/** The same along the slope, for the present. */
export let forecastMmS = 0;
export let lossMmS2 = 0;
/** At a peak, how far the train may have run beyond the forecast since the last; otherwise `NOT_YET`. */
export let missedMm = 0;
let sincePeakUs = 0;
/** The most that the train can run at if a wheel has peaked in this cycle; otherwise zero. */
let recoveredMmS = 0;

/** The most that the train runs at while a wheel is back from its slide. Rounded down, by less than 1 mm/s. */
@inline
export function aboveWheelMmS(wheelMmS: i32): i32 {
  return wheelMmS + wheelMmS / 19;
}

export function noteRecovery(wheel: Trend): void {
  const topMmS = larger(wheel.previousMmS, wheel.earlierMmS);
  // A sample is a mean, so it cuts off the peak: by less than 1/4 of the speed a second, for as long as it lasts.
  recoveredMmS = aboveWheelMmS(topMmS) + over(topMmS >> 2, wheel.spacingUs);
}

@inline
export function end(): void {
  peakMmS = recoveredMmS = 0;
}

/** Call in each cycle in which a wheel is under protection. */
export function update(wheel: Trend, elapsedUs: i32): void {
  if (peakMmS == 0) {
    // Until a wheel has recovered, the speed from before the slide stands for a peak.
    peakMmS = larger(wheel.sampleMmS + wheel.lostMmS + smaller(wheel.lostMmS >> 1, 700), 1);
    lossMmS2 = 0;
    sincePeakUs = -elapsedUs;
  }
  const sinceUs = sincePeakUs = later(sincePeakUs, elapsedUs);
  forecastMmS = peakMmS - over(lossMmS2, sinceUs);
  missedMm = NOT_YET;
  if (recoveredMmS == 0) return;
  const missMm = over(recoveredMmS - forecastMmS, sinceUs);
  const slopeMmS2 = lossMmS2 - (missMm * 1000) / (over(sinceUs / 1000, sinceUs) + SLOPE_DAMPING);
  lossMmS2 = larger(smaller(slopeMmS2, limits.lossMmS2), -STEEPEST_GAIN_MM_S2);
  missedMm = larger(missMm >> 1, 0);
  peakMmS = forecastMmS = recoveredMmS;
  recoveredMmS = 0;
  sincePeakUs = 0;
}
