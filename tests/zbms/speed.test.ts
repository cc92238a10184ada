import { describe, expect, it } from 'vitest';
import { Key } from '../../host/generated/frames.js';
import { FOREIGN, OPEN_LINE, basic, odometry } from '../support/zbms-packets.js';
import { Rig, inFS, inSR, inUN } from '../support/zbms-rig.js';

/** The unit's speed may be up to 0.09 km/h above the true one. */
const justAt = (kmh) => expect.toSatisfy((value) => value > kmh - 0.1 && value < kmh + 0.01, `just at ${kmh}`);
const signs = (rig) =>
  [(own) => own.isWarning, (own) => own.isServiceBraking, (own) => own.isBraking].map((holds) => () => holds(rig));

describe('[ZBMS-18.5.5.1] [ZBMS-18.5.4.3] [ZBMS-8.2.1] [ZBMS-7.4.1] under a constant limit', () => {
  it.each([
    ['the line', 60, () => inFS(OPEN_LINE)],
    ['[ZBMS-18.5.1.1] the train in FS', 100, () => inFS(basic({ endM: 8000, kmh: 120, targetKmh: 120 }))],
    ['[ZBMS-18.5.1.1] [ZBMS-18.2.2] the train in UN', 100, inUN],
    ['[ZBMS-18.3.2.4] SR', 20, inSR],
  ])('of %s, the reactions come 4, 6 and 8 km/h above it', (_, kmh, start) => {
    const rig = start().drive(kmh);
    expect(signs(rig).map((holds) => rig.speedWhere(holds))).toEqual([4, 6, 8].map((over) => justAt(kmh + over)));
    expect(rig.news())
      .toEqual(['warning ceiling-speed', 'service-brake ceiling-speed', 'emergency-brake ceiling-speed']);
  });

  it('[ZBMS-18.11.1.1] [ZBMS-18.11.1.2] [ZBMS-17.3.4.1] the buzzer sounds until the permitted speed is back', () => {
    const rig = inFS(OPEN_LINE).drive(65);
    expect([rig.panel, rig.outputs.length])
      .toEqual([{ mode: 'FS', text: '----', lamps: [], sounds: ['buzzer'], juridical: [] }, 3]);
    expect([rig.speedWhere(() => rig.sounds.length === 0, -0.05), rig.news()])
      .toEqual([justAt(60), ['warning ceiling-speed']]);
  });

  it('[ZBMS-18.11.2.1] [ZBMS-18.11.2.2] [ZBMS-17.7.2] [ZBMS-17.3.3.2] ' +
    'and so does the service brake, with traction cut', () => {
    const rig = inFS(OPEN_LINE).drive(67).drive(61);
    expect(rig.panel).toMatchObject({ lamps: ['service-brake'], sounds: ['buzzer'], juridical: ['service-brake'] });
    expect(rig.outputs).toEqual(['emergency-released']);
    expect(rig.speedWhere(() => !rig.isServiceBraking, -0.05)).toEqual(justAt(60));
    expect([rig.sounds, rig.lamps, rig.outputs.length]).toEqual([[], [], 3]);
    expect(rig.news())
      .toEqual(['warning ceiling-speed', 'service-brake ceiling-speed', 'brake-released speed-respected']);
  });

  it('[ZBMS-7.2.1] [ZBMS-17.3.3.3] the display does not give the limit away', () => {
    expect([30, 60, 90].map((kmh) => inFS(basic({ endM: 5000, kmh })).text)).toEqual(['----', '----', '----']);
  });
});

describe('the emergency brake', () => {
  const braked = () => inFS(OPEN_LINE).drive(69).drive(10);

  it('[ZBMS-18.11.3.1] [ZBMS-18.11.3.2] [ZBMS-annex-brake-lamp] [ZBMS-17.7.2] [ZBMS-17.3.4.1] ' +
    'stays on, with lamp and buzzer', () => {
    const rig = braked();
    expect(rig.news().slice(2)).toEqual(['emergency-brake ceiling-speed']);
    expect(rig.stop().wait(60).panel)
      .toMatchObject({ lamps: ['emergency-brake'], sounds: ['buzzer'], juridical: ['emergency-brake'] });
    expect(rig.outputs).toEqual(['service-released']);
  });

  it('[ZBMS-18.11.3.3] [ZBMS-17.3.2.1] [ZBMS-18.11.3.4] ' +
    'ends by Reset and then Enter at rest, with the line data kept', () => {
    const rig = braked().forgetNews();
    expect(rig.press(Key.Reset, Key.Enter).stop().press(Key.Enter).isBraking).toBe(true);
    expect(rig.news()).toEqual(
      ['not-at-rest', 'nothing-to-confirm', 'nothing-to-confirm'].map((reason) => `operating-error ${reason}`),
    );
    expect(rig.wait(3).press(Key.Reset).lamps).toEqual(['emergency-brake', 'enter']);
    expect(rig.press(Key.Enter).step().panel)
      .toEqual({ mode: 'FS', text: '----', lamps: [], sounds: [], juridical: [] });
    expect([rig.limit, rig.outputs.length, rig.news()]).toEqual([60, 3, ['brake-released brake-reset']]);
  });

  it('[ZBMS-18.11.3.3] needs a new Reset if the train has moved or the cab was left since', () => {
    expect(braked().stop().press(Key.Reset).drive(1).stop().press(Key.Enter).isBraking).toBe(true);
    expect(braked().stop().press(Key.Reset).occupy().press(Key.Enter).isBraking).toBe(true);
  });

  it.each([['line data', OPEN_LINE], ['a link', odometry()], ['a fault', FOREIGN]])(
    '[ZBMS-18.11.3.5] a group with %s under it ends FS', (_, packet) => {
    const rig = braked().forgetNews();
    expect(rig.pass(rig.m + 10, packet).news().at(-1)).toBe('mode group-passed-while-braking');
    expect([rig.reset().mode, rig.limit]).toEqual(['SR', 20]);
  });
});

/**
 * Where the antenna is when a brake must be commanded, in floats. The wheels may be 2 % large, traction acts for
 * 0.15 s more, and the brake needs 0.05 s beyond its build-up.
 */
function commandM({ kmh, targetM, targetKmh = 0, ms2, buildUpS, permille = 0, massShare = 0, aheadS = 0 }) {
  const speed = ((kmh / 3.6) * 50) / 49;
  const slope = (9.81 * permille) / 1000 / (1 + massShare);
  const leadS = buildUpS + 0.05;
  const gravity = Math.max(0, -slope) * leadS;
  const brakingM = ((speed + gravity + 0.12) ** 2 - (targetKmh / 3.6) ** 2) / (2 * (ms2 + slope));
  return ((targetM - brakingM - (speed + gravity / 2 + 0.12) * leadS - speed * aheadS - 3) * 49) / 50;
}
const EMERGENCY = { ms2: 1.2, buildUpS: 1.5 };
const SERVICE = { ms2: 0.8, buildUpS: 2 };

/**
 * Never later than the reference. The odometer's upper bound adds about 0.1 m/s: 30 ms at the train's greatest gain.
 */
function expectAt(placeM, reference) {
  expect(placeM).toBeLessThan(commandM(reference));
  expect(Math.abs(placeM - commandM({ ...reference, kmh: reference.kmh + 0.36 }))).toBeLessThan(0.9);
}

describe('[ZBMS-18.5.4.1] [ZBMS-8.4.2.1] [ZBMS-17.2.2] [ZBMS-9.1.1.1.1] braking curves', () => {
  const toSignal = (given, options) => inFS(basic({ endM: 1000, signal: {}, ...given }), options).drive(54);
  const places = (rig) => signs(rig).map((holds) => rig.placeWhere(holds));

  it.each([[0, 0], [-30, 0], [30, 0], [-30, 50], [30, 50]])(
    '[ZBMS-18.5.6.1] [ZBMS-18.5.4.5] [ZBMS-18.5.3.3] ' +
      'to a stop on %i per mille with %i per cent rotating mass', (permille, mass) => {
      const rig = toSignal({ slopes: [[2000, permille]] }, { rotating_mass_percent: mass });
      const [warningM, serviceM, emergencyM] = places(rig);
      const common = { kmh: 54, permille, massShare: mass / 100 };
      expectAt(warningM, { ...common, ...SERVICE, targetM: 1000, aheadS: 2 });
      expectAt(serviceM, { ...common, ...SERVICE, targetM: 1000 });
      expectAt(emergencyM, { ...common, ...EMERGENCY, targetM: 1040 });
      expect(rig.news()).toEqual(['warning stop-target', 'service-brake stop-target', 'emergency-brake stop-target']);
    });

  it('[ZBMS-18.5.4.3] the permitted curve lies 4 s before the service curve, and the tolerances vary along it', () => {
    const rig = toSignal();
    expect(rig.runTo(500).curves).toEqual([60, 64, 66, 68]);
    const placeM = rig.runTo(720).placeWhere(() => rig.limit < 54);
    expect(Math.abs(placeM - commandM({ ...SERVICE, kmh: 54, targetM: 1000, aheadS: 4 }))).toBeLessThan(1);
    const [permitted, , service] = rig.curves;
    // 4 s are 61 m here, and each m/s costs the service brake about 23.4 m.
    expect(service - permitted).toBeCloseTo((3.6 * 61) / 23.4, 0);
    expect(rig.runTo(985).curves.slice(0, 2)).toEqual([10, 11.5]);
  });

  it.each([
    ['a lower line speed', { endM: 3000, signal: undefined, speeds: [[1000, 60], [2000, 30]] }],
    ['the target speed of the authority', { signal: undefined, targetKmh: 30 }],
  ])('[ZBMS-18.5.6.2] [ZBMS-18.5.4.2] to %s', (_, given) => {
    const rig = toSignal(given);
    const [, serviceM, emergencyM] = places(rig);
    expectAt(serviceM, { ...SERVICE, kmh: 54, targetM: 1000, targetKmh: 30 });
    expectAt(emergencyM, { ...EMERGENCY, kmh: 54, targetM: 1000, targetKmh: 38 });
    expect(rig.news()).toEqual(['warning speed-target', 'service-brake speed-target', 'emergency-brake speed-target']);
  });

  it('[ZBMS-18.5.6.2] a target leaves a train alone that is within its tolerance', () => {
    const rig = inFS(basic({ endM: 3000, speeds: [[500, 60], [2500, 30]] })).drive(33.7);
    expect(rig.runTo(600).news()).toEqual([]);
  });

  it('[ZBMS-18.5.7.4] of several targets the most restrictive governs, near or far', () => {
    const emergencyM = (speeds) => places(toSignal({ endM: 3000, signal: undefined, speeds }))[2];
    expectAt(emergencyM([[990, 60], [10, 40], [2000, 10]]), { ...EMERGENCY, kmh: 54, targetM: 1000, targetKmh: 18 });
    expectAt(emergencyM([[800, 60], [200, 40], [2000, 10]]), { ...EMERGENCY, kmh: 54, targetM: 800, targetKmh: 48 });
  });

  it('[ZBMS-18.1.3.1] follow the brake model that the driver has chosen', () => {
    const rig = new Rig()
      .occupy()
      .press(Key.Up)
      .confirm()
      .drive(18)
      .pass(0, basic({ endM: 1000, signal: {} }))
      .drive(54);
    expectAt(places(rig)[2], { kmh: 54, targetM: 1040, ms2: 0.7, buildUpS: 3 });
  });

  it('leave the service brake its build-up time before the emergency curve, even if it is the stronger brake', () => {
    const brake_models = [
      { emergency: { build_up_s: 1.5, deceleration_ms2: 0.8 }, service: { build_up_s: 2, deceleration_ms2: 1.2 } },
    ];
    const [, serviceM] = places(toSignal({ signal: { overlapM: 0 } }, { brake_models }));
    expectAt(serviceM, { kmh: 54, targetM: 1000, ms2: 0.8, buildUpS: 1.5, aheadS: 2.05 });
  });

  it('[ZBMS-18.5.4.5] count a descent until the rear has left it, and a climb only once the rear is on it', () => {
    const emergencyM = (slopes) => places(toSignal({ slopes, slopesBehindM: 0 }))[2];
    expectAt(emergencyM([[990, -40], [500, 40]]), { ...EMERGENCY, kmh: 54, targetM: 1040, permille: -40 });
    expectAt(emergencyM([[820, -40], [500, 0]]), { ...EMERGENCY, kmh: 54, targetM: 1040 });
  });

  it.each([['no gradients', null], ['gradients that end early', [[700, 20]]]])(
    '[ZBMS-18.3.1.3] with %s assume the set descent', (_, slopes) => {
    expectAt(places(toSignal({ slopes }))[2], { ...EMERGENCY, kmh: 54, targetM: 1040, permille: -50 });
  });

  it('[ZBMS-18.3.1.3] stop the train where its gradients end, if it could not hold the set descent', () => {
    const rig = toSignal({ endM: 3000, slopes: [[1100, 0]] }, { zbms: { unknown_gradient_permille: -130 } });
    expectAt(places(rig)[2], { ...EMERGENCY, kmh: 54, targetM: 1000 });
  });

  it('[ZBMS-18.5.4.5] count a descent that began under the train', () => {
    const rig = toSignal({ slopes: [[70, 10], [20, 0], [2000, -30]] });
    expectAt(places(rig)[2], { ...EMERGENCY, kmh: 54, targetM: 1040, permille: -30 });
  });

  it('[ZBMS-18.5.4.5] read coarse gradients in whole per mille', () => {
    expectAt(places(toSignal({ slopes: [[2000, -30]], isCoarse: true }))[2], {
      ...EMERGENCY,
      kmh: 54,
      targetM: 1040,
      permille: -30,
    });
  });

  it('[ZBMS-18.5.4.5] merge more gradients than the table holds to the safe side', () => {
    const saw = Array.from({ length: 30 }, (_, index) => [10, index % 2 ? -30 : 20]);
    const rig = inSR().drive(18).passGroup(0, [
      [basic({ endM: 1000, signal: {}, slopes: null, link: { id: 2, atM: 300 } })],
      [basic({ slopes: saw, slopesBehindM: 0 })],
    ]);
    rig.passGroup(300, [
      [basic({ endM: 400, signal: {}, slopes: null })],
      [basic({ slopes: saw.map(([, permille]) => [20, permille]), slopesBehindM: 0 })],
    ]);
    const [, , emergencyM] = places(rig.drive(54));
    expectAt(emergencyM - 300, { ...EMERGENCY, kmh: 54, targetM: 440, permille: -30 });
  });

  it('[ZBMS-18.5.4.6] use the rack brakes on the rack', () => {
    const rig = inFS(
      basic({
        endM: 1000,
        signal: { overlapM: 0 },
        racks: [[500, 900, 40]],
        slopes: [[2000, -100]],
        speeds: [[1000, 40]],
      }),
    ).changingOver().drive(36);
    expectAt(places(rig)[2], { kmh: 36, targetM: 1000, ms2: 3.2, buildUpS: 0.8, permille: -100 });
  });

  it('[ZBMS-18.5.4.5] stop the train before a slope that its brake cannot hold', () => {
    const rig = toSignal({ endM: 3000, slopes: [[1100, 0], [200, -122], [2000, 0]] });
    expectAt(places(rig)[2], { ...EMERGENCY, kmh: 54, targetM: 1000 });
    expect(rig.news().at(-1)).toBe('emergency-brake slope-too-steep');
    expect(toSignal({ endM: 3000, slopes: [[1100, 0], [200, -121], [2000, 0]] }).runTo(1500).news()).toEqual([]);
  });

  it('[ZBMS-18.5.4.5] and keep it below the speed at which the brake weakens on such a slope', () => {
    const deceleration_ms2 = [{ from_kmh: 0, ms2: 1.2 }, { from_kmh: 50, ms2: 0.7 }];
    const brake_models = [
      { emergency: { build_up_s: 1.5, deceleration_ms2 }, service: { build_up_s: 2, deceleration_ms2: 1 } },
    ];
    const slopes = [[600, 0], [100, -75], [100, -80], [300, 0], [100, -75], [2000, 0]];
    const rig = inFS(basic({ endM: 3000, slopes }), { brake_models });
    // 50 km/h, less 1/32, less what 80 per mille and traction add until the brake acts.
    // It is 1/32 lower for each further curve.
    expect(rig.runTo(650).curves).toEqual([39.5, 40.9, 42.3, 43.6]);
    expect([rig.runTo(780).curves[3], rig.runTo(1050).curves[3], rig.runTo(1200).limit]).toEqual([68, 43.9, 60]);
  });
});

describe('the end of a restriction', () => {
  it.each([['[ZBMS-18.5.3.4] the front', 'front', 0], ['[ZBMS-18.5.3.5] the rear', undefined, 50]])(
    '[ZBMS-18.5.7.2] waits for %s', (_, front, lengthM) => {
    const rig = inFS(basic({ endM: 3000, toleranceM: 4, speeds: [[300, 20, front], [2700, 60]] }));
    expect(rig.placeWhere(() => rig.limit === 60)).toBeCloseTo(((301.05 + lengthM) * 49) / 48 + 0.05, 0);
  });

  it('[ZBMS-18.5.7.2] may lie behind the first group', () => {
    const rig = inFS(basic({ endM: 3000, behindM: 70, speeds: [[60, 20], [3010, 60]] }));
    expect(rig.placeWhere(() => rig.limit === 60)).toBeCloseTo((37.05 * 49) / 48 + 0.05, 0);
  });

  it('is kept from the old line data up to a linked group, and replaced from there', () => {
    const rig = inFS(basic({ endM: 3000, speeds: [[900, 20], [2100, 15]], link: { id: 2, atM: 100 } }));
    rig.pass(100, basic({ endM: 3000, behindM: 50, speeds: [[40, 5], [3010, 60]] }));
    expect([rig.limit, rig.placeWhere(() => rig.limit === 60), rig.runTo(1000).limit])
      .toEqual([20, expect.closeTo(148.1, 0), 60]);
  });
});

describe('the end of the authority', () => {
  const approach = (signal, options) => inFS(basic({ endM: 300, signal }), options).drive(9);

  it('[ZBMS-annex-2] [ZBMS-annex-3] at a signal shows on the display, and the approach speed close to it', () => {
    const rig = approach({ approachKmh: 10 });
    expect(rig.text).toBe('--7_');
    // 20 m and 6.05 s at the approach speed before the signal.
    expect([rig.placeWhere(() => rig.text !== '--7_'), rig.text])
      .toEqual([expect.closeTo(((277 - 16.8) * 49) / 50, 0), '□ 10']);
    expect(approach({ approachKmh: 0 }).runTo(280).text).toBe('□  0');
  });

  it('[ZBMS-18.13.1] [ZBMS-8.6.1] can be reached at the approach speed, and the next group then takes over', () => {
    const rig = approach({ overlapM: 25 }).drive(11.3).pass(300, basic({ aspect: 'proceed', endM: 2000 }));
    expect([rig.news(), rig.limit, rig.text]).toEqual([[], 60, '----']);
  });

  it('[ZBMS-18.13.3] has a warning 1.5 km/h and the emergency brake 3 km/h above it, and no service brake', () => {
    const rig = inFS(basic({ endM: 3000, signal: { overlapM: 60 } })).drive(11).runTo(2940);
    expect([rig.speedWhere(() => rig.isWarning), rig.speedWhere(() => rig.isBraking)])
      .toEqual([justAt(11.5), justAt(13)]);
    expect(rig.news()).toEqual(['warning ceiling-speed', 'emergency-brake ceiling-speed']);
  });

  it('[ZBMS-18.13.3] keeps the emergency curve to the danger point below the approach speed', () => {
    const rig = approach({ overlapM: 5 });
    expectAt(rig.placeWhere(() => rig.isBraking), { ...EMERGENCY, kmh: 9, targetM: 305 });
    expect(rig.news().at(-1)).toBe('emergency-brake stop-target');
  });

  it('[ZBMS-18.13.4] has only the emergency brake if the two curves coincide', () => {
    const rig = inFS(basic({ endM: 3000, signal: {} }), {
      zbms: { approach_tolerance_kmh: { warning: 2, emergency: 2 } },
    })
      .drive(11)
      .runTo(2940);
    expect([rig.speedWhere(() => rig.sounds.length > 0), rig.isBraking]).toEqual([justAt(12), true]);
  });

  it('[ZBMS-18.5.6.1] without a signal has no approach speed and no tolerance', () => {
    const rig = inFS(basic({ endM: 100 })).drive(1);
    expectAt(rig.placeWhere(() => rig.isBraking), { ...EMERGENCY, kmh: 1, targetM: 100 });
    expect([rig.text, rig.runTo(99).curves]).toEqual(['----', [0, 0, 0, 0]]);
  });

  it('[ZBMS-7.7.3] [ZBMS-9.2.1.1] [ZBMS-9.2.1] a signal at stop trips the train, whatever its authority', () => {
    const rig = inFS(OPEN_LINE).pass(100, basic({ aspect: 'stop', endM: 900 }));
    expect([rig.isBraking, rig.mode, rig.news()])
      .toEqual([true, 'SR', ['emergency-brake signal-passed-at-stop 2', 'mode signal-passed-at-stop']]);
    expect(rig.pass(150, basic({ aspect: 'stop' })).news()).toEqual(['track signal-passed-at-stop 3']);
  });

  it.each([[{ signal: {} }], [{ targetKmh: 60 }]])(
    '[ZBMS-8.2.3] trips a train that runs past it without new line data: %j', (given) => {
    const rig = inFS(basic({ endM: 300, toleranceM: 2, ...given })).drive(9);
    expect(rig.placeWhere(() => rig.isBraking)).toBeCloseTo((305.05 * 49) / 48 + 0.05, 0);
    expect(rig.news()).toEqual(['emergency-brake authority-overrun', 'mode authority-overrun']);
  });
});
