// What the vehicle can physically do, worked out once from its configuration. The odometer judges the wheels by it.
import { Brake, BrakeModel } from '../generated/configuration';
import { longestCycleUs } from '../io/clock';
import { vehicle } from '../io/configuration';
import { larger, over } from './compact';

/** Slip and slide last at most 10 s. */
export const LONGEST_SLIP_US = 10_500_000;

/** 80 and 250 per mille. */
const ADHESION_GRAVITY_MM_S2 = 785;
const RACK_GRAVITY_MM_S2 = 2453;
/** Allows for running resistance. */
const DRAG_MM_S2 = 200;
/** Taken for a vehicle that is configured weaker, because another one may pull or brake it. */
const LEAST_EFFORT_MM_S2 = 1000;

/** More than any train runs between two frames. */
const LONGEST_STEP_UM = 25_000_000;

function strongestStepUmS2(brake: Brake): i32 {
  let strongestUmS2 = 0;
  for (let step = 0; step < brake.stepCount; step++) {
    strongestUmS2 = larger(strongestUmS2, brake.steps(step).decelerationUmS2);
  }
  return strongestUmS2;
}

function strongestBrakeUmS2(): i32 {
  let strongestUmS2 = 0;
  for (let index = 0; index < vehicle.brakeModelCount + vehicle.hasRack; index++) {
    const model: BrakeModel = index < vehicle.brakeModelCount ? vehicle.brakeModels(index) : vehicle.rackBrakes;
    strongestUmS2 = larger(strongestUmS2, larger(strongestStepUmS2(model.emergency), strongestStepUmS2(model.service)));
  }
  return strongestUmS2;
}

/** The fastest that the speed can rise. */
export let gainMmS2 = 0;
/** The fastest that it can fall; at least `gainMmS2`, so it also holds across a reversal. */
export let lossMmS2 = 0;
/** The fastest that it can change with neither brakes nor traction. */
export let coastingMmS2 = 0;
/** The longer of the two sensors' pulses. */
export let pulseUm = 0;
/** Counts beyond this in one cycle are cut off. */
export let mostPulses = 0;
/** The speed that can be gained from rest within one pulse, and so unseen. */
export let crawlMmS = 0;
/** The largest sudden step in a wheel's speed that can pass for an acceleration. */
export let hiddenStepMmS = 0;
/** The most that the speed can rise by within a sample and the time since. */
export let unsampledGainMmS = 0;
/** Below this speed even a deep slip may begin or end unseen. */
export let slowMmS = 0;

/** Rounding is far below the margins: an eighth on traction, and half on brakes, which beat their guarantee. */
export function powerOn(): void {
  const gravityMmS2 = vehicle.hasRack != 0 ? RACK_GRAVITY_MM_S2 : ADHESION_GRAVITY_MM_S2;
  coastingMmS2 = gravityMmS2 + DRAG_MM_S2;
  gainMmS2 = (larger(vehicle.tractionUmS2 / 1000, LEAST_EFFORT_MM_S2) * 9) / 8 + gravityMmS2;
  const brakeMmS2 = (larger(strongestBrakeUmS2() / 1000, LEAST_EFFORT_MM_S2) * 3) / 2;
  lossMmS2 = larger(brakeMmS2 + gravityMmS2, gainMmS2);
  pulseUm = larger(vehicle.wheels(0).pulseNm, vehicle.wheels(1).pulseNm) / 1000 + 1;
  mostPulses = LONGEST_STEP_UM / pulseUm;
  // v² = 2 a s, rounded up.
  const squareMm2S2 = lossMmS2 * (pulseUm / 500 + 1);
  crawlMmS = 100;
  while (crawlMmS * crawlMmS < squareMm2S2) crawlMmS += 10;
  hiddenStepMmS = over(2 * lossMmS2, longestCycleUs());
  // They span two pulses at most, in which the gain is √2 times a crawl.
  unsampledGainMmS = ((3 * crawlMmS) >> 1) + hiddenStepMmS;
  slowMmS = 4 * hiddenStepMmS + 2 * crawlMmS;
}
