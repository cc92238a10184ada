// Written orders, the ordered stop and the restart.
import { describe, expect, it } from 'vitest';
import { running, standing } from './rig.js';

const BY_HAND = { omits: ['radio'] };
const withController = (rig) => rig.press('controller').wait(3);
const writeDown = (rig, key) => rig.press(17, key).press('read-back').press(42, 'control-number');

describe('a written order', () => {
  it('[GSMR-I.3.2] is complete only after the read-back and the control number, in that order', () => {
    const rig = withController(standing()).press(17, 'order').press(42, 'control-number');
    expect([rig.view.order, rig.count('order-refused')]).toEqual(['read-back', 1]);
    rig.press('read-back').press('control-number');
    expect([rig.view.order, rig.count('order-complete')]).toEqual(['control-number', 0]);
    rig.press(42, 'control-number');
    expect([rig.event('order-begun')?.detail, rig.event('order-complete')?.detail, rig.view.order])
      .toEqual([17, 42, 'none']);
  });

  it('[GSMR-I.3.1] is refused while the train moves', () => {
    const rig = writeDown(withController(running({ driver: BY_HAND })), 'order');
    expect([rig.count('order-begun'), rig.count('order-refused')]).toEqual([0, 3]);
  });

  it.each([
    ['the train moves', { lever: 1 }], ['the call ends', { radio: 'call-end' }],
    ['an emergency call comes', { radio: 'emergency-call' }],
  ])('[GSMR-I.3.1] is void if %s before it is complete', (_name, event) => {
    const rig = withController(standing()).press(17, 'order').press('read-back').do(event, 3)
      .press(42, 'control-number');
    expect([rig.count('order-abandoned'), rig.count('order-complete')]).toEqual([1, 0]);
  });

  it('needs a call and a number', () => {
    const rig = withController(standing().press(17, 'order')).press('order');
    expect(rig.count('order-refused')).toBe(2);
  });

  it('makes a careful driver stop, take it and drive on', () => {
    const rig = running().hear('written-order', 90);
    expect(rig.event('order-complete')?.speed_kmh).toBe(0);
    expect([rig.speedKmh > 50, rig.interventions]).toEqual([true, []]);
  });
});

describe.each(['zbms', 'etcs', 'scmt', 'ssc'])('an ordered stop under %s', (system) => {
  it('[GSMR-III.7.1] holds the train beyond the end of the emergency, until the written authorisation', () => {
    const rig = running({ system }).hear('emergency-call').hear('stop-order', 60).hear('emergency-end');
    expect([rig.topSpeedKmh(60), rig.view.limitKmh]).toEqual([0, 0]);
    expect(rig.hear('written-order').topSpeedKmh(30)).toBe(0);
    expect(rig.hear('restart-order', 70).speedKmh).toBeGreaterThan(90);
    expect(rig.interventions).toEqual([]);
  });

  it('[GSMR-III.7.1] brakes a driver who does not stop, and gives no traction afterwards', () => {
    const rig = running({ system }).do({ driver: { hold_kmh: 90 } }).hear('stop-order', 60);
    expect(rig.interventions).toEqual(['warning stop-ordered', 'service-brake stop-ordered']);
    expect(rig.topSpeedKmh(30)).toBe(0);
  });
});

describe('the restart', () => {
  it('[GSMR-III.7.1] of a train that moves anyway ends in the emergency brake', () => {
    const rig = standing({ driver: { style: 'stops', omits: ['radio', 'reset'] } }).press('stop-order');
    const fromM = rig.world.train.frontM;
    rig.do({ fault: 'service-brake-fails', lever: 1 }, 20);
    expect(rig.interventions[0]).toBe('emergency-brake restart-not-authorised');
    expect(rig.world.train.frontM - fromM).toBeLessThan(8);
  });

  it('[GSMR-III.7.2] needs the authorisation too after a driver has made the call and stopped', () => {
    const rig = running().press('emergency').wait(40);
    expect(rig.view.limitKmh).toBe(30);
    rig.do({ driver: 'stops' }, 20).do({ driver: 'careful' }).hear('emergency-end');
    expect(rig.topSpeedKmh(30)).toBe(0);
    expect(rig.hear('restart-order', 30).speedKmh).toBeGreaterThan(30);
  });

  it('[GSMR-III.7.2] needs it if the driver has stopped first and then made the call', () => {
    expect(standing().press('emergency').view.limitKmh).toBe(0);
  });

  it('needs none after a stop during someone else\'s call', () => {
    const rig = running().hear('emergency-call').do({ driver: 'stops' }, 60).do({ driver: 'careful' }, 30);
    expect(rig.speedKmh).toBeGreaterThan(25);
  });

  it('[GSMR-III.7.3] is authorised only by the controller, and recorded with the control number', () => {
    const rig = standing().press('stop-order').hear({ what: 'call', from: '20078901' }).press('call');
    expect(writeDown(rig, 'restart-order').view.limitKmh).toBe(0);
    expect(writeDown(withController(rig.press('hang-up')), 'restart-order').view.limitKmh).toBeUndefined();
    expect(rig.event('restart-authorised')?.detail).toBe(42);
  });

  it('[GSMR-III.7.1] is not won by switching the unit off and on', () => {
    const rig = standing().press('stop-order').do({ fault: 'power-loss' }, 10).do({ driver: { hold_kmh: 20 } });
    expect([rig.topSpeedKmh(30), rig.view.limitKmh]).toEqual([0, 0]);
  });

  it('leaves 30 km/h in force while the emergency lasts', () => {
    const rig = running().hear('emergency-call').hear('stop-order', 60).hear('restart-order', 40);
    expect([rig.view.limitKmh, Math.round(rig.speedKmh), rig.interventions]).toEqual([30, 29, []]);
  });
});
