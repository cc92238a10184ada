import { describe, expect, it } from 'vitest';
import { Cab, Contact, Key, OutputMessage } from '../../host/generated/frames.js';
import { seal } from '../../host/protocol/frames/sealed.js';
import { basic, restriction } from '../support/zbms-packets.js';
import { Rig, VEHICLE, inFS, inSH, inSR, inUN } from '../support/zbms-rig.js';

const { RackRegime } = Contact;
const enter = (rig, regime = 'downhill') => rig.drive(9).pass(rig.m + 10, basic({ regime }));
const isAsking = (rig) => rig.sounds.includes('change-over');

describe('[ZBMS-7.4.2] the change-over', () => {
  it.each([
    ['balises', (rig) => enter(rig), (rig) => enter(rig, 'adhesion')],
    ['[ZBMS-8.1.4] magnets', (rig) => rig.drive(9).passMagnets(...'----NS'), (rig) => rig.passMagnets(...'----SS')],
  ])('[ZBMS-18.8.2] [ZBMS-17.3.6] [ZBMS-7.4.3] [ZBMS-annex-sounds] ' +
    'is asked by %s with its own sound, both ways', (_, toRack, toAdhesion) => {
    const rig = toRack(inUN());
    expect([rig.sounds, rig.outputs.includes('rack-regime')]).toEqual([['change-over'], true]);
    expect(rig.wait(9.8).set(RackRegime).wait(20).sounds).toEqual([]);
    expect([toAdhesion(rig).sounds, rig.outputs.includes('rack-regime')]).toEqual([['change-over'], false]);
    expect(rig.set(RackRegime, false).wait(40).news())
      .toEqual(['track change-over-requested 1', 'driver regime-changed 1', 'track change-over-requested',
        'driver regime-changed']);
  });

  it.each([['[ZBMS-9.1.1.1] SR', inSR], ['[ZBMS-9.1.5.4] SH', inSH]])(
    '[ZBMS-18.8.3] that is not made in 10 s brakes in %s, and again 10 s later', (_, start) => {
    const rig = enter(start());
    expect([rig.msUntil(() => rig.isBraking), rig.news().at(-1)])
      .toEqual([10_000, 'emergency-brake change-over-missed']);
    const brakedUs = rig.timeUs;
    rig.reset().msUntil(() => rig.isBraking);
    expect([rig.timeUs - brakedUs, isAsking(rig)]).toEqual([10e6, true]);
  });

  it('[ZBMS-9.1.5.4] is supervised in SH in both senses, both directions, and when it comes too early', () => {
    const back = inSH().drive(-9).pass(-70, basic({ regime: 'uphill' }));
    expect([isAsking(back), back.msUntil(() => back.isBraking)]).toEqual([true, 10_000]);
    const out = enter(enter(inSH()).set(RackRegime), 'adhesion');
    expect([isAsking(out), out.msUntil(() => out.isBraking)]).toEqual([true, 10_000]);
    const early = inSH().set(RackRegime);
    expect(early.msUntil(() => early.isBraking)).toBe(30_000);
  });

  it('[ZBMS-18.8.3] gets no more time from a further group', () => {
    const rig = enter(inSR());
    const askedUs = rig.timeUs;
    enter(rig, 'uphill').msUntil(() => rig.isBraking);
    expect(rig.timeUs - askedUs).toBe(10e6);
  });

  it('[ZBMS-18.8.4] may come up to 30 s early', () => {
    const rig = inSR().set(RackRegime).wait(22);
    expect([rig.sounds, enter(rig).wait(60).news()]).toEqual([[], ['driver regime-changed 1']]);
    const early = inSR().set(RackRegime).forgetNews();
    expect([early.msUntil(() => early.isBraking), early.news(), isAsking(early)])
      .toEqual([30_000, ['emergency-brake change-over-too-early'], true]);
  });

  it.each([
    ['[ZBMS-9.1.2.3] SL', () => new Rig()],
    ['[ZBMS-9.1.3.3] NL', () => new Rig({ contacts: Contact.NonLeading }).occupy()],
  ])('[ZBMS-18.8.6] is asked and its absence recorded in %s, without a brake until the vehicle leads', (_, start) => {
    const rig = enter(start().forgetNews()).wait(35);
    expect([rig.sounds, rig.isBraking, rig.news()])
      .toEqual([['change-over'], false, ['track change-over-requested 1', 'fault change-over-missed']]);
    expect(rig.set(RackRegime).set(RackRegime, false).wait(31).news().at(-1)).toBe('fault change-over-too-early');
    expect(rig.stop().set(Contact.NonLeading, false).occupy().wait(10).isBraking).toBe(true);
  });
});

describe('[ZBMS-18.14.4] without line data', () => {
  const onRack = (regime, start = inUN) => enter(start(), regime).set(RackRegime);

  it.each([['downhill', 12], ['uphill', 20]])(
    '[ZBMS-18.5.1.2] [ZBMS-18.5.4.4] a rack that runs %s has a fallback of %i km/h', (regime, kmh) => {
    expect(onRack(regime).curves).toEqual([1, 1.03, 1.04, 1.055].map((share) => expect.closeTo(kmh * share, 0.9)));
  });

  it('magnets tell the sense of the slope too', () => {
    expect(['NN', 'NS'].map((poles) => inUN().drive(9).passMagnets(...`----${poles}`).limit)).toEqual([20, 12]);
  });

  it('[ZBMS-18.3.2.4] the display shows it in SR and SH, where it turns with the direction', () => {
    expect(onRack('downhill', inSR).text).toBe('r 12');
    const rig = onRack('uphill', inSH);
    expect([rig.text, rig.drive(-5).text, rig.limit]).toEqual(['П 20', 'П 12', 12]);
  });

  it.each([['uphill', 20], ['downhill', 12]])('it holds until the rear has left a rack that runs %s', (regime, kmh) => {
    const rig = enter(onRack(regime), 'adhesion').set(RackRegime, false);
    const leftM = rig.m;
    expect([rig.limit, rig.placeWhere(() => rig.limit !== kmh) - leftM, rig.limit])
      .toEqual([kmh, expect.closeTo(50 * 1.02, 0), 100]);
    expect(rig.set(RackRegime).limit).toBe(12);
  });

  it('a vehicle that comes up in rack regime assumes a descent', () => {
    const rig = inUN({ contacts: RackRegime }).wait(40);
    expect([rig.limit, rig.outputs.includes('rack-regime'), rig.news()]).toEqual([12, true, []]);
  });
});

describe('[ZBMS-18.8.5] over power loss', () => {
  const climbed = () => enter(inUN(), 'uphill').set(RackRegime).stop();
  const restart = (rig, cab = Cab.A) => {
    rig.contacts &= ~(Contact.CabA | Contact.CabB);
    return rig.powerOn().occupy(cab).press(Key.Enter, Key.Enter, Key.Enter, Key.Up, Key.Enter);
  };

  it('the regime and the sense of the slope are kept, for either cab', () => {
    expect([restart(climbed()).limit, restart(climbed(), Cab.B).limit]).toEqual([20, 12]);
    const fromB = new Rig().drive(-9).pass(-70, basic({ regime: 'uphill' })).set(RackRegime).stop();
    expect([restart(fromB, Cab.B).limit, restart(fromB, Cab.A).limit]).toEqual([20, 12]);
  });

  it('a regime that was changed meanwhile is asked for at once', () => {
    const rig = climbed().forgetNews();
    rig.contacts = 0;
    expect([rig.powerOn().news(), rig.sounds])
      .toEqual([['mode power-on', 'track change-over-requested 1'], ['change-over']]);
  });

  it('the direction is kept, so a sleeping vehicle reads with the same antenna', () => {
    const rig = new Rig().occupy(Cab.B).set(Contact.CabB, false).powerOn().forgetNews().drive(-9);
    expect(rig.pass(-70, basic(), { antenna: Cab.A }).pass(-90, basic(), { antenna: Cab.B }).news(true))
      .toEqual(['balise-group none 2']);
  });

  it('the state is written only when it changes', () => {
    const rig = climbed();
    rig.messages = [];
    enter(rig, 'uphill').wait(5).powerOn().wait(1);
    expect(rig.messages.filter(({ type }) => type === OutputMessage.PersistentState)).toEqual([]);
  });

  const resealed = (change) => (state) => {
    change(state);
    seal(new DataView(state.buffer), state.length);
    return state;
  };
  it.each([
    ['a wrong check', (state) => state.with(7, state[7] ^ 1)], ['another version', resealed((state) => (state[0] = 3))],
    ['no cab', resealed((state) => (state[2] = 0))],
    ['another length', (state) => resealed(() => {})(Uint8Array.of(...state, 0, 0, 0, 0))],
  ])('a state with %s is not believed', (_, damage) => {
    const rig = climbed();
    rig.state = damage(rig.state);
    expect(restart(rig).limit).toBe(12);
  });
});

describe('with line data', () => {
  const onRack = (given, options, ...more) =>
    inSR(options).drive(9).pass(0, [basic({ endM: 3000, regime: 'downhill', racks: [[0, 1000, 12]], ...given }),
      ...more]).set(RackRegime).forgetNews();

  it.each([[1, 19], [2, 24], [3, 27.5]])(
    '[ZBMS-18.14.1] [ZBMS-8.4.1.1] [ZBMS-7.4.1] category %i is supervised at %f km/h', (speed_category, kmh) => {
    const rig = onRack({ racks: [[0, 1000, [19, 24, 27.5]]] }, { rack: { ...VEHICLE.rack, speed_category } });
    expect(rig.curves).toEqual([1, 1.03, 1.04, 1.055].map((share) => expect.closeTo(kmh * share, 0.9)));
  });

  it('[ZBMS-7.5.2] no rack allows more than 40 km/h', () => {
    expect(onRack({ racks: [[0, 1000, 60]] }).limit).toBe(40);
  });

  it('[ZBMS-18.5.4.4] the rack speed and its tolerances hold until the rear has left, whatever the regime', () => {
    const rig = inFS(basic({ endM: 3000, racks: [[-10, 210, 20]] })).changingOver();
    const curves = rig.curves;
    rig.pass(200, basic({ regime: 'adhesion' }));
    expect([curves, rig.placeWhere(() => rig.limit === 60), rig.run(5).curves])
      .toEqual([[20, 20.6, 20.8, 21.1], expect.closeTo(252.2, 0), [60, 64, 66, 68]]);
  });

  it('[ZBMS-18.14.2] a lower line speed or restriction on the rack has its tolerances too', () => {
    expect(onRack({ racks: [[0, 1000, 30]], kmh: 20 }).curves).toEqual([20, 20.6, 20.8, 21.1]);
    const emergencyKmh = (fromM) =>
      inFS([basic({ endM: 3000, racks: [[100, 100, 40]] }), restriction(1, fromM, 50, 20)])
        .changingOver().runTo(fromM + 1).curves[3];
    expect([50, 51, 199].map(emergencyKmh)).toEqual([28, 21.1, 21.1]);
  });

  it('[ZBMS-18.14.2] so have the approach speed, the release speed and the speed without a loop', () => {
    const brakedKmh = (rig) => rig.speedWhere(() => rig.isBraking);
    const before = (signal, more) => onRack({ racks: [[0, 1000, 40]], endM: 300, signal, ...more }).runTo(200);
    const approaching = before({ approachKmh: 10 }).runTo(280);
    const released = before({ release: 'manual', releaseKmh: 10 }).press(Key.Release);
    const unheard = before({ release: 'at-once' }, { loops: [{ signalM: 300 }] }).stop().drive(9);
    const restarted = onRack({ loops: [{ signalM: 300 }] }).stop().occupy().confirm().drive(9);
    expect(restarted.mode).toBe('SR');
    for (const rig of [approaching.drive(9).runTo(289).drive(10), released, unheard, restarted]) {
      expect(brakedKmh(rig)).toSatisfy((kmh) => kmh > 10.3 && kmh < 10.6);
    }
    expect(inFS(basic({ racks: [[0, 100, 40]], endM: 300, signal: {} })).drive(9).runTo(295).curves[3]).toBe(13);
  });

  it.each([10, 20, 50, 100])('[ZBMS-18.14.2] a runaway on 250 per mille with wheels 2 per cent large ' +
    'is braked within 13.2 km/h: %i ms cycle', (cycle_ms) => {
    for (const phaseM of [0, 0.013, 0.031, 0.052]) {
      for (const kmh of [9, 11, 11.9]) {
        const rig = onRack({ slopes: [[2000, -250]] }, { cycle_ms });
        rig.wheels.setDiameterError(2);
        const brakedKmh = rig.drive(kmh).run(20 + phaseM).speedWhere(() => rig.isBraking, 9.81 * 0.25);
        expect(brakedKmh).toSatisfy((value) => value > 12.4 && value <= 13.2);
      }
    }
  });

  it('[ZBMS-18.14.3] an emergency brake leaves them valid', () => {
    const rig = onRack({ racks: [[0, 1000, 25]] }).drive(27);
    expect([rig.isBraking, rig.reset().mode, rig.limit]).toEqual([true, 'FS', 25]);
  });

  it('[ZBMS-18.5.4.6] the weaker adhesion brake counts again once the rear has left the rack', () => {
    const reason = (lengthM) =>
      onRack({
        racks: [[0, lengthM, 30]],
        slopes: [
          [200, 0],
          [100, -200],
          [2000, 0],
        ],
      })
        .runTo(300)
        .news()
        .at(-1);
    expect([reason(200), reason(199)]).toEqual([undefined, 'emergency-brake slope-too-steep']);
  });

  it('a fifth rack section ends the authority before it; sections that touch count as one', () => {
    const racks = (gapM) => [0, 1, 2, 3, 4].map((index) => [100 + index * 100, 100 - gapM, 30]);
    const rig = inSR()
      .drive(9)
      .pass(0, basic({ endM: 3000, signal: { release: 'manual', zoneM: 2000 }, racks: racks(10) }));
    expect([rig.news(), rig.text]).toEqual([['fault table-full', 'mode track-data'], '----']);
    expect([rig.changingOver().placeWhere(() => rig.isBraking), rig.news().at(-1)])
      .toEqual([expect.closeTo(483, -0.6), 'emergency-brake stop-target']);
    expect(inSR().drive(9).pass(0, basic({ endM: 3000, racks: racks(0) })).changingOver().runTo(700).news())
      .toEqual(['mode track-data', 'track change-over-requested 1', 'driver regime-changed 1']);
    expect(inSR().drive(9).pass(0, basic({ endM: 500, signal: {}, racks: racks(10) })).text).toBe('--7_');
  });

  it('a fifth rack section also turns a target speed into a stop', () => {
    const racks = [100, 200, 300, 400, 500].map((fromM) => [fromM, 90, 30]);
    expect(inSR().drive(9).pass(0, basic({ endM: 3000, targetKmh: 60, racks })).changingOver().runTo(495).limit)
      .toBe(0);
  });

  it('sections that are far behind make room for new ones', () => {
    const racks = [[10, 10, 30], [30, 10, 30], [50, 10, 30]];
    const rig = inFS(basic({ endM: 3000, racks, link: { id: 2, atM: 420 } })).changingOver().runTo(400).forgetNews();
    expect(rig.pass(420, basic({ endM: 3000, racks: [...racks, [70, 10, 30]] })).news()).toEqual([]);
  });
});
