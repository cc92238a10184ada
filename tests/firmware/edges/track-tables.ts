// The tables of gradients, racks and restrictions.
import { Reason } from '../../../assembly/generated/events';
import { vehicle } from '../../../assembly/io/configuration';
import { gradientRows, gradients, rackSections } from '../../../assembly/supervision/gradients';
import { FAR_MM, UNLIMITED_MM_S } from '../../../assembly/supervision/kinematics';
import { profile, trackCeiling } from '../../../assembly/supervision/profile';
import { Restriction, Source, restrictionRows, restrictions } from '../../../assembly/supervision/restrictions';
import { scratchLimit } from '../../../assembly/supervision/speed-limit';
import { rebuildStretches, stretchIndexAt, stretches } from '../../../assembly/supervision/stretches';
import { train } from '../../../assembly/supervision/train';
import { draw, expectAll, news, placeFront, powerOn, speedsOf } from './bench';

function gradientList(): i64[] {
  let list: i64[] = [];
  for (let row = 1; row < gradientRows.count; row++) {
    list = list.concat([gradientRows.at(row).fromMm, gradientRows.at(row).ppm]);
  }
  return list;
}

function rackList(): i64[] {
  let list: i64[] = [];
  for (let row = 0; row < rackSections.count; row++) {
    list = list.concat([rackSections.at(row).fromMm, rackSections.at(row).toMm]);
  }
  return list;
}

describe('the gradients and racks', () => {
  beforeEach(() => {
    powerOn();
    for (let row = 1; row <= 3; row++) gradients.add(100 * row, row);
    gradients.addRack(100, 200);
    gradients.addRack(300, 400);
  });

  it('are replaced from the start of a new one, which needs no row if it is the same', () => {
    gradients.add(200, 7);
    gradients.add(250, 7);
    expectAll(gradientList(), [100, 1, 200, 7]);
  });

  it('merge the two rearmost into the lower when the 48 rows are full', () => {
    for (let row = 4; row <= 48; row++) gradients.add(100 * row, row);
    expectAll(gradientList().slice(0, 4).concat([gradientRows.count]), [100, 1, 300, 3, 48]);
    gradientRows.at(2).ppm = -9;
    gradients.add(4900, 49);
    expectAll(gradientList().slice(0, 4), [100, -9, 400, 4]);
  });

  it('are forgotten once they lie wholly behind', () => {
    gradients.forgetBefore(199);
    expectAll(gradientList(), [100, 1, 200, 2, 300, 3]);
    gradients.forgetBefore(200);
    expectAll(gradientList().concat(rackList()), [200, 2, 300, 3, 100, 200, 300, 400]);
    gradients.forgetBefore(401);
    expectAll(gradientList().concat(rackList()), [300, 3]);
    expect(gradientRows.at(0).fromMm).toBe(-FAR_MM);
  });

  it('join racks that touch, and cut them where new data begin', () => {
    gradients.addRack(400, 500);
    gradients.addRack(420, 450);
    expectAll(rackList(), [100, 200, 300, 500]);
    gradients.forgetRackFrom(300);
    expectAll(rackList(), [100, 200]);
    gradients.forgetRackFrom(150);
    expectAll(rackList().concat([gradients.addRack(150, 160)]).concat(rackList()), [100, 150, 1, 100, 160]);
    gradients.forgetRackFrom(100);
    expectAll(rackList(), []);
  });
});

function slopeOf(ppm: i32): i32 {
  gradients.reset(ppm);
  rebuildStretches(0);
  return stretches.at(0).slopeUmS2;
}

/** Lays random gradients and racks on 60 mm of track, and counts the places and stretches that are wrong. */
function faultsOnRandomTrack(): i32 {
  const ppms = new Array<i32>(100).fill(0);
  const racks = new Array<i32>(100).fill(0);
  gradients.reset(0);
  for (let fromMm = 10 + draw(5); fromMm < 70; fromMm += 1 + draw(8)) {
    gradients.add(fromMm, ppms.fill(100 * (draw(5) - 2), fromMm)[fromMm]);
  }
  for (let fromMm = 10 + draw(90); fromMm < 70; fromMm += 20 + draw(30)) {
    const toMm = fromMm + 1 + draw(15);
    gradients.addRack(fromMm, toMm);
    racks.fill(1, fromMm, toMm);
  }
  const frontMm = 10 + draw(40);
  rebuildStretches(frontMm);
  let faults = <i32>(stretches.at(0).fromMm != -FAR_MM);
  for (let atMm = frontMm; atMm < 100; atMm++) {
    let lowestPpm = i32.MAX_VALUE;
    let isRack = 0;
    for (let underMm = atMm - train.lengthMm; underMm <= atMm; underMm++) {
      lowestPpm = min(lowestPpm, ppms[underMm]);
      isRack |= racks[underMm];
    }
    const stretch = stretches.at(stretchIndexAt(atMm));
    faults += <i32>(stretch.slopeUmS2 != (lowestPpm * 981) / 100 || <i32>stretch.isRack != isRack);
  }
  for (let index = 1; index < stretches.count; index++) {
    const before = stretches.at(index - 1);
    const own = stretches.at(index);
    const isNeedless = rackSections.count == 0 && own.slopeUmS2 == before.slopeUmS2;
    faults += <i32>(own.fromMm <= max<i64>(before.fromMm, frontMm) || isNeedless);
  }
  return faults;
}

describe('the stretches', () => {
  beforeEach(() => { powerOn(); });

  it('have the lowest gradient and any rack under the train, to the millimetre and with no row to spare', () => {
    train.lengthMm = 6;
    let faults = 0;
    for (let track = 0; track < 60; track++) faults += faultsOnRandomTrack();
    expect(faults).toBe(0);
  });

  it('round gravity towards the descent, with the rotating mass of each direction', () => {
    expectAll([slopeOf(1), slopeOf(-1), slopeOf(100), slopeOf(-100)], [9, -10, 981, -981]);
    vehicle.rotatingMassUphillPermille = 150;
    vehicle.rotatingMassDownhillPermille = 20;
    // 9.81 / 1.15 is 8.53043, and 9.81 / 1.02 is 9.61765.
    expectAll([slopeOf(1), slopeOf(70_000), slopeOf(-70_000)], [8, 597_130, -673_236]);
    // 9,760.999
    vehicle.rotatingMassUphillPermille = 1;
    expect(slopeOf(996)).toBe(9760);
  });
});

function restrict(source: Source, fromMm: i64, toMm: i64, speedMmS: i32, includesLength: bool = false): Restriction {
  return restrictions.add(source, fromMm, toMm, scratchLimit.set(speedMmS, 1, 2, 3), includesLength);
}

function limitAt(frontMm: i64): i32 {
  placeFront(frontMm);
  profile.refresh();
  return trackCeiling.permittedMmS;
}

describe('the restrictions', () => {
  beforeEach(() => { powerOn(); });

  it('hold from their first millimetre to their last, with or without the train', () => {
    restrict(Source.Line, 1000, 2000, 50);
    restrict(Source.Line, 3000, 4000, 70, true);
    expectAll([limitAt(999), profile.isOutdated], [UNLIMITED_MM_S, 0]);
    expectAll(speedsOf(trackCeiling), [UNLIMITED_MM_S, UNLIMITED_MM_S, UNLIMITED_MM_S, UNLIMITED_MM_S]);
    expectAll([limitAt(1000), profile.isOutdated, limitAt(1999), limitAt(2000)], [50, 0, 50, UNLIMITED_MM_S]);
    expectAll([limitAt(103_999), limitAt(104_000), restrictionRows.count], [70, UNLIMITED_MM_S, 0]);
    restrict(Source.Line, 0, 200_000, 30);
    expect(limitAt(104_000)).toBe(30);
  });

  it('stay once begun, and make the stretches anew only for another train', () => {
    restrict(Source.Line, 1000, 2000, 50);
    limitAt(0);
    stretches.last.slopeUmS2 = 77;
    expectAll([limitAt(1000), limitAt(999), stretches.last.slopeUmS2], [50, 50, 77]);
    profile.changeTrain(200_000, vehicle.brakeModels(0));
    expectAll([limitAt(1000), stretches.last.slopeUmS2], [50, 0]);
  });

  it('that the rear has left are not revived by a longer train', () => {
    restrict(Source.Line, -9000, -5000, 50, true);
    restrict(Source.Line, -9000, -4999, 70, true);
    placeFront(95_000);
    profile.changeTrain(200_000, vehicle.brakeModels(0));
    expectAll([limitAt(95_000), train.lengthMm], [70, 200_000]);
  });

  it('are removed or cut from a place on, and revoked, only within their source', () => {
    restrict(Source.Line, 0, 200, 50);
    restrict(Source.Line, 100, 200, 50);
    restrict(Source.Slope, 100, 200, 50).id = 4;
    restrictions.removeFrom(Source.Line, 100);
    restrictions.revoke(Source.Temporary, 4);
    expectAll([restrictionRows.count, restrictionRows.at(0).toMm, restrictionRows.last.toMm], [2, 100, 200]);
  });

  it('are revoked by identity in any row', () => {
    for (let id = 1; id <= 3; id++) restrict(Source.Temporary, 0, 200, 50).id = <u8>id;
    restrictions.revoke(Source.Temporary, 3);
    restrictions.revoke(Source.Temporary, 3);
    restrictions.revoke(Source.Temporary, 1);
    expectAll([restrictionRows.count, restrictionRows.last.id], [1, 2]);
  });

  it('widen but for an endless end, and so does what the rear has left', () => {
    const stop = restrictions.addStop(Source.Authority, 5000, 0, scratchLimit.set(90, 0, 0, 0));
    restrict(Source.Line, 0, 960, 50, true);
    restrict(Source.Line, 0, 950, 40, true);
    restrictions.noteRearAt(1000);
    restrictions.widen(30, 20);
    expectAll([stop.fromMm, stop.toMm, stop.includesLength, limitAt(2000)], [4970, FAR_MM, 0, 50]);
  });

  it('merge the two newest that have an end when the 40 rows are full, and say so once', () => {
    for (let row = 0; row < 37; row++) restrict(Source.Line, 0, 1, 90);
    restrict(Source.Temporary, 100, 400, 70, true);
    restrict(Source.Temporary, 200, 300, 50);
    restrict(Source.Authority, 900, FAR_MM, 10);
    restrict(Source.Temporary, 50, 500, 60);
    const merged = restrictionRows.at(37);
    expectAll([merged.fromMm, merged.toMm, merged.permittedMmS, merged.includesLength], [100, 400, 50, 1]);
    merged.includesLength = false;
    restrict(Source.Temporary, 60, 70, 60, true);
    expectAll([merged.fromMm, merged.toMm, merged.includesLength, merged.source], [50, 500, 0, Source.Merged]);
    restrict(Source.Temporary, 60, 70, 60);
    expectAll(news().concat([merged.includesLength]), [Reason.TableFull, 0, 1]);
  });
});
