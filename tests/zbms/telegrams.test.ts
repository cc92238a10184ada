import { describe, expect, it } from 'vitest';
import { Cab, Contact, Key } from '../../host/generated/frames.js';
import { bitsOf } from '../../host/protocol/telegram/bits.js';
import { crc24 } from '../../host/protocol/telegram/open-payload.js';
import {
  DEFAULT_TELEGRAM, FOREIGN, OPEN_LINE, basic, infill, loopAnnouncement, odometry, repositioning, restriction,
  revocation,
} from '../support/zbms-packets.js';
import { Rig, inFS, inSH, inSR, inUN } from '../support/zbms-rig.js';

/** A payload from bits, with a right check. */
function raw(bits, tag = 0xb51) {
  const body = bitsOf(tag, 12) + bits.replaceAll(' ', '');
  return { ...FOREIGN, DATA: body + bitsOf(crc24(body), 24) };
}
const flipped = ({ DATA, ...packet }) => ({ ...packet, DATA: DATA.slice(0, 16) + (1 - DATA[16]) + DATA.slice(17) });
const SLOW = basic({ endM: 5000, kmh: 30 });
const ETCS = [
  { NID_PACKET: 21, Q_DIR: 1, Q_SCALE: 1, D_GRADIENT: 0, Q_GDIR: 0, G_A: 200 },
  { NID_PACKET: 44, Q_DIR: 1, NID_XUSER: 2, DATA: '1'.repeat(40) },
  { NID_PACKET: 199, Q_DIR: 2, DATA: bitsOf(3, 9) + '01'.repeat(30) },
];

describe('[ZBMS-17.2.3] [ZBMS-14.2] packet 44', () => {
  it('[ZBMS-14.1.2.1] [ZBMS-18.3.1.2] [ZBMS-8.2.2] [ZBMS-7.1.1] [ZBMS-18.4.1.1] [ZBMS-annex-1] ' +
    'of type 1 turns SR into FS', () => {
    const rig = inSR().drive(18).pass(0, basic({ endM: 5000, kmh: 62.5 }));
    expect([rig.mode, rig.text, rig.limit, rig.news(true)])
      .toEqual(['FS', '----', 62.5, ['balise-group none 1', 'mode track-data']]);
  });

  it('[ZBMS-14.1.1.1] is read bit by bit as documented', () => {
    // Type 1, no tolerance, aspect stop, and no orders, authority, gradients, loops or link.
    expect(inUN().drive(18).pass(0, raw('001 000000 01 0 0 0 00 0')).news())
      .toEqual(['emergency-brake signal-passed-at-stop 1']);
  });

  it.each([['3', infill], ['5', repositioning]])('of type %s changes an authority, but gives none', (_, type) => {
    expect(inFS(OPEN_LINE).pass(50, type({ endM: 900, kmh: 30 })).limit).toBe(30);
    expect(inSR().drive(18).pass(50, type({ endM: 900, kmh: 30 })).mode).toBe('SR');
  });

  it('[ZBMS-14.1.2.3] of type 3 tells of a signal ahead, so its stop is no trip', () => {
    const rig = inFS(OPEN_LINE).pass(50, infill({ aspect: 'stop', endM: 900, signal: {} }));
    expect([rig.text, rig.news()]).toEqual(['--7_', []]);
    expect(inUN().drive(18).pass(0, infill({ aspect: 'warning' })).news()).toEqual([]);
  });

  it.each([['1', basic], ['4', loopAnnouncement], ['5', repositioning]])(
    '[ZBMS-14.1.2.4] [ZBMS-13.1.2] of type %s announces a loop and links', (_, type) => {
    const rig = inFS(OPEN_LINE).pass(50, type({ loops: [{ signalM: 900 }], link: { id: 3, atM: 50 } })).runTo(120);
    expect(rig.news().slice(0, 2)).toEqual(['track loop-announced 7', 'fault group-missed 3']);
  });

  it('[ZBMS-13.3.5] holds only for its direction', () => {
    const both = [SLOW, basic({ endM: 5000, kmh: 40, direction: 0 })];
    expect(inSR().drive(18).pass(0, both).limit).toBe(30);
    expect(inSR().drive(18).pass(0, both, { isReversed: true }).limit).toBe(40);
    expect(inSR().drive(18).passGroup(0, [both]).mode).toBe('SR');
    expect(inSR().drive(18).passGroup(0, [[{ ...SLOW, Q_DIR: 2 }]]).limit).toBe(30);
  });

  it('[ZBMS-13.1.1] can be spread over a group of eight balises, and the widest tolerance holds', () => {
    const rig = inSR()
      .drive(18)
      .passGroup(0, [[basic({ toleranceM: 9, warns: true })], [], [], [], [], [], [], [odometry()]]);
    expect([rig.news(), Math.floor((rig.output.frontMaxMm - rig.output.frontMm) / 1000)])
      .toEqual([['warning restriction-warning'], 9]);
  });

  it.each([1, 2, 3, 4])('[ZBMS-8.4.1.1] gives train category %i its own speed', (train_category) => {
    const speeds = [[100, [30, 40, 50, 60], 'front'], [4900, 70]];
    const rig = inFS(basic({ endM: 5000, speeds }), { train_category });
    expect([rig.limit, rig.runTo(110).limit]).toEqual([20 + 10 * train_category, 70]);
  });

  it('is read only from the antenna of the occupied cab', () => {
    expect(inSR().drive(18).pass(0, OPEN_LINE, { antenna: Cab.B }).news(true)).toEqual([]);
  });
});

describe('[ZBMS-10.1.1] [ZBMS-10.1.2] [ZBMS-14.1.1.1] data for ETCS and other systems', () => {
  it('are skipped in a group that also serves ZBMS', () => {
    const rig = inSR().drive(18).pass(0, [...ETCS, SLOW]);
    expect([rig.limit, rig.news()]).toEqual([30, ['mode track-data']]);
  });

  it('do no harm in a linked group of their own, even under the emergency brake', () => {
    const rig = inFS(basic({ endM: 5000, link: { id: 9, atM: 300 } })).pass(50, ETCS);
    expect([rig.limit, rig.news(), rig.output.referenceGroup]).toEqual([60, [], 1]);
    expect(rig.drive(70).pass(280, ETCS).mode).toBe('FS');
  });

  it.each([0, 2, 4, 259, 511])('a stop under NID_XUSER %i is not ours', (NID_XUSER) => {
    expect(inUN().drive(18).pass(0, { ...raw('001 000000 01 0 0 0 00 0'), NID_XUSER }).news()).toEqual([]);
  });
});

describe('[ZBMS-18.16.3.1] a refused group', () => {
  const linked = () => inFS(basic({ endM: 5000, link: { id: 9, atM: 900 } }));
  const foreign = [
    ['another layout', FOREIGN], ['another tag', raw('010 000000 0', 0xb50)],
    ['a wrong check', flipped(raw('010 000000 0'))],
    ['no room for tag and check', { ...FOREIGN, DATA: '1' }],
  ];
  it.each(foreign)('[ZBMS-14.1.3.1] with %s is foreign, and none of it is used', (_, packet) => {
    const rig = linked().pass(50, [restriction(1, 0, 500, 10), SLOW, packet]);
    expect([rig.limit, rig.text, rig.news()]).toEqual([60, 'E120', ['fault foreign-telegram 2']]);
  });

  it.each([
    ['type 0', raw('000 000000 00 0')], ['type 6', raw('110 000000 00 0')], ['a bit too many', raw('010 000000 0 0')],
    ['a bit too few', raw('010 000000')], ['two authorities', [SLOW, basic({ endM: 900, slopes: null })]],
    ['two aspects', [basic({ aspect: 'proceed' }), infill({ aspect: 'proceed' })]],
    ['a spare switch action', basic({ switches: [[0, 'spare']] })],
    ['speeds that end 1 m before the authority', basic({ endM: 900, behindM: 50, speeds: [[949, 30]] })],
    ['a spare scale in packet 65', restriction(1, 0, 500, 10, { Q_SCALE: 3 })],
    ['a spare speed in packet 65', restriction(1, 0, 500, 605)],
    ['a long packet 65', { NID_PACKET: 65, Q_DIR: 1, DATA: '01' + '0'.repeat(47) }],
    ['a short packet 65', { NID_PACKET: 65, Q_DIR: 1, DATA: '01' }],
    ['a long packet 66', { NID_PACKET: 66, Q_DIR: 1, DATA: '0'.repeat(9) }],
    ['a short packet 66', { NID_PACKET: 66, Q_DIR: 1, DATA: '0' }],
  ])('[ZBMS-18.3.1.3] with %s is malformed', (_, packets) => {
    const rig = linked().pass(50, packets);
    expect([rig.limit, rig.text, rig.news()]).toEqual([60, 'E135', ['fault telegram-malformed 2']]);
  });

  it('with more than 62 gradients is malformed', () => {
    const slopes = (count) => [basic({ slopes: Array(count).fill([10, 0]) })];
    const news = (count) => inFS(OPEN_LINE).passGroup(50, [slopes(30), slopes(30), slopes(count)]).news();
    expect([news(2), news(3)[0]]).toEqual([[], 'fault telegram-malformed 2']);
  });

  it.each([['SR', inSR], ['UN', inUN]])(
    'stops a train in %s, which has no authority to fall back on', (mode, start) => {
    const rig = start().drive(18).pass(0, FOREIGN);
    expect([rig.mode, rig.news()]).toEqual([mode, ['fault foreign-telegram 1', 'emergency-brake foreign-telegram 1']]);
  });

  it('stops a train in FS too, if the group is unlinked or no group is announced', () => {
    const braked = ['fault foreign-telegram 2', 'emergency-brake foreign-telegram 2'];
    expect(linked().pass(50, FOREIGN, { Q_LINK: 0 }).news()).toEqual(braked);
    const rig = inFS(OPEN_LINE).pass(50, FOREIGN);
    expect([rig.news(), rig.mode]).toEqual([braked, 'FS']);
  });

  it('that is unreadable altogether stops a train, unless linking will tell whether it mattered', () => {
    const events = (rig) => rig.passGroup(20, ['noise', 'noise']).run(15).news().map((event) => event.split(' ')[0]);
    expect([inUN().drive(18), inFS(OPEN_LINE), linked()].map(events))
      .toEqual([['fault', 'emergency-brake'], ['fault', 'emergency-brake'], ['fault']]);
  });

  it.each([0, 1])('is one duplicate alone that has a packet for direction %i, which it cannot show', (direction) => {
    const news = (given) => inUN().drive(18).passGroup(0, [null, [basic(given)]], { M_DUP: 2 }).run(14).news();
    expect(news({ aspect: 'stop', direction }))
      .toEqual(['fault group-incomplete 1', 'emergency-brake group-incomplete 1']);
    expect(news({ aspect: 'proceed', direction: 2 })).toEqual([]);
    expect(inUN().drive(18).passGroup(0, [[basic({ aspect: 'stop', direction })]]).run(14).news()).toEqual([]);
  });

  it('does not stop a shunting or a sleeping vehicle', () => {
    expect(inSH().drive(18).pass(0, DEFAULT_TELEGRAM).news()).toEqual(['fault default-telegram 1']);
    const asleep = new Rig().forgetNews().drive(18).pass(0, FOREIGN);
    expect([asleep.juridical, asleep.step().juridical, asleep.isBraking]).toEqual([['trackside-fault'], [], false]);
    expect([asleep.news(), asleep.stop().occupy().text]).toEqual([['fault foreign-telegram 1'], 'b  1']);
  });

  it('[ZBMS-13.3.6] with a fault telegram trips the train if it is one for ZBMS, and is otherwise reported', () => {
    const rig = inFS(OPEN_LINE).pass(50, DEFAULT_TELEGRAM);
    expect([rig.mode, rig.text, rig.news()]).toEqual(['FS', 'E134', ['fault default-telegram 2']]);
    expect([rig.pass(100, [DEFAULT_TELEGRAM, basic()]).mode, rig.isBraking]).toEqual(['SR', true]);
    expect(inFS(OPEN_LINE).pass(50, [{ ...DEFAULT_TELEGRAM, Q_DIR: 0 }, SLOW]).news()).toEqual([]);
  });

  it('is not what a train finds when it starts in the middle of a group', () => {
    const lastOnly = (atM, packets = []) => inSR().drive(5).passGroup(atM - 3, [null, packets]).run(14).news();
    expect([lastOnly(-38.2), lastOnly(-37.5)[0]]).toEqual([[], 'fault group-incomplete 1']);
    expect(lastOnly(-40, [DEFAULT_TELEGRAM])[0]).toBe('fault default-telegram 1');
  });
});

describe('[ZBMS-18.5.8.2] [ZBMS-14.2.2] packets 65 and 66', () => {
  const restricted = (...packets) => inFS([OPEN_LINE, ...packets]);
  const span = (rig, kmh) => [rig.placeWhere(() => rig.curves[3] === kmh + 8), rig.placeWhere(() => rig.limit > kmh)];
  const about = (...values) => values.map((value) => expect.closeTo(value, 0));

  it.each([[0, 10, 0], [1, 1, 0], [2, 0.1, 0], [1, 1, 1]])(
    '[ZBMS-18.5.7.3] [ZBMS-8.9.2] with Q_SCALE %i, %f units a metre and Q_FRONT %i', (Q_SCALE, units, Q_FRONT) => {
    const rig = restricted(restriction(1, 200 * units, 100 * units, 25, { Q_SCALE, Q_FRONT }));
    expect([rig.runTo(194).curves, rig.placeWhere(() => rig.limit > 25)])
      .toEqual([[25, 29, 31, 33], ...about((347 * 49) / 48 + 0.1)]);
  });

  it('[ZBMS-18.5.7.3] are revoked and replaced by identity, but for 255', () => {
    const rig = restricted(restriction(0, 0, 900, 20), restriction(2, 0, 900, 25), restriction(255, 0, 900, 35));
    const limits = [[revocation(9)], [revocation(0)], [restriction(2, 0, 900, 30)], [revocation(2), revocation(255)],
      [restriction(255, 0, 900, 600)]]
      .map((packets) => rig.pass(rig.m + 20, packets).limit);
    expect(limits).toEqual([20, 25, 30, 35, 35]);
  });

  it('a group never revokes what it orders itself', () => {
    expect(restricted(restriction(1, 0, 900, 20), revocation(1)).limit).toBe(20);
  });

  it('[ZBMS-18.5.7.4] [ZBMS-18.5.8.3] the lowest of train, line and temporary limits holds', () => {
    const rig = inFS([
      basic({
        endM: 5000,
        speeds: [
          [100, 20, 'front'],
          [500, 50, 'front'],
          [4400, 120],
        ],
      }),
      restriction(1, 0, 200, 30),
    ]);
    expect([50, 150, 300, 700].map((atM) => rig.runTo(atM).limit)).toEqual([20, 30, 50, 100]);
  });

  it('outlast new line data and a trip, and hold in UN', () => {
    const rig = restricted(restriction(1, 0, 900, 15)).pass(50, OPEN_LINE).pass(100, basic({ aspect: 'stop' }));
    expect([rig.mode, rig.limit]).toEqual(['SR', 15]);
    expect(inUN().drive(18).pass(0, restriction(1, 0, 900, 15)).limit).toBe(15);
  });

  it('from a group that is not placed begin earlier and end later by its doubt', () => {
    // The group is placed to 490/49 + 12 m, and the front to 1/49 of the run.
    const rig = restricted().pass(490, restriction(1, 100, 50, 55, { Q_FRONT: 1 }));
    expect(rig.runTo(552).curves[1]).toBeGreaterThanOrEqual(59);
    expect([rig.runTo(555).curves, rig.placeWhere(() => rig.limit > 55)])
      .toEqual([[55, 59, 61, 63], ...about(((659.1 + 50) * 49) / 48 + 0.1)]);
  });

  it('are widened when an unlinked group becomes the reference', () => {
    const rig = restricted(restriction(1, 600, 100, 55, { Q_FRONT: 1 })).pass(
      490,
      basic({ endM: 5000, toleranceM: 5 }),
    );
    expect(span(rig, 55)[1]).toBeCloseTo(490 + ((225.05 + 50 - 3 + 5.05) * 49) / 48, 0);
  });

  it('[ZBMS-18.5.7.4] that overflow the table are merged, and none is lost', () => {
    const rig = restricted();
    for (let group = 0; group < 5; group++) {
      const ids = Array.from({ length: 9 }, (_, index) => group * 9 + index);
      rig.pass(
        20 + 20 * group,
        ids.map((id) => restriction(id, 1000 + 40 * id - 20 * group, 5, id === 42 ? 25 : 55, { Q_FRONT: 1 })),
      );
    }
    expect(rig.news()).toEqual(['fault table-full']);
    rig.pass(130, [revocation(42), revocation(44)]);
    expect([2400, 2520, 2700, 2780].map((atM) => rig.runTo(atM).limit)).toEqual([expect.any(Number), 25, 25, 25]);
    expect(rig.runTo(2900).limit).toBe(60);
  });
});

it('[ZBMS-18.5.7.4] a merge for want of room keeps the length of the train, and spares the ' +
  'end of the authority', () => {
  const rig = inFS(basic({ endM: 900, signal: {}, link: { id: 2, atM: 20 } }));
  for (let group = 0; group < 5; group++) {
    const packets = Array.from({ length: group < 4 ? 9 : 3 }, (_, index) => {
      const id = group * 9 + index;
      return restriction(id, 300 - 20 * group, 10, 25, { Q_FRONT: id === 37 ? 0 : 1 });
    });
    rig.passGroup(20 + 20 * group, [[odometry({ link: { id: group + 3, atM: 20, brakes: false } })], packets]);
  }
  expect([rig.runTo(370).limit, rig.runTo(390).limit, rig.drive(9).runTo(890).limit]).toEqual([25, 60, 10]);
});

describe('[ZBMS-9.3.1] a faulty level crossing', () => {
  const faulty = (atM) => basic({ endM: 5000, crossings: [[atM, 20, 7.5]] });

  it('is reported once, and supervised until the front has passed it', () => {
    const rig = inFS(OPEN_LINE).drive(7).pass(50, faulty(150));
    expect([rig.text, rig.news()]).toEqual(['E121', ['fault crossing-faulty']]);
    rig.press(Key.Enter).pass(100, faulty(100));
    expect([rig.runTo(196).limit, rig.news()]).toEqual([7.5, ['driver acknowledged']]);
    expect(rig.placeWhere(() => rig.limit === 60)).toBeCloseTo(100 + (117 * 49) / 48 + 0.1, 0);
    expect(rig.pass(300, OPEN_LINE).pass(400, faulty(500)).news()).toEqual(['fault crossing-faulty']);
  });

  it('is forgotten with the line data', () => {
    expect(
      inFS(faulty(900))
        .stop()
        .set(Contact.CabA, false)
        .occupy()
        .press(Key.Enter)
        .confirm()
        .drive(18)
        .pass(100, faulty(900)).text,
    ).toBe('E121');
  });
});
