import { describe, expect, it } from 'vitest';
import {
  BoundaryKind, Cab, Contact, Key, OutputMessage, SystemBoundary, Voltage,
} from '../../host/generated/frames.js';
import { OPEN_LINE, basic } from '../support/zbms-packets.js';
import { Rig, inFS, inSH, inSR, inUN } from '../support/zbms-rig.js';

const switched = (rig) => rig.outputs.filter((name) => name.startsWith('switched')).join();

describe('[ZBMS-10.2.1] switched outputs', () => {
  it.each([0.4, 60])('[ZBMS-17.8.4] output 1 comes on when the front is at the place, for %f s', (seconds) => {
    const rig = inSR({ zbms: { output_1_pulse_s: seconds } }).drive(9).pass(0, basic({ switches: [[40, 'pulse-1']] }));
    expect(rig.placeWhere(() => switched(rig) === 'switched1')).toBeCloseTo(37.03, 1);
    expect([rig.msUntil(() => switched(rig) === ''), rig.news()])
      .toEqual([seconds * 1000, ['track switched-output 1', 'track switched-output']]);
  });

  it.each([[Cab.A, 1], [Cab.B, -1]])(
    '[ZBMS-17.8.1] [ZBMS-17.8.5] [ZBMS-8.4.1.1] seven operations switch both independently: cab %i', (cab, sign) => {
    const switches = [
      [20, 'on-2'],
      [30, 'pulse-1'],
      [55, 'off-2'],
      [50, 'pulse-1'],
      [70, 'on-2'],
      [80, 'off-2'],
      [4095, 'on-2'],
    ];
    const rig = new Rig().occupy(cab).confirm().drive(18 * sign).pass(-50 + 50 * sign, basic({ switches }));
    const changes = Array.from({ length: 9 }, () => {
      const before = switched(rig);
      return [
        Math.round((rig.placeWhere(() => switched(rig) !== before) + 50) * sign - 47),
        switched(rig).replaceAll('switched', ''),
      ];
    });
    expect(changes)
      .toEqual([[20, '2'], [30, '1,2'], [40, '2'], [50, '1,2'], [55, '1'], [60, ''], [70, '2'], [80, ''], [4095, '2']]);
  });

  it('two operations at one place both happen, in their order', () => {
    const rig = inSR().drive(18).pass(0, basic({ switches: [[20, 'off-2'], [20, 'on-2'], [20, 'pulse-1']] })).runTo(18);
    expect(rig.news()).toEqual(['track switched-output 3']);
  });

  it.each([
    ['FS', true, () => inFS(OPEN_LINE)], ['SR', true, inSR], ['UN', true, inUN], ['SH', true, inSH],
    ['SL', false, () => new Rig()],
    ['NL', false, () => new Rig({ contacts: Contact.NonLeading }).occupy()], ['SB', false, () => new Rig().occupy()],
  ])('[ZBMS-17.8.3] in %s they are evaluated: %s', (_, isOn, start) => {
    expect(switched(start().drive(18).pass(50, basic({ switches: [[0, 'on-2']] })).run(20)))
      .toBe(isOn ? 'switched2' : '');
  });

  it('[ZBMS-17.8.3] what is planned outlasts the cab, until a group is passed the other way', () => {
    const planned = () => inSR().drive(18).pass(0, basic({ switches: [[100, 'on-2']] })).stop();
    expect(switched(planned().occupy().confirm().drive(18).runTo(150))).toBe('switched2');
    const turned = planned().occupy(Cab.B).confirm().drive(-18).pass(-20, basic());
    expect(switched(turned.stop().occupy().confirm().drive(18).runTo(150))).toBe('');
  });

  it('a fifteenth operation that is waiting is dropped and recorded', () => {
    const seven = basic({ switches: Array(7).fill([200, 'off-2']) });
    const rig = inSR().drive(18).pass(0, seven).pass(20, seven);
    expect([rig.news(), rig.pass(40, basic({ switches: [[10, 'on-2'], [10, 'on-2']] })).runTo(300).news()])
      .toEqual([[], ['fault table-full']]);
  });
});

describe('[ZBMS-7.6.1] [ZBMS-17.10.2.1] system boundaries', () => {
  const PACKET = basic({ toleranceM: 4, boundaries: [[800], [1500, Voltage.Ac11kV]] });
  const sent = (rig) => rig.messages.filter(({ type }) => type === OutputMessage.SystemBoundary).map(({ payload }) => {
    const { kind, voltage, distanceMm } = SystemBoundary.over(payload);
    return [kind, voltage, Math.round(distanceMm / 1000)];
  });

  it.each([['SR', inSR], ['SH', inSH], ['SL', () => new Rig().forgetNews()]])(
    'go to the vehicle control in %s, measured from the safe front', (_, start) => {
    const rig = start().drive(9).pass(200, PACKET);
    expect(sent(rig)).toEqual([[BoundaryKind.RackBegins, 0, 790], [BoundaryKind.LineVoltage, Voltage.Ac11kV, 1490]]);
    expect(rig.news())
      .toEqual([expect.stringMatching(/^track system-boundary 7(89|90)$/), expect.stringMatching(/ 14(89|90)$/)]);
  });

  it('are not sent while the vehicle runs backwards', () => {
    expect(sent(inSR().press(Key.Shunting).drive(-9).pass(-70, PACKET))).toEqual([]);
  });

  it('never overflow the output frame', () => {
    const three = basic({ boundaries: [[1], [2], [3]] });
    const rig = inSR().drive(9).passGroup(0, Array(8).fill([three, three]));
    expect([rig.mode, sent(rig).length]).toEqual(['SR', expect.toSatisfy((count) => count >= 6 && count < 30)]);
  });
});
