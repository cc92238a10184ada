import { describe, expect, it } from 'vitest';
import { Cab, Contact, Key } from '../../host/generated/frames.js';
import { OPEN_LINE, basic, restriction } from '../support/zbms-packets.js';
import { Rig, inFS, inSH, inSR, inUN } from '../support/zbms-rig.js';

const RELEASED = ['emergency-released', 'service-released', 'traction-allowed'];
const DARK = { text: '    ', lamps: [], sounds: [], juridical: [] };
const { Enter, Up, Down } = Key;

describe('power-on and the cabs', () => {
  it('[ZBMS-18.1.1.1] [ZBMS-9.1.2.1] the unit starts in SL, dark, and lets the vehicle be hauled at any speed', () => {
    const rig = new Rig();
    expect(rig.news()).toEqual(['mode power-on']);
    rig.wait(1).drive(130).drive(-30);
    expect(rig.panel).toEqual({ mode: 'SL', ...DARK });
    expect([rig.outputs, rig.output.activeCab, rig.output.system, rig.news(), rig.limit])
      .toEqual([RELEASED, Cab.None, 1, [], -0]);
  });

  it('[ZBMS-18.1.1.1] passes through SL even if a cab is already occupied', () => {
    const rig = new Rig({ contacts: Contact.CabA });
    expect([rig.mode, rig.step().mode]).toEqual(['SL', 'SB']);
  });

  it.each([Cab.A, Cab.B])('[ZBMS-18.1.2.1] [ZBMS-9.1.2] occupying cab %i activates its display in stand-by', (cab) => {
    const rig = new Rig().forgetNews().occupy(cab);
    expect(rig.panel).toEqual({ ...DARK, mode: 'SB', text: 'b  1', lamps: ['enter'] });
    expect([rig.output.activeCab, rig.status, rig.news()]).toEqual([cab, ['standstill'], ['mode cab-opened']]);
    expect(rig.outputs).toEqual(['emergency-released', 'service-released']);
  });

  it.each([1, -1])('[ZBMS-18.1.2.2] stand-by brakes after 1 m of movement in direction %i, and ' +
    'again after a reset', (sign) => {
    const rig = new Rig().drive(5).run(20).stop().occupy().forgetNews();
    for (let round = 0; round < 2; round++) {
      const startM = rig.m;
      expect(Math.abs(rig.drive(sign).placeWhere(() => rig.isBraking) - startM)).toBeCloseTo(1.01, 1);
      expect(rig.text).toBe('Sb  ');
      expect(rig.reset().news()).toEqual(['emergency-brake moved-in-stand-by', 'brake-released brake-reset']);
    }
  });

  it('[ZBMS-17.3.2] [ZBMS-17.10.1.2] ' +
    'keys of the other cab, keys of other systems and keys held from before do nothing', () => {
    const rig = new Rig({ isOff: true });
    rig.keys = [Key.Shunting, 0];
    rig.powerOn().occupy().forgetNews();
    rig.keys = [Key.Vigilance, Key.Test];
    expect([rig.wait(1).mode, rig.news(), rig.isBraking]).toEqual(['SB', [], false]);
  });

  it('[ZBMS-17.3.2] [ZBMS-18.16.1] two occupied cabs are a system fault', () => {
    const rig = inSR().set(Contact.CabB);
    expect([rig.mode, rig.text, rig.outputs, rig.output.activeCab]).toEqual(['SF', 'E454', [], Cab.None]);
  });

  it('[ZBMS-18.3.2.1] [ZBMS-18.3.1.1] a change of ends drops the line data and asks for train data again', () => {
    const rig = inFS([basic({ endM: 5000, kmh: 10 }), restriction(1, 99, 500, 5)]).reset().forgetNews().occupy(Cab.B);
    expect(rig.news()).toEqual(['mode cab-closed', 'mode cab-opened']);
    expect(rig.press(Key.Shunting, Key.Shunting).mode).toBe('SB');
    expect([rig.confirm().mode, rig.text, rig.limit]).toEqual(['SR', 'r 20', 20]);
    expect(rig.drive(-15).run(100).isBraking).toBe(false);
  });

  it('[ZBMS-18.1.2.1] a direct change from one cab to the other passes through SL', () => {
    const rig = inSR();
    rig.contacts = Contact.CabB;
    expect([rig.step().mode, rig.step().mode, rig.output.activeCab]).toEqual(['SL', 'SB', Cab.B]);
  });

  it.each([['FS', () => inFS(OPEN_LINE)], ['SH', () => inSH().drive(10)]])(
    '[ZBMS-18.1.2.1] leaving the cab in motion in %s brakes, and supervision lasts ' +
      'until the train stands', (mode, start) => {
      const rig = start().set(Contact.CabA, false).wait(1);
      expect([rig.mode, rig.news()]).toEqual([mode, ['emergency-brake cab-closed']]);
      expect(rig.stop().panel).toEqual({ ...DARK, mode: 'SL', juridical: ['emergency-brake'] });
      expect([rig.isBraking, rig.occupy().reset().isBraking]).toEqual([true, false]);
    });
});

describe('non-leading', () => {
  it('[ZBMS-9.1.3.1] [ZBMS-18.3.1.1] supervises no speed, takes no authority and is not tripped', () => {
    const rig = new Rig({ contacts: Contact.NonLeading }).occupy().forgetNews();
    rig.drive(30).pass(0, OPEN_LINE).drive(120).pass(900, basic({ aspect: 'stop', warns: true }));
    expect([rig.panel, rig.outputs, rig.news()]).toEqual([{ ...DARK, mode: 'NL', text: 'nL  ' }, RELEASED, []]);
    expect([rig.set(Contact.CabA, false).mode, rig.isBraking]).toEqual(['SL', false]);
  });

  it('[ZBMS-9.1.3.1] begins only at rest, and ends in stand-by without train data', () => {
    const rig = inFS(OPEN_LINE).set(Contact.NonLeading).wait(1);
    expect([rig.mode, rig.stop().mode, rig.set(Contact.NonLeading, false).mode]).toEqual(['FS', 'NL', 'SB']);
    expect(rig.news()).toEqual(['mode non-leading', 'mode non-leading']);
    expect(rig.press(Key.Shunting, Key.Shunting).mode).toBe('SB');
  });

  it('[ZBMS-18.1.2.2] that ends in motion brakes the train', () => {
    const rig = new Rig({ contacts: Contact.NonLeading }).occupy().drive(20).set(Contact.NonLeading, false);
    expect([rig.mode, rig.run(1.2).isBraking]).toEqual(['SB', true]);
  });

  it.each([Key.Test, Key.Shunting, Key.Release, Up, Down])('[ZBMS-17.3.3] refuses key %i', (key) => {
    const rig = new Rig({ contacts: Contact.NonLeading }).occupy().forgetNews().press(key);
    expect([rig.mode, rig.text, rig.news()]).toEqual(['NL', 'E14 ', ['operating-error not-in-this-mode']]);
  });

  it('drops a pending warning', () => {
    const rig = inUN().drive(1).passMagnets('N', 'S').stop().set(Contact.NonLeading).wait(5);
    expect(rig.panel).toEqual({ ...DARK, mode: 'NL', text: 'nL  ' });
  });
});

describe('isolation', () => {
  it('[ZBMS-9.1.4.1] [ZBMS-17.7.2] releases an applied brake and ends all supervision', () => {
    const rig = inSR().drive(40).forgetNews().set(Contact.Isolation).pass(100, basic({ aspect: 'stop' }));
    expect([rig.panel, rig.outputs]).toEqual([{ ...DARK, mode: 'IS', juridical: ['isolation'] }, RELEASED]);
    expect(rig.news(true).filter((event) => /^(mode|balise|emergency)/.test(event))).toEqual(['mode isolation']);
    expect(rig.output.speedMmS / 1000).toBeCloseTo(11.11, 1);
  });

  it('[ZBMS-9.1.4.3] must be followed by a restart', () => {
    const rig = inSR().set(Contact.Isolation).set(Contact.Isolation, false).reset();
    expect([rig.mode, rig.text, rig.outputs]).toEqual(['SF', 'E455', []]);
    expect([rig.powerOn().mode, rig.wait(1).confirm().mode, rig.outputs]).toEqual(['SL', 'SR', RELEASED]);
  });

  it('[ZBMS-9.1.4.1] also works in a system fault, but not on the word of a corrupt frame', () => {
    const rig = inSR().step(100_000).set(Contact.Isolation);
    expect([rig.mode, rig.outputs]).toEqual(['IS', RELEASED]);
    rig.tamper = (frame) => (frame.clockS ^= 1);
    expect([rig.step().mode, rig.outputs]).toEqual(['SF', []]);
  });
});

describe('train data', () => {
  const shown = (rig, ...keys) => keys.map((key) => rig.press(key).text);

  it('[ZBMS-17.3.1.1] [ZBMS-17.3.3.1] [ZBMS-18.1.2.3] [ZBMS-18.3.2.1] [ZBMS-annex-keys] ' +
    'are proposed in turn, and lead to SR', () => {
    const rig = new Rig().occupy().forgetNews();
    expect(shown(rig, Enter, Enter, Enter, Enter)).toEqual(['L 50', 'v100', 'A  C', 'r 20']);
    expect([rig.mode, rig.outputs, rig.news()]).toEqual(['SR', RELEASED, ['driver train-data 50', 'mode train-data']]);
  });

  it('[ZBMS-18.1.3.1] the brake model is one of those that the vehicle has', () => {
    expect(shown(new Rig().occupy(), Down, Up, Up, Down)).toEqual(['b  1', 'b  2', 'b  2', 'b  1']);
  });

  it('[ZBMS-18.1.3.2] the length goes in steps from 1 m to 4,000 m, and is shown rounded up', () => {
    const from = (length_m) => new Rig({ length_m, antenna_to_front_m: 1 }).occupy().press(Enter);
    expect(shown(from(11), Down, Down, Up, Up)).toEqual(['L  1', 'L  1', 'L 11', 'L 21']);
    expect(shown(from(3990), Up, Up, Down)).toEqual(['4000', '4000', '3990']);
    expect([from(10.001).text, from(10.9).press(Down).text]).toEqual(['L 11', 'L 11']);
  });

  it('[ZBMS-18.1.3.3] [ZBMS-18.2.2] ' +
    'the top speed goes in fives up to that of the vehicle, and is then supervised', () => {
    const rig = new Rig({ max_speed_kmh: 16.5 }).occupy().press(Enter, Enter);
    expect(shown(rig, Up, Down, Down, Down, Down, Up, Up, Up))
      .toEqual([17, 15, 10, 5, 5, 10, 15, 17].map((kmh) => `v${`${kmh}`.padStart(3)}`));
    expect(rig.press(Enter, Up, Enter).limit).toBe(16.5);
    expect(rig.press(Up, Enter, Enter, Down, Enter).curves).toEqual([15, 19, 21, 23]);
  });

  it('[ZBMS-7.5.1] no vehicle may exceed 160 km/h', () => {
    expect(inUN({ max_speed_kmh: 200 }).limit).toBe(160);
    expect(new Rig({ max_speed_kmh: 200 }).occupy().press(Enter, Enter, Up).text).toBe('v160');
  });

  it('[ZBMS-18.1.3.4] the kind of supervision is asked once after power-on', () => {
    const rig = new Rig().occupy().press(Enter, Enter, Enter);
    expect(shown(rig, Up, Down, Down, Enter)).toEqual(['A  P', 'A  C', 'A  P', 'un_P']);
    expect(shown(rig.occupy(Cab.B), Enter, Enter, Enter)).toEqual(['L 50', 'v100', 'un_P']);
  });

  it.each([['point', 'A  P'], ['continuous', 'A  C']])(
    '[ZBMS-18.1.3.4] after a group of %s supervision it proposes %s', (area, text) => {
    expect(new Rig().drive(10).pass(0, basic({ area })).stop().occupy().press(Enter, Enter, Enter).text).toBe(text);
  });

  it.each([['continuous', 'SR'], ['point', 'UN']])(
    '[ZBMS-18.1.3.2] [ZBMS-18.5.1.3] can be fixed, with %s supervision', (supervision, mode) => {
    const rig = new Rig({ zbms: { entry: { length_step_m: 0, max_speed: false, supervision } } }).occupy().press(Enter);
    expect([rig.mode, rig.drive(10).passMagnets('N', 'N').isBraking]).toEqual([mode, mode === 'UN']);
  });

  it('[ZBMS-18.1.4.1] [ZBMS-17.3.2.1] open only at rest, count only once confirmed, and leave the mode alone', () => {
    const rig = inFS(OPEN_LINE).press(Up);
    expect([rig.text, rig.news()]).toEqual(['E10 ', ['operating-error not-at-rest']]);
    expect(rig.stop().press(Down, Enter, Up, Enter, ...Array(10).fill(Down)).text).toBe('v 50');
    expect([rig.drive(5).text, rig.limit]).toEqual(['----', 60]);
    rig.stop().press(Up, Enter, Up, Enter, ...Array(9).fill(Down), Enter);
    expect([rig.mode, rig.limit, rig.news()]).toEqual(['FS', 55, ['driver train-data 60']]);
  });

  const slowUntil100 = (behindM = 0) => basic({ endM: 3000, behindM, speeds: [[100 + behindM, 20], [2900, 60]] });
  const lengthen = (rig) => rig.stop().press(Up, Enter, ...Array(10).fill(Up), Enter, Enter);

  it('[ZBMS-18.1.4.2] a longer train keeps a restriction in force for longer', () => {
    const rig = lengthen(inFS(slowUntil100()).runTo(120)).drive(18);
    // Front 3 m ahead of the antenna, 150 m of train, and 2 % of doubt.
    expect(rig.placeWhere(() => rig.limit === 60)).toBeCloseTo((247 * 49) / 48 + 0.1, 0);
  });

  it('[ZBMS-18.1.4.3] but does not revive one that it has cleared, even if the next group tells of it again', () => {
    const rig = lengthen(inFS(slowUntil100()).runTo(150));
    expect(rig.limit).toBe(60);
    rig.drive(18).pass(200, basic({ endM: 3000, behindM: 200, speeds: [[90, 20], [3110, 60]] }));
    expect(rig.limit).toBe(60);
  });
});

describe('[ZBMS-18.7.1] rolling back', () => {
  it.each([['SR', inSR], ['UN', inUN], ['FS', () => inFS(OPEN_LINE).run(10).stop()]])(
    'by 2 m brakes in %s', (mode, start) => {
    const rig = start().drive(5).run(10).stop();
    const furthestM = rig.m;
    expect(furthestM - rig.drive(-1).placeWhere(() => rig.isBraking)).toBeCloseTo(2.01, 1);
    expect([rig.mode, rig.news()]).toEqual([mode, ['emergency-brake roll-back']]);
  });

  it('is measured from the occupied cab, by the set distance', () => {
    const rig = new Rig({ zbms: { roll_back_m: 5 } }).occupy(Cab.B).confirm();
    expect(rig.drive(1).placeWhere(() => rig.isBraking)).toBeCloseTo(-44.99, 1);
  });
});

describe('[ZBMS-18.15.1] the brake test', () => {
  it('[ZBMS-17.3.1.1] [ZBMS-annex-keys] applies the emergency brake at rest, until Reset and Enter', () => {
    const rig = new Rig().occupy().forgetNews().press(Key.Test);
    expect([rig.isBraking, rig.reset().isBraking, rig.text]).toEqual([true, false, 'b  1']);
    expect(rig.news()).toEqual(['emergency-brake brake-test', 'brake-released brake-reset']);
  });

  it('is refused in motion', () => {
    const rig = inSR().drive(1).press(Key.Test);
    expect([rig.isBraking, rig.text]).toEqual([false, 'E10 ']);
  });
});
