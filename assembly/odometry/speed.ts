// The train's speed and its bounds, from a trusted wheel or, without one, from what the train can have done since.
// All are magnitudes, without the error of the wheel's diameter.
import * as inPlace from './arithmetic';
import { larger, over, runUm, smaller } from './compact';
import * as effort from './effort';
import * as envelope from './envelope';
import { DEEPEST_SLIDE, Grip, HIGHEST_SLIP, ROLLING } from './grip';
import * as limits from './limits';
import { Wheel } from './wheel';

/** 0.09 km/h: the most that a ceiling allows for a rise in acceleration that no sample shows yet. */
const UNSEEN_GAIN_MM_S = 25;
/** A measured acceleration is not carried further than this beyond its sample. */
const LONGEST_FORECAST_US = 150_000;

export let estimateMmS = 0;
export let accelerationMmS2 = 0;
export let lowMmS = 0;
export let highMmS = 0;
/** `highMmS`, without the part that only a change in acceleration since the last sample or recovery could reach. */
export let likelyHighMmS = 0;
/** What the train can have reached since a wheel last bounded it, in µm/s so that short cycles lose nothing. */
let slowestUmS = 0;
let fastestUmS = 0;

/** The most that a wheel can turn at, some time after a sample. Rounded up; a microsecond is 1/4000 of a sample. */
function reachMmS(sampleMmS: i32, ageUs: i32): i32 {
  return sampleMmS + (sampleMmS >> 11) + min(inPlace.over(limits.gainMmS2, ageUs), limits.unsampledGainMmS) + 2;
}

/** Sets all that is exported, so nothing is left from before a power-on, when both wheels are trusted. */
export function follow(wheel: Wheel): void {
  const ageUs = wheel.ageUs;
  const olderUs = ageUs + wheel.spacingUs;
  const sampleMmS = wheel.sampleMmS;
  const previousMmS = wheel.previousMmS;
  const turningMmS = wheel.turningMmS;
  accelerationMmS2 = wheel.accelerationMmS2;
  const forecastMmS = inPlace.over(accelerationMmS2, min(ageUs, LONGEST_FORECAST_US));
  estimateMmS = turningMmS + inPlace.clamp(forecastMmS, -turningMmS, turningMmS);
  // A slip may have begun within the newest sample without showing yet, so the one before counts too.
  highMmS = max(max(reachMmS(sampleMmS, ageUs), reachMmS(previousMmS, olderUs)), estimateMmS);
  lowMmS = max(min(sampleMmS, previousMmS) - inPlace.over(limits.lossMmS2, olderUs), 0);
  likelyHighMmS = min(highMmS, estimateMmS + UNSEEN_GAIN_MM_S);
}

/** Takes in a second trusted wheel, which may be the one that rolls true. */
export function span(other: Wheel): void {
  highMmS = max(highMmS, reachMmS(other.sampleMmS, other.ageUs));
}

/** The bounds came from wheels that have turned out to disagree. Even the faster may be sliding, by up to 30 %. */
export function dropBounds(): void {
  lowMmS = 0;
  highMmS += highMmS >> 1;
}

/** `reckon` goes on from the present bounds. */
export function holdBounds(): void {
  slowestUmS = lowMmS * 1000;
  fastestUmS = highMmS * 1000;
}

/** The wheel's own speed always stays within the bounds: what looked like the start of a slip may be the end of one. */
export function reckon(wheel: Wheel, wheelMmS: i32, elapsedUs: i32): void {
  slowestUmS = larger(slowestUmS - runUm(effort.lossMmS2, elapsedUs), 0);
  fastestUmS = smaller(fastestUmS + runUm(effort.gainMmS2, elapsedUs), inPlace.TOP_SPEED_MM_S * 1000);
  const ageUs = wheel.ageUs;
  const wheelLowMmS = larger(wheelMmS - over(limits.lossMmS2, ageUs), 0);
  const wheelHighMmS = reachMmS(wheel.sampleMmS, ageUs);
  // Rounded outwards, here and below.
  let low = slowestUmS / 1000;
  let high = fastestUmS / 1000 + 1;
  const isCycling = wheel.isCycling;
  const ratio = wheel.grip == Grip.Stepped ? wheel.ratio : ROLLING;
  // Below 2/3 of the slowest possible speed or above 7/5 of the fastest, it is over 30 % out whatever the diameters.
  const isTelling = isCycling ||
    (wheel.isSettled && !wheel.isWild && wheelHighMmS * 3 >= low * 2 && wheelLowMmS * 5 <= high * 7);
  if (isTelling) {
    const slides = ratio == ROLLING ? !effort.mayPull() || (isCycling && envelope.lossMmS2 > 0) : ratio < ROLLING;
    const slips = ratio == ROLLING ? !effort.mayBrake() : ratio > ROLLING;
    low = larger(low, (wheelLowMmS * ROLLING) / (slides ? ROLLING : larger(ratio, HIGHEST_SLIP)));
    high = smaller(high, (wheelHighMmS * ROLLING) / (slips ? ROLLING : smaller(ratio, DEEPEST_SLIDE)) + 1);
    estimateMmS = (wheelMmS * ROLLING) / ratio;
    accelerationMmS2 = wheel.accelerationMmS2;
  }
  if (isCycling) {
    high = envelope.forecastMmS;
    estimateMmS = larger(high - (high >> 5), wheelMmS);
    accelerationMmS2 = -envelope.lossMmS2;
  }
  // What a wheel has reached since the last peak holds until the next, though it slides again.
  const reachedMmS = envelope.missedMm == envelope.NOT_YET ? larger(highMmS, envelope.peakMmS) : 0;
  lowMmS = smaller(low, wheelMmS);
  likelyHighMmS = highMmS = larger(high, wheelHighMmS);
  estimateMmS = larger(smaller(estimateMmS, highMmS), lowMmS);
  // The train may have stopped slowing since the last recovery, or the wheel may be in the next.
  if (isCycling) highMmS = larger(larger(highMmS, reachedMmS), envelope.aboveWheelMmS(wheelHighMmS));
  // A step keeps its measured ratio until another shows.
  if (ratio < ROLLING) likelyHighMmS = smaller(highMmS, estimateMmS + limits.hiddenStepMmS);
  // Going on from here, the bounds do not leap when the wheel jumps again.
  if (isTelling) holdBounds();
}
