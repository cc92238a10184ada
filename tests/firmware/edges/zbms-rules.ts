// The last millimetre and millisecond of the ZBMS unit's distances and timers, and the conditions of a release.
import { Reason } from '../../../assembly/generated/events';
import { Cab, Mode, OUTPUT_FRAME_BYTES, Output } from '../../../assembly/generated/frames';
import { Regime, ZbmsReason } from '../../../assembly/generated/zbms';
import { clock } from '../../../assembly/io/clock';
import { Message } from '../../../assembly/io/messages';
import { OUTPUT_ADDRESS, output } from '../../../assembly/io/output';
import { BaliseGroup } from '../../../assembly/odometry/balise-group';
import { odometer } from '../../../assembly/odometry/odometer';
import { position } from '../../../assembly/odometry/position';
import { present } from '../../../assembly/odometry/travel';
import { reactions } from '../../../assembly/supervision/reactions';
import { authority } from '../../../assembly/systems/zbms/authority';
import { departure } from '../../../assembly/systems/zbms/departure';
import { writeDisplay } from '../../../assembly/systems/zbms/display';
import { origin } from '../../../assembly/systems/zbms/linking';
import { Loop, loops } from '../../../assembly/systems/zbms/loops';
import { point } from '../../../assembly/systems/zbms/point';
import { rack } from '../../../assembly/systems/zbms/rack';
import { reduced } from '../../../assembly/systems/zbms/reduced';
import { release } from '../../../assembly/systems/zbms/release';
import { settings } from '../../../assembly/systems/zbms/settings';
import { Shunted, shunting } from '../../../assembly/systems/zbms/shunting';
import { switchedOutputs } from '../../../assembly/systems/zbms/switched-outputs';
import { boundaries } from '../../../assembly/systems/zbms/system-boundaries';
import {
  Aspect, ItemKind, ReleaseKind, SwitchAction, items, message,
} from '../../../assembly/systems/zbms/track-message';
import { WarningKind, warnings } from '../../../assembly/systems/zbms/warnings';
import { rollAway } from '../../../assembly/unit/roll-away';
import { expectAll, forceMode, news, placeFront } from './bench';
import { addItem, describeSignal, powerOnZbms } from './zbms-bench';

function brakesAfter(mode: Mode, isPrevented: bool, movedMm: i32): bool {
  reactions.clear();
  forceMode(mode);
  odometer.isStandstill = true;
  rollAway.restart();
  departure.beginRun();
  position.travelledMm += movedMm;
  departure.supervise(isPrevented);
  return reactions.isEmergencyBraking || rollAway.judge(settings.standByMm, settings.rollBackMm) != Reason.None;
}

describe('the distances and speeds of ZBMS', () => {
  beforeEach(() => {
    powerOnZbms();
    settings.rollBackMm = 2000;
    settings.standByMm = 1000;
    settings.departureMm = 3000;
  });

  it('allow a movement up to its setting', () => {
    expectAll([brakesAfter(Mode.FS, false, -2000), brakesAfter(Mode.FS, false, -2001)], [0, 1]);
    expectAll([brakesAfter(Mode.SB, false, -1000), brakesAfter(Mode.SB, false, -1001)], [0, 1]);
    expectAll([brakesAfter(Mode.SR, true, 3000), brakesAfter(Mode.SR, true, 3001)], [0, 1]);
    departure.beginRun();
    expect(departure.isPrevented).toBe(false);
  });

  it('pass a speed check at its speed, but allow shunting only below its own', () => {
    odometer.highSpeedMmS = settings.shuntingEntryMmS = 5000;
    point.checkSpeed(5000);
    shunting.pressShuntingKey();
    expectAll(news(), [ZbmsReason.TooFastForShunting, 0]);
  });

  it('end the flashing after a point and after a warning with their time', () => {
    settings.warningFlashMs = 6000;
    point.clear();
    warnings.raise(WarningKind.Signal);
    warnings.acknowledge();
    clock.nowMs = 5999;
    expectAll([point.isPassageShown, warnings.shown], [1, WarningKind.Signal]);
    clock.nowMs = 6000;
    expectAll([point.isPassageShown, warnings.shown], [0, WarningKind.None]);
  });

  it('keep the rear on the rack for the whole length of the train', () => {
    rack.powerOn(Regime.Adhesion, false, 0);
    rack.noteTrackRegime(Regime.RackUphill);
    rack.noteTrackRegime(Regime.Adhesion);
    position.travelledMm += 100_000;
    rack.supervise();
    expect(rack.isRackOperation).toBe(true);
    position.travelledMm++;
    rack.supervise();
    expect(rack.isRackOperation).toBe(false);
  });

  it('switch an output at its very place', () => {
    addItem(ItemKind.Switch, 10_000, 0, SwitchAction.On2);
    switchedOutputs.plan(present);
    present.distanceMm = 9999;
    switchedOutputs.writeOutputs();
    expect(output.outputs).toBe(0);
    present.distanceMm++;
    switchedOutputs.writeOutputs();
    expect(output.outputs).toBe(Output.Switched2);
  });

  it('show the approach speed from its very place', () => {
    describeSignal(500_000, 2000);
    authority.accept(0, false);
    placeFront(authority.approachFromMm);
    writeDisplay();
    expect(output.text(3)).toBe(0x37);
  });

  it('announce boundaries in 8 bytes on channel 0, until the frame is longer than 384 bytes', () => {
    const group = changetype<BaliseGroup>(memory.data(offsetof<BaliseGroup>(), 8));
    addItem(ItemKind.Boundary, 10_000, 0, 1);
    boundaries.announce(group, origin);
    const first = changetype<Message>(OUTPUT_ADDRESS + OUTPUT_FRAME_BYTES);
    expectAll([first.channel, first.lengthBytes], [0, 8]);
    output.lengthBytes = 388;
    boundaries.announce(group, origin);
    expect(output.lengthBytes).toBe(388);
    output.lengthBytes = 384;
    boundaries.announce(group, origin);
    expect(output.lengthBytes).toBeGreaterThan(384);
    output.lengthBytes = OUTPUT_FRAME_BYTES;
  });
});

function loopOf(cab: Cab): Loop {
  position.cab = cab;
  return loops.ahead;
}

/** A group at 0 m, passed forwards, announces loop 1 for this direction and loop 2 for the other. */
function announce(cab: Cab): void {
  position.cab = cab;
  items.clear();
  addItem(ItemKind.Loop, 500_000, 50_000, 1).flag = true;
  addItem(ItemKind.Loop, -100_000, 50_000, 2);
  present.distanceMm = 0;
  origin.setExactly(0);
  loops.noteAnnouncements(present, origin);
}

function holdsAt(cab: Cab, distanceMm: i32): bool {
  announce(cab);
  present.distanceMm = distanceMm;
  clock.nowMs = settings.loopTimeoutMs + 1;
  loops.age();
  return loops.ahead.isAnnounced;
}

describe('the announcement of a loop', () => {
  beforeEach(() => { powerOnZbms(); });

  it('holds for its length, that of the train and 200 m around group and signal', () => {
    expectAll([holdsAt(Cab.A, 850_000), holdsAt(Cab.A, 850_001)], [1, 0]);
    expectAll([holdsAt(Cab.B, -850_000), holdsAt(Cab.B, -850_001)], [1, 0]);
  });

  it('is placed only for the direction of passing, and only until the reference changes', () => {
    announce(Cab.A);
    expectAll([loopOf(Cab.A).isPlaced, loopOf(Cab.B).isPlaced], [1, 0]);
    loops.forgetPlaces();
    expectAll([loopOf(Cab.A).isPlaced, loopOf(Cab.B).isPlaced], [0, 0]);
  });

  it('ends without that of the other direction', () => {
    announce(Cab.A);
    items.clear();
    addItem(ItemKind.LoopEnd, 0, 0, 1);
    loops.noteAnnouncements(present, origin);
    expectAll([loopOf(Cab.A).isAnnounced, loopOf(Cab.B).isAnnounced], [0, 1]);
  });

  it('that ends at a group says stop there, and that of another loop does not', () => {
    announce(Cab.A);
    loops.ahead.aspect = Aspect.Stop;
    addItem(ItemKind.LoopEnd, 0, 0, 2);
    expect(loops.endsAtStop).toBe(false);
    items.clear();
    addItem(ItemKind.LoopEnd, 0, 0, 1);
    expect(loops.endsAtStop).toBe(true);
  });

  it('at stop warns anew after each signal passed at stop', () => {
    loops.ahead.aspect = Aspect.Stop;
    shunting.outcome = Shunted.OntoOpenLine;
    odometer.isStandstill = false;
    reduced.supervise();
    expect(warnings.isPending).toBe(true);
  });
});

/** An authority to a signal at 500 m with a zone of 200 m, and the front at its start. */
function approach(kind: ReleaseKind): void {
  describeSignal(500_000, 2000);
  message.release = kind;
  message.releaseZoneMm = 200_000;
  release.acceptLineData(0, false, ZbmsReason.InfillRelease);
  announce(Cab.A);
  placeFront(300_000);
}

/** True if the unit takes a loop's authority of this length from the signal on. */
function takesFromLoop(aspect: Aspect, authorityMm: i32): bool {
  describeSignal(authorityMm, 1111);
  message.aspect = aspect;
  message.check = 5;
  release.noteLoopMessage(loops.ahead);
  release.forget();
  return authority.approachMmS == 1111;
}

describe('the conditions of a release', () => {
  beforeEach(() => { powerOnZbms(); });

  it('hold from the start of the zone, and show until the signal', () => {
    approach(ReleaseKind.AtOnce);
    expect(release.allowsInfill(900_000)).toBe(true);
    placeFront(299_999);
    expectAll([release.allowsInfill(900_000), release.allowsInfill(500_000)], [0, 1]);
    message.types = 1 << 3;
    message.authorityMm = 900_000;
    release.acceptLineData(0, true, ZbmsReason.InfillRelease);
    placeFront(499_999);
    expect(release.isTrackReleaseShown).toBe(true);
    placeFront(500_000);
    expect(release.isTrackReleaseShown).toBe(false);
  });

  it('do not hold back infill where the authority ends at no signal', () => {
    approach(ReleaseKind.None);
    authority.endsAtSignal = false;
    expectAll([release.allowsInfill(900_000), takesFromLoop(Aspect.Stop, 0)], [1, 1]);
  });

  it('take from a loop whatever is not the same stop again, but only in FS', () => {
    approach(ReleaseKind.AtOnce);
    expectAll([takesFromLoop(Aspect.Stop, 0), takesFromLoop(Aspect.Proceed, 0)], [0, 1]);
    approach(ReleaseKind.AtOnce);
    expect(takesFromLoop(Aspect.Stop, 1000)).toBe(true);
    approach(ReleaseKind.AtOnce);
    forceMode(Mode.UN);
    expect(takesFromLoop(Aspect.Proceed, 900_000)).toBe(false);
  });

  it('wait for a loop only after a stop before a signal that a loop releases', () => {
    odometer.isStandstill = true;
    approach(ReleaseKind.Manual);
    release.supervise();
    expect(release.isLoopMissed).toBe(false);
    approach(ReleaseKind.AtOnce);
    release.supervise();
    expect(release.isLoopMissed).toBe(true);
    loops.ahead.aspect = Aspect.Proceed;
    expect(release.isLoopMissed).toBe(false);
  });
});
