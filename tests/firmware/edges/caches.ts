// The short cuts of the monitor against the long way, on random mountain lines with racks.
import { Brake } from '../../../assembly/generated/configuration';
import { Curve } from '../../../assembly/generated/supervision';
import { vehicle } from '../../../assembly/io/configuration';
import { brakingStartMm } from '../../../assembly/supervision/braking-curve';
import { gradients } from '../../../assembly/supervision/gradients';
import { monitor } from '../../../assembly/supervision/monitor';
import { profile } from '../../../assembly/supervision/profile';
import { Restriction, Source, restrictionRows, restrictions } from '../../../assembly/supervision/restrictions';
import { scratchLimit } from '../../../assembly/supervision/speed-limit';
import { targetCurve } from '../../../assembly/supervision/target-curve';
import { BrakeKind } from '../../../assembly/supervision/train';
import { draw, exceededAt, expectAll, placeFront, powerOn } from './bench';

const RUNS = 100;
const LINE_MM = 800_000;

function drawBrake(brake: Brake): void {
  brake.buildUpMs = draw(4000);
  brake.stepCount = 1 + draw(3);
  for (let step = 0; step < brake.stepCount; step++) {
    brake.steps(step).fromMmS = 6000 * step;
    brake.steps(step).decelerationUmS2 = 400_000 + 1000 * draw(1500);
  }
}

function drawTrain(): void {
  const model = vehicle.brakeModels(0);
  drawBrake(model.emergency);
  drawBrake(model.service);
  profile.changeTrain(10_000 + 1000 * draw(60), model);
  monitor.setLeadTimes(500, 1000);
}

function drawTarget(): void {
  // Now and then one lies beyond 32 bits.
  const fromMm: i64 = draw(20) == 0 ? 10_000_000_000 : 200_000 + 1000 * draw(600);
  const limit = scratchLimit.set(1000 * draw(16), 500, 1000, 1500);
  if (draw(4) == 0) restrictions.addStop(Source.Authority, fromMm, 1000 * draw(50), limit);
  else restrictions.add(Source.Line, fromMm, fromMm + 20_000, limit, draw(2) == 0);
}

/** Some of its slopes are too steep for one brake or for both. */
function drawLine(): void {
  vehicle.hasRack = 1;
  placeFront(0);
  profile.clear(0);
  drawTrain();
  for (let fromMm = 0; fromMm < LINE_MM; fromMm += 20_000 + 1000 * draw(200)) {
    gradients.add(fromMm, draw(2) == 0 ? 0 : 1000 * (40 - draw(160)));
    if (draw(8) == 0) gradients.addRack(fromMm, fromMm + 1000 * draw(100));
  }
  profile.gradientsChanged();
  for (let count = 1 + draw(6); count > 0; count--) drawTarget();
}

/** The curve exceeded in each cycle. The speed wanders, the position jumps, and train and targets change. */
function verdicts(run: i32, forgets: bool): i64[] {
  powerOn();
  for (let skipped = 0; skipped < run; skipped++) draw(1);
  drawLine();
  const found: i64[] = [];
  let speedMmS = 4000 + draw(14_000);
  for (let frontMm: i64 = 0; frontMm < LINE_MM; frontMm += 1000 * draw(6)) {
    speedMmS = abs(speedMmS + draw(1001) - 500);
    const change = draw(200);
    if (change == 0) drawTrain();
    if (change == 1) drawTarget();
    if (change == 2) frontMm += 50_000;
    if (forgets) restrictions.touch();
    found.push(exceededAt(frontMm, speedMmS, speedMmS + speedMmS / 49));
  }
  return found;
}

function targetMm(row: Restriction, curve: Curve): i64 {
  return row.fromMm + (curve == Curve.Emergency ? row.overlapMm : 0);
}

function targetMmS(row: Restriction, curve: Curve): i32 {
  return row.isStop ? 0 : curve == Curve.Emergency ? row.emergencyMmS : row.permittedMmS;
}

/** Where braking for a target begins, or zero if that is behind the train. */
function startMm(row: Restriction, curve: Curve, speedMmS: i32): i64 {
  const kind = curve == Curve.Emergency ? BrakeKind.Emergency : BrakeKind.Service;
  return max(0, brakingStartMm(kind, targetMm(row, curve), targetMmS(row, curve), speedMmS));
}

/** The targets that a train which brakes for the chosen one would miss. The sweep may round by a few millimetres. */
function missedTargets(curve: Curve, speedMmS: i32): i32 {
  let missed = 0;
  for (let index = 0; index < restrictionRows.count; index++) {
    const row = restrictionRows.at(index);
    if (row.fromMm <= 0 || speedMmS <= row.of(curve)) continue;
    const chosen = targetCurve(curve).target!;
    if (startMm(chosen, curve, speedMmS) <= startMm(row, curve, speedMmS) + 100) continue;
    // Only a slope that is too steep for the service brake lets curves cross.
    const isStillAhead = startMm(row, curve, targetMmS(chosen, curve)) > targetMm(chosen, curve);
    missed += <i32>(curve == Curve.Emergency || !isStillAhead);
  }
  return missed;
}

describe('the short cuts of the monitor', () => {
  beforeEach(() => { powerOn(); });

  it('give in every cycle what curves made anew would give', () => {
    for (let run = 0; run < RUNS; run++) expectAll(verdicts(run, false), verdicts(run, true));
  });

  it('look again when a target ceases to count, since the next may lie behind a descent', () => {
    restrictions.add(Source.Line, 0, 1000, scratchLimit.set(10_000, 0, 0, 0), false);
    restrictions.addStop(Source.Authority, 320_000, 0, scratchLimit.set(0, 0, 0, 0));
    gradients.add(1000, -60_000);
    gradients.add(100_000, 0);
    profile.gradientsChanged();
    // The service brake cannot hold the train on the descent, and stops it from 10.95 m/s on the 120 m after that.
    // Building up there, it may meet 11.18 m/s: 125 m of braking before the descent, and 21 m to build up.
    exceededAt(-500_000, 10_001);
    expect(exceededAt(-140_000, 10_000)).toBe(Curve.Service);
  });

  it('choose a target whose curve keeps the train below those of all others', () => {
    const missed: i64[] = [0, 0, 0, 0];
    for (let run = 0; run < 10 * RUNS; run++) {
      drawLine();
      profile.refresh();
      for (let speedMmS = 1000; speedMmS < 24_000; speedMmS += draw(4000)) {
        monitor.locate(speedMmS, speedMmS, 0);
        for (let curve = Curve.Permitted; curve <= Curve.Emergency; curve++) {
          missed[curve] += missedTargets(curve, speedMmS);
        }
      }
    }
    expectAll(missed, [0, 0, 0, 0]);
  });
});
