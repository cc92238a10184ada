// What the ZBMS unit makes of line data, row by row.
import { vehicle } from '../../../assembly/io/configuration';
import { BaliseGroup } from '../../../assembly/odometry/balise-group';
import { links } from '../../../assembly/odometry/linking';
import { position } from '../../../assembly/odometry/position';
import { gradientRows, rackSections } from '../../../assembly/supervision/gradients';
import { UNLIMITED_MM_S } from '../../../assembly/supervision/kinematics';
import { restrictionRows } from '../../../assembly/supervision/restrictions';
import { authority } from '../../../assembly/systems/zbms/authority';
import { linking, origin } from '../../../assembly/systems/zbms/linking';
import { Area, ItemKind, items, message } from '../../../assembly/systems/zbms/track-message';
import { expectAll, placeFront, speedsOf } from './bench';
import { UNKNOWN_PPM, addGradient, addItem, describeSignal, powerOnZbms } from './zbms-bench';

const group = changetype<BaliseGroup>(memory.data(offsetof<BaliseGroup>(), 8));

/** Start in metres and value of each row but the one that reaches back without end. */
function gradientList(): i64[] {
  let list: i64[] = [];
  for (let index = 1; index < gradientRows.count; index++) {
    list = list.concat([gradientRows.at(index).fromMm / 1000, gradientRows.at(index).ppm]);
  }
  return list;
}

function stopsFor(approachMmS: i32, area: Area): i32 {
  describeSignal(500_000, approachMmS);
  message.area = area;
  authority.accept(0, false);
  return restrictionRows.count;
}

/** The emergency tolerance of an approach speed of 2 m/s to a signal at 500 m, with a rack between these places. */
function toleranceWithRack(fromMm: i32, toMm: i32): i32 {
  powerOnZbms();
  describeSignal(500_000, 2000);
  addItem(ItemKind.Rack, fromMm, toMm - fromMm, 5000);
  authority.accept(0, false);
  return restrictionRows.at(1).emergencyMmS - 2000;
}

describe('line data', () => {
  beforeEach(() => {
    powerOnZbms();
    describeSignal(900_000, 0);
    addGradient(-100_000, 1_000_000, 5000);
    addItem(ItemKind.Speed, -100_000, 1_000_000, 9000);
    authority.accept(0, false);
  });

  it('that come first describe the track under the train too', () => {
    expectAll(gradientList().concat([restrictionRows.at(0).fromMm]), [-100, 5000, 900, UNKNOWN_PPM, -100_000]);
  });

  it('that continue replace nothing behind their group', () => {
    describeSignal(900_000, 0);
    addGradient(-100_000, 50_000, 1000);
    addGradient(-50_000, 150_000, 2000);
    addItem(ItemKind.Rack, -100_000, 100_000, 3000);
    addItem(ItemKind.Speed, -100_000, 100_000, 4000);
    authority.accept(200_000, true);
    expectAll(gradientList(), [-100, 5000, 200, 2000, 300, UNKNOWN_PPM]);
    expectAll([rackSections.count, restrictionRows.count, restrictionRows.at(0).toMm], [0, 2, 200_000]);
  });

  it('leave a gap between gradients unknown, and take none without length', () => {
    message.clear(0);
    addGradient(50_000, 50_000, 1000);
    addGradient(200_000, 50_000, 2000);
    addGradient(0, 0, 3000);
    authority.accept(0, true);
    expectAll(gradientList().slice(2), [0, UNKNOWN_PPM, 50, 1000, 100, UNKNOWN_PPM, 200, 2000, 250, UNKNOWN_PPM]);
  });

  it('keep gradients that end less than 300 m behind the rear', () => {
    message.clear(0);
    addGradient(0, 2_000_000, 7000);
    authority.accept(100_000, true);
    placeFront(499_999);
    authority.accept(500_000, true);
    expect(gradientRows.at(1).ppm).toBe(5000);
    placeFront(500_000);
    authority.accept(500_000, true);
    expect(gradientRows.at(1).ppm).toBe(7000);
  });

  it('limit a rack to 40 km/h, with the tolerances of the rack', () => {
    items.clear();
    addItem(ItemKind.Rack, 0, 100_000, 15_000);
    authority.accept(0, false);
    expectAll(speedsOf(restrictionRows.at(0)), [11_111, 11_111 + 333, 11_111, 11_111 + 555]);
    expect(restrictionRows.at(0).includesLength).toBe(true);
    items.last.kind = <u16>ItemKind.Speed;
    authority.accept(0, false);
    expect(restrictionRows.at(0).permittedMmS).toBe(15_000);
  });

  it('end before a fifth rack, with neither overlap nor approach speed', () => {
    describeSignal(900_000, 2000);
    for (let rack = 1; rack <= 5; rack++) addItem(ItemKind.Rack, rack * 100_000, 50_000, 5000);
    authority.accept(0, false);
    const stop = restrictionRows.last;
    expectAll(speedsOf(stop).concat([stop.fromMm, stop.overlapMm]), [0, 0, 0, 0, 500_000, 0]);
  });
});

describe('a signal at stop', () => {
  beforeEach(() => { powerOnZbms(); });

  it('has a second stop at its danger point, for the emergency curve alone', () => {
    stopsFor(2000, Area.Continuous);
    const guard = restrictionRows.last;
    expectAll([guard.fromMm, guard.overlapMm], [540_000, 0]);
    expectAll(speedsOf(guard), [UNLIMITED_MM_S, UNLIMITED_MM_S, UNLIMITED_MM_S, 0]);
  });

  it('has that only with an approach speed, in continuous supervision', () => {
    expectAll([stopsFor(1, Area.Unstated), stopsFor(2000, Area.Point), stopsFor(0, Area.Continuous)], [2, 1, 1]);
    expectAll(speedsOf(restrictionRows.last), [0, 0, 0, 0]);
  });

  it('is approached from 20 m and the lead times of the adhesion brake before it', () => {
    vehicle.hasRack = 1;
    stopsFor(2000, Area.Continuous);
    // 6 s at 2 m/s, and a millimetre for rounding up.
    expect(authority.approachFromMm).toBe(500_000 - 20_000 - 12_001);
  });

  it('has the tolerance of the rack if any lies under the train from there to the danger point', () => {
    expectAll([toleranceWithRack(0, 367_999), toleranceWithRack(0, 368_000)], [800, 100]);
    expectAll([toleranceWithRack(539_999, 600_000), toleranceWithRack(540_000, 600_000)], [100, 800]);
  });

  it('is overrun beyond the tolerance of its group and a metre', () => {
    describeSignal(500_000, 0);
    message.toleranceMm = 2000;
    authority.accept(0, false);
    placeFront(503_000);
    expect(authority.isOverrun).toBe(false);
    placeFront(503_001);
    expect(authority.isOverrun).toBe(true);
  });
});

function linkToleranceFor(behindMm: i32, aheadMm: i32): i32 {
  links.clear();
  origin.setExactly(100_000);
  origin.minMm -= behindMm;
  origin.maxMm += aheadMm;
  message.hasLink = true;
  message.linkToleranceMm = 5000;
  linking.expectNext();
  return links.count == 0 ? -1 : links.last.toleranceMm;
}

describe('a group that is only roughly placed', () => {
  beforeEach(() => { powerOnZbms(); });

  it('links with the larger of its doubts, if the sum fits 16 bits', () => {
    expectAll([linkToleranceFor(300, 700), linkToleranceFor(700, 300)], [5700, 5700]);
    expectAll([linkToleranceFor(0, 60_535), linkToleranceFor(0, 60_536)], [65_535, -1]);
  });

  it('widens the stored restrictions by its doubts when it becomes the reference', () => {
    addItem(ItemKind.Speed, 200_000, 100_000, 9000);
    authority.accept(0, false);
    linkToleranceFor(300, 700);
    linking.referToEstimate(group);
    const row = restrictionRows.at(0);
    expectAll([row.fromMm, row.toMm, position.referenceMm], [200_000 - 700, 300_000 + 300, 100_000]);
  });
});
