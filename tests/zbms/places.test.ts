// What lies under the train: rack, kind of supervision and system boundaries, through changes of ends and reversing.
// The rig's train is 50 m long, and its place is that of antenna A.
import { describe, expect, it } from 'vitest';
import { Cab, Contact, Key, OutputMessage, SystemBoundary } from '../../host/generated/frames.js';
import { OPEN_LINE, basic } from '../support/zbms-packets.js';
import { VEHICLE, inFS, inSH, inSR, inUN } from '../support/zbms-rig.js';
import { passes, stopThen } from '../support/zbms-runs.js';

const MAGNETS = { uphill: '----NN', downhill: '----NS', adhesion: '----SS' };
const TELLERS = [
  ['balises', (rig, regime) => rig.pass(rig.m + 5 * Math.sign(rig.speedMs), basic({ regime }))],
  ['magnets', (rig, regime) => rig.passMagnets(...MAGNETS[regime])],
];
const ordersRack = (rig) => rig.outputs.includes('rack-regime');
const turn = (rig, cab = Cab.B) => rig.stop().occupy(cab).confirm();

describe.each(TELLERS)('[ZBMS-18.8.2] [ZBMS-18.5.1.2] a rack told by %s', (by, tell) => {
  const entered = (regime = 'uphill', start = inUN) => tell(start().changingOver().drive(9), regime);
  const left = (metres, start) => tell(entered('uphill', start).run(300), 'adhesion').run(metres);

  it('is run down at its speed by a train that turns with its rear on it', () => {
    const rig = turn(left(20)).drive(-9).run(200);
    expect([ordersRack(rig), rig.limit]).toEqual([true, 12]);
  });

  it('is met again at its place by a train that turns beyond it, even if nothing tells of it', () => {
    const rig = left(0);
    const endM = rig.m;
    turn(rig.run(100)).drive(-9);
    expect([ordersRack(rig), rig.limit]).toEqual([false, 100]);
    // The other end is 50 m behind, and a group there has 15 m in which to tell it first.
    expect([rig.placeWhere(ordersRack) - endM, rig.limit]).toEqual([expect.closeTo(35, 0), 12]);
  });

  it('holds for a train that turns with its front on it, until all of the train has left', () => {
    const rig = entered('downhill');
    const startM = rig.m;
    turn(rig.run(20));
    expect([ordersRack(rig), rig.limit]).toEqual([true, 20]);
    expect(rig.drive(-9).placeWhere(() => !ordersRack(rig)) - startM).toSatisfy((m) => m < -3 && m > -6);
    expect([rig.limit, rig.wait(1).limit]).toEqual([20, 100]);
  });

  it('[ZBMS-9.1.5.4] is asked for as soon as the rear of a shunting train sets back onto it', () => {
    const rig = left(0).press(Key.Shunting);
    const endM = rig.m;
    rig.run(100).drive(-9).changesOver = false;
    expect([rig.mode, rig.placeWhere(ordersRack) - endM, rig.limit]).toEqual(['SH', expect.closeTo(35, 0), 12]);
    expect([rig.msUntil(() => rig.isBraking), rig.news().at(-1)])
      .toEqual([10_000, 'emergency-brake change-over-missed']);
  });

  it('is asked for again by a train that sets back before its rear has left it, but not for a jolt', () => {
    const rig = left(20).press(Key.Shunting).drive(-2).run(1).drive(2).run(5);
    expect(ordersRack(rig)).toBe(false);
    expect(ordersRack(rig.drive(-5).run(3))).toBe(true);
  });

  it('is left later by as much as the wheels have slipped', () => {
    const rig = left(0);
    const endM = rig.m;
    rig.wheels.setSlip(25);
    rig.run(12).wheels.setSlip(0);
    expect(rig.placeWhere(() => rig.limit === 100) - endM).toBeGreaterThanOrEqual(50);
  });

  it.each([30, 60, 150])('%i m before another is not lost when the train sets back and turns between them', (gapM) => {
    const rig = tell(left(gapM), 'downhill').run(10).press(Key.Shunting).drive(-9).run(20);
    // Setting back over the second one's entry, a group says adhesion and magnets say nothing.
    if (by === 'balises') tell(rig, 'adhesion');
    turn(rig.run(gapM - 20)).drive(-9).run(200);
    expect([ordersRack(rig), rig.limit]).toEqual([true, 12]);
  });

  it('just behind the train outlasts a restart', () => {
    const rig = left(0);
    const endM = rig.m;
    rig.run(90).stop().powerOn().occupy().press(Key.Shunting).drive(-9);
    expect([rig.placeWhere(ordersRack) - endM, rig.limit]).toEqual([expect.closeTo(35, -0.5), 12]);
    expect(ordersRack(turn(rig.run(5)).drive(-9).run(200))).toBe(true);
  });

  it('that climbs and then falls is not taken to climb on the way back', () => {
    expect(turn(tell(entered('uphill').run(200), 'downhill').run(20)).limit).toBe(12);
  });
});

describe('[ZBMS-18.8.2] magnets under a train that sets back', () => {
  it('put it on the rack where they order adhesion for the way that it faces', () => {
    const rig = inUN().press(Key.Shunting).drive(-9).passMagnets(...MAGNETS.adhesion);
    expect([ordersRack(rig), rig.limit]).toEqual([true, 12]);
  });

  it('do not carry a rack on beyond its start', () => {
    const rig = inUN().changingOver().press(Key.Shunting).drive(9).passMagnets(...MAGNETS.uphill).run(20).drive(-9);
    expect(ordersRack(rig.runTo(rig.m - 20).passMagnets(...MAGNETS.uphill).run(20))).toBe(false);
  });

  it('count for the cab that met them, if the train stops over them and changes ends', () => {
    const rig = inUN().changingOver().drive(9).passMagnets(...MAGNETS.uphill).run(200).drive(1);
    turn(rig.sendMagnets(...MAGNETS.adhesion).step()).drive(-9).run(100);
    expect([ordersRack(rig), rig.limit]).toEqual([true, 12]);
  });
});

describe('[ZBMS-7.4.2] a rack', () => {
  it('keeps a train within 10 % of a lower limit that begins on it', () => passes(
    {
      speed_limits: [{ from_m: 0, kmh: 60 }, { from_m: 900, kmh: 20 }],
      rack_sections: [{ from_m: 600, to_m: 1500, uphill_kmh: 30, downhill_kmh: 30 }],
    },
    {
      max_time_s: 150, events: [{ at_m: 400, driver: { hold_kmh: 25.5 } }],
      expect: { safe: true, events: [{ event: 'service-brake', reason: 'speed-target', between_m: [850, 900] }] },
    }));

  it('in the line data asks for the change-over when the front may have reached it', () => {
    const rig = inFS(basic({ endM: 3000, racks: [[200, 500, 25]] }));
    expect([rig.placeWhere(ordersRack), rig.news()])
      .toEqual([expect.closeTo((197 * 49) / 50, 0), ['track change-over-requested 1']]);
  });

  it('that the track no longer has is forgotten, as beyond other points', () => {
    const rig = inSR().changingOver().drive(9).pass(0, basic({ regime: 'uphill' }))
      .pass(100, basic({ regime: 'adhesion' }));
    turn(rig.runTo(300)).drive(-9).pass(250, basic({ regime: 'adhesion' })).forgetNews();
    expect(rig.runTo(0).news()).toEqual([]);
  });

  it('under the leading end is not lifted by a group that the trailing antenna meets before it', () => {
    const rig = inSH().changingOver().drive(9).pass(0, basic({ regime: 'uphill' }))
      .pass(100, basic({ regime: 'adhesion' }));
    rig.runTo(200).drive(-9).pass(130, basic({ regime: 'adhesion' }));
    expect(ordersRack(rig.runTo(60))).toBe(true);
  });

  const summit = (by) => ({
    gradients: [{ from_m: 0, permille: 0 }, { from_m: 400, permille: 80 }, { from_m: 600, permille: -80 }],
    point_sections: [{ from_m: 0, to_m: 2000, by }],
  });

  it.each(['magnets', 'balises'].flatMap((by) => [[by, 0], [by, 15], [by, 40]]))(
    'of two sections is one, with %s and %i m between them', (by, gapM) => passes({
      ...summit(by),
      rack_sections: [{ from_m: 350, to_m: 600, downhill_kmh: 20 },
        { from_m: 600 + gapM, to_m: 900, downhill_kmh: 15 }],
    }, {
      start: { at_m: 300 }, driver: { hold_kmh: 11 }, events: [{ at_m: 750, driver: { hold_kmh: 19 } }],
      max_time_s: 200,
      expect: {
        never: [{ event: 'track', reason: 'change-over-requested', between_m: [360, 890] }],
        events: [{ event: 'warning', reason: 'ceiling-speed', between_m: [750, 770] }],
      },
    }));

  it.each(['magnets', 'balises'])('over a summit falls in both directions, with %s', (by) => passes(
    { ...summit(by), rack_sections: [{ from_m: 350, to_m: 900, downhill_kmh: 15 }] },
    {
      start: { at_m: 300 }, driver: { hold_kmh: 11 }, max_time_s: 200,
      events: stopThen(550, { cab: 'b' }, { after_s: 6, driver: { hold_kmh: 19 } }),
      expect: { events: [{ event: 'warning', reason: 'ceiling-speed', between_m: [450, 520] }] },
    }));
});

describe('[ZBMS-18.4.2.1] the kind of supervision', () => {
  const intoContinuous = (metres) => inUN().drive(18).pass(0, OPEN_LINE).run(metres).drive(5);
  const stopsAtMagnets = (rig) => rig.forgetNews().passMagnets('N', 'N').isBraking;

  it('is that at the other end for a train that turns astride a border', () => {
    const rig = turn(intoContinuous(10)).drive(-18);
    expect([rig.mode, stopsAtMagnets(rig)]).toEqual(['UN', true]);
    const other = turn(inSR().drive(18).pass(0, basic({ area: 'point' }))).drive(-18);
    expect([other.mode, other.limit, stopsAtMagnets(other)]).toEqual(['SR', 20, false]);
  });

  it('changes at the border on the way back, even if its group is not read', () => {
    const rig = turn(intoContinuous(100)).drive(-18);
    // Antenna B is 44 m behind antenna A. The group's length and 2 % of the way since are given to the group.
    expect([rig.mode, stopsAtMagnets(turn(intoContinuous(100)).drive(-18).runTo(46))]).toEqual(['SR', true]);
    expect(rig.placeWhere(() => rig.mode === 'UN')).toBeCloseTo(44 - 12 - 3.5, -0.5);
  });

  it('[ZBMS-18.9.7] after shunting back over a border is that of the antenna', () => {
    const rig = intoContinuous(30).press(Key.Shunting).drive(-18);
    expect(rig.runTo(-20).stop().press(Key.Shunting).mode).toBe('UN');
  });

  it('is doubtful behind two borders under the train: SR with magnets, and the driver is asked again', () => {
    const overTwo = (options) => inSR(options).drive(9).pass(0, basic({ area: 'point' })).pass(20, OPEN_LINE);
    const rig = turn(overTwo({ zbms: { entry: { supervision: 'continuous' } } })).drive(-18);
    expect([rig.mode, stopsAtMagnets(rig)]).toEqual(['SR', true]);
    expect(overTwo().stop().occupy(Cab.B).press(Key.Enter, Key.Enter, Key.Enter).step().text).toBe('A  C');
  });

  it.each([false, true])('is doubtful behind a restart beyond a border, set back over a group: %s', (hasGroup) => {
    const rig = inSR({ zbms: { entry: { supervision: 'continuous' } } }).drive(18)
      .pass(0, basic({ area: 'point' })).pass(200, OPEN_LINE).run(90)
      .stop().powerOn().occupy().confirm().press(Key.Shunting).drive(-9);
    if (hasGroup) rig.pass(260, OPEN_LINE);
    rig.runTo(220);
    expect(stopsAtMagnets(turn(rig).drive(-9).run(40))).toBe(true);
  });

  it('is not point supervision for a train that turns beyond a border whose group it missed', async () => {
    const result =
      await passes({ point_sections: [{ from_m: 0, to_m: 600, by: 'balises' }], linking: { spacing_m: 150 } }, {
      driver: { hold_kmh: 19 }, max_time_s: 200, vehicle: { ...VEHICLE, zbms: { entry: { supervision: 'point' } } },
      events: [{ at_m: 560, fault: 'next-balise-group-missing' }, ...stopThen(760, { cab: 'b', driver: 'stops' })],
    });
    expect(result.events.filter(({ event }) => event === 'mode').map(({ mode }) => mode).slice(-4))
      .toEqual(['FS', 'SL', 'SB', 'SR']);
  });

  it('is doubtful once a group is missed, which may have been a border, until the next one', () => {
    const missed = () => inFS(basic({ endM: 3000, link: { id: 2, atM: 100, brakes: false } })).runTo(150);
    expect(stopsAtMagnets(missed())).toBe(true);
    expect(stopsAtMagnets(missed().pass(200, OPEN_LINE))).toBe(false);
  });
});

describe('[ZBMS-7.6.1] system boundaries', () => {
  const both = [basic({ boundaries: [[900]] }), basic({ direction: 0, boundaries: [[300]] })];
  const told = (rig, wanted) => rig.messages.filter(({ type }) => type === wanted)
    .map(({ payload }) => SystemBoundary.over(payload).distanceMm / 1000);

  it('of the other direction are told to a train that turns astride their group', () => {
    const rig = inSR().drive(9).pass(0, both).runTo(17).stop();
    const rearM = rig.m + 3 - 50;
    expect(told(rig.occupy(Cab.B), OutputMessage.SystemBoundary).at(-1))
      .toSatisfy((metres) => metres <= 300 + rearM && metres > 298 + rearM);
  });

  it('are told from the rear to a train that sets back in SH', () => {
    const rig = inSH().drive(9).pass(0, both).runTo(97).stop();
    const rearM = rig.m + 3 - 50;
    expect(told(rig.drive(-5), OutputMessage.SystemBoundaryBehind))
      .toEqual([expect.toSatisfy((metres) => metres <= 300 + rearM && metres > 295 + rearM)]);
  });

  it.each([
    ['changes ends', { cab: 'b' }, false, [50, 130]],
    ['sets back', { press: 'shunting' }, true, [100, 180]],
  ])('keep a vehicle without a cog wheel off the rack when it %s', (_, event, reverse, stops_between_m) => passes(
    { rack_sections: [{ from_m: 0, to_m: 50, downhill_kmh: 20 }], balises: [{ at_m: 300 }, { at_m: 700 }] },
    {
      vehicle: { ...VEHICLE, rack: undefined }, start: { at_m: 250 }, driver: { hold_kmh: 15 }, max_time_s: 200,
      events: stopThen(310, event, { after_s: 6, driver: { hold_kmh: 18, reverse } }), expect: { stops_between_m },
    }));
});

it('[ZBMS-18.8.2] a rack that was being left is asked for again if the vehicle comes up in rack operation', () => {
  const rig = inUN().changingOver().drive(9).passMagnets(...MAGNETS.uphill).run(100).passMagnets(...MAGNETS.adhesion);
  rig.stop().changesOver = false;
  expect(ordersRack(rig.set(Contact.RackRegime).powerOn().wait(1))).toBe(true);
});
