// What the vehicle can physically do, worked out once from its configuration. The odometer judges the wheels by it.
import { Brake, BrakeModel } from '../generated/configuration';
import { longestCycleUs } from '../io/clock';
import { vehicle } from '../io/configuration';

/** 80 and 250 per mille. */
const ADHESION_GRAVITY_MM_S2 = 785;
const RACK_GRAVITY_MM_S2 = 2453;
/** Taken for a vehicle that is configured weaker, because another one may pull or brake it. */
const LEAST_EFFORT_MM_S2 = 1000;

/** Speeds saturate at 540 km/h, which keeps every product in range whatever the counters say. */
export const TOP_SPEED_MM_S = 150_000;
/** Timers saturate here. */
const LONG_AGO_US = 100_000_000;

/** What a rate per second amounts to in a time, without a 64-bit division. Rounds down, give or take 8 ppm. */
export function over(ratePerS: i32, timeUs: i32): i32 {
  return <i32>((<i64>ratePerS * timeUs * 4295) >> 32);
}

export function later(timerUs: i32, elapsedUs: i32): i32 {
  return min(timerUs + elapsedUs, LONG_AGO_US);
}

export function clamp(value: i32, low: i32, high: i32): i32 {
  return max(low, min(value, high));
}

function strongestStepUmS2(brake: Brake): i32 {
  let strongestUmS2 = 0;
  for (let step = 0; step < brake.stepCount; step++) {
    strongestUmS2 = max(strongestUmS2, brake.steps(step).decelerationUmS2);
  }
  return strongestUmS2;
}

function strongestBrakeUmS2(): i32 {
  let strongestUmS2 = 0;
  for (let index = 0; index < vehicle.brakeModelCount + vehicle.hasRack; index++) {
    const model: BrakeModel = index < vehicle.brakeModelCount ? vehicle.brakeModels(index) : vehicle.rackBrakes;
    strongestUmS2 = max(strongestUmS2, max(strongestStepUmS2(model.emergency), strongestStepUmS2(model.service)));
  }
  return strongestUmS2;
}

@unmanaged
class Limits {
  /** The fastest that the speed can rise. */
  gainMmS2: i32;
  /** The fastest that it can fall; at least `gainMmS2`, so it also holds across a reversal. */
  lossMmS2: i32;
  /** The longer of the two sensors' pulses. */
  pulseUm: i32;
  /** The speed that can be gained from rest within one pulse, and so unseen. */
  crawlMmS: i32;
  /** The largest sudden step in a wheel's speed that can pass for an acceleration. */
  hiddenStepMmS: i32;
  /** Below this speed even a deep slip may begin or end unseen. */
  slowMmS: i32;

  /** Rounding is far below the margins: an eighth on traction, and half on brakes, which beat their guarantee. */
  powerOn(): void {
    const gravityMmS2 = vehicle.hasRack != 0 ? RACK_GRAVITY_MM_S2 : ADHESION_GRAVITY_MM_S2;
    this.gainMmS2 = (max(vehicle.tractionUmS2 / 1000, LEAST_EFFORT_MM_S2) * 9) / 8 + gravityMmS2;
    const brakeMmS2 = (max(strongestBrakeUmS2() / 1000, LEAST_EFFORT_MM_S2) * 3) / 2;
    this.lossMmS2 = max(brakeMmS2 + gravityMmS2, this.gainMmS2);
    this.pulseUm = max(vehicle.wheels(0).pulseNm, vehicle.wheels(1).pulseNm) / 1000 + 1;
    // v² = 2 a s, rounded up.
    const squareMm2S2 = this.lossMmS2 * (this.pulseUm / 500 + 1);
    let crawlMmS = 100;
    while (crawlMmS * crawlMmS < squareMm2S2) crawlMmS += 10;
    this.crawlMmS = crawlMmS;
    this.hiddenStepMmS = over(2 * this.lossMmS2, longestCycleUs());
    this.slowMmS = 4 * this.hiddenStepMmS + 2 * crawlMmS;
  }
}

export const limits = changetype<Limits>(memory.data(offsetof<Limits>()));
