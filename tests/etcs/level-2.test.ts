import { describe, expect, test } from 'vitest';
import { EtcsFlag, Prompt } from '../../host/generated/etcs.js';
import { OLD, SWISS, authority, drive, up } from './rig.js';

const LEVEL_2 = { level: 2 };
const JOURNEY = {
  level: 0,
  level_changes: [{ at_m: 2500, level: 2 }, { at_m: 8000, level: 0 }],
  handovers: [{ at_m: 5500 }],
};
const running = (more = {}) => drive({ track: LEVEL_2, ...more }).toM(1000);
const contact = (contact_reaction) => ({ track: { ...LEVEL_2, national_values: { contact_s: 12, contact_reaction } } });
const faults = (run) => run.events('fault').map(({ reason }) => reason);

/**
 * A message of the test's own, stamped just after the RBC's last. The RBC is silenced so that its stamps do not clash.
 */
function inject(run, id, fields = {}, packets = []) {
  const last = run.radio.findLast((message) => message.id < 128);
  const head = { NID_MESSAGE: id, T_TRAIN: last.T_TRAIN + 1, M_ACK: 0, NID_LRBG: last.NID_LRBG };
  run.run.network.toTrain(0, { fields: { ...head, ...fields }, packets });
  return run.wait(0.5);
}

describe('a session', () => {
  test.each([
    [{}, 32],
    [OLD, 16],
  ])('with %j begins with version, position, train data and a request', (unit, version) => {
    const run = drive({ unit, track: LEVEL_2 }).toMode('FS');
    const order = [155, 32, 159, 157, 129, 8, 132, 2, 3].map((id) =>
      run.radio.findIndex((message) => message.id === id),
    );
    expect(order).toEqual(order.filter((index) => index >= 0).sort((a, b) => a - b));
    expect(run.sent(32)[0].M_VERSION).toBe(version);
    expect(run.sent(146)[0].T_TRAIN_2).toBe(run.sent(3)[0].T_TRAIN);
    expect(run.toEnd().modes).toEqual(['SB', 'SR', 'FS']);
    expect(run.troubles).toEqual([]);
  });

  test('[CCS-024.9] carries the train data in the coding of its version', () => {
    const data = (unit) =>
      drive({ unit: { ...unit, train_data: { category: 'D' } }, track: LEVEL_2 }).toMode('SR').sent(129)[0][11];
    expect(data(OLD)).toMatchObject({ NC_TRAIN: 0b000_0010_0000_1000, M_AXLELOAD: 45, V_MAXTRAIN: 20, L_TRAIN: 100 });
    expect(data({})).toMatchObject({ NC_TRAIN: 0b001, NC_CDTRAIN: 2, M_AXLELOADCAT: 10, V_MAXTRAIN: 20, L_TRAIN: 100 });
  });

  test.each(['up', 'down'])('reports an interval that holds the true front, running %s', (direction) => {
    const run = drive({
      track: LEVEL_2,
      start: { direction },
      events: [{ at_s: 0, fault: 'wheel-diameter-error', percent: 1.8 }],
    }).toEnd();
    const reports = run.sent(136).filter((report) => report[0].Q_DLRBG !== 2);
    expect(reports.length).toBeGreaterThan(30);
    for (const { 0: report, atM } of reports) {
      const runM = Math.abs(atM - run.run.plan.withId(report.NID_LRBG).atM);
      expect(runM).toBeGreaterThanOrEqual(report.D_LRBG - report.L_DOUBTOVER);
      expect(runM).toBeLessThanOrEqual(report.D_LRBG + report.L_DOUBTUNDER);
      expect([report.Q_DIRLRBG, report.Q_DIRTRAIN]).toEqual(direction === 'up' ? [1, 1] : [0, 0]);
    }
  });

  test('asks for an authority ahead of its end, and gets one when the signal clears', () => {
    const run = running({ line: { signals: [{ name: 'S', at_m: 3000, aspect: 'stop' }] } }).toM(2900).toRest();
    expect(run.sent(132).find(({ Q_MARQSTREASON }) => Q_MARQSTREASON === 2).atM).toBeLessThan(2200);
    expect(run.apply({ signal: 'S', aspect: 'proceed' }).toM(3500).troubles).toEqual([]);
  });

  test('ends with the mission', () => {
    const run = running().stop().apply({ cab: 'none' }).wait(2);
    expect(run.radio.map(({ id }) => id).filter((id) => [150, 156, 39].includes(id))).toEqual([150, 156, 39]);
    expect(run.display.sessions).toBe(0);
  });

  test('is refused with an RBC of a later version', () => {
    const run = drive({ unit: OLD, track: { ...LEVEL_2, system_version: 2 } }).wait(10);
    expect([run.sent(154).length > 0, faults(run)[0], run.mode]).toEqual([true, 'rbc-version-unsupported', 'SB']);
  });

  test.each(['corrupt', 'repeated'])('[CCS-026.4] records and reports a message that is %s', (radio) => {
    const run = running().apply({ etcs: { radio } }).wait(8);
    expect(run.troubles).toMatchObject([{ reason: 'rbc-message-refused', detail: SWISS + 1 }]);
    expect(run.sent(136).find((report) => report[4])[4].M_ERROR).toBe(radio === 'corrupt' ? 3 : 4);
  });

  test('takes no level 1 authority', () => {
    const run = drive({ track: { ...LEVEL_2, balises: [{ at_m: 1000, packets: [authority(0, { V_MAIN: 0 })] }] } });
    expect(run.toM(1200).troubles).toEqual([]);
  });
});

describe('a journey from level 0 over a handover and back', () => {
  test.each([
    ['up', {}], ['down', {}], ['up', OLD],
  ])('[CCS-015.1] running %s with %j holds two sessions and loses no speed', (direction, unit) => {
    const run = drive({ unit, track: JOURNEY, line: { length_m: 10_500 }, start: { direction } }).toM(5500);
    expect(run.display.sessions).toBe(2);
    expect(run.kmh).toBeGreaterThan(115);
    run.toEnd();
    const [first, second] = direction === 'up' ? [1, 2] : [2, 1];
    expect(run.events('radio').map(({ reason, detail }) => `${reason} ${detail - SWISS}`)).toEqual([
      `session-established ${first}`, `session-established ${second}`, `handover ${second}`, `session-ended ${first}`,
      `session-ended ${second}`,
    ]);
    expect(run.sent(129).map(({ rbc }) => rbc)).toEqual([first, second]);
    expect([run.modes, run.troubles]).toEqual([['SB', 'UN', 'FS', 'UN'], []]);
  });

  test('[CCS-008.6] reports its position by the parameters while still in UN', () => {
    const run = drive({ unit: OLD, track: JOURNEY, line: { length_m: 10_500, linking: { spacing_m: 1000 } } }).toM(
      2400,
    );
    const stamps = run.sent(136).filter((report) => report[0].M_MODE === 4).map(({ T_TRAIN }) => T_TRAIN);
    expect(stamps.length).toBeGreaterThan(5);
    expect(Math.max(...stamps.slice(1).map((stamp, index) => stamp - stamps[index]))).toBeLessThanOrEqual(502);
  });

  test('without radio a careful driver waits at the border, and another is tripped', () => {
    const scenario = { track: JOURNEY, line: { length_m: 10_500 }, events: [{ at_s: 0, etcs: { radio: 'lost' } }] };
    const careful = drive(scenario).toEnd();
    expect([careful.mode, careful.frontM < 2500, careful.brakes]).toEqual(['UN', true, []]);
    expect(drive({ ...scenario, driver: { hold_kmh: 80 } }).toMode('TR').brakes).toEqual([
      'emergency-brake no-authority',
    ]);
  });

  test('passes between levels 1 and 2 in FS', () => {
    const run = drive({
      track: { level: 1, level_changes: [{ at_m: 2500, level: 2 }, { at_m: 4500, level: 1 }] },
    }).toEnd();
    expect([run.modes, run.troubles, run.events('track level-transition').length]).toEqual([['SB', 'SR', 'FS'], [], 2]);
  });
});

describe('emergency stops', () => {
  test('an unconditional one trips the train, which goes on only after its revocation', () => {
    const run = running().apply({ etcs: { rbc: 'emergency-stop' } }).toMode('PT').wait(20);
    expect([run.mode, run.sent(147)[0].Q_EMERGENCYSTOP, run.brakes]).toEqual([
      'PT', 2, ['emergency-brake emergency-stop'],
    ]);
    expect(run.apply({ etcs: { rbc: 'revoke-stops' } }).toEnd().modes).toEqual(['SB', 'SR', 'FS', 'TR', 'PT', 'FS']);
  });

  test.each([{}, OLD])(
    'a conditional one shortens the authority, and no new one counts until it is revoked (%j)',
    (unit) => {
      const run = running({ unit }).apply({ etcs: { stop_at_m: 2500 } }).wait(1);
      expect([run.sent(147)[0].Q_EMERGENCYSTOP, run.display.flags & EtcsFlag.EmergencyStop]).toEqual([
        0,
        EtcsFlag.EmergencyStop,
      ]);
      inject(run, 3, {}, [run.sent(3).at(-1)[15]]);
      expect(run.events('track authority-refused').length).toBe(1);
      expect(run.toRest().frontM).toBeLessThan(2500);
      expect(run.apply({ etcs: { rbc: 'revoke-stops' } }).toM(3000).brakes).toEqual([]);
    },
  );

  test.each([[{}, 3], [OLD, 1]])('a conditional one behind the train is rejected (%j)', (unit, answer) => {
    const run = running({ unit }).apply({ etcs: { stop_at_m: 950 } }).wait(1);
    expect([run.sent(147)[0].Q_EMERGENCYSTOP, run.authorityEndM > 2000]).toEqual([answer, true]);
  });
});

describe('the radio time-out', () => {
  test('[CCS-026.4] trips the train T_NVCONTACT after the last time stamp', () => {
    const run = running(contact('trip')).wait(1);
    const lastS = run.radio.findLast(({ id }) => id < 128).T_TRAIN / 100;
    run.apply({ etcs: { radio: 'silent' } }).toMode('TR');
    expect(run.world.timeS - lastS).toBeCloseTo(12, 0.7);
    expect(run.events('fault')).toMatchObject([{ reason: 'radio-timeout', detail: SWISS + 1 }]);
  });

  test('applies the service brake until a message comes', () => {
    const run = running(contact('service-brake')).apply({ etcs: { radio: 'silent', for_s: 14 } })
      .toEvent('brake-released');
    expect([run.brakes, run.kmh > 50, run.mode]).toEqual([['service-brake radio-timeout'], true, 'FS']);
  });

  test('withdraws the authority once the train stands', () => {
    expect(running(contact('service-brake')).apply({ etcs: { radio: 'silent' } }).toRest().display.authorityMm).toBe(0);
  });
});

describe('the quality of the channel', () => {
  test('[CCS-005.1] [CCS-005.2] a sound channel is measured and found good', () => {
    const run = running();
    const { quality } = run.run.network;
    expect(quality).toMatchObject({ calls: 1, failedCalls: 0, losses: 0, interruptions: 0, breaches: 0 });
    expect(Math.abs(quality.longestSetUpMs - 2000)).toBeLessThan(60);
    expect(Math.abs(quality.longestDelayMs - 400)).toBeLessThan(80);
  });

  test.each([
    [9, 8.5, ['set-up-too-slow']],
    [9, 10, []],
  ])('[CCS-005.1] a set-up of %i s against a limit of %d s', (set_up_s, limit, found) => {
    expect(
      faults(running({ unit: { radio_limits: { set_up_s: limit } }, events: [{ at_s: 0, etcs: { set_up_s } }] })),
    ).toEqual(found);
  });

  test.each([
    [1, ['delay-too-long']],
    [2, []],
  ])('[CCS-005.2] 0.8 s each way against a limit of %i s', (delay_s, found) => {
    expect(
      faults(running({ unit: { radio_limits: { delay_s } } }).apply({ etcs: { delay_s: 0.8 } }).wait(30)),
    ).toEqual(found);
  });

  test.each([[0.6, []], [1.5, ['interruption-too-long']]])('[CCS-005.4] an interruption of %d s', (for_s, found) => {
    const run = running({ unit: { radio_limits: { delay_s: 5 } } }).apply({ etcs: { radio: 'interrupted', for_s } })
      .wait(5);
    expect(faults(run)).toEqual(found);
    expect(Math.abs(run.run.network.quality.longestInterruptionMs - for_s * 1000)).toBeLessThan(50);
  });

  test('[CCS-005.3] [CCS-026.4] losses are counted and judged, and the session outlives them', () => {
    const lose = { etcs: { radio: 'lost', for_s: 1 } };
    const run = running({ unit: { radio_limits: { between_losses_s: 30 } } }).apply(lose).wait(40).apply(lose).wait(20)
      .apply(lose).wait(10);
    expect(faults(run)).toEqual(['connection-lost', 'connection-lost', 'connection-lost', 'losses-too-frequent']);
    expect(run.run.network.quality).toMatchObject({ losses: 3, calls: 4 });
    expect([run.sent(155).length, run.brakes]).toEqual([1, []]);
  });
});

describe('change requests', () => {
  test('[CCS-008.5] train data go again after a change, and after a loss before their acknowledgement', () => {
    const run = drive({ unit: OLD, track: LEVEL_2, driver: 'stops' });
    run.until(() => run.sent(129).length > 0).apply({ etcs: { radio: 'lost', for_s: 1 } });
    expect(run.display.prompt).toBe(Prompt.Waiting);
    expect(run.toMode('SR').sent(129).length).toBe(2);
    run.apply({ driver: { style: 'stops', omits: ['start-up'] }, etcs: { enter: { length_m: 222 } } })
      .request('confirm').wait(1);
    expect(run.sent(129).map((message) => message[11].L_TRAIN)).toEqual([100, 100, 222]);
  });

  test('[CCS-008.4] packet 1 is sent after a single balise, and never because of odometry', () => {
    const slipping = running({ unit: OLD }).apply({ fault: 'slide', percent: 20, for_s: 3 })
      .apply({ fault: 'sensor-dead' }).toM(3000);
    expect(slipping.sent(136).filter((report) => !report[0])).toEqual([]);
    const run = drive({ unit: OLD, track: LEVEL_2 });
    const [first] = run.run.balises.groups;
    const telegrams = first.telegrams;
    // N_TOTAL, in bits 12 to 14, becomes 0.
    first.telegrams = () =>
      telegrams().slice(0, 1).map(({ format, user }) => ({ format, user: `${user.slice(0, 12)}000${user.slice(15)}` }));
    expect(run.toM(130).sent(136).at(-1)[1]).toMatchObject({ NID_LRBG: first.id, Q_DIRLRBG: 2 });
  });

  test('[CCS-008.7] a list of balises for shunting is taken in SB without train data', () => {
    const run = drive({ unit: OLD, track: LEVEL_2, driver: { style: 'stops', omits: ['start-up'] } }).wait(3);
    run.request('driver-id', 1).request('level', 3).request('rbc', SWISS + 1).wait(4);
    run.apply({ etcs: { delay_s: 100 } }).request('shunting').apply({ etcs: { delay_s: 0.1 } });
    const [first, second] = run.run.plan.groups;
    inject(run, 28, { T_TRAIN_2: run.sent(130)[0].T_TRAIN }, [
      { NID_PACKET: 49, Q_DIR: 2, groups: [{ Q_NEWCOUNTRY: 0, NID_BG: first.id - SWISS }] },
    ]);
    expect([run.mode, run.sent(129)]).toEqual(['SH', []]);
    run.apply({ driver: { hold_kmh: 20 } }).toMode('TR');
    expect(run.events('emergency-brake')).toMatchObject([{ reason: 'group-not-listed', detail: second.id }]);
  });

  test('shunting needs the consent of the RBC', () => {
    const run = running().stop().apply({ etcs: { rbc: 'refuse-shunting' } }).request('shunting').wait(1);
    expect([run.mode, run.troubles[0].reason]).toEqual(['FS', 'shunting-refused']);
    expect(running().stop().request('shunting').wait(1).mode).toBe('SH');
  });

  test('[CCS-008.3] in RV the RBC can give a longer distance', () => {
    const track = { ...LEVEL_2, reversing_areas: [{ from_m: 500, to_m: 2000, distance_m: 500, kmh: 30 }] };
    const run = running({ unit: OLD, track }).stop().request('reverse').wait(1);
    const beforeMm = run.display.targetMm;
    inject(run, 24, {}, [up(139, { D_REVERSE: 1500, V_REVERSE: 4 })]);
    expect([run.mode, run.permittedKmh, run.display.targetMm > beforeMm + 900_000]).toEqual(['RV', 20, true]);
  });

  test('[CCS-008.2] a longer distance ends the brake for the one before, while the train still moves', () => {
    const track = { ...LEVEL_2, reversing_areas: [{ from_m: 500, to_m: 1700, distance_m: 300, kmh: 30 }] };
    const run = running({ unit: OLD, track }).stop().request('reverse');
    run.apply({ driver: { hold_kmh: 25, reverse: true } });
    inject(run.toEvent('emergency-brake distance-overrun'), 24, {}, [up(139, { D_REVERSE: 1500, V_REVERSE: 6 })]);
    expect(run.events('brake-released')[0].speed_kmh).toBeGreaterThan(15);
  });
});
