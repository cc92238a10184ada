// Functional numbers. The expected numbers are those of RFI annex 3, II.3.
import { describe, expect, it } from 'vitest';
import { SUBSCRIBER } from '../../host/simulator/radio/mobile.js';
import { Rig, VEHICLE, running, standing } from './rig.js';

const numbersOf = (rig) => [...rig.scene.network.holders].filter(([, holder]) => holder === SUBSCRIBER)
  .map(([number]) => number);

describe('the functional number', () => {
  it.each([[456, '20045601'], [7, '20000701'], [98_765, '29876501'], [12_345_678, '21234567801']])(
    '[GSMR-II.3.1] of the driver of train %i is %s', (train, number) => {
      const rig = standing().press(train, 'register');
      expect(rig.commands).toContain(`AT+CUSD=1,"**214*${number}***#"`);
      expect(rig.view).toMatchObject({ registration: 'registered', ownNumber: number });
      expect(rig.event('registered')?.detail).toBe(train);
    });

  it.each([['ante', '20045681'], ['bis', '20045682'], ['ter', '20045683']])(
    '[GSMR-II.3.2] of train 456 %s is %s', (suffix, number) => {
      for (const system of ['zbms', 'etcs', 'scmt']) {
        expect(numbersOf(new Rig({ system, train_data: { train_suffix: suffix } }).wait(20))).toEqual([number]);
      }
    });

  it('[GSMR-II.3.2] may have any driver\'s code of an extra train, but no conductor\'s', () => {
    const accepted = ['01', '00', '80', '81', '84', '85', '86', '87', '90', '91', '92']
      .filter((code) => standing().press(`313 2 00456 ${code}`, 'register').view.registration === 'registered');
    expect(accepted).toEqual(['01', '81', '84', '85', '86']);
  });

  it.each(['0', '123456789', '9'.repeat(23)])('is not made from %s', (entry) => {
    const rig = standing().press(entry, 'register');
    expect([rig.count('number-refused'), rig.view.registration]).toEqual([1, 'none']);
  });

  it.each([12_345_679, 32_345_678])('is told from that of train %i, which differs in one digit', (train) => {
    const rig = standing().press(12_345_678, 'register').press(train, 'register').wait(2);
    expect(numbersOf(rig)).toEqual([`2${train}01`]);
  });

  it('has the country code before it, and is shown to those whom the driver calls', () => {
    const rig = standing({ vehicle: { ...VEHICLE, radio: { country_code: '041' } } }).press(123_456, 'register');
    expect(rig.commands).toContain('AT+CUSD=1,"**214*041212345601***#"');
    // 041 2 123456 01 in swapped pairs.
    expect(rig.scene.modem.presentation).toBe('000506402121436510');
  });
});

describe.each(['etcs', 'scmt', 'ssc'])('the service of a unit with %s', (system) => {
  it('[GSMR-II.3.3] registers the unit\'s train number with no key of the radio', () => {
    expect(numbersOf(standing({ system, train_data: { train_number: 9312 } }))).toEqual(['20931201']);
  });

  it('[GSMR-II.3.5] takes no other number, and does not end while the unit is in service', () => {
    const rig = standing({ system }).press(789, 'register').press('end-service');
    expect([rig.count('number-refused'), numbersOf(rig)]).toEqual([2, ['20045601']]);
  });

  it('[GSMR-II.3.4] gives up the number when the cab is left', () => {
    const rig = standing({ system }).do({ cab: 'none' }, 3);
    expect(rig.commands).toContain('AT+CUSD=1,"##214*20045601***#"');
    expect([numbersOf(rig), rig.view.registration]).toEqual([[], 'none']);
  });

  it.each([{ isolation: true }, { fault: 'corrupt-frame' }])('[GSMR-II.3.5] keeps the number after %o', (event) => {
    expect(numbersOf(standing({ system }).do(event, 30))).toEqual(['20045601']);
  });
});

describe('an ETCS unit', () => {
  it('[CCS-032.1] gives the radio its train running number, and a new one when the driver changes it', () => {
    const rig = standing({ system: 'etcs', train_data: { train_number: 9312 } });
    expect(numbersOf(rig)).toEqual(['20931201']);
    expect(numbersOf(rig.do({ etcs: { request: 'running-number', value: 12_345_678 } }, 5))).toEqual(['21234567801']);
  });
});

describe('a service whose number was keyed in', () => {
  it('[GSMR-II.3.4] [GSMR-II.3.5] ends by its key at rest, and in no way while the train moves', () => {
    const rig = running().press('end-service').press(789, 'register').do({ cab: 'none' }, 0.5).do({ cab: 'a' });
    expect([rig.count('number-refused'), rig.count('deregistered'), numbersOf(rig)]).toEqual([2, 0, ['20045601']]);
    expect(numbersOf(rig.do({ driver: 'stops' }, 60).press('end-service'))).toEqual([]);
  });

  it('[GSMR-II.3.5] is never without a number when it is corrected', () => {
    const rig = standing().press(456, 'register').do({ radio_keys: ['2 00456 82', 'register'] }, 0);
    rig.wait(5, () => expect(numbersOf(rig)).not.toEqual([]));
    expect(numbersOf(rig)).toEqual(['20045682']);
  });
});

describe('a number that is taken', () => {
  const taken = () => standing().hear('number-taken').press(456, 'register');

  it('[GSMR-II.3.7] is shown as such and not forced, and is registered once it is free', () => {
    const rig = taken().wait(100);
    expect([rig.view.registration, rig.count('number-taken'), numbersOf(rig)]).toEqual(['taken', 1, []]);
    rig.scene.network.holders.clear();
    expect(rig.wait(31).view.registration).toBe('registered');
  });

  it('is taken over at the driver\'s word', () => {
    const rig = taken().press('take-over').wait(2);
    expect(rig.commands).toContain('AT+CUSD=1,"##214*20045601*88*3138000999*#"');
    expect(numbersOf(rig)).toEqual(['20045601']);
  });

  it('does not hold up a corrected number', () => {
    expect(numbersOf(taken().press(457, 'register'))).toEqual(['20045701']);
  });

  it('[GSMR-II.3.7] is noticed when another radio takes it during the service', () => {
    expect(standing().press(456, 'register').hear('number-taken').view.registration).toBe('taken');
  });
});
