// What an emergency call does to the train.
import { describe, expect, it } from 'vitest';
import { Output, Sound } from '../../host/generated/frames.js';
import { Curve } from '../../host/generated/supervision.js';
import type { NodeTarget } from '../../host/targets/node.js';
import { LINE, Rig, SERVICE_MS2, VEHICLE, running, standing } from './rig.js';

const AREAS = { ...LINE,
  radio_areas: [{ from_m: 0, area: 1 }, { from_m: 3000, area: 2 }, { from_m: 4000, area: 'none' }] };
const SYSTEMS = ['zbms', 'etcs', 'scmt', 'ssc'];

describe.each(SYSTEMS)('an emergency call under %s', (system) => {
  it('[GSMR-III.5.1] brings a careful driver to 30 km/h without a warning, until its end', () => {
    const rig = running({ system }).hear('emergency-call', 30);
    expect(rig.topSpeedKmh(100)).toBeLessThan(30);
    expect(rig.speedKmh).toBeGreaterThan(27);
    expect(rig.hear('emergency-end').topSpeedKmh(60)).toBeGreaterThan(90);
    expect(rig.interventions).toEqual([]);
  });

  it('[GSMR-III.5.1] brakes a driver who ignores it, and then enforces 30 km/h', () => {
    const rig = running({ system }).do({ driver: { hold_kmh: 95 } }, 5).hear('emergency-call', 6);
    expect(rig.interventions).toEqual([]);
    rig.until(() => rig.speedKmh < 31, 35);
    expect(rig.interventions).toEqual(['warning emergency-call', 'service-brake emergency-call']);
    expect(rig.topSpeedKmh(120)).toBeLessThan(36);
  });

  it('[GSMR-III.5.1] stops the train with the emergency brake if the service brake fails', () => {
    const rig = running({ system }).do({ driver: { hold_kmh: 95 }, fault: 'service-brake-fails' })
      .hear('emergency-call', 45);
    expect(rig.interventions).toContain('emergency-brake emergency-call');
    expect(rig.speedKmh).toBe(0);
    // The brake is reset as in that system.
    expect(rig.do({ driver: 'careful' }, 60).speedKmh).toBeGreaterThan(15);
  });
});

describe('the braking curve', () => {
  it('[GSMR-III.5.1] stays level for reaction and build-up, and falls at its share of the service brake', () => {
    const rig = running().do({ driver: { hold_kmh: 90 } }, 20).do({ fault: 'service-brake-fails' });
    const permittedKmh = () => (rig.simulation.target as NodeTarget).inspectCurve(Curve.Permitted) * 0.0036;
    rig.hear('emergency-call', 5.9);
    expect(Math.abs(permittedKmh() - 90)).toBeLessThan(1);
    const levelKmh = permittedKmh();
    rig.wait(3.1);
    expect(levelKmh - permittedKmh()).toBeCloseTo(3 * 0.7 * SERVICE_MS2 * 3.6, 0);
  });

  it.each([[-50, 10], [-25, 100], [30, 20], [0, 50]])(
    'never troubles a careful driver at %i per mille and %i ms', (permille, cycleMs) => {
      for (const atM of [150, 260, 300, 400, 1500]) {
        const line = { ...LINE, gradients: [{ from_m: 0, permille }] };
        const rig = new Rig({ line, vehicle: { ...VEHICLE, cycle_ms: cycleMs } }).runTo(atM).hear('emergency-call', 90);
        expect(rig.interventions).toEqual([]);
        expect(rig.speedKmh).toBeLessThan(30);
      }
    });

  it('is not given back to a driver who has slowed down early', () => {
    const rig = running().hear('emergency-call');
    rig.until(() => rig.speedKmh < 29.5);
    expect(rig.do({ driver: { hold_kmh: 90 } }, 0).topSpeedKmh(20)).toBeLessThan(36);
  });

  it('[GSMR-III.5.3] takes nothing from the unit\'s own supervision', () => {
    const line = { ...LINE, signals: [{ name: 'A', at_m: 3000, aspect: 'stop' }] };
    const rig = running({ line }).hear('emergency-call', 40).do({ driver: { hold_kmh: 28 } }, 200);
    expect(rig.world.train.frontM).toBeLessThan(3040);
    expect(rig.interventions).toContain('service-brake stop-target');
  });

  it.each([{ isolation: true }, { non_leading: true }])(
    'does not brake with %o, but still shows the limit', (contact) => {
      const rig = standing().do(contact).hear('emergency-call').do({ lever: 1 }, 25);
      expect(rig.speedKmh).toBeGreaterThan(50);
      expect(rig.view).toMatchObject({ call: 'emergency', limitKmh: 30 });
    });
});

describe('receiving an emergency call', () => {
  it('[GSMR-III.1.1] answers by itself, with its own sound and the loudspeaker', () => {
    const rig = standing().hear('emergency-call');
    expect(rig.commands).toContain('AT+CAJOIN=17,299,00001');
    expect([rig.sounds(Sound.EmergencyCall), rig.sounds(Sound.RadioRing)]).toEqual([true, false]);
    expect(rig.view)
      .toMatchObject({ call: 'emergency', priority: 0, area: 1, lamps: ['network', 'loudspeaker', 'channel-free'] });
    expect(rig.wait(5).sounds(Sound.EmergencyCall)).toBe(false);
  });

  it('[GSMR-III.2.4] names nobody', () => {
    const rig = standing().hear({ what: 'call', from: '20078901' }).press('call');
    expect(rig.view.otherNumber).toBe('20078901');
    expect(rig.hear('emergency-call').hear({ what: 'call', from: '20011101' }).view)
      .toMatchObject({ call: 'emergency', otherNumber: '' });
  });

  it('[GSMR-III.2.1] [GSMR-III.2.2] joins a call of another area on entering it, and not before', () => {
    const rig = running({ line: AREAS }).hear({ what: 'emergency-call', area: 2 }).runTo(2990);
    expect(rig.view).toMatchObject({ call: 'none', limitKmh: undefined });
    expect(rig.runTo(3000).wait(1).view).toMatchObject({ call: 'emergency', area: 2, limitKmh: 30 });
  });

  it('[GSMR-III.2.3] [GSMR-III.5.2] leaves the call with the area, and keeps the limit until it is rung', () => {
    const rig = running({ line: AREAS }).hear('emergency-call').runTo(2990).press('talk').runTo(3050);
    expect(rig.view).toMatchObject({ call: 'none', limitKmh: 30, lamps: ['network'] });
    expect(rig.do({ driver: { hold_kmh: 80 } }).topSpeedKmh(30)).toBeLessThan(36);
    expect(rig.hear('emergency-end', 10).view).toMatchObject({ call: 'none', limitKmh: undefined });
    expect(rig.reasons.filter((reason) => /^(call-|emergency-ended)/.test(reason)).slice(-3))
      .toEqual(expect.arrayContaining(['call-ended', 'emergency-ended']));
  });

  it('[GSMR-III.5.2] takes the end of the emergency only from a call with the controller', () => {
    const rig = standing().hear('emergency-call').press('emergency-ended');
    rig.hear('modem-restart', 0);
    rig.scene.controller.close(rig.scene.network.calls[0]!);
    rig.wait(10).press('emergency-ended').hear({ what: 'call', from: '20078901' }).press('call')
      .press('emergency-ended');
    expect([rig.count('emergency-not-ended'), rig.view.limitKmh]).toEqual([3, 30]);
    rig.press('hang-up').press('controller').press('emergency-ended');
    expect(rig.view.limitKmh).toBe(30);
    expect(rig.wait(3).press('emergency-ended').view.limitKmh).toBeUndefined();
  });

  it('[GSMR-III.5.2] does not take the end of one emergency for that of another', () => {
    const rig = running({ line: AREAS }).hear('emergency-call').runTo(3050).hear('emergency-call');
    expect(rig.hear({ what: 'emergency-end', area: 2 }, 20).view).toMatchObject({ call: 'none', limitKmh: 30 });
    expect(rig.hear({ what: 'emergency-end', area: 1 }, 20).view.limitKmh).toBeUndefined();
  });

  it('[GSMR-III.5.2] keeps the limit over a loss of power, beside the unit\'s own state', () => {
    const line = { ...AREAS, rack_sections: [{ from_m: 2900, to_m: 3900, downhill_kmh: 25 }] };
    const rig = running({ line, vehicle: { ...VEHICLE, rack: VEHICLE.brake_models[0] } }).hear('emergency-call')
      .runTo(3100);
    rig.do({ regime: 'adhesion', power: 'off' }, 20).do({ power: 'on' }, 0.1);
    expect(rig.view).toMatchObject({ call: 'none', limitKmh: 30 });
    expect(rig.world.output.outputs & Output.RackRegime).not.toBe(0);
  });

  it('finds itself in the call again after a loss of power, and hears its end', () => {
    const rig = standing().hear('emergency-call').do({ fault: 'power-loss' }, 8);
    expect(rig.view).toMatchObject({ call: 'emergency', limitKmh: 30 });
    expect(rig.hear('emergency-end').view).toMatchObject({ call: 'none', limitKmh: undefined });
  });

  it('[GSMR-III.6.2] ends with the third asterisk of the controller, and not by the driver', () => {
    const rig = standing().hear('emergency-call').press('hang-up');
    for (const key of '**1**') rig.scene.controller.press(key);
    expect(rig.wait(3).view).toMatchObject({ call: 'emergency', limitKmh: 30 });
    rig.scene.controller.press('*');
    expect(rig.wait(1).view).toMatchObject({ call: 'none', limitKmh: undefined });
  });

  it('leaves the end to the driver\'s key if the modem\'s cause is not to be trusted', () => {
    const rig = standing({ vehicle: { ...VEHICLE, radio: { closed_cause: 0 } } }).hear('emergency-call')
      .hear('emergency-end');
    expect(rig.view).toMatchObject({ call: 'none', limitKmh: 30 });
  });

  it('works while the unit has a system fault', () => {
    const rig = standing().do({ fault: 'corrupt-frame' }).hear('emergency-call');
    expect(rig.view.call).toBe('emergency');
    expect(rig.world.output.outputs).toBe(0);
  });

  it('takes no call in an empty cab, and joins once it is occupied', () => {
    const rig = new Rig({ driver: 'absent' }).wait(2).hear('emergency-call', 5).press('emergency');
    expect(rig.view).toMatchObject({ call: 'none', limitKmh: undefined });
    expect(rig.do({ cab: 'b' }, 4).view.call).toBe('emergency');
  });
});

describe('making an emergency call', () => {
  it('[GSMR-III.0.1] [GSMR-III.2.1] [GSMR-III.4.3] takes one key, goes to the area and lets the driver talk', () => {
    const rig = standing({ line: AREAS, start: { at_m: 3500 } }).press('emergency', 'talk');
    expect(rig.commands).toContain('ATD*17*750#299;');
    expect(rig.scene.network.calls).toMatchObject([{ area: 2, priority: 0, talker: rig.mobile }]);
    expect(rig.view).toMatchObject({ call: 'emergency', area: 2, lamps: ['network', 'loudspeaker', 'talking'] });
    expect(rig.hear('emergency-end').reasons).toContain('emergency-ended');
  });

  it('[GSMR-II.1.1] shows that there is no coverage, and gets through once there is', () => {
    const line = { ...LINE, radio_areas: [{ from_m: 0, area: 'none' }, { from_m: 2600, area: 5 }] };
    const rig = running({ line }).press('emergency').wait(10);
    expect(rig.view).toMatchObject({ call: 'none', limitKmh: 30, lamps: ['calling', 'no-emergency-calls'] });
    expect(rig.runTo(2650).view).toMatchObject({ call: 'emergency', area: 5 });
    expect(rig.count('call-failed')).toBe(1);
  });

  it('joins the call if someone else was quicker', () => {
    const rig = standing().do({ radio_keys: ['emergency'] }, 0.2).hear('emergency-call', 3);
    expect(rig.view.call).toBe('emergency');
    expect(rig.hear('emergency-end').reasons).toContain('emergency-ended');
  });
});
