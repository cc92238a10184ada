import { describe, expect, it } from 'vitest';
import { Cab } from '../../host/generated/frames.js';
import { DEFAULT_TELEGRAM, OPEN_LINE, basic, odometry, repositioning, restriction } from '../support/zbms-packets.js';
import { Rig, inFS, inSR } from '../support/zbms-rig.js';

/** The example of 18.5.3. With 1/49 of the distance as odometric error, the window is from 186.2 m to 214.4 m. */
const example = (link = {}) =>
  inFS(basic({ endM: 5000, toleranceM: 5, link: { id: 2, atM: 200, toleranceM: 5, ...link } }));
const NEXT = basic({ endM: 5000, kmh: 40, toleranceM: 5 });
const interval = ({ output }) => [output.frontMinMm, output.frontMm, output.frontMaxMm].map((mm) => mm / 1000);
const near = (...values) => values.map((value) => expect.closeTo(value, 1));

describe('[ZBMS-18.5.3.6] [ZBMS-18.5.2.1] [ZBMS-8.10.2] a link of 200 m with a tolerance of 5 m', () => {
  it.each([186.25, 200, 214.3])('accepts the group at %f m', (atM) => {
    const rig = example().pass(atM, NEXT).run(100);
    expect([rig.limit, rig.news(), rig.output.referenceGroup]).toEqual([40, [], 2]);
  });

  it('[ZBMS-18.5.2.4] refuses it at 186.05 m, brakes, and keeps the old line data', () => {
    const rig = example().pass(186.05, [NEXT, restriction(1, 0, 500, 10)]).run(100);
    expect(rig.news()).toEqual(['fault group-outside-window 2', 'emergency-brake group-outside-window 2']);
    expect([rig.mode, rig.limit, rig.text, rig.output.referenceGroup]).toEqual(['FS', 60, 'E131', 1]);
  });

  it('[ZBMS-18.5.2.3] [ZBMS-18.5.2.4] calls it missed at 214.5 m, and does not use it beyond', () => {
    const rig = example().drive(2);
    expect(rig.placeWhere(() => rig.isBraking)).toBeCloseTo(214.44, 1);
    expect([rig.mode, rig.text, rig.news()])
      .toEqual(['FS', 'E130', ['fault group-missed 2', 'emergency-brake group-missed 2']]);
    expect(rig.pass(214.5, NEXT).mode).toBe('SR');
  });

  it('[ZBMS-18.5.2.3] [ZBMS-18.5.2.5] without a reaction only reports it, and uses it wherever it is', () => {
    const late = example({ brakes: false }).pass(260, NEXT);
    expect([late.limit, late.news()]).toEqual([40, ['fault group-missed 2']]);
    const early = example({ brakes: false }).pass(100, basic({ endM: 5000, speeds: [[100, 20, 'front'], [4900, 40]] }));
    expect([early.limit, early.news()]).toEqual([20, ['fault group-outside-window 2']]);
    expect(early.placeWhere(() => early.limit === 40)).toBeCloseTo(100 + (97 * 49) / 48 + 0.1, 0);
    expect(early.runTo(300).news()).toEqual([]);
  });
});

describe('linking', () => {
  it('[ZBMS-18.5.2.6] evaluates a group that is not linked, and goes on expecting the announced one', () => {
    const rig = example()
      .pass(50, restriction(1, 0, 500, 30), { NID_BG: 9, Q_LINK: 0 })
      .pass(80, basic({ warns: true }), { Q_LINK: 0 });
    expect([rig.limit, rig.news(), rig.output.referenceGroup]).toEqual([30, ['warning restriction-warning'], 1]);
    expect(rig.runTo(220).news()).toContain('fault group-missed 2');
  });

  it('[ZBMS-18.5.2.6] takes line data from a group that is not linked, which ends the old link', () => {
    const rig = example().pass(50, NEXT, { NID_BG: 9, Q_LINK: 0 }).runTo(300);
    expect([rig.limit, rig.news(), rig.output.referenceGroup]).toEqual([40, [], 9]);
  });

  it('refuses a linked group that was not announced, unless the link has no reaction', () => {
    const rig = example().pass(50, NEXT, { NID_BG: 9 });
    expect([rig.limit, rig.text, rig.news()]).toEqual([60, 'E137', ['fault group-unexpected 9']]);
    expect(rig.pass(200, NEXT, { NID_BG: 2 }).limit).toBe(40);
    const lenient = example({ brakes: false }).pass(50, NEXT, { NID_BG: 9 });
    expect([lenient.limit, lenient.news()]).toEqual([40, []]);
  });

  it.each([2, 9])('[ZBMS-18.5.2.4] obeys a stop from group %i outside any window', (NID_BG) => {
    const rig = example().pass(50, basic({ aspect: 'stop' }), { NID_BG });
    expect(rig.news()).toEqual([`emergency-brake signal-passed-at-stop ${NID_BG}`, 'mode signal-passed-at-stop']);
  });

  it('refuses the announced group if it is passed the wrong way', () => {
    const back = { ...NEXT, Q_DIR: 0 };
    expect(example().pass(200, back, { isReversed: true }).news())
      .toEqual(['fault group-wrong-direction 2', 'emergency-brake group-wrong-direction 2']);
    expect(example({ isReversed: true }).pass(200, back, { isReversed: true }).limit).toBe(40);
  });

  it('places a group by its first balise, even if that is passed last and beyond the window', () => {
    const news = (atM) => example({ isReversed: true }).pass(atM, { ...NEXT, Q_DIR: 0 }, { isReversed: true }).news();
    expect([news(214.3), news(214.55)[0]]).toEqual([[], 'fault group-outside-window 2']);
  });

  it('tells groups of the same number apart by their country', () => {
    expect(example({ country: 453 }).pass(200, NEXT).news()).toEqual(['fault group-unexpected 2']);
    const rig = example({ country: 453 }).pass(200, odometry({ link: { id: 3, atM: 100 } }), { NID_C: 453 });
    expect(rig.runTo(320).news()[0]).toBe(`fault group-missed ${453 * 16_384 + 3}`);
  });

  it('a faulty announced group gets the reaction of its link', () => {
    const incomplete = (rig) => rig.passGroup(200, [[NEXT], null]).run(30);
    const rig = incomplete(example());
    expect([rig.mode, rig.limit, rig.news()])
      .toEqual(['FS', 60, ['fault group-incomplete 2', 'emergency-brake group-incomplete 2']]);
    expect(incomplete(example({ brakes: false })).news()).toEqual(['fault group-incomplete 2']);
  });

  it('[ZBMS-13.3.6] [ZBMS-13.2.2] ' +
    'a fault telegram from the announced group trips the train, whatever the reaction', () => {
    expect(example({ brakes: false }).pass(200, DEFAULT_TELEGRAM).news())
      .toEqual(['fault default-telegram 2', 'emergency-brake default-telegram 2', 'mode default-telegram']);
  });

  it('a link from a group that gave no position carries that doubt in its window', () => {
    const rig = inFS(OPEN_LINE).pass(490, odometry({ toleranceM: 2, link: { id: 3, atM: 100, toleranceM: 1 } }));
    // The group is placed to 10 + 2 m, the next to 1 m more, and the train to 1/49 of its run.
    expect(rig.placeWhere(() => rig.isBraking)).toBeCloseTo((603.1 * 49) / 48 + 0.05, 0);
  });

  it('a link that is too roughly placed, or comes without an authority, is not kept', () => {
    const link = { id: 9, atM: 100 };
    expect(inFS(OPEN_LINE).drive(55).pass(3300, odometry({ link })).runTo(3700).news()).toEqual([]);
    expect(inSR().drive(18).pass(0, odometry({ link })).runTo(200).news()).toEqual([]);
  });

  it('[ZBMS-14.1.2.5] [ZBMS-13.1.2] a link to any group admits one that repositions, and no other', () => {
    const toPoints = () => inFS(basic({ endM: 400, signal: {}, link: { id: 16_383, atM: 200 } }));
    const rig = toPoints().pass(120, repositioning({ endM: 700, signal: { overlapM: 60 }, kmh: 30 }));
    expect([rig.limit, rig.news()]).toEqual([30, ['track repositioned']]);
    expect(rig.drive(9).placeWhere(() => rig.isBraking)).toBeCloseTo(120 + (701 * 49) / 48 + 0.05, 0);
    expect(toPoints().pass(120, NEXT).news()).toEqual(['fault group-unexpected 2']);
    const either = repositioning({ endM: 700, direction: 2 });
    expect(toPoints().pass(120, either, { isReversed: true }).news()).toEqual(['fault group-unexpected 2']);
    expect(toPoints().passGroup(120, [[either]]).news()).toEqual(['fault group-unexpected 2']);
    expect(example().pass(120, repositioning({ endM: 700 }), { NID_BG: 9 }).news())
      .toEqual(['fault group-unexpected 9']);
  });
});

describe('the confidence interval', () => {
  it('[ZBMS-18.5.3.1] [ZBMS-18.5.2.2] ' +
    'is the laying tolerance and 1/49 of the distance on either side of the front', () => {
    const rig = example({ atM: 900 }).runTo(490);
    const frontM = rig.m + 3;
    expect(interval(rig)).toEqual(near(frontM - 15.07, frontM, frontM + 15.07));
  });

  it('[ZBMS-18.5.3.2] [ZBMS-14.1.2.2] [ZBMS-13.3.2] ' +
    'shrinks to the tolerance at a linked group, even of one balise', () => {
    const rig = example({ atM: 490, toleranceM: 1 }).passGroup(480, [[odometry({ link: { id: 3, atM: 100 } })]]);
    const frontM = rig.m - 480 + 3;
    expect([rig.output.referenceGroup, ...interval(rig)]).toEqual([2, ...near(frontM - 1.06, frontM, frontM + 1.06)]);
    expect(rig.placeWhere(() => rig.isBraking)).toBeCloseTo(480 + (101.06 * 49) / 48 + 0.05, 0);
  });

  it('[ZBMS-18.5.3.2] and the line data are then measured from that group', () => {
    const rig = inFS(basic({ endM: 5000, speeds: [[500, 20, 'front'], [4500, 60]], link: { id: 2, atM: 490 } }));
    expect([rig.runTo(497).limit, rig.passGroup(499, [[odometry()]]).limit]).toEqual([20, 20]);
    expect(rig.placeWhere(() => rig.limit === 60)).toBeCloseTo(499 + 7.3, 0);
  });

  it.each([true, false])('is 12 m wider when the duplicate stood in for the first balise; linked: %s', (isLinked) => {
    const rig = isLinked ? example() : inSR().drive(18);
    rig.passGroup(200, [null, [{ ...NEXT, Q_DIR: isLinked ? 1 : 2 }]], { M_DUP: 2 }).run(14);
    const [, frontM, mostM] = interval(rig);
    expect(mostM - frontM).toBeCloseTo(17.06 + (frontM - 3) / 49, 1);
  });

  it.each([[Cab.A, 1], [Cab.B, -1]])(
    '[ZBMS-18.5.3.1] [ZBMS-17.6.3] from cab %i grows to hold a train that slides by 15 m', (cab, sign) => {
    const rig = new Rig().occupy(cab).confirm().drive(18 * sign).pass(-50 + 50 * sign, OPEN_LINE).drive(54 * sign);
    rig.wheels.setSlip(-25);
    expect(rig.wait(4).status).toEqual(['slipping']);
    rig.wheels.setSlip(0);
    const [leastM, , mostM] = interval(rig.wait(2));
    const trueM = (rig.m + 50) * sign - 50 + 3;
    expect([leastM < trueM, trueM < mostM, mostM - leastM > 15 + (2 * trueM) / 49]).toEqual([true, true, true]);
  });

  it('[ZBMS-17.6.4] [ZBMS-17.2.2] follows the diameter of worn wheels', () => {
    const rig = inFS(OPEN_LINE, { wheels: { diameter_mm: [740, 760] } }).runTo(1000);
    expect(interval(rig)[1]).toBeCloseTo(rig.m + 3, 1);
  });
});
