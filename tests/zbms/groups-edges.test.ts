// Balise groups in the rarer circumstances: lost, passed the wrong way, without ZBMS data or outside a train run.
import { describe, expect, it } from 'vitest';
import { Contact, Key } from '../../host/generated/frames.js';
import { bitsOf } from '../../host/protocol/telegram/bits.js';
import {
  FOREIGN, LOOP_AT_PROCEED, LOOP_AT_STOP, OPEN_LINE, basic, infill, loopAnnouncement, odometry, restriction,
  revocation,
} from '../support/zbms-packets.js';
import { Rig, inFS, inSH, inSR, inUN } from '../support/zbms-rig.js';

const SLOW = basic({ endM: 5000, kmh: 30 });
const linkedTo = (link, options) => inFS(basic({ endM: 5000, link: { id: 5, atM: 100, ...link } }), options);

describe('linking', () => {
  const afterLoss = () => linkedTo().runTo(110).reset().drive(18).forgetNews();

  it('does not believe a lost group that turns up later, but believes another', () => {
    const late = afterLoss().pass(160, SLOW, { NID_BG: 5 });
    expect([late.limit, late.news()]).toEqual([60, ['fault group-outside-window 5']]);
    expect(afterLoss().pass(160, SLOW, { NID_BG: 6 }).limit).toBe(30);
  });

  it.each([0, 1])('takes group %i for any other while none is lost', (NID_BG) => {
    expect(inFS(OPEN_LINE).pass(50, SLOW, { NID_BG }).limit).toBe(30);
  });

  it('takes no link from a group that leaves the train without an authority', () => {
    expect(inSR().drive(18).pass(0, odometry({ link: { id: 5, atM: 20 } })).runTo(40).news()).toEqual([]);
  });

  it('finds a group of the same odd country', () => {
    const rig = inSR().drive(18).pass(0, basic({ endM: 5000, link: { id: 2, atM: 50 } }), { NID_C: 453 }).forgetNews();
    expect(rig.pass(50, odometry(), { NID_C: 453 }).runTo(70).news()).toEqual([]);
  });

  it('waits for the end of a long group that began in its window', () => {
    expect(linkedTo().passGroup(100, [[odometry()], [], [], []], { NID_BG: 5 }).runTo(130).news()).toEqual([]);
  });

  it('takes no line data from a group passed the wrong way, even if the link asks for no brake', () => {
    const rig = linkedTo({ brakes: false }).pass(100, { ...SLOW, Q_DIR: 2 }, { NID_BG: 5, isReversed: true });
    expect([rig.limit, rig.news()]).toEqual([60, ['fault group-wrong-direction 5']]);
  });

  it('obeys a stop for the way that the group was really passed', () => {
    const rig = linkedTo({ brakes: false });
    rig.pass(100, basic({ aspect: 'stop', direction: 0 }), { NID_BG: 5, isReversed: true });
    expect(rig.news()[0]).toBe('emergency-brake signal-passed-at-stop 5');
  });

  it('keeps the temporary restriction of an unannounced group that trips the train', () => {
    const rig = linkedTo().pass(50, [basic({ aspect: 'stop' }), restriction(1, 0, 500, 10)], { NID_BG: 9 });
    expect([rig.mode, rig.limit]).toEqual(['SR', 10]);
  });

  it('does not use up the link while the train rolls back', () => {
    const rig = linkedTo({}, { zbms: { roll_back_m: 50 } }).runTo(40).stop().drive(-10);
    expect(rig.pass(rig.m - 2, { ...FOREIGN, Q_DIR: 2 }, { NID_BG: 5 }).news()).toEqual(['fault foreign-telegram 5']);
  });
});

describe('a group', () => {
  it('without ZBMS data may lie 12 m from its place', () => {
    const rig = inFS(OPEN_LINE).pass(50, restriction(1, 0, 100, 30));
    // The front is 3 m ahead of the antenna, and each distance is known to 1/49.
    const endM = 50 * (50 / 49) + 12 + 100 + 50;
    expect(rig.placeWhere(() => rig.limit === 60)).toBeCloseTo((endM - 3) * (49 / 48), 0);
  });

  it('that cannot be read is not recorded as a group', () => {
    expect(inUN().drive(18).passGroup(0, ['noise']).run(20).news(true).filter((news) => news.startsWith('balise')))
      .toEqual([]);
  });

  it('tells its area to a train that shunts backwards', () => {
    const rig = inSH().drive(-18).pass(-80, basic({ area: 'point' }));
    expect(rig.stop().press(Key.Shunting).mode).toBe('UN');
  });

  it('fills no table of switched outputs in a vehicle that does not lead', () => {
    const seven = basic({ switches: Array.from({ length: 7 }, () => [100, 'on-2']) });
    const rig = new Rig({ contacts: Contact.NonLeading }).occupy().drive(18).forgetNews();
    expect(rig.passGroup(0, [[seven], [seven], [seven]]).news()).toEqual([]);
  });

  it('may give its aspect in one packet and none in the next, but not a stop twice', () => {
    const after = (...aspects) => inUN().drive(18).pass(0, aspects.map((aspect) => basic({ aspect }))).news()[0];
    expect([after('warning', 'none'), after('stop', 'stop')])
      .toEqual(['warning signal-warning', 'fault telegram-malformed 1']);
  });

  it('with a speed check of zero lets no train pass', () => {
    expect(inUN().drive(5).pass(-40, basic({ checkKmh: 0 })).news()).toEqual(['emergency-brake speed-check']);
  });

  it('may have 62 gradients, and no more', () => {
    const slopes = (count) => [basic({ slopes: Array.from({ length: count }, () => [10, 0]) })];
    const newsOf = (...counts) => inUN().drive(18).passGroup(0, counts.map(slopes)).news();
    expect([newsOf(21, 21, 20), newsOf(21, 21, 21)[0]]).toEqual([[], 'fault telegram-malformed 1']);
  });

  it('may have 48 other list entries, and no more', () => {
    const switches = (count) => [basic({ switches: Array.from({ length: count }, () => [100, 'on-2']) })];
    const isRefused = (last) => inUN().drive(18).passGroup(0, [7, 7, 7, 7, 7, 7, last].map(switches)).news()
      .includes('fault telegram-malformed 1');
    expect([isRefused(6), isRefused(7)]).toEqual([false, true]);
  });

  it('takes a boundary or a loop for neither a speed limit nor a switched output', () => {
    const rig = inSR().drive(18).pass(0, basic({ endM: 5000, boundaries: [[10]], loops: [{ id: 1, signalM: 10 }] }));
    expect([rig.runTo(15).limit, rig.outputs.length]).toEqual([60, 3]);
  });

  it('is whole with one of two duplicates if its packets hold for both directions', () => {
    expect(inSR().drive(18).passGroup(0, [[{ ...SLOW, Q_DIR: 2 }], null], { M_DUP: 1 }).run(15).limit).toBe(30);
  });

  it('gives the same curves whichever way it writes the same gradients', () => {
    const curvesFor = (given) => inFS(basic({ endM: 300, signal: {}, ...given })).runTo(100).curves;
    const falling = curvesFor({ slopesBehindM: 0, isCoarse: true, slopes: [[200, 0], [2000, -30]] });
    expect(curvesFor({ slopesBehindM: 100, slopes: [[150, 0], [150, 0], [2000, -30]] })).toEqual(falling);
    expect(curvesFor({ slopes: [[400, 0], [2000, -30]] })[0]).toBe(curvesFor({})[0]);
    expect(falling[0]).toBeLessThan(curvesFor({})[0] - 2);
  });
});

describe('a temporary restriction', () => {
  const unknown = (DATA) => ({ NID_PACKET: 199, Q_DIR: 1, DATA });

  it('is neither revoked nor given by an unknown packet that looks alike', () => {
    const rig = inFS([OPEN_LINE, restriction(4, 0, 500, 30)]);
    const tenKmh = [[1, 2], [5, 8], [0, 15], [500, 15], [0, 1], [2, 7]].map((field) => bitsOf(...field)).join('');
    const real = [revocation(9), restriction(8, 0, 500, 50)];
    expect(rig.passGroup(30, [[unknown(bitsOf(4, 8)), unknown(tenKmh)], real]).limit).toBe(30);
  });

  it('is not lost to a second one in its group', () => {
    expect(inFS([OPEN_LINE, restriction(1, 0, 500, 30), restriction(2, 0, 500, 50)]).limit).toBe(30);
  });
});

describe('a release', () => {
  const towardsSignal = (more) => inFS(basic({ endM: 150, signal: { release: 'at-once' }, ...more }));

  it('by an infill balise is recorded, and darkens the display', () => {
    const rig = towardsSignal().pass(40, infill({ aspect: 'proceed', endM: 2000 }));
    expect([rig.text, rig.news()]).toEqual(['    ', ['release infill-release']]);
  });

  it('comes from a loop that the very first group announced', () => {
    expect(towardsSignal({ loops: [{ signalM: 150 }] }).hear(LOOP_AT_PROCEED).news()).toEqual(['release loop-release']);
  });
});

describe('a group that ends a loop', () => {
  const passEnd = (packets) => inSR().drive(8).pass(-40, loopAnnouncement({ loops: [{ signalM: 30 }] }))
    .press(Key.Shunting).pass(-30, basic({ aspect: 'stop', kind: 'exit' })).press(Key.Shunting)
    .hear(packets).forgetNews().pass(-25, basic({ aspect: 'proceed', endsLoop: 7 })).news();
  const TRIP = 'emergency-brake signal-passed-at-stop 3';

  it('trips the train if the loop says stop, but not for proceed or a faulty loop', () => {
    expect([LOOP_AT_STOP, LOOP_AT_PROCEED, FOREIGN].map((packets) => passEnd(packets).includes(TRIP)))
      .toEqual([true, false, false]);
  });
});

it('loop 0 is heard only once it is announced', () => {
  const rig = inSR().drive(8).hear(LOOP_AT_STOP, 0).wait(1);
  expect(rig.news()).toEqual([]);
  expect(rig.pass(0, loopAnnouncement({ loops: [{ id: 0, signalM: 100 }] })).wait(1).news())
    .toEqual(['track loop-announced', 'emergency-brake loop-at-stop', 'track departure-prevented']);
});
