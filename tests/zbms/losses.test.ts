// A loss never grants: restarts, isolation, dark signals, and what outlasts a change of mode.
import { describe, expect, it } from 'vitest';
import { Cab, Contact, Key } from '../../host/generated/frames.js';
import { seal } from '../../host/protocol/frames/sealed.js';
import {
  DEFAULT_TELEGRAM, LOOP_AT_PROCEED, LOOP_AT_STOP, OPEN_LINE, basic, loopAnnouncement, restriction, revocation,
} from '../support/zbms-packets.js';
import { Rig, VEHICLE, inFS, inSH, inSR, inUN } from '../support/zbms-rig.js';
import { UNBRAKED, passes, scenario, stopThen } from '../support/zbms-runs.js';

const AHEAD = loopAnnouncement({ loops: [{ signalM: 300 }] });
const restart = (rig, cab = rig.cab) => rig.stop().powerOn().occupy(cab).confirm();
const restartInUN = (rig) =>
  rig.stop().powerOn().occupy(rig.cab).press(Key.Enter, Key.Enter, Key.Enter, Key.Up, Key.Enter);
const ordersRack = (rig) => rig.outputs.includes('rack-regime');

/** How far the train gets before the emergency brake, and the reason. */
function departure(rig, kmh = 2) {
  const fromM = rig.m;
  rig.forgetNews().drive(kmh);
  return [Math.round(Math.abs(rig.placeWhere(() => rig.isBraking) - fromM)), rig.news().at(-1)];
}
const PREVENTED = [2, 'emergency-brake departure-against-loop'];

describe('[ZBMS-18.8.5] after a restart', () => {
  const leftRack = () => inUN().changingOver().drive(9).pass(0, basic({ regime: 'uphill' }))
    .pass(100, basic({ regime: 'adhesion' }));

  it('a vehicle in rack operation is not ordered out of it, whatever was stored', () => {
    const rig = leftRack().runTo(300);
    rig.changesOver = false;
    restartInUN(rig.set(Contact.RackRegime)).forgetNews().drive(9).run(200);
    expect([ordersRack(rig), rig.limit, rig.news()]).toEqual([true, 12, []]);
    expect(ordersRack(rig.pass(rig.m + 5, basic({ regime: 'adhesion' })))).toBe(false);
  });

  it('a rack under the rear holds for another length of the train, and for good if the train turns', () => {
    const rig = restartInUN(leftRack().run(10));
    const fromM = rig.m;
    expect([ordersRack(rig), rig.drive(9).placeWhere(() => rig.limit === 100) - fromM])
      .toEqual([false, expect.closeTo(51, 0)]);
    const turned = restart(leftRack().run(10), Cab.B).drive(-9).run(300);
    expect([ordersRack(turned), turned.limit]).toEqual([true, 12]);
  });

  it('a slope is not trusted if the unit was isolated', () => {
    const climbing = () => inUN().changingOver().drive(9).pass(0, basic({ regime: 'uphill' })).wait(1);
    expect(restartInUN(climbing()).limit).toBe(20);
    expect(restartInUN(climbing().set(Contact.Isolation).run(100).set(Contact.Isolation, false)).limit).toBe(12);
  });

  it('a state of version 1 is read', () => {
    // Version 1, a rack that climbs towards cab A, and cab B.
    const state = Uint8Array.of(1, 2, 2, 0, 0, 0, 0, 0);
    seal(new DataView(state.buffer), state.length);
    const rig = Object.assign(new Rig({ isOff: true, contacts: Contact.RackRegime }), { state });
    expect(restartInUN(rig.powerOn()).limit).toBe(20);
  });

  it.each([
    ['a setting that contradicts the stored area', { zbms: { entry: { supervision: 'continuous' } } }, Cab.A, 'point'],
    ['a border under the train', { zbms: { entry: { supervision: 'point' } } }, Cab.B, 'point'],
  ])('%s leaves SR with magnets', (_, options, cab, area) => {
    const rig = inSR(options).drive(9).pass(-40, basic({ area: 'continuous' })).pass(100, basic({ area }));
    restart(rig, cab).drive(cab === Cab.A ? 9 : -9);
    expect([rig.mode, rig.passMagnets('N', 'N').isBraking]).toEqual(['SR', true]);
  });
});

describe('[ZBMS-7.7.4] [ZBMS-7.7.5] a loop', () => {
  const onLoop = (start) => start().drive(18).pass(0, AHEAD).runTo(150).stop();

  it.each([['SR', inSR, restart], ['UN', inUN, restartInUN]])(
    'still holds the train in %s after a restart', (mode, start, again) => {
    const rig = again(onLoop(start)).hear(LOOP_AT_STOP);
    expect([rig.mode, rig.text, departure(rig)]).toEqual([mode, '...0', PREVENTED]);
  });

  it('is forgotten again by a restarted train that runs on without meeting it', () => {
    const rig = restart(onLoop(inSR)).drive(9);
    expect([rig.limit, rig.run(610).limit]).toEqual([10, 20]);
  });

  it.each([['SR', inSR, 20], ['UN', inUN, 100]])(
    'that is unknown allows 10 km/h in %s while it is heard', (_, start, kmh) => {
    const rig = start().hear(LOOP_AT_PROCEED, 9).wait(1);
    expect(rig.speedWhere(() => rig.isBraking, 0.2)).toBeCloseTo(13, 0);
    expect(rig.reset().hear(undefined).wait(2).limit).toBe(kmh);
  });

  it('that is heard within the group that announces it is not unknown', () => {
    const rig = inSR().drive(18).lay(0, [[loopAnnouncement({ loops: [{ signalM: 0, isOpposite: true }] })], []]);
    expect(rig.runTo(1).hear(LOOP_AT_STOP).runTo(20).isBraking).toBe(false);
  });

  it('that said proceed is missed if it falls silent early, but left if it does at its signal', () => {
    const silentFrom = (atM) => inSR().drive(9).pass(0, AHEAD).hear(LOOP_AT_PROCEED).runTo(atM).hear(undefined).wait(2);
    expect([silentFrom(200).limit, silentFrom(295).limit]).toEqual([10, 20]);
  });

  it('of the other direction limits nothing', () => {
    const rig = inSR().drive(18).pass(0, loopAnnouncement({ loops: [{ signalM: 0, isOpposite: true }] }));
    expect(rig.hear(LOOP_AT_STOP).stop().limit).toBe(20);
  });

  it('that is silent allows 10 km/h in UN after a stop over it, and not after one before it', () => {
    const rig = inUN().drive(18).pass(0, AHEAD).runTo(50).stop();
    expect([rig.limit, rig.drive(18).runTo(150).limit, rig.stop().limit, rig.text]).toEqual([100, 100, 10, '..10']);
    expect(rig.drive(10).speedWhere(() => rig.isBraking, 0.2)).toBeCloseTo(13, 0);
  });

  it('that was heard counts as reached in UN, wherever it was announced to begin', () => {
    expect(inUN().drive(18).pass(0, AHEAD).hear(LOOP_AT_STOP).runTo(70).stop().hear(undefined).wait(2).limit).toBe(10);
  });

  it('in UN lets a train run up to its signal, and holds it once it stands until it says proceed', () => {
    const rig = inUN().drive(18).pass(0, AHEAD).drive(40).hear(LOOP_AT_STOP).runTo(150);
    expect([rig.isBraking, departure(rig.stop())]).toEqual([false, PREVENTED]);
    expect([rig.reset().hear(LOOP_AT_PROCEED).drive(40).isBraking, rig.limit]).toEqual([false, 100]);
  });

  it('[ZBMS-18.6.2.1] holds a train in UN after a change of ends', () => {
    const rig = inUN().drive(18).pass(0, loopAnnouncement({ loops: [{ signalM: 0, isOpposite: true }] })).runTo(100);
    expect([rig.stop().occupy(Cab.B).hear(LOOP_AT_STOP).confirm().mode, departure(rig, -2)]).toEqual(['UN', PREVENTED]);
  });

  it.each([['UN', inUN], ['SR', inSR]])(
    '[ZBMS-18.6.3.1] stops a train whose shunting ends in %s, even in motion', (mode, start) => {
    const rig = start().press(Key.Shunting).drive(15).pass(0, AHEAD).hear(LOOP_AT_STOP).runTo(150).press(Key.Shunting);
    expect([rig.mode, rig.run(3).isBraking]).toEqual([mode, true]);
  });
});

describe('[ZBMS-18.10.2] the top speed after a signal at stop', () => {
  const passed = (kind, more) => inSH().drive(18).pass(0, basic({ aspect: 'stop', kind, ...more }));
  const limitAfter = (rig) => rig.press(Key.Shunting).limit;

  it('is only for an exit or block signal, so not for a telegram of version 1', () => {
    expect(['exit', 'block', 'entry', undefined].map((kind) => limitAfter(passed(kind)))).toEqual([100, 100, 20, 20]);
  });

  it('ends at the next signal, whatever it shows, and not at a group between them', () => {
    const next = (given) => limitAfter(passed('exit').pass(300, basic(given)));
    expect([{ aspect: 'stop', kind: 'entry' }, { aspect: 'proceed' }, {}].map(next)).toEqual([20, 20, 100]);
    expect(passed('exit').press(Key.Shunting).pass(300, basic({ aspect: 'proceed' })).limit).toBe(20);
  });

  it('[ZBMS-18.6.3.1] ends where shunting ends on a loop at stop, or the train stands on one', () => {
    const toLoop = () => passed('exit', { loops: [{ signalM: 400 }] });
    expect(departure(toLoop().hear(LOOP_AT_STOP).stop().press(Key.Shunting))).toEqual(PREVENTED);
    expect(departure(toLoop().press(Key.Shunting).hear(LOOP_AT_STOP).press(Key.Acknowledge).stop())).toEqual(PREVENTED);
  });

  it.each([
    [{ name: 'Ausfahrsignal B' }, 1900, 'r100'], [{ name: 'Entrée A' }, 1900, 'r 20'],
    [{ name: 'Exit', kind: 'entry' }, 1900, 'r 20'],
    [{ name: 'P' }, 1900, 'r100'], [{ name: 'P' }, 900, 'r 20'], [{ name: 'P', kind: 'block' }, 900, 'r100'],
  ])('comes from the line: %o with the next signal at %i m shows %s', (signal, nextM, text) => passes(
    { signals: [{ at_m: 300, aspect: 'stop', ...signal }, { name: 'Next', at_m: nextM }] },
    {
      start: { at_m: 250 }, driver: 'stops', max_time_s: 40,
      events: [{ at_s: 8, press: 'shunting', driver: { hold_kmh: 15 } }, { at_m: 320, press: 'shunting' }],
      expect: { displays: ['П 30', text] },
    }));
});

describe('[ZBMS-18.10.1] [ZBMS-13.2.2] a dark signal', () => {
  const dark = (given) => [DEFAULT_TELEGRAM, basic(given)];

  it('is recorded in SH as a signal at stop, and its loop ends, also with a telegram of version 1', () => {
    const rig = inSH().drive(18).pass(-20, AHEAD).hear(DEFAULT_TELEGRAM).runTo(280).forgetNews().pass(290, dark())
      .hear(undefined);
    expect(rig.news())
      .toEqual(['fault default-telegram 2', 'track signal-passed-at-stop', 'warning signal-passed-at-stop']);
    expect([rig.press(Key.Shunting).run(50).isBraking, rig.limit]).toEqual([false, 20]);
  });

  it('trips a train, and still gives its rack entry, area and work site', () => {
    const rig = inFS(OPEN_LINE).pass(100, [...dark({ regime: 'uphill', area: 'point' }), restriction(1, 0, 500, 10)]);
    expect([rig.isBraking, rig.mode, ordersRack(rig), rig.limit]).toEqual([true, 'UN', true, 10]);
  });

  it('gives no line data, whatever its packet 44 holds', () => {
    expect(inSR().drive(18).pass(0, dark({ aspect: 'proceed', endM: 3000 })).mode).toBe('SR');
  });

  it('at the start of a rack is passed by order, and the change-over is asked', () => passes(
    {
      signals: [{ name: 'Exit', at_m: 290, aspect: 'dark', release: 'loop' }],
      rack_sections: [{ from_m: 300, to_m: 900, downhill_kmh: 20 }],
    },
    {
      start: { at_m: 250 }, driver: 'stops', max_time_s: 60,
      events: [{ at_s: 8, press: 'shunting', driver: { hold_kmh: 15 } }, { at_m: 320, press: 'shunting' }],
      expect: {
        events: [
          { event: 'track', reason: 'signal-passed-at-stop', mode: 'SH' },
          { event: 'track', reason: 'change-over-requested', between_m: [285, 300] },
        ],
        never: ['emergency-brake'],
      },
    }));
});

describe('[ZBMS-18.5.8.2] a work site', () => {
  const before = () => inFS([OPEN_LINE, restriction(1, 100, 200, 10)]).drive(9);

  it.each([
    ['SH', (rig) => rig.press(Key.Shunting).run(10).press(Key.Shunting)],
    ['a reopened cab', (rig) => rig.stop().occupy().confirm()],
    ['NL', (rig) => rig.stop().set(Contact.NonLeading).set(Contact.NonLeading, false).confirm()],
    ['two changes of ends', (rig) => rig.stop().occupy(Cab.B).confirm().wait(1).occupy(Cab.A).confirm()],
  ])('holds in its place after %s', (_, operate) => {
    // From the front at 100 m until the rear is past 300 m, and a little more for the doubt.
    const rig = operate(before().runTo(20)).drive(9);
    expect([rig.limit > 10, rig.runTo(97).curves, rig.placeWhere(() => rig.limit > 10)])
      .toEqual([true, [10, 14, 16, 18], expect.toSatisfy((m) => m > 347 && m < 360)]);
  });

  it('[ZBMS-18.5.7.3] holds for the length of the train, whatever Q_FRONT says', () => {
    const rig = inFS([OPEN_LINE, restriction(1, 0, 100, 10, { Q_FRONT: 1 })]).drive(9);
    expect(rig.placeWhere(() => rig.limit > 10)).toBeCloseTo(147 / 0.98, 0);
  });

  it('holds for a train that turns in it, until it has left or line data speak for that direction', () => {
    const turned = () => before().runTo(200).stop().occupy(Cab.B).confirm().drive(-9);
    const rig = turned();
    expect([rig.limit, rig.placeWhere(() => rig.limit > 10)]).toEqual([10, expect.toSatisfy((m) => m < 97 && m > 85)]);
    expect(turned().pass(180, OPEN_LINE).limit).toBe(60);
  });

  it('that has just been left holds for a train that sets back or turns', () => {
    expect(before().runTo(400).press(Key.Shunting).drive(-9).runTo(340).limit).toBe(10);
    expect(before().runTo(400).stop().occupy(Cab.B).confirm().drive(-9).runTo(340).limit).toBe(10);
  });

  it('for the front alone outlasts SH too, and ends for the front', async () => {
    const line = { temporary_restrictions: [{ from_m: 300, to_m: 700, kmh: 10, train_length: false }] };
    await passes(line, {
      max_time_s: 200,
      events: [{ at_m: 320, press: 'shunting' }, { at_m: 340, press: 'shunting', driver: { hold_kmh: 20 } }],
      expect: { events: [{ event: 'service-brake', reason: 'ceiling-speed', mode: 'SR' }] },
    });
    await passes(line, { events: [{ at_m: 720, driver: { hold_kmh: 55 } }], expect: { ...UNBRAKED, arrives: true } });
  });

  it('is learnt, supervised and revoked in SH', () => {
    const rig = inSH().drive(9).pass(0, restriction(1, 50, 200, 10)).runTo(60);
    expect([rig.limit, rig.drive(-9).runTo(-30).limit]).toEqual([10, expect.toSatisfy((kmh) => kmh > 10)]);
    expect(rig.drive(9).pass(100, revocation(1)).limit).toBe(30);
  });

  const site = (more) => ({ temporary_restrictions: [{ name: 'Bridge', from_m: 1200, to_m: 1400, kmh: 20, ...more }] });
  const HOLDS = { at_m: 400, driver: { hold_kmh: 55 } };

  it('is supervised once an event has imposed it, and not before', async () => {
    await passes(site({ in_force: false, warning: true }),
      { events: [HOLDS], expect: { never: ['warning'], arrives: true } });
    await passes(site({ in_force: false }), {
      events: [HOLDS, { at_m: 450, restriction: 'Bridge', in_force: true }], max_time_s: 150,
      expect: { events: [{ event: 'service-brake', reason: 'speed-target' }] },
    });
  });

  it('is revoked by the next group once an event has lifted it', () => passes(site(), {
    events: [HOLDS, { at_m: 800, restriction: 'Bridge', in_force: false }], expect: { ...UNBRAKED, arrives: true },
  }));

  it('needs a name that the line has, and a system that can follow it', () => {
    const events = [{ at_s: 1, restriction: 'Tunnel', in_force: true }];
    expect(() => scenario(site(), { events })).toThrow('no temporary restriction "Tunnel"');
    expect(() => scenario(site({ in_force: false }), { system: 'etcs' })).toThrow('etcs cannot impose or lift');
  });

  it('in which the train gets its first line data outlasts SH too', () => passes(
    { temporary_restrictions: [{ from_m: 50, to_m: 900, kmh: 10 }], balises: [{ at_m: 120 }, { at_m: 1000 }] },
    {
      driver: { hold_kmh: 9 }, max_time_s: 90,
      events: [{ at_m: 150, press: 'shunting' }, { at_m: 170, press: 'shunting', driver: { hold_kmh: 20 } }],
      expect: { events: [{ event: 'service-brake', reason: 'ceiling-speed', mode: 'SR' }] },
    }));
});

describe('[ZBMS-9.2.2.1] an auxiliary speed', () => {
  const told = () => inFS(basic({ endM: 3000, auxiliary: [200, 600, 30], link: { id: 2, atM: 100 } }));

  it('holds to the next signal once it has begun, whatever later groups say', () => {
    const rig = told().runTo(90).pass(100, basic({ endM: 3000, auxiliary: [100, 600, 30] })).pass(400, OPEN_LINE);
    expect([rig.limit, rig.placeWhere(() => rig.limit === 60)])
      .toEqual([30, expect.toSatisfy((m) => m > 847 && m < 875)]);
  });

  it.each([
    ['SH', [{ at_m: 480, press: 'shunting' }, { at_m: 520, press: 'shunting' }]],
    ['a restart', stopThen(540, { fault: 'power-loss' }, { after_s: 13, driver: 'careful' })],
  ])('is told again by the next group after %s', (_, events) => passes(
    { signals: [{ name: 'A', at_m: 500, aspect: 'auxiliary' }, { name: 'B', at_m: 1700 }] },
    {
      driver: { hold_kmh: 15 },
      events: [...events, { at_m: 530, signal: 'A', aspect: 'stop' }, { at_m: 1000, driver: { hold_kmh: 58 } }],
      expect: { events: [{ event: 'service-brake', reason: 'ceiling-speed', mode: 'FS', between_m: [1000, 1200] }] },
    }));

  it('is lifted if the signal clears before the train reaches it', () => {
    expect(told().pass(100, OPEN_LINE).runTo(300).limit).toBe(60);
  });

  it('outlasts its aspect on the line, and the loss of the signal\'s own group', () => passes(
    {
      signals: [{ name: 'A', at_m: 500, aspect: 'auxiliary' }, { name: 'B', at_m: 1700 }],
      linking: { reaction: 'none' },
    },
    {
      events: [
        { at_m: 450, fault: 'next-balise-group-missing' }, { at_m: 530, signal: 'A', aspect: 'stop' },
        { at_m: 1400, driver: { hold_kmh: 58 } },
      ],
      expect: { events: [{ event: 'service-brake', reason: 'ceiling-speed', between_m: [1400, 1600] }] },
    }));
});

describe('[ZBMS-9.1.2] with a train line', () => {
  const asleep = (contacts = 0) => new Rig({ train_line: true, contacts }).wait(1);

  it('SL brakes a vehicle that no cab leads after a metre in either direction', () => {
    expect([departure(asleep()), departure(asleep(), -2)]).toEqual(Array(2).fill([1, 'emergency-brake runaway']));
  });

  it('SL lets it run while another cab leads, and counts from where that ends', () => {
    const rig = asleep(Contact.CabLeads).drive(9).run(100);
    expect([rig.isBraking, departure(rig.set(Contact.CabLeads, false), 9)])
      .toEqual([false, [1, 'emergency-brake runaway']]);
  });

  it('that brake ends at rest once another cab leads, but needs a reset from one of its own', () => {
    const braked = () => asleep().drive(5).run(2);
    const rig = braked().set(Contact.CabLeads);
    expect([rig.isBraking, rig.stop().isBraking]).toEqual([true, false]);
    const own = braked().stop().occupy().set(Contact.CabLeads);
    expect([own.isBraking, own.reset().isBraking]).toEqual([true, false]);
  });

  it('a vehicle without one runs in SL, since it cannot tell', () => {
    expect(new Rig().drive(9).run(100).isBraking).toBe(false);
  });

  it.each([[false, [{ event: 'emergency-brake', reason: 'runaway' }]], [true, []]])(
    'a train left on a slope, with another cab leading: %s', (other_cab_leads, events) => passes(
      { gradients: [{ from_m: 0, permille: -20 }] },
      {
        vehicle: { ...VEHICLE, train_line: true }, driver: 'stops', max_time_s: 60,
        events: [{ at_s: 10, cab: 'none', driver: 'absent', other_cab_leads }, { after_s: 1, lever: 0 }],
        expect: other_cab_leads ? { never: ['emergency-brake'] } : { events, stops_between_m: [100, 104] },
      }));
});

describe('[ZBMS-18.9.5] a shunting movement', () => {
  const shunt = (line, expectations) => passes(line, {
    start: { at_m: 250 }, driver: 'stops', max_time_s: 45, expect: expectations,
    events: [{ at_s: 8, press: 'shunting', driver: { hold_kmh: 20 } }],
  });
  const STOPPED = { events: [{ event: 'emergency-brake', reason: 'stop-if-shunting', between_m: [298, 306] }] };

  it.each([[[]], [[{ from_m: 0, to_m: 2000 }]]])(
    '[ZBMS-6.2.6.1] is stopped at a limit for its direction: %j', async (point_sections) => {
    await shunt({ point_sections, shunting_limits: [{ at_m: 300 }] }, STOPPED);
    await shunt({ point_sections, shunting_limits: [{ at_m: 300, direction: 'down' }] }, UNBRAKED);
  });

  it('is stopped at a signal that shows proceed, which can still be passed at stop by order', async () => {
    const signals = (aspect) => ({ signals: [{ name: 'Exit', at_m: 300, aspect, stop_if_shunting_at_proceed: true }] });
    await shunt(signals('proceed'), STOPPED);
    await shunt({ ...signals('proceed'), point_sections: [{ from_m: 0, to_m: 2000 }] }, STOPPED);
    await shunt(signals('stop'), UNBRAKED);
    await shunt(signals('dark'), UNBRAKED);
  });
});
