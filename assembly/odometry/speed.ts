// The train's speed and its bounds, from a trusted wheel or, without one, from what the train can have done since.
// All are magnitudes, without the error of the wheel's diameter.
import { TOP_SPEED_MM_S, clamp, over } from './arithmetic';
import * as limits from './limits';
import { DEEPEST_SLIDE, HIGHEST_SLIP, ROLLING, Wheel } from './wheel';

/** 0.09 km/h: the most that a ceiling allows for a rise in acceleration that no sample shows yet. */
const UNSEEN_GAIN_MM_S = 25;
/** A measured acceleration is not carried further than this beyond its sample. */
const LONGEST_FORECAST_US = 150_000;

export let estimateMmS = 0;
export let lowMmS = 0;
export let highMmS = 0;
/** `highMmS`, without the part that only a step in acceleration since the last sample could reach. */
export let likelyHighMmS = 0;
/** What the train can have reached since a wheel last bounded it, in µm/s so that short cycles lose nothing. */
let slowestUmS = 0;
let fastestUmS = 0;

/** The most that a wheel can turn at, some time after a sample. Rounded up; a microsecond is 1/4000 of a sample. */
function reachMmS(sampleMmS: i32, ageUs: i32): i32 {
  // A sample and the time since span two pulses at most, in which the gain is √2 times a crawl.
  const gainedMmS = min(over(limits.gainMmS2, ageUs), ((3 * limits.crawlMmS) >> 1) + limits.hiddenStepMmS);
  return sampleMmS + (sampleMmS >> 11) + gainedMmS + 2;
}

function holdBounds(): void {
  slowestUmS = lowMmS * 1000;
  fastestUmS = min(highMmS, TOP_SPEED_MM_S) * 1000;
}

/** Sets everything, so nothing is left from before a power-on, when both wheels are trusted. */
export function follow(wheel: Wheel): void {
  const ageUs = wheel.ageUs;
  const olderUs = ageUs + wheel.spacingUs;
  const sampleMmS = wheel.sampleMmS;
  const previousMmS = wheel.previousMmS;
  const turningMmS = wheel.turningMmS;
  const forecastMmS = over(wheel.accelerationMmS2, min(ageUs, LONGEST_FORECAST_US));
  estimateMmS = turningMmS + clamp(forecastMmS, -turningMmS, turningMmS);
  // A slip may have begun within the newest sample without showing yet, so the one before counts too.
  highMmS = max(inline.always(max(reachMmS(sampleMmS, ageUs), reachMmS(previousMmS, olderUs))), estimateMmS);
  lowMmS = max(min(sampleMmS, previousMmS) - over(limits.lossMmS2, olderUs), 0);
  likelyHighMmS = min(highMmS, estimateMmS + UNSEEN_GAIN_MM_S);
  holdBounds();
}

/** Takes in a second trusted wheel, which may be the one that rolls true. */
export function span(other: Wheel): void {
  highMmS = max(highMmS, reachMmS(other.sampleMmS, other.ageUs));
  holdBounds();
}

/** The bounds came from wheels that have turned out to disagree. Even the faster may be sliding, by up to 30 %. */
export function dropBounds(): void {
  slowestUmS = 0;
  fastestUmS += fastestUmS >> 1;
}

/** The wheel's own speed always stays within the bounds: what looked like the start of a slip may be the end of one. */
export function reckon(wheel: Wheel, elapsedUs: i32): void {
  slowestUmS = max(slowestUmS - over(limits.lossMmS2 * 1000, elapsedUs), 0);
  fastestUmS = min(fastestUmS + over(limits.gainMmS2 * 1000, elapsedUs), TOP_SPEED_MM_S * 1000);
  const wheelMmS = wheel.turningMmS;
  const ageUs = wheel.ageUs;
  const wheelLowMmS = max(wheelMmS - over(limits.lossMmS2, ageUs), 0);
  const wheelHighMmS = reachMmS(wheel.sampleMmS, ageUs);
  // Rounded outwards, here and below.
  lowMmS = slowestUmS / 1000;
  highMmS = fastestUmS / 1000 + 1;
  // Below 2/3 of the slowest possible speed or above 7/5 of the fastest, it is over 30 % out whatever the diameters.
  const isWithin30Percent = wheel.isSettled && !wheel.isWild &&
    wheelHighMmS * 3 >= lowMmS * 2 && wheelLowMmS * 5 <= highMmS * 7;
  if (isWithin30Percent) {
    const ratio = wheel.hasSteadySlip ? wheel.ratio : ROLLING;
    lowMmS = max(lowMmS, ratio < ROLLING ? wheelLowMmS : (wheelLowMmS * ROLLING) / max(wheel.ratio, HIGHEST_SLIP));
    highMmS = min(highMmS, ratio > ROLLING ? wheelHighMmS : (wheelHighMmS * ROLLING) / min(ratio, DEEPEST_SLIDE) + 1);
    estimateMmS = (wheelMmS * ROLLING) / ratio;
  }
  lowMmS = min(lowMmS, wheelMmS);
  highMmS = max(highMmS, wheelHighMmS);
  likelyHighMmS = highMmS;
  estimateMmS = clamp(estimateMmS, lowMmS, highMmS);
  // Going on from here, the bounds do not leap when the wheel jumps again.
  if (isWithin30Percent) holdBounds();
}
