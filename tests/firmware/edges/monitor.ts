// The four curves and the reactions to them. A distance at a speed is rounded up by a millimetre even if it is whole.
import { Reason } from '../../../assembly/generated/events';
import { Output } from '../../../assembly/generated/frames';
import { Curve } from '../../../assembly/generated/supervision';
import { clock } from '../../../assembly/io/clock';
import { vehicle } from '../../../assembly/io/configuration';
import { output } from '../../../assembly/io/output';
import { odometer } from '../../../assembly/odometry/odometer';
import { gradients } from '../../../assembly/supervision/gradients';
import { FAR_MM } from '../../../assembly/supervision/kinematics';
import { NO_CURVE, ceiling, monitor } from '../../../assembly/supervision/monitor';
import { profile } from '../../../assembly/supervision/profile';
import { reactions } from '../../../assembly/supervision/reactions';
import { Restriction, Source, restrictionRows, restrictions } from '../../../assembly/supervision/restrictions';
import { scratchLimit } from '../../../assembly/supervision/speed-limit';
import { train } from '../../../assembly/supervision/train';
import { draw, exceededAt, expectAll, news, placeFront, powerOn } from './bench';

function stopAt(locationMm: i64, overlapMm: i32, approachMmS: i32 = 0): Restriction {
  return restrictions.addStop(Source.Authority, locationMm, overlapMm, scratchLimit.set(approachMmS, 0, 0, 0));
}

/** Where the emergency and the service brake are due at 12 m/s, for a front that is near. */
function commands(frontMm: i64 = FAR_MM): i64[] {
  placeFront(-2_000_000);
  profile.gradientsChanged();
  profile.refresh();
  monitor.locate(12_000, 12_000, frontMm);
  return [monitor.locationMm(Curve.Emergency), monitor.locationMm(Curve.Service)];
}

/** By the formulas of docs/supervision.md, on level track and over all targets ahead. */
function referenceMm(curve: Curve, frontMm: i64, speedMmS: i32, maxMmS: f64): f64 {
  const isEmergency = curve == Curve.Emergency;
  let earliestMm = Infinity;
  for (let index = 0; index < restrictionRows.count; index++) {
    const row = restrictionRows.at(index);
    if (row.fromMm <= frontMm || speedMmS <= row.of(curve)) continue;
    const targetMmS = <f64>(row.isStop ? 0 : isEmergency ? row.emergencyMmS : row.permittedMmS);
    const brakingMm = (maxMmS * maxMmS - targetMmS * targetMmS) / (isEmergency ? 2400 : 1000);
    earliestMm = min(earliestMm, <f64>(row.fromMm + (isEmergency ? row.overlapMm : 0)) - brakingMm);
  }
  if (isEmergency || earliestMm == Infinity) return earliestMm - maxMmS;
  const serviceMm = min(earliestMm, referenceMm(Curve.Emergency, frontMm, speedMmS, maxMmS)) - 2 * maxMmS;
  return serviceMm - 2 * maxMmS * (Curve.Service - curve);
}

/** Runs at changing speeds towards random targets, and counts the cycles in which the monitor is wrong. */
function faultsOnRandomRun(): i32 {
  profile.clear(0);
  for (let count = 1 + draw(5); count > 0; count--) {
    const fromMm = 300_000 + 1000 * draw(200);
    const limit = scratchLimit.set(1000 * draw(14), 1000, 2000, 3000);
    if (draw(4) == 0) restrictions.addStop(Source.Authority, fromMm, 1000 * draw(50), limit);
    else restrictions.add(Source.Line, fromMm, fromMm + 20_000, limit, false);
  }
  let faults = 0;
  for (let frontMm: i64 = 500; frontMm < 500_000; frontMm += 1000 * draw(20)) {
    const speedMmS = 1000 * draw(16) + draw(2);
    const maxMmS = speedMmS + 300 * draw(8);
    const exceeded = exceededAt(frontMm, speedMmS, maxMmS);
    let expected = NO_CURVE;
    for (let curve = Curve.Permitted; curve <= Curve.Emergency; curve++) {
      const leftMm = referenceMm(curve, frontMm, speedMmS, maxMmS) - <f64>frontMm;
      if (speedMmS > ceiling.of(curve) || leftMm <= 0 || (leftMm < 5 && exceeded == curve)) expected = curve;
    }
    faults += <i32>(exceeded != expected);
  }
  return faults;
}

describe('the monitor', () => {
  beforeEach(() => { powerOn(); });

  it('agrees with the formulas at any speed, whatever it looked up before', () => {
    let faults = 0;
    for (let run = 0; run < 40; run++) faults += faultsOnRandomRun();
    expect(faults).toBe(0);
  });

  it('meets each curve at its very millimetre', () => {
    stopAt(1_000_000, 40_000);
    // 144 m of service braking, 2 s to build up and 2 s from curve to curve; 60 m of emergency braking, and 1 s.
    const placesMm = [783_998, 807_998, 831_999, 967_999];
    for (let curve = Curve.Permitted; curve <= Curve.Emergency; curve++) {
      const atMm = placesMm[curve];
      expectAll([exceededAt(atMm - 1, 12_000), exceededAt(atMm, 12_000), monitor.reason], [
        curve - 1, curve, Reason.StopTarget,
      ]);
    }
  });

  it('does not skip the permitted curve where the service curve follows the emergency one', () => {
    vehicle.brakeModels(0).service.steps(0).decelerationUmS2 = 2_400_000;
    vehicle.hasRack = 1;
    vehicle.rackBrakes.service.buildUpMs = 0;
    monitor.setLeadTimes(2000, 4000);
    stopAt(1_000_000, 0);
    expectAll([exceededAt(855_996, 12_000), exceededAt(855_997, 12_000)], [NO_CURVE, Curve.Permitted]);
  });

  it('aims at no speed at all for a stop, and forgets it at the lowest speed too', () => {
    stopAt(0, 0);
    exceededAt(-5000, 1201);
    // 601.0004 mm of braking.
    expectAll([monitor.locationMm(Curve.Emergency), exceededAt(-1, 1)], [-602 - 1202, Curve.Emergency]);
    restrictions.removeFrom(Source.Authority);
    expect(exceededAt(-1, 1)).toBe(NO_CURVE);
  });

  it('keeps the first of two equal targets', () => {
    stopAt(0, 0);
    stopAt(0, 0).source = <u8>Source.Slope;
    expectAll([exceededAt(-20_000, 12_000), monitor.reason], [Curve.Emergency, Reason.StopTarget]);
  });

  it('keeps the slower of two targets on one curve', () => {
    stopAt(0, 0);
    restrictions.add(Source.Line, -15_000, -10_000, scratchLimit.set(6000, 0, 0, 0), false);
    expectAll([exceededAt(-20_000, 12_000), monitor.reason], [Curve.Emergency, Reason.StopTarget]);
  });

  it('exceeds a ceiling only above it, names the kind of target, and leaves a train at rest alone', () => {
    restrictions.add(Source.Line, 0, 100_000, scratchLimit.set(9000, 1, 2, 3), false);
    restrictions.add(Source.Line, 100_000, 200_000, scratchLimit.set(1000, 1, 2, 3), false);
    restrictions.add(Source.Slope, 300_000, 400_000, scratchLimit.set(1000, 1, 2, 3), false);
    expectAll([exceededAt(-500_000, 9001), exceededAt(0, 3000), exceededAt(0, 9004)], [-1, -1, Curve.Emergency]);
    expectAll([monitor.reason, exceededAt(99_999, 2000), monitor.reason], [Reason.CeilingSpeed, 3, Reason.SpeedTarget]);
    expectAll([exceededAt(100_000, 1000), exceededAt(100_000, 1001), exceededAt(100_000, 1003)], [-1, 0, 2]);
    expectAll([exceededAt(299_999, 2000), monitor.reason], [Curve.Emergency, Reason.SlopeTooSteep]);
    odometer.isStandstill = true;
    expect(exceededAt(299_999, 2000)).toBe(NO_CURVE);
  });

  it('gives the speed of a curve at the front, with 1/49 for the wheel, or -1 without a ceiling', () => {
    stopAt(1_000_000, 0);
    exceededAt(1_000_000 - 72_002, 0);
    expect(monitor.speedAtFrontMmS(Curve.Emergency)).toBe(-1);
    ceiling.set(30_000, 0, 0, 0);
    expect(monitor.speedAtFrontMmS(Curve.Emergency)).toBe(12_000 - 240);
    placeFront(1_000_000 - 72_001);
    expect(monitor.speedAtFrontMmS(Curve.Emergency)).toBe(12_000 - 241);
    placeFront(999_999);
    expect(monitor.speedAtFrontMmS(Curve.Emergency)).toBe(0);
    placeFront(0);
    expect(monitor.speedAtFrontMmS(Curve.Emergency)).toBe(30_000);
  });
});

describe('the build-up of a brake', () => {
  beforeEach(() => {
    powerOn();
    train.lengthMm = 0;
    stopAt(0, 0);
  });

  it('gains from traction at once and from gravity evenly', () => {
    gradients.add(-1_000_000, -20_000);
    gradients.add(-70_000, 0);
    train.tractionGainMmS = 103;
    // 197 and 103 mm/s more. 12.3 m/s need 63,038 mm; the mean of 12,202 mm/s is rounded up.
    expect(commands()[0]).toBe(-63_038 - 12_203);
  });

  it('takes the worst of the whole track until the curve is within the longest lead', () => {
    vehicle.hasRack = 1;
    monitor.setLeadTimes(2000, 4000);
    gradients.addRack(-1_000_000, -900_000);
    // With the 3 s of the rack it would be due at 180,001 mm, and 7 s are 84,001 mm.
    expectAll([commands(-264_003)[1], commands(-264_002)[1]], [-180_001, -168_001]);
  });

  it('takes the time of the rack alone only where no adhesion is near', () => {
    vehicle.hasRack = 1;
    gradients.addRack(-48_001, 100_000);
    // 36 m at 2 m/s², and 0.5 s or 1 s.
    expect(commands()[0]).toBe(-36_000 - 6001);
    gradients.reset(0);
    gradients.addRack(-48_000, 100_000);
    expect(commands()[0]).toBe(-36_000 - 12_001);
  });

  it('ignores a descent that begins at the curve or at the target, and takes one a millimetre before', () => {
    gradients.add(0, -100_000);
    expect(commands(-2_000_000)[0]).toBe(-72_001);
    gradients.add(-1, -100_000);
    expect(commands(-2_000_000)[0]).toBeLessThan(-82_000);
    gradients.reset(0);
    vehicle.hasRack = 1;
    gradients.addRack(-72_000, 100_000);
    vehicle.brakeModels(0).emergency.buildUpMs = 0;
    // 72 m at 1 m/s², and the 2 s of adhesion or the 3 s of the rack.
    expect(commands()[1]).toBe(-72_000 - 24_001);
    gradients.reset(0);
    gradients.addRack(-72_001, 100_000);
    expect(commands()[1]).toBe(-72_000 - 36_001);
  });
});

describe('the reactions', () => {
  beforeEach(() => { powerOn(); });

  it('release nothing until the train stands, 0.7 s or more after power-on', () => {
    const released: i64[] = [];
    const timesMs = [5000, 699, 700];
    for (let index = 0; index < timesMs.length; index++) {
      clock.nowMs = timesMs[index];
      odometer.isStandstill = index > 0;
      reactions.writeOutputs();
      released.push(output.outputs);
    }
    expectAll(released, [0, 0, Output.EmergencyReleased | Output.ServiceReleased | Output.TractionAllowed]);
  });

  it('record each start and end once, and no end of the service brake under the emergency brake', () => {
    reactions.releaseEmergencyBrake(1);
    reactions.respond(Curve.Permitted, 2);
    reactions.respond(Curve.Service, 3);
    reactions.respond(Curve.Service, 4);
    reactions.applyEmergencyBrake(5, 9);
    reactions.applyEmergencyBrake(6);
    reactions.respond(NO_CURVE, 7);
    reactions.respond(Curve.Service, 8);
    expectAll(news().concat([reactions.isWarning, reactions.isServiceBraking]), [3, 0, 3, 0, 5, 9, 0, 0]);
  });
});
