// The brakes of a lambda train, from its brake percentage, position and length (SUBSET-026 A.3.7 to A.3.9).
import { Brake } from '../../../generated/configuration';
import { BrakePosition, EtcsTrainData } from '../../../generated/etcs';

const LEAST_PERCENT = 30;
export const HIGHEST_SERVICE_PERCENT = 135;
const LONGEST_PASSENGER_M = 900;
const LONGEST_FREIGHT_M = 1500;
const HIGHEST_LAMBDA_KMH = 200;

/** 16.85 × λ^0.428 km/h in mm/s for λ = 30, 35 and so on. A chord lies below the curve, which is the safe side. */
const FIRST_STEP_ENDS = memory.data<u16>([
  20068, 21436, 22697, 23871, 24972, 26011, 26998, 27939, 28840, 29704, 30536, 31339, 32115, 32867, 33596, 34305,
  34995, 35667, 36323, 36963, 37589, 38201, 38800, 39387, 39963, 40528, 41082, 41627, 42162, 42689, 43206, 43716,
  44218, 44712, 45199, 45680, 46153, 46620, 47081, 47536, 47986, 48429, 48868, 49301, 49729, 50152,
]);
/** Where each polynomial begins: 0, 100, 120, 150 and 180 km/h. */
const STEP_STARTS = memory.data<i32>([0, 27_777, 33_333, 41_666, 50_000, i32.MAX_VALUE]);
/** Their coefficients from the third power down, in 10^-11 m/s². */
const POLYNOMIALS = memory.data<i64>([
  -63_000, 6_100_000, 472_000_000, 6_630_000_000,
  27_300, -454_000, 514_000_000, 13_000_000_000,
  5580, -676_000, 581_000_000, 4_790_000_000,
  3000, -385_000, 552_000_000, 4_800_000_000,
  323, 166_000, 506_000_000, 5_590_000_000,
]);
const POLYNOMIAL_COUNT = 5;

/** The range in which the conversion model holds (SUBSET-026 3.13.3.2). */
export function isConvertible(data: EtcsTrainData): bool {
  const longestM = data.brakePosition == BrakePosition.Passenger ? LONGEST_PASSENGER_M : LONGEST_FREIGHT_M;
  return data.brakePercent >= LEAST_PERCENT && data.lengthM <= longestM && data.maxSpeedKmh <= HIGHEST_LAMBDA_KMH;
}

function firstStepEndMmS(percent: i32): i32 {
  const entry = FIRST_STEP_ENDS + <usize>((percent - LEAST_PERCENT) / 5) * 2;
  const lowMmS = <i32>load<u16>(entry);
  return lowMmS + ((<i32>load<u16>(entry, 2) - lowMmS) * (percent % 5)) / 5;
}

/** Rounded down. */
function polynomialUmS2(index: i32, percent: i32): i32 {
  let sum: i64 = 0;
  for (let power = 0; power < 4; power++) sum = sum * percent + load<i64>(POLYNOMIALS + <usize>(index * 4 + power) * 8);
  return <i32>(sum / 100_000);
}

function addStep(brake: Brake, fromMmS: i32, decelerationUmS2: i32): void {
  const step = brake.steps(brake.stepCount);
  step.fromMmS = fromMmS;
  step.decelerationUmS2 = decelerationUmS2;
  brake.stepCount += 1;
}

/** A_basic */
export function convertDeceleration(brake: Brake, percent: i32): void {
  const endMmS = firstStepEndMmS(percent);
  brake.stepCount = 0;
  addStep(brake, 0, 7500 * percent + 76_000);
  for (let index = 0; index < POLYNOMIAL_COUNT; index++) {
    const start = STEP_STARTS + <usize>index * 4;
    if (load<i32>(start, 4) > endMmS) addStep(brake, max(load<i32>(start), endMmS), polynomialUmS2(index, percent));
  }
}

/** a + b h + c h² for a length of h hundred metres, with the coefficients in ms. Rounded up. */
function quadraticMs(a: i32, b: i32, c: i32, lengthM: i32): i32 {
  return a + (b * lengthM * 100 + c * lengthM * lengthM + 9999) / 10_000;
}

export function emergencyBuildUpMs(position: BrakePosition, lengthM: i32): i32 {
  const shortMs = position == BrakePosition.FreightG
    ? quadraticMs(12_000, 0, 50, min(lengthM, LONGEST_PASSENGER_M))
    : quadraticMs(2300, 0, 170, min(max(lengthM, 400), LONGEST_PASSENGER_M));
  return lengthM <= LONGEST_PASSENGER_M ? shortMs : max(shortMs, quadraticMs(-400, 1600, 30, lengthM));
}

export function serviceBuildUpMs(position: BrakePosition, lengthM: i32): i32 {
  if (position == BrakePosition.Passenger) return quadraticMs(3000, 1500, 100, lengthM);
  if (lengthM > LONGEST_PASSENGER_M) return quadraticMs(10_500, 320, 180, lengthM);
  return quadraticMs(3000, 2770, 0, position == BrakePosition.FreightG ? max(lengthM, 400) : lengthM);
}

/** kto: how much longer the brakes take when the target speed is not zero. */
export function slowingPercent(position: BrakePosition): i32 {
  return position == BrakePosition.FreightG ? 116 : 120;
}
