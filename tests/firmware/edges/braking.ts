// Braking curves and steep slopes, on tracks whose distances come out in whole millimetres.
import { Brake } from '../../../assembly/generated/configuration';
import { vehicle } from '../../../assembly/io/configuration';
import {
  BRAKING_CURVE_BYTES, BrakingCurve, UNREACHABLE_MM, brakingStartMm,
} from '../../../assembly/supervision/braking-curve';
import { gradients } from '../../../assembly/supervision/gradients';
import { FAR_MM, brakingMm, gainMmS, travelMm } from '../../../assembly/supervision/kinematics';
import { profile } from '../../../assembly/supervision/profile';
import { restrictionRows } from '../../../assembly/supervision/restrictions';
import { restrictSteepSlopes } from '../../../assembly/supervision/steep-slopes';
import { stretches } from '../../../assembly/supervision/stretches';
import { BrakeKind, train } from '../../../assembly/supervision/train';
import { expectAll, powerOn, speedsOf } from './bench';

const curve = changetype<BrakingCurve>(memory.data(BRAKING_CURVE_BYTES, 8));

/** The first slope reaches back without end; then start and slope of each further stretch. */
function layTrack(parts: i32[]): void {
  stretches.clear();
  for (let index = 0; index < parts.length; index += 2) {
    stretches.append().fromMm = index == 0 ? -FAR_MM : parts[index - 1];
    stretches.last.slopeUmS2 = parts[index];
  }
}

/** The emergency brake has 1 m/s² up to 10 m/s, and this above. */
function setSteps(upperUmS2: i32): void {
  const brake: Brake = vehicle.brakeModels(0).emergency;
  brake.stepCount = 2;
  brake.steps(0).decelerationUmS2 = 1_000_000;
  brake.steps(1).fromMmS = 10_000;
  brake.steps(1).decelerationUmS2 = upperUmS2;
}

/** The distances to a stop at zero, looked up in this order and traced one by one. */
function expectDistances(speedsMmS: i32[], expectedMm: i64[]): void {
  curve.build(BrakeKind.Emergency, 0, 0);
  expectAll(speedsMmS.map<i64>((speedMmS: i32) => min<i64>(-curve.locationMm(speedMmS), UNREACHABLE_MM)), expectedMm);
  expectAll(speedsMmS.map<i64>((speedMmS: i32) => -brakingStartMm(BrakeKind.Emergency, 0, 0, speedMmS)), expectedMm);
}

describe('the mechanics', () => {
  it('round up', () => {
    expectAll([travelMm(0, 5), travelMm(1, 1), travelMm(999, 1), travelMm(1001, 1)], [0, 1, 1, 2]);
    expectAll([gainMmS(0, 5), gainMmS(1, 1), gainMmS(999_999, 1), gainMmS(1_000_001, 1)], [0, 1, 1, 2]);
    expectAll([brakingMm(0, 5), brakingMm(1, 5), brakingMm(10, 5), brakingMm(11, 5)], [0, 1, 1, 2]);
  });

  it('give a train 2.5 cycles of delay, and traction until it is cut', () => {
    powerOn();
    vehicle.cycleUs = 20_001;
    vehicle.tractionUmS2 = 500_000;
    vehicle.tractionCutOffMs = 1200;
    train.set(1000, vehicle.brakeModels(0));
    expectAll([train.latencyMs, train.tractionGainMmS], [51, 626]);
    expectAll([train.leadMs(BrakeKind.Emergency, false), train.leadMs(BrakeKind.Service, true)], [1251, 2001]);
    vehicle.hasRack = 1;
    expect(train.leadMs(BrakeKind.Service, true)).toBe(3001);
  });
});

describe('a braking curve', () => {
  beforeEach(() => {
    powerOn();
    setSteps(2_000_000);
  });

  it('follows the steps of the brake and the slopes, in any order of look-ups', () => {
    layTrack([-500_000, -100_000, 0]);
    // 50 m to 10 m/s, 50 m to √300 m/s, and then 1.5 m/s².
    expectDistances([30_000, 0, 1, 10_000, 14_000, 30_000, 4000], [300_000, 0, 1, 50_000, 74_000, 300_000, 8000]);
  });

  it('feels a slope that begins a millimetre before its target, and none that begins there', () => {
    layTrack([0, 0, -5_000_000]);
    expectDistances([4000], [8000]);
    expect(brakingStartMm(BrakeKind.Emergency, 0, 4000, 6000)).toBe(-10_000);
    layTrack([0, -1, -5_000_000]);
    expectDistances([4000], [8001]);
  });

  it('needs 0.01 m/s² to hold the train', () => {
    layTrack([-990_000]);
    expectDistances([1000], [50_000]);
    layTrack([-990_001]);
    expectDistances([0, 1000], [0, UNREACHABLE_MM]);
    expect(curve.locationMm(1000)).toBe(-UNREACHABLE_MM - 50_000);
  });

  it('drops to the speed that the brake still holds, and counts again above the speed that it had reached', () => {
    setSteps(500_000);
    layTrack([0, -400_000, -600_000, -94_000, 0]);
    // 12 m/s at 94 m. Before the slope it rises from 10 m/s at 400 m, and is back at 12 m/s at 444 m.
    expectDistances([12_000, 14_000, 11_000, 12_001, 12_000], [94_000, 496_000, 71_000, 444_025, 94_000]);
  });

  it('drops to rest where the brake holds a fast train but not a slow one', () => {
    layTrack([0, -200_000, -1_500_000, -100_000, 0]);
    expectDistances([20_000], [200_000 + 50_000 + 75_000]);
  });

  it('has no place for a speed above a drop that never ends', () => {
    setSteps(500_000);
    layTrack([-600_000, -94_000, 0]);
    expectDistances([12_000, 12_001], [94_000, UNREACHABLE_MM]);
  });
});

/** Start, end and the four speeds of each restriction for these stretches. */
function slopeLimits(parts: i32[]): i64[] {
  layTrack(parts);
  restrictSteepSlopes();
  let list: i64[] = [];
  for (let index = 0; index < restrictionRows.count; index++) {
    const row = restrictionRows.at(index);
    list = list.concat([row.fromMm, row.endMm]).concat(speedsOf(row));
  }
  return list;
}

describe('a steep slope', () => {
  beforeEach(() => {
    powerOn();
    setSteps(500_000);
  });

  it('is limited to the speed that the brake holds, less 1/32 and the gain while it builds up', () => {
    train.tractionGainMmS = 100;
    // 10,000 - 312 - 601 - 100 mm/s, and steps of 1/32 of that below it.
    expectAll(slopeLimits([0, 100, -600_000, 200, 0]), [100, 200, 8987 - 840, 8987 - 560, 8987 - 280, 8987]);
  });

  it('is none at 0.01 m/s², and closed where the brake holds at no speed', () => {
    expectAll(slopeLimits([-490_000, 100, -990_001]), [100, FAR_MM, 0, 0, 0, 0]);
  });

  it('joins its neighbour at the lower speed, but not across a gap', () => {
    const limits = slopeLimits([0, 100, -600_000, 200, -2_000_000, 300, 0, 400, -2_000_000, 500, 0]);
    expectAll(limits, [100, 300, 0, 0, 0, 0, 400, 500, 0, 0, 0, 0]);
  });

  it('gains nothing from gravity uphill, for a brake that is too weak even there', () => {
    setSteps(0);
    expectAll(slopeLimits([5000]).slice(5), [10_000 - 312]);
  });

  it('restricts only where the track gave gradients', () => {
    const counts: i64[] = [];
    profile.clear(-200_000);
    profile.refresh();
    counts.push(restrictionRows.count);
    gradients.add(0, -200_000);
    profile.gradientsChanged();
    profile.refresh();
    counts.push(restrictionRows.count);
    profile.forgetGradients(-200_000);
    stretches.last.slopeUmS2 = 0;
    profile.refresh();
    expectAll(counts.concat([restrictionRows.count, stretches.last.slopeUmS2]), [0, 1, 0, -1_962_000]);
    profile.clear(0);
    profile.refresh();
    expect(stretches.last.slopeUmS2).toBe(0);
  });
});
