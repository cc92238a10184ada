// Mistakes that are easy to make in an on-board unit, each of which another project has made.
import { describe, expect, it } from 'vitest';
import { Cab, Key } from '../../host/generated/frames.js';
import { Wheels } from '../../host/simulator/wheels.js';
import { OPEN_LINE, basic, odometry, restriction } from '../support/zbms-packets.js';
import { Rig, inFS, inSR, inUN } from '../support/zbms-rig.js';

/** Where the antenna is when a train at 54 km/h is braked for a danger point at 1,040 m. */
function brakedAtM(given, options) {
  const rig = inFS(basic({ endM: 1000, signal: {}, slopesBehindM: 0, ...given }), options).drive(54);
  return rig.placeWhere(() => rig.isBraking);
}
const brakes = (build_up_s, deceleration_ms2) => ({
  brake_models: [{ emergency: { build_up_s, deceleration_ms2 }, service: { build_up_s: 2, deceleration_ms2: 0.8 } }],
});

describe('gradients', () => {
  it('change the braking distance by what physics says, with the right sign', () => {
    const [down, level, up] = [-35, 0, 35].map((permille) => brakedAtM({ slopes: [[2000, permille]] }));
    // v²/2a at 15.5 m/s is 100 m on the level and 78 m uphill; downhill it is 150 m with the speed gained meanwhile.
    expect([level - down, up - level]).toEqual([expect.closeTo(49.5, -0.5), expect.closeTo(22, -0.5)]);
  });

  it('still count under the rear of a long train', () => {
    const slopes = [[700, -35], [1000, 0]];
    expect(brakedAtM({ slopes }, { length_m: 400 })).toBe(brakedAtM({ slopes: [[2000, -35]] }, { length_m: 400 }));
    expect(brakedAtM({ slopes }, { length_m: 50 })).toBe(brakedAtM({ slopes: [[2000, 0]] }));
  });

  it('are not carried on beyond the known track', () => {
    expect(brakedAtM({ slopes: [[600, 30]] })).toBe(brakedAtM({ slopes: [[2000, -50]] }));
  });

  it('stay in their place when a new authority moves the target', () => {
    const slopes = [[1100, 0], [900, -35]];
    const rig = inFS(basic({ endM: 600, signal: {}, slopes, slopesBehindM: 0, link: { id: 2, atM: 100 } }));
    rig.pass(100, basic({ endM: 1400, signal: {}, slopes, slopesBehindM: 100 })).drive(54);
    // The two runs differ by 400 m, less 1/50 of it for the wider interval.
    expect(rig.placeWhere(() => rig.isBraking) - 100 - brakedAtM({ slopes: [[2000, -35]] })).toBeCloseTo(392, -0.1);
  });
});

describe('curves', () => {
  it('to several targets never rise towards a stop, and never cross', () => {
    const rig = inFS(
      basic({
        endM: 600,
        signal: {},
        speeds: [
          [400, 60],
          [100, 45],
          [100, 25],
        ],
        slopes: [
          [450, 0],
          [80, -40],
          [900, 25],
        ],
      }),
    ).drive(9);
    let before = rig.curves;
    while (rig.run(5).m < 590) {
      const { curves } = rig;
      expect([curves.every((kmh, index) => kmh <= before[index]), curves.toSorted((a, b) => a - b)])
        .toEqual([true, curves]);
      before = curves;
    }
  });

  it('allow for each second of build-up time', () => {
    expect(brakedAtM({}, brakes(1, 1.2)) - brakedAtM({}, brakes(4, 1.2))).toBeCloseTo(3 * 15.5 * 0.98, -0.2);
  });

  it('use each speed step of the brake, also for very strong brakes', () => {
    const stepped = [{ from_kmh: 0, ms2: 3 }, { from_kmh: 36, ms2: 1.5 }];
    // Below 10 m/s the stronger step saves 100/3 - 100/6 m.
    expect(brakedAtM({}, brakes(1.5, stepped)) - brakedAtM({}, brakes(1.5, 1.5))).toBeCloseTo(16.7 * 0.98, -0.3);
  });

  it('aim the emergency brake at the danger point, not at the signal', () => {
    expect(brakedAtM({ signal: { overlapM: 100 } }) - brakedAtM({ signal: { overlapM: 0 } })).toBeCloseTo(98, 0);
  });

  it('end in an approach speed that does not depend on the speed of the train', () => {
    expect(
      [3, 12, 30].map(
        (kmh) =>
          inFS(basic({ endM: 300, signal: { approachKmh: 12.5 } }))
            .drive(kmh)
            .runTo(290).limit,
      ),
    ).toEqual([12.5, 12.5, 12.5]);
  });
});

describe('speeds', () => {
  it('are finer than whole km/h, so a steady train near a low limit is left alone', () => {
    const rig = inFS(basic({ endM: 3000, racks: [[100, 900, 7.5]] })).changingOver().drive(7.6).runTo(400);
    expect([rig.news(), rig.speedWhere(() => rig.isWarning)])
      .toEqual([['track change-over-requested 1', 'driver regime-changed 1'], expect.closeTo(7.68, 1)]);
  });

  it('are reported in the unit of the frame', () => {
    expect(inSR().drive(10).wait(1).output.speedMmS).toBeCloseTo(2778, -1);
  });
});

describe('restrictions', () => {
  it('for the front alone are not held until the rear has passed', () => {
    expect(inFS(basic({ endM: 3000, speeds: [[100, 20, 'front'], [2900, 60]] })).runTo(100).limit).toBe(60);
  });

  it('are not dropped by the nominal position, but by the safe rear', () => {
    const rig = inFS([basic({ endM: 3000, toleranceM: 20 }), restriction(1, 0, 100, 20)]);
    expect([rig.runTo(170).limit, rig.runTo(171).limit]).toEqual([20, 60]);
  });

  it('do not depend on the order of packets', () => {
    const packets = [
      basic({ endM: 500, signal: {}, slopes: null }),
      basic({ slopes: [[2000, -35]] }),
      restriction(1, 400, 50, 15),
    ];
    const curves = (order) => inFS(order).runTo(370).curves;
    expect(curves(packets.toReversed())).toEqual(curves(packets));
  });

  it('are never half built: new line data cause no reaction at full speed', () => {
    const rig = inFS(OPEN_LINE).drive(63);
    for (let id = 2; id < 12; id++)
      rig.pass(id * 100, basic({ endM: 3000, behindM: 70, link: id % 2 ? undefined : { id: id + 1, atM: 100 } }));
    expect(rig.news()).toEqual([]);
  });
});

describe('positions and groups', () => {
  it('the roll-back reference does not survive a brake', () => {
    const rig = inSR().drive(-5).run(10).reset().forgetNews();
    expect(rig.drive(-1).run(1.5).news()).toEqual([]);
  });

  it('the other cab has its own antenna offset and direction', () => {
    const rig = new Rig({ antenna_to_front_m: { a: 3, b: 11 } })
      .occupy(Cab.B)
      .confirm()
      .drive(-9)
      .pass(-100, OPEN_LINE)
      .runTo(-150);
    expect(rig.output.frontMm / 1000).toBeCloseTo(-100 - rig.m + 11, 1);
  });

  it('the direction of a single balise comes from its link, and not from the group before', () => {
    const single = [[basic({ endM: 3000, kmh: 30, direction: 0 }), basic({ endM: 3000, kmh: 40, direction: 1 })]];
    const limit = (link) => inFS(basic({ endM: 3000, link })).passGroup(100, single).limit;
    expect([limit({ id: 2, atM: 100, isReversed: true }), limit({ id: 2, atM: 100 }), limit(undefined)])
      .toEqual([30, 40, 60]);
  });

  it('two groups of one balise in one cycle are both used, in order', () => {
    const rig = inFS(basic({ endM: 3000, kmh: 100, link: { id: 2, atM: 900 } }), { cycle_ms: 100 })
      .drive(99)
      .runTo(880);
    const atM = rig.m + 7 * 2.75 + 0.1;
    rig
      .lay(atM, [[odometry({ link: { id: 3, atM: 2, toleranceM: 1 } })]])
      .lay(atM + 2.4, [[basic({ endM: 3000, kmh: 98 })]])
      .runTo(atM);
    expect([rig.news(true), rig.limit]).toEqual([['balise-group none 2', 'balise-group none 3'], 98]);
  });

  it('windows are measured from the last group, however far the train has run', () => {
    const rig = inFS(basic({ endM: 3000, link: { id: 2, atM: 900 } })).drive(60);
    for (let id = 2; id < 12; id++) rig.pass((id - 1) * 900, basic({ endM: 3000, link: { id: id + 1, atM: 900 } }));
    expect(rig.news()).toEqual([]);
  });

  it('a missed group is missed once, and does not move on with the train', () => {
    const rig = inFS(basic({ endM: 3000, link: { id: 2, atM: 100, brakes: false } })).pass(
      300,
      odometry({ link: { id: 4, atM: 100 } }),
      { NID_BG: 3 },
    );
    expect(rig.pass(400, odometry()).runTo(900).news()).toEqual(['fault group-missed 2']);
  });

  it('a link that is announced again does not disturb the linking', () => {
    const rig = inFS(basic({ endM: 3000, link: { id: 5, atM: 300 } })).pass(
      100,
      odometry({ link: { id: 5, atM: 200 } }),
      { Q_LINK: 0 },
    );
    expect([rig.pass(300, odometry(), { NID_BG: 5 }).runTo(600).news(), rig.output.referenceGroup]).toEqual([[], 5]);
  });

  it('the laying tolerance widens the interval on both sides', () => {
    const { output } = inFS(basic({ endM: 3000, toleranceM: 12 }));
    expect([output.frontMm - output.frontMinMm, output.frontMaxMm - output.frontMm])
      .toEqual([expect.closeTo(12_110, -2), expect.closeTo(12_110, -2)]);
  });
});

describe('time', () => {
  it('a timer that has run out does not fire again', () => {
    expect(inUN().drive(9).passMagnets('N', 'S').wait(5).reset().forgetNews().drive(9).wait(60).news()).toEqual([]);
  });

  it('the clock, the frame counter and the wheel counters wrap under a running timer', () => {
    const rig = new Rig({ isOff: true });
    Object.assign(rig, { timeUs: 2 ** 32 - 7e6, sequence: 2 ** 32 - 350 });
    rig.wheels = new Wheels({ diameterMm: 810, pulsesPerTurn: 200, startCount: 2 ** 32 - 1000 });
    rig
      .powerOn()
      .occupy()
      .press(Key.Enter, Key.Enter, Key.Enter, Key.Up, Key.Enter)
      .drive(9)
      .pass(-45, basic({ aspect: 'warning' }))
      .forgetNews();
    expect([rig.msUntil(() => rig.isBraking), rig.news()]).toEqual([4000, ['emergency-brake not-acknowledged']]);
    expect(rig.output.frontMm / 1000).toBeCloseTo(rig.m + 48, 1);
  });
});
