// The confidence interval, the window of a link, and groups that were entered midway.
import { Reason } from '../../../assembly/generated/events';
import { Cab, NO_GROUP, Status } from '../../../assembly/generated/frames';
import { vehicle } from '../../../assembly/io/configuration';
import { BaliseGroup } from '../../../assembly/odometry/balise-group';
import { output } from '../../../assembly/io/output';
import { findLink, links } from '../../../assembly/odometry/linking';
import { odometer } from '../../../assembly/odometry/odometer';
import { wasEnteredMidway } from '../../../assembly/odometry/partial-groups';
import { Place, position } from '../../../assembly/odometry/position';
import { present } from '../../../assembly/odometry/travel';
import { expectAll, news, placeFront, powerOn } from './bench';

const place = changetype<Place>(memory.data(offsetof<Place>(), 8));
const group = changetype<BaliseGroup>(memory.data(offsetof<BaliseGroup>(), 8));

/** Refers to a group at 5 m that is known to 0.1 m, and runs 1 m towards cab A with 20 and 30 mm of doubt. */
function frontAfterRun(cab: Cab): i64[] {
  present.distanceMm = present.doubtTowardsAMm = present.doubtTowardsBMm = 7000;
  position.face(cab);
  position.refer(9, present, 5000, 100);
  present.distanceMm += 1000;
  present.doubtTowardsAMm += 20;
  present.doubtTowardsBMm += 30;
  position.update();
  return [position.frontMinMm, position.frontMm, position.frontMaxMm, position.antennaMinMm, position.travelledMm];
}

function at(locationMm: i64): Place {
  place.setExactly(locationMm);
  return place;
}

describe('the confidence interval', () => {
  beforeEach(() => {
    powerOn();
    vehicle.setAntennaToFrontMm(0, 3000);
    vehicle.setAntennaToFrontMm(1, 2000);
  });

  it('adds the doubts of the group, the resolution and the run, for either cab', () => {
    expectAll(frontAfterRun(Cab.A), [9000 - 138 - 30, 9000, 9000 + 138 + 20, 6000 - 168, 8000]);
    expectAll(frontAfterRun(Cab.B), [6000 - 138 - 20, 6000, 6000 + 138 + 30, 4000 - 158, -8000]);
  });

  it('is the resolution alone when a cab is opened', () => {
    position.face(Cab.A);
    expectAll([position.frontMinMm, position.frontMaxMm, position.referenceGroup], [2962, 3038, NO_GROUP]);
  });

  it('widens for a fix from before the reference too', () => {
    frontAfterRun(Cab.A);
    position.refer(9, present, 0, 0);
    present.doubtTowardsAMm -= 20;
    present.doubtTowardsBMm -= 30;
    position.locate(present, place);
    expectAll([place.minMm, place.maxMm], [-68, 58]);
  });

  it('leaves the unit counted from the group, and saturated to 32 bits', () => {
    frontAfterRun(Cab.A);
    position.writeOutputs();
    expectAll([output.frontMinMm, output.frontMm, output.frontMaxMm, output.status], [3832, 4000, 4158, 0]);
    news();
    placeFront(<i64>1 << 40);
    position.frontMinMm = -position.frontMm;
    odometer.isSlipping = true;
    position.writeOutputs();
    expectAll([output.frontMinMm, output.frontMaxMm, output.status], [i32.MIN_VALUE, i32.MAX_VALUE, Status.Slipping]);
  });
});

describe('the list of links', () => {
  beforeEach(() => {
    links.clear();
    links.append().group = 4;
    links.append().group = 7;
    links.last.locationMm = 50_000;
    links.last.toleranceMm = 2000;
  });

  it('finds a group, or -1', () => {
    expectAll([findLink(4), findLink(7), findLink(5)], [0, 1, -1]);
  });

  it('has windows that include both ends', () => {
    const link = links.last;
    expectAll([link.isInWindow(at(47_999)), link.isInWindow(at(48_000))], [0, 1]);
    expectAll([link.isInWindow(at(52_000)), link.isInWindow(at(52_001))], [1, 0]);
    expectAll([link.isMissedAt(52_000), link.isMissedAt(52_001)], [0, 1]);
  });
});

describe('an incomplete group', () => {
  beforeEach(() => {
    powerOn();
    position.refer(NO_GROUP, present, 100_000, 0);
    group.fault = Reason.GroupIncomplete;
    group.heardPlaces = 0b110;
  });

  it('was entered midway within 12 m for each balise heard, on either side of where the cab was opened', () => {
    expectAll([wasEnteredMidway(group, at(124_000)), wasEnteredMidway(group, at(124_001))], [1, 0]);
    expectAll([wasEnteredMidway(group, at(76_000)), wasEnteredMidway(group, at(75_999))], [1, 0]);
  });

  it('was not if it has another fault, or a group came before it', () => {
    position.referenceGroup = 3;
    expect(wasEnteredMidway(group, at(100_000))).toBe(false);
    position.referenceGroup = NO_GROUP;
    group.fault = Reason.TelegramMalformed;
    expect(wasEnteredMidway(group, at(100_000))).toBe(false);
  });
});
